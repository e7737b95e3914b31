//! Iterators whose items have a position.

use super::list::List;
use super::location::Location;
use super::numeric::Numeric;
use super::stream::{Stage, Stream};
use super::value::Value;
use std::rc::Rc;

/// Stands for the length of an iterator that never ends. The limit on steps comes long before it.
pub(crate) const ENDLESS: i128 = 1 << 100;

/// The items of `source` at the positions `first`, `first + stride` and so on.
#[derive(Clone)]
pub(crate) struct Iter<'a> {
    pub source: Rc<Source<'a>>,
    pub first: i128,
    pub stride: i128,
    pub len: i128,
    /// Whether making an item calls a closure.
    pub calls: bool,
    /// Whether it is made from an iterator that only `next` is known of: one from source, or one
    /// that may go on after a `None`.
    pub is_irregular: bool,
    /// The iterators that call closures, and that a `take` or `zip` on the way here cuts short.
    pub uncut: Vec<Iter<'a>>,
}

pub(crate) enum Source<'a> {
    Integers(Numeric),
    Repeat(Value<'a>),
    Elements(Location<'a>),
    /// Subslices of this length that start at each position, cut off at the array's end.
    Windows(Location<'a>, usize),
    Map(Iter<'a>, Value<'a>),
    Copied(Iter<'a>),
    Cloned(Iter<'a>),
    Cycle(Iter<'a>),
    Zip(Iter<'a>, Iter<'a>),
    Chain(Iter<'a>, Iter<'a>),
    /// Items that have no position.
    Stream(Stream<'a>),
}

impl<'a> Source<'a> {
    /// The iterators that it adapts.
    fn inner(&self) -> [Option<&Iter<'a>>; 2] {
        match self {
            Self::Zip(a, b)
            | Self::Chain(a, b)
            | Self::Stream(Stream::Chain(a, b) | Stream::Staged(a, Stage::Zip { other: b, .. })) => {
                [Some(a), Some(b)]
            }
            Self::Map(inner, _)
            | Self::Copied(inner)
            | Self::Cloned(inner)
            | Self::Cycle(inner)
            | Self::Stream(Stream::Staged(inner, _)) => [Some(inner), None],
            _ => [None, None],
        }
    }
}

impl<'a> From<Iter<'a>> for Value<'a> {
    fn from(iter: Iter<'a>) -> Self {
        Self::Iter(Rc::new(iter))
    }
}

impl<'a> Iter<'a> {
    pub fn new(source: Source<'a>, len: i128) -> Self {
        let calls = match &source {
            Source::Map(..) | Source::Stream(_) => true,
            Source::Copied(inner) | Source::Cloned(inner) | Source::Cycle(inner) => inner.calls,
            Source::Zip(a, b) | Source::Chain(a, b) => a.calls || b.calls,
            _ => false,
        };
        let is_irregular = source
            .inner()
            .iter()
            .flatten()
            .any(|inner| inner.is_irregular)
            || matches!(
                &source,
                Source::Stream(
                    Stream::Own(..)
                        | Stream::Generated(..)
                        | Stream::Staged(_, Stage::Scan(..) | Stage::MapWhile(_))
                )
            );
        let mut uncut = Vec::new();
        for inner in source.inner().into_iter().flatten() {
            uncut.extend_from_slice(&inner.uncut);
        }
        if let Source::Stream(Stream::Staged(inner, Stage::Take(_) | Stage::Zip { .. })) = &source {
            uncut.push(inner.whole());
        }
        Self {
            is_irregular,
            uncut,
            source: Rc::new(source),
            first: 0,
            stride: 1,
            len: len.clamp(0, ENDLESS),
            calls,
        }
    }

    pub fn elements(array: Location<'a>, len: usize) -> Self {
        Self::new(Source::Elements(array), len as i128)
    }

    pub fn windows(array: Location<'a>, step: usize, size: usize, count: usize) -> Self {
        Self {
            stride: step as i128,
            ..Self::new(Source::Windows(array, size), count as i128)
        }
    }

    pub fn repeat(item: Value<'a>) -> Self {
        Self::new(Source::Repeat(item), ENDLESS)
    }

    pub fn streaming(stream: Stream<'a>) -> Self {
        Self::new(Source::Stream(stream), ENDLESS)
    }

    pub fn stream(&self) -> Option<&Stream<'a>> {
        match &*self.source {
            Source::Stream(stream) => Some(stream),
            _ => None,
        }
    }

    /// Whether the two are certain to give the same items.
    pub fn is(&self, other: &Self) -> bool {
        let place = |own: &Self| (Rc::as_ptr(&own.source), own.first, own.stride, own.len);
        place(self) == place(other)
            || matches!(
                (self.stream(), other.stream()),
                (Some(Stream::Spent), Some(Stream::Spent))
            )
    }

    /// The array that the items are subslices of, and their length.
    pub fn chunked(&self) -> Option<(&Location<'a>, usize)> {
        match &*self.source {
            Source::Windows(array, size) => Some((array, *size)),
            _ => None,
        }
    }

    pub fn owning(items: List<Value<'a>>) -> Self {
        let len = items.len();
        Self::elements(Location::Temporary(Value::Array(items)), len)
    }

    /// Adds the values that a clone of the iterator clones.
    pub fn add_owned_values(&self, values: &mut Vec<Value<'a>>) {
        match &*self.source {
            Source::Repeat(value)
            | Source::Elements(Location::Temporary(value))
            | Source::Map(_, value)
            | Source::Stream(
                Stream::Own(value, _)
                | Stream::Either(value)
                | Stream::Successors(value, _)
                | Stream::Staged(_, Stage::Scan(value, _)),
            ) => values.push(value.clone()),
            _ => {}
        }
        for inner in self.source.inner().into_iter().flatten() {
            inner.add_owned_values(values);
        }
    }

    pub fn position(&self, index: i128) -> i128 {
        self.first.saturating_add(self.stride.saturating_mul(index))
    }

    pub fn take(self, count: i128) -> Self {
        Self {
            len: self.len.min(count),
            ..self
        }
    }

    /// As [`take`](Self::take), for an adaptor that still holds the later items.
    pub fn cut_to(mut self, count: i128) -> Self {
        if self.calls && count < self.len {
            self.uncut.push(self.whole());
        }
        self.take(count)
    }

    /// The iterator as an entry of [`uncut`](Self::uncut), where its own entries stand beside it.
    fn whole(&self) -> Self {
        Self {
            source: Rc::clone(&self.source),
            uncut: Vec::new(),
            ..*self
        }
    }

    pub fn reversed(self) -> Self {
        Self {
            first: self.position(self.len - 1),
            stride: self.stride.saturating_neg(),
            ..self
        }
    }

    pub fn skip(self, count: i128) -> Self {
        Self {
            first: self.position(count),
            len: (self.len - count).max(0),
            ..self
        }
    }
}
