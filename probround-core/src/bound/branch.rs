//! Comparisons and selections, which rounding may send the other way.

use super::Evaluator;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, lesser, Interval};
use crate::tape::{Kind, Step};
use crate::{Comparison, Unary};

/// The most steps from a comparison's operands to a selection that are looked at again.
const MOST_REVISITED: usize = 200;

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
        (slot.own, slot.floats, slot.is_cut) = (0.0, floats, false);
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
            if test.error_bound.absolute > 0.0 {
                let arm_errors = add_up(a.error_bound.absolute, b.error_bound.absolute);
                let at_flip = self
                    .gap_at_flip(index, step)
                    .map_or(f64::INFINITY, |gap| add_up(gap, arm_errors));
                slot.own = lesser((a.range - b.range).mag(), at_flip);
                (slot.error_bound, slot.least) =
                    (slot.error_bound.plus(slot.own), slot.range.mig());
            }
        }
        self.slots[index] = slot;
    }

    /// How far apart the real arms of a selection are where its comparison can flip. The two sides
    /// of that are then all but equal, so arms that meet there are near.
    fn gap_at_flip(&self, index: usize, step: &Step) -> Option<f64> {
        let steps = &*self.tape.steps;
        let mut test = &steps[step.c];
        // `!`, and `&&` or `||` with a part that cannot flip, flip only with their other part.
        while test.kind == Kind::Select {
            let mut flipping = [test.a, test.b, test.c].into_iter().filter(|&part| {
                self.slots[part].error_bound.absolute > 0.0 || self.slots[part].failure.is_some()
            });
            let (Some(part), None) = (flipping.next(), flipping.next()) else {
                return None;
            };
            test = &steps[part];
        }
        let margin = Some(&self.slots[test.c]).filter(|margin| margin.failure.is_none())?;
        let distance = margin.error_bound.absolute;
        let mut sides = match test.kind {
            Kind::Compare(_) => [
                (test.a, self.slots[test.b].range),
                (test.b, self.slots[test.a].range),
            ]
            .map(|(side, other)| (side, other.widen(distance)))
            .to_vec(),
            Kind::IsSignNegative => vec![(test.a, Interval::within(distance))],
            _ => return None,
        };
        for at in 0..sides.len() {
            let (side, range) = sides[at];
            if steps[side].kind == Kind::Unary(Unary::Abs) {
                let signed = steps[side].a;
                sides.push((signed, range * self.slots[signed].range.sign()));
            }
        }
        sides.retain(|(side, _)| *side >= self.tape.first_input());
        let first = sides
            .iter()
            .map(|(side, _)| *side)
            .min()
            .filter(|first| index - first <= MOST_REVISITED)?;

        let mut narrowed: Vec<Option<Interval>> = Vec::new();
        let real = |narrowed: &[Option<Interval>], step: usize| match step
            .checked_sub(first)
            .and_then(|at| narrowed[at])
        {
            Some(range) => range,
            None if self.slots[step].failure.is_some() => Interval::ENTIRE,
            None => self.slots[step].range,
        };
        for (here, step) in steps.iter().enumerate().take(index).skip(first) {
            let is_moved = |operand: usize| {
                operand != here && operand >= first && narrowed[operand - first].is_some()
            };
            let mut range = [step.a, step.b, step.c].into_iter().any(is_moved).then(|| {
                step.kind.real(
                    real(&narrowed, step.a),
                    real(&narrowed, step.b),
                    real(&narrowed, step.c),
                )
            });
            let is_margin = step.kind == Kind::Sub
                && test.a != test.b
                && [(test.a, test.b), (test.b, test.a)].contains(&(step.a, step.b));
            let limits = sides
                .iter()
                .filter(|(side, _)| *side == here)
                .map(|(_, limits)| *limits);
            for limits in limits.chain(is_margin.then_some(Interval::within(distance))) {
                range = Some(range.unwrap_or(Interval::ENTIRE).intersect(limits));
            }
            let range = range
                .filter(|_| self.slots[here].failure.is_none())
                .map(|range| range.intersect(self.slots[here].range));
            narrowed.push(range.filter(|range| !range.is_empty()));
        }
        Some((real(&narrowed, step.a) - real(&narrowed, step.b)).mag())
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
