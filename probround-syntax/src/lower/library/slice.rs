//! Methods of arrays, slices and vectors.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location;
use crate::lower::values::location::Location;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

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
            .filter(|name| *name != "retain")
            .or(matches!(call.name, "as_mut_slice" | "make_contiguous").then_some("as_slice"))
            .or((call.name == "split_at_mut_checked").then_some("split_at_checked"))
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
        let halves = |middle: usize| {
            Some(Value::pair(
                window(0, middle)?,
                window(middle, len - middle)?,
            ))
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
            ("concat" | "as_flattened", []) => {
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
                    let width = joined.len() / len.max(1);
                    let homes =
                        (0..joined.len()).map(|at| (vec![at], vec![at / width, at % width]));
                    return self.regrouped(&location, Value::Array(joined), homes);
                }
            }
            ("repeat", [count]) => {
                let total = (self.count(count)? as i128).saturating_mul(len as i128);
                let total = self.allocate(total)?;
                Value::Array(elements.to_vec().into_iter().cycle().take(total).collect())
            }
            (
                "array_windows" | "as_chunks" | "first_chunk" | "last_chunk" | "split_first_chunk"
                | "split_last_chunk",
                [],
            ) => {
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
                    "split_first_chunk" => self.option(halves(size))?,
                    "split_last_chunk" => self.option(len.checked_sub(size).and_then(halves))?,
                    _ => {
                        let whole = len - len % size;
                        let chunks = (0..len / size).filter_map(|index| {
                            elements.window(index * size, size).map(Value::Array)
                        });
                        let homes = (0..whole).map(|at| (vec![at / size, at % size], vec![at]));
                        let chunks =
                            self.regrouped(&location, Value::Array(chunks.collect()), homes)?;
                        let both = chunks.zip(window(whole, len % size));
                        return Ok(both.map(|(chunks, rest)| Value::pair(chunks, rest)));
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
                halves(self.count(middle)?).map_or_else(|| self.out_of_bounds(len), Ok)?
            }
            ("split_at_checked", [middle]) => self
                .count(middle)
                .and_then(|middle| self.option(halves(middle)))?,
            ("range", [Value::Range(range)]) => match self
                .bounds(range, len)?
                .and_then(|(start, len)| window(start, len))
            {
                Some(part) => self.iterate(part)?.into(),
                None => return self.out_of_bounds(len),
            },
            ("rchunks" | "rchunks_exact", [size]) => {
                let size @ 1.. = self.count(size)? else {
                    return self.panic();
                };
                self.spend(len / size)?;
                let ends = (1..=len)
                    .rev()
                    .step_by(size)
                    .filter(|&end| end >= size || name == "rchunks");
                let chunks = ends.filter_map(|end| window(end.saturating_sub(size), end.min(size)));
                Iter::owning(chunks.collect()).into()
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
            _ => match self.search_slice(elements, call)? {
                Some(found) => found,
                None => return self.change_slice(call),
            },
        }))
    }

    /// A reference to `frame`, which holds the elements at `location` in another grouping. `homes`
    /// has the path of each in the frame and at the location.
    fn regrouped(
        &mut self,
        location: &Location<'a>,
        frame: Value<'a>,
        homes: impl Iterator<Item = (Vec<usize>, Vec<usize>)>,
    ) -> Run<'a, Option<Value<'a>>> {
        let Location::Place(place) = location else {
            return Ok(Some(frame.shared()));
        };
        let mut numbers = Vec::new();
        for (path, home) in homes {
            // A view passes on only the writes to whole numbers, and is rebuilt at each use.
            if !matches!(frame.at(&path), Some(Value::Float(_) | Value::Int(_))) {
                return Ok(None);
            }
            self.spend(numbers.len() / 2)?;
            numbers.push((path, place.clone().at(&home)));
        }
        Ok(Some(
            Location::Place(self.memory.view(frame, numbers)).into_item(),
        ))
    }
}
