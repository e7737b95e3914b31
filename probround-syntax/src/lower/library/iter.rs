//! Iterators, as sequences whose items are made on demand by position.
//!
//! Closures therefore run in Rust's order, as long as no item is dropped. An adaptor that would drop
//! items that a closure makes, or whose length depends on a closure, gives a `Stream`. Where
//! positions are needed all the same, the items are made at once, by closures that have no effect.

use super::stream::Sink;
use super::types::{content, ARRAY_VEC};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::{Iter, Source};
use crate::lower::values::list::List;
use crate::lower::values::location;
use crate::lower::values::location::Location;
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
                Ok(Iter::streaming(Stream::Borrowed(place, false)))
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
                Ok(Iter::streaming(Stream::Borrowed(place, false)))
            }
            (_, Value::Choice(_)) => Ok(Iter::streaming(Stream::Either(value))),
            (_, Value::Record(..)) => self.iterate_own(value),
            (_, Value::Iter(iter)) => Ok(Iter::clone(&iter)),
            (_, Value::Range(range)) => self.integers(&range),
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
        let (mut index, departures) = (0, self.departures.len());
        while index < iter.len {
            if self.departures.len() > departures {
                self.check_exits_within(departures, iter.len)?;
            }
            let item = self.item(iter, index)?;
            body(self, item)?;
            index += 1;
        }
        Ok(())
    }

    /// What `adapt` makes of the same items, of which it may drop or repeat any. Where float
    /// comparisons decide how many there are, it is run for each number.
    pub(super) fn by_position(
        &mut self,
        iter: Iter<'a>,
        name: &str,
        adapt: &dyn Fn(&mut Self, Iter<'a>) -> Run<'a, Iter<'a>>,
    ) -> Run<'a, Iter<'a>> {
        if !iter.calls {
            return adapt(self, iter);
        }
        let what = format!("a closure in or before `{name}`");
        let (pointer_uses, own_pulls) = (self.models.pointer_uses, self.models.own_pulls);
        let items = self.without_effects(&what, |this| this.collected(&iter))?;
        // No other code can write to what a closure borrows, but it can to what one points to.
        if self.models.pointer_uses != pointer_uses {
            return self.refuse(
                format!("{what} uses a pointer, whose target may change before it runs"),
                "move that to the body of a `for` loop",
            );
        }
        // Only making the items shows what `flatten` takes them from.
        let is_irregular = iter.is_irregular || self.models.own_pulls != own_pulls;
        let cases = self.split(&items, &mut |this, items| {
            let Value::Array(items) = items else {
                return this.uncounted(name);
            };
            let items = Iter {
                is_irregular,
                uncut: iter.uncut.clone(),
                ..Iter::owning(items.clone())
            };
            adapt(this, items).map(Value::from)
        })?;
        self.iterate(cases)
    }

    /// The same items, of which any may now be dropped or repeated, if their number is known.
    pub fn settled(&mut self, iter: Iter<'a>, name: &str) -> Run<'a, Iter<'a>> {
        let iter = self.by_position(iter, name, &|_, iter| Ok(iter))?;
        match iter.stream() {
            Some(_) => self.uncounted(name),
            None => Ok(iter),
        }
    }

    fn uncounted<T>(&self, name: &str) -> Run<'a, T> {
        self.refuse(
            format!("a float comparison decides how many items reach `{name}`"),
            "use an `if` in a `for` loop, or `map` the unwanted items to zero",
        )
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
            Some(Stream::Borrowed(place, is_backward)) => {
                Stream::Borrowed(place.clone(), !is_backward)
            }
            Some(Stream::Either(choice @ Value::Choice(_))) => {
                Stream::Either(self.split(choice, &mut |this, items| {
                    let items = this.iterate(items.clone())?;
                    this.backward(items, name).map(Value::from)
                })?)
            }
            _ if iter.is_irregular => return self.only_forward(name),
            _ => {
                let iter = self.trimmed(iter, name)?;
                return self.by_position(iter, name, &|this, iter| match iter.is_irregular {
                    true => this.only_forward(name),
                    false => Ok(iter.reversed()),
                });
            }
        };
        Ok(Iter::streaming(stream))
    }

    pub(super) fn only_forward<T>(&self, name: &str) -> Run<'a, T> {
        self.refuse(
            format!("cannot tell what `{name}` asks of the iterator that these items come from"),
            "call `next_back` on that iterator in a `while let` loop",
        )
    }

    /// `iter`, after the items that a `take` or `zip` has cut off have been made. A call from the
    /// back makes them to get past them, so a panic among them counts.
    pub(super) fn trimmed(&mut self, mut iter: Iter<'a>, name: &str) -> Run<'a, Iter<'a>> {
        for whole in std::mem::take(&mut iter.uncut) {
            self.without_effects(&format!("a closure before `{name}`"), |this| {
                this.each(&whole, &mut |_, _| Ok(()))
            })?;
        }
        Ok(iter)
    }
}
