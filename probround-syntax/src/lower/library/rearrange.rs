//! Methods that change the elements of a slice, and keep its length.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::list::List;
use crate::lower::values::location::Location;
use crate::lower::values::memory::Place;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// Calls one of them on the `list` at `place`, if `call` is.
    pub(super) fn rearrange(
        &mut self,
        place: &Place,
        list: &List<Value<'a>>,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let (len, mut result) = (list.len(), Value::Unit);
        if len == 0 {
            // An element would have given its type to an argument.
            self.known.types.doubt();
        }
        let elements = match (call.name, &call.arguments[..]) {
            ("swap", [a, b]) => {
                let (a, b) = (self.count(a)?, self.count(b)?);
                let Some((x, y)) = list.get(a).zip(list.get(b)) else {
                    return self.out_of_bounds(len);
                };
                self.store(&place.clone().part(a), y.clone())?;
                self.store(&place.clone().part(b), x.clone())?;
                return Ok(Some(result));
            }
            ("swap_with_slice", [Value::Mutable(other)]) => match self.load(other)? {
                Value::Array(others) if others.len() == len => {
                    self.overwrite(other, Value::Array(list.clone()))?;
                    Some(others.to_vec())
                }
                _ => None,
            },
            ("select_nth_unstable_by", [rank, compare]) => {
                let (rank, mut elements) = (self.count(rank)?, list.to_vec());
                if rank >= len {
                    return self.out_of_bounds(len);
                }
                self.select(&mut elements, rank, compare)?;
                let parts = [
                    place.clone().window(0, rank),
                    place.clone().part(rank),
                    place.clone().window(rank + 1, len - rank - 1),
                ];
                let parts = parts.map(|part| Location::Place(part).into_item());
                result = Value::Tuple(parts.into_iter().collect());
                Some(elements)
            }
            _ => self.rearranged(list.to_vec(), call)?,
        };
        let Some(elements) = elements else {
            return Ok(None);
        };
        self.spend(len / 2)?;
        for (index, element) in elements.into_iter().enumerate() {
            self.store(&place.clone().part(index), element)?;
        }
        Ok(Some(result))
    }

    /// What a method that keeps the length makes of `elements`.
    fn rearranged(
        &mut self,
        mut elements: Vec<Value<'a>>,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Vec<Value<'a>>>> {
        let len = elements.len();
        match (call.name, &call.arguments[..]) {
            ("reverse", []) => elements.reverse(),
            ("fill_with", [make]) => {
                for element in &mut elements {
                    let new = self.call(make, Vec::new(), &Ty::Any)?;
                    self.same_type(element, &new)?;
                    *element = new;
                }
            }
            ("fill", [value]) => {
                if let Some(first) = elements.first() {
                    self.same_type(first, value)?;
                }
                elements.fill(self.clone_of(value.clone())?);
            }
            ("rotate_left" | "rotate_right", [by]) => match self.count(by)? {
                by if by > len => return self.out_of_bounds(len),
                by => elements.rotate_left(if call.name == "rotate_left" {
                    by
                } else {
                    len - by
                }),
            },
            ("copy_from_slice" | "clone_from_slice", [source]) => {
                let mut source = self.peel(source.clone())?;
                if call.name == "clone_from_slice" {
                    source = self.clone_of(source)?;
                }
                self.same_type(&call.receiver, &source)?;
                match source.parts() {
                    Some(source) if source.len() == len => elements = source.to_vec(),
                    Some(_) => return self.out_of_bounds(len),
                    None => return self.mismatch("a slice", &source),
                }
            }
            ("copy_within", [Value::Range(range), to]) => {
                let (to, bounds) = (self.count(to)?, self.bounds(range, len)?);
                let fits = |&(start, count): &(usize, usize)| {
                    start
                        .max(to)
                        .checked_add(count)
                        .is_some_and(|end| end <= len)
                };
                let Some((start, count)) = bounds.filter(fits) else {
                    return self.out_of_bounds(len);
                };
                let copied = elements[start..start + count].to_vec();
                elements[to..to + count].clone_from_slice(&copied);
            }
            _ if self.sort(&mut elements, call)? => {}
            _ => return Ok(None),
        }
        Ok(Some(elements))
    }
}
