//! Methods that change the length of a vector.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location::{Access, Location};
use crate::lower::values::memory::Place;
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
            ("retain" | "retain_mut", [keeps]) => {
                self.store(&place, Value::Array(List::new()))?;
                for element in list.iter() {
                    let slot = self.memory.push(None, element.clone());
                    let access = if call.name == "retain" {
                        Access::Read
                    } else {
                        Access::Write
                    };
                    let reference = self.borrow(Location::Place(slot.clone()), access)?;
                    let is_kept = self.call(keeps, vec![reference], &Ty::Any)?;
                    self.only_if(is_kept, None, &mut |this| {
                        this.push_at(&place, this.load(&slot)?)
                    })?;
                }
                return Ok(Some(Value::Unit));
            }
            ("dedup", []) | ("dedup_by", [_]) => {
                return self
                    .dedup(&place, &list, call.arguments.first())
                    .map(|()| Some(Value::Unit))
            }
            ("extend_from_within", [Value::Range(range)]) => {
                let Some(part) = self
                    .bounds(range, len)?
                    .and_then(|(start, len)| list.window(start, len))
                else {
                    return self.out_of_bounds(len);
                };
                self.clone_of(Value::Array(part.clone()))?;
                self.spend(part.len() / 2)?;
                part.iter()
                    .try_for_each(|element| self.append(&mut list, element.clone()))?;
            }
            ("resize_with", [size, make]) => {
                let size = self
                    .count(size)
                    .and_then(|size| self.allocate(size as i128))?;
                list.truncate(size);
                for _ in len..size {
                    let element = self.call(make, Vec::new(), &Ty::Any)?;
                    self.append(&mut list, element)?;
                }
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
            _ => return self.rearrange(&place, &list, call),
        }
        self.known.types.doubt();
        self.store(&place, Value::Array(list))
            .map(|()| Some(result))
    }

    /// Leaves at `place` those of `elements` that are not the same as the last one kept.
    fn dedup(
        &mut self,
        place: &Place,
        elements: &List<Value<'a>>,
        is_same: Option<&Value<'a>>,
    ) -> Run<'a, ()> {
        let (Some(first), Some(start)) = (elements.get(0), elements.window(0, 1)) else {
            return Ok(());
        };
        self.store(place, Value::Array(start))?;
        let [next, last] = [(); 2].map(|()| self.memory.push(None, first.clone()));
        for element in elements.iter().skip(1) {
            self.store(&next, element.clone())?;
            let pair = [&next, &last].map(|slot| Location::Place(slot.clone()).into_item());
            let is_dropped = self.without_effects("this comparison", |this| match is_same {
                Some(function) => this.call(function, pair.to_vec(), &Ty::Any),
                None => this.is_equal(&pair[0], &pair[1], true).map(Value::Bool),
            })?;
            let is_kept = self.invert(false, is_dropped)?;
            self.only_if(is_kept, None, &mut |this| {
                this.store(&last, element.clone())?;
                this.push_at(place, element.clone())
            })?;
        }
        Ok(())
    }
}
