//! Writes long sums, and compares their thresholds with their runs.

use super::draw;
use crate::facts::Facts;
use crate::search::Parts;
use crate::tape::Tape;
use crate::tests::draws::Draws;
use crate::{Binary, Builder, Distribution, ErrorUnit, Format, Op, Origin, Program, Unary, Value};

pub const AT: Origin = Origin(0);
pub const COUNT: usize = 400;
const RUNS: usize = 200;

/// Writes programs of one format, whose inputs have one distribution.
pub struct Writer {
    pub builder: Builder,
    pub format: Format,
    distribution: Distribution,
}

impl Writer {
    pub fn new(format: Format, distribution: Distribution) -> Self {
        Self {
            builder: Builder::default(),
            format,
            distribution,
        }
    }

    pub fn input(&mut self) -> Value {
        self.builder.input("x", self.format, self.distribution, AT)
    }

    pub fn number(&mut self, number: f64) -> Value {
        self.builder
            .float(self.format.nearest(number), self.format, AT)
    }

    pub fn product(&mut self) -> Value {
        let (a, b) = (self.input(), self.input());
        self.builder.mul(a, b, AT)
    }

    pub fn function(&mut self, function: Unary) -> Value {
        let x = self.input();
        self.builder.unary(function, x, AT)
    }

    pub fn sum_from(&mut self, start: Value, mut term: impl FnMut(&mut Self) -> Value) -> Value {
        (0..COUNT).fold(start, |sum, _| {
            let term = term(self);
            self.builder.add(sum, term, AT)
        })
    }

    pub fn sum(mut self, start: f64, term: impl FnMut(&mut Self) -> Value) -> Program {
        let start = self.number(start);
        let sum = self.sum_from(start, term);
        self.builder.finish(&[sum]).unwrap()
    }
}

pub fn singles(distribution: Distribution) -> Writer {
    Writer::new(Format::F32, distribution)
}

/// The threshold by cancellation alone.
pub fn threshold(program: &Program, allowance: f64) -> f64 {
    let tape = Tape::new(program, None);
    let distribution = |&input: &usize| program.inputs()[input].distribution;
    let distributions: Vec<_> = tape.inputs.iter().map(distribution).collect();
    let parts = Parts::weighed(&distributions, 0.1 * allowance);
    let facts = Facts::ranges(&tape, &parts, 0.4 * allowance);
    let left = allowance - parts.lost;
    crate::cancellation::threshold(&tape, ErrorUnit::Absolute, &parts, &facts, left)
}

/// The errors of some runs, in rising order. Doubles stand for the reals.
fn errors(program: &Program) -> Vec<f64> {
    let (mut draws, mut errors) = (Draws(11), Vec::new());
    for _ in 0..RUNS {
        let mut values: Vec<[f64; 2]> = Vec::new();
        for node in program.nodes() {
            let apply = |side: usize| {
                let of = |value: Value| values[value.index()][side];
                match node.op {
                    Op::Constant(index) => program.constants()[index].stored,
                    Op::Add(a, b) => of(a) + of(b),
                    Op::Sub(a, b) => of(a) - of(b),
                    Op::Mul(a, b) => of(a) * of(b),
                    Op::Div(a, b) => of(a) / of(b),
                    Op::MulAdd(a, b, c) => of(a) * of(b) + of(c),
                    Op::Unary(Unary::Powi(n), a) => of(a).powi(n),
                    Op::Unary(Unary::Sqrt, a) => of(a).sqrt(),
                    Op::Unary(Unary::Exp, a) => of(a).exp(),
                    Op::Unary(Unary::Floor, a) => of(a).floor(),
                    Op::Binary(Binary::Min, a, b) => of(a).min(of(b)),
                    Op::Binary(Binary::Powf, a, b) => of(a).powf(of(b)),
                    Op::Binary(Binary::Hypot, a, b) => of(a).hypot(of(b)),
                    Op::Argument(a) => values[a.index()][0],
                    op => unreachable!("no test writes {op:?}"),
                }
            };
            values.push(match node.op {
                Op::Input(index) => {
                    let drawn = draw(&program.inputs()[index].distribution, &mut draws);
                    [node.format.nearest(drawn); 2]
                }
                _ => [node.format.nearest(apply(0)), apply(1)],
            });
        }
        let outputs = program.outputs().iter().map(|value| values[value.index()]);
        errors.push(outputs.fold(0.0, |most, [float, real]| (float - real).abs().max(most)));
    }
    errors.sort_by(f64::total_cmp);
    errors
}

/// Checks the thresholds at several confidences, and gives that at 99% over the greatest error seen.
pub fn looseness(name: &str, program: &Program) -> f64 {
    let errors = errors(program);
    let thresholds = [0.5, 0.01, 1e-9].map(|allowance| {
        let threshold = threshold(program, allowance);
        let over = errors.iter().filter(|&&error| error > threshold).count();
        assert!(
            over as f64 <= allowance * RUNS as f64,
            "{name}: {threshold} {errors:?}"
        );
        threshold
    });
    assert!(thresholds.is_sorted(), "{name}: {thresholds:?}");
    thresholds[1] / errors[RUNS - 1]
}

pub fn assert_tight(name: &str, program: &Program, most: f64) {
    let found = looseness(name, program);
    assert!(found <= most, "{name}: {found}");
}
