//! Methods of arrays, slices and vectors.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location;
use crate::lower::values::location::Location;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use probround_core::Condition;

impl<'a> Machine<'a> {
    /// A vector without elements, whose type is `ty` if that is known.
    pub fn empty_vector(&mut self, ty: &Ty<'a>) -> Value<'a> {
        // Its type may come from code that does not run.
        self.known.types.doubt();
        let element = match ty.peeled().0 {
            Ty::Array(parts) if !parts[0].is_unknown() => parts[0].clone(),
            _ => Ty::hole(),
        };
        Value::Array(List::like(Value::unknown(element, self.untyped())))
    }

    pub fn map_array(
        &mut self,
        elements: &List<Value<'a>>,
        function: &Value<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let mut mapped = List::new();
        for element in elements.iter() {
            let element = self.call(function, vec![element.clone()], expected)?;
            self.append(&mut mapped, element)?;
        }
        Ok(Value::Array(mapped))
    }

    pub fn slice_method(
        &mut self,
        elements: &List<Value<'a>>,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let (array, len) = (&call.receiver, elements.len());
        let (name, location) = match call
            .name
            .strip_suffix("_mut")
            .or((call.name == "as_mut_slice").then_some("as_slice"))
            .or((call.name == "as_mut_ptr").then_some("as_ptr"))
        {
            Some(name) => (name, Location::Place(self.writable(call.location.clone())?)),
            None => (call.name, Location::Frozen(array.clone())),
        };
        let element =
            |index: usize| location::part(location.clone(), array, index).map(Location::into_item);
        let window = |start: usize, len: usize| {
            location::window(location.clone(), array, start, len).map(Location::into_item)
        };
        let last = len.wrapping_sub(1);
        Ok(Some(match (name, &call.arguments[..]) {
            ("len", []) => Value::usize(len),
            ("is_empty", []) => Value::bool(len == 0),
            ("as" | "as_ref" | "as_slice", []) => location.clone().into_item(),
            ("as_ptr", []) => {
                let element = self.type_of(array)?.part(0);
                self.pointer(location.clone().into_item(), element, call.name != name)
            }
            ("into_boxed_slice" | "into_vec", []) => array.clone(),
            ("concat" | "as_flattened", [])
                if name == "concat" || !matches!(location, Location::Place(_)) =>
            {
                let mut joined = List::new();
                for row in elements.iter() {
                    let Value::Array(row) = self.peel(row.clone())? else {
                        return Ok(None);
                    };
                    self.spend(row.len())?;
                    row.iter()
                        .try_for_each(|element| self.append(&mut joined, element.clone()))?;
                }
                if name == "concat" {
                    self.clone_of(Value::Array(joined))?
                } else {
                    Value::Array(joined).shared()
                }
            }
            ("contains", [wanted]) => {
                let (mut any, origin) = (Condition::Known(false), self.origin("comparison"));
                for element in elements.iter() {
                    // The search stops at the first that is equal.
                    let is_equal = self.without_effects("this comparison", |this| {
                        this.is_equal(element, wanted, true)
                    })?;
                    any = self.builder.or(any, is_equal, origin);
                }
                Value::Bool(any)
            }
            ("array_windows" | "as_chunks" | "first_chunk" | "last_chunk", []) => {
                let Ty::Const(size @ 1..) = *call.expected.filled() else {
                    return self.needs_type();
                };
                let size = self.allocate(size)?;
                match name {
                    "array_windows" => {
                        Iter::windows(location, 1, size, (len + 1).saturating_sub(size)).into()
                    }
                    "first_chunk" => self.option(window(0, size))?,
                    "last_chunk" => {
                        self.option(len.checked_sub(size).and_then(|start| window(start, size)))?
                    }
                    _ if matches!(location, Location::Place(_)) => return Ok(None),
                    _ => {
                        let chunks = (0..len / size).filter_map(|index| {
                            elements.window(index * size, size).map(Value::Array)
                        });
                        let rest = window(len - len % size, len % size);
                        return Ok(rest.map(|rest| {
                            Value::pair(Value::Array(chunks.collect()).shared(), rest)
                        }));
                    }
                }
            }
            ("to_vec", []) => self.clone_of(array.clone())?,
            ("iter", []) => Iter::elements(location, len).into(),
            ("into_iter", []) if call.is_borrowed => {
                Iter::elements(call.location.clone(), len).into()
            }
            ("into_iter", []) => Iter::elements(Location::Temporary(array.clone()), len).into(),
            ("each" | "each_ref", []) => Value::Array((0..len).filter_map(element).collect()),
            ("map", [function]) => self.map_array(elements, function, &call.expected.part(0))?,
            ("first" | "front", []) => self.option(element(0))?,
            ("last" | "back", []) => self.option(element(last))?,
            ("get", [Value::Range(range)]) => {
                let bounds = self.bounds(range, len)?;
                self.option(bounds.and_then(|(start, len)| window(start, len)))?
            }
            ("get", [index]) => self
                .count(index)
                .and_then(|index| self.option(element(index)))?,
            ("get_unchecked", [index]) => {
                element(self.count(index)?).map_or_else(|| self.out_of_bounds(len), Ok)?
            }
            ("split_first", []) => self.option(
                element(0)
                    .zip(window(1, last))
                    .map(|(first, rest)| Value::pair(first, rest)),
            )?,
            ("split_last", []) => self.option(
                element(last)
                    .zip(window(0, last))
                    .map(|(last, rest)| Value::pair(last, rest)),
            )?,
            ("split_at", [middle]) => {
                let middle = self.count(middle)?;
                let halves = window(0, middle).zip(window(middle, len.saturating_sub(middle)));
                halves.map_or_else(
                    || self.out_of_bounds(len),
                    |(left, right)| Ok(Value::pair(left, right)),
                )?
            }
            ("windows" | "chunks" | "chunks_exact", [size]) => {
                let (step, count, size) = match self.count(size)? {
                    0 => return self.panic(),
                    size if name == "windows" => (1, (len + 1).saturating_sub(size), size),
                    size if name == "chunks" => (size, len.div_ceil(size), size),
                    size => (size, len / size, size),
                };
                Iter::windows(location, step, size, count).into()
            }
            _ => return self.change_slice(call),
        }))
    }
}
