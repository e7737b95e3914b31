//! Whose fault it is: what draws show of a function that is over its budget or has no threshold.

use super::{is_range, measure, Anchor, Subject};
use crate::diagnostic::Diagnostic;
use crate::figure;
use probround_core::{ErrorUnit, Evidence, Example, Fault, Method, Program};

/// Spells the input of an example, as `f(1.5, [2.0, 3.0])` or `x = 1.5`.
pub type Spelling<'a> = &'a dyn Fn(&Example) -> String;

/// A longer input would bury the rest of the message.
const LONGEST_INPUT: usize = 1500;

/// The input of `example` by name, as `x = 1.5, y = 2.0`.
pub fn named_inputs(program: &Program, example: &Example) -> String {
    let mut text = String::new();
    for (input, value) in program.inputs().iter().zip(&example.inputs) {
        let separator = if text.is_empty() { "" } else { ", " };
        text += &format!("{separator}{} = {value:?}", input.name);
    }
    text
}

impl Subject<'_> {
    /// Adds what the draws show: an input that fails, or else their figure beside the proof's.
    pub(super) fn add_evidence(
        &self,
        diagnostic: &mut Diagnostic<Anchor>,
        evidence: &Evidence,
        spell: Spelling<'_>,
    ) {
        if let Some(example) = &evidence.example {
            diagnostic.notes.push(self.failures(evidence, example));
            diagnostic
                .notes
                .push(self.example(example, &spell(example)));
            return;
        }
        diagnostic.notes.push(self.observation(evidence));
        let mut inputs = self.program.inputs().iter();
        if let Some(input) = inputs.find(|input| is_range(input)) {
            diagnostic.notes.push(format!(
                "those draws spread `{}` evenly, but the proof must cover its worst value",
                input.name
            ));
        }
        if let Some(origin) = evidence.lost_at {
            diagnostic.notes.push(format!(
                "the proof is far above the draws, and is lost at the {}",
                (self.describe)(origin)
            ));
        }
        if evidence.sampling_would_do {
            let help = "set `method = \"sampled\"` for a threshold from draws, which is not proved";
            diagnostic.help.push(help.to_owned());
        }
    }

    fn failures(&self, evidence: &Evidence, example: &Example) -> String {
        let Evidence {
            failures, draws, ..
        } = *evidence;
        let [are, give] = if failures == 1 {
            ["is", "gives"]
        } else {
            ["are", "give"]
        };
        let how = match (self.settings.unit, self.settings.budget, example.hazard) {
            (ErrorUnit::Probability, ..) => format!("{give} a wrong answer or none"),
            (_, None, _) => format!("{give} no usable result"),
            (_, Some(_), None) => format!("{are} over the budget"),
            (_, Some(_), Some(_)) => format!("{are} over the budget or {give} no usable result"),
        };
        // A sampled threshold keeps a margin, so it can fail on fewer draws than the confidence allows.
        let lead = match evidence.observed > self.settings.budget.unwrap_or(f64::MAX) {
            true => "the function is at fault, and not the analysis: ",
            false if self.settings.method == Method::Sampled => {
                "too few draws are safe to be sure: "
            }
            false => "",
        };
        format!("{lead}{failures} of {draws} draws {how}")
    }

    fn example(&self, example: &Example, input: &str) -> String {
        let input = match input.len() > LONGEST_INPUT {
            true => "the input that `cargo probround report --format json` lists".to_owned(),
            false => format!("`{input}`"),
        };
        let Some(hazard) = example.hazard else {
            let error = figure::plain(figure::about(example.error));
            return format!(
                "for example, the error is about {} for {input}",
                measure(&error, self.settings.unit)
            );
        };
        let event = match hazard.fault {
            _ if self.is_limit(hazard) => "is passed",
            Fault::Domain => "gives NaN",
            Fault::Pole => "meets a zero divisor or a pole",
            Fault::Overflow => "overflows",
            Fault::NonFiniteConstant => "is infinite or NaN",
            Fault::ZeroResult => "should be zero and is not",
            Fault::Panic => "panics",
            Fault::Disagreement => "is decided the other way by rounding",
            _ => "fails",
        };
        format!(
            "for example, the {} {event} for {input}",
            (self.describe)(hazard.origin)
        )
    }

    /// What draws show that are not over the budget too often.
    fn observation(&self, evidence: &Evidence) -> String {
        let Evidence {
            failures,
            draws,
            observed,
            ..
        } = *evidence;
        let figure = measure(&figure::plain(figure::about(observed)), self.settings.unit);
        let is_probability = self.settings.unit == ErrorUnit::Probability;
        let undecided = (observed * draws as f64).round() - failures as f64;
        let sampled = if is_probability && undecided > 0.0 {
            return format!(
                "{failures} of {draws} draws give a wrong answer or none, and for {undecided} more \
                the real answer is undefined or too near a tie to be found"
            );
        } else if is_probability {
            format!("{failures} of {draws} sampled draws give a wrong answer or none")
        } else if observed == f64::INFINITY {
            return format!(
                "too many of {draws} draws have a real result that is undefined or could not be found"
            );
        } else if (1.0 - self.settings.confidence) * (draws as f64) < 1.0 {
            format!("the largest error in {draws} sampled draws is about {figure}")
        } else {
            format!("in {draws} sampled draws, the error at this confidence is about {figure}")
        };
        match self.settings.method {
            Method::Sampled => format!(
                "{sampled}; the threshold adds a margin for chance, and for any math library \
                within the accuracy table, which `libm_ulps` replaces"
            ),
            _ => sampled,
        }
    }
}
