//! Compares a float run with a real run, and finds the operation at which one of them failed.

use super::ball::Ball;
use super::floats::Floats;
use super::reals::{operands, Reals};
use crate::numbers::interval::{div_down, div_up, greater, lesser, Interval};
use crate::tape::{Kind, Tape};
use crate::{Demand, ErrorUnit, Fault, Hazard};

/// Bounds on the error of one draw. A run that fails has an infinite error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub least: f64,
    pub most: f64,
    /// Why `most` is infinite, if it is.
    pub hazard: Option<Hazard>,
}

/// The two runs of one draw.
pub(super) struct Runs<'a> {
    pub tape: &'a Tape,
    pub unit: ErrorUnit,
    pub floats: &'a Floats<'a>,
    pub reals: &'a Reals<'a>,
}

impl Outcome {
    /// Of two outcomes of one draw, the one with the lower bound.
    pub fn or_lower(self, other: Self) -> Self {
        if self.most < other.most {
            self
        } else {
            other
        }
    }

    /// Whether no more care could lower `most` by much.
    pub fn is_sharp(&self) -> bool {
        self.most <= 1.01 * self.least
    }
}

impl Runs<'_> {
    /// The error of the float run. `least` means nothing unless each float is a single one.
    pub fn outcome(&self) -> Outcome {
        let (floats, reals) = (&*self.floats.values, &*self.reals.values);
        let (outputs, checks) = (&*self.tape.outputs, &*self.tape.checks);
        let mut outcome = Outcome {
            least: 0.0,
            most: 0.0,
            hazard: None,
        };
        let mut at = 0;
        while at < outputs.len() + checks.len() {
            let check = at.checked_sub(outputs.len()).map(|at| &checks[at]);
            let index = check.map_or_else(|| outputs[at], |check| check.step);
            let (float, real) = (floats[index], reals[index]);
            at += 1;
            let (least, hazard) = match check {
                _ if !float.is_bounded() => (f64::INFINITY, self.float_failure(index)),
                Some(check) if check.demand == Demand::Holds && float.lo < 1.0 => {
                    let (origin, fault) = (check.origin, Fault::Panic);
                    (f64::INFINITY, Hazard { origin, fault })
                }
                Some(check) if check.demand != Demand::Agrees => continue,
                _ if !real.is_known() => (0.0, self.real_failure(index)),
                Some(_) if !self.differs(index) => continue,
                Some(_) if real.interval().contains(float.lo) => (0.0, self.flip(index)),
                Some(_) => (f64::INFINITY, self.flip(index)),
                None => {
                    let error = self.error(index, float, real);
                    outcome.least = greater(outcome.least, error.lo);
                    if error.hi < f64::INFINITY {
                        // In this order, no error at all stays a positive zero.
                        outcome.most = greater(error.hi, outcome.most);
                        continue;
                    }
                    let is_relative = self.unit == ErrorUnit::Relative;
                    let fault = if is_relative {
                        Fault::ZeroResult
                    } else {
                        Fault::Overflow
                    };
                    (error.lo, self.hazard(index, fault))
                }
            };
            if least == f64::INFINITY || outcome.hazard.is_none() {
                (outcome.most, outcome.hazard) = (f64::INFINITY, Some(hazard));
            }
            if least == f64::INFINITY {
                outcome.least = least;
                break;
            }
        }
        outcome
    }

    /// Encloses the error of the output at `index`, in the unit asked for.
    fn error(&self, index: usize, float: Interval, real: Ball) -> Interval {
        let distance = |float: f64| match Ball::exact(float) - real {
            gap if gap.is_known() => gap.interval().abs(),
            _ => Interval::NON_NEGATIVE,
        };
        let mut error = distance(float.lo);
        if float.lo != float.hi {
            error = error.hull(distance(float.hi));
        }
        let (format, sizes) = (&self.tape.steps[index].format, || real.interval().abs());
        let scale = match self.unit {
            ErrorUnit::Relative => sizes(),
            ErrorUnit::Ulps => Interval::new(format.ulp(sizes().lo), format.ulp(sizes().hi)),
            _ => return error,
        };
        if scale.hi == 0.0 && error.lo > 0.0 {
            return Interval::point(f64::INFINITY);
        }
        Interval::new(
            lesser(div_down(error.lo, scale.hi), f64::MAX),
            div_up(error.hi, scale.lo.abs()),
        )
    }

    /// Whether the two runs may have different values at `index`.
    fn differs(&self, index: usize) -> bool {
        let (float, real) = (self.floats.values[index], self.reals.values[index]);
        !(real.is_double() && float.lo == real.hi && float.hi == real.hi)
    }

    fn hazard(&self, index: usize, fault: Fault) -> Hazard {
        let origin = self.tape.steps[index].origin;
        Hazard { origin, fault }
    }

    /// The operation that made the float at `index` NaN or infinite.
    fn float_failure(&self, index: usize) -> Hazard {
        let values = &self.floats.values;
        let cause = self.trace(index, &|at| values[at], &|_, at| !values[at].is_bounded());
        let is_overflow = cause >= self.tape.first_input() && !values[cause].lo.is_nan();
        self.hazard(
            cause,
            if is_overflow {
                Fault::Overflow
            } else {
                self.floats.faults[cause]
            },
        )
    }

    /// The operation at which the real value at `index` became unknown.
    fn real_failure(&self, index: usize) -> Hazard {
        let values = &self.reals.values;
        let cause = self.trace(index, &|at| values[at].interval(), &|_, at| {
            !values[at].is_known()
        });
        self.hazard(cause, self.reals.faults[cause])
    }

    /// The comparison or rounding to an integer that made the runs differ at `index`.
    fn flip(&self, index: usize) -> Hazard {
        let leads_on =
            |reader: usize, at: usize| !self.tape.steps[reader].kind.decides() && self.differs(at);
        let cause = self.trace(index, &|at| self.floats.values[at], &leads_on);
        self.hazard(cause, Fault::Disagreement)
    }

    /// Goes back from `index` for as long as some operand of a reader `leads_on`. An arm counts only
    /// if its test's `truth` may take it.
    fn trace(
        &self,
        mut index: usize,
        truth: &dyn Fn(usize) -> Interval,
        leads_on: &dyn Fn(usize, usize) -> bool,
    ) -> usize {
        loop {
            let step = &self.tape.steps[index];
            let read = match step.kind {
                Kind::Select if truth(step.c) == Interval::ONE => [step.c, step.a, step.a],
                Kind::Select if truth(step.c) == Interval::ZERO => [step.c, step.b, step.b],
                Kind::Select => [step.c, step.a, step.b],
                _ => operands(step),
            };
            match read.iter().find(|&&at| at != index && leads_on(index, at)) {
                Some(&earlier) => index = earlier,
                None => return index,
            }
        }
    }
}
