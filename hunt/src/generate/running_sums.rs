//! Long sums whose roundings cancel, and above all ones whose roundings only seem to.
//!
//! A large start makes an ulp of the sum as wide as the terms. Their roundings then have a mean, which
//! outgrows any `√n` bound that overlooks it.

use super::{Array, Generator, Term};
use crate::law::{Family, Law};
use crate::width::power_of_two;

impl Generator {
    pub(super) fn running_sum(&mut self) -> Term {
        let length = self
            .random
            .pick(&[20, 40, 40, 100, 100, 100, 200, 200, 400, 1000]);
        let (xs, ys) = (self.terms_of_a_sum(length), self.second_factors(length));
        let ys = ys.unwrap_or_else(|| self.rotated(&xs));
        let (kind, style) = (self.random.below(16), self.random.below(8));
        let term = |this: &mut Self, items: &[Term]| this.term(kind, &items[0], &items[1]);

        let example = term(self, &[xs.elements[0].clone(), ys.elements[0].clone()]);
        let start = self.start_for(&example);
        let total = self.fold(&[&xs, &ys], &start, |this, total, items| {
            let term = term(this, items);
            match style {
                0 => this.operator("-", total, &term),
                1 => this.operator("+", &term, total),
                2 => this.call(("mul_add", "fma"), &[&term, &items[1], total]),
                3 => {
                    let more = this.operator("+", total, &term);
                    this.operator("+", &more, &items[1])
                }
                _ => this.operator("+", total, &term),
            }
        });
        match self.random.below(8) {
            0 => self.operation_on(&total, 0),
            1 => self.operator("-", &total, &start),
            // Another accumulator, or another sum, whose inputs are its own or not.
            2 | 3 => {
                let other = self.fold(&[&ys], &start, |this, total, items| {
                    this.operator("+", total, &items[0])
                });
                let operator = self.random.pick(&["+", "+", "-", "/"]);
                self.operator(operator, &total, &other)
            }
            _ => total,
        }
    }

    fn terms_of_a_sum(&mut self, length: usize) -> Array {
        let family = match self.random.below(8) {
            0 => Family::Uniform(0.1, 0.1 + power_of_two(-self.random.between(8, 26))),
            1 => Family::LogUniform(1e-4, 1.0),
            2 => Family::Uniform(-1.0, 1.0),
            3 | 4 => Family::Uniform(0.0, self.random.pick(&[1.0, 1.25, 1.5])),
            _ => return self.array_parameter(length),
        };
        self.array_with(length, Law::whole(family))
    }

    /// Inputs of their own, which an adversary may choose.
    fn second_factors(&mut self, length: usize) -> Option<Array> {
        let family = match self.random.below(8) {
            0 | 1 => return None,
            2 if !self.refuses_ranges() => Family::Range(self.random.pick(&[0.0, 0.5]), 1.0),
            3 => Family::Uniform(-1.0, 1.0),
            4 => Family::Uniform(0.5, 1.0),
            _ => Family::Uniform(0.0, 1.0),
        };
        Some(self.array_with(length, Law::whole(family)))
    }

    fn term(&mut self, kind: usize, x: &Term, y: &Term) -> Term {
        let (width, size) = (x.width, self.typical(x.id, x.width));
        let [typical, tenth, one] = [size, 0.1, 1.0].map(|value| self.literal(value, width));
        match kind {
            0..=2 => self.operator("*", x, y),
            3 => self.square(x),
            4 => self.squared_distance(x, y),
            5 => {
                let weighted = self.operator("*", y, x);
                self.operator("*", &weighted, x)
            }
            6 => self.function_of(x),
            // An atom where the term is clipped
            7 => {
                let side = self.random.pick(&[("min", "fmin"), ("max", "fmax")]);
                self.call(side, &[x, &typical])
            }
            // Few values
            8 => {
                let steps = self.operator("/", x, &typical);
                let whole = self.call(("floor", "floor"), &[&steps]);
                self.operator("*", &whole, &tenth)
            }
            // Few bits, though the real value has a density
            9 => {
                let large = size * power_of_two(width.bits() - self.random.between(1, 6));
                let large = self.literal(large, width);
                let moved = self.operator("+", x, &large);
                let coarse = self.operator("-", &moved, &large);
                self.operator("*", &coarse, &tenth)
            }
            // An input that is used twice, and cancels or not
            10 => {
                let moved = self.operator("+", x, &tenth);
                self.operator("-", &moved, x)
            }
            11 => {
                let rest = self.operator("-", &one, x);
                self.operator("*", x, &rest)
            }
            // A factor that all terms share
            12 => {
                let shared = self.variable(width);
                self.operator("*", x, &shared)
            }
            _ => x.clone(),
        }
    }

    /// Zero, or a number whose ulp is about as large as `term`, or a few dozen times smaller.
    fn start_for(&mut self, term: &Term) -> Term {
        let size = self.sample(term).quantile(0.9).abs();
        let exponent = libm::frexp(size).1 + term.width.bits() - self.random.between(0, 6);
        let start = match self.random.chance(0.65) {
            true => 1.25 * power_of_two(exponent - 1),
            false => 0.0,
        };
        if start > 0.0 && start < 1e30 && self.random.chance(0.15) {
            return self.scalar_between(start, 1.1 * start);
        }
        let start = term.width.nearest(start).min(term.width.largest());
        self.exact_literal(start, term.width)
    }
}
