//! Gives each input of a formula its distribution: from `--dist`, or else from the formula's file.

use std::collections::HashSet;
use std::ops::Range;

use probround_core::{DistributionError, Real};
use probround_syntax::figure;
use probround_syntax::options::{Draw, Place, Step};

use super::lower::constant;
use super::precondition::Precondition;
use super::request::Request;
use super::shape::Shape;
use super::tree::{Argument, Formula, Word};
use crate::diagnostic::{fault, Diagnostic};

/// The most numbers in all the arguments of a formula.
pub const MAX_INPUTS: usize = 100_000;
/// The most characters of a condition that a note quotes.
const MAX_QUOTED: usize = 48;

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

impl<'a> Inputs<'a> {
    pub fn of(
        formula: &'a Formula,
        precondition: &Precondition,
        text: &str,
        request: &Request,
    ) -> Result<Self, Diagnostic> {
        let mut chooser = Chooser {
            formula,
            precondition,
            request,
            examples: Vec::new(),
            outside: Vec::new(),
        };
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
                .map(|steps| chooser.element(name, &steps, declared.as_ref()))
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
            .filter(|entry| entry.place.steps.is_empty())
        {
            for name in formula
                .undeclared
                .iter()
                .filter(|name| is_called(name, &entry.place.root))
            {
                let elements = Ok(vec![(name.text.clone(), entry.draw.clone())]);
                arguments.push(Input {
                    name,
                    precision: None,
                    dimensions: &[],
                    elements,
                });
            }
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

/// The name by which `--dist` knows an input: with `_` for what Rust allows in no name.
fn identifier(name: &Word) -> impl Iterator<Item = char> + '_ {
    name.text.chars().map(|character| {
        if character.is_alphanumeric() {
            character
        } else {
            '_'
        }
    })
}

fn is_called(name: &Word, root: &str) -> bool {
    identifier(name).eq(root.chars())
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

struct Chooser<'a> {
    formula: &'a Formula,
    precondition: &'a Precondition,
    request: &'a Request,
    /// The inputs that were fixed at their `:example`, with their values.
    examples: Vec<String>,
    /// The inputs that `--dist` takes out of their range in `:pre`.
    outside: Vec<String>,
}

impl Chooser<'_> {
    fn on_range(
        &self,
        shape: Shape,
        ends: [f64; 2],
        name: &str,
        place: &Range<usize>,
    ) -> Result<Draw, Diagnostic> {
        self.request
            .shape
            .unwrap_or(shape)
            .on(ends, self.request.laplace_scale)
            .map_err(|error| {
                let [lo, hi] = ends.map(figure::plain);
                let cause = match error {
                    DistributionError::NotFinite(_) => "its ends must be finite".to_owned(),
                    DistributionError::NotPositive(_) => "its ends must be over zero".to_owned(),
                    other => other.to_string(),
                };
                fault(
                    format!("`{name}` cannot be drawn from {lo} to {hi}: {cause}"),
                    place.clone(),
                )
            })
    }

    fn declared(&self, argument: &Argument) -> Result<Option<Draw>, Diagnostic> {
        let Some(declaration) = &argument.declared else {
            return Ok(None);
        };
        let family = &declaration.family;
        // Spelt out, `normal(0, 1)` would look like the attribute's, whose numbers are no range.
        let shape = Shape::named(&family.text)
            .filter(|_| family.text.len() <= 2)
            .ok_or_else(|| {
                fault(
                    format!("unknown distribution `{}`", family.text),
                    family.span.clone(),
                )
                .help(
                    "expected `U`, `N`, `E`, `R` or `AS` with a range; `--dist` takes \
                    those of the attribute",
                )
            })?;
        let ends = [
            constant(&declaration.ends[0])?,
            constant(&declaration.ends[1])?,
        ];
        self.on_range(shape, ends, &argument.name.text, &declaration.span)
            .map(Some)
    }

    fn element(
        &mut self,
        input: &Word,
        steps: &[Step],
        declared: Option<&Draw>,
    ) -> Result<(String, Draw), Diagnostic> {
        let name = steps
            .iter()
            .fold(input.text.clone(), |name, step| format!("{name}{step}"));
        let ends = self.precondition.ranges.get(&name).copied();
        let entries = self.request.options.dist.iter();
        let entries = entries.filter(|entry| {
            is_called(input, &entry.place.root) && steps.starts_with(&entry.place.steps)
        });
        let draw = match (
            entries.max_by_key(|entry| entry.place.steps.len()),
            declared,
            ends,
        ) {
            (Some(entry), ..) => {
                if ends.is_some_and(|ends| !stays_within(&entry.draw, ends)) {
                    self.outside.push(format!("`{name}`"));
                }
                entry.draw.clone()
            }
            (_, Some(declared), _) => declared.clone(),
            (.., Some(ends)) if ends.iter().all(|end| end.is_finite()) => {
                self.on_range(Shape::Uniform, ends, &name, &input.span)?
            }
            _ => self.without_range(input, &name, ends)?,
        };
        Ok((name, draw))
    }

    fn without_range(
        &mut self,
        input: &Word,
        name: &str,
        ends: Option<[f64; 2]>,
    ) -> Result<Draw, Diagnostic> {
        let whole = ends.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        if let Some(draw) = self
            .request
            .shape
            .and_then(|shape| shape.on(whole, self.request.laplace_scale).ok())
        {
            return Ok(draw);
        }
        let example = self
            .formula
            .example
            .iter()
            .find(|(known, _)| known.text == name);
        if let Some(value) = example.and_then(|(_, value)| Real::from_f64(constant(value).ok()?)) {
            let draw = Draw::Number(value);
            self.examples.push(format!("`{name} = {draw}`"));
            return Ok(draw);
        }
        let cause = if ends.is_some() {
            "`:pre` bounds it on one side only"
        } else {
            "no `:pre` bounds it"
        };
        Err(fault(
            format!("`{name}` has no range: {cause}"),
            input.span.clone(),
        )
        .help(format!(
            "give it one, as in `--dist '{} = uniform(0, 1)'`",
            identifier(input).collect::<String>()
        )))
    }

    fn assumptions(self, text: &str) -> Vec<String> {
        let mut sentences = Vec::new();
        if let [first, rest @ ..] = &self.precondition.others[..] {
            let mut quoted = text[first.clone()]
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            if let Some((cut, _)) = quoted.char_indices().nth(MAX_QUOTED) {
                quoted.replace_range(cut.., " ...");
            }
            let more = if rest.is_empty() {
                String::new()
            } else {
                format!(" and {} more", rest.len())
            };
            sentences.push(format!(
                "The precondition is not a box (`{quoted}`{more}). Inputs are assumed independent over their whole \
                 ranges, and a draw that breaks it need not meet the threshold."
            ));
        }
        if !self.examples.is_empty() {
            sentences.push(format!(
                "For want of a range, `:example` is assumed to fix {}.",
                self.examples.join(", ")
            ));
        }
        if !self.outside.is_empty() {
            sentences.push(format!(
                "`--dist` goes beyond the range in `:pre` of {}.",
                self.outside.join(", ")
            ));
        }
        sentences
    }
}

fn stays_within(draw: &Draw, [lo, hi]: [f64; 2]) -> bool {
    match draw {
        Draw::From(distribution) => {
            lo <= distribution.support().0 && distribution.support().1 <= hi
        }
        Draw::Number(number) => (lo..=hi).contains(&number.to_f64()),
        _ => false,
    }
}
