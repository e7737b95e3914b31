//! `analyze` on FPCore.

use serde_json::{json, Value};

use crate::support::{column, threshold, Scratch};

fn program(rest: &str, flags: &[&str]) -> Value {
    Scratch::formula(format!("(FPCore {rest})"), flags)
}

#[test]
fn ranges_come_from_the_precondition() {
    let entry = program("(a b c d) :pre (let ([k 3/2]) (and (<= (- k) a k) (> (* 2 PI) b 0) (< c (sqrt 16)) (>= (* 2 c) 1) (== d 7))) (+ a b c d)", &[]);
    let expected = json!([
        "a = uniform(-1.5, 1.5)",
        "b = uniform(0, 6.283185307179586)",
        "c = uniform(0.5, 4)",
        "d = 7"
    ]);
    assert_eq!(entry["inputs"], expected);
    assert!(!entry["assumptions"].to_string().contains("not a box"));
    assert!(threshold(&entry) < 1e-14, "the default is binary64");
}

#[test]
fn sizes_chains_and_alternatives_give_ranges() {
    for (condition, range, is_box) in [
        ("(<= (fabs x) 1)", "-1, 1", true),
        ("(> 2 (fabs (- x 1)))", "-1, 3", true),
        ("(<= 0.5 (fabs x) 1)", "-1, 1", false),
        ("(and (not (< x 1)) (not (> x 2)))", "1, 2", true),
        (
            "(and (<= 1 x) (<= x y) (<= (* 2 y) z) (<= z 6))",
            "1, 3",
            false,
        ),
        ("(and (<= (fabs x) y) (< 1 y 2))", "-2, 2", false),
        ("(and (< 0 x 9) (<= x y) (< 1 y 2))", "0, 9", false),
        ("(or (< 1 x 2) (and (< 3 x y) (< y 4)))", "1, 4", false),
        ("(and (< 0 x 9) (or (< 1 x 2) (< 3 y)))", "0, 9", false),
    ] {
        let entry = program(&format!("(x y z) :pre {condition} (* x x)"), &[]);
        assert_eq!(
            entry["inputs"][0],
            format!("x = uniform({range})"),
            "{condition}"
        );
        assert_eq!(
            !entry["assumptions"].to_string().contains("not a box"),
            is_box,
            "{condition}"
        );
    }
}

#[test]
fn an_end_that_is_no_float_is_covered() {
    // The nearest double is a tie between two singles, and rounds down where the end itself rounds up.
    let entry = Scratch::formula(
        "x:U(0, 1 + 2^-24 + 2^-80) sqrt(1 - x)",
        &["--dist", "range"],
    );
    assert_eq!(entry["status"], "no_threshold");
    let entry = program(
        "(x) :precision binary32 :pre (<= 0 x (+ 1 (pow 2 -24) (pow 2 -80))) (sqrt (- 1 x))",
        &["--dist", "range"],
    );
    assert_eq!(entry["status"], "no_threshold");
    assert_eq!(
        Scratch::formula("x:U(0, 0.1 * 10) sqrt(1 - x)", &["--dist", "range"])["status"],
        "ok"
    );
}

#[test]
fn one_distribution_serves_every_input_that_lacks_a_range() {
    let flags = ["--dist", "_ = uniform(-4, 4), d = 3"];
    let entry = program("(a b c d) :pre (and (< 1 a 2) (> b 1)) (+ a b c d)", &flags);
    assert_eq!(
        entry["inputs"],
        json!([
            "a = uniform(1, 2)",
            "b = uniform(-4, 4).within(1, 4)",
            "c = uniform(-4, 4)",
            "d = 3"
        ])
    );
    let entry = Scratch::formula("x * PI + d", &flags);
    assert_eq!(entry["inputs"], json!(["d = 3", "x = uniform(-4, 4)"]));
    let entry = program("(d x) :pre (> x 5) (* d x)", &flags);
    assert!(
        entry["error"].as_str().unwrap().contains("rules out all"),
        "{entry:#}"
    );
}

#[test]
fn an_array_can_be_a_direction() {
    let square =
        "((v 2)) (acos (fmin 1 (* 0.5 (+ (* (ref v 0) (ref v 0)) (* (ref v 1) (ref v 1))))))";
    let entry = program(
        square,
        &["--dist", "v = unit()", "--check", "--samples", "300"],
    );
    assert!(
        entry["status"] == "ok" && threshold(&entry) < 1e-14,
        "{entry:#}"
    );
    let entry = program("(x) x", &["--dist", "x = unit()"]);
    assert!(
        entry["error"].as_str().unwrap().contains("2 or more"),
        "{entry:#}"
    );
}

#[test]
fn a_call_means_the_body_of_its_program() {
    let text = "(FPCore third (y) :pre (< 1 y 2) (/ y 0.3))
        (FPCore power (x n) :pre (and (< 1 x 2) (== n 2)) (if (== n 0) 1 (* x (power x (- n 1)))))
        (FPCore wide (x) :precision binary64 :pre (< 1 x 2) (* x 0.3))
        (FPCore (x y) :precision binary32 :pre (< 1 x y 2) (+ (third (power x 2)) (cast (wide y))))
        (FPCore (x y) :precision binary32 :pre (< 1 x y 2) (+ (/ (* x (* x 1)) 0.3) (cast (! :precision binary64 (* y 0.3)))))
        (FPCore leaky (x) :pre (< 1 x 2) (* x z))
        (FPCore (z) :pre (< 1 z 2) (leaky z))
        (FPCore (z) :pre (< 1 z 2) (third z z))";
    let (_, entries) = Scratch::empty()
        .with("f.fpcore", text)
        .entries(&["analyze", "f.fpcore"]);
    assert_eq!(threshold(&entries[3]), threshold(&entries[4]));
    let errors = column(&entries[6..], "error");
    assert!(
        errors[0].contains("`z` is not declared") && errors[1].contains("takes 1 operand"),
        "{errors:?}"
    );
}

#[test]
fn dist_replaces_a_range_and_fills_a_gap() {
    let entry = program(
        "(x* (v 2)) :pre (< 0 x* 1) (* x* (ref v 1))",
        &["--dist", "x_ = normal(0, 1), v = uniform(1, 2), v[0] = 3"],
    );
    assert_eq!(
        entry["inputs"],
        json!(["x* = normal(0, 1)", "v[0] = 3", "v[1] = uniform(1, 2)"])
    );
    assert_eq!(
        entry["assumptions"][0],
        "`--dist` goes beyond the range in `:pre` of `x*`."
    );
}

#[test]
fn what_was_assumed_is_said() {
    let scratch = Scratch::empty().with("f.fpcore", "(FPCore (x y k) :pre (and (< 0 x 1) (< 0 y 1) (< (* x y) 0.5)) :spec (sin x) :example ([k 3] [x 0]) (* k x y))");
    scratch.run(&["analyze", "f.fpcore"]).says(
        0,
        &[
            "not a box (`(< (* x y) 0.5)`)",
            "`:example` is assumed to fix `k = 3`.",
            "`:spec` is ignored",
        ],
    );
}

#[test]
fn a_linear_precondition_keeps_a_root_defined() {
    let root = |condition: &str| {
        program(&format!("(x y) :precision binary32 :pre (and (< 0 x 4) (< 0 y 4) {condition}) (sqrt (- (* 3 x) y))"), &[])
    };
    let entry = root("(> x (/ (+ y 0.001) 3))");
    let worst_case = entry["worst_case"].as_f64().unwrap();
    let grid = || (1..700).map(|step| step as f32 * (4.0 / 700.3));
    let pairs = grid().flat_map(|y| grid().chain([(y + 0.001_01) / 3.0]).map(move |x| (x, y)));
    let admitted = pairs.filter(|&(x, y)| 3.0 * f64::from(x) > f64::from(y) + 0.001);
    let error = |(x, y): (f32, f32)| {
        (f64::from((3.0 * x - y).sqrt()) - (3.0 * f64::from(x) - f64::from(y)).sqrt()).abs()
    };
    let errors: Vec<f64> = admitted.map(error).collect();
    assert!(errors.iter().all(|&error| error <= worst_case));
    assert!(
        errors
            .iter()
            .filter(|&&error| error > threshold(&entry))
            .count()
            < errors.len() / 100
    );
    // The wrong side, another direction, and a margin that rounding can cross.
    for condition in [
        "(< x (/ (+ y 0.001) 3))",
        "(> x (/ (+ y 0.001) 4))",
        "(> (* 3 x) (+ y 1e-9))",
    ] {
        assert_eq!(root(condition)["status"], "no_threshold", "{condition}");
    }
}

#[test]
fn each_form_means_what_it_unrolls_to() {
    let of = |body: &str| {
        threshold(&program(
            &format!("(x y) :pre (and (< 1 x 2) (< 30 y 40)) {body}"),
            &[],
        ))
    };
    for (form, plain) in [
        ("(let ([x y] [y x]) (/ x y))", "(/ y x)"),
        ("(let* ([x y] [y (* x x)]) y)", "(* y y)"),
        ("(+ (let ([x y]) x) x)", "(+ y x)"),
        (
            "(while (< i 2) ([i 0 (+ i 1)] [a x (* a y)] [b x a]) b)",
            "(* x y)",
        ),
        (
            "(while* (< i 2) ([i (# 0) (# (+ i 1))] [a x (* a y)] [b x a]) b)",
            "(* (* x y) y)",
        ),
        (
            "(for ([i 1] [j 2]) ([s x (* s (ref (array (array y x)) i j))]) s)",
            "(* (* x y) x)",
        ),
        ("(if (and (> 3 2 1) (not (!= 1 2 1))) (* x y) x)", "(* x y)"),
        ("(/ y)", "(/ 1 y)"),
        (
            "(+ (* 0.6931f0 x) 1.5d-3 (PI))",
            "(+ (* 0.6931 x) 0.0015 PI)",
        ),
        ("(fmax (log1p x) (fabs x))", "(max (ln_1p x) (abs x))"),
    ] {
        assert_eq!(of(form), of(plain), "{form}");
    }
}

#[test]
fn branches_arrays_and_mixed_precision_pass_the_check() {
    for rest in [
        "(x) :pre (< -1 x 4) (if (> x 0.25) (sqrt x) (* 2 x))",
        "(x y) :pre (and (< 1 x 2) (< 1 y 2)) (array (* x y) (/ x y))",
        "(x) :precision binary32 :pre (< 1 x 2) (cast (! :precision binary64 (/ (* x x) 3)))",
        "(x) :precision binary16 :pre (< 1 x 2) (fma x x (exp x))",
    ] {
        let entry = program(rest, &["--check", "--samples", "1000"]);
        assert!(
            entry["status"] == "ok"
                && entry["check"]["observed"].as_f64().unwrap() > threshold(&entry) / 20.0,
            "{entry:#}"
        );
    }
}

#[test]
fn each_program_without_a_threshold_has_its_reason() {
    let programs = [
        ("(x) :pre (>= x 0) x", "one side only"),
        (
            "(x) :pre (< 0 x 1) (while (< x 9) ([x x (* x 2)]) x)",
            "depends on the inputs",
        ),
        (
            "(x) :pre (< 0 x 1) :precision binary80 x",
            "`binary80` is not supported",
        ),
        ("(x) :pre (< 0 x 1) :round toZero x", "nearestEven"),
        (
            "(x) :pre (< 0 x 1) (! :precision binary32 (+ x 1))",
            "more precise than its operation",
        ),
        ("(x) :pre (< 0 x 1) (< x 1)", "no float result"),
        ("(x) :pre (< 0 x 1) (if x)", "expected `(if"),
        (
            "(x) :pre (< -1 x 1) (log x)",
            "no finite round-off threshold",
        ),
    ];
    let text: String = programs
        .iter()
        .map(|(rest, _)| format!("(FPCore {rest})\n"))
        .collect();
    let (code, entries) = Scratch::empty()
        .with("many.fpcore", text + "(FPCore last () 0.1)")
        .entries(&["analyze", "many.fpcore"]);
    assert_eq!(
        (
            code,
            &entries[0]["name"],
            &entries[8]["name"],
            &entries[8]["status"]
        ),
        (1, &json!("many:1"), &json!("last"), &json!("ok"))
    );
    for (reason, (_, phrase)) in column(&entries[..8], "error").into_iter().zip(programs) {
        assert!(reason.contains(phrase), "{reason}");
    }
}
