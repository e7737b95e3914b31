//! Splits the inputs into cells, to find the [`worst`] case or a [`quantile`] of the bound.

mod heap;
mod parts;
mod quantile;
mod worst;

pub(crate) use parts::Parts;
pub(crate) use quantile::Cells;
pub(crate) use worst::Pieces;

use crate::bound::{Blame, Evaluator, Failure};
use crate::numbers::interval::Interval;

/// Bounds cells, each of which is one of the [`Parts`] for each input.
pub(crate) struct Gauge<'a> {
    pub evaluator: Evaluator<'a>,
    pub parts: Parts,
    blame: Blame,
    draws: Box<[Interval]>,
}

/// A cell's bound, and what splitting it might gain.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub bound: f64,
    pub failure: Option<Failure>,
    /// The input that is best split, if any is worth it.
    axis: Option<usize>,
}

/// The inputs that a search may split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axes {
    All,
    Random,
    Ranges,
}

impl<'a> Gauge<'a> {
    pub fn new(evaluator: Evaluator<'a>, parts: Parts) -> Self {
        Self {
            blame: Blame::new(evaluator.slots.len()),
            draws: parts.root_box().into(),
            evaluator,
            parts,
        }
    }

    fn read(&mut self, cell: &[usize], axes: Axes) -> Reading {
        self.parts.fill(cell, &mut self.draws);
        let bound = self.evaluator.bound(&self.draws);
        Reading {
            bound,
            failure: self.evaluator.failure,
            axis: self.best_axis(axes),
        }
    }

    /// The input to split, for the box that was last evaluated.
    fn best_axis(&mut self, axes: Axes) -> Option<usize> {
        let owed = self.blame.of_bound(&self.evaluator);
        let (mut best, mut most, mut input) = (None, 0.0, 0);
        while input < owed.len() {
            if owed[input] > most
                && (axes == Axes::All || self.parts.is_random(input) == (axes == Axes::Random))
            {
                (best, most) = (Some(input), owed[input]);
            }
            input += 1;
        }
        best
    }
}

/// Cells, as the part of each input, end to end.
pub(crate) struct Store {
    inputs: usize,
    parts: Vec<usize>,
}

impl Store {
    /// A store whose cell 0 is `first`.
    pub fn new(first: &[usize]) -> Self {
        Self {
            inputs: first.len(),
            parts: first.to_vec(),
        }
    }

    pub fn get(&self, cell: usize) -> &[usize] {
        &self.parts[cell * self.inputs..(cell + 1) * self.inputs]
    }

    /// Makes `cell` its own lower half along `axis`, and adds the upper half as the last cell.
    pub fn split(&mut self, cell: usize, axis: usize, parts: &mut Parts) -> Option<()> {
        let (start, end) = (cell * self.inputs, self.parts.len());
        let lower = parts.halve(self.parts[start + axis])?;
        self.parts.extend_from_within(start..start + self.inputs);
        (self.parts[start + axis], self.parts[end + axis]) = (lower, lower + 1);
        Some(())
    }
}
