//! Proved chances of a wrong answer, against counts in formats so coarse that such answers are common.

use crate::tests::coarse::{self, coarse};
use crate::tests::draws::Draws;
use crate::tests::random::Writer;
use crate::tests::{distribution, literal, program, uniform, AT};
use crate::{
    analyze, Binary, Builder, Comparison, Condition, Demand, Effort, ErrorUnit, Family, Format,
    Node, Op, Program, Requirement, Settings, Unary, Value,
};

fn proved(program: &Program, effort: Effort) -> f64 {
    let settings = Settings {
        unit: ErrorUnit::Probability,
        effort,
        ..Settings::default()
    };
    analyze(program, &settings).map_or(1.0, |report| report.threshold)
}

/// The share of `count` draws in which the output, which is the answer, is wrong. The bound must
/// not be under that by more than chance explains.
#[track_caller]
fn counted(program: &Program, bound: f64, count: usize) -> f64 {
    let is_wrong = |&number: &usize| {
        let inputs = program.inputs.iter().zip(0..);
        let draws: Vec<f64> = inputs
            .map(|(input, seed)| input.distribution.draw(seed, number))
            .collect();
        coarse::error(program, &draws, ErrorUnit::Absolute) > 0.0
    };
    let (wrong, allowed) = (
        (0..count).filter(is_wrong).count() as f64,
        bound * count as f64,
    );
    assert!(
        wrong <= allowed + 4.0 * allowed.sqrt() + 1.0,
        "{wrong} of {count} against {bound}: {program:?}"
    );
    wrong / count as f64
}

fn answer_is_less(b: &mut Builder, left: Value, right: Value) -> Value {
    let test = b.compare(Comparison::Less, left, right, AT);
    b.require_agreement(test, AT);
    let Condition::Unknown(answer) = test else {
        unreachable!()
    };
    answer
}

fn turns_left(format: Format) -> Program {
    program(
        format,
        [uniform(0.0, 100.0); 6],
        |b, [ax, ay, bx, by, cx, cy]| {
            let [p, q, r, s] =
                [(bx, ax), (cy, ay), (by, ay), (cx, ax)].map(|(to, from)| b.sub(to, from, AT));
            let (left, right) = (b.mul(p, q, AT), b.mul(r, s, AT));
            answer_is_less(b, right, left)
        },
    )
}

fn is_near(format: Format) -> Program {
    program(
        format,
        [uniform(-1.0, 1.0); 6],
        |b, [ax, ay, az, bx, by, bz]| {
            let [x, y, z] = [(ax, bx), (ay, by), (az, bz)].map(|(to, from)| {
                let side = b.sub(to, from, AT);
                b.mul(side, side, AT)
            });
            let flat = b.add(x, y, AT);
            let (square, radius) = (b.add(flat, z, AT), literal(b, "1.3", format));
            let distance = b.unary(Unary::Sqrt, square, AT);
            answer_is_less(b, distance, radius)
        },
    )
}

fn is_nearer(format: Format) -> Program {
    let spread = distribution(Family::Normal { mean: 0.0, sd: 1.0 });
    program(format, [spread; 4], |b, [ax, ay, bx, by]| {
        let (first, second) = (
            b.binary(Binary::Hypot, ax, ay, AT),
            b.binary(Binary::Hypot, bx, by, AT),
        );
        answer_is_less(b, first, second)
    })
}

/// An index whose error differs by a factor of 1,000 from one end of its input to the other.
fn cell(format: Format) -> Program {
    let wide = distribution(Family::LogUniform { lo: 0.01, hi: 10.0 });
    program(format, [wide], |b, [x]| {
        let width = literal(b, "0.1", format);
        let quotient = b.div(x, width, AT);
        let index = b.unary(Unary::Floor, quotient, AT);
        b.require_same_integer(index, AT);
        index
    })
}

/// The sign of a discriminant, by one test in the `else` of another.
fn roots(format: Format) -> Program {
    program(
        format,
        [uniform(-2.0, 2.0), uniform(0.0, 3.0)],
        |b, [p, q]| {
            let square = b.mul(p, p, AT);
            let discriminant = b.sub(square, q, AT);
            let [zero, one, two] = [0, 1, 2].map(|count| b.integer(count, format, AT));
            let has_two = b.compare(Comparison::Less, zero, discriminant, AT);
            let otherwise = b.not(has_two, AT);
            b.enter(otherwise, AT);
            let has_none = b.compare(Comparison::Less, discriminant, zero, AT);
            let rest = b.select(has_none, zero, one, AT);
            b.leave();
            let count = b.select(has_two, two, rest, AT);
            b.require_same_integer(count, AT);
            count
        },
    )
}

#[test]
fn common_predicates_are_bounded_and_the_bound_falls_with_the_rounding() {
    type Case = (fn(Format) -> Program, f64);
    let cases: [Case; 5] = [
        (turns_left, 1e-4),
        (is_near, 1e-5),
        (is_nearer, 1e-4),
        (cell, 1e-5),
        (roots, 2e-6),
    ];
    for (case, (predicate, most)) in cases.into_iter().enumerate() {
        let rough = predicate(coarse(11, 40));
        assert!(
            counted(&rough, proved(&rough, Effort::Normal), 30_000) > 0.0,
            "{case}"
        );
        let chance = proved(&predicate(Format::F32), Effort::Normal);
        assert!(chance < most, "{case}: {chance}");
    }
}

#[test]
fn the_integer_part_of_a_random_program_is_wrong_no_more_often_than_is_proved() {
    let (mut draws, mut telling) = (Draws(5), 0);
    for _ in 0..60 {
        let format = coarse(draws.pick(&[8, 11]), 30);
        let mut program =
            Writer::new(&mut draws, format, &[uniform(0.5, 6.0), uniform(-3.0, 3.0)]).scalar();
        let function = draws.pick(&[Unary::Floor, Unary::Round, Unary::Trunc]);
        let (op, value) = (
            Op::Unary(function, program.outputs[0]),
            Value(program.nodes.len() as u32),
        );
        program.nodes.push(Node {
            op,
            format,
            origin: AT,
            known: None,
        });
        program.outputs = vec![value];
        program.requirements.push(Requirement {
            demand: Demand::Agrees,
            value,
            origin: AT,
        });
        let bound = proved(&program, Effort::Quick);
        telling += usize::from(bound < 0.5 && counted(&program, bound, 3000) > 0.0);
    }
    assert!(telling >= 10, "{telling}");
}

#[test]
fn a_panic_counts_as_a_wrong_answer_and_an_exact_test_is_never_wrong() {
    let asserts = program(Format::F32, [uniform(0.0, 1.0)], |b, [x]| {
        let limit = literal(b, "0.75", Format::F32);
        let is_small = b.compare(Comparison::Less, x, limit, AT);
        b.require(is_small, AT);
        x
    });
    assert!((0.25..0.251).contains(&proved(&asserts, Effort::Normal)));
    let exact = program(Format::F32, [uniform(0.0, 1.0); 2], |b, [x, y]| {
        answer_is_less(b, x, y)
    });
    assert_eq!(proved(&exact, Effort::Normal), 0.0);
}
