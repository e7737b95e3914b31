//! The explanation, as text and as a page.

use crate::support::{function, Scratch};

#[test]
fn shares_are_shown_at_their_operations_even_in_a_helper() {
    let run = Scratch::sample().run(&["explain", "Point::length"]);
    run.says(
        0,
        &[
            "9 |     side * side",
            "% multiplication in `square`",
            "% `sqrt`",
            "self.y = uniform(10, 20)",
            "99.9%",
        ],
    );
}

#[test]
fn the_inputs_that_make_the_error_large_are_named() {
    let scratch = Scratch::package(
        "#[round_off(dist(x = uniform(1, 100)))] fn cube(x: f32) -> f32 { x * x * x }",
    );
    let text = scratch.run(&["explain", "cube"]).out;
    let (_, range) = text
        .split_once("x is in [")
        .unwrap_or_else(|| panic!("{text}"));
    assert!(
        range.split(',').next().unwrap().parse::<f64>().unwrap() > 50.0,
        "{text}"
    );
}

#[test]
fn a_name_must_mean_one_function() {
    let scratch = Scratch::package(&format!(
        "mod a {{ {} }} mod b {{ {} }}",
        function("gain", ""),
        function("gain", "budget = 1e-9")
    ));
    scratch
        .run(&["explain", "gain"])
        .says(2, &["a::gain at src/lib.rs:1", "b::gain at src/lib.rs:2"]);
    scratch.run(&["explain", "gian"]).says(2, &["nearest name"]);
    scratch
        .run(&["explain", "src/lib.rs:1"])
        .says(0, &["a::gain"]);
    scratch
        .run(&["explain", "b::gain"])
        .says(0, &["over its budget"]);
    Scratch::package(&function("f", "order = 0"))
        .run(&["explain", "f"])
        .says(1, &["the order must be"]);
}

#[test]
fn the_page_is_whole_and_its_source_stays_text() {
    let scratch = Scratch::package(
        "#[round_off(dist(x = uniform(1, 2)), budget = 1e-6)]\n\
         fn f(x: f32) -> f32 { /* </td><script>alert('é')</script> &amp; */ x * x + x }",
    );
    scratch
        .run(&["explain", "f", "--html", "f.html", "--samples", "2000"])
        .says(0, &[]);
    let page = std::fs::read_to_string(scratch.path().join("f.html")).unwrap();
    for part in [
        "&lt;/td&gt;&lt;script&gt;alert(&#39;é&#39;)",
        "&amp;amp;",
        "\"addition\">+<sup>",
        "<polyline class=\"proved\"",
        "<polyline class=\"sampled\"",
        "<path class=\"budget\"",
    ] {
        assert!(page.contains(part), "no {part} in {page}");
    }
    for part in ["<script", "src=", "href=", "url(", "NaN"] {
        assert!(!page.contains(part), "{part} in {page}");
    }
    scratch
        .run(&["explain", "f", "--html", "absent/f.html", "--samples", "10"])
        .says(2, &["cannot write `absent/f.html`"]);
}

#[test]
fn formulas_are_explained_too() {
    let scratch = Scratch::empty();
    scratch
        .run(&["analyze", "--expr", "x:U(1, 2) x / 3", "--explain"])
        .says(0, &["100% division"]);
    scratch
        .run(&[
            "analyze",
            "--expr",
            "x:U(1, 2) -x",
            "--html",
            "x.html",
            "--samples",
            "100",
        ])
        .says(0, &["1 ok"]);
    assert!(std::fs::read_to_string(scratch.path().join("x.html"))
        .unwrap()
        .contains("nothing to plot"));
}

/// The block of `docs/walkthrough.md` that opens with `fence`.
fn walkthrough_block(fence: &str) -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/walkthrough.md");
    let page = std::fs::read_to_string(path).unwrap();
    let (_, rest) = page.split_once(&format!("{fence}\n")).expect(fence);
    rest.split("```").next().unwrap().to_owned()
}

#[test]
fn the_walkthrough_quotes_what_explain_prints() {
    let session = walkthrough_block("```console");
    let (command, output) = session.split_once('\n').unwrap();
    let arguments: Vec<_> = command.split(' ').skip(3).collect();
    let quoted: Vec<_> = output.lines().filter(|line| line.trim() != "...").collect();
    Scratch::package(&walkthrough_block("```rust,compile_fail"))
        .run(&arguments)
        .says(0, &quoted);
}

#[test]
fn the_walkthroughs_ci_fails_the_bug_and_passes_the_fix() {
    let report = ["report", "--format", "github"];
    assert!(walkthrough_block("```yaml").contains(&report.join(" ")));
    let bug = Scratch::package(&walkthrough_block("```rust,compile_fail"));
    bug.run(&report).says(1, &["::error", "`cos`"]);
    let fixed = walkthrough_block("```rust");
    let fix = Scratch::package(fixed.split("assert!").next().unwrap());
    fix.run(&report).says(0, &[]);
    fix.run(&["check"]).says(0, &["drop_km"]);
}
