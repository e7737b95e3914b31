//! Where a value is, and the parts of it.

use super::memory::Place;
use super::value::Value;
use std::rc::Rc;

/// Where a value is.
#[derive(Clone)]
pub(crate) enum Location<'a> {
    Place(Place),
    /// Nowhere yet: changing it affects nothing else.
    Temporary(Value<'a>),
    /// Behind a shared reference.
    Frozen(Value<'a>),
}

/// Whether a place is about to be changed, which decides between `Index` and `IndexMut`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

/// A field or element of `value`, which is at `location`.
pub(crate) fn part<'a>(
    location: Location<'a>,
    value: &Value<'a>,
    index: usize,
) -> Option<Location<'a>> {
    let part = value.parts()?.get(index)?;
    Some(match location {
        Location::Place(place) => Location::Place(place.part(index)),
        Location::Temporary(_) => Location::Temporary(part.clone()),
        Location::Frozen(_) => Location::Frozen(part.clone()),
    })
}

/// A subslice of `value`, which is at `location`.
pub(crate) fn window<'a>(
    location: Location<'a>,
    value: &Value<'a>,
    start: usize,
    len: usize,
) -> Option<Location<'a>> {
    let elements = Value::Array(value.parts()?.window(start, len)?);
    Some(match location {
        Location::Place(place) => Location::Place(place.window(start, len)),
        Location::Temporary(_) => Location::Temporary(elements),
        Location::Frozen(_) => Location::Frozen(elements),
    })
}

impl<'a> Location<'a> {
    /// Where `case` is, which is one of the values that the choice at this location may be.
    pub fn of_case(&self, case: &Value<'a>) -> Self {
        match (self, case.as_case()) {
            (Self::Place(place), Some(step)) => Self::Place(place.clone().part(step)),
            (Self::Temporary(_), _) => Self::Temporary(case.clone()),
            _ => Self::Frozen(case.clone()),
        }
    }

    /// A reference to a borrowed location, or the value of an owned one.
    pub fn into_item(self) -> Value<'a> {
        match self {
            Self::Place(place) => Value::Mutable(Rc::new(place)),
            Self::Frozen(value) => value.shared(),
            Self::Temporary(value) => value,
        }
    }
}
