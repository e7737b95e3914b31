//! An explanation for a terminal.

use annotate_snippets::{AnnotationKind, Level, Renderer};
use probround_syntax::figure;
use probround_syntax::wording::promise;

use super::{percent, Explanation};
use crate::output::snippet::{snippets, styled, Mark};
use crate::output::terminal::{printable, BOLD};
use crate::source::Place;
use crate::units::bound;

/// The longest function that is shown whole, in lines.
const MAX_UNFOLDED: usize = 60;

pub fn text(explanation: &Explanation<'_>) -> String {
    let finding = explanation.finding;
    let mut paragraphs = Vec::new();
    if let Some(report) = finding.report() {
        let name = printable(&finding.case.path);
        let mut heading = format!(
            "{BOLD}{name}{BOLD:#}\n{}",
            promise(report).replace("**", "")
        );
        heading.extend(
            finding
                .budget()
                .map(|budget| format!("\nThe budget is {}.", figure::plain(budget))),
        );
        paragraphs.extend([heading, shares(explanation)]);
        let point = |&(confidence, threshold): &(f64, f64)| {
            format!(
                "{:<11} {}",
                figure::percent(confidence),
                bound(threshold, report.unit)
            )
        };
        let curve = (
            if report.sampling.is_some() {
                "Sampled threshold by confidence"
            } else {
                "Threshold by confidence"
            },
            explanation.curve.iter().map(point).collect(),
        );
        for (heading, points) in explanation
            .lists()
            .into_iter()
            .chain((!explanation.curve.is_empty()).then_some(curve))
        {
            let points: Vec<String> = points
                .iter()
                .map(|point| format!("\n  {}", printable(point)))
                .collect();
            paragraphs.push(format!("{BOLD}{heading}:{BOLD:#}{}", points.concat()));
        }
    }
    paragraphs.extend(finding.message().map(styled));
    paragraphs.join("\n\n") + "\n"
}

fn shares(explanation: &Explanation<'_>) -> String {
    let case = explanation.finding.case;
    let mut marks: Vec<Mark<'_>> = Vec::new();
    for (rank, part) in explanation.parts.iter().enumerate() {
        let kind = if rank == 0 {
            AnnotationKind::Primary
        } else {
            AnnotationKind::Context
        };
        marks.push((
            kind,
            part.place,
            Some(format!("{} {}", percent(part.fraction), part.description)),
        ));
    }
    if marks.is_empty() {
        let harm = if explanation.is_of_answers() {
            "wrong answer"
        } else {
            "error"
        };
        return format!("No one operation can be named as the cause of any {harm}.");
    }
    let [first, last] =
        [case.span.start, case.extent.end].map(|offset| case.source.position(offset).0);
    let last = if last - first < MAX_UNFOLDED {
        last
    } else {
        first
    };
    let lines: Vec<_> = (first..=last)
        .map(|line| Place::new(&case.source, case.source.line(line)))
        .collect();
    marks.extend(
        lines
            .iter()
            .map(|line| (AnnotationKind::Visible, line, None)),
    );
    let title = match explanation.is_of_answers() {
        true => "the comparisons and roundings that flip, each with its share of the wrong answers",
        false => "each operation's share of the error",
    };
    let group = Level::NOTE
        .primary_title(title)
        .elements(snippets(marks))
        .elements(
            explanation
                .remainder()
                .map(|sentence| Level::NOTE.message(sentence)),
        );
    Renderer::styled().render(&[group])
}
