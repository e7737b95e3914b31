//! Writes a list of findings in each format.

pub mod explain;
mod github;
mod json;
mod markdown;
pub mod snippet;
mod table;
pub mod terminal;
mod text;

use crate::args::Format;
use crate::case::Inventory;
use crate::compiled::Agreement;
use crate::diagnostic::{Message, Severity};
use crate::finding::{Finding, Status};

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
        let mut remarks = Vec::new();
        for finding in self
            .findings
            .iter()
            .filter(|finding| finding.proof.is_some())
        {
            let worst = finding
                .verdict
                .as_ref()
                .map(|verdict| format!("The largest error was {}.", verdict.worst_run()));
            let skipped = match &finding.compiled {
                Some(Agreement::Skipped(reason)) => {
                    Some(format!("Its compiled code was skipped: {reason}."))
                }
                _ => None,
            };
            let lines = finding.granted().iter().chain(&worst).chain(&skipped);
            remarks.extend(lines.map(|line| format!("{}: {line}", finding.case.path)));
        }
        remarks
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
            "{total} {}{plural}: {}",
            self.noun,
            parts.collect::<Vec<_>>().join(", ")
        )
    }
}
