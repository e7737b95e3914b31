//! Makes the inputs of a program.

use probround_core::{Condition, Distribution, Family, Origin, Unary, Value};
use probround_syntax::options::Draw;

use super::inputs::{Input, Inputs};
use super::linear::{Linear, Tracked};
use super::lower::{Item, Lowering};
use super::precision::Precision;
use crate::diagnostic::{fault, Diagnostic};

impl<'a> Lowering<'a> {
    pub fn declare(
        &mut self,
        inputs: &'a Inputs<'a>,
        facts: &'a [Linear],
        model: probround_core::Inputs,
    ) -> Result<(), Diagnostic> {
        self.facts = facts;
        for input in &inputs.arguments {
            let item = match input.elements.as_deref() {
                Err(reason) => {
                    self.scope.missing.insert(&input.name.text, reason);
                    continue;
                }
                Ok([(_, Draw::Bool(truth))]) if input.dimensions.is_empty() => {
                    Item::Truth(Condition::Known(*truth))
                }
                Ok(elements) if elements.iter().any(|(_, draw)| matches!(draw, Draw::Unit)) => {
                    Item::Array(
                        input.dimensions.into(),
                        self.direction(input, elements, model)?.into(),
                    )
                }
                Ok([only]) if input.dimensions.is_empty() => {
                    Item::Number(self.input(input, only, model)?)
                }
                Ok(elements) => {
                    let values = elements
                        .iter()
                        .map(|element| self.input(input, element, model));
                    Item::Array(input.dimensions.into(), values.collect::<Result<_, _>>()?)
                }
            };
            self.bind(input.name, item);
        }
        Ok(())
    }

    fn input(
        &mut self,
        input: &Input<'_>,
        (name, draw): &(String, Draw),
        model: probround_core::Inputs,
    ) -> Result<Value, Diagnostic> {
        let precision = input
            .precision
            .map_or(Ok(self.precision), Precision::named)?;
        let format = precision.format();
        let origin = self.input_origin(input);
        let value = match draw {
            Draw::Number(number) => self.builder.fixed_input(number, format, origin),
            Draw::From(distribution) => {
                let value = self.builder.input(name, format, *distribution, origin);
                if !self.facts.is_empty() {
                    let (lo, hi) = distribution.support();
                    let draw = Tracked {
                        real: Linear::input(name),
                        size: lo.abs().max(hi.abs()),
                        error: 0.0,
                    };
                    let Tracked { real, size, error } = draw.rounded(format);
                    let counted = if model == probround_core::Inputs::Exact {
                        0.0
                    } else {
                        error
                    };
                    self.tracked.insert(
                        value,
                        Tracked {
                            real,
                            size: size + error,
                            error: counted,
                        },
                    );
                }
                value
            }
            _ => {
                return Err(fault(
                    "an array holds numbers only",
                    input.name.span.clone(),
                ))
            }
        };
        if precision == Precision::Integer {
            self.integer(value, &input.name.span)?;
        }
        Ok(value)
    }

    /// `unit()`: standard normal draws, divided in floats by their length.
    fn direction(
        &mut self,
        input: &Input<'_>,
        elements: &[(String, Draw)],
        model: probround_core::Inputs,
    ) -> Result<Vec<Value>, Diagnostic> {
        let normal = Distribution::new(Family::Normal { mean: 0.0, sd: 1.0 }).ok();
        let is_whole =
            elements.len() > 1 && elements.iter().all(|(_, draw)| matches!(draw, Draw::Unit));
        let Some(normal) = normal.filter(|_| is_whole) else {
            return Err(fault(
                "`unit()` describes a whole array of 2 or more numbers",
                input.name.span.clone(),
            ));
        };
        let draws = elements.iter().map(|(name, _)| {
            self.input(
                input,
                &(format!("draw for {name}"), Draw::From(normal)),
                model,
            )
        });
        let draws: Vec<Value> = draws.collect::<Result<_, _>>()?;
        let (origin, builder) = (self.input_origin(input), &mut self.builder);
        let squares: Vec<_> = draws
            .iter()
            .map(|&draw| builder.mul(draw, draw, origin))
            .collect();
        let sum = squares[1..]
            .iter()
            .fold(squares[0], |sum, &square| builder.add(sum, square, origin));
        let length = builder.unary(Unary::Sqrt, sum, origin);
        let component = |draw| {
            let quotient = builder.div(draw, length, origin);
            builder.argument(quotient, origin)
        };
        Ok(draws.into_iter().map(component).collect())
    }

    fn input_origin(&mut self, input: &Input<'_>) -> Origin {
        self.origin(&input.name.span, || format!("input `{}`", input.name.text))
    }
}
