//! Why a function has no threshold, or one that is over its budget.

use super::{measure, region, Anchor, Spelling, Subject};
use crate::diagnostic::{Diagnostic, Label};
use crate::figure;
use crate::gather::Gather;
use crate::lower::DIRECTION;
use probround_core::{Error, ErrorUnit, Evidence, Fault, Hazard, InputRange, Method, Report};

/// The most operations that an over-budget message points at.
const MAX_SHARES: usize = 4;

/// An operation with less of the error than this is not worth pointing at.
const LEAST_SHARE: f64 = 0.02;

const USE_AUTO: &str = "remove `method` to use the default, which has no such limit";

impl Subject<'_> {
    /// The message for an analysis that failed or is over its budget; `None` if it is neither.
    pub fn complaint(
        &self,
        analysis: Result<&Report, &Error>,
        spell: Spelling<'_>,
    ) -> Option<Diagnostic<Anchor>> {
        match analysis {
            Ok(report) => self.overrun(report, spell),
            Err(error) => Some(self.failure(error, spell)),
        }
    }

    fn overrun(&self, report: &Report, spell: Spelling<'_>) -> Option<Diagnostic<Anchor>> {
        let overrun = report.overrun?;
        let threshold = figure::upper(report.threshold);
        let budget = figure::plain(self.settings.budget.unwrap_or_default());
        let (name, is_probability) = (self.name, report.unit == ErrorUnit::Probability);
        let sampled = if report.sampling.is_some() {
            "sampled "
        } else {
            ""
        };
        let message = match is_probability {
            true => format!(
                "the {sampled}bound on the chance of a wrong answer from `{name}` is {threshold}, \
                over its budget of {budget}"
            ),
            false => format!(
                "the {sampled}round-off threshold of `{name}` is {} at {} confidence, over its \
                budget of {budget}",
                measure(&threshold, report.unit),
                figure::percent(report.confidence),
            ),
        };
        let mut diagnostic = Diagnostic::new(Anchor::Budget, message);
        diagnostic.labels = self.largest_shares(report).into();
        if let Some(region) = region(&report.critical_inputs) {
            diagnostic =
                diagnostic.note(format!("the error is largest when, for example, {region}"));
        }
        if let Some(evidence) = &report.evidence {
            self.add_evidence(&mut diagnostic, evidence, spell);
        }
        match overrun.confidence_within_budget {
            Some(confidence) => diagnostic.notes.push(format!(
                "the budget would hold at `confidence = {}`",
                figure::plain(confidence)
            )),
            None if report.confidence > 0.01 && !is_probability => diagnostic
                .notes
                .push("the budget would not hold even at `confidence = 0.01`".to_owned()),
            None => {}
        }
        if let Some(effort) = overrun.sufficient_effort {
            let help = format!(
                "more analysis meets the budget: set `effort = \"{}\"`",
                effort.word()
            );
            // It keeps the proof, so it comes before any advice to sample.
            diagnostic.help.insert(0, help);
            return Some(diagnostic);
        }
        diagnostic = diagnostic.note("no higher `effort` would meet the budget");
        if matches!(self.settings.method, Method::Markov | Method::Central) {
            diagnostic =
                diagnostic.help("remove `method` to use the default, which is usually tighter");
        }
        let culprit = if diagnostic.labels.is_empty() {
            "the formula"
        } else {
            "these operations"
        };
        Some(diagnostic.help(format!(
            "rework {culprit}, narrow the inputs, or set `budget = {threshold}`"
        )))
    }

    fn largest_shares(&self, report: &Report) -> Vec<Label<Anchor>> {
        let whole = if report.unit == ErrorUnit::Probability {
            "chance"
        } else {
            "error"
        };
        let shares = report.shares.iter().enumerate().take(MAX_SHARES);
        shares
            .filter(|(rank, share)| *rank == 0 || share.fraction >= LEAST_SHARE)
            .map(|(_, share)| {
                let percent = share.fraction * 100.0;
                let text = format!(
                    "{percent:.0}% of the {whole}: {}",
                    (self.describe)(share.origin)
                );
                Label {
                    place: Anchor::Operation(share.origin),
                    text,
                }
            })
            .gather()
    }

    fn failure(&self, error: &Error, spell: Spelling<'_>) -> Diagnostic<Anchor> {
        let at_method = || Diagnostic::new(Anchor::Method, error.to_string());
        match error {
            Error::NoFiniteThreshold {
                hazard,
                inputs,
                probability,
                evidence,
                ..
            } => self.unbounded(*hazard, inputs, *probability, evidence.as_deref(), spell),
            Error::SampledRange(origin) => Diagnostic::new(
                Anchor::Operation(*origin),
                error.to_string(),
            )
            .note(format!(
                "the {} may be any value, even the worst, which draws would miss",
                (self.describe)(*origin)
            ))
            .help("give it a distribution such as `uniform(lo, hi)`, or fix its value or variant")
            .help(USE_AUTO),
            Error::SampledWorstCase => at_method().help("lower the `confidence`").help(USE_AUTO),
            Error::TooFewDraws {
                sufficient_effort, ..
            } => at_method()
                .help(match sufficient_effort {
                    Some(effort) => format!(
                        "set `effort = \"{}\"`, or lower the `confidence`",
                        effort.word()
                    ),
                    None => "lower the `confidence`: no `effort` allows so many".to_owned(),
                })
                .help(USE_AUTO),
            Error::UnsupportedByMethod { origin, what, .. } => {
                let what = if self.is_direction(*origin) {
                    DIRECTION
                } else {
                    what
                };
                let message = format!("the chosen `method` cannot model {what}");
                Diagnostic::new(Anchor::Operation(*origin), message).help(USE_AUTO)
            }
            Error::PolynomialTooLarge => at_method()
                .help("lower `order` or `partitions`")
                .help(USE_AUTO),
            Error::ConfidenceOutOfReach => at_method()
                .help("raise `order` or `partitions`, or leave them out")
                .help(USE_AUTO),
            Error::MixedFormats(origin) => {
                Diagnostic::new(Anchor::Operation(*origin), error.to_string())
            }
            _ => Diagnostic::new(Anchor::Whole, error.to_string()),
        }
    }

    fn unbounded(
        &self,
        hazard: Hazard,
        inputs: &[InputRange],
        probability: Option<f64>,
        evidence: Option<&Evidence>,
        spell: Spelling<'_>,
    ) -> Diagnostic<Anchor> {
        let confidence = self.settings.confidence;
        let is_probability = self.settings.unit == ErrorUnit::Probability;
        let sampled = if self.settings.method == Method::Sampled {
            "sampled "
        } else {
            ""
        };
        let lack = match is_probability {
            true => {
                format!("{sampled}threshold, as its chance of a wrong answer has no bound under 1")
            }
            false => format!(
                "{sampled}round-off threshold at {} confidence",
                figure::percent(confidence)
            ),
        };
        let message = format!(
            "`{}` has no finite {lack}: the {}",
            self.name,
            self.hazard(hazard)
        );
        let mut diagnostic = Diagnostic::new(Anchor::Operation(hazard.origin), message);
        if let Some(region) = region(inputs) {
            diagnostic = diagnostic.note(format!("that may happen when {region}"));
        }
        match (evidence, probability) {
            // No draw can show that an input has no largest value.
            _ if hazard.fault == Fault::UnboundedInput => {}
            (Some(evidence), _) => self.add_evidence(&mut diagnostic, evidence, spell),
            (None, Some(probability)) => diagnostic.notes.push(format!(
                "the proof finds no bound for about {} of inputs, and this confidence allows {}",
                figure::percent(figure::about(probability)),
                figure::percent(figure::about(1.0 - confidence)),
            )),
            (None, None) => {}
        }
        diagnostic = diagnostic.help(match self.is_limit(hazard) {
            true if (self.describe)(hazard.origin).contains("unrolling") => {
                "give it a fixed number of turns, or narrow the inputs so that it ends sooner"
            }
            true => "narrow the inputs so that no run gets there, or rewrite that code",
            false if self.is_direction(hazard.origin) => {
                "if only its direction matters, draw the vector from `normal(0, 1)`"
            }
            false => remedy(hazard.fault),
        });
        if hazard.fault == Fault::Domain && evidence.is_some_and(|seen| seen.example.is_none()) {
            diagnostic =
                diagnostic.help("`cargo probround check` searches for a rare input that gives NaN");
        }
        if confidence == 1.0 && !is_probability && hazard.fault != Fault::NonFiniteConstant {
            diagnostic = diagnostic.help("a `confidence` below 1 lets rare inputs go unbounded");
        }
        diagnostic
    }
}

fn remedy(fault: Fault) -> &'static str {
    match fault {
        Fault::Overflow => "narrow the distributions, rescale the formula, or use a wider type",
        Fault::Pole => "keep the operand away from that point, in the code or in `dist`",
        Fault::Domain => "put a `clamp` or `max` in front of it, or narrow the distributions",
        Fault::NonFiniteConstant => "keep the inputs that lead here out of `dist`",
        Fault::UnboundedInput => "truncate its distribution with `.within(lo, hi)`",
        Fault::ZeroResult => "use `error = \"absolute\"`, or keep the result away from zero",
        Fault::Panic => "narrow the distributions to what the function accepts",
        Fault::Disagreement => "keep the inputs away from where the two sides are equal",
        _ => "shorten the loop, narrow the distributions, or set `effort = \"thorough\"`",
    }
}
