//! A partition of the inputs' ranges into cells.

use super::domain::{Domain, Source};
use super::polynomial::Polynomial;
use super::work::Work;
use crate::distribution::Moments;
use crate::numbers::format::power_of_two;
use crate::numbers::interval::{add_up, greater, lesser, mul_up, Interval};
use crate::{Error, Family};
use std::collections::HashMap;

/// A stretch of one distribution.
struct Part<'a> {
    source: &'a Source,
    range: Interval,
    /// At least its probability.
    weight: f64,
    /// Those found so far: most cells never need any.
    moments: Moments,
}

/// The products of the inputs' parts, numbered from 0.
pub(super) struct Grid<'a> {
    parts: Vec<Part<'a>>,
    /// For each input, its first part and its number of parts. Like inputs share them.
    axes: Vec<(usize, usize)>,
    /// At least the probability of lying in no cell.
    pub outside: f64,
}

/// For each input, one of a grid's parts.
pub(super) struct Cell(Vec<usize>);

impl<'a> Grid<'a> {
    /// Cuts the range of each input into its entry of `counts` parts.
    pub fn new(domain: &'a Domain, counts: &[usize], work: &mut Work) -> Result<Self, Error> {
        let mut grid = Self {
            parts: Vec::new(),
            axes: Vec::new(),
            outside: 0.0,
        };
        let mut firsts = HashMap::new();
        for (&position, &count) in domain.source_of.iter().zip(counts) {
            let source = &domain.sources[position];
            let (range, outside) = if count == 1 {
                source.whole
            } else {
                source.core
            };
            let first = *firsts.entry((position, count)).or_insert(grid.parts.len());
            if first == grid.parts.len() {
                work.pay(count, 100)?;
                grid.add_parts(source, range, count);
            }
            grid.axes.push((first, count));
            grid.outside = add_up(grid.outside, outside);
        }
        Ok(grid)
    }

    /// Parts of equal width, or of equal ratio for a logarithmic family.
    fn add_parts(&mut self, source: &'a Source, whole: Interval, count: usize) {
        let by_ratio = whole.lo > 0.0
            && matches!(
                source.law.family,
                Family::LogUniform { .. } | Family::LogNormal { .. }
            );
        let mut lo = whole.lo;
        for index in 1..=count {
            let fraction = index as f64 / count as f64;
            let between = |a: f64, b: f64| a * (1.0 - fraction) + b * fraction;
            let edge = match by_ratio {
                _ if index == count => whole.hi,
                true => libm::exp(between(libm::log(whole.lo), libm::log(whole.hi))),
                false => between(whole.lo, whole.hi),
            };
            let range = Interval::new(lo, lesser(greater(edge, lo), whole.hi));
            let weight = source.law.probability(range).hi;
            self.parts.push(Part {
                source,
                range,
                weight,
                moments: Moments::default(),
            });
            lo = range.hi;
        }
    }

    /// The number of cells, or the most that a `usize` holds.
    pub fn len(&self) -> usize {
        self.axes
            .iter()
            .map(|axis| axis.1)
            .fold(1, usize::saturating_mul)
    }

    pub fn cell(&self, mut number: usize) -> Cell {
        let part = |&(first, count): &(usize, usize)| {
            let digit = number % count;
            number /= count;
            first + digit
        };
        Cell(self.axes.iter().map(part).collect())
    }

    /// At least the probability of `cell`, since the inputs are independent.
    pub fn weight(&self, cell: &Cell) -> f64 {
        cell.0
            .iter()
            .map(|&part| self.parts[part].weight)
            .fold(1.0, mul_up)
    }

    pub fn ranges(&self, cell: &Cell) -> Vec<Interval> {
        cell.0.iter().map(|&part| self.parts[part].range).collect()
    }

    /// The distribution within `cell`, with each input's moments up to its entry of `degrees`.
    pub fn measure<'g>(
        &'g mut self,
        cell: &Cell,
        degrees: &[usize],
        work: &mut Work,
    ) -> Result<Measure<'g>, Error> {
        for (&part, &degree) in cell.0.iter().zip(degrees) {
            let Part {
                source,
                range,
                moments,
                ..
            } = &mut self.parts[part];
            if degree > 0 && moments.size.len() <= degree {
                work.pay(degree / 8 + 8, 3 * degree + 100)?;
                *moments = source
                    .law
                    .moments(*range, power_of_two(source.exponent), degree);
            }
        }
        Ok(Measure(
            cell.0
                .iter()
                .map(|&part| &self.parts[part].moments)
                .collect(),
        ))
    }
}

/// The moments of each scaled input, given a cell.
pub(super) struct Measure<'a>(Vec<&'a Moments>);

impl Measure<'_> {
    /// Encloses the expectation. That of a monomial is a product, since the inputs are independent.
    pub fn mean(
        &self,
        polynomial: &Polynomial<Interval>,
        work: &mut Work,
    ) -> Result<Interval, Error> {
        let mut sum = Interval::ZERO;
        for (monomial, &coefficient) in polynomial.terms() {
            work.pay(monomial.len() + 2, 2)?;
            let mut product = coefficient;
            for factor in monomial {
                let moments = self.0[factor.input as usize];
                let table = if factor.signed {
                    &moments.signed
                } else {
                    &moments.size
                };
                product = product * table[factor.exponent as usize];
            }
            sum = sum + product;
        }
        Ok(sum)
    }
}
