//! What holds with the confidence asked for.
//!
//! Cells alone do best with few inputs, and facts with many. Each plan proves its threshold with
//! the whole allowance, and none depends on the draws, so the least of them holds too.

use super::plan::{Plan, State, LEAST_GAIN};
use super::{Analyzer, MANY_INPUTS};
use crate::explain::{self, Finding};
use crate::facts::Facts;
use crate::numbers::interval::add_down;
use crate::search::{Gauge, Parts};
use crate::{cancellation, paper, ErrorUnit, Fault, Hazard};

/// With up to this many inputs, cells may overtake a plan that starts better.
const FEW_INPUTS: usize = 6;

/// With more inputs than this, cells gain at a steady pace, and so it can be told what they will reach.
const HANDFUL: usize = 4;

/// The share of the allowance that keeping clear of jumps may cost at first. It seldom needs more.
const FOR_JUMPS: f64 = 0.1;

/// The first round of a search has this share of the work, and each further one doubles the total.
const FIRST_ROUND: usize = 64;

/// Two plans that have paid nothing near one limit, and stop at this share of the usual tolerance.
const CLOSE_RACE: f64 = 0.7;

impl Analyzer<'_> {
    /// The threshold at the confidence asked for, which must not be the worst case.
    pub(super) fn likely_case(&self) -> Finding {
        let parts = Parts::weighed(
            &self.distributions,
            self.limits.tails * self.settings.allowance(),
        );
        let allowance = add_down(self.settings.allowance(), -parts.lost);
        if allowance <= 0.0 {
            return self.overflowing_tails(&parts);
        }
        let (choices, scaled) = self.choices_of_facts(&parts, allowance);
        let start = |facts| {
            let gauge = Gauge::new(self.evaluator(facts), parts.clone());
            Plan::new(
                gauge,
                add_down(allowance, -facts.lost),
                self.limits.range_splits,
            )
        };
        let mut plans: Vec<_> = choices.iter().map(start).collect();
        let mut elsewhere = scaled.min(self.by_angles(&parts, allowance));
        if let Some(facts) = choices.last() {
            let unit = self.settings.unit;
            let cancelled = cancellation::threshold(&self.tape, unit, &parts, facts, allowance);
            elsewhere = elsewhere.min(cancelled);
        }
        if !self.race(&mut plans, allowance, elsewhere) {
            elsewhere = elsewhere
                .min(self.by_tail_means(&parts, allowance))
                .min(self.by_moments());
            if self.distributions.len() <= FEW_INPUTS && plans[0].is_useless(elsewhere) {
                self.rescue(&mut plans);
            }
        }
        self.finish(&mut plans[0], elsewhere);

        let best = &mut plans[0];
        let mut finding = explain::likely_case(self.program, &mut best.gauge, &best.cells);
        finding.bound = finding.bound.min(elsewhere);
        if let State::Unbounded(probability) = best.state {
            finding.unbounded = Some(probability);
        }
        finding.is_out_of_reach = self
            .settings
            .budget
            .is_some_and(|budget| finding.bound > budget && best.cannot_reach(budget, allowance));
        finding
    }

    /// The finding where the tails that `parts` leave out weigh more than the allowance, as those
    /// past the largest double may.
    fn overflowing_tails(&self, parts: &Parts) -> Finding {
        let reach = |input: usize| parts.all[parts.roots[input]].range.mag();
        let widest = (0..parts.roots.len()).max_by(|&a, &b| reach(a).total_cmp(&reach(b)));
        Finding {
            bound: f64::INFINITY,
            shares: Vec::new(),
            inputs: Vec::new(),
            hazard: widest.map(|input| Hazard {
                origin: self.tape.steps[self.tape.first_input() + input].origin,
                fault: Fault::Overflow,
            }),
            unbounded: Some(parts.lost.min(1.0)),
            is_out_of_reach: true,
        }
    }

    /// Runs the plans in rounds, and leaves the best first. Says whether no method could add much.
    /// A `rival` threshold has been proved already.
    fn race(&self, plans: &mut Vec<Plan<'_>>, allowance: f64, rival: f64) -> bool {
        let limits = &self.limits;
        let fair_start = limits.work
            / if self.distributions.len() <= FEW_INPUTS {
                4
            } else {
                8
            };
        let is_close = plans.iter().filter(|plan| plan.is_free(allowance)).count() > 1;
        let strictness = if is_close { CLOSE_RACE } else { 1.0 };
        // Past a root or a guard, many cells share one bound, which may hold still for long.
        let is_arithmetic = self.tape.steps.iter().all(|step| step.kind.is_arithmetic());
        let has_plateaus = !is_arithmetic && self.distributions.len() <= HANDFUL;
        let patience = limits.work / if has_plateaus { 1 } else { 8 };
        let (mut spent, mut round) = (0, limits.work / FIRST_ROUND);
        while spent < limits.work && plans.iter().any(|plan| plan.state == State::Gaining) {
            spent += round;
            let mut is_settled = false;
            for plan in plans.iter_mut().filter(|plan| plan.state == State::Gaining) {
                plan.advance(
                    round,
                    strictness * limits.tolerance_after(spent),
                    (spent >= patience).then(|| (limits.work / spent).max(1).ilog2()),
                );
                if self.distributions.len() > HANDFUL && spent >= limits.work / 64 {
                    plan.give_up_unless_nearing(rival, (limits.work / spent).max(1).ilog2());
                }
                // The limit of a plan that has paid for facts is not that of the others.
                let is_general = plan.cells.allowance() > 0.9 * allowance;
                is_settled |= match plan.state {
                    State::NearLimit => is_general && !plan.is_free(allowance),
                    State::Unbounded(_) => true,
                    _ => {
                        plan.threshold() <= self.goal.unwrap_or(0.0)
                            || self.goal.is_some_and(|goal| {
                                is_general && plan.cannot_reach(goal, allowance)
                            })
                    }
                };
            }
            // Of plans that have paid nothing, any that still gains may yet be the best.
            let is_near = |plan: &Plan<'_>| plan.state == State::NearLimit;
            let free = || plans.iter().filter(|plan| plan.is_free(allowance));
            is_settled |= free().any(is_near) && free().all(|plan| plan.state != State::Gaining);
            round = spent;
            Plan::put_best_first(plans);
            if is_settled {
                return true;
            } else if spent >= fair_start && plans[0].threshold() < f64::INFINITY {
                plans.truncate(1);
            }
        }
        false
    }

    /// Spends more on a threshold that is infinite or of little use, and leaves the best plan first.
    fn rescue(&self, plans: &mut [Plan<'_>]) {
        // Past a few inputs, the work that would make a finite threshold much better is out of reach.
        let is_hopeful = self.distributions.len() <= HANDFUL
            || (plans[0].threshold() == f64::INFINITY
                && plans.iter().any(|plan| plan.cells.mass_over() < 0.5));
        let mut spent = self.limits.work;
        while is_hopeful && spent < self.limits.rescue && plans[0].is_useless(f64::INFINITY) {
            plans
                .iter_mut()
                .for_each(|plan| plan.advance(spent, 0.0, None));
            Plan::put_best_first(plans);
            spent *= 2;
        }
    }

    /// Gives one more round to a plan that still gained when its work ran out, if that may take it
    /// under a `rival`. Only cells that carry errors forwards need it, as they cost the most.
    fn finish(&self, plan: &mut Plan<'_>, rival: f64) {
        let (gain, threshold) = (plan.last_gain(), plan.threshold());
        if plan.gauge.evaluator.tracks_errors
            && (self.limits.work..2 * self.limits.work).contains(&plan.spent)
            && gain >= LEAST_GAIN
            && threshold * (1.0 - gain) * (1.0 - gain) < rival
            && threshold > self.goal.unwrap_or(0.0)
        {
            plan.advance(plan.spent, 0.0, None);
        }
    }

    /// Moments see more than cells do in a polynomial of a dozen inputs with thin tails.
    fn by_moments(&self) -> f64 {
        let is_suited = self.settings.unit == ErrorUnit::Absolute
            && (FEW_INPUTS + 1..MANY_INPUTS).contains(&self.distributions.len());
        let threshold = is_suited
            .then(|| paper::threshold_within(self.program, self.settings, self.limits.moments));
        threshold.flatten().unwrap_or(f64::INFINITY)
    }

    /// The threshold of a plan with no cells.
    fn by_tail_means(&self, parts: &Parts, allowance: f64) -> f64 {
        let (tape, unit, work) = (&self.tape, self.settings.unit, self.limits.work / 16);
        if self.distributions.len() < 3 || !Facts::has_tail_means(tape) {
            return f64::INFINITY;
        }
        let mut facts = Facts::ranges(tape, parts, 0.2 * allowance);
        // With few inputs, cells deal better with whatever needs a small-ball bound.
        if self.distributions.len() > FEW_INPUTS {
            facts.clear_poles(tape, parts, unit, 0.6 * allowance, work);
            facts.clear_jumps(tape, parts, FOR_JUMPS * allowance, work);
        }
        facts.by_tail_means(tape, parts, unit, add_down(allowance, -facts.lost))
    }

    /// The threshold of a plan with no cells that spends nearly all on keeping directions apart.
    /// The errors then do not depend on the lengths, which so need only stay clear of underflow.
    fn by_angles(&self, parts: &Parts, allowance: f64) -> f64 {
        let (tape, unit, work) = (&self.tape, self.settings.unit, self.limits.work / 16);
        if !Facts::may_have_angle(tape) {
            return f64::INFINITY;
        }
        let for_sums = if self.distributions.len() < MANY_INPUTS {
            0.0
        } else {
            0.2
        };
        let mut facts = Facts::ranges(tape, parts, for_sums * allowance);
        if !facts.clear_angles(tape, parts, 0.9 * (allowance - facts.lost)) {
            return f64::INFINITY;
        }
        facts.clear_zeros(tape, parts, unit, 0.5 * (allowance - facts.lost), work);
        facts.clear_jumps(tape, parts, 0.9 * (allowance - facts.lost), work);
        self.by_scaled_errors(facts, parts, allowance)
    }

    /// The bound on the largest box under `facts`, with errors that keep their scale.
    fn by_scaled_errors(&self, mut facts: Facts, parts: &Parts, allowance: f64) -> f64 {
        if facts.lost > allowance {
            return f64::INFINITY;
        }
        facts.scale_errors(&self.tape, parts);
        self.evaluator(&facts).bound(&parts.root_box())
    }

    /// Facts that cost little, and if there are any, facts that cost most of the allowance. Also
    /// gives the threshold of the latter with no cells.
    fn choices_of_facts(&self, parts: &Parts, allowance: f64) -> (Vec<Facts>, f64) {
        let (tape, unit, work) = (&self.tape, self.settings.unit, self.limits.work / 8);
        let (for_sums, for_poles) = match self.distributions.len() {
            ..=FEW_INPUTS => (0.0, 0.6),
            inputs if inputs < MANY_INPUTS => (0.4, 0.8),
            _ if Facts::may_meet_pole(tape, unit) => (0.5, 0.8),
            _ => (0.9, 0.8),
        };
        let mut costly = Facts::ranges(tape, parts, for_sums * allowance);
        let mut is_costly = costly.lost > 0.0;
        let mut cheap = match is_costly {
            false => Some(costly.clone()),
            true => {
                (self.distributions.len() < MANY_INPUTS).then(|| Facts::ranges(tape, parts, 0.0))
            }
        };
        let wants_more = cheap
            .as_mut()
            .is_some_and(|cheap| cheap.clear_jumps(tape, parts, FOR_JUMPS * allowance, work));
        is_costly |= costly.clear_poles(
            tape,
            parts,
            unit,
            for_poles * (allowance - costly.lost),
            work,
        ) || wants_more;
        if is_costly {
            let (share, work) = if wants_more {
                (0.7, 4 * work)
            } else {
                (0.25, work)
            };
            costly.clear_jumps(tape, parts, share * (allowance - costly.lost), work);
        }
        let scaled = match Facts::has_scale(tape) {
            true => self.by_scaled_errors(costly.clone(), parts, allowance),
            false => f64::INFINITY,
        };
        let mut choices = cheap.map_or_else(Vec::new, |facts| self.with_and_without(facts, parts));
        choices.extend(is_costly.then_some(costly));
        (choices, scaled)
    }
}
