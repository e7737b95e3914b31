//! Chooses the distribution of an input: from `--dist`, or else from the formula's file.

use std::ops::Range;

use probround_core::{DistributionError, Real};
use probround_syntax::figure;
use probround_syntax::options::{Draw, Step};

use super::ends::{covering, End};
use super::precondition::Precondition;
use super::request::Request;
use super::shape::Shape;
use super::tree::{Argument, Formula, Word};
use crate::diagnostic::{fault, Diagnostic};

/// The most characters of a condition that a note quotes.
const MAX_QUOTED: usize = 48;

pub struct Chooser<'a> {
    formula: &'a Formula,
    precondition: &'a Precondition,
    request: &'a Request,
    /// The inputs that were fixed at their `:example`, with their values.
    examples: Vec<String>,
    /// The inputs that `--dist` takes out of their range in `:pre`.
    outside: Vec<String>,
}

impl<'a> Chooser<'a> {
    pub fn new(formula: &'a Formula, precondition: &'a Precondition, request: &'a Request) -> Self {
        Chooser {
            formula,
            precondition,
            request,
            examples: Vec::new(),
            outside: Vec::new(),
        }
    }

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

    pub fn declared(&self, argument: &Argument) -> Result<Option<Draw>, Diagnostic> {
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
            End::of(&declaration.ends[0])?,
            End::of(&declaration.ends[1])?,
        ];
        let ends = covering(&ends, self.request.options.inputs);
        self.on_range(shape, ends, &argument.name.text, &declaration.span)
            .map(Some)
    }

    pub fn element(
        &mut self,
        argument: &Argument,
        steps: &[Step],
        declared: Option<&Draw>,
    ) -> Result<(String, Draw), Diagnostic> {
        let input = &argument.name;
        let is_integer = argument
            .precision
            .as_ref()
            .is_some_and(|word| word.text == "integer");
        let default = self.request.default_draw().filter(|_| !is_integer);
        let name = steps
            .iter()
            .fold(input.text.clone(), |name, step| format!("{name}{step}"));
        let ends = self
            .precondition
            .ranges
            .of(&name)
            .map(|ends| covering(&ends, self.request.options.inputs));
        let entries = self.request.options.dist.iter();
        let entries = entries.filter(|entry| {
            !entry.place.is_default()
                && is_called(input, &entry.place.root)
                && steps.starts_with(&entry.place.steps)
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
            _ => match default.and_then(|draw| restricted(draw, ends)) {
                Some(draw) => draw,
                None => self.without_range(input, &name, ends)?,
            },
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
        if let Some(value) =
            example.and_then(|(_, value)| Real::from_f64(End::of(value).ok()?.nearest()))
        {
            let draw = Draw::Number(value);
            self.examples.push(format!("`{name} = {draw}`"));
            return Ok(draw);
        }
        let cause = if ends.is_some() && self.request.default_draw().is_some() {
            "`:pre` bounds it on one side, and rules out all that `--dist` gives `_`"
        } else if ends.is_some() {
            "`:pre` bounds it on one side only"
        } else {
            "no `:pre` bounds it"
        };
        Err(fault(
            format!("`{name}` has no range: {cause}"),
            input.span.clone(),
        )
        .help(format!(
            "give it one, as in `--dist '{} = uniform(0, 1)'`; there, `_` stands for every input that has none",
            identifier(input).collect::<String>()
        )))
    }

    pub fn assumptions(self, text: &str) -> Vec<String> {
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
        if self.formula.has_spec {
            sentences.push("`:spec` is ignored: the error is measured against the body over the reals, and not against the function that it approximates.".to_owned());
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

/// The part of `draw` that meets what `:pre` says of one end, if there is any.
fn restricted(draw: &Draw, ends: Option<[f64; 2]>) -> Option<Draw> {
    match (draw, ends) {
        (Draw::From(distribution), Some([lo, hi])) if !stays_within(draw, [lo, hi]) => {
            let (least, most) = distribution.support();
            let (lo, hi) = (lo.max(least), hi.min(most));
            distribution
                .within(lo, hi)
                .ok()
                .filter(|_| lo < hi)
                .map(Draw::From)
        }
        _ => ends
            .is_none_or(|ends| stays_within(draw, ends))
            .then(|| draw.clone()),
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

pub fn is_called(name: &Word, root: &str) -> bool {
    identifier(name).eq(root.chars())
}
