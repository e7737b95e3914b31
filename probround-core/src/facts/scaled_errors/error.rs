//! An error that is written in terms of real values, and so keeps its scale.

use crate::facts::algebra::{Algebra, Size};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, div_up, greater, lesser, mul_up, Interval};
use crate::numbers::order::sorted_by;
use crate::tape::canonical::{product, Scaled};

/// How far a step is from its real value `v`: up to `relative |v|`, plus the `pieces`, plus up to
/// `residue`.
#[derive(Clone, Default)]
pub(super) struct Error {
    pub relative: f64,
    pub pieces: Vec<Piece>,
    /// Each piece may also be off by this share of itself.
    doubt: f64,
    pub residue: f64,
    /// At least the sum of the pieces' sizes, doubt included. So it also holds of any part of them.
    pub most: f64,
}

/// A real term times a number from -1 to 1. Pieces of one `source` have the same number.
#[derive(Clone)]
pub(super) struct Piece {
    term: Scaled,
    source: Option<usize>,
}

impl Error {
    /// An error of up to `size`, which all that inherit it have in common.
    pub fn of_source(size: f64, source: usize) -> Self {
        let term = Scaled {
            scale: Interval::point(size),
            factors: Vec::new(),
        };
        let source = Some(source);
        Self {
            pieces: vec![Piece { term, source }],
            most: size,
            ..Self::default()
        }
    }

    pub fn of_bound(relative: f64, residue: f64) -> Self {
        Self {
            relative,
            residue,
            ..Self::default()
        }
    }

    /// A bound on the error of a real value that is at most `size`.
    pub fn absolute(&self, size: f64) -> f64 {
        add_up(mul_up(self.relative, size), self.besides_relative())
    }

    pub fn besides_relative(&self) -> f64 {
        add_up(self.most, self.residue)
    }

    pub fn has_quotient(&self) -> bool {
        let is_quotient = |piece: &Piece| piece.term.factors.iter().any(|own| own.halves < 0);
        self.pieces.iter().any(is_quotient)
    }

    /// Makes the relative part a piece, for a step whose real `value` is at most `size`.
    pub fn spell_out(&mut self, value: Scaled, size: f64) {
        let relative = std::mem::take(&mut self.relative);
        if relative > 0.0 {
            let term = Scaled {
                scale: value.scale.scale(relative),
                factors: value.factors,
            };
            self.pieces.push(Piece { term, source: None });
            self.most = add_up(self.most, mul_up(relative, size));
        }
    }

    /// Both errors' pieces and residues, and the greater relative part.
    pub fn joined(mut self, mut other: Self) -> Self {
        if self.pieces.len() < other.pieces.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.pieces.append(&mut other.pieces);
        Self {
            relative: greater(self.relative, other.relative),
            doubt: greater(self.doubt, other.doubt),
            residue: add_up(self.residue, other.residue),
            most: add_up(self.most, other.most),
            pieces: self.pieces,
        }
    }

    /// Multiplies all but the relative part by `factor`, which is at most `size`.
    pub fn multiply(&mut self, factor: &Scaled, size: f64) {
        for Piece { term, .. } in &mut self.pieces {
            term.scale = term.scale * factor.scale;
            if !factor.factors.is_empty() {
                term.factors = product(&term.factors, &factor.factors, 1);
            }
        }
        (self.most, self.residue) = (mul_up(self.most, size), mul_up(self.residue, size));
    }

    /// Lets all but the relative part change by up to this `share` of itself.
    pub fn blur(&mut self, share: f64) {
        let grown = |own: f64| add_up(own, mul_up(own, share));
        (self.most, self.residue) = (grown(self.most), grown(self.residue));
        self.doubt = add_up(grown(self.doubt), share);
    }

    /// Adds a rounding, which is relative to the computed value.
    pub fn round(&mut self, rounding: ErrorBound) {
        self.blur(rounding.relative);
        self.relative = compounded(self.relative, rounding.relative);
        self.residue = add_up(self.residue, rounding.residue);
    }

    /// For a step that may pass on any part of each piece, with either sign.
    pub fn forget_sources(&mut self) {
        for piece in &mut self.pieces {
            piece.source = None;
        }
    }

    /// Adds up the pieces of each source where they cancel. That is so for the error of a mean in
    /// the sum of the squared distances from it, since the distances add up to zero.
    pub fn cancel(&mut self, algebra: &mut Algebra<'_>) {
        let shared = self.pieces.iter().filter(|piece| piece.source.is_some());
        if shared.count() < 2 || !algebra.spend(self.pieces.len()) {
            return;
        }
        let key = |piece: &Piece| piece.source.map_or(-1.0, |source| source as f64);
        let pieces = sorted_by(std::mem::take(&mut self.pieces), key);
        let (growth, mut most) = (add_up(1.0, self.doubt), 0.0);
        for group in pieces.chunk_by(|a, b| a.source == b.source) {
            let (mut apart, mut terms) = (0.0, Vec::with_capacity(group.len()));
            for piece in group {
                apart = add_up(apart, algebra.most_by_ranges(&Size::of(&piece.term)));
                terms.push(piece.term.clone());
            }
            let mut together = f64::INFINITY;
            if group.len() > 1 && group[0].source.is_some() {
                let sum = algebra.range_of_sum(&algebra.form.expanded(terms));
                together = add_up(sum.mag(), mul_up(self.doubt, apart));
            }
            if together < 0.01 * apart {
                self.residue = add_up(self.residue, together);
            } else {
                most = add_up(most, mul_up(apart, growth));
                self.pieces.extend_from_slice(group);
            }
        }
        self.most = lesser(most, self.most);
    }

    /// At least the size of the sum of the pieces, over the size of `divisor`.
    pub fn most_over(&self, algebra: &mut Algebra<'_>, divisor: &Scaled) -> f64 {
        let mut sizes = Vec::with_capacity(self.pieces.len());
        for Piece { term, .. } in &self.pieces {
            sizes.push(Size::of(&Scaled {
                scale: term.scale,
                factors: product(&term.factors, &divisor.factors, -1),
            }));
        }
        let most = mul_up(algebra.most(&sizes), add_up(1.0, self.doubt));
        div_up(most, divisor.scale.mig())
    }
}

/// The relative error of a product of two numbers that have these.
pub(super) fn compounded(a: f64, b: f64) -> f64 {
    add_up(add_up(a, b), mul_up(a, b))
}
