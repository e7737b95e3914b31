//! Results whose error *equals* its bound.
//!
//! An ordinary rounding error is seldom near its bound, so it hides a slightly wrong probability or
//! derivative. But adding a value to one so large that it is lost entirely gives an error of exactly
//! that value. Such an error, made to measure, also flips a comparison with any probability wanted.

use super::{Generator, Term, Vocabulary};
use crate::law::{Family, Law};
use crate::reference::{exactly, to_f64};
use crate::width::{power_of_two, Width};

/// The draws from which a value's quantiles are estimated.
const SAMPLE_SIZE: usize = 48;

/// Values that a term takes, in rising order.
pub(super) struct Sample(Vec<f64>);

impl Sample {
    pub fn quantile(&self, probability: f64) -> f64 {
        self.0[((self.0.len() - 1) as f64 * probability.clamp(0.0, 1.0)).round() as usize]
    }

    /// The length of an interval in the middle that has about this probability.
    pub fn length(&self, probability: f64) -> f64 {
        2.0 * probability * (self.quantile(0.75) - self.quantile(0.25))
    }
}

impl Generator {
    pub(super) fn sample(&mut self, term: &Term) -> Sample {
        let (formula, ids) = self.formula.pruned(&[term.id]);
        let mut values = Vec::new();
        for _ in 0..SAMPLE_SIZE {
            let draws = self.inputs.iter().map(|input| {
                let largest = input.width.largest();
                exactly(
                    input
                        .width
                        .nearest(input.law.draw(&mut self.random).clamp(-largest, largest)),
                )
            });
            let outcomes = formula.evaluate(&draws.collect::<Vec<_>>(), &mut self.arithmetic);
            let value = outcomes[ids[0]].as_ref().map_or(1.0, to_f64);
            values.push(value.clamp(-1e300, 1e300));
        }
        values.sort_by(f64::total_cmp);
        Sample(values)
    }

    /// A power of two to which adding `value` mostly makes no difference.
    fn absorber(&mut self, value: &Term) -> Term {
        let size = (0..4)
            .map(|_| self.typical(value.id, value.width).abs())
            .fold(0.0, f64::max);
        let exponent = libm::frexp(size).1 + value.width.bits() + 3;
        let exponent = exponent.min(value.width.max_exponent() - 1);
        self.exact_literal(power_of_two(exponent), value.width)
    }

    /// A result whose error is `value`, so that its threshold is a quantile of `value`.
    pub(super) fn absorbed(&mut self, value: &Term) -> Term {
        let large = self.absorber(value);
        self.operator("+", &large, value)
    }

    /// A term that is `value` over the reals and zero in floats.
    fn lost(&mut self, value: &Term) -> Term {
        let large = self.absorber(value);
        let sum = self.operator("+", &large, value);
        self.operator("-", &sum, &large)
    }

    /// A term that is zero in floats, and about `size` or its negative over the reals.
    pub(super) fn error_of_size(&mut self, size: f64, width: Width) -> Term {
        let is_single = (1e-25..1e25).contains(&size) && self.vocabulary == Vocabulary::Everything;
        let inner = if is_single { Width::F32 } else { width };
        let shift = self.random.sign() * size.clamp(1e-300, inner.largest());
        let shift = if self.random.chance(0.5) {
            self.literal(shift, inner)
        } else {
            let family = Family::Uniform(shift.min(shift * 0.99), shift.max(shift * 0.99));
            self.scalar_with(Law::whole(family), inner)
        };
        let lost = self.lost(&shift);
        self.cast(&lost, width)
    }

    /// `value` with an error of about `size`.
    pub(super) fn shifted(&mut self, value: &Term, size: f64) -> Term {
        let error = self.error_of_size(size, value.width);
        self.operator("+", value, &error)
    }

    /// `value` with an error of this `share` of itself.
    pub(super) fn stretched(&mut self, value: &Term, share: f64) -> Term {
        let share = self.literal(share, value.width);
        let part = self.operator("*", value, &share);
        let error = self.lost(&part);
        self.operator("+", value, &error)
    }

    /// A result whose error is the distance of `value` from its median.
    pub(super) fn deviation(&mut self, value: &Term) -> Term {
        let median = self.sample(value).quantile(0.5);
        let median = self.literal(median, value.width);
        let offset = self.operator("-", value, &median);
        self.absorbed(&offset)
    }

    /// A result whose threshold rests on the distribution of `value`.
    pub(super) fn exposed(&mut self, value: &Term) -> Term {
        let (sample, width) = (self.sample(value), value.width);
        // The probability of the harm that is arranged: around what the confidence allows.
        let allowed = (1.0 - self.promise.confidence).max(0.02);
        let harm = allowed * self.random.pick(&[0.02, 0.1, 0.3, 0.6, 1.3, 1.3, 1.8]);
        let place = self.random.pick(&[0.5, 0.5, 0.5, 0.2, 0.9]);
        let middle = self.literal(sample.quantile(place), width);
        let kinds = match self.vocabulary {
            Vocabulary::Polynomial => 3,
            Vocabulary::Rational => 5,
            Vocabulary::Everything => 12,
        };
        let offset = self.operator("-", value, &middle);
        match self.random.below(kinds) {
            0 => self.absorbed(value),
            1 | 2 => self.absorbed(&offset),
            3 => {
                let one = self.literal(1.0, width);
                let pole = self.operator("/", &one, &offset);
                self.absorbed(&pole)
            }
            4 => self.shifted(&offset, sample.length(0.001)),
            5 => {
                let zero = self.literal(0.0, width);
                let side = self.random.pick(&[("max", "fmax"), ("min", "fmin")]);
                let tail = self.call(side, &[&offset, &zero]);
                self.absorbed(&tail)
            }
            6 => {
                let edge = self.literal(sample.quantile(harm), width);
                let above = self.operator("-", value, &edge);
                let function = self.random.pick(&[("sqrt", "sqrt"), ("ln", "log")]);
                self.call(function, &[&above])
            }
            7..=9 => {
                let shifted = self.shifted(value, sample.length(harm));
                self.step(&shifted, &middle)
            }
            _ => {
                let period = sample.length(self.random.pick(&[0.05, 0.3, 1.0, 4.0]));
                let shifted = self.shifted(&offset, period.min(sample.length(1.0)) * harm);
                self.staircase(&shifted, period)
            }
        }
    }

    /// A result that jumps where `value` passes `edge`.
    pub(super) fn step(&mut self, value: &Term, edge: &Term) -> Term {
        let [low, high] = [1.0, 2.0].map(|level| self.literal(level, value.width));
        if self.random.chance(0.2) {
            let offset = self.operator("-", value, edge);
            return match self.random.below(3) {
                0 => self.call(("signum", ""), &[&offset]),
                1 => self.call(("copysign", "copysign"), &[&high, &offset]),
                _ => {
                    let left = self.literal(-1.0, value.width);
                    self.call(("atan2", "atan2"), &[&offset, &left])
                }
            };
        }
        let condition = self.comparison(value, edge);
        self.choice(&condition, &low, &high)
    }

    /// A result that jumps each time that `value` grows by `period`.
    pub(super) fn staircase(&mut self, value: &Term, period: f64) -> Term {
        let period = self.literal(if period == 0.0 { 1.0 } else { period }, value.width);
        let steps = self.operator("/", value, &period);
        let functions = [
            "floor",
            "ceil",
            "round",
            "round_ties_even",
            "trunc",
            "fract",
        ];
        match self.random.below(4) {
            0 if self.random.chance(0.5) => self.operator("%", value, &period),
            0 => self.call(("rem_euclid", ""), &[value, &period]),
            _ => {
                let function = self.random.pick(&functions);
                self.call((function, ""), &[&steps])
            }
        }
    }
}
