//! The kinds of function that the hunt tells apart, so that one which is never tried shows up.

use crate::case::Case;

/// What a function of any shape may use, as it is spelt in the source.
const FEATURES: [&str; 12] = [
    "args =",
    "unit()",
    "_ = ",
    "range(",
    "erf",
    r#""probability""#,
    r#""relative""#,
    r#""ulps""#,
    r#""sampled""#,
    r#""markov""#,
    r#""central""#,
    ", optimized",
];

impl Case {
    /// Its shape and its features, each as a text that its source has.
    pub(crate) fn forms(&self) -> impl Iterator<Item = String> + '_ {
        let features = FEATURES.iter().filter(|text| self.source.contains(**text));
        std::iter::once(format!("shape: {}", self.shape)).chain(features.map(ToString::to_string))
    }
}

/// Every form that a function can have.
pub(crate) fn all_forms() -> impl Iterator<Item = String> {
    let shapes = crate::generate::shape_names().map(|name| format!("shape: {name}"));
    shapes.chain(FEATURES.map(str::to_owned))
}
