//! Tests a threshold against the errors that seeded draws really give.

mod draws;
pub mod nan;
mod sample;

pub use draws::{draws, samples, Argument, Run};

use probround_core::{ErrorUnit, Settings};
use serde::Serialize;

use crate::args::Sampling;
use crate::arithmetic::random::Random;
use crate::arithmetic::reference::Reference;
use crate::case::Problem;
use crate::parallel::Workers;
use crate::progress::Progress;
use crate::units::bound;

/// The greatest chance that a true threshold fails the test.
const FALSE_ALARM: f64 = 1e-6;
/// The draws in one job. Each job has its own random stream, so the number of threads changes nothing.
const BATCH: usize = 100;

/// The errors of many runs.
pub struct Errors {
    /// Smallest first, and never empty.
    sorted: Vec<f64>,
    worst_run: Run,
}

/// What the draws say of a threshold.
#[derive(Debug, Serialize)]
pub struct Verdict {
    pub samples: usize,
    /// The error that the confidence's share of the draws stayed within, or the share of wrong answers.
    pub observed: f64,
    pub worst_error: f64,
    pub worst_input: Vec<Argument>,
    /// The threshold that was tested. It and the next two are absent if there was none.
    pub tested: Option<f64>,
    /// How many draws were over it, or gave a wrong answer.
    pub exceeded: Option<usize>,
    pub passed: Option<bool>,
    /// How many draws gave no finite result, a panic or a wrong answer.
    pub failures: usize,
    #[serde(skip)]
    pub unit: ErrorUnit,
    #[serde(skip)]
    worst_run: Run,
}

impl Verdict {
    /// What the worst draw gave, and its inputs: "the largest error was 1.2e-7 at x = 0.5, y = -3".
    pub fn worst_run(&self) -> String {
        let (failures, samples, at) = (self.failures, self.samples, self.worst_run.at());
        match (self.unit, failures) {
            (ErrorUnit::Probability, 0) => format!("none of {samples} answers was wrong"),
            (ErrorUnit::Probability, _) => {
                format!("{failures} of {samples} answers were wrong, such as that{at}")
            }
            (_, 0) => format!(
                "the largest error was {}{at}",
                bound(self.worst_error, self.unit)
            ),
            _ => format!("{failures} of {samples} draws had no finite error, such as that{at}"),
        }
    }
}

impl Errors {
    /// Runs the program on `samples` draws. `None` if it has a format that this machine lacks.
    pub fn measure(
        problem: &Problem,
        sampling: Sampling,
        workers: Workers,
        progress: &Progress,
    ) -> Option<Self> {
        let program = &problem.program;
        let samples = samples(program, sampling);
        let starts: Vec<usize> = (0..samples).step_by(BATCH).collect();
        let batches = workers.map(&starts, |&start| {
            let count = BATCH.min(samples - start);
            let batch = Batch::run(
                problem,
                problem.settings.unit,
                count,
                Random::new(sampling.seed, start as u64),
            );
            progress.advance(count);
            batch
        });
        let batches: Vec<Batch> = batches.into_iter().collect::<Option<_>>()?;
        let worst = batches
            .iter()
            .max_by(|a, b| a.worst_error.total_cmp(&b.worst_error))?;
        let worst_run = Run::of(problem, &worst.worst_draws)?;
        let mut sorted: Vec<f64> = batches.into_iter().flat_map(|batch| batch.errors).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        Some(Errors { sorted, worst_run })
    }

    pub fn samples(&self) -> usize {
        self.sorted.len()
    }

    /// The least error that this share of the draws stayed within.
    pub fn quantile(&self, share: f64) -> f64 {
        let rank = (share * self.samples() as f64).ceil() as usize;
        self.sorted[rank.clamp(1, self.samples()) - 1]
    }

    /// Tests any `threshold` at the confidence of the settings, and any worst case on every draw.
    pub fn judge(
        &self,
        threshold: Option<f64>,
        worst_case: Option<f64>,
        settings: &Settings,
    ) -> Verdict {
        let (samples, worst_error) = (self.samples(), self.quantile(1.0));
        let over = |limit: f64| samples - self.sorted.partition_point(|&error| error <= limit);
        // How many draws break the promise, and what share of them it allows.
        let (failures, observed, test) = match settings.unit {
            ErrorUnit::Probability => (
                over(0.0),
                over(0.0) as f64 / samples as f64,
                threshold.map(|chance| (over(0.0), chance)),
            ),
            _ => (
                over(f64::MAX),
                self.quantile(settings.confidence),
                threshold.map(|limit| (over(limit), 1.0 - settings.confidence)),
            ),
        };
        let is_bounded = worst_case.is_none_or(|worst| worst_error <= worst);
        Verdict {
            samples,
            observed,
            worst_error,
            worst_input: self.worst_run.inputs.clone(),
            tested: threshold,
            exceeded: test.map(|(exceeded, _)| exceeded),
            passed: test.map(|(exceeded, allowed)| {
                is_bounded && !is_significant(exceeded, samples, allowed)
            }),
            failures,
            unit: settings.unit,
            worst_run: self.worst_run.clone(),
        }
    }
}

struct Batch {
    errors: Vec<f64>,
    worst_error: f64,
    worst_draws: Vec<f64>,
}

impl Batch {
    fn run(problem: &Problem, unit: ErrorUnit, count: usize, mut random: Random) -> Option<Self> {
        let mut reference = Reference::new(&problem.program, unit)?;
        let mut batch = Batch {
            errors: Vec::with_capacity(count),
            worst_error: -1.0,
            worst_draws: Vec::new(),
        };
        for _ in 0..count {
            let draws = draws(problem, &mut random)?;
            let error = reference.error(&draws, &mut random)?;
            batch.errors.push(error);
            if error > batch.worst_error {
                (batch.worst_error, batch.worst_draws) = (error, draws);
            }
        }
        Some(batch)
    }
}

/// Whether so many events of probability at most `allowed` have a chance under [`FALSE_ALARM`].
///
/// By Chernoff's bound that chance is at most `exp(-samples * KL(rate, allowed))`.
fn is_significant(events: usize, samples: usize, allowed: f64) -> bool {
    let rate = events as f64 / samples as f64;
    let term = |p: f64, q: f64| if p == 0.0 { 0.0 } else { p * libm::log(p / q) };
    let divergence = term(rate, allowed) + term(1.0 - rate, 1.0 - allowed);
    rate > allowed && samples as f64 * divergence > -libm::log(FALSE_ALARM)
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Binomial, DiscreteCDF};

    use super::*;

    #[test]
    fn the_test_is_near_the_exact_binomial_one_and_never_stricter() {
        for (samples, allowed) in [(2000, 0.01), (2000, 0.5), (10_000, 1e-5)] {
            let least = (0..samples)
                .find(|&events| is_significant(events, samples, allowed))
                .unwrap();
            let binomial = Binomial::new(allowed, samples as u64).unwrap();
            let chance = binomial.sf(least as u64 - 1);
            assert!(
                chance < FALSE_ALARM && chance > FALSE_ALARM / 1000.0,
                "{least}: {chance}"
            );
        }
    }

    #[test]
    fn a_worst_case_allows_no_exception() {
        assert!(!is_significant(0, 1000, 0.0));
        assert!(is_significant(1, 1_000_000, 0.0));
    }
}
