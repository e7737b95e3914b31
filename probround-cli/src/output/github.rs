//! The summary as workflow commands, which GitHub Actions shows beside the source.

use std::path::{Path, PathBuf};

use probround_syntax::wording::promise;

use super::terminal::printable;
use super::Summary;
use crate::diagnostic::{Message, Severity};
use crate::finding::Finding;
use crate::source::Place;

pub fn write(summary: &Summary<'_>) -> String {
    let findings = summary.findings.iter().map(|finding| {
        let title = format!("probround: {}", finding.case.path);
        match finding.message() {
            Some(message) => complaint(&message, &title),
            None => command("notice", &finding.case.place(), &title, &praise(finding)),
        }
    });
    let warnings = summary
        .warnings
        .iter()
        .map(|warning| complaint(warning, "probround"));
    findings.chain(warnings).collect::<String>() + &summary.tally() + "\n"
}

fn praise(finding: &Finding<'_>) -> String {
    let mut lines: Vec<String> = finding
        .report()
        .map(|report| promise(report).replace("**", ""))
        .into_iter()
        .collect();
    lines.extend(finding.granted().iter().cloned());
    lines.extend(finding.verdict.as_ref().map(|verdict| {
        format!(
            "It was exceeded in {} of {} draws. The largest error was {}.",
            verdict.exceeded,
            verdict.samples,
            verdict.worst_run()
        )
    }));
    lines.join("\n")
}

fn complaint(message: &Message<'_>, title: &str) -> String {
    let level = if message.severity == Severity::Error {
        "error"
    } else {
        "warning"
    };
    command(level, message.place(), title, &message.plain())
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
