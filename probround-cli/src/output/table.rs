//! The cells of the table that text and Markdown show.

use probround_core::ErrorUnit;
use probround_syntax::figure;

use super::Summary;
use crate::finding::Finding;
use crate::units::{bound, threshold, worst_case};

/// A heading, and what a finding has under it.
type Column = (&'static str, fn(&Finding<'_>) -> Option<String>);

const CONFIDENCE: Column = ("confidence", |finding| {
    let settings = finding
        .case
        .settings
        .filter(|settings| settings.unit != ErrorUnit::Probability)?;
    Some(figure::percent(settings.confidence))
});
const THRESHOLD: Column = ("threshold", |finding| finding.report().map(threshold));
const WORST_CASE: Column = ("worst case", |finding| {
    finding
        .report()
        .filter(|report| report.unit != ErrorUnit::Probability)
        .map(worst_case)
});
const BUDGET: Column = ("budget", |finding| finding.budget().map(figure::plain));
const HEADROOM: Column = ("headroom", |finding| finding.headroom().map(factor));
const OBSERVED: Column = ("observed", |finding| {
    finding
        .verdict
        .as_ref()
        .map(|verdict| bound(verdict.observed, verdict.unit))
});
const LARGEST: Column = ("largest", |finding| {
    let verdict = finding
        .verdict
        .as_ref()
        .filter(|verdict| verdict.unit != ErrorUnit::Probability)?;
    Some(bound(verdict.worst_error, verdict.unit))
});
const EXCEEDED: Column = ("exceeded", |finding| {
    let verdict = finding.verdict.as_ref()?;
    Some(format!("{} of {}", verdict.exceeded?, verdict.samples))
});
const COMPILED: Column = ("compiled", |finding| {
    Some(finding.compiled.as_ref()?.word().to_owned())
});
const LOCATION: Column = ("location", |finding| Some(finding.case.location()));
const STATUS: Column = ("status", |finding| Some(finding.status.words().to_owned()));

/// The headings, then a row for each finding. The name comes first and the status last.
pub fn rows(summary: &Summary<'_>) -> Vec<Vec<String>> {
    let mut columns: Vec<Column> = vec![
        (summary.noun, |finding| Some(finding.case.path.clone())),
        CONFIDENCE,
        THRESHOLD,
    ];
    if summary
        .findings
        .iter()
        .any(|finding| finding.verdict.is_some())
    {
        columns.extend([OBSERVED, EXCEEDED, WORST_CASE, LARGEST]);
    } else {
        columns.extend([WORST_CASE, BUDGET, HEADROOM]);
    }
    if summary
        .findings
        .iter()
        .any(|finding| finding.compiled.is_some())
    {
        columns.push(COMPILED);
    }
    columns.extend([LOCATION, STATUS]);
    let row = |finding| {
        columns
            .iter()
            .map(|(_, cell)| cell(finding).unwrap_or_else(|| "-".to_owned()))
            .collect()
    };
    let headings = columns
        .iter()
        .map(|(heading, _)| (*heading).to_owned())
        .collect();
    std::iter::once(headings)
        .chain(summary.findings.iter().map(row))
        .collect()
}

/// A ratio rounded down, so that an exceeded budget never shows `1.00x`.
fn factor(ratio: f64) -> String {
    if ratio >= 1000.0 {
        "1000x+".to_owned()
    } else {
        format!("{:.2}x", (ratio * 100.0).floor() / 100.0)
    }
}
