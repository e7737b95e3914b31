//! What is known of a formula of fresh inputs, whatever its given parts are (step 2).
//!
//! The formula has two values. Its real value `R` reads the arguments, which are floats. Its smooth
//! value `T` reads one of them as it was drawn, before it was rounded, and so may have a density.

mod function;
mod input;

use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_down, add_up, div_up, lesser, mul_up, Interval};

/// The share of the outcomes that each level may set aside at each steep place. More would leave
/// nothing to gain, and less is not felt in any sum that a program can hold.
const SHARES: [f64; 12] = [
    0.4, 0.16, 0.064, 0.026, 0.01, 4e-3, 1.6e-3, 6.4e-4, 2.6e-4, 1e-4, 4e-5, 1.6e-5,
];

/// Most outcomes of a variable. The more it sets aside, the flatter is the density of the rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    /// At least the probability of the outcomes that are set aside.
    pub lost: f64,
    /// Encloses `R` and `T` on the rest.
    pub range: Interval,
    /// At least the total variation of the density of `T` on the rest, and so twice its height.
    /// It is infinite where there may be no density.
    pub variation: f64,
}

/// A formula of fresh inputs. The range and the moments hold for both `R` and `T`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub range: Interval,
    pub mean: Interval,
    /// At least the mean of its size.
    pub mean_size: f64,
    /// At least the mean of its square.
    pub mean_square: f64,
    /// How far `R` is from `T`.
    pub input_error: ErrorBound,
    pub levels: [Level; SHARES.len()],
}

impl Variable {
    /// Any fixed number in `range`.
    pub fn given(range: Interval) -> Self {
        let level = Level {
            lost: 0.0,
            range,
            variation: f64::INFINITY,
        };
        Self {
            range,
            mean: range,
            mean_size: range.mag(),
            mean_square: range.square().hi,
            input_error: ErrorBound::NONE,
            levels: [level; SHARES.len()],
        }
    }

    /// The sum of two independent variables. A mixture of shifted densities varies no more than each.
    pub fn plus(&self, other: &Self) -> Self {
        let (smooth, other) = self.smoother_first(other, 1.0, 1.0);
        let mut levels = smooth.levels;
        for (level, shift) in levels.iter_mut().zip(&other.levels) {
            level.lost = add_up(level.lost, shift.lost);
            level.range = level.range + shift.range;
        }
        let range = smooth.range + other.range;
        let squares = add_up(smooth.mean_square, other.mean_square);
        let crossed = mul_up(2.0, (smooth.mean * other.mean).hi);
        let mean_square = lesser(add_up(squares, crossed), range.square().hi);
        // A sum of one sign is no smaller than its terms, so a relative error of one holds for it.
        let signs = smooth.range.hull(other.range);
        let input_error = match signs.lo >= 0.0 || signs.hi <= 0.0 {
            true => smooth.input_error,
            false => ErrorBound::of(smooth.input_error.absolute),
        };
        Self {
            range,
            mean: smooth.mean + other.mean,
            mean_size: lesser(
                add_up(smooth.mean_size, other.mean_size),
                Interval::point(mean_square).sqrt().hi,
            ),
            mean_square,
            input_error,
            levels,
        }
    }

    /// The product of two independent variables. A factor `b` divides the variation by `|b|`.
    pub fn times(&self, other: &Self) -> Self {
        let (smooth, other) = self.smoother_first(other, self.mean_size, other.mean_size);
        let mut levels = smooth.levels;
        for (index, level) in levels.iter_mut().enumerate() {
            let (lost, reciprocal) = other.mean_reciprocal(index);
            level.lost = add_up(level.lost, lost);
            level.range = level.range * other.levels[index].range;
            level.variation = mul_up(level.variation, reciprocal);
        }
        let (error, factor) = (smooth.input_error, other.range.mag());
        Self {
            range: smooth.range * other.range,
            mean: smooth.mean * other.mean,
            mean_size: mul_up(smooth.mean_size, other.mean_size),
            mean_square: mul_up(smooth.mean_square, other.mean_square),
            input_error: ErrorBound {
                absolute: mul_up(error.absolute, factor),
                relative: error.relative,
                residue: mul_up(error.residue, factor),
            },
            levels,
        }
    }

    /// The minimum or the maximum of two variables, as `pick` says. It has a density only on a
    /// level on which the other is never picked.
    pub fn clipped(&self, other: &Self, pick: fn(Interval, Interval) -> Interval) -> Self {
        let (smooth, other) = self.smoother_first(other, 1.0, 1.0);
        let is_idle = |range: Interval| {
            let is_apart = range.hi <= other.range.lo || range.lo >= other.range.hi;
            is_apart && pick(range, other.range) == range
        };
        if is_idle(smooth.range) {
            return *smooth;
        }
        let mut levels = smooth.levels;
        for level in &mut levels {
            if !is_idle(level.range) {
                (level.range, level.variation) = (pick(level.range, other.range), f64::INFINITY);
            }
        }
        let error = ErrorBound::of(smooth.input_error.absolute);
        Self::from_levels(pick(smooth.range, other.range), levels, error)
    }

    /// The variable with these levels. A size passes that of a level only where the level is lost,
    /// which bounds the moments.
    fn from_levels(range: Interval, levels: [Level; SHARES.len()], error: ErrorBound) -> Self {
        let whole = Level {
            lost: 0.0,
            range,
            variation: f64::INFINITY,
        };
        let (mut mean_size, mut mean_square) = (0.0, 0.0);
        let (mut reached, mut beyond) = (Interval::ZERO, 1.0);
        for level in levels.iter().chain(&[whole]) {
            let size = reached.max(Interval::point(level.range.mag()));
            mean_size = add_up(mean_size, mul_up(beyond, (size - reached).hi));
            let rise = (size.square() - reached.square()).hi;
            mean_square = add_up(mean_square, mul_up(beyond, rise));
            (reached, beyond) = (size, lesser(beyond, level.lost));
        }
        Self {
            range,
            mean: range.intersect(Interval::within(mean_size)),
            mean_size,
            mean_square,
            input_error: error.within(0.0, range.mag()),
            levels,
        }
    }

    /// The operand whose `T` is used, and the one whose `R` is. Either choice is sound,
    /// and the variations are compared on the scales `own` and `others`.
    fn smoother_first<'a>(
        &'a self,
        other: &'a Self,
        own: f64,
        others: f64,
    ) -> (&'a Self, &'a Self) {
        let middle = SHARES.len() / 2;
        let has_density = self
            .levels
            .iter()
            .any(|level| level.variation < f64::INFINITY);
        match other.levels[middle].variation * others < self.levels[middle].variation * own
            || !has_density
        {
            true => (other, self),
            false => (self, other),
        }
    }

    /// A probability to set aside, and at least the mean of `1 / |R|` over the rest of a level.
    fn mean_reciprocal(&self, index: usize) -> (f64, f64) {
        let (level, share) = (&self.levels[index], SHARES[index]);
        let plain = div_up(1.0, level.range.mig());
        if level.variation == f64::INFINITY {
            return (level.lost, plain);
        }
        // Past the cut, the mean of 1 / |T| is greatest if a density of V / 2 crowds up to it.
        let cut = div_up(share, level.variation);
        let logarithm = Interval::point(add_up(1.0, div_up(1.0, share))).ln().hi;
        let least_ratio = add_down(1.0, -self.input_error.ratio(cut));
        let averaged = div_up(mul_up(level.variation, logarithm), least_ratio);
        if least_ratio > 0.0 && averaged < plain {
            (add_up(level.lost, mul_up(cut, level.variation)), averaged)
        } else {
            (level.lost, plain)
        }
    }
}
