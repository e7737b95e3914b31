//! Divisions that a test for zero protects, as in `if s == 0.0 { 0.0 } else { x / s }`.
//!
//! Where such a test cannot flip, and the divisor's error is purely relative, the divisor is zero
//! in no run that uses the quotient. The slots of the quotient and of what follows it in the arm
//! then speak only of the points at which the arm is taken.

use super::Evaluator;
use crate::numbers::interval::{greater, lesser, mul_down, Interval};
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Comparison, Unary};

/// The outcomes of comparisons that imply two unequal sides, and the steps that rely on each.
#[derive(Default)]
pub(super) struct Guards {
    /// Each comparison's step. One bit stands for each.
    tests: Vec<usize>,
    /// For each step, the tests that have had that outcome wherever its value is used.
    in_force: Vec<u64>,
}

/// How deep into `&&`, `||` and `!` a test is looked for.
const DEEPEST: usize = 6;

impl Guards {
    pub fn of(tape: &Tape) -> Self {
        let steps = &*tape.steps;
        let mut guards = Self::default();
        let has = |kind: Kind| steps.iter().any(|step| step.kind == kind);
        if !(has(Kind::Select) && has(Kind::Div)) {
            return guards;
        }
        let mut in_force = vec![u64::MAX; steps.len()];
        for &output in &tape.outputs {
            in_force[output] = 0;
        }
        for check in &tape.checks {
            in_force[check.step] = 0;
        }
        for (index, step) in steps.iter().enumerate().rev() {
            let (here, mut arms) = (in_force[index], [0, 0]);
            if step.kind == Kind::Select {
                arms = [true, false].map(|holds| guards.implied(tape, step.c, holds, DEEPEST));
            }
            in_force[step.a] &= here | arms[0];
            in_force[step.b] &= here | arms[1];
            in_force[step.c] &= here;
        }
        Self { in_force, ..guards }
    }

    /// The bits of the tests whose sides are unequal where `test` comes out as `holds`.
    fn implied(&mut self, tape: &Tape, test: usize, holds: bool, depth: usize) -> u64 {
        let step = &tape.steps[test];
        let is_ruled_out = |arm: usize| {
            let known = tape.constants.get(arm);
            known.is_some_and(|known| (known.stored == 1.0) != holds)
        };
        match step.kind {
            Kind::Compare(comparison) if (comparison == Comparison::Less) == holds => {
                let known = self.tests.iter().position(|&other| other == test);
                if known.is_none() && self.tests.len() == 64 {
                    return 0;
                }
                1 << known.unwrap_or_else(|| {
                    self.tests.push(test);
                    self.tests.len() - 1
                })
            }
            Kind::Select if depth > 0 && is_ruled_out(step.a) != is_ruled_out(step.b) => {
                let takes_a = is_ruled_out(step.b);
                let arm = if takes_a { step.a } else { step.b };
                self.implied(tape, step.c, takes_a, depth - 1)
                    | self.implied(tape, arm, holds, depth - 1)
            }
            _ => 0,
        }
    }
}

impl Evaluator<'_> {
    /// Encloses a quotient whose divisor may be zero on the box, if a test keeps it from that.
    /// The step must then be cut, since its slopes have no bound.
    pub(super) fn guarded_quotient(&self, index: usize, step: &Step) -> Option<(Interval, f64)> {
        let in_force = *self.guards.in_force.get(index)?;
        let (a, b) = (self.slots[step.a].range, &self.slots[step.b]);
        let is_guard = |(bit, &test): (usize, &usize)| {
            // A test may come later on the tape than an operation that only its arm uses.
            in_force >> bit & 1 == 1
                && test < index
                && self.slots[test].failure.is_none()
                && self.slots[test].error_bound.absolute == 0.0
                && self.is_kept_from_zero(step.b, &self.tape.steps[test])
        };
        let is_relative = b.error_bound.ratio(0.0) < 0.25 && b.range != Interval::ZERO;
        if !(is_relative && self.guards.tests.iter().enumerate().any(is_guard)) {
            return None;
        }
        // The float is at least one quantum, and no run is under 3/5 of another.
        let sizes = Interval::new(
            lesser(mul_down(b.quantum, 0.5), b.range.mag()),
            b.range.mag(),
        );
        let signed = match b.range.sign() {
            sign if sign.lo == sign.hi => a * sign,
            _ => Interval::within(a.mag()),
        };
        Some((signed / sizes, greater(sizes.lo, 0.0)))
    }

    /// Whether the real value of `at` is not zero where the sides of `test` are unequal, and for
    /// an order, where the order is strict.
    fn is_kept_from_zero(&self, mut at: usize, test: &Step) -> bool {
        let (steps, constants) = (&*self.tape.steps, &*self.tape.constants);
        let real = |at: usize| constants.get(at).map(|known| known.real());
        let is_zero = |at: usize| real(at) == Some(Interval::ZERO);
        let is_factor = |at: usize| real(at).is_some_and(|real| real.mig() > 0.0);
        let (low, high) = match test.kind {
            Kind::Compare(Comparison::LessOrEqual) => (test.b, test.a),
            _ => (test.a, test.b),
        };
        let is_difference = |at: usize, from: usize, less: usize| {
            (at == from && is_zero(less))
                || (steps[at].kind, steps[at].a, steps[at].b) == (Kind::Sub, from, less)
        };
        let is_size_tested = |at: usize| {
            [(low, high), (high, low)].iter().any(|&(size, zero)| {
                is_zero(zero) && steps[size].a == at && steps[size].kind == Kind::Unary(Unary::Abs)
            })
        };
        loop {
            if is_difference(at, high, low) || is_difference(at, low, high) || is_size_tested(at) {
                return true;
            }
            let step = &steps[at];
            let (constant, other) = (step.a.min(step.b), step.a.max(step.b));
            at = match step.kind {
                Kind::Neg | Kind::Square | Kind::Unary(Unary::Abs | Unary::Sqrt) => step.a,
                Kind::Mul if is_factor(constant) => other,
                Kind::Div if is_factor(step.b) => step.a,
                Kind::Binary(Binary::Max)
                    if is_zero(constant) && test.kind != Kind::Compare(Comparison::Equal) =>
                {
                    return is_difference(other, high, low)
                }
                Kind::Binary(Binary::Min)
                    if is_zero(constant) && test.kind != Kind::Compare(Comparison::Equal) =>
                {
                    return is_difference(other, low, high)
                }
                _ => return false,
            };
        }
    }
}
