//! Finds a range for every real value, paying for the ends that only nearly always hold.

use super::algebra::Algebra;
use super::scatter::Scatter;
use super::sums::{narrowed, Sums};
use super::Facts;
use crate::bound::Evaluator;
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::search::Parts;
use crate::tape::{Fact, Tape};

/// A likely end is paid for only if it cuts off this share of the range.
const WORTH_PAYING: f64 = 0.05;

/// The share that bounds on a scatter may lose, where there may be any.
const FOR_SCATTER: f64 = 0.8;

impl Facts {
    /// The ranges of the real values on the largest `parts`, losing about `allowed` at most.
    pub fn ranges(tape: &Tape, parts: &Parts, allowed: f64) -> Self {
        let mut scatter = Scatter::new(tape);
        let for_scatter = match scatter.is_empty() {
            true => 0.0,
            false => FOR_SCATTER * allowed,
        };
        let ends = 2 * tape.steps.iter().filter(|step| step.kind.is_sum()).count();
        let rarity = (allowed > 0.0 && ends > 0)
            .then(|| libm::log(ends as f64) - libm::log(allowed - for_scatter));
        let mut sums = Sums::new(tape, parts, rarity.is_some());
        let (mut algebra, mut ends_used) = (Algebra::new(tape), 0_u32);
        let given = tape.given.on(&parts.root_box());
        for (index, step) in tape.steps.iter().enumerate() {
            let limits = narrowed(
                algebra.limits(index),
                scatter.limits(&algebra, &mut sums, for_scatter),
            );
            let limits = given
                .get(index)
                .map_or(limits, |fact| narrowed(limits, fact.real));
            let (mut range, form) = sums.derive(limits);
            if let Some(rarity) = rarity.filter(|_| step.kind.is_sum()) {
                let (likely, gain) = (
                    sums.reach(&form).likely(rarity),
                    WORTH_PAYING * range.width(),
                );
                if range.lo + gain < likely.lo && likely.lo <= range.hi {
                    (range.lo, ends_used) = (likely.lo, ends_used + 1);
                }
                if range.lo <= likely.hi && likely.hi < range.hi - gain {
                    (range.hi, ends_used) = (likely.hi, ends_used + 1);
                }
            }
            algebra.learn(index, range, 0.0);
            sums.accept(range, form);
        }

        let mut steps: Vec<_> = sums.real.iter().copied().map(Fact::of).collect();
        if sums.forms.has_cancelled {
            let inherited =
                Evaluator::tracking(tape, &steps).correlated_errors(&parts.root_box(), false);
            steps
                .iter_mut()
                .zip(inherited)
                .for_each(|(fact, inherited)| fact.inherited = inherited);
        }
        for (fact, given) in steps.iter_mut().zip(given) {
            fact.inherited = fact.inherited.min(given.inherited);
        }
        let each = rarity.map_or(0.0, |rarity| Interval::point(-rarity).exp().hi);
        Self {
            steps,
            lost: add_up(mul_up(each, ends_used.into()), scatter.lost),
            floors: Vec::new(),
        }
    }
}
