//! Figures with their units.

use probround_core::ErrorUnit;
use probround_syntax::figure;

/// A bound, rounded up, with its unit unless that is absolute.
pub fn bound(value: f64, unit: ErrorUnit) -> String {
    let suffix = match unit {
        ErrorUnit::Relative => " rel",
        ErrorUnit::Ulps => " ulps",
        _ => "",
    };
    figure::upper(value) + suffix
}
