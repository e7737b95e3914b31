//! Bounds what the first-order form leaves out, in one forward pass over a cell.
//!
//! Each step has three values: the *ideal* one, at the real draws and the stored literals, where the
//! first-order form is taken; the *real* one, which the promise is about; and the *float*. The error
//! is the float less the real. It is the step's own first-order form plus a remainder.

use super::formula::{Formula, Operation};
use crate::numbers::interval::{add_down, add_up, div_up, mul_up, Interval};
use crate::Format;

/// The work of one step.
pub(super) const PRICE: usize = 16;

/// What is known of a step throughout a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// Encloses the ideal value.
    ideal: Interval,
    /// The most that the real value differs from the ideal.
    error_bound: f64,
    /// The greatest size of the first-order form.
    linear: f64,
    /// The greatest size of the rest of the error.
    pub remainder: f64,
}

/// The bounds of each output, or `None` if the cell may hold a pole or an overflow.
pub(super) fn bound(
    formula: &Formula,
    is_square: &[bool],
    ranges: &[Interval],
) -> Option<Vec<Bounds>> {
    let mut all: Vec<Bounds> = Vec::with_capacity(formula.steps.len());
    for (step, &is_square) in formula.steps.iter().zip(is_square) {
        let exact = match step.operation {
            Operation::Input { index, argument } => Bounds::argument(ranges[index], &argument)?,
            Operation::Constant { stored, error } => Bounds {
                ideal: Interval::point(stored),
                error_bound: error,
                linear: error,
                remainder: 0.0,
            },
            Operation::Copy(a) => all[a],
            Operation::Neg(a) => Bounds {
                ideal: -all[a].ideal,
                ..all[a]
            },
            Operation::Recip(a) => all[a].recip()?,
            Operation::Add(a, b) => all[a].add(all[b]),
            Operation::Mul(a, b) => all[a].mul(all[b], is_square),
        };
        all.push(exact.round(&step.format)?);
    }
    Some(formula.outputs.iter().map(|&output| all[output]).collect())
}

impl Bounds {
    /// The greatest size of the error.
    pub fn error(self) -> f64 {
        add_up(self.linear, self.remainder)
    }

    /// Both computations get the same rounded draw, so it moves from the draw but has no error.
    fn argument(ideal: Interval, format: &Format) -> Option<Self> {
        (ideal.mag() <= format.max).then(|| Self {
            ideal,
            error_bound: format.rounding_error(ideal.mag()),
            linear: 0.0,
            remainder: 0.0,
        })
    }

    fn add(self, other: Self) -> Self {
        Self {
            ideal: self.ideal + other.ideal,
            error_bound: add_up(self.error_bound, other.error_bound),
            linear: add_up(self.linear, other.linear),
            remainder: add_up(self.remainder, other.remainder),
        }
    }

    /// With real values `a`, `b` and errors `A`, `B`, the product errs by `aB + bA + AB`. Its
    /// first-order form has the ideal `a` and `b`, and the first-order parts of `A` and `B`.
    fn mul(self, other: Self, is_square: bool) -> Self {
        let both_ways = |term: fn(Self, Self) -> f64| add_up(term(self, other), term(other, self));
        let missed = both_ways(|a, b| {
            let real = add_up(a.ideal.mag(), a.error_bound);
            add_up(mul_up(a.error_bound, b.linear), mul_up(real, b.remainder))
        });
        Self {
            ideal: if is_square {
                self.ideal.square()
            } else {
                self.ideal * other.ideal
            },
            error_bound: add_up(
                both_ways(|a, b| mul_up(a.ideal.mag(), b.error_bound)),
                mul_up(self.error_bound, other.error_bound),
            ),
            linear: both_ways(|a, b| mul_up(a.ideal.mag(), b.linear)),
            remainder: add_up(missed, mul_up(self.error(), other.error())),
        }
    }

    /// The reciprocal errs by `-A / (float * real)`, and its first-order form divides by the ideal
    /// value squared instead. The two divisors differ most where the ideal value is least.
    fn recip(self) -> Option<Self> {
        let distance = add_up(self.error_bound, self.error());
        let ideal = self.ideal.mig();
        let (real, float) = (
            add_down(ideal, -self.error_bound),
            add_down(ideal, -distance),
        );
        if float <= 0.0 {
            return None;
        }
        let over = |x, a, b| div_up(div_up(x, a), b);
        // ideal² / (float * real) - 1, written so that it does not cancel.
        let (s, t) = (div_up(distance, float), div_up(self.error_bound, real));
        let excess = add_up(add_up(s, t), mul_up(s, t));
        let linear = over(self.linear, ideal, ideal);
        Some(Self {
            ideal: self.ideal.recip(),
            error_bound: over(self.error_bound, ideal, real),
            linear,
            remainder: add_up(over(self.remainder, float, real), mul_up(linear, excess)),
        })
    }

    /// Rounding turns `v` into `v (1 + e) + d`. The first-order form gains `e` times the ideal value,
    /// and the remainder gains `d`, and `e` times the distance of `v` from the ideal value.
    fn round(self, format: &Format) -> Option<Self> {
        let (size, distance) = (self.ideal.mag(), add_up(self.error_bound, self.error()));
        (add_up(size, distance) <= format.max).then(|| Self {
            linear: add_up(self.linear, mul_up(format.epsilon, size)),
            remainder: add_up(
                self.remainder,
                add_up(mul_up(format.epsilon, distance), format.delta),
            ),
            ..self
        })
    }
}
