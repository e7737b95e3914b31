//! Arguments that are computed in floats from the draws, and are exact from there on.
//!
//! Facts speak of *ideal* values, for which the arguments too are computed over the reals. A first
//! pass therefore sees through the arguments, and counts their roundings as any others. The real
//! computation is one of its runs, that in which only the arguments are floats, and so is every
//! later run. A second pass, in which arguments have no error, can thus keep to its enclosures.
//!
//! That run is not in the tape's order. Where the function repeats the formula of an argument, one
//! step is a float to the argument and real to its other readers. Intervals hold any such mixture,
//! but a rule of the first pass that lets errors cancel must not follow them through an argument.

use super::{Evaluator, Slot};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{greater, lesser, mul_up, Interval};
use crate::tape::{Fact, Tape};
use crate::ErrorUnit;

pub(super) fn are_in(tape: &Tape) -> bool {
    tape.steps.iter().any(|step| step.is_argument)
}

impl<'a> Evaluator<'a> {
    /// The evaluator of the second pass, which owns that of the first.
    pub(super) fn with_arguments(tape: &'a Tape, unit: ErrorUnit, facts: &'a [Fact]) -> Self {
        let mut evaluator = Self::without_facts(tape, unit);
        evaluator.ideal = Some(Box::new(Self::tracking(tape, facts)));
        evaluator
    }

    /// An evaluator that takes arguments as exact, and knows nothing but the box.
    pub(super) fn without_facts(tape: &'a Tape, unit: ErrorUnit) -> Self {
        let mut evaluator = Self::with(tape, unit, &[], true);
        evaluator.looks.clear();
        evaluator.uses_identities = false;
        for (slot, step) in evaluator.slots.iter_mut().zip(&tape.steps) {
            slot.is_cut = step.is_argument;
        }
        evaluator
    }

    /// Whether this is a first pass.
    #[inline(always)]
    pub(super) fn sees_through_arguments(&self) -> bool {
        self.keeps_slopes && !self.offsets.is_empty()
    }

    /// Encloses the ideal value of a step by the terms that do not cancel in it.
    pub(super) fn limits_by_offset(&self, index: usize) -> Interval {
        match &self.offsets[index] {
            Some(offset) => offset.value(&|step| self.range_if_any(step)),
            None => Interval::ENTIRE,
        }
    }

    /// Runs the first pass, if there is one.
    pub(super) fn enclose_ideal(&mut self, draws: &[Interval]) {
        if let Some(ideal) = &mut self.ideal {
            let start = ideal.work;
            ideal.enclose_closely(draws);
            self.work += (ideal.work - start) / 2;
        }
    }

    /// What the first pass found of `step`, if it found anything.
    #[inline(always)]
    pub(super) fn ideal_slot(&self, step: usize) -> Option<&Slot> {
        match &self.ideal {
            Some(ideal) if ideal.slots[step].failure.is_none() => Some(&ideal.slots[step]),
            _ => None,
        }
    }

    /// Narrows a step's exact result, its least size and its inherited error by the first pass.
    pub(super) fn keep_to_ideal(
        &mut self,
        index: usize,
        exact: &mut Interval,
        inherited: &mut ErrorBound,
    ) {
        let Some(&ideal) = self.ideal_slot(index) else {
            return;
        };
        // The two are disjoint only where no input gives the step a value.
        if !exact.intersect(ideal.range).is_empty() {
            *exact = exact.intersect(ideal.range);
        }
        self.slots[index].least = greater(self.slots[index].least, ideal.least);
        // A run and the real computation are both that near the ideal value.
        inherited.absolute = lesser(inherited.absolute, mul_up(2.0, ideal.error_bound.absolute));
    }

    /// How far the value of `step` is, in any run, from the real value of which facts speak.
    pub fn distance_from_facts(&self, step: usize) -> f64 {
        match (&self.ideal, self.ideal_slot(step)) {
            (None, _) => self.slots[step].error_bound.absolute,
            (_, Some(ideal)) => ideal.error_bound.absolute,
            _ => f64::INFINITY,
        }
    }
}
