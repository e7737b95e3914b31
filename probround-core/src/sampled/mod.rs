//! The sampled method: a threshold from seeded draws, for programs on which a proof fails.
//!
//! Each draw gets an upper bound on its error that holds for any math library within the accuracy
//! table. The threshold is the `k`-th largest bound. It is no less than the `k`-th largest error,
//! which is under the true quantile only with a [chance](binomial::rank) that `k` keeps small. That
//! holds however much care each bound gets, so only those near the top get much.

mod ball;
mod binomial;
mod draw;
mod elementary;
mod ellipsoid;
mod evidence;
mod floats;
mod function;
mod outcome;
mod reals;
mod replay;
#[cfg(test)]
mod tests;
mod trial;
mod zeros;

pub(crate) use evidence::evidence;

use crate::bound::Evaluator;
use crate::numbers::interval::Interval;
use crate::numbers::order::sorted_by;
use crate::tally::Tally;
use crate::tape::Tape;
use crate::{explain, Effort, Error, ErrorUnit, Hazard, Program, Sampling, Settings, Share};
use outcome::Outcome;
use trial::Trial;

/// The chance that random draws give a threshold that is too low.
const RISK: f64 = 1e-9;

/// Any number would do, but another would change every sampled const.
const SEED: u64 = 0;

/// The normal work, which takes about a quarter of a second unoptimized.
const WORK: u64 = 1_200_000;

/// A draw for a quantile is charged at least this. More draws than it allows would gain little.
const LEAST_COST: u64 = 30;

/// About the most draws that are kept for more care, which bounds the memory.
const MOST_CANDIDATES: usize = 50_000;

/// Once care has cost as much as the draws did, only bounds this many times too high get it.
const FAR_TOO_HIGH: f64 = 2.0;

/// Shares are averaged over the draws at the threshold, up to this many and to this many steps.
const SHARE_DRAWS: usize = 40;
const SHARE_WORK: usize = 20_000;

/// What the draws gave.
pub(crate) struct Estimate {
    pub threshold: f64,
    pub sampling: Sampling,
    pub shares: Vec<Share>,
    /// What made most of the draws fail that did.
    pub hazard: Option<Hazard>,
}

/// The work that `effort` aims at, and the most that it allows where a confidence needs more.
fn work(effort: Effort) -> (u64, u64) {
    match effort {
        Effort::Quick => (WORK / 4, WORK * 8),
        Effort::Normal => (WORK, WORK * 64),
        Effort::Thorough => (WORK * 16, WORK * 2048),
    }
}

/// The sampled threshold of `program`, which has this `tape`.
pub(crate) fn estimate(
    program: &Program,
    tape: &Tape,
    settings: &Settings,
) -> Result<Estimate, Error> {
    estimate_from(
        program,
        tape,
        settings,
        (SEED, RISK, work(settings.effort).0),
    )
}

/// The same from any seed, at any risk, and with any work to aim at.
fn estimate_from(
    program: &Program,
    tape: &Tape,
    settings: &Settings,
    (seed, risk, aim): (u64, f64, u64),
) -> Result<Estimate, Error> {
    let mut trial = Trial::new(program, tape, settings.unit, seed)?;
    let draws = number_of_draws(program, &trial, settings, risk, aim)?;
    let sampling = Sampling { draws, risk };
    Ok(match settings.unit {
        ErrorUnit::Probability => share_of_failures(&mut trial, sampling, settings),
        _ => order_statistic(&mut trial, sampling, settings),
    })
}

/// How many draws to take. It is fixed before any of them is seen.
fn number_of_draws(
    program: &Program,
    trial: &Trial<'_>,
    settings: &Settings,
    risk: f64,
    aim: u64,
) -> Result<usize, Error> {
    for &input in &trial.tape.inputs {
        let input = &program.inputs[input];
        if !input.distribution.is_random() {
            return Err(Error::SampledRange(
                program.nodes[input.value.index()].origin,
            ));
        }
    }
    let (most, cost) = (work(settings.effort).1, trial.cost);
    if settings.unit == ErrorUnit::Probability {
        // A large program still gets the draws that can show a probability to be under 1%.
        let least = binomial::least_draws(0.01, risk).min(most / cost);
        return Ok((aim / cost).max(least).max(1) as usize);
    } else if settings.allowance() == 0.0 {
        return Err(Error::SampledWorstCase);
    }
    let needed = binomial::least_draws(settings.allowance(), risk);
    if needed > most / cost {
        let suffices = |effort: &Effort| needed <= work(*effort).1 / cost;
        return Err(Error::TooFewDraws {
            needed,
            allowed: most / cost,
            sufficient_effort: [Effort::Normal, Effort::Thorough]
                .into_iter()
                .find(suffices),
        });
    }
    // The least number makes the threshold the largest error of all, which a heavy tail inflates.
    let ample = (2 * needed).min(most / 2 / cost).max(needed);
    Ok((aim / cost.max(LEAST_COST)).max(ample) as usize)
}

/// The work at which no draw gets any more care.
fn work_limit(trial: &Trial<'_>, sampling: Sampling, settings: &Settings) -> u64 {
    trial.cost * sampling.draws as u64 + work(settings.effort).1
}

/// The draws that may be among the `rank` largest, by falling bound, and a floor that the bound of no
/// other draw passes.
fn candidates(trial: &mut Trial<'_>, draws: usize, rank: usize) -> (Vec<(usize, Outcome)>, f64) {
    let by_bound =
        |candidates| sorted_by(candidates, |(_, outcome): &(usize, Outcome)| -outcome.most);
    let (mut candidates, mut floor, mut room) = (Vec::new(), -1.0, 4 * rank);
    for number in 0..draws {
        trial.draw(number);
        let outcome = trial.for_any_library();
        if outcome.most > floor {
            candidates.push((number, outcome));
        }
        if candidates.len() == room {
            // No care can bring the threshold under the `rank`-th largest lower bound.
            let lows = candidates
                .iter()
                .map(|(_, outcome)| outcome.least)
                .collect();
            floor = sorted_by(lows, |low: &f64| -low)[rank - 1].max(floor);
            candidates = by_bound(candidates);
            if let Some((_, first_dropped)) = candidates.get(MOST_CANDIDATES + rank) {
                floor = floor.max(first_dropped.most);
            }
            let above = candidates.partition_point(|(_, outcome)| outcome.most > floor);
            candidates.truncate(above.max(rank));
            room = 4 * candidates.len();
        }
    }
    (by_bound(candidates), floor)
}

fn order_statistic(trial: &mut Trial<'_>, sampling: Sampling, settings: &Settings) -> Estimate {
    let rank = binomial::rank(sampling.draws, settings.allowance(), sampling.risk);
    let (candidates, floor) = candidates(trial, sampling.draws, rank);

    // `top` has the largest bounds that are final, and the first candidate under them ends the search.
    let (soft_limit, hard_limit) = (2 * trial.work, work_limit(trial, sampling, settings));
    let mut top: Vec<(usize, Outcome)> = Vec::new();
    for (number, mut outcome) in candidates {
        let threshold = top.get(rank - 1).map_or(-1.0, |(_, last)| last.most);
        if outcome.most <= threshold {
            break;
        }
        let is_worth_it = trial.work < soft_limit || outcome.most > FAR_TOO_HIGH * threshold;
        if !outcome.is_sharp() && is_worth_it && trial.work < hard_limit {
            trial.draw(number);
            outcome = trial.refined(outcome);
        }
        let place = top.partition_point(|(_, other)| other.most >= outcome.most);
        top.insert(place, (number, outcome));
        top.truncate(rank);
    }

    let mut boxes = Vec::new();
    let count = (SHARE_WORK / trial.tape.steps.len()).clamp(1, SHARE_DRAWS);
    for &(number, _) in top.iter().rev().take(count) {
        let draws = trial.draw(number).iter();
        boxes.push((draws.map(|draw| Interval::point(draw.hi)).collect(), 1.0));
    }
    let mut tally = Tally::default();
    top.iter()
        .for_each(|(_, outcome)| tally.add(outcome.hazard, 1.0));
    let threshold = top[rank - 1].1.most.max(floor);
    Estimate {
        threshold,
        sampling,
        shares: match threshold < f64::INFINITY {
            true => explain::shares(&mut Evaluator::new(trial.tape, settings.unit, &[]), boxes),
            false => Vec::new(),
        },
        hazard: tally.commonest(),
    }
}

/// The upper confidence limit of the chance of a wrong answer.
fn share_of_failures(trial: &mut Trial<'_>, sampling: Sampling, settings: &Settings) -> Estimate {
    let (mut tally, mut failures) = (Tally::default(), 0);
    let limit = work_limit(trial, sampling, settings);
    for number in 0..sampling.draws {
        trial.draw(number);
        let mut outcome = trial.for_any_library();
        if !outcome.is_sharp() && trial.work < limit {
            outcome = trial.refined(outcome);
        }
        failures += usize::from(outcome.most > 0.0);
        tally.add(outcome.hazard, 1.0);
    }
    Estimate {
        threshold: binomial::upper_limit(failures, sampling.draws, sampling.risk),
        sampling,
        shares: tally.shares(),
        hazard: tally.commonest(),
    }
}
