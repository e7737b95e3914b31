//! Finds a range for every real value, paying for the ends that only nearly always hold.

use super::scatter::Scatter;
use super::structure::Structure;
use super::sums::Sums;
use super::{Fact, Facts};
use crate::bound::Evaluator;
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::search::Parts;
use crate::tape::Tape;

/// A likely end is paid for only if it cuts off this share of the range.
const WORTH_PAYING: f64 = 0.05;

/// The share that bounds on a scatter may lose, where there may be any.
const FOR_SCATTER: f64 = 0.8;

impl Facts {
    /// The ranges of the real values on the largest `parts`, losing about `allowed` at most.
    pub fn ranges(tape: &Tape, parts: &Parts, allowed: f64) -> Self {
        let for_scatter = if Scatter::may_apply(tape) {
            FOR_SCATTER * allowed
        } else {
            0.0
        };
        let ends = 2 * tape.steps.iter().filter(|step| step.kind.is_sum()).count();
        let rarity = (allowed > 0.0 && ends > 0)
            .then(|| libm::log(ends as f64) - libm::log(allowed - for_scatter));
        let (mut sums, mut structure) = (
            Sums::new(tape, parts, rarity.is_some()),
            Structure::new(tape),
        );
        let (mut scatter, mut ends_used) = (Scatter::default(), 0_u32);
        for step in &tape.steps {
            let limits = structure.limits(step, &sums.real).intersect(scatter.limits(
                tape,
                step,
                &mut sums,
                for_scatter,
            ));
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
            sums.accept(range, form);
        }

        let fact = |&real| Fact {
            real,
            from_zero: 0.0,
            from_halves: 0.0,
            inherited: f64::INFINITY,
        };
        let mut steps: Vec<_> = sums.real.iter().map(fact).collect();
        if sums.forms.has_cancelled {
            let inherited = Evaluator::tracking(tape, &steps).correlated_errors(&parts.root_box());
            steps
                .iter_mut()
                .zip(inherited)
                .for_each(|(fact, inherited)| fact.inherited = inherited);
        }
        let each = rarity.map_or(0.0, |rarity| Interval::point(-rarity).exp().hi);
        Self {
            steps,
            lost: add_up(mul_up(each, ends_used.into()), scatter.lost),
        }
    }
}
