//! A threshold from the [error formula](super::error_formula), with no cells.
//!
//! The mean of a number's top `α` of outcomes is at least its quantile, and is subadditive whatever
//! the dependence. Bernstein's bound at probability `α` is at least that mean. So the charges that
//! are independent terms are bounded together, each other one by itself, and all are added.

use super::error_formula::{error_formula, ErrorFormula};
use super::sums::{narrowed, Sums};
use super::Facts;
use crate::bound::Evaluator;
use crate::form::{Form, Reach};
use crate::numbers::interval::{add_up, greater, mul_up, Interval};
use crate::search::Parts;
use crate::tape::{Kind, Tape};
use crate::ErrorUnit;

/// The most steps, summed over the outputs, that get an error formula. Longer sums gain little from one.
const MOST_STEPS: usize = 2500;

/// How much rarer than `α`, in logarithms, each slice of the top outcomes ends.
const SLICES: [f64; 9] = [0.25, 0.5, 0.8, 1.2, 1.7, 2.4, 3.5, 5.0, 8.0];

impl Facts {
    pub fn has_tail_means(tape: &Tape) -> bool {
        tape.steps.len() * tape.outputs.len() <= MOST_STEPS
    }

    /// A bound that fails with probability at most `allowance` where the facts hold.
    pub fn by_tail_means(
        &self,
        tape: &Tape,
        parts: &Parts,
        unit: ErrorUnit,
        allowance: f64,
    ) -> f64 {
        let mut evaluator = Evaluator::new(tape, unit, &self.steps);
        if !evaluator.bound(&parts.root_box()).is_normal() {
            return f64::INFINITY;
        }
        let each = Interval::point(allowance) / Interval::point(tape.outputs.len() as f64);
        let mut worst = 0.0;
        for &output in &tape.outputs {
            evaluator.backward(output);
            let error_formula = error_formula(
                &evaluator,
                self.steps.iter().map(|fact| fact.real).collect(),
                output,
            );
            worst = greater(
                evaluator.in_unit(output, total(&error_formula, parts, -each.ln().lo)),
                worst,
            );
        }
        worst
    }
}

/// At least the mean of the top `exp(-rarity)` of the outcomes of the error formula's last step.
fn total(error_formula: &ErrorFormula, parts: &Parts, rarity: f64) -> f64 {
    let mut sums = Sums::new(&error_formula.tape, parts, true);
    let mut charges = error_formula.charges.iter().peekable();
    let mut bound = f64::INFINITY;
    for (index, step) in error_formula.tape.steps.iter().enumerate() {
        let (mut range, mut form) = sums.derive(error_formula.limits[index]);
        let is_charge = charges.next_if_eq(&&index).is_some();
        if is_charge && form.terms.is_empty() {
            let (slope, value) = (sums.real[step.a], sums.real[step.b]);
            let reach = sums.reach(sums.forms.get(step.b));
            let charge = |likely| match step.kind {
                Kind::Charge => Kind::Charge.real(slope, narrowed(value, likely), slope).hi,
                _ => narrowed(value, likely).mag(),
            };
            range = Interval::point(tail_mean(&reach, rarity, charge));
            form = Form::unknown(range);
        } else if index == error_formula.tape.outputs[0] {
            bound = narrowed(range, sums.reach(&form).likely(rarity)).hi;
        }
        sums.accept(range, form);
    }
    if bound >= 0.0 {
        bound
    } else {
        f64::INFINITY
    }
}

/// At least the mean of the top `exp(-rarity)` of the outcomes of `charge`, which grows with the
/// size of a number of this `reach`.
fn tail_mean(reach: &Reach, rarity: f64, charge: impl Fn(Interval) -> f64) -> f64 {
    // A size has two ends to fail at, unless one can never pass what the other soon does.
    let (soon, ever) = (reach.likely(rarity), reach.sure());
    let is_one_sided = ever.lo >= -soon.hi || ever.hi <= -soon.lo;
    let rarity = if is_one_sided {
        rarity
    } else {
        add_up(rarity, 0.6932)
    };
    let (mut mean, mut left) = (0.0, Interval::ONE);
    for slice in SLICES {
        let beyond = Interval::point(-slice).exp();
        let size = reach.likely(add_up(rarity, slice)).mag();
        mean = add_up(
            mean,
            mul_up((left - beyond).hi, charge(Interval::within(size))),
        );
        left = beyond;
    }
    add_up(mean, mul_up(left.hi, charge(Interval::ENTIRE)))
}
