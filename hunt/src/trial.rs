//! Tests one threshold against the errors of the compiled function.

use crate::binomial::upper_tail;
use crate::case::{Case, Unit};
use crate::draw::{Draw, Sampler};
use crate::reference::{exactly, to_f64, Arithmetic, Gap};
use crate::scratch::Runner;
use astro_float::BigFloat;
use std::io;

/// The reference's work for a first look at a function, in additions.
const FIRST_WORK: u64 = 40_000;
const DRAWS_AT_ONCE: usize = 32;
const MOST_FIRST_DRAWS: usize = 2048;
/// A first look this unlikely is followed by a longer one, on fresh draws.
const SUSPICIOUS: f64 = 0.02;
const SECOND_LOOK_FACTOR: usize = 12;
/// A sound threshold is called unsound with at most this probability.
const SIGNIFICANT: f64 = 1e-9;

/// What the draws say of a threshold.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// The threshold held. It is `slack` times the observed quantile, or share of wrong answers.
    /// That is not finite where no error was seen.
    Held { slack: f64 },
    /// The threshold is too low; this is the evidence.
    Unsound(String),
}

/// One call of the compiled function.
#[derive(Clone, Default)]
struct Observation {
    draws: Vec<Draw>,
    results: Vec<f64>,
    /// Its error over the threshold.
    ratio: f64,
}

struct Trial<'a> {
    case: &'a Case,
    threshold: f64,
    /// The probability with which a draw may fail.
    allowed: f64,
    runner: &'a mut Runner,
    sampler: Sampler<'a>,
    fast: Arithmetic,
    worst: Observation,
}

/// Runs the function until its threshold is refuted or enough work is spent.
pub fn judge(case: &Case, runner: &mut Runner) -> io::Result<Verdict> {
    let threshold = runner.threshold(case.number)?;
    if !(0.0..f64::INFINITY).contains(&threshold) {
        return Ok(Verdict::Unsound(format!("the const is {threshold}")));
    }
    let (sampler, fast) = (Sampler::new(case), Arithmetic::fast());
    let allowed = match case.promise.unit {
        Unit::Probability if threshold >= 1.0 => {
            return Ok(Verdict::Held {
                slack: f64::INFINITY,
            })
        }
        Unit::Probability => threshold,
        _ => 1.0 - case.promise.confidence,
    };
    let mut trial = Trial {
        case,
        threshold,
        allowed,
        runner,
        sampler,
        fast,
        worst: Observation::default(),
    };
    let mut seen = Vec::new();
    while seen.len() < MOST_FIRST_DRAWS && trial.fast.work < FIRST_WORK {
        seen.extend(trial.observe()?);
    }
    if trial.likelihood(failures(&seen).len(), seen.len()) < SUSPICIOUS {
        let wanted = seen.len() * SECOND_LOOK_FACTOR;
        // One failure refutes a worst case, so there the first look is evidence too.
        if allowed > 0.0 {
            seen.clear();
        }
        while seen.len() < wanted && !(allowed == 0.0 && trial.worst.ratio > 1.0) {
            seen.extend(trial.observe()?);
        }
        if let Some(evidence) = trial.confirm(&seen) {
            return Ok(Verdict::Unsound(evidence));
        }
    }
    if case.promise.unit == Unit::Probability {
        let slack = threshold * seen.len() as f64 / failures(&seen).len() as f64;
        return Ok(Verdict::Held { slack });
    }
    seen.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let quantile = &seen[((seen.len() - 1) as f64 * case.promise.confidence).ceil() as usize];
    Ok(Verdict::Held {
        slack: quantile.ratio.recip(),
    })
}

fn failures(seen: &[Observation]) -> Vec<&Observation> {
    seen.iter()
        .filter(|observation| observation.ratio > 1.0)
        .collect()
}

impl Trial<'_> {
    fn likelihood(&self, failures: usize, draws: usize) -> f64 {
        upper_tail(failures, draws, self.allowed)
    }

    fn arguments(&self, draws: &[Draw]) -> Vec<f64> {
        draws
            .iter()
            .zip(&self.case.inputs)
            .map(|(draw, input)| draw.argument(input.width))
            .collect()
    }

    /// Some independent draws, each at its worst choice of the free inputs.
    fn observe(&mut self) -> io::Result<Vec<Observation>> {
        let groups: Vec<_> = (0..DRAWS_AT_ONCE)
            .map(|_| self.sampler.choices(&self.worst.draws, &mut self.fast))
            .collect();
        let calls: Vec<_> = groups
            .iter()
            .flatten()
            .map(|draws| self.arguments(draws))
            .collect();
        let mut results = self.runner.call(self.case, &calls)?.into_iter();
        let mut seen = Vec::new();
        for group in groups {
            let observations = group.into_iter().zip(&mut results).map(|(draws, results)| {
                let ratio = ratio(self.case, self.threshold, &draws, &results, &mut self.fast);
                Observation {
                    draws,
                    results,
                    ratio,
                }
            });
            seen.extend(observations.max_by(|a, b| a.ratio.total_cmp(&b.ratio)));
        }
        if let Some(worse) = seen
            .iter()
            .filter(|seen| seen.ratio > self.worst.ratio)
            .max_by(|a, b| a.ratio.total_cmp(&b.ratio))
        {
            self.worst = worse.clone();
        }
        Ok(seen)
    }

    /// Evidence against the threshold, if enough failures remain in the careful precision.
    fn confirm(&self, seen: &[Observation]) -> Option<String> {
        let mut suspects = failures(seen);
        let needed = (1..=suspects.len())
            .collect::<Vec<_>>()
            .partition_point(|&count| self.likelihood(count, seen.len()) >= SIGNIFICANT)
            + 1;
        let mut to_spare = suspects.len().checked_sub(needed)?;
        suspects.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
        let (mut careful, mut confirmed) = (Arithmetic::careful(), Vec::new());
        for suspect in &suspects {
            let ratio = ratio(
                self.case,
                self.threshold,
                &suspect.draws,
                &suspect.results,
                &mut careful,
            );
            if ratio > 1.0 {
                confirmed.push((suspect, ratio));
            } else {
                to_spare = to_spare.checked_sub(1)?;
            }
            if confirmed.len() == needed {
                break;
            }
        }
        let (example, ratio) = confirmed[0];
        Some(format!(
            "{} of {} draws pass the threshold {:e}; f{:?} gave {:?}, with {ratio:.6} times that error",
            suspects.len(), seen.len(), self.threshold, self.arguments(&example.draws), example.results,
        ))
    }
}

/// The greatest error among `results`, over the threshold. That of a wrong answer is infinite.
fn ratio(
    case: &Case,
    threshold: f64,
    draws: &[Draw],
    results: &[f64],
    arithmetic: &mut Arithmetic,
) -> f64 {
    arithmetic.work += 4 + draws.len() as u64;
    if results.iter().any(|result| !result.is_finite()) {
        return f64::INFINITY;
    }
    let inputs: Vec<BigFloat> = draws
        .iter()
        .zip(&case.inputs)
        .map(|(draw, input)| {
            if case.promise.inputs_are_rounded {
                draw.real(arithmetic)
            } else {
                exactly(draw.argument(input.width))
            }
        })
        .collect();
    if inputs.iter().any(BigFloat::is_inf) {
        return 0.0;
    }
    let values = case.formula.evaluate(&inputs, arithmetic);
    let ratios = case
        .results
        .iter()
        .zip(results)
        .map(|(&(id, width), &result)| {
            let real = match &values[id] {
                Ok(real) => real,
                Err(Gap::Undefined) => return f64::INFINITY,
                Err(Gap::Undecided) => return 0.0,
            };
            let unit = match case.promise.unit {
                Unit::Absolute => exactly(1.0),
                Unit::Probability => exactly(0.0),
                Unit::Relative => real.abs(),
                Unit::Ulps => arithmetic.spacing(real, width.bits(), width.min_exponent()),
            };
            let error = arithmetic.sub(&exactly(result), real).abs();
            if error.is_zero() {
                return 0.0;
            }
            let allowed = arithmetic.mul(&exactly(threshold), &unit);
            arithmetic
                .div(&error, &allowed)
                .map_or(f64::INFINITY, |ratio| to_f64(&ratio))
        });
    ratios.fold(0.0, f64::max)
}
