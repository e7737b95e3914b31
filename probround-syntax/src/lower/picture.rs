//! The arguments and the result of a call, with the program's nodes in the places of their numbers.

use super::call_text::Written;
use probround_core::{Condition, Format, Value};

/// The call of the annotated function that a program records.
#[derive(Clone, Debug)]
pub struct Call {
    /// Each type and const parameter by name: those of the `impl` or trait, then the function's.
    /// `Self` is among them where it may be a float.
    pub generics: Vec<(String, Generic)>,
    /// One for each parameter, with `self` first.
    pub arguments: Vec<Picture>,
    /// What is returned.
    pub result: Picture,
    pub(crate) written: Written,
}

/// What a generic parameter was taken to be.
#[derive(Clone, Debug, PartialEq)]
pub enum Generic {
    /// `f32` or `f64`.
    Float(Format),
    /// A const argument as Rust spells it, such as `4` or `true`.
    Const(String),
    /// Any other type, or one that the function's result does not depend on.
    Other,
}

/// The shape of a value, and where the program holds each number in it.
#[derive(Clone, Debug)]
pub enum Picture {
    /// Something that the program knows nothing of, such as text or an input that is never read.
    Unknown,
    /// A float, which is the result of this node.
    Float(Value),
    /// An integer that is the same in every run.
    Integer(i128),
    /// An integer that depends on the inputs. It is the float result of this node.
    SymbolicInteger(Value),
    /// A `bool`.
    Bool(Condition),
    /// A tuple, or the elements of an array, a slice, a vector or an iterator.
    List(Brackets, Vec<Picture>),
    /// A struct, a range, or one variant of an enum.
    Record {
        /// The name of the type, without its module.
        name: String,
        /// Empty unless the type is an enum.
        variant: String,
        /// The fields by name, or by number as text.
        fields: Vec<(String, Picture)>,
    },
    /// One of two values.
    Choice {
        /// Which one.
        condition: Condition,
        /// The value where the condition holds.
        then: Box<Picture>,
        /// The value elsewhere.
        otherwise: Box<Picture>,
    },
    /// What a `&` in an argument refers to. In a result, references are left out.
    Shared(Box<Picture>),
    /// What a `&mut` in an argument refers to.
    Mutable {
        /// At the call.
        before: Box<Picture>,
        /// At the return.
        after: Box<Picture>,
    },
}

/// How a [`Picture::List`] is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brackets {
    /// `(a, b)`
    Tuple,
    /// `[a, b]`
    Array,
    /// `vec![a, b]`
    Vector,
}
