//! Writes a list of findings in each format.

pub mod explain;
mod github;
mod json;
mod markdown;
pub mod snippet;
mod table;
pub mod terminal;
mod text;

use probround_syntax::figure;

use crate::args::Format;
use crate::case::Inventory;
use crate::compiled::Agreement;
use crate::diagnostic::{Message, Severity};
use crate::finding::{Finding, Status};

/// The most hazards of one function that a list shows.
const MAX_HAZARDS: usize = 3;

/// All that a command has to say.
pub struct Summary<'a> {
    findings: &'a [Finding<'a>],
    warnings: Vec<Message<'a>>,
    /// What one finding is about: "function" or "formula".
    noun: &'static str,
}

impl<'a> Summary<'a> {
    pub fn new(inventory: &'a Inventory, findings: &'a [Finding<'a>], noun: &'static str) -> Self {
        let warnings = inventory.warnings.iter();
        let warnings = warnings.map(|diagnostic| Message {
            severity: Severity::Warning,
            diagnostic,
        });
        Summary {
            findings,
            warnings: warnings.collect(),
            noun,
        }
    }

    pub fn written(&self, format: Format) -> String {
        match format {
            Format::Text => text::write(self),
            Format::Json => json::write(self),
            Format::Markdown => markdown::write(self),
            Format::Github => github::write(self),
        }
    }

    fn messages(&self) -> impl Iterator<Item = Message<'_>> {
        self.findings
            .iter()
            .filter_map(Finding::message)
            .chain(self.warnings.iter().copied())
    }

    /// A line for each thing that the table has no room for.
    fn remarks(&self) -> Vec<String> {
        let own = |finding: &'a Finding<'a>| {
            remarks(finding)
                .into_iter()
                .map(|line| format!("{}: {line}", finding.case.path))
        };
        self.findings.iter().flat_map(own).collect()
    }

    /// "3 functions: 2 ok, 1 over budget"
    fn tally(&self) -> String {
        let total = self.findings.len();
        if total == 0 {
            return "no annotated function was found".to_owned();
        }
        let statuses = [
            Status::Ok,
            Status::OverBudget,
            Status::NoThreshold,
            Status::CheckFailed,
            Status::NotChecked,
        ];
        let parts = statuses.into_iter().filter_map(|status| {
            let count = self
                .findings
                .iter()
                .filter(|finding| finding.status == status)
                .count();
            let link = if status == Status::NoThreshold {
                "with "
            } else {
                ""
            };
            (count > 0).then(|| format!("{count} {link}{}", status.words()))
        });
        let plural = if total == 1 { "" } else { "s" };
        format!(
            "{total} {}{plural}: {}{}",
            self.noun,
            parts.collect::<Vec<_>>().join(", "),
            self.compared().unwrap_or_default()
        )
    }

    /// "; 2 of 3 compared with compiled code". A skipped one fails nothing, so it must not go unseen.
    fn compared(&self) -> Option<String> {
        let agreements = self
            .findings
            .iter()
            .map(|finding| finding.compiled.as_ref());
        let agreements: Vec<_> = agreements.collect::<Option<_>>()?;
        let is_compared = |agreement: &&&Agreement| !matches!(agreement, Agreement::Skipped(_));
        let count = agreements.iter().filter(is_compared).count();
        Some(format!(
            "; {count} of {} compared with compiled code",
            agreements.len()
        ))
    }
}

/// What is to be said of a finding beside its figures and its message, in sentences.
fn remarks(finding: &Finding<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(report) = finding.report() {
        lines.extend(report.sampling.map(|sampling| {
            format!(
                "The threshold is sampled from {} draws. The risk that it is too low is at most {}.",
                sampling.draws,
                figure::plain(sampling.risk)
            )
        }));
        lines.extend_from_slice(finding.granted());
    }
    let hazards = finding.located_hazards();
    let rarely = |hazard: &String| format!("For rare inputs, {}", hazard.replacen("The", "the", 1));
    lines.extend(hazards.iter().take(MAX_HAZARDS).map(rarely));
    if hazards.len() > MAX_HAZARDS {
        let count = hazards.len();
        lines.push(format!("`explain` lists all {count} such hazards."));
    }
    lines.extend(
        finding
            .verdict
            .as_ref()
            .map(|verdict| sentence(&verdict.worst_run())),
    );
    lines.extend(finding.nan_run().map(|run| sentence(&run)));
    if let (Some(Agreement::Skipped(reason)), Some(_)) = (&finding.compiled, finding.problem()) {
        lines.push(format!("Its compiled code was skipped: {reason}."));
    }
    lines
}

/// The clause with a capital and a full stop.
fn sentence(clause: &str) -> String {
    let mut text = format!("{clause}.");
    text[..1].make_ascii_uppercase();
    text
}
