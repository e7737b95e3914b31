//! Writes a sum as weighted squares of linear forms, which the rules on lengths then read.

use super::Algebra;
use crate::numbers::interval::{greater, mul_up, Interval};
use crate::tape::canonical::{Atom, Factor, Scaled};

/// A number that is at least `rest.lo` plus the sum of the squares of `rows`.
pub(in crate::facts) struct Squares {
    pub rows: Vec<Row>,
    /// Encloses what is not in the rows.
    pub rest: Interval,
    /// An atom of the rows, such as a mean, that stands for whatever number makes the sum least.
    /// Without one, the number is equal to the sum.
    pub free: Option<usize>,
}

/// `weight` times the square of `atom`, which is the sum of `terms`.
pub(in crate::facts) struct Row {
    pub weight: Interval,
    pub atom: usize,
    pub terms: Vec<Scaled>,
}

impl Algebra<'_> {
    /// `sign` times `atom` as a sum of squares, in the order in which they were computed.
    pub fn squares(&self, atom: usize, sign: f64) -> Option<Squares> {
        let terms = self.form.terms_of(atom, Interval::point(sign))?;
        let mut squares = Squares {
            rows: Vec::new(),
            rest: Interval::ZERO,
            free: None,
        };
        let mut negative = None;
        for term in self.form.expanded(terms) {
            match *term.factors {
                [Factor {
                    atom,
                    halves: 4,
                    is_signed: false,
                }] if term.scale.lo > 0.0 || (term.scale.hi < 0.0 && negative.is_none()) => {
                    let row = Row {
                        weight: term.scale,
                        atom,
                        terms: self
                            .form
                            .terms_of(atom, Interval::ONE)
                            .unwrap_or_else(|| vec![self.form.term_of_atom(atom)]),
                    };
                    match term.scale.lo > 0.0 {
                        true => squares.rows.push(row),
                        false => negative = Some(row),
                    }
                }
                _ => squares.rest = squares.rest + self.range(&term),
            }
        }
        squares.rows = crate::numbers::order::sorted_by(squares.rows, |row| row.atom as f64);
        match negative {
            Some(negative) => self.completed(squares, &negative),
            None => Some(squares),
        }
    }

    /// Takes in the `negative` square of `S = Σ uᵢyᵢ`, where each `wᵢyᵢ²` is among the `squares`.
    /// With `T = Σ uᵢ²/wᵢ`, the least of `Σ wᵢ(yᵢ - m uᵢ/wᵢ)²` over all `m` is `Σ wᵢyᵢ² - S²/T`. So a
    /// variance in one pass has the rows of one in two.
    fn completed(&self, mut squares: Squares, negative: &Row) -> Option<Squares> {
        let Atom::Sum(_) = self.form.atoms[negative.atom] else {
            return None;
        };
        let mut total = Interval::ZERO;
        for term in &negative.terms {
            let atom = self.form.plain(&term.factors)?;
            let position = squares.rows.binary_search_by_key(&atom, |row| row.atom);
            let row = &mut squares.rows[position.ok()?];
            total = total + term.scale.square() / row.weight;
            row.terms.push(Scaled {
                scale: -term.scale / row.weight,
                ..self.form.term_of_atom(negative.atom)
            });
        }
        // A negative square that is heavier than `S²/T` takes the rest of its weight at its greatest.
        let excess = greater((-negative.weight - total.recip()).hi, 0.0);
        let loss = mul_up(excess, self.range_of_atom(negative.atom).square().hi);
        squares.rest = Interval::new((squares.rest - Interval::point(loss)).lo, f64::INFINITY);
        squares.free = Some(negative.atom);
        Some(squares)
    }
}

impl Squares {
    /// The atom that every row has a multiple of, as the distances from a mean do.
    pub fn centre(&self, algebra: &Algebra<'_>) -> Option<usize> {
        let atom_of = |term: &Scaled| algebra.form.plain(&term.factors);
        let is_in_all = |atom: &usize| {
            let has_it = |row: &Row| row.terms.iter().any(|term| atom_of(term) == Some(*atom));
            self.rows.iter().all(has_it)
        };
        let first = self.rows.first().filter(|_| self.rows.len() > 1)?;
        first
            .terms
            .iter()
            .filter_map(atom_of)
            .filter(is_in_all)
            .max()
    }
}
