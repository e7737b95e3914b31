//! Runs the chosen method and assembles its report.

use crate::auto::{Analyzer, Outcome};
use crate::{overrun, paper, Error, ErrorUnit, Fault, Format, Hazard, Program, Report, Settings};

/// Proves a round-off threshold for `program`.
///
/// The same arguments give the same bits on every host and in every profile.
///
/// # Errors
///
/// Fails on invalid settings, and where no finite threshold can be proved.
pub fn analyze(program: &Program, settings: &Settings) -> Result<Report, Error> {
    settings.validate()?;
    if program.outputs.is_empty() {
        return Err(Error::NoResult);
    }
    let is_f32 = program.result_format() == Format::F32;
    // A budget is taken as it would be if it were compared with the const in Rust.
    let budget = settings.budget.map(|budget| {
        if is_f32 {
            f64::from(budget as f32)
        } else {
            budget
        }
    });
    let settings = &Settings {
        budget,
        ..*settings
    };
    let round_up = |bound: f64| match bound as f32 {
        _ if !is_f32 => bound,
        nearest if f64::from(nearest) < bound => nearest.next_up().into(),
        nearest => nearest.into(),
    };

    let by_name = by_named_method(program, settings).transpose()?;
    let Outcome {
        finding,
        worst_case,
        hazards,
        library,
    } = Analyzer::new(program, settings).run();
    let threshold =
        round_up(by_name.unwrap_or_else(|| finding.bound.min(by_tuned_moments(program, settings))));
    if threshold == f64::INFINITY {
        let origin = program.nodes[program.outputs[0].index()].origin;
        return Err(Error::NoFiniteThreshold {
            hazard: finding.hazard.unwrap_or(Hazard {
                origin,
                fault: Fault::Diverged,
            }),
            inputs: finding.inputs,
            probability: finding.unbounded,
            evidence: None,
        });
    }
    let overrun = budget.filter(|&budget| threshold > budget).map(|budget| {
        let meets = |trial: &Settings| match by_named_method(program, trial) {
            Some(threshold) => threshold.is_ok_and(|threshold| threshold <= budget),
            None => Analyzer::new(program, trial).reaches(budget),
        };
        overrun::advise(settings, !finding.is_out_of_reach, meets)
    });
    Ok(Report {
        threshold,
        confidence: settings.confidence,
        unit: settings.unit,
        worst_case: Some(round_up(worst_case).max(threshold)).filter(|bound| bound.is_finite()),
        hazards,
        library,
        shares: finding.shares,
        critical_inputs: finding.inputs,
        overrun,
        sampling: None,
        evidence: None,
    })
}

/// The threshold of the paper's method, if one was asked for. The worst case has no use for moments.
fn by_named_method(program: &Program, settings: &Settings) -> Option<Result<f64, Error>> {
    (settings.method.is_from_paper() && settings.allowance() > 0.0)
        .then(|| paper::threshold(program, settings))
}

/// What the paper's methods add to the default one, where their order or partitions are set.
fn by_tuned_moments(program: &Program, settings: &Settings) -> f64 {
    let is_tuned = settings.order.is_some() || settings.partitions.is_some();
    let threshold = (is_tuned && settings.unit == ErrorUnit::Absolute)
        .then(|| paper::threshold(program, settings));
    threshold.and_then(Result::ok).unwrap_or(f64::INFINITY)
}
