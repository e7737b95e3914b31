//! Enclosures of the elementary functions.
//!
//! They rest on the `libm` crate, which gives the same bits on every host. Its functions are
//! ports of musl's and err by at most a few ulps; every value here is given a margin of 16.

use super::{greater, lesser, sqrt_down, sqrt_up, Interval};
use crate::numbers::format::LEAST_DOUBLE;

const MARGIN: f64 = 16.0 * f64::EPSILON;

impl Interval {
    /// Encloses the true value of a function for which `libm` returned `value`.
    pub fn near(value: f64) -> Self {
        let finite = greater(lesser(value, f64::MAX), f64::MIN);
        let slack = finite.abs() * MARGIN + 16.0 * LEAST_DOUBLE;
        Self::new(finite - slack, finite + slack)
    }

    /// The image under an increasing function of `libm`, which is exactly `anchor.1` at `anchor.0`.
    ///
    /// The anchor keeps the margin from crossing the value that matters most, as in `ln(1) = 0`.
    pub fn increasing(self, function: fn(f64) -> f64, anchor: (f64, f64)) -> Self {
        let (lo, hi) = (
            Self::near(function(self.lo)).lo,
            Self::near(function(self.hi)).hi,
        );
        Self::new(
            if self.lo >= anchor.0 {
                greater(lo, anchor.1)
            } else {
                lo
            },
            if self.hi <= anchor.0 {
                lesser(hi, anchor.1)
            } else {
                hi
            },
        )
    }

    /// The square roots of the part that is not negative.
    pub fn sqrt(self) -> Self {
        Self::new(sqrt_down(self.lo), sqrt_up(self.hi))
    }

    pub fn exp(self) -> Self {
        self.increasing(libm::exp, (0.0, 1.0))
            .intersect(Self::NON_NEGATIVE)
    }

    /// The logarithms of the positive part.
    pub fn ln(self) -> Self {
        self.max(Self::ZERO).increasing(libm::log, (1.0, 0.0))
    }

    /// The arcsines of the part from -1 to 1.
    pub fn asin(self) -> Self {
        self.max(-Self::ONE)
            .min(Self::ONE)
            .increasing(libm::asin, (0.0, 0.0))
    }

    pub fn sin(self) -> Self {
        let wave = self.wave(libm::sin, 0.25);
        // Up to π the sine has the sign of its argument.
        Self::new(
            if self.lo >= 0.0 && self.hi <= Self::PI.lo {
                greater(wave.lo, 0.0)
            } else {
                wave.lo
            },
            if self.hi <= 0.0 && self.lo >= -Self::PI.lo {
                lesser(wave.hi, 0.0)
            } else {
                wave.hi
            },
        )
    }

    pub fn cos(self) -> Self {
        self.wave(libm::cos, 0.0)
    }

    /// The image under a sinusoid whose crests are `crest` turns past each whole turn. Between a
    /// crest and a trough it is monotone, so the ends decide unless one of those may lie inside.
    fn wave(self, function: fn(f64) -> f64, crest: f64) -> Self {
        let turns = self / Self::PI.scale(2.0) - Self::point(crest);
        let (has_crest, has_trough) = (
            turns.has_integer(),
            (turns - Self::point(0.5)).has_integer(),
        );
        let whole = Self::within(1.0);
        if has_crest && has_trough {
            return whole;
        }
        let ends = Self::near(function(self.lo)).hull(Self::near(function(self.hi)));
        Self::new(
            if has_trough { -1.0 } else { ends.lo },
            if has_crest { 1.0 } else { ends.hi },
        )
        .intersect(whole)
    }

    pub fn has_integer(self) -> bool {
        self.hi.floor() >= self.lo
    }
}
