//! Bounds on errors that do not depend on the scale of the inputs.
//!
//! On a box, the error of `a·b / (|a| |b|)` is the greatest error of `a·b` over the least `|a| |b|`,
//! though no input gives both. Here errors are carried forwards as formulas of the real values, such
//! as `3ε Σ|aᵢbᵢ|`, and are bounded only after the division, by [Hölder's inequality](super::algebra).
//! Each rule holds whether or not the operation rounds, so the bounds hold in every run of the box pass.

mod error;
mod rules;

use super::algebra::Algebra;
use super::sums::narrowed;
use super::Facts;
use crate::bound::{Evaluator, Slot};
use crate::function::{Accuracy, Call};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{greater, lesser, Interval};
use crate::search::Parts;
use crate::tape::canonical::{product, Scaled};
use crate::tape::{Fact, Kind, Step, Tape};
use crate::{Binary, Unary};
use error::Error;

struct Pass<'a> {
    algebra: Algebra<'a>,
    facts: &'a mut [Fact],
    /// What the box pass finds on the largest box.
    slots: &'a [Slot],
    errors: Vec<Error>,
    /// How many more times each step will be read.
    readers: Vec<usize>,
    /// For each divisor so far, its whole error as a share of its size.
    shares: Vec<Option<f64>>,
}

/// The box pass's bound replaces a formula that is this many times as large at its worst.
const WORSE: f64 = 4.0;

/// The most copies of pieces that the readers of one step may make.
const MOST_COPIES: usize = 2000;

/// Longer tapes have so many terms that their sums stay near one size.
const MOST_STEPS: usize = 6000;

impl Facts {
    /// Whether [`scale_errors`](Self::scale_errors) could find anything.
    pub fn has_scale(tape: &Tape) -> bool {
        let changes_scale = |step: &Step| match step.kind {
            Kind::Div => step.b >= tape.first_input(),
            Kind::Unary(Unary::Sqrt) | Kind::Binary(Binary::Powf) => true,
            _ => false,
        };
        tape.steps.len() <= MOST_STEPS && tape.steps.iter().any(changes_scale)
    }

    /// Draws the consequences of the facts that keep divisors off zero, for the ranges of later
    /// steps and for what each step inherits. It costs no probability.
    pub fn scale_errors(&mut self, tape: &Tape, parts: &Parts) {
        if !Self::has_scale(tape) {
            return;
        }
        let mut algebra = Algebra::new(tape);
        self.floors.iter().for_each(|floor| algebra.assume(floor));
        for (index, step) in tape.steps.iter().enumerate() {
            let [a, b, c] = [step.a, step.b, step.c].map(|operand| self.steps[operand].real);
            let fact = &mut self.steps[index];
            algebra.learn(index, fact.real, fact.from_zero);
            if index >= tape.first_operation() {
                fact.real = narrowed(fact.real, step.kind.real(a, b, c));
                fact.real = narrowed(fact.real, algebra.limits(index));
                fact.from_zero = greater(algebra.least(index), fact.from_zero);
                algebra.learn(index, fact.real, fact.from_zero);
            }
        }
        let mut evaluator = Evaluator::tracking(tape, &self.steps);
        evaluator.enclose(&parts.root_box());
        let slots = evaluator.slots;
        let pass = Pass {
            algebra: algebra.refreshed(),
            facts: &mut self.steps,
            slots: &slots,
            errors: Vec::with_capacity(slots.len()),
            readers: tape.readers(),
            shares: vec![None; slots.len()],
        };
        pass.run();
    }
}

impl Pass<'_> {
    fn run(mut self) {
        let steps = &*self.algebra.tape.steps;
        let mut in_sums = vec![0; steps.len()];
        for step in steps.iter().filter(|step| step.kind.is_sum()) {
            in_sums[step.a] += 1;
            in_sums[step.b] += usize::from(step.b != step.a);
        }
        for (index, step) in steps.iter().enumerate() {
            let (slot, size) = (&self.slots[index], self.size(index));
            let by_box = match slot.failure {
                None => slot.error_bound,
                Some(_) => ErrorBound::UNKNOWN,
            };
            let found = self.inherited(index, step).and_then(|mut error| {
                self.tighten(index, step, &mut error);
                let fact = &mut self.facts[index];
                fact.inherited = lesser(error.absolute(size), fact.inherited);
                error.round(self.rounding(index, step)?);
                Some(error).filter(|error| error.absolute(size) <= WORSE * by_box.absolute)
            });
            // The box pass's bound always holds, in either form. The tests only pick the more useful.
            let is_relative = by_box.residue <= 0.5 * by_box.absolute && by_box.residue.is_finite();
            let mut error = found.unwrap_or_else(|| match is_relative {
                true => Error::of_bound(by_box.relative, by_box.residue),
                false => Error::of_source(by_box.absolute, index),
            });
            // What many sums read, as they do a mean, has one error that may cancel among them.
            let is_compound = error.pieces.len() > 1 || error.relative > 1.5 * step.format.epsilon;
            if (in_sums[index] > 1 && is_compound && !self.is_quotient(index))
                || self.readers[index].saturating_sub(1) * error.pieces.len() > MOST_COPIES
            {
                error = Error::of_source(lesser(error.absolute(size), by_box.absolute), index);
            }
            self.errors.push(error);
        }
    }

    /// The error of the step's exact result, if there is a rule for its kind.
    fn inherited(&mut self, index: usize, step: &Step) -> Option<Error> {
        let (a, b, c) = (step.a, step.b, step.c);
        match step.kind {
            Kind::Convert => {
                let mut error = self.read(a);
                // An argument is its operand's float even in a run in which other readers have the
                // real value, so what it inherits cannot cancel against what they do.
                if step.is_argument {
                    error.forget_sources();
                }
                Some(error)
            }
            Kind::Neg => Some(self.negative(a)),
            Kind::Add | Kind::Sub if a != b => {
                let (first, second) = (self.read(a), self.read(b));
                let sign = if step.kind == Kind::Add { 1.0 } else { -1.0 };
                Some(self.sum((first, self.operand(a)), (second, b), sign))
            }
            Kind::Add => {
                let mut error = self.read(a);
                error.multiply(&Scaled::constant(Interval::point(2.0)), 2.0);
                Some(error)
            }
            Kind::Binary(Binary::Atan2) => self.angle(a, b),
            Kind::Mul | Kind::Square => Some(self.product(a, b)),
            Kind::MulAdd => {
                let (x, y) = (self.value(a), self.value(b));
                let value = Scaled {
                    scale: x.scale * y.scale,
                    factors: product(&x.factors, &y.factors, 1),
                };
                let kind = if a == b { Kind::Square } else { Kind::Mul };
                let range = kind.real(self.facts[a].real, self.facts[b].real, Interval::ZERO);
                let (first, second) = (self.product(a, b), self.read(c));
                Some(self.sum((first, (value, range)), (second, c), 1.0))
            }
            Kind::Div => self.quotient(a, b),
            Kind::Unary(Unary::Sqrt) => self.root(index, a),
            Kind::Binary(Binary::Powf) if self.errors[b].absolute(1.0) == 0.0 => {
                self.power(index, a, self.facts[b].real)
            }
            Kind::Unary(Unary::Powi(n)) => self.power(index, a, Interval::point(n.into())),
            Kind::Unary(Unary::Exp) if self.facts[a].real.hi <= 0.0 => self.decay(a),
            // These move by no more than their operands do, and keep a common relative error.
            Kind::Unary(Unary::Abs) | Kind::Binary(Binary::Min | Binary::Max | Binary::Hypot) => {
                let mut error = self.settled(a);
                if step.kind != Kind::Unary(Unary::Abs) {
                    error = error.joined(self.settled(b));
                }
                error.forget_sources();
                Some(error).filter(|error| error.relative <= 1.0)
            }
            _ => None,
        }
    }

    /// Bounds the pieces together, where a division or a root has changed their scale.
    fn tighten(&mut self, index: usize, step: &Step, error: &mut Error) {
        let is_scaled = !step.kind.is_sum() || self.is_quotient(index);
        if is_scaled && error.has_quotient() {
            let most = error.most_over(&mut self.algebra, &Scaled::constant(Interval::ONE));
            error.most = lesser(most, error.most);
        }
    }

    fn is_quotient(&self, step: usize) -> bool {
        let term = self.algebra.form.term(step);
        term.is_some_and(|term| term.factors.iter().any(|factor| factor.halves < 0))
    }

    fn rounding(&self, index: usize, step: &Step) -> Option<ErrorBound> {
        let (format, slot) = (&step.format, &self.slots[index]);
        let is_known = slot.failure.is_none();
        Some(match step.accuracy {
            Accuracy::Exact => ErrorBound::NONE,
            Accuracy::Nearest if is_known && slot.own == 0.0 => ErrorBound::NONE,
            Accuracy::Nearest => ErrorBound {
                absolute: f64::INFINITY,
                relative: if step.rounding_share == 0.0 {
                    0.0
                } else {
                    format.epsilon
                },
                residue: format.delta,
            },
            Accuracy::Ulps(ulps) => {
                let call = Call {
                    libm_ulps: self.algebra.tape.libm_ulps,
                    ..Call::new(format, ulps, Some(slot.range).filter(|_| is_known)?)
                };
                let (a, b) = (self.slots[step.a].range, self.slots[step.b].range);
                match step.kind {
                    Kind::Binary(function) => call.binary(function, a, b).ok()?.0,
                    Kind::Unary(function) => call.unary(function, a).ok()?.0,
                    _ => return None,
                }
            }
        })
    }

    /// The error of `step`, for one of its readers.
    fn read(&mut self, step: usize) -> Error {
        self.readers[step] = self.readers[step].saturating_sub(1);
        if self.readers[step] > 0 {
            return self.errors[step].clone();
        }
        // The last reader takes the pieces, so that a running sum takes linear time.
        let own = &mut self.errors[step];
        std::mem::replace(own, Error::of_bound(own.relative, own.besides_relative()))
    }

    /// The same, for a reader that is no sum.
    fn settled(&mut self, step: usize) -> Error {
        self.errors[step].cancel(&mut self.algebra);
        self.read(step)
    }

    fn negative(&mut self, step: usize) -> Error {
        let mut error = self.read(step);
        error.multiply(&Scaled::constant(-Interval::ONE), 1.0);
        error
    }

    /// The real value of `step`: its form, or if it has none, its range.
    fn value(&self, step: usize) -> Scaled {
        let form = self.algebra.form;
        form.term(step).map_or_else(
            || Scaled::constant(self.facts[step].real),
            |term| form.scaled(term),
        )
    }

    fn operand(&self, step: usize) -> (Scaled, Interval) {
        (self.value(step), self.facts[step].real)
    }

    fn size(&self, step: usize) -> f64 {
        self.facts[step].real.mag()
    }

    /// The least size of the real value of `step`. The box pass's holds in every run.
    fn least(&self, step: usize) -> f64 {
        let (fact, slot) = (&self.facts[step], &self.slots[step]);
        let by_box = if slot.failure.is_none() {
            slot.least
        } else {
            0.0
        };
        greater(greater(fact.real.mig(), fact.from_zero), by_box)
    }
}
