//! Guards, wraps and periods: jumps that need not show in the result, and ones that only nearly hide.

use super::{Generator, Term, Vocabulary};
use crate::law::{Family, Law};
use crate::width::power_of_two;
use std::f64::consts::{PI, TAU};

impl Generator {
    /// `part / whole`, now and then with a guard against a divisor of zero.
    pub(super) fn guarded_quotient(&mut self, part: &Term, whole: &Term) -> Term {
        if self.vocabulary < Vocabulary::Everything || self.random.chance(0.65) {
            return self.operator("/", part, whole);
        }
        let (whole, zero) = (self.bind(whole), self.literal(0.0, whole.width));
        // The guard is idle, seldom needed, or often.
        let share = self.random.pick(&[1e-20, 1e-6, 0.1, 0.9]);
        let least = self.typical(whole.id, whole.width).abs() * share;
        let least = self.literal(least, whole.width);
        let (operator, edge) = match self.random.below(4) {
            0 => {
                let raised = self.call(("max", "fmax"), &[&whole, &least]);
                return self.operator("/", part, &raised);
            }
            1 => ("==", &zero),
            2 => ("<=", &zero),
            _ => ("<", &least),
        };
        let (test, quotient) = (
            self.test(operator, &whole, edge),
            self.operator("/", part, &whole),
        );
        self.choice(&test, &zero, &quotient)
    }

    /// A new input from `lo` to `hi`, which is often a `range`.
    pub(super) fn scalar_between(&mut self, lo: f64, hi: f64) -> Term {
        let family = match self.random.chance(0.35) && !self.refuses_ranges() {
            true => Family::Range(lo, hi),
            false => Family::Uniform(lo, hi),
        };
        self.scalar_with(Law::whole(family), self.width)
    }

    /// The same, mostly with an error that is large enough to carry it over jumps.
    pub(super) fn uncertain_between(&mut self, lo: f64, hi: f64) -> Term {
        let (x, share) = (
            self.scalar_between(lo, hi),
            power_of_two(-self.random.between(5, 16)),
        );
        let value = match self.random.below(4) {
            0 => self.arithmetic_on(&x, 0),
            1 => self.stretched(&x, share),
            _ => self.shifted(&x, share * (hi - lo)),
        };
        self.bind(&value)
    }

    /// A function of a wrapped phase, which has the period of the wrap or nearly.
    pub(super) fn wrap(&mut self) -> Term {
        let (lo, hi) = self
            .random
            .pick(&[(0.0, 2.0), (0.0, 30.0), (-4.0, 4.0), (0.9, 1.1)]);
        let (turns, width) = (self.uncertain_between(lo, hi), self.width);
        let [half, one] = [0.5, 1.0].map(|value| self.literal(value, width));
        let phase = match self.random.below(6) {
            0 => self.operator("%", &turns, &one),
            1 => self.call(("rem_euclid", ""), &[&turns, &one]),
            2 => {
                let rounding = self.random.pick(&["floor", "round"]);
                let whole = self.call((rounding, rounding), &[&turns]);
                self.operator("-", &turns, &whole)
            }
            3 => {
                let (test, less) = (
                    self.test(">=", &turns, &one),
                    self.operator("-", &turns, &one),
                );
                self.choice(&test, &less, &turns)
            }
            _ => self.call(("fract", ""), &[&turns]),
        };
        let phase = self.bind(&phase);
        let wave = match self.random.below(6) {
            0 => {
                let middle = self.random.pick(&[0.5, 0.5, 0.45]);
                let middle = self.literal(middle, width);
                let offset = self.operator("-", &phase, &middle);
                self.call(("abs", "fabs"), &[&offset])
            }
            1 => {
                let end = self.random.pick(&[&one, &one, &half]);
                let rest = self.operator("-", end, &phase);
                self.operator("*", &phase, &rest)
            }
            _ => {
                let turn = match self.random.below(5) {
                    0 => {
                        let near = self.random.pick(&[TAU, 6.25, PI]);
                        self.literal(near, width)
                    }
                    _ => self.full_turn(),
                };
                let angle = self.operator("*", &turn, &phase);
                let function = self.random.pick(&["sin", "cos"]);
                self.call((function, function), &[&angle])
            }
        };
        // What else reads the phase, or the number that it came from, may or may not jump.
        match self.random.below(8) {
            0 => self.operator("+", &wave, &phase),
            1 => self.operator("*", &wave, &turns),
            2 => self.operation_on(&wave, 0),
            _ => wave,
        }
    }

    /// A periodic function over many periods, and for the tangent across its poles.
    pub(super) fn periodic(&mut self) -> Term {
        let (lo, hi) = self
            .random
            .pick(&[(0.0, 7.0), (0.0, 130.0), (-20.0, 20.0), (3.0, 60.0)]);
        let angle = match self.random.below(3) {
            0 => {
                let degrees = self.scalar_between(lo * 60.0, hi * 60.0);
                self.call(("to_radians", ""), &[&degrees])
            }
            _ => self.uncertain_between(lo, hi),
        };
        let function = self.random.pick(&["tan", "tan", "tan", "sin", "cos"]);
        self.call((function, function), &[&angle])
    }

    /// A power with a constant base or exponent, which an optimized build computes in another way.
    pub(super) fn constant_power(&mut self) -> Term {
        self.is_optimized = self.random.chance(0.85);
        let reach = self.random.pick(&[1.0, 8.0, 20.0]);
        let bases = [2.0, 4.0, 8.0, 8.0, 32.0, 0.125, 0.5, 10.0, 3.0];
        let (constant, is_base) = match self.random.chance(0.75) {
            true => (self.random.pick(&bases), true),
            false => (
                self.random
                    .pick(&[0.5, -0.5, 2.0, -1.0, 3.0, 1.5, 1.0 / 3.0]),
                false,
            ),
        };
        let x = self.scalar_between(if is_base { -reach } else { 0.01 }, reach);
        let mut operands = [self.literal(constant, self.width), x];
        operands.rotate_left(usize::from(!is_base));
        self.call(("powf", "pow"), &[&operands[0], &operands[1]])
    }
}
