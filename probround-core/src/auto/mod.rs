//! The default method: which facts are bought, which searches run, and for how long.

mod effort;
mod likely;
mod plan;
mod probability;
mod worst;

use crate::bound::Evaluator;
use crate::explain::Finding;
use crate::facts::Facts;
use crate::search::Parts;
use crate::tape::Tape;
use crate::{Distribution, Hazard, LibraryAccuracy, Program, Settings};
use effort::Limits;

/// The default method, set up for one question.
pub(crate) struct Analyzer<'a> {
    program: &'a Program,
    settings: &'a Settings,
    pub tape: Tape,
    /// Those of the tape's inputs.
    distributions: Vec<Distribution>,
    limits: Limits,
    /// A threshold at which to stop, where the only question is whether it can be proved.
    goal: Option<f64>,
}

/// What the default method found.
pub(crate) struct Outcome {
    pub finding: Finding,
    pub worst_case: f64,
    pub hazards: Vec<Hazard>,
    pub library: Vec<LibraryAccuracy>,
}

/// Facts that always hold make each box twice as costly, so they must scale the first bound by this.
const WORTH_TRACKING: f64 = 0.6;

impl<'a> Analyzer<'a> {
    pub fn new(program: &'a Program, settings: &'a Settings) -> Self {
        let tape = Tape::new(program, settings.libm_ulps);
        let distributions = tape
            .inputs
            .iter()
            .map(|&input| program.inputs[input].distribution)
            .collect();
        Self {
            program,
            settings,
            limits: Limits::of(settings.effort, &tape),
            tape,
            distributions,
            goal: None,
        }
    }

    /// The threshold, and for every input the bound and what may keep that from being finite.
    pub fn run(&self) -> Outcome {
        let (worst, hazards) = self.worst_case();
        let worst_case = worst.bound;
        let mut finding = if self.is_worst_case() {
            worst
        } else {
            self.likely_case()
        };
        finding.bound = finding.bound.min(worst_case);
        Outcome {
            finding,
            worst_case,
            hazards,
            library: self.tape.library.clone(),
        }
    }

    /// Whether [`run`](Self::run) would prove `goal`. It may say no where that is a near thing.
    pub fn reaches(self, goal: f64) -> bool {
        let trial = Self {
            goal: Some(goal),
            ..self
        };
        let finding = if trial.is_worst_case() {
            trial.worst_case().0
        } else {
            trial.likely_case()
        };
        finding.bound <= goal
    }

    /// Whether the threshold must hold for every input.
    fn is_worst_case(&self) -> bool {
        self.settings.allowance() == 0.0 || !self.distributions.iter().any(Distribution::is_random)
    }

    fn evaluator<'f>(&'f self, facts: &'f Facts) -> Evaluator<'f> {
        Evaluator::new(&self.tape, self.settings.unit, &facts.steps)
    }

    /// `facts`, or none if boxes are better off without them.
    fn if_useful(&self, facts: Facts, parts: &Parts) -> Facts {
        let none = Facts::default();
        let mut plain = self.evaluator(&none);
        let draws = parts.root_box();
        let is_useful = plain.tracks_errors
            || self.evaluator(&facts).bound(&draws) <= WORTH_TRACKING * plain.bound(&draws);
        if is_useful {
            facts
        } else {
            none
        }
    }
}
