//! The summary for programs. Fields may be added; a change to one raises the version.

use probround_core::{ErrorUnit, InputRange, Method, Sampling};
use serde::Serialize;

use super::Summary;
use crate::check::{Argument, Verdict};
use crate::compiled::Agreement;
use crate::diagnostic::Message;
use crate::finding::{Finding, Status};
use crate::source::Place;

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    functions: Vec<Entry<'a>>,
    warnings: Vec<Warning<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    path: &'a str,
    file: &'a str,
    line: usize,
    cfg: &'a [String],
    conditions: &'a [String],
    status: Status,
    confidence: Option<f64>,
    unit: Option<ErrorUnit>,
    method: Option<Method>,
    threshold: Option<f64>,
    sampling: Option<Sampling>,
    worst_case: Option<f64>,
    budget: Option<f64>,
    headroom: Option<f64>,
    error: Option<String>,
    error_at: Option<Position<'a>>,
    inputs: &'a [String],
    assumptions: Vec<String>,
    hazards: Vec<String>,
    shares: Vec<Share<'a>>,
    critical_inputs: &'a [InputRange],
    evidence: Option<Evidence>,
    check: Option<Check<'a>>,
}

#[derive(Serialize)]
struct Check<'a> {
    #[serde(flatten)]
    verdict: &'a Verdict,
    compiled: Option<&'static str>,
    compiled_reason: Option<String>,
    nan: Option<Nan<'a>>,
}

#[derive(Serialize)]
struct Nan<'a> {
    operation: &'a str,
    #[serde(flatten)]
    position: Position<'a>,
    input: &'a [Argument],
    call: Option<&'a str>,
    real: f64,
    needs_exact_arguments: bool,
}

#[derive(Serialize)]
struct Evidence {
    draws: usize,
    failures: usize,
    observed: f64,
    example: Option<String>,
    lost_at: Option<String>,
}

#[derive(Serialize)]
struct Position<'a> {
    /// Left out where it is the function's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    line: usize,
    column: usize,
}

#[derive(Serialize)]
struct Share<'a> {
    operation: &'a str,
    fraction: f64,
    calls: Vec<Position<'a>>,
    #[serde(flatten)]
    position: Position<'a>,
}

#[derive(Serialize)]
struct Warning<'a> {
    message: String,
    #[serde(flatten)]
    position: Position<'a>,
}

impl<'a> From<&'a Place> for Position<'a> {
    fn from(place: &'a Place) -> Self {
        let (line, column) = place.position();
        Position {
            file: Some(&place.source.name),
            line,
            column,
        }
    }
}

pub fn write(summary: &Summary<'_>) -> String {
    let document = Document {
        version: VERSION,
        functions: summary.findings.iter().map(entry).collect(),
        warnings: summary.warnings.iter().map(warning).collect(),
    };
    serde_json::to_string_pretty(&document).expect("every key is a string") + "\n"
}

fn entry<'a>(finding: &'a Finding<'_>) -> Entry<'a> {
    let (case, report, message) = (finding.case, finding.report(), finding.message());
    let at = |place: &'a Place| {
        let mut position = Position::from(place);
        position.file.take_if(|_| place.is_in(&case.source));
        position
    };
    let shares = finding.answer().into_iter().flat_map(|(problem, report)| {
        report.shares.iter().map(|share| {
            let site = problem.site(share.origin);
            let position = at(&site.place);
            Share {
                operation: &site.description,
                fraction: share.fraction,
                calls: site.calls.iter().map(at).collect(),
                position,
            }
        })
    });
    let nan = finding
        .nan
        .as_ref()
        .zip(finding.problem())
        .map(|(nan, problem)| {
            let site = problem.site(nan.origin);
            Nan {
                operation: &site.description,
                position: at(&site.place),
                input: &nan.run.inputs,
                call: nan.run.call.as_deref(),
                real: nan.real,
                needs_exact_arguments: nan.needs_exact_arguments,
            }
        });
    Entry {
        name: &case.name,
        path: &case.path,
        file: &case.source.name,
        line: case.line(),
        cfg: &case.cfg,
        conditions: finding.problem().map_or(&[], |problem| &problem.conditions),
        status: finding.status,
        confidence: case.settings.map(|settings| settings.confidence),
        unit: case.settings.map(|settings| settings.unit),
        method: case.settings.map(|settings| settings.method),
        threshold: report.map(|report| report.threshold),
        sampling: report.and_then(|report| report.sampling),
        worst_case: report.and_then(|report| report.worst_case),
        budget: finding.budget(),
        headroom: finding.headroom(),
        error: message.map(|message| message.plain()),
        error_at: message.map(|message| at(message.place())),
        inputs: case.problem.as_ref().map_or(&[], |problem| &problem.inputs),
        assumptions: finding.assumptions(),
        hazards: finding.hazards(),
        shares: shares.collect(),
        critical_inputs: report.map_or(&[], |report| &report.critical_inputs),
        evidence: evidence(finding),
        check: finding.verdict.as_ref().map(|verdict| Check {
            verdict,
            compiled: finding.compiled.as_ref().map(Agreement::word),
            compiled_reason: finding.compiled.as_ref().and_then(Agreement::reason),
            nan,
        }),
    }
}

fn evidence(finding: &Finding<'_>) -> Option<Evidence> {
    let (problem, evidence) = (finding.problem()?, finding.evidence()?);
    Some(Evidence {
        draws: evidence.draws,
        failures: evidence.failures,
        observed: evidence.observed,
        example: evidence
            .example
            .as_ref()
            .map(|example| problem.spell(example)),
        lost_at: evidence
            .lost_at
            .map(|origin| problem.site(origin).description.clone()),
    })
}

fn warning<'a>(message: &Message<'a>) -> Warning<'a> {
    Warning {
        message: message.plain(),
        position: message.place().into(),
    }
}
