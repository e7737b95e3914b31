//! Makes a call once for each value of a receiver or argument that depends on the inputs.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::Location;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// Makes the call on each case of its receiver, which is a choice.
    pub(super) fn for_each_receiver(&mut self, call: &Call<'_, 'a>) -> Run<'a> {
        self.split(&call.receiver, &mut |this, receiver| {
            let location = match &call.location {
                Location::Place(place) if may_change(call.name, receiver) => {
                    this.store(place, receiver.clone())?;
                    call.location.clone()
                }
                location => location.of_case(receiver),
            };
            this.standard_method(Call {
                location,
                receiver: receiver.clone(),
                ..call.clone()
            })
        })
    }

    /// Makes the call with each value of an argument that float comparisons decide, if it has one
    /// that has to be known.
    pub(super) fn for_each_argument(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        for (index, argument) in call.arguments.iter().enumerate() {
            let with = |this: &mut Self, argument: Value<'a>| {
                let mut call = call.clone();
                call.arguments[index] = argument;
                this.standard_method(call)
            };
            let result = match (&call.receiver, argument, argument.sample()) {
                (_, _, Value::Record(..)) => continue,
                (Value::Array(_) | Value::Int(_), Value::Choice(_), _) => {
                    self.split(argument, &mut |this, argument| with(this, argument.clone()))?
                }
                (Value::Iter(_) | Value::Range(_), _, Value::Int(_) | Value::SymbolicInt(_))
                    if matches!(call.name, "nth" | "nth_back" | "skip" | "step_by" | "take")
                        && !matches!(argument, Value::Int(_)) =>
                {
                    self.split_likely(argument, &|this, argument| with(this, argument.clone()))?
                }
                (Value::Array(elements), Value::SymbolicInt(_), _) => {
                    let len = elements.len();
                    let (position, count) = match call.name {
                        "swap" | "get_unchecked" => (argument.clone(), len),
                        "split_at" => (argument.clone(), len + 1),
                        // Every index past the end gives the same.
                        "get" => {
                            let both = vec![argument.clone(), Value::usize(len)];
                            (self.call_standard("min", both, &Ty::Any)?, len + 1)
                        }
                        _ => continue,
                    };
                    self.split_index(&position, count, &|this, at| with(this, Value::usize(at)))?
                }
                _ => continue,
            };
            return Ok(Some(result));
        }
        Ok(None)
    }

    /// The last resort for a method that has no model: one of integers may have one for known values.
    pub(super) fn for_likely_integers(&mut self, call: &Call<'_, 'a>) -> Run<'a> {
        match (&call.receiver, &call.arguments[..]) {
            (Value::SymbolicInt(_), _) => self.split_likely(&call.receiver, &|this, receiver| {
                this.standard_method(Call {
                    receiver: receiver.clone(),
                    ..call.clone()
                })
            }),
            (Value::Int(_), [other @ Value::SymbolicInt(_)]) => {
                self.split_likely(other, &|this, other| {
                    this.standard_method(Call {
                        arguments: vec![other.clone()],
                        ..call.clone()
                    })
                })
            }
            _ => self.no_method(call.name, &call.receiver),
        }
    }
}

/// Whether the method may make `receiver` another case of its choice.
fn may_change(name: &str, receiver: &Value<'_>) -> bool {
    const STARTS: &str =
        "append clear dedup drain extend get_or_insert insert pop push remove replace \
        resize retain set_ split_off swap_remove take truncate";
    match receiver {
        Value::Iter(_) => true,
        Value::Record(shape, _) if shape.adt == Adt::Ordering => false,
        Value::Record(shape, _) if matches!(shape.adt, Adt::Defined(_)) => true,
        _ => STARTS.split(' ').any(|start| name.starts_with(start)),
    }
}
