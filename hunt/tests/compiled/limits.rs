//! Input past a limit gets an error that names the limit, and large honest input works.

use crate::with_scratch;

fn function(options: &str, body: &str) -> String {
    format!("#[probround::round_off(dist(x = uniform(1, 2)), {options})]\nfn f(x: f32) -> f32 {{ {body} }}\n")
}

fn with_parameter(options: &str, parameter: &str) -> String {
    format!("#[probround::round_off(dist(xs = uniform(1, 2)), {options})]\nfn f(xs: {parameter}) -> f32 {{ 1.0 }}\n")
}

/// Each source with words that its error must have.
fn hostile() -> Vec<(String, &'static str)> {
    let body = |text: &str| function("", text);
    let nested = |open: &str, close: &str, depth| {
        body(&format!("{}x{}", open.repeat(depth), close.repeat(depth)))
    };
    let doubling: String = (0..30)
        .map(|n| format!("fn g{n}(x: f32) -> f32 {{ g{0}(x) + g{0}(x) }}\n", n + 1))
        .collect();
    vec![
        (
            body("let mut s = x; for _ in 0..4_000_000_000u64 { s += x; } s"),
            "operations",
        ),
        (body("for _ in 0..4_000_000_000u64 {} x"), "steps"),
        (
            body("for _ in 0..60000 { for _ in 0..60000 { for _ in 0..60000 {} } } x"),
            "steps",
        ),
        (body("loop {}"), "steps"),
        (body("(0..u64::MAX).map(|_| x).sum()"), "operations"),
        (
            body("(0u64..).filter(|_| false).map(|_| x).take(1).sum()"),
            "steps",
        ),
        (body("let a = [x; 4_000_000_000]; a[0]"), "elements"),
        (
            body("let a: [f32; 4_000_000_000] = core::array::from_fn(|_| x); a[0]"),
            "elements",
        ),
        (
            body("let a = [x; 50_000]; for _ in 0..1_000_000 { let mut b = a; b[0] = x; } x"),
            "steps",
        ),
        (with_parameter("", "&[f32; 4_000_000_000]"), "elements"),
        (
            with_parameter("", "&[[[f32; 2000]; 2000]; 2000]"),
            "operations",
        ),
        (
            with_parameter("len(xs = 4_000_000_000)", "&[f32]"),
            "elements",
        ),
        (body("let a = vec![x; 4_000_000_000]; a[0]"), "elements"),
        (body("let mut a = vec![x]; loop { a.push(x); }"), "elements"),
        (
            body("let mut s = x; while s < 1e30 { s += 1.0; } s"),
            "loop",
        ),
        (body("f(x) + 1.0"), "deep"),
        (
            body("g(x)") + "fn g(x: f32) -> f32 { h(x) }\nfn h(x: f32) -> f32 { g(x) }",
            "deep",
        ),
        (
            body("g0(x)") + &doubling + "fn g30(x: f32) -> f32 { x }",
            "steps",
        ),
        (nested("(", ")", 400), "deep"),
        (nested("- ", "", 400), "deep"),
        (function("order = 1000000", "x * x"), "order"),
        (
            function(r#"method = "central", partitions = 1000000"#, "x * x"),
            "partitions",
        ),
        (
            function(
                r#"method = "markov", order = 64"#,
                &format!("let mut p = x; {} p", "p = p * p * 0.1 - x;".repeat(30)),
            ),
            "too large",
        ),
        (body("x * 1e-999999999"), "exponent"),
        (body(&format!("x * 0.{}", "7".repeat(100_000))), "digits"),
        (function("budget = 1e-999999999", "x * x"), "exponent"),
        (
            function(&format!("budget = 1{}", "/3".repeat(20_000)), "x * x"),
            "long",
        ),
    ]
}

#[test]
fn hostile_sizes_get_a_clear_error() {
    let (sources, words): (Vec<String>, Vec<&str>) = hostile().into_iter().unzip();
    let rejections = with_scratch(|scratch| scratch.check(&sources));
    let mut unclear = String::new();
    for ((source, word), rejection) in sources.iter().zip(words).zip(rejections) {
        if !rejection
            .as_ref()
            .is_some_and(|error| !error.is_crash && error.message.contains(word))
        {
            unclear += &format!(
                "{source:.200}\nshould mention `{word}`: {:.300}\n\n",
                format!("{rejection:?}")
            );
        }
    }
    assert!(unclear.is_empty(), "{unclear}");
}

#[test]
fn large_honest_functions_work() {
    // 2,000 additions, of partial sums under 4,096, each err by at most 2^-13.
    let plausible = "const _: () = assert!(0.01 < F_ROUND_OFF && F_ROUND_OFF < 0.25);";
    // Those of independent terms cancel, and the 99% quantile of their sum is 0.0052.
    let cancelled = "const _: () = assert!(0.0052 < F_ROUND_OFF && F_ROUND_OFF < 0.02);";
    let elements: Vec<String> = (0..2000).map(|index| format!("xs[{index}]")).collect();
    let sources = [
        function("", &["x"; 2000].join(" + ")) + plausible,
        function(
            "",
            &format!("let s = x; {} s", "let s = s + x;".repeat(1999)),
        ) + plausible,
        with_parameter("", "&[f32; 2000]").replace("1.0", &elements.join(" + ")) + cancelled,
        function(
            "",
            &format!("{}x{}", "(0.5 + 0.25 * ".repeat(50), ")".repeat(50)),
        ),
        function("", &format!("x{}", ".abs()".repeat(100))),
        function(
            "",
            &((0..60)
                .map(|n| format!("if x < 1.{n:03} {{ x * 0.{n}1 }} else "))
                .collect::<String>()
                + "{ x }"),
        ),
    ];
    let rejections = with_scratch(|scratch| scratch.check(&sources));
    assert!(rejections.iter().all(Option::is_none), "{rejections:#?}");
}
