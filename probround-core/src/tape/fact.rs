//! What the box pass may take as given of a step.

use crate::numbers::interval::Interval;

/// What is taken as given of one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fact {
    /// Its real value is in this range.
    pub real: Interval,
    /// Its real value is at least this far from zero.
    pub from_zero: f64,
    /// Its real value is at least this far from every multiple of a half.
    pub from_halves: f64,
    /// Its operands' errors move its exact result by at most this.
    pub inherited: f64,
}
