//! Ball arithmetic on double-double centres, which encloses a real number to about 100 bits.
//!
//! Each operation adds what it rounds away to the radius, so an exact result has a radius of zero
//! and a tie can be told from a near miss. Sums and products are split by the error-free
//! transformations of Knuth and Dekker.
//!
//! A result's radius is each operand's radius times the slope by that operand, plus a bound on all
//! that is not linear in them. [`Ellipsoid`](super::ellipsoid::Ellipsoid) relies on that.

use crate::numbers::format::{power_of_two, LEAST_DOUBLE};
use crate::numbers::interval::{add_down, add_up, Interval};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The numbers within `radius` of `hi + lo`, where `hi` is that sum rounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub hi: f64,
    pub lo: f64,
    /// Infinite or NaN if the number is undefined, or too large for a double.
    pub radius: f64,
}

const ROUNDOFF: f64 = power_of_two(-53);

/// Makes up for the few roundings in a radius, and for `lo` wherever `hi` stands for the centre.
const WIDER: f64 = 1.0 + power_of_two(-48);

/// Covers underflow in one operation. Dekker's product loses at most 3.5 least doubles to it
/// (Boldo, "Pitfalls of a full floating-point proof", 2006).
const UNDERFLOW: f64 = 8.0 * LEAST_DOUBLE;

/// The low half of a product over this size does not underflow.
const SMALL: f64 = 1e-250;

/// Splitting a number under this size does not overflow.
const LARGE: f64 = 1e290;

/// `f64::abs` without its call.
#[inline(always)]
pub(super) fn size(x: f64) -> f64 {
    if x < 0.0 {
        -x
    } else {
        x
    }
}

/// The rounded sum, and exactly what it lacks.
#[inline(always)]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// The rounded product, and what it lacks: exactly, but for underflow.
fn two_product(a: f64, b: f64) -> (f64, f64) {
    const SPLIT: f64 = power_of_two(27) + 1.0;
    const SHIFT: f64 = power_of_two(128);
    if size(a) > LARGE || size(b) > LARGE {
        if !(a * b).is_finite() {
            return (f64::NAN, f64::NAN);
        }
        let (large, other) = if size(a) > LARGE { (a, b) } else { (b, a) };
        let (product, rest) = two_product(large / SHIFT, other);
        return (product * SHIFT, rest * SHIFT);
    }
    let (a_high, b_high) = (SPLIT * a - (SPLIT * a - a), SPLIT * b - (SPLIT * b - b));
    let (a_low, b_low, product) = (a - a_high, b - b_high, a * b);
    let rest = (a_high * b_high - product) + a_high * b_low + a_low * b_high;
    (product, rest + a_low * b_low)
}

impl Ball {
    pub const ZERO: Self = Self::exact(0.0);
    pub const ONE: Self = Self::exact(1.0);
    pub const UNKNOWN: Self = Self::new(0.0, 0.0, f64::INFINITY);

    #[inline(always)]
    pub const fn new(hi: f64, lo: f64, radius: f64) -> Self {
        Self { hi, lo, radius }
    }

    /// The finite double `x`.
    #[inline(always)]
    pub const fn exact(x: f64) -> Self {
        Self::new(x, 0.0, 0.0)
    }

    /// Encloses `range`, and is unknown if that is unbounded or NaN.
    pub fn around(range: Interval) -> Self {
        if !range.is_bounded() {
            return Self::UNKNOWN;
        } else if range.lo == range.hi {
            return Self::exact(range.lo);
        }
        // Halving is exact but for underflow, so the ball of a few floats ends just where they do.
        let (lo, hi) = (0.5 * range.lo, 0.5 * range.hi);
        let is_exact = 2.0 * lo == range.lo && 2.0 * hi == range.hi;
        let (middle, rest) = two_sum(lo, hi);
        Self::new(middle, rest, add_up(hi, -lo)).widen(if is_exact { 0.0 } else { UNDERFLOW })
    }

    #[inline(always)]
    pub fn is_known(&self) -> bool {
        self.radius < f64::INFINITY
    }

    /// Whether it is exactly the double `hi`.
    #[inline(always)]
    pub fn is_double(&self) -> bool {
        self.radius == 0.0 && self.lo == 0.0
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.hi == 0.0 && self.radius == 0.0
    }

    pub fn centre(self) -> Self {
        Self::new(self.hi, self.lo, 0.0)
    }

    pub fn widen(self, distance: f64) -> Self {
        Self::new(self.hi, self.lo, add_up(self.radius, distance))
    }

    /// The doubles that enclose it. It must be known.
    pub fn interval(&self) -> Interval {
        Interval::new(
            add_down(self.hi, add_down(self.lo, -self.radius)),
            add_up(self.hi, add_up(self.lo, self.radius)),
        )
    }

    /// The doubles that it holds: an empty interval if there are none. It must be known.
    pub fn doubles(&self) -> Interval {
        Interval::new(
            add_up(self.hi, add_down(self.lo, -self.radius)),
            add_down(self.hi, add_up(self.lo, self.radius)),
        )
    }

    /// Encloses both.
    pub fn hull(self, other: Self) -> Self {
        let gap = other - self.centre();
        if !(self.is_known() && gap.is_known()) {
            return Self::UNKNOWN;
        }
        self.centre() + Self::around(gap.interval().hull(Interval::within(self.radius)))
    }

    /// The square root of a ball that is well above zero, or else unknown.
    pub fn sqrt(self) -> Self {
        if !(self.hi > 0.0 && self.radius <= 0.5 * self.hi) {
            return if self.is_zero() { self } else { Self::UNKNOWN };
        }
        // From t = -1 on, √(1 + t) is within t²/2 of 1 + t/2. Here 1 + t is self / root².
        let root = Self::exact(self.hi.sqrt());
        let step = (self - root * root) / (root + root);
        if step.is_zero() {
            return root;
        }
        let reach = size(step.hi) + step.radius;
        (root + step).widen(2.0 * reach * (reach / root.hi) * WIDER + UNDERFLOW)
    }
}

impl Neg for Ball {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo, self.radius)
    }
}

impl Add for Ball {
    type Output = Self;
    /// An overflow makes `lo` NaN, and with it the radius.
    fn add(self, other: Self) -> Self {
        let (mut hi, mut lo) = two_sum(self.hi, other.hi);
        let mut radius = self.radius + other.radius;
        if self.lo != 0.0 || other.lo != 0.0 {
            let (lows, first) = two_sum(self.lo, other.lo);
            let (rest, second) = two_sum(lo, lows);
            (hi, lo) = two_sum(hi, rest);
            radius += size(first) + size(second);
        }
        Self::new(hi, lo, radius * WIDER + 0.0 * lo)
    }
}

impl Sub for Ball {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let (product, rest) = two_product(self.hi, other.hi);
        if self.is_double() && other.is_double() && size(product) > SMALL {
            return Self::new(product, rest, 0.0 * rest);
        }
        let inherited =
            self.radius * (size(other.hi) + other.radius) + other.radius * size(self.hi);
        if inherited == 0.0 && (self.is_zero() || other.is_zero()) {
            return Self::exact(product);
        }
        // The two cross terms round, so do two sums, and the product of the low parts is left out.
        let (first, second) = (self.hi * other.lo, self.lo * other.hi);
        let (hi, lo) = two_sum(product, rest + (first + second));
        let rounding = ROUNDOFF * (4.0 * (size(first) + size(second)) + size(rest));
        Self::new(
            hi,
            lo,
            (inherited + rounding) * WIDER + UNDERFLOW + 0.0 * lo,
        )
    }
}

impl Div for Ball {
    type Output = Self;
    /// For any `q`, `a / b` is `q + (a - q b) / b`, and the second term needs only a double.
    fn div(self, divisor: Self) -> Self {
        let slack = (size(divisor.lo) + divisor.radius) * WIDER;
        let least = size(divisor.hi) - slack;
        if !(least > 0.0 && self.is_known()) {
            return Self::UNKNOWN;
        }
        let quotient = Self::exact(self.hi / divisor.hi);
        let remainder = self - quotient * divisor;
        if remainder.is_zero() {
            return quotient;
        }
        let correction = remainder.hi / divisor.hi;
        let doubt = remainder.radius + size(remainder.lo) + size(correction) * slack + UNDERFLOW;
        let (hi, lo) = two_sum(quotient.hi, correction);
        let radius = doubt / least + ROUNDOFF * size(correction);
        Self::new(hi, lo, radius * WIDER + UNDERFLOW + 0.0 * lo)
    }
}
