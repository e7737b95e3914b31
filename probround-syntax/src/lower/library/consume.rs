//! The methods that use an iterator up.

use super::standard_method::Call;
use super::types::ARRAY_VEC;
use crate::gather::Gather;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location;
use crate::lower::values::location::{Access, Location};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::stream::{Stage, Stream};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;

impl<'a> Machine<'a> {
    /// Calls a method of an iterator or range.
    pub fn iterator_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        match (&call.receiver, call.name, &call.arguments[..]) {
            (Value::Range(range), "contains", [item]) => {
                return Ok(Some(Value::Bool(self.is_within(item, range)?)))
            }
            (Value::Range(range), "start", []) => {
                return Ok(range.start.clone().map(Value::shared))
            }
            (Value::Range(range), "end", []) => return Ok(range.end.clone().map(Value::shared)),
            (Value::Range(range), "into_inner", []) => {
                let ends = range.start.clone().zip(range.end.clone());
                return Ok(ends.map(|(start, end)| Value::pair(start, end)));
            }
            (Value::Range(range), "is_empty", []) => {
                let Some(start) = &range.start else {
                    return Ok(None);
                };
                let (has_start, origin) =
                    (self.is_within(start, range)?, self.origin("comparison"));
                return Ok(Some(Value::Bool(self.builder.not(has_start, origin))));
            }
            (_, "by_ref", []) => {
                return self.borrow(call.location.clone(), Access::Write).map(Some)
            }
            _ => {}
        }
        let is_own = matches!(call.receiver, Value::Record(..));
        let iter = self.iterate(call.receiver.clone())?;
        if let Some(result) = if is_own {
            None
        } else {
            self.step(&iter, call)?
        } {
            return Ok(Some(result));
        }
        // These take the iterator by reference, and leave it with the items after the one found.
        let is_search = matches!(
            call.name,
            "any" | "all" | "find" | "find_map" | "position" | "try_fold" | "try_for_each" | "nth"
        );
        let iter = match &call.location {
            Location::Place(place) if call.is_borrowed || is_search => {
                self.iterate(Value::Mutable(Rc::new(place.clone())))?
            }
            _ => iter,
        };
        match self.adapted(iter.clone(), call)? {
            Some(adapted) => Ok(Some(adapted.into())),
            None => self.consume(iter, call),
        }
    }

    /// The methods that look at a known position, and leave the receiver with the other items.
    fn step(&mut self, iter: &Iter<'a>, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let skipped = match (call.name, &call.arguments[..], iter.chunked()) {
            ("remainder" | "into_remainder", [], Some((location, size))) => {
                let array = self.read(location)?;
                let len = array.parts().map_or(0, List::len);
                return Ok(location::window(
                    location.clone(),
                    &array,
                    len - len % size,
                    len % size,
                )
                .map(Location::into_item));
            }
            ("len", [], _) if iter.stream().is_none() && !iter.is_irregular => {
                return self.integer(Some(iter.len), Numeric::USIZE).map(Some)
            }
            ("next" | "peek", [], _) => 0,
            ("next_back", [], _) if !iter.is_irregular => 0,
            ("nth", [skipped], _) => self.count(skipped)? as i128,
            _ => return Ok(None),
        };
        if let Some(Stream::Either(choice @ Value::Choice(_))) = iter.stream() {
            let place = self.writable(call.location.clone())?;
            let result = self.split(choice, &mut |this, items| {
                let items = this.iterate(items.clone())?;
                this.store(&place, items.into())?;
                let receiver = Value::Mutable(Rc::new(place.clone()));
                this.call_standard(
                    call.name,
                    [vec![receiver], call.arguments.clone()].concat(),
                    &Ty::Any,
                )
            });
            return result.map(Some);
        }
        let is_in_order = call.name == "next" && iter.stream().is_none();
        let iter = if is_in_order {
            iter.clone()
        } else {
            self.settled(iter.clone(), call.name)?
        };
        let (index, rest) = match call.name {
            "peek" => (0, iter.clone()),
            "next_back" => (iter.len - 1, iter.clone().take((iter.len - 1).max(0))),
            _ => (skipped, iter.clone().skip(skipped + 1)),
        };
        let item = (0..iter.len)
            .contains(&index)
            .then(|| self.item(&iter, index))
            .transpose()?;
        let place = self.writable(call.location.clone())?;
        let rest = if iter.is_irregular && item.is_none() && call.name != "peek" {
            let help = "stop at the first `None`";
            Value::unknown(
                Ty::Any,
                self.refusal("this iterator may go on after its end", help),
            )
        } else {
            rest.into()
        };
        self.store(&place, rest)?;
        self.option(if call.name == "peek" {
            item.map(Value::shared)
        } else {
            item
        })
        .map(Some)
    }

    fn consume(&mut self, iter: Iter<'a>, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let apply = |this: &mut Self, function, a, b| this.call(function, vec![a, b], &Ty::Any);
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("sum", []) => self.total(&iter, Operator::Add, call)?,
            ("product", []) => self.total(&iter, Operator::Mul, call)?,
            ("fold", [start, function]) => self.fold(&iter, start.clone(), &mut |this, a, b| {
                apply(this, function, a, b)
            })?,
            ("rfold", [start, function]) => {
                let backward = self.backward(iter, call.name)?;
                self.fold(&backward, start.clone(), &mut |this, a, b| {
                    apply(this, function, a, b)
                })?
            }
            ("reduce", [function]) => {
                self.reduce(iter, &mut |this, a, b| apply(this, function, a, b))?
            }
            ("min" | "max", []) => self.reduce(iter, &mut |this, a, b| {
                let ordering = this.total_order(&a, &b)?;
                this.extreme(call.name, &ordering, a, b)
            })?,
            ("min_by" | "max_by", [compare]) => self.reduce(iter, &mut |this, a, b| {
                let ordering = apply(this, compare, a.clone().shared(), b.clone().shared())?;
                this.extreme(call.name, &ordering, a, b)
            })?,
            ("min_by_key" | "max_by_key", [key]) => self.reduce(iter, &mut |this, a, b| {
                let ordering = this.without_effects("this key", |this| {
                    let x = this.call(key, vec![a.clone().shared()], &Ty::Any)?;
                    let y = this.call(key, vec![b.clone().shared()], &Ty::Any)?;
                    this.total_order(&x, &y)
                })?;
                this.extreme(call.name, &ordering, a, b)
            })?,
            ("try_fold", [start, function]) => {
                self.try_fold(&iter, Some(start), function, &call.expected)?
            }
            ("try_for_each", [function]) => self.try_fold(&iter, None, function, &call.expected)?,
            ("nth", [skipped]) => {
                let rest = Iter::streaming(Stream::Staged(
                    iter,
                    Stage::Skip(self.count(skipped)? as i128),
                ));
                self.reduce(
                    Iter::streaming(Stream::Staged(rest, Stage::Take(1))),
                    &mut |_, first, _| Ok(first),
                )?
            }
            ("for_each", [function]) => {
                self.each_folded(&iter, &mut |this, item| {
                    this.call(function, vec![item], &Ty::Any).map(drop)
                })?;
                Value::Unit
            }
            ("count", []) => self.accumulate(&iter, Value::usize(0), &mut |this, count, _| {
                this.operate(Operator::Add, count, Value::usize(1))
            })?,
            ("last", []) => self.reduce(iter, &mut |_, _, item| Ok(item))?,
            ("collect", []) if matches!(call.expected.filled(), Ty::Array(_)) => self
                .collected(&iter)
                .and_then(|items| self.coerce(items, &call.expected))?,
            ("collect", []) if matches!(call.expected.filled(), Ty::Adt(Adt::Defined(_), _)) => {
                self.call_associated(
                    &call.expected,
                    "from_iter",
                    Some("FromIterator"),
                    vec![iter.into()],
                    &call.expected,
                )?
            }
            ("collect", [])
                if matches!(call.expected.filled(), Ty::Adt(Adt::Library(ARRAY_VEC), _)) =>
            {
                let items = self.collected(&iter)?;
                self.array_vec(&call.expected, items)?
            }
            ("collect", []) => self.await_type(self.refusal(
                "cannot tell that this collects into a `Vec`",
                "write `collect::<Vec<_>>()`",
            ))?,
            ("unzip", []) if is_pair_of_arrays(&call.expected) => {
                let Value::Array(pairs) = self.collected(&iter)? else {
                    return Ok(None);
                };
                let side = |side| {
                    Value::Array(
                        pairs
                            .iter()
                            .filter_map(|pair| pair.parts()?.get(side).cloned())
                            .collect(),
                    )
                };
                Value::pair(side(0), side(1))
            }
            ("any" | "all" | "find" | "find_map" | "position", [test]) => {
                self.search(iter, test, call.name)?
            }
            _ => return Ok(None),
        }))
    }

    /// The methods that stop at the first item that passes `test`, or for `all` that fails it.
    fn search(&mut self, iter: Iter<'a>, test: &Value<'a>, name: &str) -> Run<'a> {
        let iter = if name == "position" {
            Iter::streaming(Stream::Staged(iter, Stage::Enumerate))
        } else {
            iter
        };
        self.breakable(None, false, &mut |this, id| {
            this.each(&iter, &mut |this, item| {
                let (found, argument) = match (name, item.parts()) {
                    ("position", Some(pair)) => (pair.get(0).cloned(), pair.get(1).cloned()),
                    ("find", _) => (Some(item.clone()), Some(item.clone().shared())),
                    _ => (None, Some(item.clone())),
                };
                let answer = this.call(test, argument.into_iter().gather(), &Ty::Any)?;
                let (stops, result) = match name {
                    "any" => (this.truth(answer)?, Value::bool(true)),
                    "all" => (
                        this.invert(false, answer)
                            .and_then(|fails| this.truth(fails))?,
                        Value::bool(false),
                    ),
                    "find_map" => this
                        .sift(&answer, "Some")
                        .map(|some| (some.is_variant, some.variant.unwrap_or(answer)))?,
                    _ => (this.truth(answer)?, this.option(found)?),
                };
                this.branch(
                    stops,
                    &mut |this| this.exit(Target::Break(id), result.clone()),
                    &mut |_| Ok(Value::Unit),
                )
                .map(drop)
            })?;
            match name {
                "any" | "all" => Ok(Value::bool(name == "all")),
                _ => this.option(None),
            }
        })
    }
}

fn is_pair_of_arrays(ty: &Ty<'_>) -> bool {
    let is_array = |ty: &Ty<'_>| matches!(ty.filled(), Ty::Array(_));
    matches!(ty.parts(), [a, b] if is_array(a) && is_array(b))
}
