//! Iterators whose items have no position.

use super::iter::Iter;
use super::memory::Place;
use super::value::{Range, Value};

pub(crate) enum Stream<'a> {
    Staged(Iter<'a>, Stage<'a>),
    /// An iterator that is used through a `&mut`, and keeps what is left, and whether its items are
    /// taken from the back.
    Borrowed(Place, bool),
    /// The integers from this one on, while they are in the range. An end depends on the inputs.
    Counted(Value<'a>, Range<'a>),
    /// A value of a type from source, and whether its items are taken from the back.
    Own(Value<'a>, bool),
    /// A choice among things to iterate over, which a float comparison decides.
    Either(Value<'a>),
    Chain(Iter<'a>, Iter<'a>),
    /// One that has given `None`, and may go on all the same.
    Spent,
    /// The results of a function, and whether those are `Option`s of which `None` ends them.
    Generated(Value<'a>, bool),
    /// `iter::successors`, with the first item and the function.
    Successors(Value<'a>, Value<'a>),
}

/// An adaptor, with its function or count.
#[derive(Clone)]
pub(crate) enum Stage<'a> {
    Map(Value<'a>),
    Inspect(Value<'a>),
    Copied,
    Cloned,
    Enumerate,
    Skip(i128),
    Take(i128),
    Zip { other: Iter<'a>, is_first: bool },
    Filter(Value<'a>),
    FilterMap(Value<'a>),
    FlatMap(Option<Value<'a>>),
    SkipWhile(Value<'a>),
    TakeWhile(Value<'a>),
    MapWhile(Value<'a>),
    Scan(Value<'a>, Value<'a>),
}
