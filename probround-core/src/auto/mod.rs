//! The default method: which facts are bought, which searches run, and for how long.

mod effort;
mod likely;
mod plan;
mod probability;
mod worst;

use crate::bound::Evaluator;
use crate::explain::Finding;
use crate::facts::{by_pieces, Facts};
use crate::numbers::interval::Interval;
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

/// From this many inputs on, cells gain so little that facts get most of the allowance.
const MANY_INPUTS: usize = 20;

/// Facts that always hold make each box twice as costly, so they must scale the first bound by this.
const WORTH_TRACKING: f64 = 0.6;

/// The draws that show whether a guard is in common use.
const TRIAL_DRAWS: u32 = 16;

impl<'a> Analyzer<'a> {
    pub fn new(program: &'a Program, settings: &'a Settings) -> Self {
        Self::of(program, settings, Tape::new(program, settings.libm_ulps))
    }

    fn of(program: &'a Program, settings: &'a Settings, mut tape: Tape) -> Self {
        let distributions: Vec<_> = tape
            .inputs
            .iter()
            .map(|&input| program.inputs[input].distribution)
            .collect();
        tape.given = by_pieces(&tape, &distributions);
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
        match self.unguarded().map(|unguarded| unguarded.finding()) {
            Some(other) if other.bound < finding.bound => finding = other,
            _ => {}
        }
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
        let reaches = |trial: &Self| trial.finding().bound <= goal;
        reaches(&trial) || trial.unguarded().as_ref().is_some_and(reaches)
    }

    fn finding(&self) -> Finding {
        if self.is_worst_case() {
            self.worst_case().0
        } else {
            self.likely_case()
        }
    }

    /// The same question without the [guards](Tape::unguarded), if there are any.
    fn unguarded(&self) -> Option<Self> {
        let unguarded = Self {
            goal: self.goal,
            ..Self::of(self.program, self.settings, self.tape.unguarded()?)
        };
        (!unguarded.often_fails()).then_some(unguarded)
    }

    /// Whether far more of a few draws have no bound than the allowance covers. It only steers.
    fn often_fails(&self) -> bool {
        let (none, mut state) = (Facts::default(), 1);
        let mut parts = Parts::weighed(&self.distributions, 1e-3);
        let mut evaluator = self.evaluator(&none);
        let mut failures = 0.0;
        for _ in 0..TRIAL_DRAWS {
            let draw = |input| Interval::point(parts.draw(parts.roots[input], &mut state));
            let draws: Vec<_> = (0..self.distributions.len()).map(draw).collect();
            failures += f64::from(evaluator.bound(&draws) == f64::INFINITY);
        }
        failures > 1.0 + 3.0 * self.settings.allowance() * f64::from(TRIAL_DRAWS)
    }

    /// Whether the threshold must hold for every input.
    fn is_worst_case(&self) -> bool {
        self.settings.allowance() == 0.0 || !self.distributions.iter().any(Distribution::is_random)
    }

    fn evaluator<'f>(&'f self, facts: &'f Facts) -> Evaluator<'f> {
        Evaluator::new(&self.tape, self.settings.unit, &facts.steps)
    }

    /// Which of `facts` and none are worth a search. Facts slow each box of plain arithmetic, and
    /// what they gain on the largest box may be gone on small ones.
    fn with_and_without(&self, facts: Facts, parts: &Parts) -> Vec<Facts> {
        let none = Facts::default();
        let mut plain = self.evaluator(&none);
        if plain.tracks_errors {
            return vec![facts];
        }
        let draws = parts.root_box();
        let (with, without) = (self.evaluator(&facts).bound(&draws), plain.bound(&draws));
        if with > WORTH_TRACKING * without {
            vec![none]
        } else if without < f64::INFINITY
            && self.distributions.len() < MANY_INPUTS
            && self.tape.canonical.has_quotient()
        {
            vec![facts, none]
        } else {
            vec![facts]
        }
    }
}
