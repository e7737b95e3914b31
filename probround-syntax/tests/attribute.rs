//! Options as they are read, and the doc section as it is written.

use probround_core::analyze;
use probround_syntax::options::ConstName;
use probround_syntax::{check_nesting, Assessment, Options, Surroundings};
use proc_macro2::TokenStream;

fn tokens(text: &str) -> TokenStream {
    text.parse().expect("balanced brackets")
}

/// The one entry of a `dist`, in its normal spelling, or the error.
fn entry(text: &str) -> String {
    match Options::parse(tokens(&format!("dist({text})"))) {
        Ok(Options { dist, .. }) => format!("{} = {}", dist[0].place, dist[0].draw),
        Err(error) => error.message,
    }
}

fn doc_section(options: &str, function: &str) -> String {
    let options = Options::parse(tokens(options)).unwrap();
    let function: syn::ItemFn = syn::parse_str(function).unwrap();
    let assessment = Assessment::new(
        &function.sig,
        &function.block,
        &options,
        &Surroundings::Unknown,
    )
    .unwrap();
    assessment.doc_section(&analyze(&assessment.lowered.program, &options.settings).unwrap())
}

#[test]
fn places_and_parameters_are_read_as_people_type_them() {
    for (written, read) in [
        (
            "r#in.r#type = uniform(-1, 1_000.0f32)",
            "in.type = uniform(-1, 1000)",
        ),
        ("self.m[0][12].1.0 = true", "self.m[0][12].1.0 = true"),
        ("x = -(1 + 2) * 0x10 / 64", "x = -0.75"),
        ("x = 0.1 + 0.2", "x = 0.3"),
        ("_ = uniform(0, 1)", "_ = uniform(0, 1)"),
        ("n = unit()", "n = unit()"),
        ("axis = Axis::X", "axis = Axis::X"),
        ("x = 0.1 - 0 + 2 * 0", "x = 0.1"),
        ("x = 2. * std::f32::consts::PI", "x = 6.283185307179586"),
        ("x = f32::EPSILON * 8388608", "x = 1"),
        (
            "x = normal(0, 1).within(-3, 3).within(0, INFINITY)",
            "x = normal(0, 1).within(0, 3)",
        ),
    ] {
        assert_eq!(entry(written), read);
    }
}

#[test]
fn what_is_no_finite_number_is_refused() {
    for (written, error) in [
        ("x = 1 / 0", "this number must be finite"),
        ("x = 1e400", "this number must be finite"),
        (
            "x = uniform(0, 0.0 / 0.0)",
            "`hi` of `uniform` must be finite",
        ),
        ("x = mine::PI", "expected a constant number"),
        ("x = 5 % 2", "expected a constant number"),
        ("x = 1km", "invalid suffix `km` for a number"),
        (
            "x = 1e2000 * 1e2000 * 1e2000",
            "this number has too many digits",
        ),
        ("x = uniform", "`uniform` takes two parameters"),
        ("x = 0..1", "expected a distribution"),
        ("x[i] = 1", "expected an index such as `0`"),
        (
            "x = \"normal(0, 1)\"",
            "expected a distribution, found a string",
        ),
        ("x = 2 * normal(0, 1)", "a distribution takes no arithmetic"),
        (
            "x = normal(mean = 0, sd = 1)",
            "parameters go by position, not by name",
        ),
        (
            "x = [1, 2]",
            "expected one distribution or number for all the parts",
        ),
    ] {
        assert_eq!(entry(written), error);
    }
}

#[test]
fn endless_options_are_refused_before_they_are_parsed() {
    for (open, close) in [
        ("(", ")"),
        ("-", ""),
        ("1 + ", ""),
        ("x = ", ""),
        ("|| ", ""),
    ] {
        let endless = format!("{}1{}", open.repeat(5000), close.repeat(5000));
        for options in [
            format!("budget = {endless}"),
            format!("dist(x = {endless})"),
        ] {
            let error = Options::parse(tokens(&options)).unwrap_err().message;
            assert!(
                error.contains("levels deep") || error.contains("longer than"),
                "{error}"
            );
        }
    }
}

#[test]
fn code_may_be_long_but_not_endlessly_deep() {
    assert!(check_nesting(tokens(&("x[0] * -y[0] + ".repeat(2000) + "z"))).is_ok());
    assert!(check_nesting(tokens(&("(".repeat(5000) + &")".repeat(5000)))).is_err());
}

#[test]
fn the_name_survives_a_mistake_in_another_option() {
    let function = syn::parse_str("r#loop").unwrap();
    let name = |text| ConstName::salvage(tokens(text)).for_function(&function);
    assert_eq!(
        name("dist(name = 1), ??, name = LIMIT, budget").unwrap(),
        "LIMIT"
    );
    assert_eq!(name("name = 3").unwrap(), "LOOP_ROUND_OFF");
    assert_eq!(name("bugdet = 1, name = _"), None);
}

#[test]
fn the_docs_give_the_promise_and_every_assumption() {
    let doc = doc_section(
        "dist(xs = uniform(1, 2)), len(xs = 2), confidence = 0.999, budget = 1e-3, libm_ulps = 3",
        "fn f(xs: &[f32]) -> f32 { xs[0].sin() + xs[1] }",
    );
    for fact in [
        "\n# Round-off\n",
        "at least 99.9%",
        "The worst case is at most",
        "The budget is 0.001.",
        "`xs = uniform(1, 2)`",
        "independently",
        "`sin` is within 3 ulps",
        "`xs` has 2 elements",
    ] {
        assert!(doc.contains(fact), "no {fact:?} in {doc}");
    }
}

#[test]
fn powi_is_taken_to_multiply() {
    let doc = |more| {
        doc_section(
            &format!("dist(x = uniform(1, 2)), {more}"),
            "fn f(x: f32) -> f32 { x.powi(5) }",
        )
    };
    assert!(doc("").contains("`powi` is as accurate as repeated multiplication."));
    assert!(doc("libm_ulps = 8").contains("`powi` is within 8 ulps (or as accurate as"));
}

#[test]
fn the_docs_name_an_operation_that_may_give_nan_until_it_is_clamped() {
    let angle = |cosine: &str| {
        doc_section(
            "dist(x = uniform(0, 1))",
            &format!("fn f(x: f32) -> f32 {{ {cosine}.acos() }}"),
        )
    };
    let cosine = "(x * 0.1 * 10.0)";
    let names_acos = |doc: &str| {
        doc.lines()
            .any(|l| l.contains("`acos`") && l.contains("NaN"))
    };
    assert!(names_acos(&angle(cosine)));
    assert!(!names_acos(&angle(&format!("{cosine}.clamp(-1.0, 1.0)"))));
}

#[test]
fn the_lines_of_the_inputs_quote_args_and_the_fields_of_a_variant() {
    let options = "dist(x = Some(range(0, 1)), s = S::Box { side: 2 }, _ = normal(0, 1)), \
        args = |x:Option<f32>,s:S,k:f32|(x.unwrap_or(- k),s)";
    assert_eq!(
        Options::parse(tokens(options)).unwrap().input_lines(),
        [
            "`x = Some`",
            "`x.0 = range(0, 1)`",
            "`s = S::Box`",
            "`s.side = 2`",
            "`_ = normal(0, 1)`, for every other float",
            "`args = |x: Option<f32>, s: S, k: f32| (x.unwrap_or(-k), s)` makes the arguments \
                from those, in floats"
        ]
    );
}

#[test]
fn one_refusal_names_missing_consts_of_any_type() {
    let function: syn::ItemFn = syn::parse_str(
        "fn f(x: f32) -> f32 {
            let y = x * far::TAPS[3] * far::GAIN.sqrt();
            if far::SQUARED { y.powi(far::POWER) } else { y }
        }",
    )
    .unwrap();
    let options = Options::parse(tokens("dist(x = range(0, 1))")).unwrap();
    let assessment = Assessment::new(
        &function.sig,
        &function.block,
        &options,
        &Surroundings::Unknown,
    );
    let help = assessment.unwrap_err().help.unwrap();
    let entries = "far::TAPS = ..., far::GAIN = ..., far::SQUARED = ..., far::POWER = ...";
    assert!(help.contains(entries), "{help}");
}
