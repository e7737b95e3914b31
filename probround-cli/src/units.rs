//! Figures with their units.

use probround_core::{ErrorUnit, Report};
use probround_syntax::figure;

/// A bound, rounded up, with its unit unless that is absolute.
pub fn bound(value: f64, unit: ErrorUnit) -> String {
    let suffix = match unit {
        ErrorUnit::Relative => " rel",
        ErrorUnit::Ulps => " ulps",
        ErrorUnit::Probability => " prob",
        _ => "",
    };
    figure::upper(value) + suffix
}

/// A report's threshold, which says so if it is not proved.
pub fn threshold(report: &Report) -> String {
    let label = if report.sampling.is_some() {
        " (sampled)"
    } else {
        ""
    };
    bound(report.threshold, report.unit) + label
}

/// A report's worst case, in a word or two.
pub fn worst_case(report: &Report) -> String {
    report
        .worst_case
        .map_or("unknown".to_owned(), |worst| bound(worst, report.unit))
}
