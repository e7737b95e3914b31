//! Comparisons and selections, which rounding may send the other way.

use super::Evaluator;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, lesser, mul_up, Interval};
use crate::tape::{Kind, Step};
use crate::Comparison;

impl Evaluator<'_> {
    pub(super) fn compare(&mut self, index: usize, step: &Step, comparison: Comparison) {
        let margin = &self.slots[step.c];
        let is_unequal = comparison == Comparison::Equal && margin.least > 0.0;
        let outcome = if is_unequal {
            Some(false)
        } else {
            comparison.decide(margin.range)
        };
        let in_floats =
            outcome.or_else(|| comparison.decide(self.floats(step.a) - self.floats(step.b)));
        self.truth(index, step, outcome, in_floats);
    }

    /// A zero may have either sign.
    pub(super) fn sign_bit(&mut self, index: usize, step: &Step) {
        let range = self.slots[step.a].range;
        let outcome = (!range.contains(0.0)).then_some(range.hi < 0.0);
        self.truth(index, step, outcome, outcome);
    }

    fn truth(&mut self, index: usize, step: &Step, outcome: Option<bool>, in_floats: Option<bool>) {
        let may_flip = outcome.is_none() && !self.keeps_sign(step.watched());
        let slot = &mut self.slots[index];
        (slot.range, slot.floats) = (Interval::truth(outcome), Interval::truth(in_floats));
        slot.error_bound = if may_flip {
            ErrorBound::of(1.0)
        } else {
            ErrorBound::NONE
        };
    }

    /// The runs take the arm of the real computation until the selection turns float. It then moves
    /// by the gap between the arms, if the float comparison went the other way.
    pub(super) fn select(&mut self, index: usize, step: &Step) {
        let (a, b, test) = (
            &self.slots[step.a],
            &self.slots[step.b],
            &self.slots[step.c],
        );
        let (takes_a, takes_b) = (test.range.hi > 0.0, test.range.lo < 1.0);
        let failure = test
            .failure
            .or(a.failure.filter(|_| takes_a))
            .or(b.failure.filter(|_| takes_b));
        if failure.is_some() {
            self.slots[index].failure = failure;
            return;
        }
        let floats = match (test.floats.hi > 0.0, test.floats.lo < 1.0) {
            (true, true) => self.floats(step.a).hull(self.floats(step.b)),
            (true, false) => self.floats(step.a),
            _ => self.floats(step.b),
        };
        let mut slot = if takes_a { *a } else { *b };
        (slot.own, slot.floats) = (0.0, floats);
        (slot.is_cut, slot.is_forced) = (false, false);
        // One arm may be exact, but the other arm and the flip are not.
        slot.is_traced |= takes_a && takes_b;
        (slot.limits, slot.root_error) = (self.slots[index].limits, f64::INFINITY);
        (slot.da, slot.db) = match (takes_a, takes_b) {
            (true, true) => (Interval::UNIT, Interval::UNIT),
            (true, false) => (Interval::ONE, Interval::ZERO),
            _ => (Interval::ZERO, Interval::ONE),
        };
        if takes_a && takes_b {
            slot.range = a.range.hull(b.range);
            (slot.least, slot.quantum) = (a.least.min(b.least), a.quantum.min(b.quantum));
            slot.error_bound = a.error_bound.or(b.error_bound);
        }
        let may_flip = takes_a && takes_b && test.error_bound.absolute > 0.0;
        self.slots[index] = slot;
        if may_flip && self.may_force(index) {
            self.force_selection(index, step);
        } else if may_flip {
            self.charge_flip(index, step);
        }
    }

    fn charge_flip(&mut self, index: usize, step: &Step) {
        let (a, b) = (&self.slots[step.a], &self.slots[step.b]);
        let apart = (a.range - b.range).mag();
        let arm_errors = add_up(a.error_bound.absolute, b.error_bound.absolute);
        let gap = self.gap_at_flip(index, step, arm_errors).mag();
        let slot = &mut self.slots[index];
        slot.own = lesser(apart, add_up(gap, arm_errors));
        // A run is within its arm's error of that arm's real value, which is within the gap of the
        // real result. A relative error is one of the former.
        let moved = mul_up(gap, add_up(1.0, slot.error_bound.relative));
        slot.error_bound = slot.error_bound.plus(lesser(slot.own, moved));
        slot.least = slot.range.mig();
        let rounding = step.format.epsilon * slot.range.mag();
        let own = slot.own;
        self.note_jump(own, arm_errors + rounding);
    }

    /// Encloses the float of `step`.
    fn floats(&self, step: usize) -> Interval {
        match self.tape.steps[step].kind {
            Kind::Constant | Kind::Compare(_) | Kind::IsSignNegative | Kind::Select => {
                self.slots[step].floats
            }
            _ => self.slots[step].range,
        }
    }
}
