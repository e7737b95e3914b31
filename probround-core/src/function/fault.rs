//! The ways in which an operation can leave an error with no bound.

use std::fmt;

/// A way for an error to have no bound. Its `Display` is a phrase such as "may overflow".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Fault {
    /// The result may be too large for its format.
    Overflow,
    /// A divisor may be zero, or an argument at a pole, as in `ln(0)`.
    Pole,
    /// An argument may be outside the function's domain, if only through rounding.
    Domain,
    /// A constant is infinite or NaN.
    NonFiniteConstant,
    /// An input has no largest value, so there is no worst case.
    UnboundedInput,
    /// A result may be too near zero for its relative error to have a bound.
    ZeroResult,
    /// An assertion may fail.
    Panic,
    /// Rounding may change a result that is no float, such as a `bool`.
    Disagreement,
    /// The bound itself grew past all use, as intervals do in a long feedback loop.
    Diverged,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overflow => "may overflow to infinity",
            Self::Pole => "may meet a zero divisor or a pole, and give infinity or NaN",
            Self::Domain => "may get an argument outside its domain, and give NaN",
            Self::NonFiniteConstant => "is infinite or NaN",
            Self::UnboundedInput => "is unbounded",
            Self::ZeroResult => "may be zero, where relative error has no bound",
            Self::Panic => "may panic",
            Self::Disagreement => "may be decided the other way by rounding",
            Self::Diverged => "has an error that could not be bounded",
        })
    }
}
