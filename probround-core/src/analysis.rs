//! Runs the chosen method and assembles its report.

use crate::auto::{Analyzer, Outcome};
use crate::explain::Finding;
use crate::sampled::{self, evidence};
use crate::{
    overrun, paper, Error, ErrorUnit, Fault, Format, Hazard, Method, Program, Report, Sampling,
    Settings,
};

/// Finds a round-off threshold for `program`. Every method but [`Method::Sampled`] proves it.
///
/// The same arguments give the same bits on every host and in every profile.
///
/// # Errors
///
/// Fails on invalid settings, and where no finite threshold can be found.
pub fn analyze(program: &Program, settings: &Settings) -> Result<Report, Error> {
    settings.validate()?;
    match settings.unit {
        ErrorUnit::Probability => report(&program.answer_alone(), settings),
        _ if program.outputs.is_empty() => Err(Error::NoResult),
        _ => report(program, settings),
    }
}

fn report(program: &Program, settings: &Settings) -> Result<Report, Error> {
    let is_f32 = program.result_format() == Format::F32;
    let is_probability = settings.unit == ErrorUnit::Probability;
    let settings = &Settings {
        // A budget is taken as it would be if it were compared with the const in Rust.
        budget: settings.budget.map(|budget| {
            if is_f32 {
                f64::from(budget as f32)
            } else {
                budget
            }
        }),
        confidence: if is_probability {
            1.0
        } else {
            settings.confidence
        },
        ..*settings
    };
    let round_up = |bound: f64| match bound as f32 {
        _ if !is_f32 => bound,
        nearest if f64::from(nearest) < bound => nearest.next_up().into(),
        nearest => nearest.into(),
    };

    let for_boxes = for_boxes(settings);
    let analyzer = Analyzer::new(program, &for_boxes);
    let (outcome, sampling) = by_chosen_method(program, settings, &analyzer)?;
    let Outcome {
        finding,
        worst_case,
        hazards,
        library,
    } = outcome;
    let threshold = round_up(finding.bound);
    let evidence = |culprit| {
        evidence(
            program,
            &analyzer.tape,
            settings,
            (threshold, sampling),
            culprit,
        )
    };
    // That a probability is at most 1 says no more than that an error is at most infinite.
    if threshold >= if is_probability { 1.0 } else { f64::INFINITY } {
        let hazard = finding.hazard.unwrap_or(Hazard {
            origin: program.nodes[program.outputs[0].index()].origin,
            fault: Fault::Diverged,
        });
        return Err(Error::NoFiniteThreshold {
            hazard,
            inputs: finding.inputs,
            probability: finding.unbounded,
            evidence: evidence(Some(hazard.origin)).map(Box::new),
        });
    }
    let mut report = Report {
        threshold,
        confidence: settings.confidence,
        unit: settings.unit,
        worst_case: Some(round_up(worst_case).max(threshold)).filter(|bound| bound.is_finite()),
        hazards,
        library,
        shares: finding.shares,
        critical_inputs: finding.inputs,
        overrun: None,
        sampling,
        evidence: None,
    };
    if let Some(budget) = settings.budget.filter(|&budget| threshold > budget) {
        report.evidence = evidence(report.shares.first().map(|share| share.origin));
        // No effort gets under the errors that draws have shown.
        let is_shown = report
            .evidence
            .as_ref()
            .is_some_and(|seen| seen.observed > budget && seen.example.is_some());
        let meets = |trial: &Settings| meets(program, trial, &analyzer, budget);
        let may_effort_help = !finding.is_out_of_reach && !is_shown;
        report.overrun = Some(overrun::advise(settings, may_effort_help, meets));
    }
    Ok(report)
}

/// The settings as the box pass takes them. It finds a wrong answer as an error with no bound.
fn for_boxes(settings: &Settings) -> Settings {
    match settings.unit {
        ErrorUnit::Probability => Settings {
            effort: settings.effort,
            libm_ulps: settings.libm_ulps,
            ..Settings::default()
        },
        _ => *settings,
    }
}

/// The threshold of the chosen method. Whatever that is, the worst case and the hazards are those
/// that `analyzer` proves.
fn by_chosen_method(
    program: &Program,
    settings: &Settings,
    analyzer: &Analyzer<'_>,
) -> Result<(Outcome, Option<Sampling>), Error> {
    if settings.method == Method::Sampled {
        let estimate = sampled::estimate(program, &analyzer.tape, settings)?;
        let (worst, hazards) = analyzer.worst_case();
        let finding = Finding {
            bound: estimate.threshold.min(worst.bound),
            shares: estimate.shares,
            inputs: Vec::new(),
            hazard: estimate.hazard,
            unbounded: None,
            is_out_of_reach: false,
        };
        let outcome = Outcome {
            finding,
            worst_case: worst.bound,
            hazards,
            library: analyzer.tape.library.clone(),
        };
        return Ok((outcome, Some(estimate.sampling)));
    } else if settings.unit == ErrorUnit::Probability {
        return Ok((analyzer.chance_of_failure(), None));
    }
    let by_paper = by_paper(program, settings).transpose()?;
    let mut outcome = analyzer.run();
    let bound = &mut outcome.finding.bound;
    *bound = by_paper.unwrap_or_else(|| bound.min(by_tuned_moments(program, settings)));
    Ok((outcome, None))
}

/// Whether the `trial` settings would meet `budget`. They differ from those of `first` only in
/// their confidence or effort.
fn meets(program: &Program, trial: &Settings, first: &Analyzer<'_>, budget: f64) -> bool {
    let threshold = if trial.method == Method::Sampled {
        sampled::estimate(program, &first.tape, trial).map(|estimate| estimate.threshold)
    } else if trial.unit == ErrorUnit::Probability {
        Ok(Analyzer::new(program, &for_boxes(trial))
            .chance_of_failure()
            .finding
            .bound)
    } else if let Some(threshold) = by_paper(program, trial) {
        threshold
    } else {
        return Analyzer::new(program, trial).reaches(budget);
    };
    threshold.is_ok_and(|threshold| threshold <= budget)
}

/// The threshold of the paper's method, if one was asked for. The worst case has no use for moments.
fn by_paper(program: &Program, settings: &Settings) -> Option<Result<f64, Error>> {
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
