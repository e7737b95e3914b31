//! What the analyzer and the draws make of a case.

use probround_core::Report;
use probround_syntax::figure;
use probround_syntax::options::Level;
use probround_syntax::wording::library_assumption;
use serde::Serialize;

use crate::case::{Case, Problem};
use crate::check::{Errors, Verdict};
use crate::compiled::Agreement;
use crate::diagnostic::{Located, Message, Severity};

pub struct Finding<'a> {
    pub case: &'a Case,
    pub proof: Option<(&'a Problem, Report)>,
    pub verdict: Option<Verdict>,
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
        let (proof, status, complaint) = match case.prove() {
            Ok((problem, report)) => {
                let complaint = case.over_budget(problem, &report);
                let status = if complaint.is_some() {
                    Status::OverBudget
                } else {
                    Status::Ok
                };
                (Some((problem, report)), status, complaint)
            }
            Err(reason) => (None, Status::NoThreshold, Some(reason)),
        };
        Finding {
            case,
            proof,
            verdict: None,
            compiled: None,
            status,
            complaint,
        }
    }

    pub fn report(&self) -> Option<&Report> {
        self.proof.as_ref().map(|(_, report)| report)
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
                .proof
                .as_ref()
                .is_some_and(|(problem, _)| problem.level == Level::Warn);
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
        self.case
            .problem
            .as_ref()
            .map_or(&[], |problem| &problem.assumptions)
    }

    /// What was granted, and the accuracy assumed of library functions.
    pub fn assumptions(&self) -> Vec<String> {
        self.granted()
            .iter()
            .cloned()
            .chain(self.report().and_then(library_assumption))
            .collect()
    }

    /// A sentence for each operation that may have no bound.
    pub fn hazards(&self) -> Vec<String> {
        let sentences = |(problem, report): &(&Problem, Report)| {
            self.case.word(problem, |subject| subject.hazards(report))
        };
        self.proof.as_ref().map(sentences).unwrap_or_default()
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
                .help("its threshold cannot be trusted; if `given` and `precision` are right, this is a bug in probround, so please report it with this source");
            (self.status, self.complaint) = (Status::CheckFailed, Some(complaint));
        }
        self.compiled = Some(agreement);
    }

    /// Tests the threshold, or `instead` of it another, against what the draws gave.
    pub fn judge(&mut self, errors: Option<&Errors>, instead: Option<f64>) {
        let Some(report) = self.report() else { return };
        let (name, place) = (&self.case.name, self.case.place());
        let Some(errors) = errors else {
            let reason = Located::new(
                place,
                format!("`{name}` cannot be run: its format is not f16, bf16, f32 or f64"),
            );
            (self.status, self.complaint) = (Status::NotChecked, Some(reason));
            return;
        };
        let verdict = errors.judge(instead.unwrap_or(report.threshold), report);
        if !verdict.passed {
            let mut reason = Located::new(place, refutation(name, &verdict, report))
                .note(format!("the largest error was {}", verdict.worst_run()));
            if instead.is_none() {
                reason = reason
                    .help(
                        "if this machine's math library is less accurate than \
                        assumed, raise `libm_ulps`",
                    )
                    .help(
                        "otherwise this is a bug in probround; please report \
                        it with this source",
                    );
            }
            (self.status, self.complaint) = (Status::CheckFailed, Some(reason));
        }
        self.verdict = Some(verdict);
    }
}

fn refutation(name: &str, verdict: &Verdict, report: &Report) -> String {
    match report
        .worst_case
        .filter(|&bound| verdict.worst_error > bound)
    {
        Some(bound) => format!(
            "the error of `{name}` passed its worst case of {}",
            figure::upper(bound)
        ),
        None => format!(
            "the error of `{name}` passed {} in {} of {} draws, too many for {} confidence",
            figure::upper(verdict.tested),
            verdict.exceeded,
            verdict.samples,
            figure::percent(report.confidence),
        ),
    }
}
