//! Keeps the radii of balls from growing in a feedback loop.
//!
//! Balls forget that two values share an error, so in `y = 2 y₁ - y₂` their radii more than double
//! at each turn, though the error hardly grows. Write the error of each step as a linear function
//! of its operands' errors plus a new term `ρ ξ` with `|ξ| ≤ 1`. The errors of all steps are then
//! `G ξ` for some matrix `G`. After `n` terms the error of step `k` is at most `√(n Pₖₖ)` for
//! `P = G Gᵀ`, by the inequality of Cauchy and Schwarz. `P` is updated as a covariance matrix is,
//! and only for the few values that will be read again.

use super::ball::size;
use super::function::Image;
use crate::numbers::format::power_of_two;

/// The most values whose errors are related. Any other counts as a new term wherever it is read.
const PLACES: usize = 24;

const FREE: usize = usize::MAX;

// What is stored must be no less than `P` as a quadratic form. With `s = Σ |slope| √Pᵢᵢ`, a new
// entry `(k, x)` is rounded by under `2⁻⁵¹ s √Pₓₓ`. By Gershgorin's theorem, it makes up for that to
// scale each `Pₓₓ` by the first figure, and to add `2⁻⁴⁶ s²` to `Pₖₖ`, which the second figure does.
// The third outweighs whatever underflows.
const OLD_MARGIN: f64 = 1.0 + power_of_two(-49);
const NEW_MARGIN: f64 = power_of_two(-44);
const FLOOR: f64 = 1e-300;

pub(super) struct Ellipsoid {
    /// `P`, row by row.
    matrix: Box<[f64]>,
    /// The step in each place.
    holders: [usize; PLACES],
    /// The step that last read each place.
    last_read: [usize; PLACES],
    /// The places from here on have not been used.
    used: usize,
    terms: f64,
}

impl Ellipsoid {
    pub fn new() -> Self {
        Self {
            matrix: vec![0.0; PLACES * PLACES].into(),
            holders: [FREE; PLACES],
            last_read: [0; PLACES],
            used: 0,
            terms: 0.0,
        }
    }

    /// Forgets the last run.
    pub fn clear(&mut self) {
        (self.used, self.terms) = (0, 0.0);
    }

    /// Takes in the known `image` of step `index`, whose `operands` have these `radii`, and returns
    /// a radius for it that is no larger. `last_readers` has the last step that reads each step.
    pub fn narrow(
        &mut self,
        index: usize,
        image: &Image,
        operands: [usize; 3],
        radii: [f64; 3],
        last_readers: &[usize],
    ) -> f64 {
        let (matrix, used, radius) = (&mut *self.matrix, self.used, image.ball.radius);
        let (mut row, mut slopes) = ([0.0; PLACES], [0.0; PLACES]);
        // The new term is the radius less its linear parts, with a margin for that subtraction.
        let (mut own, mut scale) = (radius + radius * power_of_two(-48), 0.0);
        let mut place = 0;
        while place < used {
            let mut operand = 0;
            while operand < 3 {
                let slope = image.slopes[operand];
                if self.holders[place] == operands[operand] && slope != 0.0 {
                    own -= size(slope) * radii[operand];
                    scale += slope * (slope * matrix[place * PLACES + place]);
                    slopes[place] += slope;
                    self.last_read[place] = index;
                    let mut other = 0;
                    while other < used {
                        row[other] += slope * matrix[place * PLACES + other];
                        other += 1;
                    }
                }
                operand += 1;
            }
            place += 1;
        }

        let mut variance = own * own + NEW_MARGIN * (own * own + scale) + FLOOR;
        // The step takes a place that no later step reads, or else the one that has waited longest.
        let (mut free, mut stalest) = (used, 0);
        place = 0;
        while place < used {
            if slopes[place] != 0.0 {
                variance += slopes[place] * row[place];
            }
            matrix[place * PLACES + place] *= OLD_MARGIN;
            if last_readers[self.holders[place]] <= index {
                free = place;
            } else if self.last_read[place] < self.last_read[stalest] {
                stalest = place;
            }
            place += 1;
        }
        let here = if free < PLACES { free } else { stalest };
        self.used += (here == used) as usize;
        (self.holders[here], self.last_read[here], row[here]) = (index, index, variance);
        place = 0;
        while place < self.used {
            matrix[here * PLACES + place] = row[place];
            matrix[place * PLACES + here] = row[place];
            place += 1;
        }
        self.terms += 1.0;
        // After an overflow the bound is infinite or NaN, and so is not taken.
        let bound = (self.terms * variance).sqrt() * OLD_MARGIN;
        if bound < radius {
            bound
        } else {
            radius
        }
    }
}
