//! What rustdoc makes of an annotated function.

use crate::{shared_target, Package};
use std::fs;

#[test]
fn the_summary_is_the_authors_or_else_a_sentence_on_the_threshold() {
    let package = Package::new("documented", "[dependencies]\nprobround = { path = ROOT }");
    let attribute = "#[probround::round_off(dist(x = uniform(1, 1.25)))]";
    package.write(&format!(
        "{attribute} pub fn bare(x: f32) -> f32 {{ x * x }}
        /// Squares a number.
        {attribute} pub fn described(x: f32) -> f32 {{ x * x }}"
    ));
    package.cargo("doc --no-deps", false).unwrap();
    let index = fs::read_to_string(shared_target().join("doc/documented/index.html")).unwrap();
    let summary = "Its absolute error is at most 5.97e-8, with 99% confidence.";
    assert_eq!(index.matches(summary).count(), 1, "{index}");
    assert!(
        index.contains("Squares a number.") && !index.contains("Round-off"),
        "{index}"
    );
}
