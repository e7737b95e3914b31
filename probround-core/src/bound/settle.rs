//! Finishes a step's slot: narrows its exact result by the facts, and then rounds it.

use super::{rounding, Evaluator};
use crate::function::{Accuracy, Call};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_down, add_up, div_up, greater, mul_down, Interval};
use crate::tape::{Kind, Step};
use crate::Fault;

impl Evaluator<'_> {
    /// Finishes a slot from the step's `exact` result and the error bound that this has `inherited`.
    pub(super) fn settle(
        &mut self,
        index: usize,
        step: &Step,
        mut exact: Interval,
        mut inherited: ErrorBound,
    ) -> Result<(), Fault> {
        if self.ideal.is_some() {
            self.keep_to_ideal(index, &mut exact, &mut inherited);
        }
        let limits = self.limits(index, step);
        let real = exact.intersect(limits);
        let least = greater(
            greater(self.slots[index].least, real.mig()),
            self.distance_from_zero(index),
        );
        if index < self.facts.len() && self.facts[index].relative < 0.5 {
            let fact = &self.facts[index];
            if fact.relative < add_up(inherited.relative, div_up(inherited.residue, least)) {
                (inherited.relative, inherited.residue) = (fact.relative, 0.0);
            }
            let kept = mul_down(fact.from_zero, add_down(1.0, -fact.relative));
            self.slots[index].least = greater(self.slots[index].least, kept);
        }
        let inherited = inherited.within(least, greater(real.mag(), 0.0));
        let exact = self.apply_facts(index, exact, limits, inherited.absolute);
        let least = self.slots[index].least;
        let error = if let Accuracy::Ulps(ulps) = step.accuracy {
            let call = Call {
                libm_ulps: self.tape.libm_ulps,
                ..Call::new(&step.format, ulps, exact)
            };
            let (a, b) = (self.slots[step.a].range, self.slots[step.b].range);
            let (error, range) = match step.kind {
                Kind::Binary(function) => call.binary(function, a, b)?,
                Kind::Unary(function) => call.unary(function, a)?,
                _ => (ErrorBound::UNKNOWN, Interval::ENTIRE),
            };
            if range.mag() > step.format.max {
                return Err(Fault::Overflow);
            }
            let slot = &mut self.slots[index];
            (slot.range, slot.own, slot.quantum) =
                (range, error.absolute, step.format.quantum(range));
            error
        } else {
            rounding::round(&mut self.slots, index, step, exact)?;
            rounding::as_error_bound(&self.slots, index, step, least)
        };
        let slot = &mut self.slots[index];
        slot.least = slot.range.mig();
        if least > 0.0 && slot.least == 0.0 {
            slot.least = greater(error.around(Interval::point(least)).lo, 0.0);
            slot.quantum = greater(
                slot.quantum,
                step.format.quantum(Interval::point(slot.least)),
            );
        }
        slot.error_bound = inherited.then(error).within(slot.least, slot.range.mag());
        self.track_root(index, step, error);
        Ok(())
    }

    /// Encloses the real value of a step, by other means than its operation.
    #[inline(always)]
    fn limits(&self, index: usize, step: &Step) -> Interval {
        let mut limits = self.slots[index].limits;
        if self.sees_through_arguments() {
            limits = limits.intersect(self.limits_by_offset(index));
        }
        if !(self.uses_identities && step.kind.is_sum()) {
            return limits;
        }
        limits.intersect(
            self.tape
                .limits_by_identity(index, &|step| self.range_if_any(step)),
        )
    }

    /// Narrows `range`, all of whose values are within `error` of the real one, to what the facts
    /// allow, and raises the slot's `least` to match.
    pub(super) fn apply_facts(
        &mut self,
        index: usize,
        mut range: Interval,
        limits: Interval,
        error: f64,
    ) -> Interval {
        let mut least = self.slots[index].least;
        let whole = range;
        if limits.lo > range.lo || limits.hi < range.hi {
            range = range.intersect(limits.widen(error));
        }
        let from_zero = self.distance_from_zero(index);
        if from_zero > 0.0 {
            least = greater(least, add_down(from_zero, -error));
        }
        if least > 0.0 && range.lo > -least {
            range.lo = greater(range.lo, least);
        } else if least > 0.0 && range.hi < least {
            range = range.min(Interval::point(-least));
        }
        if range.is_empty() {
            // Past a guard, the points that skip the arm may still be possible.
            self.is_ruled_out |= !self.is_guarded;
            range = whole;
        }
        self.slots[index].least = greater(least, range.mig());
        range
    }
}
