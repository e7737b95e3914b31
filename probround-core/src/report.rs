//! What an analysis found.

use crate::{Effort, ErrorUnit, Fault, Origin};

/// A threshold, with what it assumes and where it comes from. It is proved unless `sampling` is set.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Report {
    /// With probability at least `confidence`, every output is finite and within this of its real
    /// value. Where the widest output is an `f32`, this is rounded up to one.
    ///
    /// In [`ErrorUnit::Probability`], it is a bound on the chance of a wrong answer or a panic.
    pub threshold: f64,
    /// The probability with which the threshold holds; 1 where the threshold is a probability.
    pub confidence: f64,
    /// The unit of `threshold` and `worst_case`.
    pub unit: ErrorUnit,
    /// A bound that holds for every possible input, if one was found. It is at least `threshold`.
    pub worst_case: Option<f64>,
    /// The operations that could not be shown to give a finite result for every input.
    pub hazards: Vec<Hazard>,
    /// The accuracy assumed of each library function that is called.
    pub library: Vec<LibraryAccuracy>,
    /// Where the error comes from, for inputs near the threshold: largest first, one for each origin.
    /// Where the threshold is a probability, these are the comparisons and roundings that flip.
    pub shares: Vec<Share>,
    /// Inputs at which the bound is large. Those that make little difference are left out.
    pub critical_inputs: Vec<InputRange>,
    /// Present when the threshold is over the budget.
    pub overrun: Option<Overrun>,
    /// Present when the threshold is sampled, and so not proved.
    pub sampling: Option<Sampling>,
    /// What draws show of a threshold that is over the budget.
    pub evidence: Option<Evidence>,
}

/// How a threshold of [`Method::Sampled`](crate::Method::Sampled) was found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Sampling {
    /// The number of draws.
    pub draws: usize,
    /// The greatest chance that so many random draws give a threshold that is too low.
    pub risk: f64,
}

/// What draws show of a function that is over its budget or has no threshold: whether the function
/// is at fault, or the proof. It is advice, and no part of any threshold.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Evidence {
    /// The number of draws.
    pub draws: usize,
    /// How many of them are over the budget, give no finite result, or give a wrong answer.
    pub failures: usize,
    /// The threshold that the draws suggest, in its unit. It is infinite if too many of them fail.
    pub observed: f64,
    /// One of the failures, where they are too many for the confidence: the function is at fault.
    pub example: Option<Example>,
    /// Where the proof is far above `observed`, the operation at which it is lost.
    pub lost_at: Option<Origin>,
    /// Whether [`Method::Sampled`](crate::Method::Sampled) can take the question, and is likely to
    /// give a threshold within the budget.
    pub sampling_would_do: bool,
}

/// An input on which a function fails.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Example {
    /// The value of each of [`Program::inputs`](crate::Program::inputs).
    pub inputs: Vec<f64>,
    /// Its error, in the threshold's unit. It is infinite where there is a `hazard`.
    pub error: f64,
    /// The operation that gives NaN or infinity, panics, or is decided the other way.
    pub hazard: Option<Hazard>,
}

/// One operation's part of the error. It explains the threshold and proves nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Share {
    /// The operation, literal or input.
    pub origin: Origin,
    /// Its part, from 0 to 1.
    pub fraction: f64,
}

/// Some of the values of one input.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct InputRange {
    /// The input's name.
    pub name: String,
    /// The least value.
    pub lo: f64,
    /// The greatest value.
    pub hi: f64,
}

/// An operation at which the error may have no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Hazard {
    /// The operation.
    pub origin: Origin,
    /// What may happen there.
    pub fault: Fault,
}

/// The accuracy assumed of a function whose accuracy Rust leaves open.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct LibraryAccuracy {
    /// The function's name as a Rust method.
    pub function: &'static str,
    /// Its greatest error, in units in the last place. `powi` may also err as much as repeated
    /// multiplication does.
    pub ulps: f64,
}

/// What can be done about a threshold that is over its budget.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Overrun {
    /// A round confidence at which the same analysis meets the budget; absent if not even 0.01 does.
    pub confidence_within_budget: Option<f64>,
    /// The least effort that meets the budget; absent if none does.
    pub sufficient_effort: Option<Effort>,
}
