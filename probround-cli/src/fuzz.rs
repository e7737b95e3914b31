//! Seeded fuzzing of formulas, from their text to the messages that are printed.
//! `PROBROUND_FUZZ=1000000` runs that many texts of each kind.

use crate::args::Analyze;
use crate::arithmetic::random::Random;
use crate::diagnostic::{Located, Message, Severity};
use crate::formula::{self, MAX_DEPTH};
use crate::output::snippet::styled;
use crate::parallel::with_large_stack;

const SEEDS: [&str; 7] = [
    "x:U(-1, 1), y:N(-3, 3e0)\nz : AS(0x1p-2, 2*PI) # inputs\n-x^2 * sqrt(fabs(y)) / (z + 3e-1) % 2",
    "a:E(-2, 9); r:R(0, inf)\n/* both */ fma(a, r, 1.5) - hypot(a, r) ** -3",
    "(FPCore f (x y) :name \"a \\\"b\\\"\" :precision binary32 :pre (and (<= 1 x 2) (< 0 y 3/2) (> (- x y) 1e-3)) \
     (let* ([d (- x y)] [e (sqrt d)]) (if (or (< e 0.5) (!= x y 1)) (/ 1 e) (cast (! :precision binary64 (pow e 3))))))",
    "; sums\n(FPCore ((v 3) (m 2 2)) :pre (let ([k (sqrt 2)]) (<= (- k) (ref v 0) (ref v 1) (ref v 2) k)) \
     (for ([i (size v 0)]) ([s 0 (+ s (ref v i))]) (array s (dim v) (ref v 1))))",
    "(FPCore (x (! :precision integer n)) :pre (== 0.5 x) :example ([n 4]) \
     (while* (and TRUE (< i n)) ([i (# 0) (# (+ i 1))] [p 1 (* p (fdim x E))]) (copysign p x)))",
    "(FPCore (x) :round nearestEven :precision (float 5 16) :pre (>= 9 x -9) (if (not (signbit x)) (array x 1) (array 2 x)))",
    "(FPCore sq (x) :pre (<= (fabs x) 2f0) (* x x)) (FPCore (x y) :spec (/ x y) :pre (and (or (< 1 y 2) (< 3 y 4)) (<= 1 x) (not (> x y))) \
     (* (sq x) (/ y) (PI)))",
];

const PIECES: &str = "( ) [ ] , : ; \" \\ # ! + - * / ^ % < <= == != and or not if let let* while for array ref size dim cast \
    x y v i 0 1 -1 2.5 1/0 0/1 1e308 1e-400 1e999999999 0x1p-1074 0x . 4294967296 PI NAN INFINITY TRUE FALSE sqrt log pow fma \
    :pre :precision :name :example integer binary16 real U N FPCore é \u{2212} \u{0} \u{1b} \u{feff} \u{1f600} /* */ //";

/// Reads `text` as the command does, and renders each fault.
fn outcomes(text: &str) -> Vec<Result<(), Located>> {
    let analyze = Analyze {
        expr: Some(text.to_owned()),
        ..Analyze::default()
    };
    let cases = formula::read(&analyze).unwrap().cases;
    let outcomes: Vec<_> = cases
        .into_iter()
        .map(|case| case.problem.map(drop))
        .collect();
    for diagnostic in outcomes.iter().filter_map(|outcome| outcome.as_ref().err()) {
        let (place, message) = (&diagnostic.place, &diagnostic.message);
        assert!(!message.contains("crashed"), "{text:?}");
        assert!(
            place.source.text.get(place.bytes.clone()).is_some(),
            "{message:?} is outside {text:?}"
        );
        styled(Message {
            severity: Severity::Error,
            diagnostic,
        });
    }
    outcomes
}

/// Words, and single characters of any other kind.
fn tokens(text: &str) -> Vec<&str> {
    let is_separate = |character: char| " \n()[],\"".contains(character);
    let pieces = text.split_inclusive(is_separate).flat_map(|piece| {
        let (word, separator) = piece.split_at(piece.trim_end_matches(is_separate).len());
        [word, separator]
    });
    pieces.filter(|piece| !piece.is_empty()).collect()
}

fn mutated(random: &mut Random, pieces: &[&'static str]) -> String {
    let mut tokens = tokens(SEEDS[random.below(SEEDS.len())]);
    for _ in 0..=random.below(3) {
        let (at, other, piece) = (
            random.below(tokens.len()),
            random.below(tokens.len()),
            pieces[random.below(pieces.len())],
        );
        // Most changes leave the brackets matched, or few texts would get past the reader.
        let word = (at..tokens.len())
            .find(|&at| !" \n()[],\"".contains(tokens[at]))
            .unwrap_or(at);
        match random.below(12) {
            0 => tokens.truncate(at + 1),
            1 => tokens.swap(at, other),
            2 => tokens.insert(at, piece),
            3 => tokens[word] = "",
            4 | 5 => tokens[word] = tokens[other],
            _ => tokens[word] = piece,
        }
    }
    tokens.concat()
}

#[test]
fn any_text_gives_a_program_or_a_placed_message() {
    for seed in SEEDS {
        for outcome in outcomes(seed) {
            outcome.unwrap_or_else(|fault| panic!("{seed}: {}", fault.message));
        }
    }
    let runs = std::env::var("PROBROUND_FUZZ").map_or(3000, |runs| runs.parse().unwrap());
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let mut lowered = 0;
    for run in 0..runs {
        let mut random = Random::new(1, run);
        let soup: String = (0..random.below(24))
            .flat_map(|_| {
                [
                    pieces[random.below(pieces.len())],
                    ["", " ", "\n", "\r"][random.below(4)],
                ]
            })
            .collect();
        for text in [mutated(&mut random, &pieces), soup] {
            let outcomes = std::panic::catch_unwind(|| outcomes(&text))
                .unwrap_or_else(|_| panic!("run {run}: {text:?}"));
            lowered += u64::from(outcomes.iter().any(Result::is_ok));
        }
    }
    assert!(
        lowered > runs / 20,
        "only {lowered} texts got through the lowering"
    );
}

/// Each way to nest, `depth` deep.
fn nested(depth: usize) -> Vec<String> {
    let around =
        |open: &str, inner: &str, close: &str| open.repeat(depth) + inner + &close.repeat(depth);
    let infix = [("(", ")"), ("-", ""), ("abs(", ")"), ("x+", ""), ("x^", "")];
    let lists = [
        ("(- ", ")"),
        ("(let ([x ", "]) x)"),
        ("(if TRUE ", " x)"),
        ("(! :precision binary64 ", ")"),
        ("(while FALSE () ", ")"),
    ];
    let mut texts: Vec<_> = infix
        .iter()
        .map(|(open, close)| format!("x:U(1, 2) {}", around(open, "x", close)))
        .collect();
    texts.extend(
        lists.iter().map(|(open, close)| {
            format!("(FPCore (x) :pre (< 1 x 2) {})", around(open, "x", close))
        }),
    );
    texts.push(format!(
        "(FPCore (x) :pre {} x)",
        around("(and ", "(< 1 x 2)", ")")
    ));
    texts.push(format!(
        "(FPCore (x) :pre (< 1 x {}) x)",
        around("(+ 1 ", "1", ")")
    ));
    texts
}

#[test]
fn nesting_works_up_to_its_limit_and_is_refused_past_it() {
    let check = || {
        for text in nested(MAX_DEPTH / 3 - 2).into_iter().chain(
            nested(MAX_DEPTH - 3)
                .into_iter()
                .filter(|text| !text.contains("let")),
        ) {
            assert!(outcomes(&text)[0].is_ok(), "{}", &text[..60]);
        }
        for text in nested(2 * MAX_DEPTH) {
            assert!(
                outcomes(&text)[0]
                    .as_ref()
                    .is_err_and(|fault| fault.message.contains("nests more than")),
                "{}",
                &text[..60]
            );
        }
    };
    with_large_stack(check).unwrap();
}

#[test]
fn endless_work_is_refused() {
    let doubled = "[a (array a a a a a a a a a a a a a a a a)] ".repeat(7);
    for (program, cause) in [
        ("() (for ([i 4000000000]) () 1)", "operations"),
        ("() (while (not FALSE) () 1)", "steps"),
        ("f () (f)", "nest more than"),
        ("f () :precision integer (+ (f) (f))", "nest more than"),
        ("() (while TRUE () 1)", "never ends"),
        ("((v 1000000000)) 1", "1 to 100000 numbers"),
        ("() 1e-999999999", "at most 1500 digits"),
        (&format!("() (let* ([a 1] {doubled}) a)"), "steps"),
    ] {
        let fault = with_large_stack(|| outcomes(&format!("(FPCore {program})")))
            .unwrap()
            .remove(0)
            .unwrap_err();
        assert!(
            fault.message.contains(cause),
            "{program}: {}",
            fault.message
        );
    }
}
