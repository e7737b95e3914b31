//! Tests that build a scratch crate with the real macro. They take turns at one such crate, so
//! that its dependencies are compiled once.

mod limits;

use probround_hunt::{checkout, Case, Scratch, Tally};
use std::path::Path;

fn with_scratch<T>(test: impl FnOnce(&Scratch) -> std::io::Result<T>) -> T {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hunt");
    let outcome = Scratch::new(&directory, checkout(), false).and_then(|scratch| test(&scratch));
    outcome.unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn random_functions_keep_their_thresholds() {
    let mut tally = Tally::default();
    let cases: Vec<Case> = (0..200).map(Case::generate).collect();
    with_scratch(|scratch| tally.hunt(scratch, &cases));
    assert!(tally.is_clean(), "{tally}");
    assert!(
        tally.held() >= 150,
        "too many functions are refused:\n{tally}"
    );
}
