//! The attribute reads the code that the compiler builds, in its own crate and in others.

use crate::{fixture, run, shared_target, Package};
use std::fs;
use std::process::Command;

#[test]
fn every_module_is_read_and_an_edit_is_seen() {
    let text = include_str!("fixtures/modules.txt");
    let (package, count) = (
        Package::of_fixture("modules", text),
        fixture::cases(text).count(),
    );
    assert_eq!(package.passed("test"), count);
    package.edit("src/elsewhere/inner.rs", "2.0", "4.0");
    package.edit("build.rs", "2.0", "8.0");
    assert_eq!(package.passed("test"), count);
}

#[test]
fn every_dependency_is_read_for_the_features_and_target_being_built() {
    let text = include_str!("fixtures/workspace.txt");
    let (package, count) = (
        Package::of_fixture("workspace", text),
        fixture::cases(text).count(),
    );
    assert_eq!(package.passed("test"), count);
    package.edit("outside/older/src/lib.rs", "0.5", "0.25");
    assert_eq!(package.passed("test --lib another_version"), 1);

    let version = run(Command::new("rustc").arg("-vV")).unwrap();
    let host = version.lines().find_map(|line| line.strip_prefix("host: "));
    let arguments = format!("test --features loud --target {}", host.unwrap());
    assert_eq!(package.passed(&arguments), count);
}

#[test]
fn the_shim_of_a_no_std_crate_is_read_and_the_docs_name_its_feature() {
    let package = Package::of_fixture("shim", include_str!("fixtures/shim.txt"));
    for (flags, condition) in [
        ("", r#"<code>feature = "std"</code>"#),
        (
            " --no-default-features --features libm",
            r#"<code>not(feature = "std")</code>"#,
        ),
    ] {
        package.cargo(&format!("check{flags}"), false).unwrap();
        let doc = format!("doc --no-deps{flags}");
        package.cargo(&doc, false).unwrap();
        let page = fs::read_to_string(shared_target().join("doc/shim/fn.function.html")).unwrap();
        let sentence = format!("built with {condition}.");
        assert!(page.replace("&quot;", "\"").contains(&sentence), "{page}");
    }
}

#[test]
fn what_a_procedural_macro_may_change_is_refused_but_fails_no_dependent() {
    let text = include_str!("fixtures/unknown.txt");
    let package = Package::of_fixture("unknown", text);
    let messages = package.cargo("check", false).unwrap_err();
    for case in fixture::cases(text) {
        let quoted = format!("fn {}(", case.name);
        let mut errors = messages.split("\n\n").filter(|own| own.contains(&quoted));
        let is_right = |error: &str| error.contains(case.refusal.unwrap());
        assert!(errors.any(is_right), "{} in {messages}", case.name);
    }
    // The fixture asserts that each const is infinite.
    let capped = "rustc --profile check -- --cap-lints allow";
    package.cargo(capped, false).unwrap();
    let own = "rustc --profile check -- --cap-lints warn";
    package.cargo(own, false).unwrap_err();
}
