//! Methods of `bool`, `Option` and `Result`.

use super::standard_method::Call;
use crate::gather::Gather;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::Location;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use probround_core::Condition;

impl<'a> Machine<'a> {
    pub fn bool_method(
        &mut self,
        condition: Condition,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let ("then" | "then_some", [argument]) = (call.name, &call.arguments[..]) else {
            return Ok(None);
        };
        let some = &mut |this: &mut Self| {
            let content = if call.name == "then" {
                this.call(argument, Vec::new(), &Ty::Any)?
            } else {
                argument.clone()
            };
            this.option(Some(content))
        };
        self.branch(condition, some, &mut |this| this.option(None))
            .map(Some)
    }

    /// `field` is the first field of the receiver.
    pub fn option_method(
        &mut self,
        shape: &Shape<'a>,
        field: Option<&Value<'a>>,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let content = field.filter(|_| shape.variant != "Err").cloned();
        let error: Vec<_> = field
            .filter(|_| shape.variant == "Err")
            .cloned()
            .into_iter()
            .gather();
        let same = call.receiver.clone();
        if let ("or" | "xor", [other]) = (call.name, &call.arguments[..]) {
            let other = self.type_of(other)?.part(0);
            self.equate(&shape.arguments[0], &other)?;
        }
        // The argument that is not used may have decided a type.
        if !call.arguments.is_empty() {
            self.known.types.doubt();
        }
        Ok(Some(match (call.name, &call.arguments[..], content) {
            ("is_some" | "is_ok", [], content) => Value::bool(content.is_some()),
            ("is_none" | "is_err", [], content) => Value::bool(content.is_none()),
            (
                "unwrap" | "expect" | "unwrap_unchecked" | "unwrap_or_else" | "unwrap_or_default"
                | "flatten",
                _,
                Some(content),
            ) => content,
            ("unwrap" | "expect" | "unwrap_unchecked", _, None) => return self.panic(),
            ("unwrap_or", [fallback], Some(content)) => {
                self.same_type(&content, fallback).map(|()| content)?
            }
            ("unwrap_or", [fallback], None) | ("map_or", [fallback, _], None) => fallback.clone(),
            ("unwrap_or_else", [fallback], None) | ("map_or_else", [fallback, _], None) => {
                self.call(fallback, error, &Ty::Any)?
            }
            ("unwrap_or_default", [], None)
                if !matches!(shape.arguments[0].peeled().0, Ty::Array(_)) =>
            {
                self.default(&shape.arguments[0])?
            }
            ("and_then", [function], Some(content))
            | ("map_or" | "map_or_else", [_, function], Some(content)) => {
                self.call(function, vec![content], &Ty::Any)?
            }
            ("map", [function], Some(content)) => {
                let mapped = self.call(function, vec![content], &Ty::Any)?;
                self.variant(shape.adt.clone(), &shape.variant, Some(mapped))?
            }
            ("copied" | "cloned", [], Some(content)) => {
                let mut copy = self.dereference(content)?;
                if call.name == "cloned" {
                    copy = self.clone_of(copy)?;
                }
                self.variant(shape.adt.clone(), &shape.variant, Some(copy))?
            }
            ("map" | "and" | "and_then" | "copied" | "cloned" | "flatten" | "zip", _, None) => {
                self.variant(shape.adt.clone(), &shape.variant, field.cloned())?
            }
            ("ok", [], content) => self.option(content)?,
            ("ok_or", [_], Some(content)) => self.variant(Adt::Result, "Ok", Some(content))?,
            ("ok_or", [error], None) => self.variant(Adt::Result, "Err", Some(error.clone()))?,
            ("or" | "or_else" | "map_err", [_], Some(_)) | ("filter", [_], None) => same,
            ("or_else", [other], None) => self.call(other, error, &Ty::Any)?,
            ("ok_or_else", [_], Some(content)) => self.variant(Adt::Result, "Ok", Some(content))?,
            ("ok_or_else" | "map_err", [make], None) => self
                .call(make, error, &Ty::Any)
                .and_then(|error| self.variant(Adt::Result, "Err", Some(error)))?,
            ("is_some_and" | "is_ok_and" | "is_none_or", [test], Some(content)) => {
                self.call(test, vec![content], &Ty::Any)?
            }
            ("is_some_and" | "is_ok_and" | "is_none_or", [_], None) => {
                Value::bool(call.name == "is_none_or")
            }
            ("err", [], _) => self.option(error.first().cloned())?,
            ("unwrap_err" | "expect_err", ..) => match error.first() {
                Some(error) => error.clone(),
                None => return self.panic(),
            },
            ("is_err_and", [_], Some(_)) => Value::bool(false),
            ("is_err_and", [test], None) => self.call(test, error, &Ty::Any)?,
            ("inspect", [function], content) => {
                if let Some(content) = content {
                    self.call(function, vec![content.shared()], &Ty::Any)?;
                }
                same
            }
            ("unzip", [], pair) => {
                let side = |side| pair.as_ref().and_then(|pair| pair.at(&[side]).cloned());
                Value::pair(self.option(side(0))?, self.option(side(1))?)
            }
            ("as_slice", [], content) => Value::Array(content.into_iter().collect()).shared(),
            // What a vector dereferences to is held as the vector is.
            ("as_deref", [], None | Some(Value::Array(_))) if shape.adt == Adt::Option => {
                self.option(field.cloned().map(Value::shared))?
            }
            ("iter", [], content) if shape.adt == Adt::Result => {
                let content = self.option(content)?;
                self.iterate(content.shared())?.into()
            }
            ("and", [other], Some(_)) | ("xor", [other], None) => other.clone(),
            ("xor" | "zip", [other], Some(content)) => self.split(other, &mut |this, other| {
                this.option(match (call.name, other.at(&[0])) {
                    _ if other.parts().is_none() => return this.mismatch("an `Option`", other),
                    ("zip", Some(partner)) => Some(Value::pair(content.clone(), partner.clone())),
                    ("xor", None) => Some(content.clone()),
                    _ => None,
                })
            })?,
            ("iter" | "iter_mut" | "into_iter", [], _) if shape.adt == Adt::Option => {
                let items = match call.name {
                    "iter" => same.shared(),
                    "into_iter" if !call.is_borrowed => same,
                    "into_iter" => call.location.clone().into_item(),
                    _ => Location::Place(self.writable(call.location.clone())?).into_item(),
                };
                self.iterate(items)?.into()
            }
            ("insert" | "get_or_insert" | "get_or_insert_with", [new], content) => {
                let place = self.writable(call.location.clone())?;
                if content.is_none() || call.name == "insert" {
                    let new = match call.name {
                        "get_or_insert_with" => self.call(new, Vec::new(), &Ty::Any)?,
                        _ => new.clone(),
                    };
                    self.option(Some(new))
                        .and_then(|some| self.overwrite(&place, some))?;
                }
                Location::Place(place.part(0)).into_item()
            }
            ("filter", [keeps], Some(content)) => {
                let keeps = self
                    .call(keeps, vec![content.shared()], &Ty::Any)
                    .and_then(|keeps| self.truth(keeps))?;
                let none = self.option(None)?;
                self.merge(keeps, &same, &none)?
            }
            ("as_ref", [], _) => self.variant(
                shape.adt.clone(),
                &shape.variant,
                field.cloned().map(Value::shared),
            )?,
            ("as_mut", [], _) => {
                let place = self.writable(call.location.clone())?.part(0);
                self.variant(
                    shape.adt.clone(),
                    &shape.variant,
                    field.map(|_| Location::Place(place).into_item()),
                )?
            }
            ("take", [], _) | ("replace", [_], _) => {
                let (place, new) = (
                    self.writable(call.location.clone())?,
                    self.option(call.arguments.first().cloned())?,
                );
                self.overwrite(&place, new).map(|()| same)?
            }
            ("or", [other], None) => other.clone(),
            _ => return Ok(None),
        }))
    }

    /// `value?`
    pub fn question_mark(&mut self, value: &Value<'a>) -> Run<'a> {
        self.or_exit(value, Target::Return)
    }

    /// The content of an `Option` or `Result`. If it has none, it is taken to `target`.
    pub(super) fn or_exit(&mut self, value: &Value<'a>, target: Target) -> Run<'a> {
        self.split(value, &mut |this, value| {
            let Value::Record(shape, fields) = value else {
                return this.mismatch("an `Option` or `Result`", value);
            };
            match (shape.variant.as_str(), fields.get(0)) {
                ("Some" | "Ok", Some(content)) => Ok(content.clone()),
                (variant, error) => {
                    let mut error = error.cloned();
                    let wanted = this.context.returns.part(1);
                    if let (Some(own), Target::Return, Ty::Adt(..) | Ty::Number(_)) = (
                        error.as_ref().filter(|own| !matches!(own, Value::Text)),
                        target,
                        wanted.filled(),
                    ) {
                        let ty = this.type_of(own)?;
                        let converted =
                            this.call_for(&wanted, "From", &[ty], "from", vec![own.clone()])?;
                        error = converted.or(error);
                    } else if target == Target::Return
                        && wanted.is_unknown()
                        && !matches!(error, None | Some(Value::Text | Value::Unit))
                    {
                        let refusal = this.refusal(
                            "cannot tell what this `?` converts the error to",
                            "state the result type, as in `|x| -> Result<f32, f32> { ... }`",
                        );
                        error = Some(Value::unknown(Ty::Any, refusal));
                    }
                    let failure = this.variant(shape.adt.clone(), variant, error)?;
                    this.exit(target, failure)
                }
            }
        })
    }
}
