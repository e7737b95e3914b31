//! What is said of sampled figures, of probabilities, and of whose fault a failure is.

use probround_core::{analyze, Error, Report};
use probround_syntax::{wording, Assessment, Options, Surroundings};

fn assess(options: &str, function: &str) -> (Assessment, Result<Report, Error>) {
    let options =
        Options::parse(format!("{options}, effort = \"quick\"").parse().unwrap()).unwrap();
    let function: syn::ItemFn = syn::parse_str(function).unwrap();
    let assessment = Assessment::new(
        &function.sig,
        &function.block,
        &options,
        &Surroundings::Unknown,
    )
    .unwrap();
    let analysis = analyze(&assessment.lowered.program, &options.settings);
    (assessment, analysis)
}

fn complaint(options: &str, function: &str) -> String {
    let (assessment, analysis) = assess(options, function);
    assessment.complaint(analysis.as_ref()).unwrap().to_string()
}

/// The arguments of the call of `f` that `message` shows.
fn shown(message: &str) -> Vec<f32> {
    let (_, call) = message.split_once(" for `f(").expect(message);
    let (arguments, _) = call.split_once(")`").unwrap();
    arguments
        .split(", ")
        .map(|number| number.parse().expect(number))
        .collect()
}

#[test]
fn a_sampled_figure_is_labelled_wherever_it_appears() {
    for (unit, function) in [
        ("relative", "fn f(x: f32) -> f32 { x.sqrt() }"),
        ("probability", "fn f(x: f32) -> bool { x * x < 2.0 }"),
    ] {
        let options = format!(
            "dist(x = uniform(1, 2)), method = \"sampled\", error = {unit:?}, budget = 1e-12"
        );
        let (assessment, analysis) = assess(&options, function);
        let report = analysis.unwrap();
        let (section, draws) = (
            assessment.doc_section(&report),
            report.sampling.unwrap().draws,
        );
        assert!(
            section.contains(&format!("{draws} draws")) && section.contains("1e-9"),
            "{section}"
        );
        let headline = assessment.complaint(Ok(&report)).unwrap().message;
        for text in [
            section,
            headline,
            wording::promise(&report),
            wording::summary(&report),
        ] {
            assert!(
                text.contains("sampled") && !text.contains("prove"),
                "{text}"
            );
        }
    }
}

#[test]
fn an_error_that_is_really_large_comes_with_a_call_that_shows_it() {
    let options = "args = |x: f32, step: f32| (x + step, x), \
        dist(x = uniform(1, 2), step = uniform(1e-5, 1e-4)), error = \"relative\", budget = 1e-5";
    let message = complaint(options, "fn f(a: f32, b: f32) -> f32 { a * a - b * b }");
    assert!(
        message.contains("the function is at fault") && !message.contains("method"),
        "{message}"
    );
    let [a, b] = shown(&message)[..] else {
        panic!("{message}")
    };
    let real = f64::from(a).powi(2) - f64::from(b).powi(2);
    assert!(
        (f64::from(a * a - b * b) / real - 1.0).abs() > 1e-5,
        "{message}"
    );
}

#[test]
fn a_nan_or_a_wrong_answer_comes_with_a_call_that_shows_it() {
    let message = complaint(
        "dist(x = uniform(0, 1.5))",
        "fn f(x: f32) -> f32 { x.acos() }",
    );
    assert!(
        message.contains("the `acos` gives NaN") && shown(&message)[0].acos().is_nan(),
        "{message}"
    );

    let options = "dist(x = uniform(0, 1)), error = \"probability\", budget = 1e-3";
    let message = complaint(
        options,
        "fn f(x: f32) -> bool { x + 1048576.0 < 1048576.5 }",
    );
    let x = shown(&message)[0];
    assert!(x < 0.5 && x + 1_048_576.0 >= 1_048_576.5, "{message}");
}

#[test]
fn a_proof_that_is_lost_does_not_blame_the_function() {
    let orbit = "fn f(mut x: f32) -> f32 { for _ in 0..200 { x = 2.9 * x * (1.0 - x); } x }";
    let message = complaint("dist(x = uniform(0.1, 0.9))", orbit);
    for part in ["sampled draws", "is lost at the", "`method = \"sampled\"`"] {
        assert!(message.contains(part), "{message}");
    }
    assert!(
        !message.contains("of inputs") && !message.contains("at fault"),
        "{message}"
    );
    assert!(
        assess("dist(x = uniform(0.1, 0.9)), method = \"sampled\"", orbit)
            .1
            .is_ok()
    );

    // The sampled method would refuse this, so it is not advised.
    let message = complaint("dist(x = range(0.1, 0.9))", orbit);
    assert!(!message.contains("method"), "{message}");
}

#[test]
fn a_missing_worst_case_is_not_taken_for_no_error() {
    let (assessment, analysis) =
        assess("dist(x = normal(0, 1))", "fn f(x: f32) -> f32 { x.sin() }");
    let report = analysis.unwrap();
    assert!(wording::worst_case(&report).contains("any error"));
    let assumptions = wording::assumptions(&assessment.lowered.program, &report).join(" ");
    assert!(
        assumptions.contains("independently") && assumptions.contains("`sin`"),
        "{assumptions}"
    );
}

#[test]
fn draws_are_no_evidence_against_the_worst_value_of_a_range() {
    let options = "dist(x = range(0, 100)), error = \"probability\"";
    let message = complaint(options, "fn f(x: f32) -> bool { x * x < 2.0 }");
    assert!(message.contains("spread `x` evenly"), "{message}");
}

#[test]
fn the_call_that_is_shown_names_the_instance_and_lends_a_vector() {
    let options =
        "dist(_ = uniform(1, 2)), len(v = 1), precision = f32, given(B = true), budget = 1e-12";
    let function =
        "fn f<T: Mul<Output = T> + Copy, const B: bool>(v: &Vec<T>) -> T { v[0] * v[0] }";
    let message = complaint(options, function);
    assert!(
        message.contains("`f::<_, true>(&vec![1.") && message.contains("f32])`"),
        "{message}"
    );
}

#[test]
fn the_division_inside_a_direction_is_no_hazard_of_the_function() {
    let function = "fn f(v: [f32; 2]) -> f32 { v[0] * v[1] }";
    let (assessment, analysis) = assess("dist(v = unit())", function);
    let section = assessment.doc_section(&analysis.unwrap());
    assert!(
        section.contains("`v = unit()`") && !section.contains("divi"),
        "{section}"
    );
}
