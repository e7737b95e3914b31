//! A threshold from the proof that the roundings of a running sum mostly cancel.
//!
//! The box pass lets every rounding take its worst sign. But where a term holds a random input that
//! nothing before it has read, the exact sum lands almost uniformly between two floats, whatever
//! came before. The roundings are then nearly a martingale, and `n` of them add up like `√n`.
//!
//! [`additions`] finds the sums, [`terms`] decides which terms are fresh, [`variable`] bounds how
//! rough their densities are, and [`martingale`] adds up the roundings. The result caps the error
//! of the sum, and the box pass carries that to the outputs. `docs/cancellation.md` has the proof,
//! whose numbered steps the comments here cite.

mod additions;
mod martingale;
mod terms;
mod variable;

use crate::bound::{Evaluator, Slot};
use crate::facts::Facts;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_down, add_up, mul_up, Interval};
use crate::search::Parts;
use crate::tape::Tape;
use crate::ErrorUnit;
use additions::{Addition, Term};
use martingale::Charge;
use terms::Terms;

/// An addition joins the martingale only if its mean is at most this share of its worst case.
const WORTH_COUNTING: f64 = 0.75;

/// A bound on the error that fails with probability at most `allowance` where the draws are in
/// their largest `parts`. What the `facts` lose is paid from that. It is infinite if no sum cancels.
pub(crate) fn threshold(
    tape: &Tape,
    unit: ErrorUnit,
    parts: &Parts,
    facts: &Facts,
    allowance: f64,
) -> f64 {
    let sums = additions::long_sums(tape);
    let allowance = add_down(allowance, -facts.lost);
    if sums.is_empty() || allowance <= 0.0 {
        return f64::INFINITY;
    }
    let mut steps = match facts.steps.is_empty() {
        true => Facts::ranges(tape, parts, 0.0).steps,
        false => facts.steps.clone(),
    };
    let draws = parts.root_box();
    let mut evaluator = Evaluator::tracking(tape, &steps);
    evaluator.enclose(&draws);
    // Like every fact, the caps speak of ideal values where arguments are computed.
    let slots = evaluator.slots;

    let each = Interval::point(allowance) / Interval::point(sums.len() as f64);
    let mut terms = Terms::new(tape, parts, &slots);
    let mut has_cancelled = false;
    for sum in &sums {
        let Some(error) = error_of_sum(tape, &slots, &mut terms, sum, each.lo) else {
            continue;
        };
        has_cancelled = true;
        for addition in sum {
            let fact = &mut steps[addition.step];
            if addition.holds_all_earlier && error < fact.inherited {
                fact.inherited = error;
            }
        }
    }
    if !has_cancelled {
        return f64::INFINITY;
    }
    Evaluator::new(tape, unit, &steps).bound(&draws)
}

/// Bounds how far its operands' errors move each partial sum in any run, but for a chance of
/// `allowance` (step 5). There is nothing to gain unless some addition has a fresh term.
fn error_of_sum(
    tape: &Tape,
    slots: &[Slot],
    terms: &mut Terms<'_>,
    sum: &[Addition],
    allowance: f64,
) -> Option<f64> {
    let last = sum.last()?.step;
    if slots[last].failure.is_some() {
        return None;
    }
    terms.start_sum();
    let (mut counted, mut worst_cases) = (None::<Charge>, 0.0);
    for addition in sum {
        if addition.is_first {
            worst_cases = add_up(worst_cases, slots[addition.so_far].error_bound.absolute);
        }
        let error = error_of_term(slots, addition.term);
        if addition.step == last {
            // The box pass adds the last rounding itself.
            worst_cases = add_up(worst_cases, error.absolute);
            break;
        }
        let (slot, format) = (&slots[addition.step], &tape.steps[addition.step].format);
        let worst_case = add_up(error.absolute, slot.own);
        let charge = terms
            .fresh(addition)
            .and_then(|term| Charge::new(term, error, format, slot.range.mag()));
        match charge {
            Some(charge) if charge.mean() < WORTH_COUNTING * worst_case => {
                counted = Some(counted.map_or(charge, |earlier| earlier.plus(charge)));
            }
            _ => worst_cases = add_up(worst_cases, worst_case),
        }
    }
    Some(add_up(worst_cases, counted?.bound(allowance)))
}

/// How far the term is from its real value in any run, unless it is itself a part of the sum.
fn error_of_term(slots: &[Slot], term: Term) -> ErrorBound {
    match term {
        Term::Step(step) => slots[step].error_bound,
        Term::Product(a, b) => {
            let (size_a, size_b) = (slots[a].range.mag(), slots[b].range.mag());
            let (a, b) = (slots[a].error_bound, slots[b].error_bound);
            ErrorBound {
                absolute: add_up(mul_up(size_b, a.absolute), mul_up(size_a, b.absolute)),
                ..a.of_product(size_a, b, size_b)
            }
        }
        Term::Lane => ErrorBound::NONE,
    }
}

#[cfg(test)]
mod tests;
