//! What an expression evaluates to.

use super::callable::Callable;
use super::iter::Iter;
use super::list::List;
use super::memory::Place;
use super::numeric::Numeric;
use super::shape::{Adt, Shape};
use super::symbolic_int::SymbolicInt;
use super::ty::Ty;
use super::word::Word;
use crate::lower::Refusal;
use crate::scope::{self, Definition};
use probround_core::Condition;
use std::rc::Rc;
use syn::Item;

/// A value. Copying one takes constant time.
#[derive(Clone)]
pub(crate) enum Value<'a> {
    Unit,
    Float(Float),
    Int(Int),
    /// An integer that depends on the inputs.
    SymbolicInt(Rc<SymbolicInt>),
    Bool(Condition),
    /// Something with no float in it whose content is not tracked, such as a string.
    Text,
    Tuple(List<Value<'a>>),
    /// An array, slice or vector.
    Array(List<Value<'a>>),
    /// A struct, or one variant of an enum.
    Record(Rc<Shape<'a>>, List<Value<'a>>),
    /// `&x`. Nothing can change `x` while it is borrowed, so a copy serves.
    Shared(Rc<Value<'a>>),
    /// `&mut x`.
    Mutable(Rc<Place>),
    Range(Rc<Range<'a>>),
    Iter(Rc<Iter<'a>>),
    Callable(Rc<Callable<'a>>),
    /// One of two values that no `select` can join, such as two integers or `Some` and `None`.
    Choice(Rc<Choice<'a>>),
    /// A value that may be passed around and overwritten, but not used.
    Unknown(Rc<Unknown<'a>>),
}

#[derive(Clone, Copy)]
pub(crate) struct Float {
    pub node: probround_core::Value,
    pub ty: Numeric,
}

#[derive(Clone, Copy)]
pub(crate) struct Int {
    pub value: i128,
    pub ty: Numeric,
}

pub(crate) struct Range<'a> {
    pub start: Option<Value<'a>>,
    pub end: Option<Value<'a>>,
    pub is_inclusive: bool,
}

#[derive(Clone)]
pub(crate) struct Choice<'a> {
    pub condition: Condition,
    pub then: Value<'a>,
    pub otherwise: Value<'a>,
    /// How many values it may be.
    pub alternatives: usize,
}

pub(crate) struct Unknown<'a> {
    pub ty: Ty<'a>,
    /// What to say if it is used.
    pub refusal: Refusal,
    /// Its bits, if it is a mask or the bits of a float. Those are no number, but logic on them
    /// may give one.
    pub bits: Option<Word>,
}

/// In a path, a step from here on leads to one case of a choice, and not to a part.
const FIRST_CASE: usize = usize::MAX / 2;

impl<'a> Value<'a> {
    pub fn bool(holds: bool) -> Self {
        Self::Bool(Condition::Known(holds))
    }

    pub fn usize(value: usize) -> Self {
        Self::Int(Int {
            value: value as i128,
            ty: Numeric::USIZE,
        })
    }

    pub fn pair(first: Self, second: Self) -> Self {
        Self::Tuple(vec![first, second].into())
    }

    pub fn shared(self) -> Self {
        Self::Shared(Rc::new(self))
    }

    pub fn unknown(ty: Ty<'a>, refusal: Refusal) -> Self {
        let bits = None;
        Self::Unknown(Rc::new(Unknown { ty, refusal, bits }))
    }

    /// The bits of a value that is known only as a bit pattern.
    pub fn bits(&self) -> Option<&Word> {
        match self {
            Self::Unknown(unknown) => unknown.bits.as_ref(),
            _ => None,
        }
    }

    /// The first of the values that a choice may be, or else the value itself.
    pub fn sample(&self) -> &Self {
        let mut value = self;
        while let Self::Choice(choice) = value {
            value = &choice.then;
        }
        value
    }

    /// The step that leads to this variant, or to a vector of this length, in any choice that has it.
    /// Each occurs there only once.
    pub fn as_case(&self) -> Option<usize> {
        match self {
            Self::Array(elements) => Some(FIRST_CASE + elements.len()),
            Self::Record(shape, _) => Some(FIRST_CASE + position(shape)?),
            _ => None,
        }
    }

    fn case(&self, step: usize) -> Option<&Self> {
        match self {
            Self::Choice(choice) => choice
                .then
                .case(step)
                .or_else(|| choice.otherwise.case(step)),
            _ => (self.as_case()? == step).then_some(self),
        }
    }

    fn case_mut(&mut self, step: usize) -> Option<&mut Self> {
        self.case(step)?;
        let Self::Choice(choice) = self else {
            return Some(self);
        };
        let choice = Rc::make_mut(choice);
        choice
            .then
            .case_mut(step)
            .or(choice.otherwise.case_mut(step))
    }

    /// The part that these fields, indices and cases lead to.
    pub fn at(&self, path: &[usize]) -> Option<&Self> {
        let mut value = self;
        for &index in path {
            value = match index {
                FIRST_CASE.. => value.case(index)?,
                _ => value.parts()?.get(index)?,
            };
        }
        Some(value)
    }

    pub fn at_mut(&mut self, path: &[usize]) -> Option<&mut Self> {
        let mut value = self;
        for &index in path {
            value = match index {
                FIRST_CASE.. => value.case_mut(index)?,
                _ => value.parts_mut()?.get_mut(index)?,
            };
        }
        Some(value)
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Self::Shared(_) | Self::Mutable(_))
    }

    /// The fields or elements.
    pub fn parts(&self) -> Option<&List<Self>> {
        match self {
            Self::Tuple(parts) | Self::Array(parts) | Self::Record(_, parts) => Some(parts),
            _ => None,
        }
    }

    pub fn parts_mut(&mut self) -> Option<&mut List<Self>> {
        match self {
            Self::Tuple(parts) | Self::Array(parts) | Self::Record(_, parts) => Some(parts),
            _ => None,
        }
    }

    /// Whether the two are the same value without parts, or share one allocation.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unit, Self::Unit) | (Self::Text, Self::Text) => true,
            (Self::Float(a), Self::Float(b)) => a.node == b.node,
            (Self::Int(a), Self::Int(b)) => a.value == b.value,
            (Self::SymbolicInt(a), Self::SymbolicInt(b)) => a.node == b.node,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Shared(a), Self::Shared(b)) => Rc::ptr_eq(a, b),
            (Self::Mutable(a), Self::Mutable(b)) => a == b,
            (Self::Range(a), Self::Range(b)) => Rc::ptr_eq(a, b),
            (Self::Iter(a), Self::Iter(b)) => a.is(b),
            (Self::Callable(a), Self::Callable(b)) => Rc::ptr_eq(a, b),
            (Self::Choice(a), Self::Choice(b)) => Rc::ptr_eq(a, b),
            (Self::Unknown(a), Self::Unknown(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// A noun phrase for messages.
    pub fn describe(&self) -> String {
        match self {
            Self::Unit => "`()`",
            Self::Float(_) => "a float",
            Self::Int(_) => "an integer",
            Self::SymbolicInt(_) => "an integer that depends on the inputs",
            Self::Bool(_) => "a `bool`",
            Self::Text => "text",
            Self::Tuple(_) => "a tuple",
            Self::Array(_) => "an array or slice",
            Self::Record(shape, _) => return format!("`{}`", shape.adt.name()),
            Self::Shared(_) | Self::Mutable(_) => "a reference",
            Self::Range(_) => "a range",
            Self::Iter(_) => "an iterator",
            Self::Callable(_) => "a function",
            Self::Choice(_) => "a value that depends on a float comparison",
            Self::Unknown(_) => "an unknown value",
        }
        .to_owned()
    }
}

/// A value of the type of the `elements`, even if there are none, unless that is not known.
pub(crate) fn typical<'v, 'a>(elements: &'v List<Value<'a>>) -> Option<&'v Value<'a>> {
    // Anything else that an empty vector once held may borrow a variable that is gone.
    elements.example().filter(|example| {
        elements.len() > 0
            || matches!(
                example,
                Value::Float(_) | Value::Int(_) | Value::Record(..) | Value::Unknown(_)
            )
    })
}

/// A number that tells a variant from the others of its enum.
fn position(shape: &Shape<'_>) -> Option<usize> {
    match &shape.adt {
        Adt::Defined(Definition {
            item: Item::Enum(item),
            ..
        }) => item
            .variants
            .iter()
            .position(|own| scope::text(&own.ident) == shape.variant),
        Adt::Option | Adt::Result => Some(matches!(shape.variant.as_str(), "Some" | "Ok").into()),
        _ => None,
    }
}
