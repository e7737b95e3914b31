//! The methods that use an iterator up.

use super::standard_method::Call;
use crate::gather::Gather;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::location::{Access, Location};
use crate::lower::values::operator::Operator;
use crate::lower::values::stream::{Stage, Stream};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;

impl<'a> Machine<'a> {
    /// Calls a method of an iterator or range.
    pub fn iterator_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        if let Value::Range(range) = &call.receiver {
            if let Some(result) = self.range_method(range, call)? {
                return Ok(Some(result));
            }
        }
        if call.name == "by_ref" {
            return self.borrow(call.location.clone(), Access::Write).map(Some);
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
        // These take the iterator by reference, and leave it with the items that they did not need.
        let is_search = matches!(
            call.name,
            "any"
                | "all"
                | "find"
                | "find_map"
                | "position"
                | "rfind"
                | "rposition"
                | "try_fold"
                | "try_for_each"
                | "nth"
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
            ("min_by_key" | "max_by_key", [key]) => {
                // The key of an only item is computed too, though nothing is compared with it.
                let iter = Iter::streaming(Stream::Staged(iter, Stage::Inspect(key.clone())));
                self.reduce(iter, &mut |this, a, b| {
                    let ordering = this.without_effects("this key", |this| {
                        let x = this.call(key, vec![a.clone().shared()], &Ty::Any)?;
                        let y = this.call(key, vec![b.clone().shared()], &Ty::Any)?;
                        this.total_order(&x, &y)
                    })?;
                    this.extreme(call.name, &ordering, a, b)
                })?
            }
            ("try_fold", [start, function]) => {
                self.try_fold(&iter, Some(start), function, &call.expected)?
            }
            ("try_for_each", [function]) => self.try_fold(&iter, None, function, &call.expected)?,
            ("next", []) => self.item_after(iter, 0)?,
            ("nth", [skipped]) => {
                let skipped = self.count(skipped)?;
                self.item_after(iter, skipped)?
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
            ("collect", []) => self.collect(&iter, &call.expected)?,
            ("unzip", []) => self.unzip(&iter, &call.expected)?,
            ("partition", [test]) => self.partition(&iter, test, &call.expected)?,
            ("is_sorted" | "is_sorted_by", arguments) => {
                let items = self
                    .without_effects("a closure before this test", |this| this.collected(&iter))?;
                self.call_standard(call.name, [&[items], arguments].concat(), &Ty::Any)?
            }
            ("rfind", [test]) => {
                let backward = self.backward(iter, call.name)?;
                self.search(backward, test, "find")?
            }
            ("rposition", [test]) => {
                let len = self.call_standard("len", vec![call.receiver.clone()], &Ty::Any)?;
                let backward = self.backward(iter, call.name)?;
                let found = self.search(backward, test, "position")?;
                self.split(&found, &mut |this, found| {
                    let Some(passed) = found.at(&[0]) else {
                        return Ok(found.clone());
                    };
                    let end = this.operate(Operator::Sub, len.clone(), passed.clone())?;
                    let index = this.operate(Operator::Sub, end, Value::usize(1))?;
                    this.option(Some(index))
                })?
            }
            ("any" | "all" | "find" | "find_map" | "position", [test]) => {
                self.search(iter, test, call.name)?
            }
            _ => return Ok(None),
        }))
    }

    /// The item that follows so many `skipped` ones, if there is one.
    fn item_after(&mut self, iter: Iter<'a>, skipped: usize) -> Run<'a> {
        let rest = Iter::streaming(Stream::Staged(iter, Stage::Skip(skipped as i128)));
        let first = Iter::streaming(Stream::Staged(rest, Stage::Take(1)));
        self.reduce(first, &mut |_, first, _| Ok(first))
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
