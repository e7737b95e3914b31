//! The least threshold that one order and one partition can prove.

use super::domain::Domain;
use super::expansion::Expansion;
use super::first_order::FirstOrder;
use super::formula::Formula;
use super::grid::Grid;
use super::remainder::{self, Bounds};
use super::tail::{Binomials, Inequality, Tail};
use super::work::Work;
use crate::numbers::interval::{add_down, add_up, greater, lesser, mul_up};
use crate::numbers::order::sorted_by;
use crate::Error;

/// The search stops when its ends are this many doubles apart: about one part in 100,000.
const RESOLUTION: u64 = 1 << 35;

/// A formula, with all that its attempts share.
pub(super) struct Problem<'a> {
    formula: &'a Formula,
    domain: &'a Domain,
    is_square: Vec<bool>,
    expansions: Vec<Expansion>,
    allowance: f64,
}

/// One way to try for a threshold.
pub(super) struct Attempt {
    pub inequality: Inequality,
    pub order: usize,
    /// The number of parts for each input.
    pub parts: Vec<usize>,
}

/// A cell in which the error is bounded.
struct Candidate {
    number: usize,
    weight: f64,
    /// The greatest error of any output.
    ceiling: f64,
    outputs: Vec<Bounds>,
    /// For each output, once the cell has mattered.
    tails: Vec<Tail>,
}

impl<'a> Problem<'a> {
    pub fn new(
        formula: &'a Formula,
        domain: &'a Domain,
        first_order: FirstOrder,
        allowance: f64,
    ) -> Self {
        let forms = first_order.forms.into_iter();
        Self {
            formula,
            domain,
            is_square: first_order.is_square,
            expansions: forms
                .map(|form| Expansion::new(form, formula.inputs.len()))
                .collect(),
            allowance,
        }
    }

    pub fn solve(&mut self, attempt: &Attempt, work: &mut Work) -> Result<f64, Error> {
        let grid = Grid::new(self.domain, &attempt.parts, work)?;
        let (cells, lost) = self.survey(&grid, work)?;
        if cells.is_empty() || lost > self.allowance {
            return Err(Error::ConfidenceOutOfReach);
        }
        let mut degrees = vec![0; self.formula.inputs.len()];
        for expansion in &mut self.expansions {
            expansion.extend(attempt.order, &mut degrees, work)?;
        }
        Search {
            expansions: &self.expansions,
            inequality: attempt.inequality,
            binomials: Binomials::new(attempt.order),
            is_partitioned: grid.len() > 1,
            allowance: add_down(self.allowance, -lost),
            degrees,
            grid,
            cells,
            work,
        }
        .least_threshold()
    }

    /// The cells with a bounded error, worst first, and a bound on the probability of all else.
    fn survey(&self, grid: &Grid, work: &mut Work) -> Result<(Vec<Candidate>, f64), Error> {
        let size = self.formula.steps.len() + self.formula.outputs.len();
        work.pay(grid.len(), 100 + remainder::PRICE * size)?;
        let (mut cells, mut lost) = (Vec::new(), grid.outside);
        for number in 0..grid.len() {
            let cell = grid.cell(number);
            let weight = grid.weight(&cell);
            match remainder::bound(self.formula, &self.is_square, &grid.ranges(&cell)) {
                Some(outputs) => cells.push(Candidate {
                    number,
                    weight,
                    ceiling: outputs
                        .iter()
                        .map(|output| output.error())
                        .fold(0.0, greater),
                    outputs,
                    tails: Vec::new(),
                }),
                None => lost = add_up(lost, weight),
            }
        }
        let cells = sorted_by(cells, |cell| -cell.ceiling);
        Ok((cells, lost))
    }
}

/// An attempt under way.
struct Search<'a> {
    expansions: &'a [Expansion],
    inequality: Inequality,
    binomials: Binomials,
    /// If so, a cell whose ceiling is under the threshold counts zero. A single cell is left to the
    /// inequality that was asked for.
    is_partitioned: bool,
    /// What is left for the cells.
    allowance: f64,
    degrees: Vec<usize>,
    grid: Grid<'a>,
    cells: Vec<Candidate>,
    work: &'a mut Work,
}

impl Search<'_> {
    /// For a quotient a higher threshold may have a higher bound. Bisection is sound all the same,
    /// because its upper end is always one that has been seen to hold.
    fn least_threshold(mut self) -> Result<f64, Error> {
        let (mut fails, mut holds) = (0, self.some_threshold()?.to_bits());
        while holds - fails > RESOLUTION {
            let middle = fails + (holds - fails) / 2;
            if self.holds(f64::from_bits(middle))? {
                holds = middle;
            } else {
                fails = middle;
            }
        }
        Ok(f64::from_bits(holds))
    }

    fn some_threshold(&mut self) -> Result<f64, Error> {
        let mut threshold = self.cells[0].ceiling;
        if !self.is_partitioned {
            self.measure(0)?;
            let Candidate { tails, outputs, .. } = &self.cells[0];
            let typical = |(tail, output): (&Tail, &Bounds)| tail.typical() + output.remainder;
            threshold = tails.iter().zip(outputs).map(typical).fold(0.0, greater);
        }
        // Even at order 1, no allowance that a double can express needs more doublings.
        for _ in 0..100 {
            if threshold.is_finite() && self.holds(threshold)? {
                return Ok(threshold);
            }
            threshold *= 2.0;
        }
        Err(Error::ConfidenceOutOfReach)
    }

    /// Whether the error provably passes `threshold` with no more than the allowed probability.
    fn holds(&mut self, threshold: f64) -> Result<bool, Error> {
        let mut total = 0.0;
        for position in 0..self.cells.len() {
            if self.is_partitioned && self.cells[position].ceiling <= threshold {
                break;
            }
            self.measure(position)?;
            let cell = &self.cells[position];
            // Some output passes the threshold at most as often as each does, added up.
            let mut share = 0.0;
            for (tail, output) in cell.tails.iter().zip(&cell.outputs) {
                self.work.pay(1, tail.price())?;
                let room = add_down(threshold, -output.remainder);
                let passes = if room < 0.0 {
                    1.0
                } else {
                    tail.probability(room, self.inequality)
                };
                share = add_up(share, passes);
            }
            total = add_up(total, mul_up(cell.weight, lesser(share, 1.0)));
            if total > self.allowance {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds the tails of a cell, unless it has them.
    fn measure(&mut self, position: usize) -> Result<(), Error> {
        let candidate = &mut self.cells[position];
        if candidate.tails.is_empty() {
            let cell = self.grid.cell(candidate.number);
            let measure = self.grid.measure(&cell, &self.degrees, self.work)?;
            for expansion in self.expansions {
                candidate
                    .tails
                    .push(expansion.tail(&self.binomials, &measure, self.work)?);
            }
        }
        Ok(())
    }
}
