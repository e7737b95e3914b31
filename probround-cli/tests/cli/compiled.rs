//! `check --compiled`: what it can call, and that it can fail.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{function, manifest, Scratch};

const CHECK: [&str; 4] = ["check", "--compiled", "--samples", "100"];

/// Each function's path, with its `check`.
fn checks(scratch: &Scratch, flags: &[&str]) -> (i32, BTreeMap<String, Value>) {
    let (code, entries) = scratch.entries(&[&CHECK, flags].concat());
    let check = |entry: &Value| {
        assert!(entry["check"].is_object(), "{entry:#}");
        (
            entry["path"].as_str().unwrap().to_owned(),
            entry["check"].clone(),
        )
    };
    (code, entries.iter().map(check).collect())
}

fn assert_all_agree(scratch: &Scratch, flags: &[&str], count: usize) {
    let (code, checks) = checks(scratch, flags);
    for (path, check) in &checks {
        assert_eq!(
            check["compiled"], "agrees",
            "{path}: {}",
            check["compiled_reason"]
        );
    }
    assert_eq!((code, checks.len()), (0, count));
}

/// Every file outside `target`, with its bytes.
fn sources(directory: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = directory
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files = paths
        .filter(|path| !path.ends_with("target"))
        .flat_map(|path| match path.is_dir() {
            true => sources(&path),
            false => [(path.clone(), std::fs::read(path).unwrap())].into(),
        });
    files.collect()
}

#[test]
fn every_kind_of_function_is_called_and_no_source_is_written() {
    let mut library = include_str!("built/kinds.rs").to_owned();
    if cfg!(target_arch = "x86_64") {
        library += include_str!("built/sse.rs");
    }
    let scratch = Scratch::package(&library);
    let before = sources(scratch.path());
    assert_all_agree(&scratch, &[], library.matches("#[round_off").count());
    assert_eq!(sources(scratch.path()), before);
}

#[test]
fn a_function_that_differs_from_its_recording_fails_and_costs_no_other_its_check() {
    let scratch = Scratch::package(include_str!("built/differing.rs"))
        .with("build.rs", include_str!("built/generator.rs"));
    let (code, checks) = checks(&scratch, &[]);
    assert_eq!(code, 1);
    for (path, verdict, phrase) in [
        ("honest", "agrees", ""),
        ("last_bit", "differs", "in a debug build"),
        ("behind_a_library_call", "differs", "the result is"),
        ("in_release_only", "differs", "in a release build"),
        ("written", "differs", "1st `&mut` target[1] is"),
        ("variant", "differs", "and Some("),
        ("panicking", "differs", "a panic (too large)"),
        ("uncallable", "skipped", "could not be made"),
    ] {
        let reason = checks[path]["compiled_reason"].as_str().unwrap_or_default();
        assert_eq!(checks[path]["compiled"], verdict, "{path}: {reason}");
        assert!(reason.contains(phrase), "{path}: {reason}");
    }
    let run = scratch.run(&[&CHECK[..], &["--only", "last_bit"]].concat());
    run.says(
        1,
        &[
            "the compiled `last_bit` differs",
            "in `last_bit(1.",
            "in the recorded operations",
            "1 of 1 compared",
        ],
    );
    assert!(
        run.err.contains("Building `scratch` in release"),
        "{}",
        run.err
    );
}

#[test]
fn a_crate_that_does_not_build_gets_cargos_error() {
    let scratch = Scratch::package(&(function("f", "") + "fn broken() -> u8 { \"text\" }\n"));
    let run = scratch.run(&CHECK);
    run.says(1, &["skipped: its crate does not build", "0 of 1 compared"]);
    assert!(
        run.err.contains("mismatched types") && run.err.contains("src/lib.rs:2"),
        "{}",
        run.err
    );
}

#[test]
fn members_programs_and_features_of_a_workspace_are_built_as_cargo_would() {
    let scratch = Scratch::empty()
        .with("Cargo.toml", "[workspace]\nmembers = ['app', 'base']\n[workspace.dependencies]\nbase.path = 'base'\n")
        .with("README.md", "Outside the package.")
        .with("base/Cargo.toml", manifest("base") + "[features]\nextra = []\n")
        .with(
            "base/src/lib.rs",
            "#![doc = include_str!(\"../../README.md\")]\n#![no_std]\n#[cfg(feature = \"extra\")] pub struct Extra;\n".to_owned()
                + &function("in_library", ""),
        )
        .with("app/Cargo.toml", manifest("app") + "[dependencies]\nbase.workspace = true\n[features]\nmore = ['base/extra']\n")
        .with("app/src/main.rs", "use base::Extra;\nfn main() { panic!() }\n".to_owned() + &function("in_program", ""));
    assert_all_agree(&scratch, &["--workspace", "--features", "app/more"], 2);
}

#[test]
fn without_the_flag_nothing_is_built() {
    let scratch = Scratch::package(&function("f", ""));
    let (_, entries) = scratch.entries(&["check", "--samples", "10"]);
    assert_eq!(entries[0]["check"].get("compiled"), Some(&Value::Null));
    assert!(!scratch.path().join("target/probround-compiled").exists());
}
