//! A bound on the error for every input in a box.
//!
//! Picture the run in which the first `k` steps are floats and the rest are exact. As `k` grows it
//! turns from the real computation into the float one, one rounding at a time. A [`forward`] pass
//! encloses each step's value in all those runs, with its [`rounding`]. A [`backward`] pass encloses
//! the slope of an output by each step, so that the mean value theorem bounds each change, with no
//! remainder. Where slopes do not tell, errors are [`inherited`] forwards instead.
//!
//! The other modules each tighten that for one kind of step, and run only on tapes that have it:
//! a [`flip`] of a comparison or a jump, a [`guard`] of a division, a product's [`residual`], and
//! computed [`arguments`].
//!
//! All of this runs unoptimized in a user's build, so it indexes plain slices in plain loops.

mod arguments;
mod attempts;
mod backward;
mod blame;
mod branch;
mod centred;
mod correlated;
mod flip;
mod forward;
mod guard;
mod inherited;
mod laurent;
mod offsets;
mod outputs;
mod residual;
mod root;
mod rounding;
mod settle;

pub(crate) use blame::Blame;

use crate::function::Accuracy;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::Interval;
use crate::tape::{odd_and_quantum, Fact, Step, Tape};
use crate::{ErrorUnit, Fault, Hazard};
use attempts::Attempts;
use correlated::Correlated;
use flip::Followed;
use guard::Guards;

/// What is known of one step on the box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    /// Encloses its value in every run, from the real to the float one.
    pub range: Interval,
    /// The least size of those values. It may be over zero where `range` has both signs.
    pub least: f64,
    /// How far those values are from the real one. Only kept where the evaluator tracks errors.
    pub error_bound: ErrorBound,
    /// Encloses its real value, by facts.
    limits: Interval,
    /// How far the square roots of those values are from that of the real one, if that is known.
    root_error: f64,
    /// For a constant, a truth value or a selection: encloses its float alone.
    floats: Interval,
    /// A power of two of which its float is a multiple.
    quantum: f64,
    /// How far its value moves when it turns from exact to float.
    pub own: f64,
    /// Its slopes by `a` and by `b`, where they are not plain from its kind.
    da: Interval,
    db: Interval,
    /// Whether its slopes leave out a jump or a steep part, whose effect is in `own` instead.
    pub is_cut: bool,
    /// Whether it is a jump that takes the outcome of the floats in every run.
    is_forced: bool,
    /// The slope by it of the step that the last backward pass started from.
    pub adjoint: Interval,
    /// Whether its adjoint is wanted. That of an exact number is not, unless for the sake of a slope.
    is_traced: bool,
    /// Why it may have no finite value. The rest of the slot then means nothing.
    pub failure: Option<Failure>,
}

/// Why a box has no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Failure {
    /// The step whose range is at fault.
    pub step: usize,
    pub hazard: Hazard,
}

/// Bounds the error of one tape on one box after another.
pub(crate) struct Evaluator<'a> {
    pub tape: &'a Tape,
    pub slots: Box<[Slot]>,
    unit: ErrorUnit,
    /// What is taken as given of each step's real value; empty if nothing is.
    facts: &'a [Fact],
    /// Plain arithmetic with one output needs no more than the backward pass.
    pub tracks_errors: bool,
    /// Whether a function is cut only where it has no slope, and not merely for a tighter bound.
    keeps_slopes: bool,
    /// Whether it may narrow a step by the tape's identities, which hold of ideal values.
    uses_identities: bool,
    correlated: Option<Correlated>,
    roles: Box<[root::Role]>,
    residuals: Box<[residual::Role]>,
    guards: Guards,
    /// Whether a quotient on this box has relied on its guard.
    pub is_guarded: bool,
    /// The tries to find the gap at a flip by algebra.
    algebra: Attempts,
    /// Whether a jump on this box is worth following to the outputs.
    has_costly_jump: bool,
    followed: Followed<'a>,
    /// Which steps are forced where they may jump; empty but in the evaluator that follows jumps.
    forcible: Box<[bool]>,
    /// An evaluator for the cone of each step at risk of leaving a domain.
    looks: Vec<Evaluator<'a>>,
    /// The [`offsets`] of each step; empty unless the tape has arguments.
    offsets: Box<[Option<laurent::Laurent>]>,
    /// Where the tape has exact [`arguments`], the pass that sees through them and holds the facts.
    ideal: Option<Box<Evaluator<'a>>>,
    /// Whether the facts rule out the whole box.
    is_ruled_out: bool,
    /// The output that gave the last bound.
    pub worst_output: usize,
    /// Why the last bound was infinite, if it was.
    pub failure: Option<Failure>,
    /// The work of enclosing one box.
    cost: usize,
    /// The work done so far. A plain step is one unit.
    pub work: usize,
}

/// The work of a step whose error bound is kept, of a library call, and of a box besides its steps.
const TRACKING_COST: usize = 2;
const LIBRARY_COST: usize = 10;
const OVERHEAD: usize = 8;

impl<'a> Evaluator<'a> {
    pub fn new(tape: &'a Tape, unit: ErrorUnit, facts: &'a [Fact]) -> Self {
        let is_plain = unit == ErrorUnit::Absolute
            && facts.is_empty()
            && tape.domain_risks.is_empty()
            && tape.outputs.len() == 1
            && tape.steps.iter().all(|step| step.kind.is_arithmetic());
        let mut evaluator = match arguments::are_in(tape) {
            true => Self::with_arguments(tape, unit, facts),
            false => Self::with(tape, unit, facts, !is_plain),
        };
        evaluator.tracks_errors |= !evaluator.residuals.is_empty();
        for slot in &mut evaluator.slots[tape.first_input()..tape.first_operation()] {
            slot.is_traced = false;
        }
        evaluator
    }

    /// An evaluator of absolute error that keeps the error bound of every step, and the adjoint of every input.
    pub fn tracking(tape: &'a Tape, facts: &'a [Fact]) -> Self {
        Self {
            keeps_slopes: true,
            ..Self::with(tape, ErrorUnit::Absolute, facts, true)
        }
    }

    fn with(tape: &'a Tape, unit: ErrorUnit, facts: &'a [Fact], tracks_errors: bool) -> Self {
        let blank = Slot {
            range: Interval::ZERO,
            least: 0.0,
            error_bound: ErrorBound::NONE,
            limits: Interval::ENTIRE,
            root_error: f64::INFINITY,
            floats: Interval::ZERO,
            quantum: 0.0,
            own: 0.0,
            da: Interval::ZERO,
            db: Interval::ZERO,
            is_cut: false,
            is_forced: false,
            is_traced: true,
            adjoint: Interval::ZERO,
            failure: None,
        };
        let mut slots: Box<[Slot]> = vec![blank; tape.steps.len()].into();
        for (slot, fact) in slots.iter_mut().zip(facts) {
            slot.limits = fact.real;
        }
        for (step, known) in tape.constants.iter().enumerate() {
            let slot = &mut slots[step];
            if !known.stored.is_finite() {
                slot.failure = Some(Failure::at(tape, step, Fault::NonFiniteConstant));
                continue;
            }
            slot.floats = Interval::point(known.stored);
            slot.range = slot.floats.hull(known.real());
            slot.least = slot.range.mig();
            slot.is_traced = !known.is_exact();
            slot.quantum = odd_and_quantum(known.stored).1;
            slot.error_bound =
                ErrorBound::of(known.excess.mag()).within(slot.least, slot.range.mag());
        }
        let cost_of = |step: &Step| match step.accuracy {
            Accuracy::Ulps(_) => LIBRARY_COST,
            _ if tracks_errors => TRACKING_COST,
            _ => 1,
        };
        Self {
            tape,
            slots,
            unit,
            facts,
            tracks_errors,
            keeps_slopes: false,
            uses_identities: tape.has_identities(),
            correlated: None,
            roles: root::roles(tape),
            residuals: residual::roles(tape),
            guards: Guards::of(tape),
            is_guarded: false,
            algebra: Attempts::default(),
            has_costly_jump: false,
            followed: Followed::default(),
            forcible: Box::default(),
            looks: tape
                .domain_risks
                .iter()
                .map(|risk| Self::tracking(&risk.cone, &[]))
                .collect(),
            offsets: match arguments::are_in(tape) {
                true => offsets::of(tape),
                false => Box::default(),
            },
            ideal: None,
            is_ruled_out: false,
            worst_output: tape.outputs[0],
            failure: None,
            cost: tape.steps[tape.first_input()..]
                .iter()
                .map(cost_of)
                .sum::<usize>()
                + OVERHEAD,
            work: 0,
        }
    }

    /// Encloses the value of `step` in every run in which it has one.
    pub fn range_if_any(&self, step: usize) -> Interval {
        match self.slots[step].failure {
            None => self.slots[step].range,
            Some(_) => Interval::ENTIRE,
        }
    }

    /// The least size that the facts give the real value of `step`.
    fn distance_from_zero(&self, step: usize) -> f64 {
        if step < self.facts.len() {
            self.facts[step].from_zero
        } else {
            0.0
        }
    }
}

impl Failure {
    fn at(tape: &Tape, step: usize, fault: Fault) -> Self {
        Self {
            step,
            hazard: Hazard {
                origin: tape.steps[step].origin,
                fault,
            },
        }
    }
}
