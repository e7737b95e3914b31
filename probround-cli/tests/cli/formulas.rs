//! `analyze` on expressions and on the text format.

use serde_json::json;

use crate::sample;
use crate::support::{threshold, Run, Scratch};

const AFFINE: &str = "x:U(-1, 1), y:U(-1, 1), z:U(-1, 1)\nx * y + z\n";

#[test]
fn a_formula_has_the_threshold_of_the_same_function() {
    let dist = "x = uniform(-1, 1), y = uniform(-1, 1),";
    let arguments = [
        "analyze",
        "--expr",
        "x * y + z",
        "--dist",
        dist,
        "--dist",
        "z = uniform(-1, 1)",
        "--name",
        "mine",
    ];
    let (code, entries) = Scratch::empty().entries(&arguments);
    assert_eq!((code, &entries[0]["name"]), (0, &json!("mine")));
    assert_eq!(threshold(&entries[0]), f64::from(sample::AFFINE_ROUND_OFF));
    assert_eq!(
        threshold(&Scratch::formula(AFFINE, &[])),
        f64::from(sample::AFFINE_ROUND_OFF)
    );
}

#[test]
fn each_letter_is_its_distribution() {
    let text = "a:U(-1, 2*2)\nb:N(-3, 3), c: E(-2, 9)\nd:R(0, 1e38), e:AS(-1, 1), f:U(2, 2)\na + b + c + d + e + f";
    let expected = json!([
        "a = uniform(-1, 4)",
        "b = normal(0, 1).within(-3, 3)",
        "c = laplace(0, 0.01).within(-2, 9)",
        "d = rayleigh(2).within(0, 1e38)",
        "e = arcsine(-1, 1)",
        "f = 2",
    ]);
    assert_eq!(Scratch::formula(text, &[])["inputs"], expected);
    let changed = Scratch::formula(
        text,
        &["--laplace-scale", "0.5", "--dist", "a = exponential(3)"],
    );
    assert_eq!(
        [&changed["inputs"][0], &changed["inputs"][2]],
        ["a = exponential(3)", "c = laplace(0, 0.5).within(-2, 9)"]
    );
    assert_eq!(
        Scratch::formula(AFFINE, &["--dist", "normal"])["inputs"][0],
        "x = normal(0, 1).within(-1, 1)"
    );
}

#[test]
fn operators_bind_as_in_mathematics() {
    let of = |formula: &str| {
        threshold(&Scratch::formula(
            format!("x:U(1, 2), y:U(30, 40)\n{formula}"),
            &[],
        ))
    };
    assert_eq!(of("y - x - y / x / 3"), of("(y - x) - ((y / x) / 3)"));
    assert_eq!(of("y + -x^2 * y"), of("y + ((-(x**2)) * y)"));
    assert_ne!(of("y + -x^2 * y"), of("y + (-x)^2 * y"));
}

#[test]
fn each_precision_has_its_half_ulp() {
    // The sum is in [2, 4), where half an ulp is twice the unit round-off.
    let worst = |flags: &[&str]| {
        threshold(&Scratch::formula(
            "x:U(1, 1.5), y:U(1, 1.5) x + y",
            &[flags, &["--confidence", "1"]].concat(),
        ))
    };
    for (flags, bits) in [
        (&[][..], 24),
        (&["--precision", "f16"], 11),
        (&["--precision", "BF16"], 8),
        (&["--precision", "f64"], 53),
        (&["--epsilon", "2^-14", "--delta", "0x1p-40"], 14),
    ] {
        assert!(
            (1.0..1.001).contains(&(worst(flags) / 0.5f64.powi(bits - 1))),
            "{flags:?}"
        );
    }
    assert!((3e-5..3.01e-5).contains(&worst(&["--epsilon", "1e-5", "--delta", "0"])));
}

#[test]
fn the_options_are_flags() {
    let of = |text, flags: &str| {
        threshold(&Scratch::formula(
            text,
            &flags.split(' ').collect::<Vec<_>>(),
        ))
    };
    assert!((6.73e-7..=6.74e-7).contains(&of(AFFINE, "--method markov --order 2")));
    assert_eq!(of("0.1", "--literals stored"), 0.0);
    assert!(of("0.1", "--literals written") > 1e-9);
    assert!(of("x:U(1, 2) x", "--inputs rounded") > 5e-8);
    assert!((0.49..1.01).contains(&of("x:U(1, 2) x * x", "--error ulps --effort quick")));
    assert!(of("x:U(1, 2) sin(x)", "--libm-ulps 50") > 1e-6);
    assert!(of(AFFINE, "--method central --order 4 --partitions 4") < 6.73e-7);
    assert_eq!(
        Scratch::formula(AFFINE, &["--budget", "1e-9"])["status"],
        "over_budget"
    );
}

#[test]
fn wrong_flags_exit_with_two() {
    let scratch = Scratch::empty().with("f.txt", AFFINE);
    for (flags, phrase) in [
        (["--confidence", "99"], "`--confidence`: the confidence must be over 0 and at most 1\nhelp: it is a probability: write `0.99`"),
        (["--method", "markow"], "did you mean `markov`?"),
        (["--budget", "1e"], "`--budget`"),
        (["--confidence", "99%"], "`--confidence`"),
        (["--order=3", "--method=central"], "`--order`"),
        (["--dist", "x = unifrom(0, 1)"], "did you mean `uniform`?"),
        (["--dist", "x = uniform(0, 1"], "`--dist`"),
        (["--dist", "w = uniform(0, 1)"], "`w`, which is no input"),
        (["--precision", "f128"], "--epsilon"),
        (["--epsilon", "0.01"], "--delta"),
        (["--epsilon=1", "--delta=0"], "at most 1/4"),
        (["--expr", "1"], "cannot be used with"),
        (["absent.txt", "f.txt"], "no file `absent.txt`"),
    ] {
        scratch.run(&[&["analyze", "f.txt"], &flags[..]].concat()).says(2, &[phrase]);
    }
}

#[test]
fn files_as_people_save_them_read_alike() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for (text, comment) in [
        ("x:U(-1, 1), y:AS(1, 2e0)\nsqrt(y) * x\n", "#"),
        (
            "(FPCore (x)\n :precision binary32 :pre (< 1 x 2)\n (sqrt x))\n",
            ";",
        ),
    ] {
        let expected = threshold(&Scratch::formula(text, &[]));
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for variant in [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            marked.into_bytes(),
            format!(
                "{comment} é\n{}",
                text.replace('\n', &format!(" {comment} so\n\n\t"))
            )
            .replace('\n', "\r")
            .into_bytes(),
            text.to_uppercase().into_bytes(),
            text.to_lowercase().into_bytes(),
        ] {
            assert_eq!(threshold(&Scratch::formula(&variant, &[])), expected);
        }
    }
}

#[test]
fn a_fault_has_its_line_column_and_cause() {
    for (text, line, column, cause) in [
        (&b"x:U(0, 1)\nx + \xe9"[..], 2, 5, "not valid UTF-8"),
        (b"x:U(0, 1)\n(x + 1", 2, 7, "expected `)`"),
        (b"x:U(0, 1)\nx + X", 2, 5, "did you mean `x`?"),
        (b"x:U(0, 1)\n2x", 2, 1, "not a decimal number"),
        (
            b"x:U(0, 1)\n tgamma(x)",
            2,
            2,
            "`tgamma` with 1 operand is not supported",
        ),
        (b"x:U(1, 0)\nx", 1, 3, "lower end is above"),
        (b"x:normal(0, 1)\nx", 1, 3, "unknown distribution"),
        (b"x:U(0, 1)\nx:N(0, 1)\nx", 2, 1, "declared twice"),
        (b"", 1, 1, "found the end"),
    ] {
        let entry = Scratch::formula(text, &[]);
        assert_eq!(
            entry["error_at"],
            json!({"line": line, "column": column}),
            "{entry:#}"
        );
        assert!(
            entry["error"].as_str().unwrap().contains(cause),
            "{entry:#}"
        );
    }
}

#[test]
fn a_dash_is_standard_input() {
    let scratch = Scratch::empty().with("f.txt", AFFINE);
    let input = std::fs::File::open(scratch.path().join("f.txt")).unwrap();
    Run::of(scratch.command(&["analyze", "-"]).stdin(input)).says(0, &["<stdin>:2", "1 ok"]);
}
