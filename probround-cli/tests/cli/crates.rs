//! The command finds the code that the attribute finds, in the fixtures that `tests/builds` compiles.

use std::path::Path;

use serde_json::Value;

use crate::fixture;
use crate::support::{function, threshold, Scratch};

fn scratch_with(text: &str) -> Scratch {
    let scratch = Scratch::empty();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    fixture::write(text, scratch.path(), root);
    scratch
}

#[track_caller]
fn entry<'a>(entries: &'a [Value], name: &str) -> &'a Value {
    let found = entries.iter().find(|entry| entry["name"] == name);
    found.unwrap_or_else(|| panic!("{name} is not listed"))
}

/// Asserts that each function of the fixture is read with this gain.
#[track_caller]
fn assert_gains(scratch: &Scratch, text: &str, flags: &[&str], gain: f64) {
    let (_, entries) = scratch.entries(&[&["report"], flags].concat());
    let unit = threshold(entry(&entries, "unit"));
    for name in fixture::cases(text).map(|case| case.name) {
        assert_eq!(threshold(entry(&entries, name)) / unit, gain, "{name}");
    }
}

#[test]
fn every_module_is_read_even_if_the_crate_does_not_compile() {
    let text = include_str!("../../../tests/builds/fixtures/modules.txt");
    let broken = "pub fn gain() -> f32 { 2.0 }\nfn wrong() -> u8 { missing(\"text\") + }\n";
    let scratch = scratch_with(text).with("src/inline/nested.rs", broken);
    assert_gains(&scratch, text, &[], 2.0);
    assert!(!scratch.path().join("target").exists());
}

#[test]
fn every_dependency_is_read_for_the_chosen_features() {
    let text = include_str!("../../../tests/builds/fixtures/workspace.txt");
    let scratch = scratch_with(text);
    assert_gains(&scratch, text, &[], 2.0);
    assert_gains(&scratch, text, &["--features", "loud"], 8.0);
}

#[test]
fn what_a_procedural_macro_may_change_is_refused() {
    let text = include_str!("../../../tests/builds/fixtures/unknown.txt");
    let (code, entries) = scratch_with(text).entries(&["report"]);
    assert_eq!(code, 1);
    for case in fixture::cases(text) {
        let error = entry(&entries, case.name)["error"].to_string();
        assert!(error.contains(case.refusal.unwrap()), "{error}");
    }
}

#[test]
fn the_flags_choose_features_and_the_target() {
    let text = r#"
//- Cargo.toml
[package]
name = "flags"
edition = "2021"
[workspace]
[features]
default = ["usual"]
usual = []
extra = []

//- src/lib.rs
const fn factor(is_on: bool, factor: f32) -> f32 { if is_on { factor } else { 1.0 } }
const FEATURES: f32 = factor(cfg!(feature = "usual"), 2.0) * factor(cfg!(feature = "extra"), 4.0);
@chosen: FEATURES * factor(cfg!(target_arch = "wasm32"), 16.0)
"#;
    let scratch = scratch_with(text);
    for (flags, gain) in [
        (&[][..], 2.0),
        (&["--no-default-features"], 1.0),
        (&["--no-default-features", "-F", "extra"], 4.0),
        (&["--all-features"], 8.0),
        (&["--target", "wasm32-unknown-unknown"], 32.0),
    ] {
        assert_gains(&scratch, text, flags, gain);
    }
    let unknown = scratch.run(&["report", "--features", "absent"]);
    unknown.says(2, &["has the feature `absent`"]);
}

#[test]
fn a_dependency_that_was_never_fetched_stops_only_what_needs_it() {
    let needy = function("needy", "").replace("x * x", "absent::square(x)");
    let manifest = crate::support::manifest("lacking")
        + "[workspace]\n[dependencies]\nabsent = { git = \"file:///absent\" }\n";
    let scratch = Scratch::package(&(function("alone", "") + &needy)).with("Cargo.toml", manifest);
    let (_, entries) = scratch.entries(&["report"]);
    assert!(threshold(entry(&entries, "alone")) > 0.0);
    scratch.run(&["report"]).says(1, &["run `cargo fetch`"]);
}
