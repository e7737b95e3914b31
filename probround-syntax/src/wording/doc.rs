//! What has been found, as the `# Round-off` section says it. All text here is Markdown.

use super::{is_range, listed, Subject};
use crate::figure;
use crate::gather::Gather;
use crate::lower::Lowered;
use crate::options::Options;
use probround_core::{ErrorUnit, Fault, Inputs, LibraryAccuracy, Literals, Program, Report};

/// The threshold and its confidence in a sentence, then how it was found or the worst case.
pub fn promise(report: &Report) -> String {
    let (threshold, confidence) = (
        bound(report, report.threshold),
        figure::percent(report.confidence),
    );
    let claim = format!(
        "the result is finite and its {} is at most **{threshold}**",
        error(report)
    );
    let mut text = match report.unit {
        ErrorUnit::Probability => format!(
            "The chance that the answer differs from that over the real numbers, or that the \
            function panics, is at most **{threshold}**. Floats in the result are not judged."
        ),
        _ if report.confidence == 1.0 => format!("In the worst case (100% confidence), {claim}."),
        _ => format!("With probability at least {confidence}, {claim}."),
    };
    if let Some(sampling) = report.sampling {
        text += &format!(
            "\nThis figure is **sampled** from {} draws. The risk that it is too low is at most {}.",
            sampling.draws,
            figure::plain(sampling.risk)
        );
    }
    if report.confidence < 1.0 {
        text += &match report.worst_case {
            Some(worst) => format!("\nThe worst case is at most {}.", bound(report, worst)),
            None => "\nThe remaining inputs have no known bound.".to_owned(),
        };
    }
    text
}

/// The threshold in one short sentence, for a function that has no documentation of its own.
pub fn summary(report: &Report) -> String {
    let (threshold, confidence) = (
        bound(report, report.threshold),
        figure::percent(report.confidence),
    );
    let sampled = if report.sampling.is_some() {
        " (sampled)"
    } else {
        ""
    };
    match report.unit {
        ErrorUnit::Probability => {
            format!("Its chance of a wrong answer is at most {threshold}{sampled}.")
        }
        _ => format!(
            "Its {} is at most {threshold}, with {confidence} confidence{sampled}.",
            error(report)
        ),
    }
}

/// The worst case, to follow "Worst case: ".
pub fn worst_case(report: &Report) -> String {
    match (report.unit, report.worst_case) {
        (ErrorUnit::Probability, Some(_)) => "no input gives a wrong answer".to_owned(),
        (ErrorUnit::Probability, None) => "some inputs may give a wrong answer".to_owned(),
        (_, Some(worst)) => bound(report, worst),
        (_, None) => "no bound is known, so rare inputs may have any error".to_owned(),
    }
}

fn error(report: &Report) -> &'static str {
    match report.unit {
        ErrorUnit::Relative => "relative error",
        ErrorUnit::Ulps => "error",
        _ => "absolute error",
    }
}

fn bound(report: &Report, value: f64) -> String {
    figure::upper(value)
        + if report.unit == ErrorUnit::Ulps {
            " ulps"
        } else {
            ""
        }
}

/// A sentence each on how the inputs are drawn, on what the error is measured against, and on the
/// accuracy of the library functions that are called.
pub fn assumptions(program: &Program, report: &Report) -> Vec<String> {
    let mut sentences = Vec::new();
    if !program.inputs().iter().all(is_range) {
        sentences.push(
            "Each number with a distribution is drawn independently of the others.".to_owned(),
        );
    }
    let inputs = match program.input_model() {
        Inputs::Rounded => "the inputs before they were rounded",
        _ => "the arguments as passed",
    };
    let literals = match program.literal_model() {
        Literals::Stored => "as stored in floats",
        _ => "as written",
    };
    sentences.push(format!(
        "Error is measured against real arithmetic on {inputs}, with literals {literals}."
    ));
    sentences.extend(library_assumption(report));
    sentences
}

/// What is assumed of the accuracy of library functions, if any are called.
fn library_assumption(report: &Report) -> Option<String> {
    let accuracies: Vec<String> = report.library.iter().map(accuracy).gather();
    listed(&accuracies).map(|list| format!("The math library's {list}."))
}

fn accuracy(assumed: &LibraryAccuracy) -> String {
    let (function, ulps) = (assumed.function, figure::plain(assumed.ulps));
    let within = format!("within {ulps} ulp{}", if ulps == "1" { "" } else { "s" });
    let multiplication = "as accurate as repeated multiplication";
    match function {
        "powi" if assumed.ulps <= 0.5 => format!("`powi` is {multiplication}"),
        "powi" => format!("`powi` is {within} (or {multiplication})"),
        _ => format!("`{function}` is {within}"),
    }
}

impl Subject<'_> {
    /// A sentence for each operation that may give NaN or infinity, or otherwise have no bound.
    pub fn hazards(&self, report: &Report) -> Vec<String> {
        let mut sentences = Vec::new();
        // That an input is unbounded can be read from its distribution, and no real argument is
        // the `unit()` of a vector of zeros.
        for hazard in report.hazards.iter().filter(|hazard| {
            hazard.fault != Fault::UnboundedInput && !self.is_direction(hazard.origin)
        }) {
            let sentence = format!("The {}.", self.hazard(*hazard));
            if !sentences.contains(&sentence) {
                sentences.push(sentence);
            }
        }
        sentences
    }

    /// The promise, then a bullet for each input, hazard and assumption, and the `cfg`s that mattered.
    pub(crate) fn doc_section(
        &self,
        options: &Options,
        lowered: &Lowered,
        report: &Report,
    ) -> String {
        let mut text = format!("\n# Round-off\n\n{}\n", promise(report));
        if let Some(budget) = self.settings.budget {
            let verdict = if report.overrun.is_some() {
                ", which is exceeded"
            } else {
                ""
            };
            text += &format!("The budget is {}{verdict}.\n", figure::plain(budget));
        }
        if let Some(conditions) = listed(
            &lowered
                .conditions
                .iter()
                .map(|cfg| format!("`{cfg}`"))
                .gather(),
        ) {
            text += &format!(
                "\nThis is for the code that is built with {conditions}. Another configuration may \
                select other code, and so give another threshold.\n"
            );
        }
        let mut assumptions = assumptions(&lowered.program, report);
        assumptions.extend(lowered.assumptions.iter().map(|fact| format!("{fact}.")));
        for (heading, bullets) in [
            ("Inputs", options.input_lines()),
            ("Not ruled out for rare inputs", self.hazards(report)),
            ("Assumptions", assumptions),
        ] {
            if !bullets.is_empty() {
                text += &format!("\n{heading}:\n\n- {}\n", bullets.join("\n- "));
            }
        }
        text
    }
}
