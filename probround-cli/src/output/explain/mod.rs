//! Where a threshold comes from, for a terminal and as a page.

mod html;
mod plot;
mod text;

pub use html::{page, section};
pub use text::text;

use probround_core::{analyze, ErrorUnit};
use probround_syntax::figure;

use crate::case::contained;
use crate::finding::Finding;
use crate::parallel::Workers;
use crate::source::Place;

/// The confidences at which a threshold is found for comparison.
const CONFIDENCES: [f64; 9] = [0.5, 0.75, 0.9, 0.97, 0.99, 0.999, 0.9999, 0.99999, 0.999999];
/// The most operations that are shown.
const MAX_PARTS: usize = 24;

pub struct Explanation<'a> {
    pub finding: &'a Finding<'a>,
    /// The operations that cause error, largest share first.
    parts: Vec<Part<'a>>,
    /// How many more there are, and their share together.
    rest: (usize, f64),
    /// Confidences under 1 that have a threshold, lowest first, each with its threshold.
    curve: Vec<(f64, f64)>,
}

/// One operation's share of the error.
struct Part<'a> {
    place: &'a Place,
    description: &'a str,
    fraction: f64,
}

impl<'a> Explanation<'a> {
    pub fn of(finding: &'a Finding<'a>, workers: Workers) -> Self {
        let mut explanation = Explanation {
            finding,
            parts: Vec::new(),
            rest: (0, 0.0),
            curve: Vec::new(),
        };
        let Some((problem, report)) = finding.answer() else {
            return explanation;
        };
        for share in report.shares.iter().filter(|share| share.fraction > 0.0) {
            let site = problem.site(share.origin);
            let (parts, place) = (&mut explanation.parts, &site.place);
            // A helper that is called twice has two origins for each of its operations.
            match parts.iter().position(|part| part.place == place) {
                Some(at) => parts[at].fraction += share.fraction,
                None if parts.len() < MAX_PARTS => parts.push(Part {
                    place,
                    description: &site.description,
                    fraction: share.fraction,
                }),
                None => {
                    explanation.rest = (explanation.rest.0 + 1, explanation.rest.1 + share.fraction)
                }
            }
        }
        explanation
            .parts
            .sort_by(|a, b| b.fraction.total_cmp(&a.fraction));

        let others: Vec<f64> = CONFIDENCES
            .into_iter()
            .filter(|&confidence| confidence != report.confidence && !explanation.is_of_answers())
            .collect();
        let points = workers.map(&others, |&confidence| {
            let mut settings = problem.settings;
            (settings.confidence, settings.budget) = (confidence, None);
            let report = contained(&finding.case.place(), || {
                Ok(analyze(&problem.program, &settings).ok())
            });
            Some((confidence, report.ok()??.threshold))
        });
        let own = (report.confidence < 1.0).then_some((report.confidence, report.threshold));
        explanation.curve = points.into_iter().flatten().chain(own).collect();
        explanation.curve.sort_by(|a, b| a.0.total_cmp(&b.0));
        explanation
    }

    /// Whether the threshold is the chance of a wrong answer, and the parts are what may flip.
    fn is_of_answers(&self) -> bool {
        self.finding
            .case
            .settings
            .is_some_and(|settings| settings.unit == ErrorUnit::Probability)
    }

    /// Headings, each with its points. None is empty.
    fn lists(&self) -> Vec<(&'static str, Vec<String>)> {
        let Some((problem, report)) = self.finding.answer() else {
            return Vec::new();
        };
        let mut critical: Vec<String> = report
            .critical_inputs
            .iter()
            .map(|input| {
                format!(
                    "{} is in {}",
                    input.name,
                    figure::interval(input.lo, input.hi)
                )
            })
            .collect();
        if critical.is_empty() && !self.parts.is_empty() && !problem.program.inputs().is_empty() {
            critical.push("no one input stands out".to_owned());
        }
        let lists = [
            ("Inputs", problem.inputs.clone()),
            (
                if self.is_of_answers() {
                    "A wrong answer is likeliest when"
                } else {
                    "The error is largest when"
                },
                critical,
            ),
            (
                "Not ruled out for rare inputs",
                self.finding.located_hazards(),
            ),
            ("Assumptions", self.finding.assumptions()),
            (
                "Compiled under",
                self.finding
                    .case
                    .cfg
                    .iter()
                    .map(|predicate| format!("cfg({predicate})"))
                    .collect(),
            ),
            (
                "The code was chosen by",
                problem
                    .conditions
                    .iter()
                    .map(|predicate| format!("cfg({predicate})"))
                    .collect(),
            ),
        ];
        lists
            .into_iter()
            .filter(|(_, points)| !points.is_empty())
            .collect()
    }

    /// A sentence on the operations that are not shown, if there are any.
    fn remainder(&self) -> Option<String> {
        let (count, fraction) = self.rest;
        (count > 0).then(|| {
            format!(
                "{count} more operations cause {} together.",
                percent(fraction)
            )
        })
    }
}

fn percent(fraction: f64) -> String {
    if fraction < 0.005 {
        "<1%".to_owned()
    } else {
        format!("{:.0}%", fraction * 100.0)
    }
}
