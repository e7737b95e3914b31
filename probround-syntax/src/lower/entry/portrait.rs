//! Describes the call that was run, for those who want to repeat it.

use super::annotated::Outcome;
use super::inputs::Arguments;
use crate::gather::Gather;
use crate::lower::library::types::as_list;
use crate::lower::machine::Machine;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::{Brackets, Call, Generic, Picture};
use syn::Signature;

/// Takes pictures of the values of a finished run.
struct Camera<'r, 'a> {
    machine: &'r mut Machine<'a>,
    outcome: &'r Outcome<'a>,
    view: View,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    /// References are left out.
    Result,
    Argument,
    /// An argument in which a value with hidden fields is a call of its constructor.
    Written,
}

impl<'a> Machine<'a> {
    pub fn portrait(
        &mut self,
        signature: &Signature,
        arguments: &Arguments<'a>,
        outcome: &Outcome<'a>,
    ) -> Call {
        let mut generics = Vec::new();
        for (name, ty) in self.context.generics.iter() {
            let generic = match ty.filled() {
                Ty::Number(float @ (Numeric::F32 | Numeric::F64)) => Generic::Float(float.format()),
                Ty::Const(value) => Generic::Const(self.const_text(name, *value)),
                _ if name.is_empty() || name.starts_with("impl ") || name == "Self" => continue,
                _ => Generic::Other,
            };
            generics.push((name.clone(), generic));
        }
        let mut camera = Camera {
            machine: self,
            outcome,
            view: View::Result,
        };
        let result = camera.picture(&outcome.result, &Ty::Any);
        let [arguments, written] = [View::Argument, View::Written].map(|view| {
            camera.view = view;
            let arguments = arguments.values.iter();
            arguments
                .map(|(value, ty)| camera.picture(value, ty))
                .gather()
        });
        Call {
            written: self.written_call(signature, &generics, written),
            generics,
            arguments,
            result,
        }
    }
}

impl<'a> Camera<'_, 'a> {
    /// The type only tells a vector from an array, and may be [`Ty::Any`].
    fn picture(&mut self, value: &Value<'a>, ty: &Ty<'a>) -> Picture {
        if let Some(list) = as_list(value) {
            return self.picture(&list, &Ty::Any);
        }
        if let Some(call) = self.constructor_call(value) {
            return call;
        }
        let shows_references = self.view != View::Result;
        match value {
            Value::Unit => Picture::List(Brackets::Tuple, Vec::new()),
            Value::Float(float) => Picture::Float(float.node),
            Value::Int(int) => Picture::Integer(int.value),
            Value::SymbolicInt(integer) => Picture::SymbolicInteger(integer.node),
            Value::Bool(condition) => Picture::Bool(*condition),
            Value::Tuple(parts) => {
                let parts = parts.iter().enumerate();
                let parts = parts.map(|(index, part)| self.picture(part, &ty.part(index)));
                Picture::List(Brackets::Tuple, parts.gather())
            }
            Value::Array(elements) => {
                let brackets = match ty.part(1).filled() {
                    Ty::Unsized => Brackets::Vector,
                    _ => Brackets::Array,
                };
                let element = ty.part(0);
                let elements = elements.iter().map(|part| self.picture(part, &element));
                Picture::List(brackets, elements.gather())
            }
            Value::Record(shape, parts) => {
                let mut fields = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    let picture = self.picture(part, &shape.types[index]);
                    fields.push((shape.fields[index].clone(), picture));
                }
                Picture::Record {
                    name: shape.adt.name(),
                    variant: shape.variant.clone(),
                    fields,
                }
            }
            Value::Range(range) => {
                let mut fields = Vec::new();
                for (name, bound) in [("start", &range.start), ("end", &range.end)] {
                    if let Some(bound) = bound {
                        fields.push((name.to_owned(), self.picture(bound, &Ty::Any)));
                    }
                }
                let name = match range.is_inclusive {
                    true => "RangeInclusive",
                    false => "Range",
                };
                Picture::Record {
                    name: name.to_owned(),
                    variant: String::new(),
                    fields,
                }
            }
            Value::Choice(choice) => Picture::Choice {
                condition: choice.condition,
                then: Box::new(self.picture(&choice.then, ty)),
                otherwise: Box::new(self.picture(&choice.otherwise, ty)),
            },
            Value::Shared(inner) if shows_references => {
                Picture::Shared(Box::new(self.target(inner, ty)))
            }
            Value::Shared(inner) => self.target(inner, ty),
            Value::Mutable(place) => {
                let after = self.machine.memory.get(place);
                let after = after.map_or(Picture::Unknown, |after| self.target(&after, ty));
                let mut borrowed = self.outcome.borrowed.iter();
                match borrowed.find(|(own, _)| shows_references && own == &**place) {
                    Some((_, before)) => Picture::Mutable {
                        before: Box::new(self.target(before, ty)),
                        after: Box::new(after),
                    },
                    None => after,
                }
            }
            _ => Picture::Unknown,
        }
    }

    /// What a reference of type `ty` refers to. A borrowed array serves as a slice.
    fn target(&mut self, value: &Value<'a>, ty: &Ty<'a>) -> Picture {
        match self.picture(value, &ty.part(0)) {
            Picture::List(Brackets::Vector, parts) => Picture::List(Brackets::Array, parts),
            other => other,
        }
    }

    fn constructor_call(&mut self, value: &Value<'a>) -> Option<Picture> {
        let (Value::Record(shape, _), View::Written) = (value, self.view) else {
            return None;
        };
        let (function, arguments) = self.machine.construction(value)?;
        let mut fields = Vec::new();
        for (index, (argument, ty)) in arguments.iter().enumerate() {
            fields.push((index.to_string(), self.picture(argument, ty)));
        }
        Some(Picture::Record {
            name: shape.adt.name(),
            variant: function,
            fields,
        })
    }
}
