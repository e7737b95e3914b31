//! Floating-point formats, and how much rounding to one can move a number.

use crate::numbers::interval::{add_down, add_up, mul_up, Interval};

/// A floating-point format that rounds to nearest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    /// The significand's bits, or 0 where nothing is known of the format but its error bounds.
    pub(crate) bits: u32,
    pub(crate) epsilon: f64,
    pub(crate) delta: f64,
    /// The least positive value of a binary format.
    pub(crate) tiny: f64,
    pub(crate) max: f64,
}

impl Format {
    /// IEEE 754 binary16.
    pub const F16: Self = Self::binary(11, power_of_two(-24), 65504.0);
    /// bfloat16.
    pub const BF16: Self = Self::binary(8, power_of_two(-133), 255.0 * power_of_two(120));
    /// IEEE 754 binary32, Rust's `f32`.
    pub const F32: Self = Self::binary(24, power_of_two(-149), f32::MAX as f64);
    /// IEEE 754 binary64, Rust's `f64`.
    pub const F64: Self = Self::binary(53, LEAST_DOUBLE, f64::MAX);
    /// The real numbers.
    pub(crate) const EXACT: Self = Self::model(0.0, 0.0);

    /// A format whose rounding moves `x` by at most `epsilon * |x| + delta`, taken not to overflow.
    ///
    /// Where both are powers of two and `epsilon` is at least 2⁻⁵³, it is the binary format that has
    /// them as its unit round-off and half its least value. Returns `None` unless `epsilon` is over
    /// 0 and at most 1/4, and `delta` is from 0 up to, but not including, 1.
    pub fn custom(epsilon: f64, delta: f64) -> Option<Self> {
        if !(epsilon > 0.0 && epsilon <= 0.25 && (0.0..1.0).contains(&delta)) {
            return None;
        }
        let is_power = |x: f64| x > 0.0 && binade(x) == x;
        Some(
            if is_power(epsilon) && is_power(delta) && epsilon >= Self::F64.epsilon {
                Self::binary(
                    -libm::ilogb(epsilon) as u32,
                    2.0 * delta,
                    power_of_two(1023),
                )
            } else {
                Self::model(epsilon, delta)
            },
        )
    }

    /// The unit round-off: the greatest relative error of rounding a normal number.
    pub fn epsilon(self) -> f64 {
        self.epsilon
    }

    /// The greatest absolute error of rounding a subnormal number.
    pub fn delta(self) -> f64 {
        self.delta
    }

    const fn binary(bits: u32, tiny: f64, max: f64) -> Self {
        // Half the least double is no double, so that one format is given a whole spacing.
        let delta = if tiny == LEAST_DOUBLE {
            tiny
        } else {
            tiny / 2.0
        };
        Self {
            bits,
            epsilon: power_of_two(-(bits as i32)),
            delta,
            tiny,
            max,
        }
    }

    const fn model(epsilon: f64, delta: f64) -> Self {
        Self {
            bits: 0,
            epsilon,
            delta,
            tiny: 0.0,
            max: f64::MAX,
        }
    }

    /// Whether the values of the format are known, so that rules about exact results apply.
    pub(crate) fn is_binary(&self) -> bool {
        self.bits != 0
    }

    /// Whether every value of `other` is a value of this format.
    pub(crate) fn contains(&self, other: &Self) -> bool {
        self == other
            || (other.is_binary()
                && self.bits >= other.bits
                && self.tiny <= other.tiny
                && self.max >= other.max)
    }

    /// The spacing of values at the size `magnitude`; for a format that is not binary, its analogue.
    #[inline(always)]
    pub(crate) fn ulp(&self, magnitude: f64) -> f64 {
        let spacing = binade(magnitude) * (2.0 * self.epsilon);
        let least = if self.bits == 0 {
            2.0 * self.delta
        } else {
            self.tiny
        };
        if spacing > least {
            spacing
        } else {
            least
        }
    }

    /// A power of two that divides every value in `range`, or 0 if the format is not binary.
    #[inline(always)]
    pub(crate) fn quantum(&self, range: Interval) -> f64 {
        if self.bits == 0 {
            0.0
        } else {
            self.ulp(range.mig())
        }
    }

    /// Whether a binary format holds every multiple of the power of two `quantum`, up to `magnitude`.
    #[inline(always)]
    pub(crate) fn holds_multiples(&self, quantum: f64, magnitude: f64) -> bool {
        quantum >= self.tiny && magnitude <= quantum / self.epsilon
    }

    /// The most that rounding moves a number whose size is at most `magnitude`.
    #[inline(always)]
    pub(crate) fn rounding_error(&self, magnitude: f64) -> f64 {
        if self.bits == 0 {
            return add_up(mul_up(magnitude, self.epsilon), self.delta);
        }
        let power = binade(magnitude);
        let half_ulp = power * self.epsilon;
        if half_ulp <= self.delta {
            // Zero is a value too, so nothing moves by more than its size.
            return if magnitude < self.delta {
                magnitude
            } else {
                self.delta
            };
        }
        // Below `power` the spacing is half as wide, and above it nothing moves further than to it.
        let excess = magnitude - power;
        if excess >= half_ulp {
            half_ulp
        } else if excess > 0.5 * half_ulp {
            excess
        } else {
            0.5 * half_ulp
        }
    }

    /// The value of a binary format nearest to `x`, ties to even.
    pub(crate) fn nearest(&self, x: f64) -> f64 {
        if !x.is_finite() {
            return x;
        }
        let spacing = self.ulp(x.abs());
        let rounded = libm::rint(x / spacing) * spacing;
        if rounded.abs() > self.max {
            f64::INFINITY.copysign(x)
        } else {
            rounded
        }
    }

    /// Encloses the rounded values of all of `x`. Rounding is monotone, so the ends decide.
    #[inline(always)]
    pub(crate) fn round(&self, x: Interval) -> Interval {
        if self.bits == 24 && self.max == f32::MAX as f64 {
            return Interval::new(x.lo as f32 as f64, x.hi as f32 as f64);
        } else if self.bits == 53 && self.max == f64::MAX {
            return x;
        } else if self.is_binary() {
            return Interval::new(self.nearest(x.lo), self.nearest(x.hi));
        }
        // Whatever the format, rounding keeps the sign.
        let lo = add_down(x.lo, -self.rounding_error(x.lo.abs()));
        let hi = add_up(x.hi, self.rounding_error(x.hi.abs()));
        Interval::new(
            if x.lo >= 0.0 { lo.max(0.0) } else { lo },
            if x.hi <= 0.0 { hi.min(0.0) } else { hi },
        )
    }
}

pub(crate) const LEAST_DOUBLE: f64 = f64::from_bits(1);

/// 2 to the power `exponent`, which must give a normal double.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The greatest power of two that is at most the size of `x`; 0 for a subnormal double.
#[inline(always)]
pub(crate) fn binade(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & 0x7ff0_0000_0000_0000)
}
