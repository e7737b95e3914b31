//! Constant expressions such as `-1`, `2.0 * PI` or `1.0 / 3.0`, evaluated exactly.

use super::consts::Consts;
use super::ungrouped;
use crate::diagnostic::Diagnostic;
use crate::float_limit::float_limit;
use crate::gather::Gather;
use crate::scope::segments;
use probround_core::Real;
use std::ops::{Add, Div, Mul, Sub};
use syn::{BinOp, Expr, ExprBinary, Lit, Path, UnOp};

/// The most bits in a numerator or denominator: more than the longest literal needs.
const MAX_BITS: u64 = 1 << 14;

/// The value of a constant expression.
pub(super) enum Number {
    Finite(Real),
    /// An infinity or NaN.
    NotFinite(f64),
}

/// The `f64` nearest to the value of `written`, which may be infinite or NaN.
pub(super) fn float(written: &Expr, consts: &Consts) -> Result<f64, Diagnostic> {
    Ok(Number::of(written, consts)?.to_f64())
}

/// The exact value of `written`.
pub(super) fn real(written: &Expr, consts: &Consts) -> Result<Real, Diagnostic> {
    match Number::of(written, consts)? {
        Number::Finite(real) if real.to_f64().is_finite() => Ok(real),
        _ => Err(Diagnostic::at(written, "this number must be finite")),
    }
}

/// The value of `written` as a count, which saturates so that its user can name the true limit.
pub(super) fn count(written: &Expr, consts: &Consts) -> Result<u32, Diagnostic> {
    let value = float(written, consts)?;
    if value >= 0.0 && value.fract() == 0.0 {
        Ok(value as u32)
    } else {
        Err(Diagnostic::at(
            written,
            "expected a whole number that is not negative",
        ))
    }
}

impl Number {
    pub fn of(written: &Expr, consts: &Consts) -> Result<Self, Diagnostic> {
        match ungrouped(written) {
            Expr::Lit(literal) => Self::literal(&literal.lit),
            Expr::Path(name) if name.qself.is_none() => match Self::standard(&name.path) {
                Some(number) if consts.is_standard(&name.path, number.to_f64()) => Ok(number),
                _ => match consts.stated_float(&name.path) {
                    Some(stated) => Self::of(stated, consts),
                    None => consts.value(written).map(Self::from_f64),
                },
            },
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
                Ok(match Self::of(&unary.expr, consts)? {
                    Self::Finite(real) => Self::Finite((-real.as_ratio()).into()),
                    Self::NotFinite(float) => Self::NotFinite(-float),
                })
            }
            Expr::Binary(binary) => match Operator::of(binary.op) {
                Some(operator) => Self::binary(binary, operator, consts),
                None => consts.value(written).map(Self::from_f64),
            },
            other => consts.value(other).map(Self::from_f64),
        }
    }

    fn literal(literal: &Lit) -> Result<Self, Diagnostic> {
        let (digits, suffix) = match literal {
            Lit::Int(int) => (int.base10_digits(), int.suffix()),
            Lit::Float(float) => (float.base10_digits(), float.suffix()),
            Lit::Str(_) => {
                return Err(Diagnostic::at(literal, "expected a number, found a string")
                    .help("remove the quotes"))
            }
            _ => return Err(Diagnostic::at(literal, "expected a number")),
        };
        let width = suffix.strip_prefix(['f', 'i', 'u']);
        if !suffix.is_empty() && !matches!(width, Some("8" | "16" | "32" | "64" | "128" | "size")) {
            return Err(Diagnostic::at(
                literal,
                format!("invalid suffix `{suffix}` for a number"),
            ));
        }
        Real::parse(digits)
            .map(Self::Finite)
            .map_err(|error| Diagnostic::at(literal, error.to_string()))
    }

    /// The constant of the standard library that is spelt so.
    fn standard(path: &Path) -> Option<Self> {
        let names = segments(path);
        let names: Vec<&str> = names.iter().map(String::as_str).gather();
        let within_std = match names.as_slice() {
            ["", "std" | "core", rest @ ..] | ["std" | "core", rest @ ..] if rest.len() > 1 => rest,
            all => all,
        };
        match within_std {
            ["INFINITY"] => Some(Self::from_f64(f64::INFINITY)),
            ["NEG_INFINITY"] => Some(Self::from_f64(f64::NEG_INFINITY)),
            [name] | ["consts", name] | ["f32" | "f64", "consts", name] => {
                Real::named(name).map(Self::Finite)
            }
            [float @ ("f32" | "f64"), name] => {
                float_limit(name, *float == "f32").map(Self::from_f64)
            }
            _ => None,
        }
    }

    fn binary(
        binary: &ExprBinary,
        operator: Operator,
        consts: &Consts,
    ) -> Result<Self, Diagnostic> {
        let (left, right) = (
            Self::of(&binary.left, consts)?,
            Self::of(&binary.right, consts)?,
        );
        match (&left, &right) {
            (Self::Finite(a), Self::Finite(b)) if b.as_ratio().numer().bits() > 0 => {
                let exact = operator.apply(a.as_ratio(), b.as_ratio());
                if exact.numer().bits().max(exact.denom().bits()) > MAX_BITS {
                    return Err(Diagnostic::at(binary, "this number has too many digits"));
                }
                Ok(Self::Finite(exact.into()))
            }
            (Self::Finite(_), Self::Finite(_))
                if matches!(operator, Operator::Add | Operator::Sub) =>
            {
                Ok(left)
            }
            // With a zero or an infinity, the result is zero, infinite or NaN, so floats are exact.
            _ => Ok(Self::from_f64(
                operator.apply(left.to_f64(), right.to_f64()),
            )),
        }
    }

    fn from_f64(float: f64) -> Self {
        Real::from_f64(float).map_or(Self::NotFinite(float), Self::Finite)
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Finite(real) => real.to_f64(),
            Self::NotFinite(float) => *float,
        }
    }
}

/// An operator that is worked out exactly.
#[derive(Clone, Copy)]
enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

impl Operator {
    fn of(written: BinOp) -> Option<Self> {
        match written {
            BinOp::Add(_) => Some(Self::Add),
            BinOp::Sub(_) => Some(Self::Sub),
            BinOp::Mul(_) => Some(Self::Mul),
            BinOp::Div(_) => Some(Self::Div),
            _ => None,
        }
    }

    fn apply<T, R>(self, a: T, b: T) -> R
    where
        T: Add<Output = R> + Sub<Output = R> + Mul<Output = R> + Div<Output = R>,
    {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
        }
    }
}
