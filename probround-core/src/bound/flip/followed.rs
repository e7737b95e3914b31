//! A second bound for a box on which a jump costs much, as in `sin(TAU * fract(x))`.
//!
//! Force each jump that may flip to the outcome that it has in floats. The forced program is smooth,
//! and has the same float results, so a box pass bounds how far those are from its real ones. Then
//! set the jumps free again, from the last to the first. Each changes the real results only if its
//! real operand is within its error of the jump, and then by the gap between the two
//! [sides](super::sides) there.

use super::sides::gaps;
use super::wrap::Wrap;
use crate::bound::attempts::Attempts;
use crate::bound::Evaluator;
use crate::function::Local;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, greater, lesser, mul_up, Interval};
use crate::program::Demand;
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Fault};

/// The evaluator of the forced program, which is made when it is first needed.
#[derive(Default)]
pub(in crate::bound) struct Followed<'a> {
    evaluator: Option<Box<Evaluator<'a>>>,
    attempts: Attempts,
    /// Whether it gave the last bound.
    is_in_use: bool,
}

/// A jump is worth following if it is this many times the error that sets it off.
const WORTH_FOLLOWING: f64 = 16.0;

/// The most steps that the gaps of one box may visit.
const MOST_VISITED: usize = 100_000;

/// With more outputs, each has only the error that it inherits.
const MOST_BACKWARD_PASSES: usize = 4;

impl<'a> Evaluator<'a> {
    /// The evaluator whose slots explain the last bound.
    pub fn explained(&self) -> &Evaluator<'a> {
        match &self.followed.evaluator {
            Some(forced) if self.followed.is_in_use => forced,
            _ => self,
        }
    }

    /// Forgets what was followed on the last box.
    pub(in crate::bound) fn forget_jumps(&mut self) {
        (self.has_costly_jump, self.followed.is_in_use) = (false, false);
    }

    /// Notes a jump of `size` that an `error` may set off.
    pub(in crate::bound) fn note_jump(&mut self, size: f64, error: f64) {
        self.has_costly_jump |= size > WORTH_FOLLOWING * error && !self.keeps_slopes;
    }

    /// The less of `bound`, which the box has just been given, and that by following its jumps.
    pub(in crate::bound) fn follow_jumps(&mut self, draws: &[Interval], bound: f64) -> f64 {
        if !self.followed.attempts.is_due() {
            return bound;
        }
        let mut forced = self.followed.evaluator.take().unwrap_or_else(|| {
            let mut forced = Box::new(Self::without_facts(self.tape, self.unit));
            (forced.forcible, forced.guards) = (forcible(self.tape), Default::default());
            forced
        });
        forced.work = 0;
        let closer = self
            .by_forcing(&mut forced, draws, bound)
            .unwrap_or(f64::INFINITY);
        self.work += self
            .followed
            .attempts
            .record(closer < 0.5 * bound, forced.work);
        self.followed.evaluator = Some(forced);
        self.followed.is_in_use = closer < 0.5 * bound;
        if self.followed.is_in_use {
            closer
        } else {
            bound
        }
    }

    fn by_forcing(&self, forced: &mut Self, draws: &[Interval], bound: f64) -> Option<f64> {
        let outputs = &*self.tape.outputs;
        forced.enclose(draws);
        if outputs
            .iter()
            .any(|&output| forced.slots[output].failure.is_some())
        {
            return None;
        }
        let mut errors = Vec::new();
        for &output in outputs {
            let inherited = forced.slots[output].error_bound.absolute;
            errors.push(match outputs.len() <= MOST_BACKWARD_PASSES {
                true => lesser(inherited, forced.backward(output)),
                false => inherited,
            });
        }
        let worst_of = |errors: &[f64]| {
            let mut worst = (0.0, outputs[0]);
            for (&output, &error) in outputs.iter().zip(errors) {
                let error = self.in_unit(output, error);
                worst = if error > worst.0 {
                    (error, output)
                } else {
                    worst
                };
            }
            worst
        };
        let mut visited = 0;
        for source in self.tape.first_operation()..self.slots.len() {
            if !forced.slots[source].is_forced || forced.slots[source].failure.is_some() {
                continue;
            }
            for (error, gap) in errors.iter_mut().zip(gaps(forced, source)) {
                *error = add_up(*error, gap);
            }
            visited += self.slots.len() - source;
            forced.work += 2 * (self.slots.len() - source);
            if visited > MOST_VISITED || worst_of(&errors).0 >= 0.5 * bound {
                return None;
            }
        }
        let (worst, output) = worst_of(&errors);
        forced.worst_output = output;
        forced.backward(output);
        Some(worst)
    }

    pub(in crate::bound) fn may_force(&self, index: usize) -> bool {
        index < self.forcible.len() && self.forcible[index]
    }

    /// Fills the slot of a function that may jump as if it went on past the jump, unless its
    /// error may span several.
    pub(in crate::bound) fn force_function(
        &mut self,
        index: usize,
        step: &Step,
        local: &Local,
    ) -> Option<Result<(), Fault>> {
        let (a, b) = (&self.slots[step.a], &self.slots[step.b]);
        let error = add_up(
            mul_up(local.da.mag(), a.error_bound.absolute),
            mul_up(local.db.mag(), b.error_bound.absolute),
        );
        let spacing = if let Kind::Binary(_) = step.kind {
            b.range.mig()
        } else {
            1.0
        };
        if greater(error, a.error_bound.absolute) >= 0.25 * spacing {
            return None;
        }
        let slot = &mut self.slots[index];
        (slot.da, slot.db, slot.least) = (local.da, local.db, 0.0);
        (slot.is_cut, slot.is_forced) = (false, true);
        // The float is in the function's range, and every run is within two errors of it.
        Some(self.settle(
            index,
            step,
            local.value.widen(2.0 * error),
            ErrorBound::of(error),
        ))
    }

    /// Finishes the slot of a selection that takes the arm of the floats in every run.
    pub(in crate::bound) fn force_selection(&mut self, index: usize, step: &Step) {
        let is_wrap = Wrap::of(self.tape, step).is_some();
        let slot = &mut self.slots[index];
        slot.is_forced = true;
        if is_wrap {
            // Its arms are taken to go on past the limit, where those on the tape stop.
            let error = slot.error_bound.absolute;
            let overshoot = self.slots[self.tape.steps[step.c].c].error_bound.absolute;
            let slot = &mut self.slots[index];
            slot.range = slot.range.widen(2.0 * overshoot);
            (slot.least, slot.error_bound) = (slot.range.mig(), ErrorBound::of(error));
        }
    }
}

/// The steps that can be forced. A truth value is not: its flip is charged where a float reads it.
fn forcible(tape: &Tape) -> Box<[bool]> {
    let mut is_truth = vec![false; tape.steps.len()];
    for check in tape
        .checks
        .iter()
        .filter(|check| check.demand != Demand::Finite)
    {
        is_truth[check.step] = true;
    }
    let mut forcible = vec![false; tape.steps.len()];
    for (index, step) in tape.steps.iter().enumerate().rev() {
        forcible[index] = !is_truth[index] && step.kind != Kind::Binary(Binary::Atan2);
        if step.kind == Kind::Select {
            is_truth[step.c] = true;
            if is_truth[index] {
                (is_truth[step.a], is_truth[step.b]) = (true, true);
            }
        }
    }
    forcible.into()
}
