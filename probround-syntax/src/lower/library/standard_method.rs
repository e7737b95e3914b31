//! Sends a call of a standard method to the file for its receiver's kind.

use super::pointer::is_pointer;
use super::types::{ARRAY_VEC, MAYBE_UNINIT};
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::Location;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

/// A call of a standard method.
#[derive(Clone)]
pub(crate) struct Call<'c, 'a> {
    pub name: &'c str,
    /// Where the receiver is, behind all its references.
    pub location: Location<'a>,
    pub receiver: Value<'a>,
    /// Whether the receiver is a reference.
    pub is_borrowed: bool,
    pub arguments: Vec<Value<'a>>,
    /// The type of the result, from a turbofish or the surroundings, or the length in a turbofish.
    pub expected: Ty<'a>,
}

impl<'a> Machine<'a> {
    /// Calls a standard method with the first of `arguments` as its receiver.
    pub fn call_standard(
        &mut self,
        name: &str,
        mut arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        if arguments.is_empty() {
            return self.refuse(format!("`{name}` is not supported"), "write its value out");
        }
        let first = arguments.remove(0);
        let is_borrowed = first.is_reference();
        let (location, receiver) = self.follow(Location::Temporary(first))?;
        self.nested(self.at, |this| {
            this.standard_method(Call {
                name,
                location,
                receiver,
                is_borrowed,
                arguments,
                expected: expected.clone(),
            })
        })
    }

    pub fn standard_method(&mut self, call: Call<'_, 'a>) -> Run<'a> {
        // A pointer's `add` is not the operator's.
        let result = match is_pointer(&call.receiver) {
            true => self.pointer_method(&call)?,
            false => self.trait_method(&call)?,
        };
        if let Some(result) = result {
            return Ok(result);
        }
        if let Some(result) = self.for_each_argument(&call)? {
            return Ok(result);
        }
        let result = match &call.receiver {
            // A span of `tracing` is held as text is.
            Value::Text => match (call.name, &call.arguments[..]) {
                ("to_string" | "enter" | "entered" | "exit", []) => Some(Value::Text),
                ("in_scope", [body]) => Some(self.call(body, Vec::new(), &call.expected)?),
                _ => None,
            },
            Value::Int(_) | Value::SymbolicInt(_)
                if std::iter::once(&call.receiver)
                    .chain(&call.arguments)
                    .any(|value| matches!(value, Value::SymbolicInt(_))) =>
            {
                self.symbolic_method(call.name, &call.receiver, &call.arguments)?
            }
            // The program knows these for `libm`'s sake, but no standard type has them.
            Value::Float(_) if matches!(call.name, "exp10" | "erf" | "erfc") => None,
            Value::Unknown(_) if call.name == "to_bits" && call.receiver.bits().is_some() => {
                let ty = self.scalar_type(&call.receiver)?;
                let ty = self.bits_type(ty);
                Some(self.with_same_bits(&call.receiver, ty)?)
            }
            Value::Float(_) if call.name == "to_int_unchecked" => self
                .number_type(&call.expected)?
                .map(|ty| self.cast(&call.receiver, ty))
                .transpose()?,
            Value::Float(_) | Value::Int(_) => {
                let arguments: Vec<_> = call
                    .arguments
                    .iter()
                    .map(|argument| self.peel(argument.clone()))
                    .try_gather()?;
                if let Value::Int(int) = call.receiver {
                    self.integer_method(call.name, int, &arguments)?
                } else {
                    self.check_float_library(call.name)?;
                    self.float_method(call.name, &call.receiver, &arguments)?
                }
            }
            Value::Bool(condition) => self.bool_method(*condition, &call)?,
            Value::Array(elements) => self.slice_method(elements, &call)?,
            Value::Range(_) | Value::Iter(_) => self.iterator_method(&call)?,
            Value::Record(shape, fields) if !matches!(shape.adt, Adt::Defined(_)) => {
                match shape.adt {
                    Adt::Library(ARRAY_VEC) => self.array_vec_method(&call)?,
                    Adt::Library(MAYBE_UNINIT) => self.uninit_method(&call)?,
                    Adt::Library(_) => None,
                    Adt::Ordering => self.ordering_method(&shape.variant, &call)?,
                    _ => self.option_method(shape, fields.get(0), &call)?,
                }
            }
            Value::Record(..) if self.is_own_iterator(&call.receiver)? => {
                self.iterator_method(&call)?
            }
            Value::Choice(_) => Some(self.for_each_receiver(&call)?),
            _ => None,
        };
        if let Some(result) = result {
            return Ok(result);
        } else if let Some(result) = self.num_traits_method(&call)? {
            return Ok(result);
        }
        let is_comparable = !matches!(
            call.receiver,
            Value::Iter(_) | Value::Range(_) | Value::Float(_)
        );
        let result = if is_comparable {
            self.order_method(&call)?
        } else {
            None
        };
        result.map_or_else(|| self.for_likely_integers(&call), Ok)
    }

    /// The methods of `Clone`, `Into` and the operators' traits.
    fn trait_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let receiver = call.receiver.clone();
        let in_place = call.name.strip_suffix("_assign").and_then(Operator::named);
        Ok(Some(
            match (
                call.name,
                &call.arguments[..],
                Operator::named(call.name),
                in_place,
            ) {
                ("clone" | "to_owned", [], ..) => self.clone_of(receiver)?,
                ("clone_from", [source], ..) => {
                    let copy = self
                        .peel(source.clone())
                        .and_then(|source| self.clone_of(source))?;
                    let place = self.writable(call.location.clone())?;
                    self.overwrite(&place, copy).map(|()| Value::Unit)?
                }
                ("borrow", [], ..) => {
                    let ty = self.type_of(&receiver)?;
                    if self.written_impl(&ty, "Borrow", "borrow")? {
                        return Ok(None);
                    }
                    receiver.shared()
                }
                ("into", [], ..) => self.convert_into(receiver, &call.expected)?,
                ("try_into", [], ..) => self.try_convert(
                    if call.is_borrowed {
                        call.location.clone().into_item()
                    } else {
                        receiver
                    },
                    &call.expected.part(0),
                )?,
                ("not", [], ..) => self.invert(false, receiver)?,
                ("neg", [], ..) => self.invert(true, receiver)?,
                (_, [right], Some(operator), _) => {
                    self.operate(operator, receiver, right.clone())?
                }
                (_, [right], _, Some(operator)) => {
                    self.operate_in_place(operator, call.location.clone(), right.clone())?
                }
                _ => return Ok(None),
            },
        ))
    }

    /// Refuses a float function that a trait from elsewhere may provide in its own way.
    pub fn check_float_library(&mut self, name: &str) -> Run<'a, ()> {
        if let Some(bound) = &self.context.unseen_bound {
            let help =
                "bound the type by `num_traits::Float`, or by a trait whose source can be read";
            return Err(self
                .unseen(
                    format!("cannot see the trait `{bound}`, which may define `{name}`"),
                    help,
                )
                .into());
        }
        if self.known.names.imports_approximations() {
            return self.refuse(
                format!("`{name}` may be one of `micromath`'s approximations"),
                "call the `libm` crate's function",
            );
        }
        Ok(())
    }

    pub fn no_method<T>(&self, name: &str, receiver: &Value<'a>) -> Run<'a, T> {
        let help = match receiver {
            Value::Unknown(_) => return self.mismatch("a known value", receiver),
            Value::Float(_) if matches!(name, "integer_decode" | "next_up" | "next_down") => {
                return self.refuse(
                    format!("`{name}` has no meaning over the real numbers"),
                    "use arithmetic and comparisons",
                );
            }
            Value::Float(_) | Value::Int(_) | Value::SymbolicInt(_) => {
                "write it out with operators and the supported functions"
            }
            Value::Array(_) | Value::Iter(_) | Value::Range(_) => "write it as a `for` loop",
            Value::Record(shape, _) if !matches!(shape.adt, Adt::Defined(_)) => {
                "write it as a `match`"
            }
            _ => "call a method whose source can be read, or write it out on the fields",
        };
        let message = format!(
            "the method `{name}` of {} is not supported",
            receiver.describe()
        );
        Err(if self.known.names.has_source() {
            self.refusal(message, help)
        } else {
            self.unseen(message, help)
        }
        .into())
    }
}
