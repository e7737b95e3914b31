//! Prints a call as Rust that is ready to paste into a test.

use super::{Brackets, Call, Generic, Picture};
use crate::gather::Gather;
use probround_core::{Condition, Format, Program, Value};

/// A call as its caller would write it.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    /// The function's path, such as `Vec3::dot` or `mean::<4>`.
    pub callee: String,
    /// A call of a constructor is pictured as a tuple variant of that name.
    pub arguments: Vec<Picture>,
}

impl Call {
    /// The call as Rust, in a run that gives each node of `program` the float `value_of` it.
    pub fn text(&self, program: &Program, value_of: &dyn Fn(Value) -> f64) -> String {
        let mut generics = self.generics.iter();
        let printer = Printer {
            program,
            value_of,
            // Rust would take a bare literal for an `f64`.
            needs_suffix: generics.any(|(_, generic)| *generic == Generic::Float(Format::F32)),
        };
        let Written { callee, arguments } = &self.written;
        format!("{callee}({})", printer.list(arguments))
    }
}

impl Picture {
    /// The value as Rust, in a run that gives each node of `program` the float `value_of` it.
    pub fn text(&self, program: &Program, value_of: &dyn Fn(Value) -> f64) -> String {
        let printer = Printer {
            program,
            value_of,
            needs_suffix: false,
        };
        printer.text(self)
    }
}

struct Printer<'r> {
    program: &'r Program,
    value_of: &'r dyn Fn(Value) -> f64,
    needs_suffix: bool,
}

impl Printer<'_> {
    fn text(&self, picture: &Picture) -> String {
        match picture {
            Picture::Unknown => "Default::default()".to_owned(),
            Picture::Float(node) => self.float(*node),
            Picture::Integer(integer) => integer.to_string(),
            Picture::SymbolicInteger(node) => ((self.value_of)(*node) as i128).to_string(),
            Picture::Bool(condition) => self.holds(*condition).to_string(),
            Picture::List(brackets, parts) => {
                let inside = self.list(parts);
                match brackets {
                    Brackets::Tuple if parts.len() == 1 => format!("({inside},)"),
                    Brackets::Tuple => format!("({inside})"),
                    Brackets::Array => format!("[{inside}]"),
                    Brackets::Vector => format!("vec![{inside}]"),
                }
            }
            Picture::Record {
                name,
                variant,
                fields,
            } => {
                let fields = fields.iter().map(|(name, part)| (&**name, self.text(part)));
                record_text(name, variant, &fields.gather())
            }
            Picture::Choice {
                condition,
                then,
                otherwise,
            } => self.text(if self.holds(*condition) {
                then
            } else {
                otherwise
            }),
            Picture::Shared(target) => format!("&{}", self.text(target)),
            Picture::Mutable { before, .. } => format!("&mut {}", self.text(before)),
        }
    }

    fn list(&self, pictures: &[Picture]) -> String {
        let texts = pictures.iter().map(|picture| self.text(picture));
        texts.gather().join(", ")
    }

    fn holds(&self, condition: Condition) -> bool {
        match condition {
            Condition::Known(holds) => holds,
            Condition::Unknown(node) => (self.value_of)(node) == 1.0,
        }
    }

    /// The shortest digits that give this float back.
    fn float(&self, node: Value) -> String {
        let is_single = self.program.nodes()[node.index()].format == Format::F32;
        let ty = if is_single { "f32" } else { "f64" };
        match (self.value_of)(node) {
            f64::INFINITY => format!("{ty}::INFINITY"),
            f64::NEG_INFINITY => format!("{ty}::NEG_INFINITY"),
            float if float.is_nan() => format!("{ty}::NAN"),
            float if is_single && self.needs_suffix => format!("{:?}f32", float as f32),
            float if is_single => format!("{:?}", float as f32),
            float => format!("{float:?}"),
        }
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
