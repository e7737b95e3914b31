//! Writes random annotated functions, and records what each means as it goes.
//!
//! Every step is evaluated at a few pilot arguments as soon as it is written. That keeps most
//! functions inside their domains, and lets literals be put where they cancel or flip a comparison.

mod answer;
mod arguments;
mod condition;
mod expression;
mod filters;
mod geometry;
mod guards;
mod identities;
mod idiom;
mod laws;
mod literal;
mod loops;
mod open_loops;
mod options;
mod parameters;
mod probe;
mod quotients;
mod running_sums;
mod shape;
mod signature;
mod statement;
mod statistics;

use crate::case::{Case, Input, Promise};
use crate::random::Random;
use crate::reference::{exactly, to_f64, Arithmetic, Formula, Id, Outcome, Step};
use crate::width::Width;
use astro_float::BigFloat;
use parameters::Parameter;
use std::cell::RefCell;
use std::collections::BTreeMap;

pub(crate) use shape::shape_names;

const PILOTS: usize = 4;

thread_local! {
    /// Constants are made in the careful precision, whose own constants are slow to compute.
    static CAREFUL: RefCell<Arithmetic> = RefCell::new(Arithmetic::careful());
}

/// A Rust expression that needs no parentheses, with its type and its meaning.
#[derive(Clone, Debug)]
struct Term {
    text: String,
    width: Width,
    id: Id,
}

/// An array or slice that is in scope.
#[derive(Clone, Debug)]
struct Array {
    name: String,
    elements: Vec<Term>,
}

/// The operations that the chosen method can model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Vocabulary {
    Polynomial,
    Rational,
    Everything,
}

/// One set of arguments, and the value of every step there.
#[derive(Default)]
struct Pilot {
    arguments: Vec<f64>,
    inputs: Vec<BigFloat>,
    values: Vec<Outcome>,
}

/// A function being written.
struct Generator {
    random: Random,
    arithmetic: Arithmetic,
    promise: Promise,
    vocabulary: Vocabulary,
    /// The type of the result and of most values.
    width: Width,
    /// The size of most inputs.
    scale: f64,
    /// Whether inputs are spread as everyday data is.
    has_plain_laws: bool,
    formula: Formula,
    pilots: [Pilot; PILOTS],
    inputs: Vec<Input>,
    variables: Vec<Term>,
    arrays: Vec<Array>,
    names: usize,
    options: Vec<String>,
    /// Each entry of `dist`, as its place and its law.
    distributions: Vec<(String, String)>,
    parameters: Vec<Parameter>,
    /// Whether the attribute has `args`, which makes the arguments from the draws.
    makes_arguments: bool,
    is_optimized: bool,
    items: Vec<String>,
    statements: Vec<String>,
    /// The condition and the value of each early return.
    returns: Vec<(Id, Id)>,
}

impl Case {
    /// The function with this number.
    pub fn generate(number: u64) -> Self {
        let mut generator = Generator::new(Random::new(number));
        let (shape, ending) = generator.function();
        generator.finish(number, shape, ending)
    }
}

impl Generator {
    fn new(mut random: Random) -> Self {
        let width = random.pick(&[Width::F32, Width::F32, Width::F64]);
        let (promise, vocabulary, options) = options::choose(&mut random);
        Self {
            scale: laws::scale(width, &mut random),
            makes_arguments: !promise.inputs_are_rounded
                && random.chance(if vocabulary == Vocabulary::Everything {
                    0.15
                } else {
                    0.04
                }),
            is_optimized: random.chance(0.15),
            random,
            arithmetic: Arithmetic::fast(),
            promise,
            vocabulary,
            width,
            has_plain_laws: false,
            formula: Formula::default(),
            pilots: Default::default(),
            inputs: Vec::new(),
            variables: Vec::new(),
            arrays: Vec::new(),
            names: 0,
            options,
            distributions: Vec::new(),
            parameters: Vec::new(),
            items: Vec::new(),
            statements: Vec::new(),
            returns: Vec::new(),
        }
    }

    fn fresh_name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Only the default method takes `range` inputs.
    fn refuses_ranges(&self) -> bool {
        self.options
            .iter()
            .any(|option| option.starts_with("method"))
    }

    fn push(&mut self, step: Step) -> Id {
        for pilot in &mut self.pilots {
            pilot
                .values
                .push(step.evaluate(&pilot.inputs, &pilot.values, &mut self.arithmetic));
        }
        self.formula.steps.push(step);
        self.formula.steps.len() - 1
    }

    fn apply(&mut self, name: &'static str, operands: &[Id]) -> Id {
        self.push(Step::Apply(name, operands.to_vec()))
    }

    fn constant(&mut self, value: f64) -> Id {
        self.push(Step::Constant(exactly(value)))
    }

    /// The value of `id` at some pilot, or 1 if it has none there that is a float.
    fn typical(&mut self, id: Id, width: Width) -> f64 {
        let value = self.pilots[self.random.below(PILOTS)].values[id]
            .as_ref()
            .map(to_f64);
        value
            .ok()
            .filter(|value| value.abs() < width.largest())
            .unwrap_or(1.0)
    }

    /// Whether `term` is a finite float at every pilot.
    fn is_healthy(&self, term: &Term) -> bool {
        let fits = |value: &BigFloat| to_f64(value).abs() < term.width.largest();
        self.pilots
            .iter()
            .all(|pilot| pilot.values[term.id].as_ref().is_ok_and(fits))
    }

    /// A variable that has the value of `first` now, and can be given others by [`Self::repeat`].
    fn placeholder(&mut self, name: &str, first: &Term) -> Term {
        Term {
            text: name.to_owned(),
            width: first.width,
            id: self.apply("same", &[first.id]),
        }
    }

    /// The meaning of `body` when each placeholder has another value.
    fn repeat(&mut self, body: Id, values: &[(Id, Id)]) -> Id {
        let mut names: BTreeMap<Id, Id> = values.iter().copied().collect();
        let first = names.keys().copied().min().unwrap_or(body);
        for id in self.formula.needed(&[body], first) {
            if !names.contains_key(&id) {
                let copy = self.push(self.formula.steps[id].renamed(&names));
                names.insert(id, copy);
            }
        }
        *names.get(&body).unwrap_or(&body)
    }

    /// Runs `write` with only `variables` in scope.
    fn with_scope<T>(&mut self, variables: Vec<Term>, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.variables, variables);
        let written = write(self);
        self.variables = outer;
        written
    }
}
