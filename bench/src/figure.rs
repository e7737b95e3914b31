//! Means, and how numbers are written.

use probround_syntax::figure::upper;

pub fn estimate(figure: f64) -> String {
    format!("{figure:.2e}")
}

/// Three digits, rounded up.
pub fn bound(threshold: f64) -> String {
    format!("{:.2e}", upper(threshold).parse().unwrap_or(threshold))
}

pub fn duration(seconds: f64) -> String {
    let (amount, unit) = if seconds < 1.0 {
        (seconds * 1e3, "ms")
    } else {
        (seconds, "s")
    };
    format!("{amount:.*} {unit}", usize::from(amount < 9.95))
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
