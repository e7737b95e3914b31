//! The points of a box at which a comparison can flip, or a function jump, and what that costs.
//!
//! The two sides of a comparison are all but equal there, so arms that meet are near. That is
//! shown by intervals or by [`algebra`]. Where the arms do not meet, as at a wrap, their results
//! still may, so both are [`followed`] to the outputs.

mod algebra;
mod followed;
mod sides;
mod wrap;

pub(super) use followed::Followed;

use super::Evaluator;
use crate::numbers::interval::Interval;
use crate::tape::{Kind, Step};
use crate::Unary;

/// The most steps from a comparison's operands on that are looked at again.
const MOST_REVISITED: usize = 200;

/// Algebra is tried on a gap that is this many times the errors beside it.
const WORTH_ALGEBRA: f64 = 4.0;
const ALGEBRA_COST: usize = 100;

/// The real values at those points of the box at which one comparison can flip.
struct Flip<'e> {
    evaluator: &'e Evaluator<'e>,
    test: &'e Step,
    /// The real sides are at most this far apart.
    distance: f64,
    /// From the step `first` on, the ranges that are narrower there than on the box.
    first: usize,
    narrowed: Vec<Option<Interval>>,
}

impl Evaluator<'_> {
    /// Encloses the real first arm of a selection less its second, where its test can flip.
    /// `arm_errors` is the error that it has anyway.
    pub(super) fn gap_at_flip(&mut self, index: usize, step: &Step, arm_errors: f64) -> Interval {
        let mut attempts = std::mem::take(&mut self.algebra);
        let (mut gap, mut work) = (Interval::ENTIRE, 0);
        if let Some(flip) = Flip::of(self, index, index) {
            gap = flip.real(step.a) - flip.real(step.b);
            if gap.mag() > WORTH_ALGEBRA * (arm_errors + flip.distance) && attempts.is_due() {
                let closer = flip
                    .gap_by_algebra(step)
                    .filter(|closer| closer.mag() < 0.25 * gap.mag());
                (gap, work) = (
                    closer.unwrap_or(gap),
                    attempts.record(closer.is_some(), ALGEBRA_COST),
                );
            }
        }
        (self.algebra, self.work) = (attempts, self.work + work);
        gap
    }
}

impl<'e> Flip<'e> {
    /// The flip of the test of the selection `select`, for the steps before `end`.
    fn of(evaluator: &'e Evaluator<'e>, select: usize, end: usize) -> Option<Self> {
        let (steps, slots) = (&*evaluator.tape.steps, &*evaluator.slots);
        let mut test = &steps[steps[select].c];
        // `!`, and `&&` or `||` with a part that cannot flip, flip only with their other part.
        while test.kind == Kind::Select {
            let mut flipping = [test.a, test.b, test.c].into_iter().filter(|&part| {
                slots[part].error_bound.absolute > 0.0 || slots[part].failure.is_some()
            });
            let (Some(part), None) = (flipping.next(), flipping.next()) else {
                return None;
            };
            test = &steps[part];
        }
        let margin = Some(&slots[test.c]).filter(|margin| margin.failure.is_none())?;
        let distance = margin.error_bound.absolute;
        let mut sides = match test.kind {
            Kind::Compare(_) => vec![
                (test.a, slots[test.b].range.widen(distance)),
                (test.b, slots[test.a].range.widen(distance)),
            ],
            Kind::IsSignNegative => vec![(test.a, Interval::within(distance))],
            _ => return None,
        };
        for at in 0..sides.len() {
            let (side, range) = sides[at];
            if steps[side].kind == Kind::Unary(Unary::Abs) {
                let signed = steps[side].a;
                sides.push((signed, range * slots[signed].range.sign()));
            }
        }
        sides.retain(|(side, _)| *side >= evaluator.tape.first_input());
        let first = sides.iter().map(|(side, _)| *side).min();
        let mut flip = Self {
            evaluator,
            test,
            distance,
            first: first.filter(|first| select - first <= MOST_REVISITED)?,
            narrowed: Vec::new(),
        };
        for here in flip.first..end.min(select + MOST_REVISITED) {
            let range = flip.narrow(here, &sides);
            flip.narrowed.push(range);
        }
        Some(flip)
    }

    /// The jump of the function `step`, which narrows no range.
    fn at_jump(evaluator: &'e Evaluator<'e>, step: usize) -> Self {
        let test = &evaluator.tape.steps[step];
        Self {
            evaluator,
            test,
            distance: evaluator.slots[test.a].error_bound.absolute,
            first: test.a.max(step.saturating_sub(MOST_REVISITED)),
            narrowed: Vec::new(),
        }
    }

    /// The range of the next step, if the flip tells anything of it or of its operands.
    fn narrow(&self, here: usize, sides: &[(usize, Interval)]) -> Option<Interval> {
        let (step, slot) = (
            &self.evaluator.tape.steps[here],
            &self.evaluator.slots[here],
        );
        let is_moved = |operand: usize| operand != here && self.narrower(operand).is_some();
        // The real value of these does not follow from their operands' real values.
        let follows = !slot.is_forced && !step.is_argument;
        let mut range = (follows && (is_moved(step.a) || is_moved(step.b) || is_moved(step.c)))
            .then(|| {
                step.kind
                    .real(self.real(step.a), self.real(step.b), self.real(step.c))
            });
        let test = self.test;
        let is_margin = step.kind == Kind::Sub
            && test.a != test.b
            && [(test.a, test.b), (test.b, test.a)].contains(&(step.a, step.b));
        let limits = sides
            .iter()
            .filter(|(side, _)| *side == here)
            .map(|(_, limits)| *limits);
        for limits in limits.chain(is_margin.then_some(Interval::within(self.distance))) {
            range = Some(range.unwrap_or(Interval::ENTIRE).intersect(limits));
        }
        Some(range?.intersect(slot.range))
            .filter(|range| slot.failure.is_none() && !range.is_empty())
    }

    fn narrower(&self, step: usize) -> Option<Interval> {
        *self.narrowed.get(step.checked_sub(self.first)?)?
    }

    /// Encloses the real value of `step`.
    fn real(&self, step: usize) -> Interval {
        self.narrower(step)
            .unwrap_or_else(|| self.evaluator.range_if_any(step))
    }
}
