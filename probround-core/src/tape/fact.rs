//! What the box pass may take as given of a step.

use crate::numbers::interval::Interval;

/// What is taken as given of one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fact {
    /// Its real value is in this range.
    pub real: Interval,
    /// Its real value is at least this far from zero.
    pub from_zero: f64,
    /// Its real value is at least this far from every point at which a step that watches it jumps:
    /// the integers, and if one rounds to nearest, the halves too.
    pub from_halves: f64,
    /// Its operands' errors move its exact result by at most this.
    pub inherited: f64,
    /// They also move it by at most this share of its real size.
    pub relative: f64,
}

impl Fact {
    /// No more than a range for the real value.
    pub fn of(real: Interval) -> Self {
        Self {
            real,
            from_zero: 0.0,
            from_halves: 0.0,
            inherited: f64::INFINITY,
            relative: f64::INFINITY,
        }
    }
}

/// Facts that are costly to find, kept with the box of draws on which they always hold.
#[derive(Clone, Debug, Default)]
pub(crate) struct Given {
    pub draws: Vec<Interval>,
    pub facts: Vec<Fact>,
}

impl Given {
    /// A fact for each step that holds on `draws`, or none.
    pub fn on(&self, draws: &[Interval]) -> &[Fact] {
        let is_inside = |(own, draw): (&Interval, &Interval)| own.hull(*draw) == *own;
        match self.draws.iter().zip(draws).all(is_inside) {
            true => &self.facts,
            false => &[],
        }
    }
}
