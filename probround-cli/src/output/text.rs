//! The summary for a terminal.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::snippet::styled;
use super::terminal::{printable, BOLD};
use super::{table, Summary};
use crate::diagnostic::Severity;
use crate::finding::Finding;

pub fn write(summary: &Summary<'_>) -> String {
    let mut paragraphs: Vec<String> = summary.messages().map(styled).collect();
    if !summary.findings.is_empty() {
        paragraphs.push(aligned(summary));
    }
    let remarks: Vec<_> = summary
        .remarks()
        .iter()
        .map(|remark| printable(remark))
        .collect();
    if !remarks.is_empty() {
        paragraphs.push(remarks.join("\n"));
    }
    paragraphs.push(summary.tally());
    paragraphs.join("\n\n") + "\n"
}

fn aligned(summary: &Summary<'_>) -> String {
    let mut rows = table::rows(summary);
    rows.iter_mut()
        .flatten()
        .for_each(|cell| *cell = printable(cell));
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].width())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len() - 1).map(width).collect();
    let styles = std::iter::once((BOLD, BOLD)).chain(
        summary
            .findings
            .iter()
            .map(|finding| (Style::new(), colour(finding))),
    );
    let lines = rows.iter().zip(styles).map(|(row, (style, last_style))| {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.width()));
        format!(
            "{style}{}{style:#}{last_style}{}{last_style:#}",
            padded.collect::<String>(),
            row[widths.len()]
        )
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn colour(finding: &Finding<'_>) -> Style {
    match finding.message().map(|message| message.severity) {
        None => AnsiColor::Green.on_default(),
        Some(Severity::Warning) => AnsiColor::Yellow.on_default().bold(),
        Some(Severity::Error) => AnsiColor::Red.on_default().bold(),
    }
}
