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

/// Combines a running result with an item.
type Step<'r, 'a> = &'r mut dyn FnMut(&mut Machine<'a>, Value<'a>, Value<'a>) -> Run<'a>;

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

    /// Folds without asking that the running result keeps its type.
    fn accumulate(&mut self, iter: &Iter<'a>, start: Value<'a>, step: Step<'_, 'a>) -> Run<'a> {
        // It is kept in memory, where the branches of a stream join it.
        let slot = self.memory.push(None, start);
        self.each_folded(iter, &mut |this, item| {
            let so_far = this.load(&slot)?;
            this.store(&slot, Value::Unit)?;
            let next = step(this, so_far, item)?;
            this.store(&slot, next)
        })?;
        self.load(&slot)
    }

    /// The items as a vector.
    pub fn collected(&mut self, iter: &Iter<'a>) -> Run<'a> {
        self.accumulate(iter, Value::Array(List::new()), &mut Self::pushed)
    }

    /// `try_fold`, or `try_for_each` if there is no `start`.
    fn try_fold(
        &mut self,
        iter: &Iter<'a>,
        start: Option<&Value<'a>>,
        function: &Value<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let mut ty = expected.clone();
        self.breakable(None, false, &mut |this, id| {
            let slot = this
                .memory
                .push(None, start.cloned().unwrap_or(Value::Unit));
            this.each(iter, &mut |this, item| {
                let mut arguments = vec![this.load(&slot)?, item];
                arguments.drain(..usize::from(start.is_none()));
                let result = this.call(function, arguments, expected)?;
                ty = this.type_of(&result)?;
                let next = this.or_exit(&result, Target::Break(id))?;
                this.overwrite(&slot, next)
            })?;
            let total = Some(this.load(&slot)?);
            match ty.filled() {
                Ty::Adt(Adt::Option, _) => this.option(total),
                Ty::Adt(Adt::Result, _) => this.variant(Adt::Result, "Ok", total),
                _ => this.needs_type(),
            }
        })
    }

    fn fold(&mut self, iter: &Iter<'a>, start: Value<'a>, step: Step<'_, 'a>) -> Run<'a> {
        self.accumulate(iter, start, &mut |this, so_far, item| {
            let ty = this.type_of(&so_far)?;
            step(this, so_far, item).and_then(|next| this.coerce(next, &ty))
        })
    }

    fn reduce(&mut self, iter: Iter<'a>, step: Step<'_, 'a>) -> Run<'a> {
        if iter.stream().is_none() && iter.len > 0 {
            let first = self.item(&iter, 0)?;
            let total = self.fold(&iter.skip(1), first, step)?;
            return self.option(Some(total));
        }
        let none = self.option(None)?;
        self.accumulate(&iter, none, &mut |this, so_far, item| {
            let total = this.split(&so_far, &mut |this, so_far| match so_far
                .parts()
                .and_then(|fields| fields.get(0))
            {
                Some(so_far) => step(this, so_far.clone(), item.clone()),
                None => Ok(item.clone()),
            })?;
            this.option(Some(total))
        })
    }

    /// The one of two items that `min` or `max` keeps: of equals, the first and the last.
    fn extreme(&mut self, name: &str, ordering: &Value<'a>, a: Value<'a>, b: Value<'a>) -> Run<'a> {
        let greater = self.variant(Adt::Ordering, "Greater", None)?;
        let is_greater = self.is_equal(ordering, &greater, false)?;
        if name.starts_with("max") {
            self.merge(is_greater, &a, &b)
        } else {
            self.merge(is_greater, &b, &a)
        }
    }

    /// `sum` or `product`, which start from the neutral number and work from left to right.
    fn total(&mut self, iter: &Iter<'a>, operator: Operator, call: &Call<'_, 'a>) -> Run<'a> {
        self.origin(format_args!("`{}`", call.name));
        let is_number = |value: &Value<'a>| value.sample().parts().is_none();
        let step = &mut |this: &mut Self, so_far, item: Value<'a>| match this.peel(item.clone())? {
            other if !is_number(&other) => this.mismatch("a number", &other),
            _ => this.operate(operator, so_far, item),
        };
        // Source may say how its own types add up to a number, too.
        let has_own_items = !iter.calls
            && iter.len > 0
            && !is_number(&self.item(iter, 0).and_then(|item| self.peel(item))?);
        if has_own_items || matches!(call.expected.filled(), Ty::Adt(..)) {
            return self.own_total(iter, call);
        }
        if let Some(ty) = self.number_type(&call.expected)? {
            let neutral = match operator {
                Operator::Add if self.known.types.is_float(ty) => self.exact_float(-0.0, ty),
                _ => self.small_number((operator == Operator::Mul).into(), ty)?,
            };
            return self.accumulate(iter, neutral, step);
        }
        // The neutral number changes nothing, so the first item can start, and give the type.
        let numbers = Iter::streaming(Stream::Staged(iter.clone(), Stage::Copied));
        match self.reduce(numbers, step)? {
            Value::Record(_, total)
                if matches!(total.get(0), Some(Value::Float(_) | Value::Int(_))) =>
            {
                Ok(total.get(0).cloned().unwrap_or(Value::Unit))
            }
            _ => self.needs_type(),
        }
    }

    /// Calls an `impl Sum` or `impl Product` in source, which the type of the items chooses.
    fn own_total(&mut self, iter: &Iter<'a>, call: &Call<'_, 'a>) -> Run<'a> {
        let owner = if call.name == "sum" { "Sum" } else { "Product" };
        if matches!(call.expected.filled(), Ty::Any | Ty::Hole(_)) {
            return self.needs_type();
        }
        let (item, arguments) = (self.item_type(iter)?, vec![iter.clone().into()]);
        match self.call_for(&call.expected, owner, &[item], call.name, arguments)? {
            Some(total) => Ok(total),
            None => self.refuse(
                format!("cannot see the `impl {owner}` that this calls"),
                "write it as a `fold` or a `for` loop",
            ),
        }
    }

    /// The type of the items, if there are any. The first is made, and its effects are undone.
    pub fn item_type(&mut self, iter: &Iter<'a>) -> Run<'a, Ty<'a>> {
        let (before, mut ty) = (self.memory.values.clone(), Ty::Any);
        self.breakable(None, false, &mut |this, id| {
            this.each(iter, &mut |this, item| {
                ty = this.type_of(&item)?;
                this.exit(Target::Break(id), Value::Unit)
            })?;
            Ok(Value::Unit)
        })?;
        self.memory.values = before;
        Ok(ty)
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
