//! Lists the inputs of a formula, each with its distribution.

use std::collections::HashSet;

use probround_syntax::options::{Draw, Place, Step};

use super::choice::{is_called, Chooser};
use super::number;
use super::precondition::Precondition;
use super::request::Request;
use super::tree::{Argument, Formula, Word};
use crate::diagnostic::{fault, Diagnostic};

/// The most numbers in all the arguments of a formula.
pub const MAX_INPUTS: usize = 100_000;

pub struct Inputs<'a> {
    pub arguments: Vec<Input<'a>>,
    pub assumptions: Vec<String>,
}

pub struct Input<'a> {
    pub name: &'a Word,
    pub precision: Option<&'a Word>,
    pub dimensions: &'a [usize],
    /// The name and the draw of each number in it. A fault counts only if the input is used.
    pub elements: Result<Vec<(String, Draw)>, Diagnostic>,
}

impl<'a> Input<'a> {
    /// An input that only `--dist` declares.
    fn alone(name: &'a Word, draw: &Draw) -> Self {
        Input {
            name,
            precision: None,
            dimensions: &[],
            elements: Ok(vec![(name.text.clone(), draw.clone())]),
        }
    }
}

impl<'a> Inputs<'a> {
    pub fn of(
        formula: &'a Formula,
        precondition: &Precondition,
        text: &str,
        request: &Request,
    ) -> Result<Self, Diagnostic> {
        let mut chooser = Chooser::new(formula, precondition, request);
        let (mut arguments, mut names, mut count) = (Vec::new(), HashSet::new(), 0);
        for argument in &formula.arguments {
            let Argument {
                name,
                precision,
                dimensions,
                ..
            } = argument;
            count += dimensions.iter().product::<usize>();
            if !names.insert(&name.text) {
                return Err(fault(
                    format!("the input `{}` is declared twice", name.text),
                    name.span.clone(),
                ));
            } else if count > MAX_INPUTS {
                return Err(fault(
                    format!("the formula has more than {MAX_INPUTS} inputs"),
                    name.span.clone(),
                ));
            }
            let declared = chooser.declared(argument)?;
            let elements = positions(dimensions)
                .into_iter()
                .map(|steps| chooser.element(argument, &steps, declared.as_ref()))
                .collect();
            arguments.push(Input {
                name,
                precision: precision.as_ref(),
                dimensions,
                elements,
            });
        }
        // In the order of `--dist`, which stands for that of a function's parameters.
        for entry in request
            .options
            .dist
            .iter()
            .filter(|entry| entry.place.steps.is_empty() && !entry.place.is_default())
        {
            for name in formula
                .undeclared
                .iter()
                .filter(|name| is_called(name, &entry.place.root))
            {
                arguments.push(Input::alone(name, &entry.draw));
            }
        }
        if let Some(draw) = request.default_draw() {
            let taken: HashSet<&str> = arguments
                .iter()
                .map(|input| input.name.text.as_str())
                .collect();
            let is_free = |name: &&Word| {
                !taken.contains(name.text.as_str()) && !number::is_constant(&name.text)
            };
            arguments.extend(
                formula
                    .undeclared
                    .iter()
                    .filter(is_free)
                    .map(|name| Input::alone(name, draw)),
            );
        }
        Ok(Inputs {
            arguments,
            assumptions: chooser.assumptions(text),
        })
    }

    pub fn spellings(&self) -> Vec<String> {
        let elements = self
            .arguments
            .iter()
            .flat_map(|input| input.elements.iter().flatten());
        elements
            .map(|(name, draw)| format!("{name} = {draw}"))
            .collect()
    }
}

/// Whether `place` is an input of `formula`, or a part of one.
pub fn has(formula: &Formula, place: &Place) -> bool {
    let fits = |dimensions: &[usize]| {
        let is_inside = |(step, &length): (&Step, &usize)| matches!(step, Step::Index(index) if *index < length);
        place.steps.len() <= dimensions.len() && place.steps.iter().zip(dimensions).all(is_inside)
    };
    formula
        .arguments
        .iter()
        .any(|argument| is_called(&argument.name, &place.root) && fits(&argument.dimensions))
        || formula
            .undeclared
            .iter()
            .any(|name| is_called(name, &place.root) && fits(&[]))
}

/// The way to each number of an array, the last index running fastest.
fn positions(dimensions: &[usize]) -> Vec<Vec<Step>> {
    dimensions.iter().fold(vec![Vec::new()], |outer, &length| {
        outer
            .iter()
            .flat_map(|steps| {
                (0..length).map(move |index| [&steps[..], &[Step::Index(index)]].concat())
            })
            .collect()
    })
}
