//! Methods that change an array, slice or vector.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// Calls one of them, if `call` is.
    pub fn change_slice(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let place = self.writable(call.location.clone());
        // The arguments may have changed it since it was first read.
        let Ok((place, Value::Array(mut list))) =
            place.and_then(|place| self.load(&place).map(|value| (place, value)))
        else {
            return Ok(None);
        };
        let len = list.len();
        let mut result = Value::Unit;
        match (call.name, &call.arguments[..]) {
            ("push" | "push_back", [element]) => self.append(&mut list, element.clone())?,
            ("extend" | "extend_from_slice", [items]) => {
                let items = self.iterate(items.clone())?;
                let element = self.type_of(&Value::Array(list))?.part(0);
                let holds_references = call.name == "extend" && element.peeled().1 > 0;
                self.each_folded(&items, &mut |this, item| {
                    // A vector can be extended by references to its items.
                    let item = match item {
                        Value::Shared(target) if !holds_references => {
                            this.clone_of(Value::clone(&target))?
                        }
                        _ => item,
                    };
                    this.push_at(&place, item)
                })?;
                return Ok(Some(Value::Unit));
            }
            ("retain", [keeps]) => {
                self.store(&place, Value::Array(List::new()))?;
                for element in list.iter() {
                    let is_kept = self.call(keeps, vec![element.clone().shared()], &Ty::Any)?;
                    self.only_if(is_kept, None, &mut |this| {
                        this.push_at(&place, element.clone())
                    })?;
                }
                return Ok(Some(Value::Unit));
            }
            ("append", [Value::Mutable(other)]) => {
                let Value::Array(moved) = self.load(other)? else {
                    return Ok(None);
                };
                self.spend(moved.len() / 2)?;
                moved
                    .iter()
                    .try_for_each(|element| self.append(&mut list, element.clone()))?;
                self.store(other, Value::Array(List::new()))?;
            }
            ("split_off", [at]) => {
                let at = self.count(at)?;
                let Some(rest) = list.window(at, len.saturating_sub(at)) else {
                    return self.out_of_bounds(len);
                };
                result = Value::Array(rest);
                list.truncate(at);
            }
            ("drain", [Value::Range(range)]) => {
                let bounds = self.bounds(range, len)?;
                let Some((start, drained)) =
                    bounds.and_then(|(start, count)| Some((start, list.window(start, count)?)))
                else {
                    return self.out_of_bounds(len);
                };
                self.spend(len / 2)?;
                let mut elements = list.to_vec();
                elements.drain(start..start + drained.len());
                (result, list) = (Iter::owning(drained).into(), elements.into());
            }
            // A deque's gives an `Option`. If a number is taken for one, any use of it is refused.
            ("remove", _)
                if !matches!(
                    list.get(0),
                    Some(Value::Float(_) | Value::Int(_) | Value::Tuple(_))
                ) =>
            {
                return Ok(None)
            }
            ("remove" | "swap_remove", [index]) => {
                let (index, mut elements) = (self.count(index)?, list.to_vec());
                if index >= len {
                    return self.out_of_bounds(len);
                }
                self.spend(len / 2)?;
                result = match call.name {
                    "remove" => elements.remove(index),
                    _ => elements.swap_remove(index),
                };
                list = elements.into();
            }
            ("pop" | "pop_back", []) => {
                result = self.option(list.get(len.wrapping_sub(1)).cloned())?;
                list.truncate(len.saturating_sub(1));
            }
            ("pop_front", []) => {
                result = self.option(list.get(0).cloned())?;
                list = list.window(1, len.saturating_sub(1)).unwrap_or(list);
            }
            ("push_front", [element]) | ("insert", [_, element]) => {
                let at = if call.name == "insert" {
                    self.count(&call.arguments[0])?
                } else {
                    0
                };
                if at > len {
                    return self.out_of_bounds(len);
                }
                self.spend(len / 2)?;
                self.append(&mut list, element.clone())?;
                let mut elements = list.to_vec();
                elements[at..].rotate_right(1);
                list = elements.into();
            }
            ("resize", [size, filler]) => {
                let (size, filler) = (
                    self.count(size)
                        .and_then(|size| self.allocate(size as i128))?,
                    self.clone_of(filler.clone())?,
                );
                list.truncate(size);
                (len..size).try_for_each(|_| self.append(&mut list, filler.clone()))?;
            }
            ("reserve" | "reserve_exact", [_]) | ("shrink_to_fit", []) => {}
            ("clear", []) => list = List::new(),
            ("truncate", [len]) => list.truncate(self.count(len)?),
            ("swap", [a, b]) => {
                let (a, b) = (self.count(a)?, self.count(b)?);
                let Some((x, y)) = list.get(a).zip(list.get(b)) else {
                    return self.out_of_bounds(len);
                };
                self.store(&place.clone().part(a), y.clone())?;
                return self
                    .store(&place.part(b), x.clone())
                    .map(|()| Some(Value::Unit));
            }
            _ => {
                let Some(elements) = self.rearranged(list.to_vec(), call)? else {
                    return Ok(None);
                };
                self.spend(len / 2)?;
                for (index, element) in elements.into_iter().enumerate() {
                    self.store(&place.clone().part(index), element)?;
                }
                return Ok(Some(Value::Unit));
            }
        }
        self.known.types.doubt();
        self.store(&place, Value::Array(list))
            .map(|()| Some(result))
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
