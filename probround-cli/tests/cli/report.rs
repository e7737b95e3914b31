//! Which functions `report` finds, and what it says of them.

use serde_json::json;

use crate::sample;
use crate::support::{column, function, manifest, threshold, Scratch};

#[test]
fn figures_equal_the_consts() {
    let (code, entries) = Scratch::sample().entries(&["report"]);
    assert_eq!(code, 0);
    assert_eq!(
        column(&entries, "path"),
        [
            "affine",
            "cubic",
            "levels::decibels",
            "geometry::Point::length"
        ]
    );
    let consts = [
        f64::from(sample::AFFINE_ROUND_OFF),
        sample::CUBIC_ROUND_OFF,
        f64::from(sample::levels::DECIBELS_ROUND_OFF),
        f64::from(sample::geometry::Point::LENGTH_ROUND_OFF),
    ];
    assert_eq!(entries.iter().map(threshold).collect::<Vec<_>>(), consts);
}

#[test]
fn json_has_every_field_with_null_for_what_is_absent() {
    let document = Scratch::sample()
        .run(&["report", "--format", "json"])
        .json();
    assert_eq!(document["version"], 1);
    let fields = |at: usize, names: &[&str]| {
        json!(names
            .iter()
            .map(|name| document["functions"][at].get(name).unwrap())
            .collect::<Vec<_>>())
    };
    let names = [
        "name",
        "file",
        "line",
        "confidence",
        "budget",
        "error",
        "unit",
    ];
    assert_eq!(
        fields(0, &names),
        json!(["affine", "src/lib.rs", 10, 0.99, 2e-7, null, "absolute"])
    );
    assert_eq!(
        fields(3, &names),
        json!([
            "length",
            "src/geometry.rs",
            14,
            0.99,
            null,
            null,
            "relative"
        ])
    );
    assert_eq!(
        fields(1, &["worst_case", "headroom", "cfg"]),
        json!([null, null, ["not(any())"]])
    );
    let affine = &document["functions"][0];
    assert!(affine["worst_case"].as_f64().unwrap() >= threshold(affine));
    assert_eq!(affine["headroom"], 2e-7 / threshold(affine));
}

#[test]
fn a_bad_function_hides_no_other() {
    let library = [
        function("tight", "budget = 1e-9"),
        function("misspelt", "confidense = 0.9"),
        "#[round_off(dist(x = uniform(1, 2)))]\nfn opaque(x: f32) -> f32 { other::f(x) }\n".to_owned(),
        "#[round_off(dist(x = uniform(1, 2)))] fn malformed(x: f32) -> f32 { x + }\n".to_owned(),
        "#[round_off(dist(x = uniform(-1, 1)), confidence = 1)] fn pole(x: f32) -> f32 { 1.0 / x }\n".to_owned(),
        "#[round_off] struct Item;\nfn not rust;\nmod unbalanced;\n".to_owned(),
        function("fine", ""),
    ];
    let scratch = Scratch::package(&library.concat()).with("src/unbalanced.rs", "\nfn f() { (");
    let (code, entries) = scratch.entries(&["report"]);
    assert_eq!(code, 1);
    let failed = "no_threshold";
    assert_eq!(
        column(&entries, "status"),
        [
            "over_budget",
            failed,
            failed,
            failed,
            failed,
            failed,
            "ok",
            failed
        ]
    );
    assert!(threshold(&entries[0]) > 1e-9 && entries[1]["threshold"].is_null());
    let phrases = [
        "over its budget of 1e-9",
        "did you mean `confidence`?",
        "src/lib.rs:4:",
        "functions only",
        "src/unbalanced.rs:2:10",
    ];
    scratch.run(&["report"]).says(1, &phrases);
    scratch
        .run(&["report", "--only", "fine"])
        .says(0, &["1 function: 1 ok"]);
}

#[test]
fn a_budget_that_only_warns_is_still_exceeded() {
    let scratch = Scratch::package(&function("tight", "budget = 1e-9, level = \"warn\""));
    scratch
        .run(&["report"])
        .says(1, &["warning: the round-off threshold of `tight`", "0.00x"]);
}

#[test]
fn modules_are_followed_as_rustc_follows_them() {
    let f = function("f", "name = _");
    let library = format!(
        "#![no_std]\nmod a; mod r#b; #[path = \"x/y.rs\"] mod c; mod d {{ mod e; }} #[cfg(any())] mod absent;\n\
         include!(\"part.rs\");\n\
         impl<T: Fn() -> u8> Shape for Grid<T, {{ 1 + 1 }}> where T: Copy, {{ {f} }}\n\
         trait Shape {{ {f} }} fn outer() {{ {f} }} cfg_if! {{ if #[cfg(unix)] {{ mod g {{ {f} }} }} }}\n\
         // {f}const TEXT: &str = \"#[round_off]\";"
    );
    let scratch = Scratch::package(&library)
        .with(
            "src/a.rs",
            "mod inner; #[path = \"beside.rs\"] mod moved; #[path = \"lib.rs\"] mod again;",
        )
        .with("src/x/y.rs", "mod z;")
        .with("src/part.rs", function("included", ""))
        .with("src/orphan.rs", &f)
        .with(
            "examples/demo.rs",
            format!("#!/usr/bin/env run 'it\n{}", function("demo", "")),
        );
    let files = [
        "src/a/inner.rs",
        "src/beside.rs",
        "src/b/mod.rs",
        "src/x/z.rs",
        "src/d/e.rs",
    ];
    let scratch = files
        .iter()
        .fold(scratch, |scratch, file| scratch.with(file, &f));
    let (code, entries) = scratch.entries(&["report"]);
    let expected =
        "Grid::f Shape::f outer::f g::f a::inner::f a::moved::f b::f c::z::f d::e::f included demo";
    assert_eq!(
        (code, column(&entries, "path").join(" ").as_str()),
        (0, expected)
    );
    assert!(!scratch.run(&["report"]).out.contains("warning"));
}

#[test]
fn it_says_where_functions_are_hidden() {
    let library = format!(
        "macro_rules! make {{ ($name:ident) => {{ {} }} }}\nmake!(a);\nwrap! {{ mod inner; }}\nmod lost;\n\
         include!(concat!(env!(\"OUT_DIR\"), \"/made.rs\"));\n{}",
        function("$name", ""),
        function("plain", ""),
    );
    let scratch = Scratch::package(&library);
    let phrases = [
        "`make!` hides annotated functions",
        "`wrap!` hides a module",
        "`lost` was not found",
        "`include!` cannot",
        "1 ok",
    ];
    scratch.run(&["report"]).says(0, &phrases);
    assert_eq!(
        scratch.run(&["report", "--format", "json"]).json()["warnings"]
            .as_array()
            .unwrap()
            .len(),
        4
    );
}

#[test]
fn packages_and_paths_are_selected() {
    let scratch = Scratch::empty()
        .with(
            "Cargo.toml",
            manifest("top") + "[workspace]\nmembers = [\"parts/*\"]\n",
        )
        .with("src/lib.rs", function("top", ""));
    let scratch = ["left", "right"].iter().fold(scratch, |scratch, name| {
        scratch
            .with(&format!("parts/{name}/Cargo.toml"), manifest(name))
            .with(&format!("parts/{name}/src/main.rs"), function(name, ""))
    });
    for (arguments, expected) in [
        ("", "top"),
        ("--workspace", "left right top"),
        (".", "left right top"),
        ("-p right -p top", "right top"),
        ("--manifest-path parts/left/Cargo.toml", "left"),
        ("parts", "left right"),
        ("parts/right/src src/lib.rs ./src/lib.rs", "right top"),
    ] {
        let arguments: Vec<_> = ["report"]
            .into_iter()
            .chain(arguments.split_whitespace())
            .collect();
        let (code, entries) = scratch.entries(&arguments);
        let mut names = column(&entries, "name");
        names.sort_unstable();
        assert_eq!(
            (code, names.join(" ").as_str()),
            (0, expected),
            "{arguments:?}"
        );
    }
}

#[test]
fn wrong_usage_exits_with_two() {
    let scratch = Scratch::package("");
    scratch.run(&["report"]).says(0, &["no annotated function"]);
    scratch.run(&[]).says(2, &["Usage: cargo probround"]);
    scratch
        .run(&["report", "--format", "yaml"])
        .says(2, &["markdown"]);
    scratch
        .run(&["report", "-p", "other"])
        .says(2, &["no package `other`", "`scratch`"]);
    scratch
        .run(&["report", "absent.rs"])
        .says(2, &["`absent.rs`"]);
    scratch
        .run(&["report", "--manifest-path", "absent/Cargo.toml"])
        .says(2, &["absent/Cargo.toml"]);
    scratch
        .run(&["check", "--samples", "0"])
        .says(2, &["--samples"]);
}

#[test]
fn marks_and_line_endings_change_nothing() {
    let text = include_str!("sample/geometry.rs");
    let report = |text: String| {
        Scratch::empty()
            .with("geometry.rs", text)
            .entries(&["report", "geometry.rs"])
    };
    let clean = report(text.to_owned());
    assert_eq!(clean.0, 0);
    assert_eq!(
        report(format!("\u{feff}{}", text.replace('\n', "\r\n"))),
        clean
    );
}

#[test]
fn a_package_is_named_by_its_version_or_a_glob() {
    let mut scratch = Scratch::empty().with(
        "Cargo.toml",
        "[workspace]\nmembers = ['geo-a', 'geo-b', 'audio']",
    );
    for name in ["geo-a", "geo-b", "audio"] {
        scratch = scratch
            .with(&format!("{name}/Cargo.toml"), manifest(name))
            .with(
                &format!("{name}/src/lib.rs"),
                function(&name.replace('-', "_"), ""),
            );
    }
    for (spec, names) in [
        ("geo-*", &["geo_a", "geo_b"][..]),
        ("audio@0.1.0", &["audio"]),
        ("audio@0.1", &["audio"]),
    ] {
        assert_eq!(
            column(&scratch.entries(&["report", "-p", spec]).1, "name"),
            names
        );
    }
    scratch
        .run(&["report", "-p", "audio@0.2"])
        .says(2, &["`audio@0.1.0`"]);
}

#[test]
fn release_reads_the_code_without_debug_assertions() {
    let scratch = Scratch::package(
        "#[round_off(dist(x = uniform(1, 2)))]
        fn f(x: f32) -> f32 { if cfg!(debug_assertions) { x * x } else { -x } }",
    );
    let [debug, release] = [&["report"][..], &["report", "--release"]]
        .map(|command| scratch.entries(command).1.remove(0));
    assert!(threshold(&debug) > 0.0 && threshold(&release) == 0.0);
    assert_eq!(debug["conditions"][0], "debug_assertions");
    scratch
        .run(&["explain", "f", "--release"])
        .says(0, &["cfg(not(debug_assertions))"]);
}
