//! Tests that build a scratch crate with the real macro. They take turns at one such crate, so
//! that its dependencies are compiled once.

mod limits;

use probround_hunt::{checkout, Case, Scratch, Tally};
use std::path::Path;

fn with_scratch<T>(test: impl FnOnce(&Scratch) -> std::io::Result<T>) -> T {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    // The main package's tests of builds have compiled probround there, in the same profile.
    let target = folder.join("builds/target");
    let outcome = Scratch::new(&folder.join("hunt"), &target, checkout(), false)
        .and_then(|scratch| test(&scratch));
    outcome.unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn random_functions_keep_their_thresholds() {
    let mut tally = Tally::default();
    let cases: Vec<Case> = (0..200).map(Case::generate).collect();
    with_scratch(|scratch| tally.hunt(scratch, &cases));
    assert!(tally.is_clean(), "{tally}");
    assert_eq!(tally.untested_forms(), [""; 0], "{tally}");
    assert!(
        tally.held() >= 150,
        "too many functions are refused:\n{tally}"
    );
}
