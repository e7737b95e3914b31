//! The arguments and the result of a call, with the program's nodes in the places of their numbers.

use crate::gather::Gather;
use probround_core::{Condition, Format, Program, Value};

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

impl Picture {
    /// The value as a Rust expression, in a run that gives each node the float `value_of` it.
    pub fn text(&self, program: &Program, value_of: &dyn Fn(Value) -> f64) -> String {
        let text = |part: &Self| part.text(program, value_of);
        let holds = |condition: &Condition| match *condition {
            Condition::Known(holds) => holds,
            Condition::Unknown(node) => value_of(node) == 1.0,
        };
        match self {
            Self::Unknown => "Default::default()".to_owned(),
            Self::Float(node) => float_text(value_of(*node), program.nodes()[node.index()].format),
            Self::Integer(integer) => integer.to_string(),
            Self::SymbolicInteger(node) => (value_of(*node) as i128).to_string(),
            Self::Bool(condition) => holds(condition).to_string(),
            Self::List(brackets, parts) => {
                let inside = parts.iter().map(text).gather().join(", ");
                match brackets {
                    Brackets::Tuple if parts.len() == 1 => format!("({inside},)"),
                    Brackets::Tuple => format!("({inside})"),
                    Brackets::Array => format!("[{inside}]"),
                    Brackets::Vector => format!("vec![{inside}]"),
                }
            }
            Self::Record {
                name,
                variant,
                fields,
            } => {
                let fields = fields.iter().map(|(name, part)| (&**name, text(part)));
                record_text(name, variant, &fields.gather())
            }
            Self::Choice {
                condition,
                then,
                otherwise,
            } => text(if holds(condition) { then } else { otherwise }),
            Self::Shared(target) => format!("&{}", text(target)),
            Self::Mutable { before, .. } => format!("&mut {}", text(before)),
        }
    }
}

/// The shortest digits that give this float back.
fn float_text(float: f64, format: Format) -> String {
    let ty = if format == Format::F32 { "f32" } else { "f64" };
    match float {
        f64::INFINITY => format!("{ty}::INFINITY"),
        f64::NEG_INFINITY => format!("{ty}::NEG_INFINITY"),
        _ if float.is_nan() => format!("{ty}::NAN"),
        _ if format == Format::F32 => format!("{:?}", float as f32),
        _ => format!("{float:?}"),
    }
}

fn record_text(name: &str, variant: &str, fields: &[(&str, String)]) -> String {
    let path = match (name, variant) {
        (_, "") => name.to_owned(),
        ("Option" | "Result", _) => variant.to_owned(),
        _ => format!("{name}::{variant}"),
    };
    match (name, fields) {
        (_, []) => path,
        ("Range", [("start", start), ("end", end)]) => format!("{start}..{end}"),
        ("RangeInclusive", [("start", start), ("end", end)]) => format!("{start}..={end}"),
        (_, [("0", _), ..]) => {
            let values = fields.iter().map(|(_, value)| &**value).gather();
            format!("{path}({})", values.join(", "))
        }
        _ => {
            let fields = fields
                .iter()
                .map(|(name, value)| format!("{name}: {value}"));
            format!("{path} {{ {} }}", fields.gather().join(", "))
        }
    }
}
