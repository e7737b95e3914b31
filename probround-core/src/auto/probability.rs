//! The chance that a requirement fails: that the answer is wrong, or that the function panics.
//!
//! The program's one output is a constant, so a box has a bound of zero unless a requirement may
//! fail on it. Take any tails, facts and cells. A run can then fail only in the tails, where a fact
//! fails, or in a cell with no bound, and the sum of those three probabilities is proved. It is least
//! when the facts are just strong enough to decide every comparison, so that amount is searched for.

#[cfg(test)]
mod tests;

use super::{Analyzer, Outcome};
use crate::facts::Facts;
use crate::numbers::interval::{add_up, mul_up};
use crate::search::{Cells, Gauge, Parts, Store};
use crate::tally::Tally;
use crate::{Distribution, ErrorUnit, Fault, Hazard};

/// The amounts that are tried are from this up to 1.
const LEAST_ALLOWED: f64 = 1e-20;

/// The search ends when it has the amount to within this factor.
const CLOSE: f64 = 1.3;

/// The shares of an amount that may go to the tails, to sums, and to keeping clear of poles. What is
/// left keeps comparisons clear of their ties.
const FOR_TAILS: f64 = 0.05;
const FOR_SUMS: f64 = 0.1;
const FOR_POLES: f64 = 0.4;

/// With up to this many inputs, cells alone can follow the place where a comparison flips.
const FEW_INPUTS: usize = 3;

/// With up to this many inputs, the draws are also cut into strata, for this many times the work
/// of a box each, and up to this many.
const MOST_STRATIFIED: usize = 4;
const STRATUM_BOXES: usize = 40;
const MOST_STRATA: usize = 64;

/// One proof, with the operations that its probability is owed to.
struct Attempt {
    chance: f64,
    causes: Tally,
}

impl Analyzer<'_> {
    /// A bound on the chance that a run fails a requirement, which may be 1 or more.
    pub fn chance_of_failure(&self) -> Outcome {
        let (mut finding, hazards) = self.worst_case();
        let worst_case = finding.bound;
        if worst_case > 0.0 {
            let best = self.best_attempt();
            finding.bound = self.by_strata(best.chance);
            finding.shares = best.causes.shares();
            finding.hazard = best.causes.commonest().or(finding.hazard);
            finding.inputs.clear();
        }
        Outcome {
            finding,
            worst_case,
            hazards,
            library: self.tape.library.clone(),
        }
    }

    fn best_attempt(&self) -> Attempt {
        let work = self.limits.work;
        let cells_alone = if self.distributions.len() <= FEW_INPUTS {
            work / 4
        } else {
            work / 16
        };
        let mut best = self.attempt(&self.distributions, LEAST_ALLOWED, 0, cells_alone);
        let (mut too_little, mut enough) = (LEAST_ALLOWED, best.chance.min(1.0));
        while enough > CLOSE * too_little {
            let allowed = (too_little * enough).sqrt();
            let attempt = self.attempt(&self.distributions, allowed, work / 12, work / 48);
            match attempt.chance <= CLOSE.sqrt() * allowed {
                true => enough = attempt.chance.min(allowed),
                false => too_little = allowed,
            }
            if attempt.chance < best.chance {
                best = attempt;
            }
        }
        best
    }

    /// The less of `chance` and a sum over strata, each with a proof of its own.
    ///
    /// A fact keeps one distance from a tie everywhere, which the largest error sets. Where errors
    /// differ much in size, as they do over several binades, most strata need a far smaller one.
    fn by_strata(&self, chance: f64) -> f64 {
        let count = self.distributions.len();
        if !(1..=MOST_STRATIFIED).contains(&count) {
            return chance;
        }
        let mut parts = Parts::weighed(&self.distributions, 0.1 * FOR_TAILS * chance.min(1.0));
        let mut store = Store::new(&parts.roots);
        // Each stratum's probability, its chance given that, and the input to cut next.
        let mut strata = vec![(1.0, chance.min(1.0), 0)];
        let (work, mut best) = (STRATUM_BOXES * self.tape.steps.len(), chance);
        for _ in 1..(self.limits.work / (4 * work)).min(MOST_STRATA) {
            let owed = |at: &usize| strata[*at].0 * strata[*at].1;
            let heaviest = (0..strata.len()).max_by(|a, b| owed(a).total_cmp(&owed(b)));
            let heaviest = heaviest.unwrap_or(0);
            let (_, given, turn) = strata[heaviest];
            let axis = (turn..turn + count)
                .map(|axis| axis % count)
                .find(|&axis| parts.is_random(axis));
            let Some(axis) = axis.filter(|&axis| store.split(heaviest, axis, &mut parts).is_some())
            else {
                break;
            };
            strata.push(strata[heaviest]);
            for half in [heaviest, strata.len() - 1] {
                let mut inputs = self.distributions.clone();
                for (input, &part) in inputs.iter_mut().zip(store.get(half)) {
                    let range = parts.all[part].range;
                    let Ok(cut) = input.within(range.lo, range.hi) else {
                        return best;
                    };
                    *input = cut;
                }
                let own = self
                    .attempt(&inputs, (4.0 * given).min(0.5), work, work / 4)
                    .chance;
                strata[half] = (parts.mass(store.get(half)), own.min(1.0), axis + 1);
            }
            let add = |sum, &(mass, given, _): &(f64, f64, usize)| add_up(sum, mul_up(mass, given));
            best = best.min(strata.iter().fold(parts.lost, add));
        }
        best
    }

    /// Spends about `allowed` on tails and facts, with so much work for facts and for cells.
    fn attempt(
        &self,
        inputs: &[Distribution],
        allowed: f64,
        for_facts: usize,
        for_cells: usize,
    ) -> Attempt {
        let tape = &self.tape;
        let parts = Parts::weighed(inputs, FOR_TAILS * allowed);
        let is_many = self.distributions.len() > 2 * FEW_INPUTS && for_facts > 0;
        let mut facts = Facts::ranges(tape, &parts, if is_many { FOR_SUMS * allowed } else { 0.0 });
        if for_facts > 0 {
            facts.clear_poles(
                tape,
                &parts,
                ErrorUnit::Absolute,
                FOR_POLES * allowed,
                for_facts / 2,
            );
            let left = allowed - parts.lost - facts.lost;
            if left > 0.0 {
                facts.clear_jumps(tape, &parts, left, for_facts);
            }
        }
        let lost = add_up(parts.lost, facts.lost);
        let mut gauge = Gauge::new(self.evaluator(&facts), parts);
        let mut cells = Cells::new(&mut gauge, 0.0, self.limits.range_splits);
        cells.refine(&mut gauge, for_cells);

        let (mut failing, mut heaviest) = (0.0, None);
        for (cell, reading) in cells.readings.iter().enumerate() {
            if reading.bound > 0.0 {
                failing = add_up(failing, cells.masses[cell]);
                if heaviest.is_none_or(|other| cells.masses[cell] > cells.masses[other]) {
                    heaviest = Some(cell);
                }
            }
        }
        let mut causes = Tally::default();
        self.blame_facts(&facts, lost, &mut causes);
        if let Some(cell) = heaviest {
            let draws = cells.draws(&gauge, cell);
            gauge.evaluator.bound(&draws);
            let flips = |index: &usize| {
                let slot = &gauge.evaluator.slots[*index];
                tape.steps[*index].kind.decides() && slot.error_bound.absolute > 0.0
            };
            // A disagreement is found at the result, but comes from the first test that may flip.
            let hazard = cells.readings[cell]
                .failure
                .map(|failure| match failure.hazard.fault {
                    Fault::Disagreement => (0..=failure.step)
                        .find(flips)
                        .map_or(failure.hazard, |at| self.flip(at)),
                    _ => failure.hazard,
                });
            causes.add(hazard, failing);
        }
        Attempt {
            chance: add_up(lost, failing),
            causes,
        }
    }

    /// Shares what is `lost` among the tests, by how much of its range each is kept out of.
    fn blame_facts(&self, facts: &Facts, lost: f64, causes: &mut Tally) {
        let mut weights = Vec::new();
        for (index, step) in self.tape.steps.iter().enumerate() {
            let fact = &facts.steps[step.watched()];
            let weight = 2.0 * fact.from_halves + fact.from_zero / fact.real.width().min(f64::MAX);
            if step.kind.decides() && weight > 0.0 {
                weights.push((index, weight.min(1.0)));
            }
        }
        let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
        for (index, weight) in weights {
            causes.add(Some(self.flip(index)), lost * (weight / total));
        }
    }

    fn flip(&self, index: usize) -> Hazard {
        Hazard {
            origin: self.tape.steps[index].origin,
            fault: Fault::Disagreement,
        }
    }
}
