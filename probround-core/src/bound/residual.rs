//! `a.mul_add(b, -p)` for `p = a * b`, which is zero over the reals and `p`'s rounding in floats.
//!
//! Adding such a residual back cancels that rounding, as in Kahan's difference of products. Only
//! slopes show the cancellation, so the sum gets a backward pass of its own, and what comes after
//! it inherits the result.

use super::Evaluator;
use crate::function::Accuracy;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, lesser, mul_up, Interval};
use crate::tape::{Kind, Step, Tape};

/// What a step has to do with residuals.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    None,
    /// The residual of this product.
    Residual(usize),
    /// A multiple or a sum of residuals.
    Correction,
    /// A sum of these two steps.
    Compensated {
        main: usize,
        correction: usize,
    },
}

/// The most steps that the backward passes of all compensated sums may visit on one box.
const MOST_VISITED: usize = 4000;

/// The role of each step; empty if the tape has no residual.
pub(super) fn roles(tape: &Tape) -> Box<[Role]> {
    let steps = &*tape.steps;
    let mut roles = Vec::new();
    let mut sums_left = MOST_VISITED / steps.len();
    for (index, step) in steps.iter().enumerate() {
        if step.kind == Kind::MulAdd {
            if let Some(product) = product_undone(steps, step) {
                roles.resize(steps.len(), Role::None);
                roles[index] = Role::Residual(product);
            }
        }
        if roles.is_empty() {
            continue;
        }
        let is_small = |at: usize| matches!(roles[at], Role::Residual(_) | Role::Correction);
        roles[index] = match (step.kind, is_small(step.a), is_small(step.b)) {
            (Kind::Add | Kind::Sub | Kind::Neg, true, true)
            | (Kind::Mul | Kind::Div, true, false)
            | (Kind::Mul, false, true) => Role::Correction,
            (Kind::Add | Kind::Sub, a, b) if a != b && sums_left > 0 => {
                sums_left -= 1;
                let (main, correction) = if a {
                    (step.b, step.a)
                } else {
                    (step.a, step.b)
                };
                Role::Compensated { main, correction }
            }
            _ => continue,
        };
    }
    roles.into()
}

/// The rounded product that `fused` subtracts from the same product unrounded, if it does.
fn product_undone(steps: &[Step], fused: &Step) -> Option<usize> {
    let mut is_negated = false;
    let mut unsigned = |mut at: usize| {
        while steps[at].kind == Kind::Neg {
            (at, is_negated) = (steps[at].a, !is_negated);
        }
        at
    };
    let (a, b, product) = (unsigned(fused.a), unsigned(fused.b), unsigned(fused.c));
    let factors = (unsigned(steps[product].a), unsigned(steps[product].b));
    let is_product = matches!(steps[product].kind, Kind::Mul | Kind::Square);
    (is_product && is_negated && (factors == (a, b) || factors == (b, a))).then_some(product)
}

impl Evaluator<'_> {
    /// Narrows the exact result of a step, and its inherited error, by its role.
    pub(super) fn use_residuals(
        &mut self,
        index: usize,
        exact: &mut Interval,
        inherited: &mut ErrorBound,
    ) {
        match self.residuals[index] {
            // It is zero until the product turns float, by when its factors have.
            Role::Residual(product) => {
                let rounding = self.slots[product].own;
                *exact = Interval::within(rounding).intersect(exact.hull(Interval::ZERO));
                *inherited = ErrorBound::of(lesser(rounding, inherited.absolute));
            }
            // Slopes bound the runs in the tape's order, and a pass through arguments needs more.
            Role::Compensated { .. } if !self.sees_through_arguments() => {
                let by_slopes = self.compensated(index);
                if by_slopes.absolute < inherited.absolute {
                    *inherited = by_slopes;
                }
            }
            _ => {}
        }
    }

    /// What a compensated sum inherits. Its main term differs from it only by the corrections, so
    /// that term's rounding is relative to the sum. All else goes into the residue.
    fn compensated(&mut self, index: usize) -> ErrorBound {
        let (mut at, mut corrections, mut mains) = (index, 0.0, Vec::new());
        while let Role::Compensated { main, correction } = self.residuals[at] {
            corrections = add_up(corrections, self.slots[correction].range.mag());
            if self.tape.steps[main].accuracy == Accuracy::Nearest && !self.slots[main].is_cut {
                mains.push((main, std::mem::take(&mut self.slots[main].own)));
            }
            at = main;
        }
        self.slots[index].own = 0.0;
        let rest = self.backward(index);
        let mut bound = ErrorBound::of(rest);
        for (main, own) in mains {
            self.slots[main].own = own;
            let (slope, format) = (
                self.slots[main].adjoint.mag(),
                &self.tape.steps[main].format,
            );
            if own > 0.0 {
                bound.absolute = add_up(bound.absolute, mul_up(slope, own));
                bound.relative = add_up(bound.relative, mul_up(slope, format.epsilon));
                bound.residue = add_up(bound.residue, mul_up(slope, format.delta));
            }
        }
        // Before it is rounded, a main term is at most this much larger than the real sum.
        let excess = add_up(corrections, bound.absolute);
        bound.residue = add_up(bound.residue, mul_up(bound.relative, excess));
        bound
    }
}
