//! Why there is no threshold.

use crate::choices::{MAX_ORDER, MAX_PARTITIONS};
use crate::program::MAX_OPERATIONS;
use crate::{Effort, Evidence, Hazard, InputRange, Origin};
use std::fmt;

/// Why a program could not be built or analyzed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The confidence is not over 0 and at most 1.
    Confidence,
    /// The budget is negative or not finite.
    Budget,
    /// The budget is for a probability, and is over 1.
    BudgetOverOne,
    /// The order is 0 or over [`Settings::MAX_ORDER`](crate::Settings::MAX_ORDER).
    Order,
    /// The central-moment method was given an odd order.
    OddOrder,
    /// The partitions are 0 or over [`Settings::MAX_PARTITIONS`](crate::Settings::MAX_PARTITIONS).
    Partitions,
    /// The assumed library accuracy is better than rounding allows, or absurdly large.
    LibmUlps,
    /// The paper's methods bound absolute error only.
    UnitNeedsAuto,
    /// The program has no output.
    NoResult,
    /// The program has over [`Builder::MAX_OPERATIONS`](crate::Builder::MAX_OPERATIONS) operations.
    TooManyOperations,
    /// An operation was given operands of two formats.
    MixedFormats(Origin),
    /// The error cannot be bounded on enough of the inputs.
    #[non_exhaustive]
    NoFiniteThreshold {
        /// The operation that does most to prevent it.
        hazard: Hazard,
        /// Inputs at which that happens; those that do not matter are left out.
        inputs: Vec<InputRange>,
        /// About how likely the inputs without a bound are; absent for the worst case.
        probability: Option<f64>,
        /// Whether draws fail too, or only the proof does.
        evidence: Option<Box<Evidence>>,
    },
    /// The chosen method cannot model an operation or an input.
    #[non_exhaustive]
    UnsupportedByMethod {
        /// The operation or input.
        origin: Origin,
        /// What it is, such as "division by a variable".
        what: &'static str,
    },
    /// The chosen method of the paper would need too large a polynomial, or too many cells.
    PolynomialTooLarge,
    /// The chosen method of the paper cannot reach the confidence at this order and partition.
    ConfidenceOutOfReach,
    /// The sampled method was asked for a confidence of 1, which no number of draws shows.
    SampledWorstCase,
    /// The sampled method was given this `range` input, which has no distribution to draw from.
    SampledRange(Origin),
    /// The sampled method would need more draws for the confidence than its work allows.
    #[non_exhaustive]
    TooFewDraws {
        /// The least number of draws for the confidence.
        needed: u64,
        /// The most that the effort allows for this program.
        allowed: u64,
        /// The least effort that allows enough; absent if none does.
        sufficient_effort: Option<Effort>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Confidence => f.write_str("the confidence must be over 0 and at most 1"),
            Self::Budget => f.write_str("the budget must be finite and not negative"),
            Self::BudgetOverOne => f.write_str("a budget for a probability must be at most 1"),
            Self::Order => write!(f, "the order must be from 1 to {}", MAX_ORDER),
            Self::OddOrder => f.write_str("the central-moment method needs an even order"),
            Self::Partitions => {
                write!(f, "the partitions must be from 1 to {}", MAX_PARTITIONS)
            }
            Self::LibmUlps => f.write_str("the library accuracy must be from 0.5 to 1e6 ulps"),
            Self::UnitNeedsAuto => f.write_str("this method bounds absolute error only"),
            Self::NoResult => f.write_str("there is no float result to bound"),
            Self::TooManyOperations => {
                write!(f, "there are more than {} operations", MAX_OPERATIONS)
            }
            Self::MixedFormats(_) => f.write_str("the operands have different float formats"),
            Self::NoFiniteThreshold { hazard, .. } => {
                write!(f, "no finite threshold: an operation {}", hazard.fault)
            }
            Self::UnsupportedByMethod { what, .. } => write!(f, "this method cannot model {what}"),
            Self::PolynomialTooLarge => {
                f.write_str("the polynomial or its partition is too large for this method")
            }
            Self::ConfidenceOutOfReach => {
                f.write_str("this method cannot reach the confidence at this order and partition")
            }
            Self::SampledWorstCase => {
                f.write_str("draws cannot show a worst case, so the confidence must be below 1")
            }
            Self::SampledRange(_) => {
                f.write_str("a `range` input has no distribution, so it cannot be sampled")
            }
            Self::TooFewDraws {
                needed, allowed, ..
            } => write!(
                f,
                "this confidence needs {needed} draws, and the effort allows {allowed}"
            ),
        }
    }
}

impl std::error::Error for Error {}
