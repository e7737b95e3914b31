//! The error bound that a step's exact result has from that of its operands.
//!
//! Each function here also sets the slot's `least` to what the operands tell of it.

use super::{Evaluator, Slot};
use crate::function::Local;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{
    add_up, div_down, div_up, greater, lesser, mul_down, mul_up, Interval,
};
use crate::tape::{Kind, Step};
use crate::{Binary, Unary};

impl Evaluator<'_> {
    pub(super) fn inherited_by_arithmetic(
        &mut self,
        index: usize,
        step: &Step,
        exact: Interval,
    ) -> ErrorBound {
        let (a, b) = (&self.slots[step.a], &self.slots[step.b]);
        let product = || {
            let (size_a, size_b) = (a.range.mag(), b.range.mag());
            let absolute = add_up(
                mul_up(size_b, a.error_bound.absolute),
                mul_up(size_a, b.error_bound.absolute),
            );
            ErrorBound {
                absolute,
                ..a.error_bound.of_product(size_a, b.error_bound, size_b)
            }
        };
        let (error_bound, least) = match step.kind {
            Kind::Add => (sum(a.error_bound, a.range, b.error_bound, b.range), 0.0),
            Kind::Sub => (sum(a.error_bound, a.range, b.error_bound, -b.range), 0.0),
            Kind::Mul | Kind::Square => (product(), mul_down(a.least, b.least)),
            Kind::MulAdd => {
                let c = &self.slots[step.c];
                (
                    sum(product(), a.range * b.range, c.error_bound, c.range),
                    0.0,
                )
            }
            Kind::Div => {
                let spread = add_up(
                    a.error_bound.absolute,
                    mul_up(exact.mag(), b.error_bound.absolute),
                );
                let error_bound = ErrorBound {
                    absolute: div_up(spread, b.least),
                    ..a.error_bound.of_quotient(b.error_bound, b.least)
                };
                (error_bound, div_down(a.least, b.range.mag()))
            }
            Kind::Convert if self.slots[index].is_cut => (ErrorBound::NONE, a.least),
            Kind::Zero => (ErrorBound::NONE, 0.0),
            _ => (a.error_bound, a.least),
        };
        self.slots[index].least = least;
        error_bound
    }

    /// Also says whether the function is better cut than followed by its slopes.
    pub(super) fn inherited_by_function(
        &mut self,
        index: usize,
        step: &Step,
        local: &Local,
        may_jump: bool,
    ) -> (ErrorBound, bool) {
        let (a, b) = (&self.slots[step.a], &self.slots[step.b]);
        let (by_a, by_b) = (a.error_bound.absolute, b.error_bound.absolute);
        let by_slopes = match may_jump {
            true => f64::INFINITY,
            false => add_up(mul_up(local.da.mag(), by_a), mul_up(local.db.mag(), by_b)),
        };
        let (mut least, mut modulus) = (0.0, f64::INFINITY);
        let mut error_bound = match step.kind {
            Kind::Binary(Binary::Min | Binary::Max) => {
                let (error_bound, least) = match (local.da.hi > 0.0, local.db.hi > 0.0) {
                    (true, true) => (a.error_bound.or(b.error_bound), lesser(a.least, b.least)),
                    (true, false) => (a.error_bound, a.least),
                    _ => (b.error_bound, b.least),
                };
                self.slots[index].least = least;
                return (error_bound, false);
            }
            Kind::Unary(Unary::Abs) => {
                least = a.least;
                a.error_bound
            }
            Kind::Unary(Unary::Sqrt) => ErrorBound {
                absolute: self.inherited_by_root(step.a),
                ..a.error_bound.of_root(a.least)
            },
            Kind::Unary(function) if function.keeps_zero() => through_zero(function, a, local),
            Kind::Unary(function @ (Unary::Exp | Unary::Exp2 | Unary::Exp10)) => {
                ErrorBound::from_logarithm(mul_up(by_a, function.log_of_base().hi))
            }
            Kind::Unary(function @ (Unary::Ln | Unary::Log2 | Unary::Log10)) => {
                ErrorBound::of(div_up(
                    a.error_bound.in_logarithm(a.least),
                    function.log_of_base().lo,
                ))
            }
            Kind::Unary(Unary::Powi(n)) => ErrorBound::from_logarithm(mul_up(
                f64::from(n).abs(),
                a.error_bound.in_logarithm(a.least),
            )),
            Kind::Binary(Binary::Powf) if by_b == 0.0 || a.range.lo > 0.0 => {
                let by_base = mul_up(b.range.mag(), a.error_bound.in_logarithm(a.least));
                ErrorBound::from_logarithm(add_up(by_base, mul_up(a.range.abs().ln().mag(), by_b)))
            }
            Kind::Binary(Binary::Hypot) => {
                least = greater(a.least, b.least);
                a.error_bound.of_like_terms(b.error_bound)
            }
            // The slopes of an angle are at most one over the distance from the origin.
            Kind::Binary(Binary::Atan2) if !may_jump => {
                ErrorBound::of(div_up(add_up(by_a, by_b), greater(a.least, b.least)))
            }
            _ => ErrorBound::UNKNOWN,
        };
        if let (Kind::Unary(function), true) = (step.kind, a.least > a.range.mig()) {
            let size_at = |x: f64| {
                function
                    .local(Interval::point(x))
                    .map_or(0.0, |local| local.value.mig())
            };
            if function.grows_from_zero() {
                least = lesser(size_at(a.least), size_at(-a.least));
            }
        }
        if by_slopes > 0.0 {
            modulus = match step.kind {
                Kind::Unary(function) => function.modulus(by_a),
                Kind::Binary(function) => function.modulus(local, b.range, by_a, by_b),
                _ => modulus,
            };
        }
        let mut width = local.value.diameter();
        if let Some(fact) = self.facts.get(index) {
            width = lesser(width, fact.inherited);
        }
        error_bound.absolute = lesser(
            lesser(error_bound.absolute, by_slopes),
            lesser(modulus, width),
        );
        let error_bound = error_bound.within(greater(least, local.value.mig()), local.value.mag());
        self.slots[index].least = least;
        let is_steep = !(local.da.is_bounded() && local.db.is_bounded());
        // Facts let errors cancel through a square, however it is spelt, so the runs must follow it.
        let is_square = step.kind == Kind::Unary(Unary::Powi(2))
            || (step.kind == Kind::Binary(Binary::Powf)
                && self.slots[step.b].range == Interval::point(2.0));
        let is_worth_cutting =
            error_bound.absolute < 0.5 * by_slopes && !self.keeps_slopes && !is_square;
        (error_bound, local.jumps || is_steep || is_worth_cutting)
    }

    /// Whether no run has a jump of `step` between its operands and the real ones.
    pub(super) fn stays_between_jumps(&self, step: &Step) -> bool {
        let watched = step.watched();
        if step.kind == Kind::Binary(Binary::Atan2) {
            return self.keeps_sign(watched);
        }
        let error = self.slots[watched].error_bound.absolute;
        error == 0.0
            || self.ideal.as_ref().is_some_and(|ideal| {
                ideal.slots[watched].failure.is_none() && ideal.stays_between_jumps(step)
            })
            || self
                .facts
                .get(watched)
                .is_some_and(|fact| error < fact.from_halves)
    }

    /// Whether `step` is neither negative nor a negative zero, as seen within `depth` operations.
    pub(super) fn has_plus_sign(&self, index: usize, depth: usize) -> bool {
        let (step, range) = (&self.tape.steps[index], self.slots[index].range);
        if range.lo != 0.0 || depth == 0 {
            return range.lo > 0.0;
        }
        let has = |operand: usize| self.has_plus_sign(operand, depth - 1);
        match step.kind {
            Kind::Square | Kind::Unary(Unary::Abs) | Kind::Binary(Binary::Hypot) => true,
            Kind::Constant => self.tape.constants[index].stored.is_sign_positive(),
            Kind::Convert | Kind::Unary(Unary::Sqrt) => has(step.a),
            // Only two negative zeros sum to one.
            Kind::Add => has(step.a) || has(step.b),
            Kind::Mul | Kind::Div => has(step.a) && has(step.b),
            Kind::MulAdd => {
                (step.a == step.b || (has(step.a) && has(step.b)))
                    && self.slots[step.c].range.lo >= 0.0
            }
            _ => false,
        }
    }

    /// Whether `step` has the sign of its real value in every run.
    pub(super) fn keeps_sign(&self, step: usize) -> bool {
        let slot = &self.slots[step];
        slot.error_bound
            .keeps_sign(greater(slot.least, self.distance_from_zero(step)))
            || self
                .ideal
                .as_ref()
                .is_some_and(|ideal| ideal.slots[step].failure.is_none() && ideal.keeps_sign(step))
    }
}

/// For a function that is zero at zero. Its size is at least that of the argument times the least
/// slope on the way there, so it keeps a relative error.
fn through_zero(function: Unary, argument: &Slot, local: &Local) -> ErrorBound {
    let (range, error_bound) = (argument.range, argument.error_bound);
    let from_zero = match range.mig() {
        _ if error_bound.relative == 0.0 => return ErrorBound::UNKNOWN,
        // A tangent's slopes may be those between runs, with poles between those and zero.
        0.0 if function != Unary::Tan => local.da,
        least if least < 0.25 * range.mag() => function
            .local(range.hull(Interval::ZERO))
            .map_or(Interval::ENTIRE, |local| local.da),
        _ => return ErrorBound::UNKNOWN,
    };
    match div_up(
        mul_up(error_bound.relative, local.da.mag()),
        from_zero.mig(),
    ) {
        relative @ ..1.0 if from_zero.mig() > 0.0 => ErrorBound {
            absolute: f64::INFINITY,
            relative,
            residue: mul_up(error_bound.residue, local.da.mag()),
        },
        _ => ErrorBound::UNKNOWN,
    }
}

fn sum(a: ErrorBound, a_range: Interval, b: ErrorBound, b_range: Interval) -> ErrorBound {
    let absolute = add_up(a.absolute, b.absolute);
    if (a_range.lo >= 0.0 && b_range.lo >= 0.0) || (a_range.hi <= 0.0 && b_range.hi <= 0.0) {
        ErrorBound {
            absolute,
            ..a.of_like_terms(b)
        }
    } else {
        ErrorBound::of(absolute)
    }
}
