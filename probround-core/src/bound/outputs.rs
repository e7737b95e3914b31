//! The bound of a whole box: whether it fails, and else the greatest error of an output.

use super::{Evaluator, Failure};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, div_up, greater, lesser, Interval};
use crate::numbers::order::sorted_by;
use crate::program::Demand;
use crate::tape::Kind;
use crate::{ErrorUnit, Fault, Hazard};

/// The most steps spent on the backward passes of one box.
const MOST_BACKWARD_WORK: usize = 2_000_000;

impl Evaluator<'_> {
    /// A bound on the error of every output wherever the real draws are in `draws` and the facts
    /// hold. It is infinite where [`failure`](Self::failure) is set.
    pub fn bound(&mut self, draws: &[Interval]) -> f64 {
        self.enclose_closely(draws);
        self.failure = None;
        if self.is_ruled_out {
            return 0.0;
        }
        self.failure = self.first_failure();
        if self.failure.is_some() {
            return f64::INFINITY;
        }
        let bound = self.bound_outputs();
        if bound < f64::INFINITY {
            return match self.has_costly_jump {
                true => self.follow_jumps(draws, bound),
                false => bound,
            };
        }
        let may_be_zero =
            self.unit == ErrorUnit::Relative && self.slots[self.worst_output].least == 0.0;
        let fault = if may_be_zero {
            Fault::ZeroResult
        } else {
            Fault::Diverged
        };
        self.failure = Some(Failure::at(self.tape, self.worst_output, fault));
        f64::INFINITY
    }

    /// Every cause of the last bound's being infinite that no other cause hides.
    pub fn failures(&self) -> Vec<Failure> {
        let checked = self.tape.checks.iter().map(|check| check.step);
        let mut matters = vec![false; self.slots.len()];
        for step in self.tape.outputs.iter().copied().chain(checked) {
            matters[step] = true;
        }
        let mut failures = Vec::from_iter(self.failure);
        for (index, step) in self.tape.steps.iter().enumerate().rev() {
            let Some(failure) = self.slots[index].failure.filter(|_| matters[index]) else {
                continue;
            };
            if failure.step == index {
                failures.push(failure);
                continue;
            }
            let test = &self.slots[step.c];
            let is_decided = step.kind == Kind::Select && test.failure.is_none();
            matters[step.a] |= !is_decided || test.range.hi > 0.0;
            matters[step.b] |= !is_decided || test.range.lo < 1.0;
            matters[step.c] = true;
        }
        failures
    }

    fn first_failure(&self) -> Option<Failure> {
        let (outputs, checks) = (&*self.tape.outputs, &*self.tape.checks);
        let mut index = 0;
        while index < outputs.len() {
            if let Some(failure) = self.slots[outputs[index]].failure {
                return Some(failure);
            }
            index += 1;
        }
        index = 0;
        while index < checks.len() {
            let (check, slot) = (&checks[index], &self.slots[checks[index].step]);
            index += 1;
            let fault = match check.demand {
                _ if slot.failure.is_some() => return slot.failure,
                Demand::Holds if slot.floats.lo < 1.0 => Fault::Panic,
                Demand::Agrees if slot.error_bound.absolute > 0.0 => Fault::Disagreement,
                _ => continue,
            };
            return Some(Failure {
                step: check.step,
                hazard: Hazard {
                    origin: check.origin,
                    fault,
                },
            });
        }
        None
    }

    /// Each output has the less of its inherited error and that of a backward pass. The passes go
    /// by falling inherited error, until the rest cannot matter or a pass has gained little.
    fn bound_outputs(&mut self) -> f64 {
        let tape = self.tape;
        if let [output] = *tape.outputs {
            let absolute = self.backward(output);
            return if self.tracks_errors {
                self.in_unit(output, absolute)
            } else {
                absolute
            };
        }
        let inherited = |&output: &usize| (self.in_unit(output, f64::INFINITY), output);
        let ranked = sorted_by(
            tape.outputs.iter().map(inherited).collect(),
            |(inherited, _): &(f64, usize)| -inherited,
        );
        let (start, mut last) = (self.work, ranked[0].1);
        let (mut worst, mut is_gaining) = (0.0, true);
        self.worst_output = last;
        for (rank, &(inherited, output)) in ranked.iter().enumerate() {
            if rank > 0 && inherited <= worst {
                break;
            }
            let mut bound = inherited;
            if (is_gaining || rank < 4) && self.work - start < MOST_BACKWARD_WORK {
                let absolute = self.backward(output);
                (bound, last) = (self.in_unit(output, absolute), output);
                is_gaining = bound < 0.9 * inherited;
            }
            if bound > worst {
                (worst, self.worst_output) = (bound, output);
            }
        }
        if last != self.worst_output {
            // Blame and shares are read from the adjoints.
            self.backward(self.worst_output);
        }
        worst
    }

    /// The error of `output` in the unit asked for, given one more bound on its absolute error.
    pub fn in_unit(&self, output: usize, absolute: f64) -> f64 {
        let slot = &self.slots[output];
        let error_bound = ErrorBound {
            absolute: lesser(absolute, slot.error_bound.absolute),
            ..slot.error_bound
        };
        let least = greater(slot.least, self.distance_from_zero(output));
        match self.unit {
            ErrorUnit::Relative => error_bound.ratio(least),
            ErrorUnit::Ulps => {
                // The spacing at any number is over ε times its size.
                let format = &self.tape.steps[output].format;
                let spacing = format.ulp(least);
                let scaled = add_up(
                    div_up(error_bound.relative, format.epsilon),
                    div_up(error_bound.residue, spacing),
                );
                lesser(div_up(error_bound.absolute, spacing), scaled)
            }
            _ => error_bound.absolute,
        }
    }
}
