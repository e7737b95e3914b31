//! Iterators, as sequences whose items are made on demand by position.
//!
//! Closures therefore run in Rust's order, as long as no item is dropped. An adaptor that would drop
//! items that a closure makes, or whose length depends on a closure, gives a `Stream`. Where
//! positions are needed all the same, the items are made at once, by closures that have no effect.

use super::standard_method::Call;
use super::stream::Sink;
use super::types::{content, ARRAY_VEC};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::{Iter, Source, ENDLESS};
use crate::lower::values::list::List;
use crate::lower::values::location;
use crate::lower::values::location::Location;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::stream::{Stage, Stream};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// `IntoIterator::into_iter`
    pub fn iterate(&mut self, value: Value<'a>) -> Run<'a, Iter<'a>> {
        let is_borrowed = value.is_reference();
        match self.follow(Location::Temporary(value.clone()))? {
            (location, Value::Array(elements)) => Ok(Iter::elements(location, elements.len())),
            (Location::Place(place), Value::Iter(_) | Value::Range(_)) if is_borrowed => {
                Ok(Iter::streaming(Stream::Borrowed(place)))
            }
            (location, Value::Record(shape, fields)) if shape.adt == Adt::Option => {
                Ok(Iter::elements(location, fields.len()))
            }
            (location, vector) if content(&vector, &[ARRAY_VEC]).is_some() => {
                let elements = location::part(location, &vector, 0).map(Location::into_item);
                self.iterate(elements.unwrap_or(vector))
            }
            (Location::Place(place), Value::Choice(choice))
                if matches!(choice.then.sample(), Value::Iter(_)) =>
            {
                Ok(Iter::streaming(Stream::Borrowed(place)))
            }
            (_, Value::Choice(_)) => Ok(Iter::streaming(Stream::Either(value))),
            (_, Value::Record(..)) => self.iterate_own(value),
            (_, Value::Iter(iter)) => Ok(Iter::clone(&iter)),
            (_, Value::Range(range)) => {
                let Some(Value::Int(start)) = range.start else {
                    return self.mismatch(
                        "a known integer",
                        range.start.as_ref().unwrap_or(&Value::Unit),
                    );
                };
                let len = match &range.end {
                    Some(end) => self
                        .integer_of(end, start.ty)?
                        .saturating_sub(start.value)
                        .saturating_add(range.is_inclusive.into()),
                    None => ENDLESS,
                };
                Ok(Iter {
                    first: start.value,
                    ..Iter::new(Source::Integers(start.ty), len)
                })
            }
            (_, other) => self.mismatch("an array, slice, range or iterator", &other),
        }
    }

    pub fn item(&mut self, iter: &Iter<'a>, index: i128) -> Run<'a> {
        let position = iter.position(index);
        let index = usize::try_from(position).unwrap_or(usize::MAX);
        self.nested(self.at, |this| {
            let found = match &*iter.source {
                Source::Integers(ty) => return this.integer(Some(position), *ty),
                Source::Repeat(item) => return Ok(item.clone()),
                Source::Elements(location) => {
                    location::part(location.clone(), &this.read(location)?, index)
                }
                Source::Windows(location, size) => {
                    let array = this.read(location)?;
                    let left = array.parts().map_or(0, List::len).saturating_sub(index);
                    location::window(location.clone(), &array, index, left.min(*size))
                }
                Source::Map(inner, function) => {
                    return this
                        .item(inner, position)
                        .and_then(|item| this.call(function, vec![item], &Ty::Any))
                }
                Source::Copied(inner) => {
                    return this
                        .item(inner, position)
                        .and_then(|item| this.dereference(item))
                }
                Source::Cloned(inner) => {
                    let item = this.item(inner, position)?;
                    return this.dereference(item).and_then(|item| this.clone_of(item));
                }
                Source::Cycle(inner) => {
                    return this.item(inner, position.checked_rem(inner.len).unwrap_or(0))
                }
                Source::Zip(a, b) => {
                    return Ok(Value::pair(
                        this.item(a, position)?,
                        this.item(b, position)?,
                    ))
                }
                Source::Chain(a, _) if position < a.len => return this.item(a, position),
                Source::Chain(a, b) => return this.item(b, position - a.len),
                Source::Stream(_) => {
                    return this.refuse(
                        "the items of this iterator have no known position",
                        "write it as a `for` loop",
                    )
                }
            };
            found.map_or_else(
                || this.out_of_bounds(index),
                |location| Ok(location.into_item()),
            )
        })
    }

    /// Runs `body` on each item, as a caller of `next` does.
    pub fn each(&mut self, iter: &Iter<'a>, body: Sink<'_, 'a>) -> Run<'a, ()> {
        self.drive(false, iter, body)
    }

    /// Runs `body` on each item, as a caller of `fold` may.
    pub(super) fn each_folded(&mut self, iter: &Iter<'a>, body: Sink<'_, 'a>) -> Run<'a, ()> {
        self.drive(true, iter, body)
    }

    fn drive(&mut self, is_folding: bool, iter: &Iter<'a>, body: Sink<'_, 'a>) -> Run<'a, ()> {
        let outer = std::mem::replace(&mut self.models.is_folding, is_folding);
        let result = self.pass_on(iter, body);
        self.models.is_folding = outer;
        result
    }

    /// Runs `body` on each item, for an adaptor of the iterator that is being used up.
    pub(super) fn pass_on(&mut self, iter: &Iter<'a>, body: Sink<'_, 'a>) -> Run<'a, ()> {
        if let Some(stream) = iter.stream() {
            return self.nested(self.at, |this| this.run_stream(stream, body));
        }
        if iter.len == 0 {
            self.known.types.doubt();
        }
        let mut index = 0;
        while index < iter.len {
            let item = self.item(iter, index)?;
            body(self, item)?;
            index += 1;
        }
        Ok(())
    }

    /// The same items, of which any may now be dropped or repeated.
    pub fn settled(&mut self, iter: Iter<'a>, name: &str) -> Run<'a, Iter<'a>> {
        if !iter.calls {
            return Ok(iter);
        }
        match self.without_effects(&format!("a closure in or before `{name}`"), |this| {
            this.collected(&iter)
        })? {
            Value::Array(items) => Ok(Iter {
                is_irregular: iter.is_irregular,
                ..Iter::owning(items)
            }),
            _ => self.refuse(
                format!("a float comparison decides how many items reach `{name}`"),
                "use an `if` in a `for` loop, or `map` the unwanted items to zero",
            ),
        }
    }

    /// The items from the back, for the method `name`.
    pub(super) fn backward(&mut self, iter: Iter<'a>, name: &str) -> Run<'a, Iter<'a>> {
        use Stage::{Cloned, Copied, Filter, FilterMap, Inspect, Map};
        let stream = match iter.stream() {
            Some(Stream::Own(value, is_backward)) => {
                self.check_shortcuts(
                    value,
                    "DoubleEndedIterator",
                    &["nth_back", "rfold", "rfind"],
                )?;
                Stream::Own(value.clone(), !is_backward)
            }
            Some(Stream::Staged(
                inner,
                stage @ (Map(_) | Inspect(_) | Copied | Cloned | Filter(_) | FilterMap(_)),
            )) => Stream::Staged(self.backward(inner.clone(), name)?, stage.clone()),
            Some(Stream::Either(choice)) => {
                Stream::Either(self.split(choice, &mut |this, items| {
                    let items = this.iterate(items.clone())?;
                    this.backward(items, name).map(Value::from)
                })?)
            }
            _ if iter.is_irregular => {
                return self.refuse(
                    format!(
                        "cannot tell what `{name}` asks of the iterator that these items come from"
                    ),
                    "call `next_back` on that iterator in a `while let` loop",
                )
            }
            _ => return Ok(self.settled(iter, name)?.reversed()),
        };
        Ok(Iter::streaming(stream))
    }

    /// The iterator that an adaptor makes, if `call` is of one.
    pub fn adapted(&mut self, iter: Iter<'a>, call: &Call<'_, 'a>) -> Run<'a, Option<Iter<'a>>> {
        let name = call.name;
        // A function that no item reaches may have decided a type.
        self.known.types.doubt();
        let drops_items = iter.calls && name == "skip";
        if let Some(stage) = self.stage(call, iter.stream().is_some() || drops_items)? {
            return Ok(Some(Iter::streaming(Stream::Staged(iter, stage))));
        }
        let needs_positions = matches!(name, "skip" | "step_by" | "cycle" | "peekable");
        if name == "cycle" {
            self.clone_of(iter.clone().into())?;
        }
        let iter = if needs_positions {
            self.settled(iter, name)?
        } else {
            iter
        };
        let len = iter.len;
        Ok(Some(match (name, &call.arguments[..]) {
            ("into_iter" | "fuse" | "peekable", []) => iter,
            ("map", [function]) => Iter::new(Source::Map(iter, function.clone()), len),
            ("copied", []) => Iter::new(Source::Copied(iter), len),
            ("cloned", []) => Iter::new(Source::Cloned(iter), len),
            ("enumerate", []) => Iter::new(
                Source::Zip(Iter::new(Source::Integers(Numeric::USIZE), len), iter),
                len,
            ),
            ("take", [count]) => iter.take(self.count(count)? as i128),
            ("skip", [count]) => iter.skip(self.count(count)? as i128),
            ("rev", []) => self.backward(iter, name)?,
            ("step_by", [step]) => match self.count(step)? as i128 {
                0 => return self.panic(),
                step => Iter {
                    stride: iter.stride.saturating_mul(step),
                    len: (len + step - 1) / step,
                    ..iter
                },
            },
            ("cycle", []) => Iter::new(Source::Cycle(iter), if len == 0 { 0 } else { ENDLESS }),
            ("zip", [other]) => {
                let other = self.iterate(other.clone())?;
                if other.stream().is_some() {
                    // The stream has to lead, so the first must not show that it runs second.
                    let (first, second) = (
                        self.settled(iter, name)?,
                        Stream::Staged(other, Stage::Take(len)),
                    );
                    return Ok(Some(Iter::streaming(Stream::Staged(
                        Iter::streaming(second),
                        Stage::Zip {
                            other: first,
                            is_first: true,
                        },
                    ))));
                }
                let shorter = len.min(other.len);
                // Rust may make one more item of the first before it finds the second empty.
                let iter = if len > shorter {
                    self.settled(iter.take(shorter + 1), name)?
                } else {
                    iter
                };
                Iter::new(Source::Zip(iter, other), shorter)
            }
            ("chain", [other]) => {
                let other = self.iterate(other.clone())?;
                if iter.stream().is_some() || other.stream().is_some() {
                    return Ok(Some(Iter::streaming(Stream::Chain(iter, other))));
                }
                let len = len + other.len;
                Iter::new(Source::Chain(iter, other), len)
            }
            _ => return Ok(None),
        }))
    }
}
