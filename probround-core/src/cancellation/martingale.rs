//! What one addition of a fresh term costs (steps 3 and 4), and what many cost together (step 5).

use super::variable::{Level, Variable};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, div_up, greater, lesser, mul_up, Interval};
use crate::Format;

/// Bounds on a random number given all that came before it, or the totals of several.
#[derive(Clone, Copy, Debug)]
pub(super) struct Increment {
    pub mean: f64,
    pub mean_square: f64,
    pub largest: f64,
}

/// What one addition, or several, add to the error of a sum in each direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Charge {
    /// The rounding of the sum with the smooth term, moved by its distance `h` from the float term.
    pub rounding: Increment,
    /// The part of the term's own errors that grows with its size.
    pub scaled_errors: Increment,
    /// The rest of them.
    pub fixed_errors: f64,
}

/// Each of the two parts of `h` is relative only up to this, so that their total is under 0.01.
const MOST_RELATIVE: f64 = 0.004;

/// Moving `T` by up to `0.01 |T|` multiplies the variation of its density by less than this.
const STRETCH: f64 = 1.03;

/// The roundings upward, the roundings downward and the terms' errors may each pass their bound.
const WAYS_TO_FAIL: f64 = 3.0;

impl Charge {
    /// For a `term` whose float has `error`, in a sum of `format` that is at most `size`.
    pub fn new(term: &Variable, error: ErrorBound, format: &Format, size: f64) -> Option<Self> {
        let input_error = one_form(term.input_error, term);
        let distance = input_error.then(one_form(error, term));
        let farthest = add_up(
            mul_up(distance.relative, term.range.mag()),
            distance.residue,
        );
        let size = add_up(size, 2.0 * farthest);
        if !(format.is_binary() && size < 0.25 * format.max) {
            return None;
        }
        let relative = add_up(distance.relative, input_error.relative);
        Some(Self {
            rounding: rounding(&term.levels, format.ulp(size)),
            scaled_errors: Increment {
                mean: mul_up(relative, term.mean_size),
                mean_square: mul_up(relative, mul_up(relative, term.mean_square)),
                largest: mul_up(relative, term.range.mag()),
            },
            fixed_errors: add_up(distance.residue, input_error.residue),
        })
    }

    /// About what it costs in a very long sum, where the deviations no longer count.
    pub fn mean(&self) -> f64 {
        self.rounding.mean + self.scaled_errors.mean + self.fixed_errors
    }

    pub fn plus(self, later: Self) -> Self {
        Self {
            rounding: self.rounding.plus(later.rounding),
            scaled_errors: self.scaled_errors.plus(later.scaled_errors),
            fixed_errors: add_up(self.fixed_errors, later.fixed_errors),
        }
    }

    /// What it does not pass in either direction, but for a chance of `allowance`.
    pub fn bound(&self, allowance: f64) -> f64 {
        let rarity = (Interval::point(WAYS_TO_FAIL) / Interval::point(allowance)).ln();
        let reach = add_up(
            self.rounding.reach(rarity.hi),
            self.scaled_errors.reach(rarity.hi),
        );
        add_up(reach, self.fixed_errors)
    }
}

/// `error` with whichever of its two bounds is less on average as its relative one.
fn one_form(error: ErrorBound, term: &Variable) -> ErrorBound {
    let mean = error.relative * term.mean_size + error.residue;
    match error.relative <= MOST_RELATIVE && mean < error.absolute {
        true => error,
        false => ErrorBound::of(error.absolute),
    }
}

/// The rounding of a fixed number plus a term with these `levels`, among floats at most `spacing`
/// apart. Its mean is bounded in size.
pub(super) fn rounding(levels: &[Level], spacing: f64) -> Increment {
    // In units of the spacing: the mean, and the level's loss and variation. Losing all is a level too.
    let mut best = (0.5, 1.0, 0.0);
    for level in levels {
        let variation = mul_up(mul_up(STRETCH, level.variation), spacing);
        let mean = add_up(mul_up(variation, 1.0 / 16.0), mul_up(level.lost, 0.5));
        if mean < best.0 {
            best = (mean, level.lost, variation);
        }
    }
    let (mean, lost, variation) = best;
    let excess = add_up(div_up(lost, 6.0), div_up(variation, 60.0));
    let mean_square = lesser(add_up(div_up(1.0, 12.0), excess), 0.25);
    Increment {
        mean: mul_up(mean, spacing),
        mean_square: mul_up(mul_up(mean_square, spacing), spacing),
        largest: mul_up(0.5, spacing),
    }
}

impl Increment {
    fn plus(self, other: Self) -> Self {
        Self {
            mean: add_up(self.mean, other.mean),
            mean_square: add_up(self.mean_square, other.mean_square),
            largest: greater(self.largest, other.largest),
        }
    }

    /// Freedman's inequality: no partial sum passes this, but for a chance of `exp(-rarity)`.
    pub fn reach(self, rarity: f64) -> f64 {
        let deviation = Interval::point(mul_up(2.0 * rarity, self.mean_square)).sqrt();
        let skew = div_up(mul_up(self.largest, rarity), 3.0);
        add_up(self.mean, add_up(deviation.hi, skew))
    }
}
