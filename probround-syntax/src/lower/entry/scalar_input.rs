//! The inputs that have no parts: numbers and `bool`s.

use super::direction::standard_normal;
use super::inputs::{no_such_part, Arguments};
use super::part::Part;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Value};
use crate::lower::Refusal;
use crate::options::Draw;

impl<'a> Machine<'a> {
    pub fn scalar_input(
        &mut self,
        part: &Part<'a>,
        ty: &Ty<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        let number = match ty.filled() {
            Ty::Unseen(unseen)
                if part.entry.or(part.floats).is_none()
                    || part.deeper().next().is_some()
                    || part.length().is_some()
                    || unseen.alias.is_none()
                    || self.options.precision.is_none() =>
            {
                return arguments.unusable(part, ty, unseen.refusal.clone());
            }
            ty => self.number_type(ty)?,
        };
        let name = &part.name;
        if number.is_none() && !matches!(ty.filled(), Ty::Bool) {
            let help = "an input is made of floats, integers, `bool`s and enums, in arrays, \
                slices, tuples and structs: make any other with `args`, or annotate a caller";
            return arguments.unusable(
                part,
                ty,
                self.refusal(format!("the type of `{name}` cannot be an input"), help),
            );
        }
        if let Some(place) = part.deeper().next() {
            return Err(no_such_part(part, place)
                .with_help(format!("write `{name}` alone"))
                .into());
        }
        let is_float = number.is_some_and(|number| self.known.types.is_float(number));
        let entry = match is_float {
            true => part.own_entry().or(part.floats),
            false => part.entry,
        };
        if let Some(entry) = entry {
            // The range of a whole struct is meant for its floats, not for a position that it keeps.
            let value = match (&entry.draw, number) {
                (Draw::From(range), Some(ty)) if !is_float && !part.is_in_field => {
                    self.ranging_integer(&part.label(), *range, ty)?
                }
                _ => self.drawn(&part.label(), &entry.draw, number)?,
            };
            if let Some(value) = value {
                if let (Draw::Unit, Value::Float(float), Some(components)) =
                    (&entry.draw, &value, &mut arguments.direction)
                {
                    components.push(float.node);
                }
                arguments.applied.insert(address(entry), ());
                return Ok(value);
            }
        }
        let own_entry = part.own_entry().filter(|_| !part.may_be_absent());
        if number.is_none() && own_entry.is_none() {
            return self.any_bool(part, arguments);
        }
        let family = part.family();
        let subject = part
            .missing
            .as_deref()
            .filter(|_| is_float)
            .unwrap_or(&family);
        let (message, example) = match number {
            Some(_) if is_float => (format!("`{subject}` has no distribution"), "uniform(-1, 1)"),
            Some(_) => (
                format!("`{name}` is an integer, so it needs a fixed value or a `range`"),
                "4",
            ),
            None => (
                format!("`{name}` is a `bool`, so its entry must be `true` or `false`"),
                "true",
            ),
        };
        let refusal = self.refusal(
            message,
            format!("write it in `dist(...)`, as in `{subject} = {example}`"),
        );
        let Some(entry) = own_entry else {
            return Ok(Value::unknown(ty.clone(), refusal));
        };
        self.check_const(entry)?;
        let span = entry.extent.span();
        Err(Refusal { span, ..refusal }.into())
    }

    /// The value that `draw` gives a number, or a `bool`, if it suits that type.
    fn drawn(
        &mut self,
        name: &str,
        draw: &Draw,
        number: Option<Numeric>,
    ) -> Run<'a, Option<Value<'a>>> {
        let origin = self.origin("input");
        let Some(ty) = number else {
            return Ok(if let Draw::Bool(holds) = draw {
                Some(Value::bool(*holds))
            } else {
                None
            });
        };
        let node = match (draw, self.known.types.is_float(ty)) {
            (Draw::From(distribution), true) => {
                self.builder.input(name, ty.format(), *distribution, origin)
            }
            (Draw::Unit, true) => match standard_normal() {
                Some(normal) => {
                    self.builder
                        .input(format!("draw for {name}"), ty.format(), normal, origin)
                }
                None => return Ok(None),
            },
            (Draw::Number(number), true) => self.builder.fixed_input(number, ty.format(), origin),
            (Draw::Number(number), false) if number.as_ratio().reduced().is_integer() => {
                return self
                    .integer(i128::try_from(number.as_ratio().to_integer()).ok(), ty)
                    .map(Some);
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::Float(Float { node, ty })))
    }
}
