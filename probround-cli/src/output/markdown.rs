//! The summary for a pull request or a job summary.

use super::terminal::printable;
use super::{table, Summary};
use crate::diagnostic::Severity;

pub fn write(summary: &Summary<'_>) -> String {
    let mut paragraphs = Vec::new();
    if !summary.findings.is_empty() {
        let rows = table::rows(summary);
        let line = |row: &Vec<String>| {
            format!(
                "| {} |",
                row.iter()
                    .map(|cell| escaped(cell))
                    .collect::<Vec<_>>()
                    .join(" | ")
            )
        };
        let mut lines: Vec<String> = rows.iter().map(line).collect();
        lines.insert(1, "| --- ".repeat(rows[0].len()) + "|");
        paragraphs.push(lines.join("\n"));
    }
    let messages = summary.messages().map(|message| {
        let severity = if message.severity == Severity::Error {
            "Error"
        } else {
            "Warning"
        };
        let place = escaped(&message.place().locate());
        let lines: Vec<_> = message.plain().lines().map(escaped).collect();
        format!("- **{severity}** at {place}: {}", lines.join("<br>"))
    });
    let remarks = summary
        .remarks()
        .into_iter()
        .map(|remark| format!("- **Note** on {}", escaped(&remark)));
    let bullets: Vec<String> = messages.chain(remarks).collect();
    if !bullets.is_empty() {
        paragraphs.push(bullets.join("\n"));
    }
    paragraphs.push(summary.tally());
    paragraphs.join("\n\n") + "\n"
}

/// `text` as it must be written, anywhere but at the start of a line, to stay text.
fn escaped(text: &str) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    let is_word = |at: usize| {
        characters
            .get(at)
            .is_some_and(|character| character.is_alphanumeric())
    };
    let mut written = String::new();
    for (at, &character) in characters.iter().enumerate() {
        match character {
            '<' => written.push_str("&lt;"),
            '>' => written.push_str("&gt;"),
            '&' => written.push_str("&amp;"),
            // Inside a word an underscore starts no emphasis.
            '_' if at > 0 && is_word(at - 1) && is_word(at + 1) => written.push('_'),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '@' | '#' | '!' => {
                written.extend(['\\', character])
            }
            // These would start a bare link.
            ':' if characters.get(at + 1) == Some(&'/') => written.push_str("\\:"),
            '.' if written.ends_with("www") => written.push_str("\\."),
            _ => written.push(character),
        }
    }
    written
}
