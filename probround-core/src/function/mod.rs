//! The functions that a program can call: their names and accuracy here, and beside this file the
//! enclosure, slope and domain of each.

mod binary;
mod fault;
mod library;
mod power;
mod tolerance;
mod unary;

pub use fault::Fault;
pub(crate) use library::Call;

use crate::numbers::interval::Interval;

/// A function of one float, named as Rust's method or the `libm` crate's function is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unary {
    Abs,
    Sqrt,
    Cbrt,
    Powi(i32),
    Exp,
    Exp2,
    Exp10,
    ExpM1,
    Ln,
    Log2,
    Log10,
    Ln1p,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Ceil,
    Round,
    RoundTiesEven,
    Trunc,
    Fract,
    Erf,
    Erfc,
}

/// A function of two floats, named as Rust's method is. `Rem` is `%`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Binary {
    Min,
    Max,
    Powf,
    Hypot,
    Atan2,
    Rem,
    RemEuclid,
}

/// How near a function's float result is to its true value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Accuracy {
    Exact,
    /// Rounded once, as IEEE 754 demands.
    Nearest,
    /// Left open by Rust, and assumed to be within this many ulps.
    Ulps(f64),
}

use Accuracy::{Exact, Nearest, Ulps};

/// The functions that take nothing but their float. `docs/accuracy.md` gives the figures' sources.
const UNARY: [(&str, Unary, Accuracy); 31] = [
    ("abs", Unary::Abs, Exact),
    ("sqrt", Unary::Sqrt, Nearest),
    ("cbrt", Unary::Cbrt, Ulps(4.0)),
    ("exp", Unary::Exp, Ulps(1.0)),
    ("exp2", Unary::Exp2, Ulps(1.0)),
    ("exp10", Unary::Exp10, Ulps(6.0)),
    ("exp_m1", Unary::ExpM1, Ulps(1.0)),
    ("ln", Unary::Ln, Ulps(1.0)),
    ("log2", Unary::Log2, Ulps(2.0)),
    ("log10", Unary::Log10, Ulps(3.0)),
    ("ln_1p", Unary::Ln1p, Ulps(2.0)),
    ("sin", Unary::Sin, Ulps(1.0)),
    ("cos", Unary::Cos, Ulps(1.0)),
    ("tan", Unary::Tan, Ulps(2.0)),
    ("asin", Unary::Asin, Ulps(1.0)),
    ("acos", Unary::Acos, Ulps(1.0)),
    ("atan", Unary::Atan, Ulps(1.0)),
    ("sinh", Unary::Sinh, Ulps(3.0)),
    ("cosh", Unary::Cosh, Ulps(3.0)),
    ("tanh", Unary::Tanh, Ulps(3.0)),
    ("asinh", Unary::Asinh, Ulps(4.0)),
    ("acosh", Unary::Acosh, Ulps(4.0)),
    ("atanh", Unary::Atanh, Ulps(3.0)),
    ("erf", Unary::Erf, Ulps(2.0)),
    ("erfc", Unary::Erfc, Ulps(5.0)),
    ("floor", Unary::Floor, Exact),
    ("ceil", Unary::Ceil, Exact),
    ("round", Unary::Round, Exact),
    ("round_ties_even", Unary::RoundTiesEven, Exact),
    ("trunc", Unary::Trunc, Exact),
    ("fract", Unary::Fract, Exact),
];

const BINARY: [(&str, Binary, Accuracy); 7] = [
    ("min", Binary::Min, Exact),
    ("max", Binary::Max, Exact),
    ("powf", Binary::Powf, Ulps(1.0)),
    ("hypot", Binary::Hypot, Ulps(2.0)),
    ("atan2", Binary::Atan2, Ulps(2.0)),
    ("rem", Binary::Rem, Exact),
    ("rem_euclid", Binary::RemEuclid, Nearest),
];

/// What a function does on a box of arguments, all of which are in its domain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Local {
    pub value: Interval,
    /// Between two points of the box with no jump between them, the value changes by a number of
    /// `da` times the change of the first argument, plus one of `db` times that of the second.
    pub da: Interval,
    pub db: Interval,
    /// Whether the box may hold a jump.
    pub jumps: bool,
}

impl Local {
    pub fn smooth(value: Interval, da: Interval, db: Interval) -> Self {
        Self {
            value,
            da,
            db,
            jumps: false,
        }
    }
}

impl Unary {
    pub(crate) fn named(name: &str) -> Option<Self> {
        UNARY
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }

    pub(crate) fn name(self) -> &'static str {
        UNARY
            .iter()
            .find(|entry| entry.1 == self)
            .map_or("powi", |entry| entry.0)
    }

    pub(crate) fn accuracy(self) -> Accuracy {
        match self {
            Self::Powi(0 | 1) => Exact,
            // The figure is that of each multiplication.
            Self::Powi(_) => Ulps(0.5),
            _ => UNARY
                .iter()
                .find(|entry| entry.1 == self)
                .map_or(Exact, |entry| entry.2),
        }
    }

    /// The function itself, if it is one of those that round to an integer. Each is monotone.
    pub(crate) fn to_integer(self) -> Option<fn(f64) -> f64> {
        match self {
            Self::Floor => Some(f64::floor),
            Self::Ceil => Some(f64::ceil),
            Self::Round => Some(f64::round),
            Self::RoundTiesEven => Some(f64::round_ties_even),
            Self::Trunc => Some(f64::trunc),
            _ => None,
        }
    }
}

impl Binary {
    pub(crate) fn named(name: &str) -> Option<Self> {
        BINARY
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }

    pub(crate) fn name(self) -> &'static str {
        BINARY
            .iter()
            .find(|entry| entry.1 == self)
            .map_or("", |entry| entry.0)
    }

    pub(crate) fn accuracy(self) -> Accuracy {
        BINARY
            .iter()
            .find(|entry| entry.1 == self)
            .map_or(Exact, |entry| entry.2)
    }
}
