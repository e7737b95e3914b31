//! What `check` measures, and when it fails.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use serde_json::Value;

#[path = "sample/angles.rs"]
mod angles;

use crate::sample;
use crate::support::{column, function, threshold, Scratch};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn proved_thresholds_pass_and_are_near_the_observed_error() {
    let (code, entries) = Scratch::sample().entries(&["check", "--samples", "3000"]);
    assert_eq!((code, entries.len()), (0, 4));
    for entry in &entries {
        let observed = number(&entry["check"]["observed"]);
        assert!(
            observed <= threshold(entry) && observed > threshold(entry) / 20.0,
            "{entry:#}"
        );
    }
}

#[test]
fn the_worst_input_gives_the_worst_error_in_the_compiled_function() {
    let (_, entries) = Scratch::sample().entries(&["check", "--samples", "1000"]);
    for entry in &entries {
        let check = &entry["check"];
        let input = |at: usize| number(&check["worst_input"][at]["value"]);
        let single = |at: usize| input(at) as f32;
        // A double has the results of the singles to far more digits than are compared.
        let error = match entry["name"].as_str().unwrap() {
            "affine" => {
                f64::from(sample::affine(single(0), single(1), single(2)))
                    - (input(0) * input(1) + input(2))
            }
            "decibels" => {
                let (float, real) = (sample::levels::decibels(single(0)), 20.0 * input(0).log10());
                (f64::from(float) - real) / (real.log2().floor() - 23.0).exp2()
            }
            "length" => {
                let point = sample::geometry::Point {
                    x: single(0),
                    y: single(1),
                };
                f64::from(point.length()) / input(0).hypot(input(1)) - 1.0
            }
            _ => {
                let exact = |x: f64| BigRational::from_float(x).unwrap();
                let step =
                    |sum, hundredths| sum * exact(input(0)) + exact(hundredths) / exact(100.0);
                let real = [10.0, -70.0, 130.0, 25.0]
                    .into_iter()
                    .fold(exact(0.0), step);
                (exact(sample::cubic(input(0))) - real).to_f64().unwrap()
            }
        };
        assert!(
            (error.abs() / number(&check["worst_error"]) - 1.0).abs() < 1e-6,
            "{error} against {entry:#}"
        );
    }
}

#[test]
fn the_observed_quantile_is_the_known_one() {
    // Rounding a uniform real in [1, 2] to f32 gives an error that is uniform up to 2^-24.
    let flags = [
        "--inputs",
        "rounded",
        "--confidence",
        "0.75",
        "--check",
        "--samples",
        "20000",
    ];
    let observed = number(&Scratch::formula("x:U(1, 2) x", &flags)["check"]["observed"]);
    assert!(
        (observed / 0.5f64.powi(24) - 0.75).abs() < 0.015,
        "{observed}"
    );
}

#[test]
fn a_figure_that_is_too_low_fails() {
    let scratch = Scratch::package(&function("f", "budget = 1e-9"));
    scratch
        .run(&["check", "--samples", "2000"])
        .says(0, &["0 of 2000", "The largest error was", " at x = 1."]);
    let run = scratch.run(&["check", "--samples", "2000", "--threshold", "1.5e-7"]);
    run.says(
        1,
        &[
            "passed 1.5e-7 in",
            "too many for 99% confidence",
            "1 check failed",
        ],
    );
}

#[test]
fn the_seed_decides_the_draws_and_the_threads_do_not() {
    let scratch = Scratch::package(&function("f", ""));
    let run =
        |seed, jobs| scratch.run(&["check", "--samples", "1100", "--seed", seed, "--jobs", jobs]);
    assert_eq!(run("1", "1").out, run("1", "3").out);
    assert_ne!(run("1", "1").out, run("2", "1").out);
    assert_eq!(run("1", "1").err, "", "the progress bar is for terminals");
}

#[test]
fn a_format_that_cannot_be_run_is_not_passed() {
    let entry = Scratch::formula(
        "x:U(1, 2) x * x",
        &["--epsilon", "1e-5", "--delta", "0", "--check"],
    );
    assert_eq!(entry["status"], "not_checked");
}

#[test]
fn a_function_with_no_threshold_is_sampled_too() {
    let entry = Scratch::formula("x:U(-1, 3) sqrt(x)", &["--check", "--samples", "2000"]);
    assert_eq!(entry["status"], "no_threshold");
    assert!(
        (420.0..580.0).contains(&number(&entry["check"]["failures"])),
        "{entry:#}"
    );
    assert!(
        entry["check"]["passed"].is_null() && entry["check"]["nan"].is_null(),
        "{entry:#}"
    );
    assert!(
        entry["evidence"]["example"]
            .as_str()
            .unwrap()
            .starts_with("x = -"),
        "{entry:#}"
    );
}

#[test]
fn wrong_answers_are_counted_and_their_comparison_is_named() {
    // The sum is a multiple of 2^-13, so it is exactly 1024.25 where the reals are up to 2^-14 more.
    let scratch = Scratch::package(
        "#[round_off(dist(x = uniform(0.25, 0.2509765625)), error = \"probability\")]
        fn is_over(x: f32) -> bool { x + 1024.0 > 1024.25 }",
    );
    let (code, entries) = scratch.entries(&["check", "--samples", "4000"]);
    let wrong = number(&entries[0]["check"]["exceeded"]) / 4000.0;
    assert!(
        code == 0 && (wrong - 1.0 / 16.0).abs() < 0.015,
        "{:#}",
        entries[0]
    );
    assert_eq!(number(&entries[0]["check"]["observed"]), wrong);
    let run = scratch.run(&["check", "--samples", "4000", "--threshold", "0.02"]);
    run.says(
        1,
        &["gave a wrong answer in", "too many for a chance of 0.02"],
    );
    scratch
        .run(&["explain", "is_over"])
        .says(0, &["that flip", "100% comparison"]);

    let flags = ["--error", "probability", "--check", "--samples", "4000"];
    let entry = Scratch::formula("x:U(0.25, 0.2509765625) x + 1024 > 1024.25", &flags);
    assert_eq!(
        (threshold(&entry), &entry["check"]["exceeded"]),
        (threshold(&entries[0]), &entries[0]["check"]["exceeded"])
    );
    assert_eq!(
        Scratch::formula("x:U(0, 9) floor(x / 0.1) + 1", &flags)["status"],
        "ok"
    );
    let error = Scratch::formula("x:U(0, 9) x / 0.1", &flags)["error"].to_string();
    assert!(error.contains("a condition or a whole number"), "{error}");
}

#[test]
fn the_nan_of_an_unclamped_acos_is_found_and_is_real() {
    let scratch = Scratch::package(include_str!("sample/angles.rs"));
    let (code, entries) = scratch.entries(&["check", "--samples", "100"]);
    assert_eq!(code, 0);
    let nan = &entries[0]["check"]["nan"];
    assert_eq!(nan["operation"], "`acos`", "{:#}", entries[0]);
    let [a, b] =
        [0, 3].map(|first| [0, 1, 2].map(|at| number(&nan["input"][first + at]["value"]) as f32));
    assert!(
        angles::unclamped(a, b).is_nan() && angles::clamped(a, b).is_finite(),
        "{nan:#}"
    );

    let denied = |name| scratch.run(&["check", "--samples", "100", "--deny-nan", "--only", name]);
    denied("unclamped").says(1, &["can give NaN", "gives NaN for `unclamped(["]);
    denied("clamped").says(0, &[]);
}

#[test]
fn the_nan_of_an_acos_of_unit_vectors_is_found_though_only_their_own_rounding_causes_it() {
    let angle = |name: &str, guard: &str| {
        format!(
            "#[round_off(dist(a = unit(), b = unit()), effort = \"quick\")]
            fn {name}(a: [f32; 2], b: [f32; 2]) -> f32 {{ (a[0] * b[0] + a[1] * b[1]){guard}.acos() }}\n"
        )
    };
    let scratch = Scratch::package(&(angle("bare", "") + &angle("clamped", ".clamp(-1.0, 1.0)")));
    let (code, entries) = scratch.entries(&["check", "--samples", "10", "--deny-nan"]);
    assert_eq!(
        (code, column(&entries, "status")),
        (1, vec!["check_failed", "ok"])
    );
    let nan = &entries[0]["check"]["nan"];
    assert_eq!(nan["needs_exact_arguments"], true);
    let words = nan["call"].as_str().unwrap().split(['[', ']', ',', ' ']);
    let parts: Vec<f32> = words.filter_map(|word| word.parse().ok()).collect();
    assert!(
        (parts[0] * parts[2] + parts[1] * parts[3]).acos().is_nan(),
        "{nan:#}"
    );
}

#[test]
fn hazards_are_shown_with_their_places() {
    let scratch = Scratch::package(include_str!("sample/angles.rs"));
    for verb in [&["report"][..], &["check", "--samples", "10"]] {
        let run = scratch.run(&[verb, &["--only", "unclamped"]].concat());
        run.says(0, &["For rare inputs, the `acos` at src/lib.rs:18:39 may get an argument outside its domain"]);
    }
}

#[test]
fn the_sign_of_a_zero_refutes_nothing() {
    let scratch = Scratch::package(
        "#[round_off(dist(_ = uniform(-1, 1)))] fn f(x: f32, y: f32) -> f32 { y.round().atan2(x) }",
    );
    let (code, entries) = scratch.entries(&["check", "--samples", "300"]);
    assert_eq!((code, number(&entries[0]["check"]["exceeded"])), (0, 0.0));
}

#[test]
fn the_rounding_in_args_is_no_error() {
    // The difference of two floats this close is exact, though the sum that makes one of them is not.
    let scratch = Scratch::package(
        "#[round_off(args = |x: f32, step: f32| (x, x + step), dist(x = uniform(1, 2), _ = uniform(0, 1e-3)))]
        fn gap(a: f32, b: f32) -> f32 { b - a }",
    );
    let run = scratch.run(&["check", "--samples", "300"]);
    run.says(0, &["The largest error was 0 at `gap(1."]);
}

#[test]
fn rare_nans_of_each_kind_are_found_and_those_of_the_reals_are_not() {
    for (formula, precision, operation) in [
        (
            "x:U(1, 2), y:U(1, 2) sqrt((x*x + y*y) / 2 - ((x + y) / 2)^2)",
            "f64",
            Some("`sqrt`"),
        ),
        (
            "x:U(0, 1) (1 - cos(x)) / (1 - cos(2 * x))",
            "f64",
            Some("division"),
        ),
        (
            "x:U(0, 88.73) exp(x) / (1 + exp(x))",
            "f32",
            Some("division"),
        ),
        (
            "x:U(0, 16.7), y:U(0, 1) (1 - 1 / (1 + y * exp(-x))) * log(1 - 1 / (1 + y * exp(-x)))",
            "f32",
            Some("multiplication"),
        ),
        ("x:U(-1, 1), y:U(-1, 1) sqrt(x - y)", "f32", None),
        ("x:U(-1, 1), y:U(-1, 1) x / sqrt(x*x + y*y)", "f32", None),
    ] {
        let entry = Scratch::formula(
            formula,
            &["--check", "--samples", "1", "--precision", precision],
        );
        assert_eq!(
            entry["check"]["nan"]["operation"].as_str(),
            operation,
            "{formula}"
        );
    }
}
