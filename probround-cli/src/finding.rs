//! What the analyzer and the draws make of a case.

use probround_core::{Error, ErrorUnit, Evidence, Fault, Report};
use probround_syntax::options::Level;
use probround_syntax::wording::Subject;
use probround_syntax::{figure, wording};
use serde::Serialize;

use crate::case::{Case, Problem};
use crate::check::nan::{self, Nan};
use crate::check::{Errors, Verdict};
use crate::compiled::Agreement;
use crate::diagnostic::{Located, Message, Severity};

pub struct Finding<'a> {
    pub case: &'a Case,
    /// Absent if the case did not get to the analyzer.
    analysis: Option<Result<Report, Error>>,
    pub verdict: Option<Verdict>,
    pub nan: Option<Nan>,
    /// Present if compiled code was asked for.
    pub compiled: Option<Agreement>,
    pub status: Status,
    /// Present unless the status is `Ok`.
    complaint: Option<Located>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Ok,
    OverBudget,
    NoThreshold,
    CheckFailed,
    /// The program has a format that cannot be run.
    NotChecked,
}

impl Status {
    pub fn words(self) -> &'static str {
        match self {
            Status::Ok => "ok",
            Status::OverBudget => "over budget",
            Status::NoThreshold => "no threshold",
            Status::CheckFailed => "check failed",
            Status::NotChecked => "not checked",
        }
    }
}

impl<'a> Finding<'a> {
    pub fn of(case: &'a Case) -> Self {
        let (analysis, complaint) = match case.analyze() {
            Ok(analysis) => {
                let complaint = case.complaint(&analysis);
                (Some(analysis), complaint)
            }
            Err(reason) => (None, Some(reason)),
        };
        let status = match (&analysis, &complaint) {
            (Some(Ok(_)), None) => Status::Ok,
            (Some(Ok(_)), Some(_)) => Status::OverBudget,
            _ => Status::NoThreshold,
        };
        Finding {
            case,
            analysis,
            verdict: None,
            nan: None,
            compiled: None,
            status,
            complaint,
        }
    }

    pub fn problem(&self) -> Option<&'a Problem> {
        self.case.problem.as_ref().ok()
    }

    pub fn report(&self) -> Option<&Report> {
        self.analysis.as_ref()?.as_ref().ok()
    }

    /// The report, with the problem that it answers.
    pub fn answer(&self) -> Option<(&'a Problem, &Report)> {
        self.problem().zip(self.report())
    }

    /// What the analyzer's own draws show, where a budget is exceeded or there is no threshold.
    pub fn evidence(&self) -> Option<&Evidence> {
        match self.analysis.as_ref()? {
            Ok(report) => report.evidence.as_ref(),
            Err(Error::NoFiniteThreshold { evidence, .. }) => evidence.as_deref(),
            Err(_) => None,
        }
    }

    pub fn budget(&self) -> Option<f64> {
        self.case.settings?.budget
    }

    /// The budget over the threshold: under 1 where it is exceeded.
    pub fn headroom(&self) -> Option<f64> {
        let (budget, threshold) = (self.budget()?, self.report()?.threshold);
        Some(if threshold == 0.0 {
            f64::INFINITY
        } else {
            budget / threshold
        })
    }

    pub fn message(&self) -> Option<Message<'_>> {
        let is_mild = self.status == Status::OverBudget
            && self
                .problem()
                .is_some_and(|problem| problem.level == Level::Warn);
        let severity = if is_mild {
            Severity::Warning
        } else {
            Severity::Error
        };
        Some(Message {
            severity,
            diagnostic: self.complaint.as_ref()?,
        })
    }

    /// What the reader of the source took for granted, in sentences.
    pub fn granted(&self) -> &[String] {
        self.problem().map_or(&[], |problem| &problem.assumptions)
    }

    /// What was granted, then what every threshold assumes of inputs and library functions.
    pub fn assumptions(&self) -> Vec<String> {
        let general = self
            .answer()
            .map(|(problem, report)| wording::assumptions(&problem.program, report));
        [self.granted(), &general.unwrap_or_default()].concat()
    }

    /// A sentence for each operation that may have no bound.
    pub fn hazards(&self) -> Vec<String> {
        let sentences =
            |(problem, report)| self.case.word(problem, |subject| subject.hazards(report));
        self.answer().map(sentences).unwrap_or_default()
    }

    /// The same, with the place of each operation. Where the threshold is the chance of a wrong
    /// answer, it goes without saying that there may be one.
    pub fn located_hazards(&self) -> Vec<String> {
        let Some((problem, report)) = self.answer() else {
            return Vec::new();
        };
        let mut report = report.clone();
        if report.unit == ErrorUnit::Probability {
            report
                .hazards
                .retain(|hazard| hazard.fault != Fault::Disagreement);
        }
        let describe = |origin| {
            let site = problem.site(origin);
            format!("{} at {}", site.description, site.place.locate())
        };
        self.case.word(problem, |subject| {
            Subject {
                describe: &describe,
                ..subject
            }
            .hazards(&report)
        })
    }

    /// Takes an exceeded budget as no fault, for a command that asks about something else.
    pub fn ignore_budget(&mut self) {
        if self.status == Status::OverBudget {
            (self.status, self.complaint) = (Status::Ok, None);
        }
    }

    /// Takes in how the compiled function stands to its recording. A difference voids every figure.
    pub fn note_compiled(&mut self, agreement: Agreement) {
        if let (Agreement::Differs(_), Some(reason)) = (&agreement, agreement.reason()) {
            let message = format!(
                "the compiled `{}` differs from what was analyzed",
                self.case.name
            );
            let complaint = Located::new(self.case.place(), message)
                .note(reason)
                .note("its threshold cannot be trusted")
                .help("check `given` and `precision`, and if this machine's math library is less accurate than assumed, raise `libm_ulps`")
                .help("otherwise this is a bug in probround; please report it with this source");
            (self.status, self.complaint) = (Status::CheckFailed, Some(complaint));
        }
        self.compiled = Some(agreement);
    }

    /// An input that gives NaN, if one can be found. A worst case proves that there is none.
    pub fn find_nan(&self, seed: u64) -> Option<Nan> {
        let hazards = match self.analysis.as_ref()? {
            Ok(report) if report.worst_case.is_some() => return None,
            Ok(report) => &report.hazards,
            Err(Error::NoFiniteThreshold { hazard, .. }) => std::slice::from_ref(hazard),
            Err(_) => &[],
        };
        nan::search(self.problem()?, hazards, seed)
    }

    /// Takes in an input that gives NaN, which is a fault if such inputs are denied.
    pub fn note_nan(&mut self, nan: Option<Nan>, is_denied: bool) {
        self.nan = nan;
        let (Some(nan), Some(problem)) = (&self.nan, self.problem()) else {
            return;
        };
        if is_denied && self.status == Status::Ok {
            let message = format!(
                "`{}` can give NaN where the real result is a number",
                self.case.name
            );
            let mut complaint = Located::new(problem.site(nan.origin).place.clone(), message)
                .help("clamp or test the argument of this operation, or narrow the inputs");
            complaint.notes.extend(self.nan_run());
            (self.status, self.complaint) = (Status::CheckFailed, Some(complaint));
        }
    }

    /// The NaN that was found: "the `acos` at src/lib.rs:4:9 gives NaN for ...".
    pub fn nan_run(&self) -> Option<String> {
        let nan = self.nan.as_ref()?;
        let site = self.problem()?.site(nan.origin);
        let real = match nan.real {
            0.0 => "0".to_owned(),
            real => format!("about {real:.2e}"),
        };
        let proviso = match nan.needs_exact_arguments {
            true => " if the arguments are made with no rounding",
            false => "",
        };
        Some(format!(
            "the {} at {} gives NaN for `{}`, where the real result is {real}{proviso}",
            site.description,
            site.place.locate(),
            nan.run.in_full(),
        ))
    }

    /// Tests the threshold, or `instead` of it another, against what the draws gave.
    pub fn judge(&mut self, errors: Option<&Errors>, instead: Option<f64>) {
        let (Some(problem), name) = (self.problem(), &self.case.name) else {
            return;
        };
        let Some(errors) = errors else {
            if self.report().is_some() {
                let reason =
                    format!("`{name}` cannot be run: its format is not f16, bf16, f32 or f64");
                (self.status, self.complaint) = (
                    Status::NotChecked,
                    Some(Located::new(self.case.place(), reason)),
                );
            }
            return;
        };
        let (threshold, worst_case) = self.report().map_or((None, None), |report| {
            (Some(report.threshold), report.worst_case)
        });
        let verdict = errors.judge(instead.or(threshold), worst_case, &problem.settings);
        if verdict.passed == Some(false) && threshold.is_some() {
            let message = refutation(name, &verdict, worst_case, problem.settings.confidence);
            let mut reason = Located::new(self.case.place(), message).note(verdict.worst_run());
            if instead.is_none() {
                reason = reason
                    .help("if this machine's math library is less accurate than assumed, raise `libm_ulps`")
                    .help("otherwise this is a bug in probround; please report it with this source");
            }
            (self.status, self.complaint) = (Status::CheckFailed, Some(reason));
        }
        self.verdict = Some(verdict);
    }
}

fn refutation(name: &str, verdict: &Verdict, worst_case: Option<f64>, confidence: f64) -> String {
    let tested = figure::upper(verdict.tested.unwrap_or_default());
    let draws = format!(
        "{} of {} draws",
        verdict.exceeded.unwrap_or_default(),
        verdict.samples
    );
    match worst_case.filter(|&bound| verdict.worst_error > bound) {
        _ if verdict.unit == ErrorUnit::Probability => {
            format!("`{name}` gave a wrong answer in {draws}, too many for a chance of {tested}")
        }
        Some(bound) => format!(
            "the error of `{name}` passed its worst case of {}",
            figure::upper(bound)
        ),
        None => format!(
            "the error of `{name}` passed {tested} in {draws}, too many for {} confidence",
            figure::percent(confidence),
        ),
    }
}
