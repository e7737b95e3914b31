//! Tests a threshold against the errors that seeded draws really give.

mod precise;
pub mod random;
mod reference;
mod sample;

use probround_core::{Binary, ErrorUnit, Format, Op, Program, Report, Unary};
use serde::Serialize;

use crate::args::Sampling;
use crate::case::Problem;
use crate::machine;
use crate::parallel::Workers;
use crate::progress::Progress;
use crate::units::bound;
use random::Random;
use reference::Reference;

/// The greatest chance that a true threshold fails the test.
const FALSE_ALARM: f64 = 1e-6;
/// The draws in one job. Each job has its own random stream, so the number of threads changes nothing.
const BATCH: usize = 100;
/// The most inputs that a line of text lists.
const MAX_SHOWN_INPUTS: usize = 12;

/// The errors of many runs.
pub struct Errors {
    /// Smallest first, and never empty.
    sorted: Vec<f64>,
    worst_input: Vec<Argument>,
}

/// The value of one input in one run.
#[derive(Clone, Debug, Serialize)]
pub struct Argument {
    pub name: String,
    pub value: f64,
    /// The shortest text that gives the value in the input's type.
    #[serde(skip)]
    spelling: String,
}

/// What the draws say of a threshold.
#[derive(Debug, Serialize)]
pub struct Verdict {
    pub samples: usize,
    /// The error that the confidence's share of the draws stayed within.
    pub observed: f64,
    pub worst_error: f64,
    pub worst_input: Vec<Argument>,
    /// The threshold that was tested.
    pub tested: f64,
    /// How many draws were over it.
    pub exceeded: usize,
    pub passed: bool,
    #[serde(skip)]
    unit: ErrorUnit,
}

impl Verdict {
    /// The largest error with the inputs that gave it: "1.2e-7 at x = 0.5, y = -3".
    pub fn worst_run(&self) -> String {
        let shown = self.worst_input.iter().take(MAX_SHOWN_INPUTS);
        let mut inputs: Vec<_> = shown
            .map(|input| format!("{} = {}", input.name, input.spelling))
            .collect();
        if self.worst_input.len() > MAX_SHOWN_INPUTS {
            inputs.push(format!(
                "and {} more",
                self.worst_input.len() - MAX_SHOWN_INPUTS
            ));
        }
        let at = if inputs.is_empty() { "" } else { " at " };
        format!(
            "{}{at}{}",
            bound(self.worst_error, self.unit),
            inputs.join(", ")
        )
    }
}

/// The number of draws that was asked for, or else one that takes about the same work for any program.
pub fn samples(program: &Program, sampling: Sampling) -> usize {
    sampling
        .samples
        .map_or_else(|| default_samples(program), |samples| samples as usize)
}

/// One draw of each input. `None` if a distribution is not known here.
pub fn draws(problem: &Problem, random: &mut Random) -> Option<Vec<f64>> {
    let inputs = problem.program.inputs().iter();
    let mut draws: Vec<f64> = inputs
        .map(|input| sample::draw(&input.distribution, random))
        .collect::<Option<_>>()?;
    make_possible(problem, &mut draws);
    Some(draws)
}

/// Moves each draw to the nearest value that its input can have.
fn make_possible(problem: &Problem, draws: &mut [f64]) {
    for &index in problem.call.iter().flat_map(|call| &call.whole_inputs) {
        let (lo, hi) = problem.program.inputs()[index].distribution.support();
        draws[index] = draws[index].round().max(lo.ceil()).min(hi.floor()) + 0.0;
    }
}

fn default_samples(program: &Program) -> usize {
    let cost = |op| match op {
        Op::Unary(Unary::Abs | Unary::Sqrt | Unary::Powi(_), _) => 5,
        Op::Unary(..) | Op::Binary(Binary::Powf | Binary::Atan2, ..) => 200,
        _ => 1,
    };
    let work: usize = program.nodes().iter().map(|node| cost(node.op)).sum();
    (50_000 / work.max(1)).clamp(5, 1000) * 100
}

impl Errors {
    /// Runs the program on `samples` draws. `None` if it has a format that this machine lacks.
    pub fn measure(
        problem: &Problem,
        unit: ErrorUnit,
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
                unit,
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
        let arguments = program
            .inputs()
            .iter()
            .zip(&worst.worst_draws)
            .map(|(input, &draw)| {
                let format = program.nodes()[input.value.index()].format;
                let value = machine::round(draw, format)?;
                let spelling = if format == Format::F64 {
                    format!("{value:?}")
                } else {
                    format!("{:?}", value as f32)
                };
                Some(Argument {
                    name: input.name.clone(),
                    value,
                    spelling,
                })
            });
        let worst_input = arguments.collect::<Option<_>>()?;
        let mut sorted: Vec<f64> = batches.into_iter().flat_map(|batch| batch.errors).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        Some(Errors {
            sorted,
            worst_input,
        })
    }

    pub fn samples(&self) -> usize {
        self.sorted.len()
    }

    /// The least error that this share of the draws stayed within.
    pub fn quantile(&self, share: f64) -> f64 {
        let rank = (share * self.samples() as f64).ceil() as usize;
        self.sorted[rank.clamp(1, self.samples()) - 1]
    }

    /// Tests `threshold` at the report's confidence, and the report's worst case on every draw.
    pub fn judge(&self, threshold: f64, report: &Report) -> Verdict {
        let exceeded = self.samples() - self.sorted.partition_point(|&error| error <= threshold);
        let worst_error = self.quantile(1.0);
        Verdict {
            samples: self.samples(),
            observed: self.quantile(report.confidence),
            worst_error,
            worst_input: self.worst_input.clone(),
            tested: threshold,
            unit: report.unit,
            exceeded,
            passed: !is_significant(exceeded, self.samples(), 1.0 - report.confidence)
                && report.worst_case.is_none_or(|worst| worst_error <= worst),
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
