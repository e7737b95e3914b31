//! The summary as workflow commands, which GitHub Actions shows beside the source.

use std::path::{Path, PathBuf};

use probround_core::ErrorUnit;
use probround_syntax::wording::promise;

use super::terminal::printable;
use super::{remarks, Summary};
use crate::diagnostic::{Message, Severity};
use crate::finding::{Finding, Status};
use crate::source::Place;

/// GitHub shows only this many errors for a step, and as many warnings and notices.
const MAX_SHOWN: usize = 10;
const LEVELS: [&str; 3] = ["error", "warning", "notice"];

struct Annotation {
    level: &'static str,
    place: Place,
    title: String,
    text: String,
}

pub fn write(summary: &Summary<'_>) -> String {
    let mut findings: Vec<_> = summary.findings.iter().collect();
    findings.sort_by(|a, b| ease(a).total_cmp(&ease(b)));
    let annotations = findings.into_iter().map(|finding| {
        let title = format!("probround: {}", finding.case.path);
        match finding.message() {
            Some(message) => complaint(&message, title),
            None => Annotation {
                level: "notice",
                place: finding.case.place(),
                title,
                text: praise(finding),
            },
        }
    });
    let warnings = summary
        .warnings
        .iter()
        .map(|warning| complaint(warning, "probround".to_owned()));
    let annotations: Vec<_> = annotations.chain(warnings).collect();
    let of_level = |level: &str| {
        let own: Vec<_> = annotations
            .iter()
            .filter(|annotation| annotation.level == level)
            .collect();
        lines(&own)
    };
    LEVELS.map(of_level).concat() + &summary.tally() + "\n"
}

/// The lower, the worse: a refuted threshold, then none at all, then the least headroom.
fn ease(finding: &Finding<'_>) -> f64 {
    match finding.status {
        Status::CheckFailed => -2.0,
        Status::NoThreshold => -1.0,
        _ => finding.headroom().unwrap_or(f64::INFINITY),
    }
}

/// The annotations of one level. Those that GitHub would drop are counted, and go to the log.
fn lines(annotations: &[&Annotation]) -> String {
    let rest = annotations.len().saturating_sub(MAX_SHOWN);
    let line = |(
        rank,
        Annotation {
            level,
            place,
            title,
            text,
        },
    ): (usize, &&Annotation)| match rank + 1 {
        MAX_SHOWN if rest > 0 => {
            let more = if rest == 1 {
                format!("1 more {level} is")
            } else {
                format!("{rest} more {level}s are")
            };
            let note = format!("{more} in the log, since GitHub shows only {MAX_SHOWN}");
            command(level, place, title, &format!("{text}\nnote: {note}")) + &note + ":\n"
        }
        ..=MAX_SHOWN => command(level, place, title, text),
        // The runner takes `##[` anywhere in a line for a command.
        _ => {
            printable(&format!("- {}: {title}: {text}", place.locate())).replace("##[", "# #[")
                + "\n"
        }
    };
    annotations.iter().enumerate().map(line).collect()
}

fn praise(finding: &Finding<'_>) -> String {
    let mut lines: Vec<_> = finding
        .report()
        .map(|report| promise(report).replace("**", ""))
        .into_iter()
        .collect();
    let is_sampled = finding
        .report()
        .is_some_and(|report| report.sampling.is_some());
    lines.extend(finding.verdict.as_ref().and_then(|verdict| {
        let exceeded = verdict
            .exceeded
            .filter(|_| verdict.unit != ErrorUnit::Probability)?;
        Some(format!(
            "It was exceeded in {exceeded} of {} draws.",
            verdict.samples
        ))
    }));
    // The promise has already said what the first remark on a sampled threshold does.
    lines.extend(remarks(finding).into_iter().skip(usize::from(is_sampled)));
    lines.join("\n")
}

fn complaint(message: &Message<'_>, title: String) -> Annotation {
    Annotation {
        level: if message.severity == Severity::Error {
            "error"
        } else {
            "warning"
        },
        place: message.place().clone(),
        title,
        text: message.plain(),
    }
}

fn command(level: &str, place: &Place, title: &str, text: &str) -> String {
    let (line, column) = place.position();
    let (file, title) = (
        property(&in_repository(&place.source.name)),
        property(title),
    );
    format!(
        "::{level} file={file},line={line},col={column},title={title}::{}\n",
        data(text)
    )
}

/// GitHub finds a file by its path from the checkout, which need not be the current directory.
fn in_repository(name: &str) -> String {
    let from_checkout = || {
        let checkout = PathBuf::from(std::env::var_os("GITHUB_WORKSPACE")?)
            .canonicalize()
            .ok()?;
        let file = Path::new(name).canonicalize().ok()?;
        Some(
            file.strip_prefix(checkout)
                .ok()?
                .to_str()?
                .replace(std::path::MAIN_SEPARATOR, "/"),
        )
    };
    from_checkout().unwrap_or_else(|| name.to_owned())
}

fn data(text: &str) -> String {
    let lines: Vec<_> = text
        .split('\n')
        .map(|line| printable(line).replace('%', "%25"))
        .collect();
    lines.join("%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
