//! The bound on a box, against the errors at its points in [coarse](super::coarse) formats.

use super::coarse::{coarse, error};
use super::draws::Draws;
use super::random::Writer;
use super::{literal, program, uniform, AT, UNITS};
use crate::bound::Evaluator;
use crate::facts::Facts;
use crate::numbers::interval::Interval;
use crate::search::Parts;
use crate::tape::Tape;
use crate::{Binary, Builder, ErrorUnit, Format, Unary, Value};

/// How many random programs a test tries. `PROBROUND_PROGRAMS` asks for a longer run.
pub fn programs() -> u64 {
    std::env::var("PROBROUND_PROGRAMS").map_or(3000, |count| count.parse().unwrap())
}

type Operation = fn(&mut Builder, Value, Value) -> Value;

/// Every value of `format` up to `most` in size, in order.
fn values(format: Format, most: f64) -> Vec<f64> {
    let steps = (most / format.tiny) as i32;
    let multiples = (-steps..=steps).map(|step| f64::from(step) * format.tiny);
    multiples.filter(|&x| format.nearest(x) == x).collect()
}

/// A rule of exactness that is wrong anywhere shows here, as a bound under some error.
#[test]
fn one_operation_is_bounded_on_every_pair_of_a_tiny_format() {
    fn by(b: &mut Builder, text: &str, x: Value) -> Value {
        literal(b, text, b.format(x))
    }
    fn recovered(b: &mut Builder, sum: Value, term: Value) -> Value {
        let rest = b.sub(sum, term, AT);
        b.sub(sum, rest, AT)
    }
    let operations: [Operation; 11] = [
        |b, x, y| b.add(x, y, AT),
        |b, x, y| b.sub(x, y, AT),
        |b, x, y| b.mul(x, y, AT),
        |b, x, y| b.div(x, y, AT),
        |b, x, y| {
            let sum = b.add(x, y, AT);
            recovered(b, sum, x)
        },
        |b, x, y| {
            let difference = b.sub(x, y, AT);
            recovered(b, difference, x)
        },
        |b, x, y| b.binary(Binary::RemEuclid, x, y, AT),
        |b, x, y| b.method("mul_add", &[x, y, x], AT).unwrap(),
        |b, x, y| {
            let quarter = by(b, "0.25", x);
            let scaled = b.mul(x, quarter, AT);
            b.add(scaled, y, AT)
        },
        |b, x, y| {
            let (divisor, larger) = (by(b, "3", x), b.binary(Binary::Max, x, y, AT));
            b.div(larger, divisor, AT)
        },
        |b, x, y| {
            let whole = b.unary(Unary::Trunc, x, AT);
            b.sub(whole, y, AT)
        },
    ];
    let format = coarse(3, 3);
    let values = values(format, 12.0);
    let count = values.len();
    for (number, operation) in operations.into_iter().enumerate() {
        let program = program(format, [uniform(-12.0, 12.0); 2], |b, [x, y]| {
            operation(b, x, y)
        });
        let tape = Tape::new(&program, None);
        let mut evaluator = Evaluator::new(&tape, ErrorUnit::Absolute, &[]);
        let row = |&x: &f64| {
            values
                .iter()
                .map(|&y| error(&program, &[x, y], ErrorUnit::Absolute))
                .collect()
        };
        let errors: Vec<Vec<f64>> = values.iter().map(row).collect();
        for (rows, columns) in [(1, 1), (1, 4), (3, 2), (6, 6)] {
            for (i, j) in
                (0..=count - rows).flat_map(|i| (0..=count - columns).map(move |j| (i, j)))
            {
                let draws = [(i, rows), (j, columns)]
                    .map(|(at, many)| Interval::new(values[at], values[at + many - 1]));
                let bound = evaluator.bound(&draws);
                let inside = errors[i..i + rows]
                    .iter()
                    .flat_map(|row| &row[j..j + columns]);
                let worst = inside.copied().fold(0.0, f64::max);
                assert!(
                    worst <= bound,
                    "operation {number} on {draws:?}: {worst} over {bound}"
                );
            }
        }
    }
}

#[test]
fn an_exact_operation_has_no_error() {
    let cases: [(Operation, [(f64, f64); 2]); 3] = [
        (|b, x, y| b.sub(x, y, AT), [(1.0, 2.0), (1.0, 2.0)]),
        (|b, x, y| b.add(x, y, AT), [(3.0, 5.0), (-6.0, -2.5)]),
        (
            |b, x, y| {
                let most = b.binary(Binary::Max, x, y, AT);
                b.add(most, most, AT)
            },
            [(1.0, 9.0), (0.0, 9.0)],
        ),
    ];
    for (operation, ends) in cases {
        let program = program(
            Format::F32,
            ends.map(|(lo, hi)| uniform(lo, hi)),
            |b, [x, y]| operation(b, x, y),
        );
        let (tape, draws) = (
            Tape::new(&program, None),
            ends.map(|(lo, hi)| Interval::new(lo, hi)),
        );
        assert_eq!(
            Evaluator::new(&tape, ErrorUnit::Absolute, &[]).bound(&draws),
            0.0,
            "{ends:?}"
        );
    }
}

#[test]
fn random_programs_are_bounded_on_wide_and_narrow_boxes() {
    let (mut finite, mut close) = (0, 0);
    for seed in 0..programs() {
        let draws = &mut Draws(seed);
        let format = coarse(draws.pick(&[3, 5, 8]), draws.pick(&[4, 9, 20]));
        let root = Interval::new(draws.pick(&[-4.0, -1.0, 0.0, 0.5]), draws.pick(&[1.0, 3.0]));
        let distributions = [uniform(root.lo, root.hi); 2];
        let writer = Writer::new(draws, format, &distributions);
        let program = match seed % 4 {
            0 => writer.with_arguments(),
            _ => writer.scalar(),
        };
        let (tape, unit) = (Tape::new(&program, None), draws.pick(&UNITS));
        let parts = Parts::whole(&distributions[..tape.inputs.len()]);
        let facts = match draws.below(2) {
            0 => Facts::default(),
            _ => Facts::ranges(&tape, &parts, 0.0),
        };
        let mut evaluator = Evaluator::new(&tape, unit, &facts.steps);
        for _ in 0..8 {
            let ranges = [(); 2].map(|()| {
                Interval::point(draws.inside(root))
                    .widen(draws.pick(&[0.0, 0.02, 0.3, 2.0]))
                    .intersect(root)
            });
            let bound = evaluator.bound(&Vec::from_iter(
                tape.inputs.iter().map(|&input| ranges[input]),
            ));
            if bound == f64::INFINITY {
                continue;
            }
            finite += 1;
            for _ in 0..8 {
                let point = ranges.map(|range| draws.inside(range));
                let error = error(&program, &point, unit);
                assert!(
                    error <= bound,
                    "seed {seed}: {error} over {bound} at {point:?} in {ranges:?}"
                );
                close += u64::from(error > 0.5 * bound);
            }
        }
    }
    assert!(
        finite > 4 * programs() && close > 2 * programs(),
        "{finite} {close}"
    );
}
