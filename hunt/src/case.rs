//! A generated function, with all that is needed to check its threshold.

use crate::law::Law;
use crate::reference::{Formula, Id};
use crate::width::Width;

/// One float among the arguments.
#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub law: Law,
    pub width: Width,
}

impl Input {
    /// The least and the greatest draw that make a finite argument.
    pub fn finite_support(&self) -> (f64, f64) {
        let ((lo, hi), largest) = (self.law.support(), self.width.largest());
        (lo.max(-largest), hi.min(largest))
    }
}

/// The attribute's `error` option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Absolute,
    Relative,
    Ulps,
    Probability,
}

/// What the attribute promises, as far as it bears on the check.
#[derive(Clone, Copy, Debug)]
pub struct Promise {
    /// A probability has none. There it only tells the generator how often to arrange a wrong answer.
    pub confidence: f64,
    pub unit: Unit,
    pub inputs_are_rounded: bool,
    pub literals_are_stored: bool,
}

/// A generated function. Its number alone decides all of it.
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) number: u64,
    /// The name of its overall shape.
    pub(crate) shape: &'static str,
    /// The annotated function `f` and the items that it uses.
    pub source: String,
    /// The body of a function that calls `f` on the doubles `x` and gives its results as a vector.
    pub(crate) call: String,
    /// Whether it is compiled as in a release build, which rewrites some library calls.
    pub(crate) is_optimized: bool,
    pub(crate) promise: Promise,
    pub(crate) inputs: Vec<Input>,
    pub(crate) formula: Formula,
    pub(crate) results: Vec<(Id, Width)>,
    /// Arguments near which comparisons flip and differences cancel.
    pub(crate) pilots: Vec<Vec<f64>>,
}
