//! A few draws, to tell a function that is at fault from a proof that is.

use super::trial::Trial;
use super::{binomial, number_of_draws, work, RISK, SEED, WORK};
use crate::numbers::order::sorted_by;
use crate::tape::Tape;
use crate::{ErrorUnit, Evidence, Example, Origin, Program, Sampling, Settings};

/// The number of draws is within these limits, and else takes a third of the normal work.
const LEAST_DRAWS: u64 = 20;
const MOST_DRAWS: u64 = 10_000;

/// The most draws of a sampled threshold that are made again.
const MOST_REPEATED: usize = 2_000_000;

/// A proof this many times above the draws has lost more than the signs of the roundings.
const FAR_ABOVE: f64 = 4.0;

/// A sampled threshold is seldom more than this many times the quantile of the draws.
const SAMPLED_EXCESS: f64 = 1.25;

/// What draws show of a `threshold` that is infinite or over the budget, and is so above all because
/// of the `culprit`. One that was sampled is explained by its own draws.
pub(crate) fn evidence(
    program: &Program,
    tape: &Tape,
    settings: &Settings,
    (threshold, sampling): (f64, Option<Sampling>),
    culprit: Option<Origin>,
) -> Option<Evidence> {
    let mut trial = Trial::new(program, tape, settings.unit, SEED).ok()?;
    let is_probability = settings.unit == ErrorUnit::Probability;
    let draws = match sampling {
        Some(sampling) => sampling.draws.min(MOST_REPEATED),
        None => (WORK / 3 / trial.nearest_cost()).clamp(LEAST_DRAWS, MOST_DRAWS) as usize,
    };
    let (limit, allowance) = match is_probability {
        true => (0.0, settings.budget.unwrap_or(0.0)),
        false => (settings.budget.unwrap_or(f64::MAX), settings.allowance()),
    };
    let (mut errors, mut failures, mut worst) = (Vec::new(), 0, None);
    for number in 0..draws {
        trial.draw(number);
        let outcome = trial.for_nearest_library();
        errors.push(outcome.most);
        failures += usize::from(outcome.least > limit);
        if outcome.least > worst.map_or(limit, |(_, error, _)| error) {
            worst = Some((number, outcome.least, outcome.hazard));
        }
    }

    let allowed = (allowance * draws as f64) as usize;
    let observed = match is_probability {
        true => errors.iter().filter(|error| **error > 0.0).count() as f64 / draws as f64,
        false => sorted_by(errors, |error| -error)[allowed.min(draws - 1)],
    };
    let example = worst.filter(|_| failures > allowed || sampling.is_some());
    let example = example.map(|(number, error, hazard)| Example {
        inputs: inputs(program, &mut trial, number),
        error,
        hazard: hazard.filter(|_| error == f64::INFINITY),
    });
    // Draws in which nothing goes wrong still leave room for a probability of a few in so many.
    let at_most = observed
        + if is_probability {
            3.0 / draws as f64
        } else {
            0.0
        };
    // A worst case may rightly be far above every draw.
    let is_judged = sampling.is_none() && (is_probability || settings.confidence < 1.0);
    let is_loose = is_judged && example.is_none() && threshold > FAR_ABOVE * at_most;
    let would_sample = number_of_draws(program, &trial, settings, RISK, work(settings.effort).0)
        .is_ok_and(|draws| match is_probability {
            true => {
                binomial::upper_limit((observed * draws as f64) as usize, draws, RISK) <= allowance
            }
            false => SAMPLED_EXCESS * observed <= limit,
        });
    Some(Evidence {
        draws,
        failures,
        observed,
        lost_at: culprit.filter(|_| is_loose),
        sampling_would_do: example.is_none() && sampling.is_none() && would_sample,
        example,
    })
}

/// The arguments of draw `number`, with any value for those that do not matter.
fn inputs(program: &Program, trial: &mut Trial<'_>, number: usize) -> Vec<f64> {
    let mut inputs = Vec::new();
    for (at, input) in program.inputs.iter().enumerate() {
        inputs.push(input.distribution.draw(!SEED, at));
    }
    for (&input, draw) in trial.tape.inputs.iter().zip(trial.draw(number)) {
        inputs[input] = draw.hi;
    }
    for (value, input) in inputs.iter_mut().zip(&program.inputs) {
        *value = program.nodes[input.value.index()].format.nearest(*value);
    }
    inputs
}
