//! Closed intervals of doubles, rounded outward.
//!
//! An end may be infinite, which means that the real numbers enclosed have no known bound on that
//! side. The operations are written for an unoptimized build: plain comparisons, inlined.

mod directed;
mod elementary;

pub(crate) use directed::{
    add_down, add_up, div_down, div_up, mul_down, mul_up, sqrt_down, sqrt_up,
};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The real numbers from `lo` to `hi`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub lo: f64,
    pub hi: f64,
}

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    pub const UNIT: Self = Self::new(0.0, 1.0);
    pub const NON_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    pub const ENTIRE: Self = Self::within(f64::INFINITY);
    /// The double nearest π lies below it.
    pub const PI: Self = Self::new(std::f64::consts::PI, std::f64::consts::PI.next_up());

    #[inline(always)]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    #[inline(always)]
    pub const fn point(x: f64) -> Self {
        Self { lo: x, hi: x }
    }

    /// The numbers whose size is at most `radius`.
    #[inline(always)]
    pub const fn within(radius: f64) -> Self {
        Self {
            lo: -radius,
            hi: radius,
        }
    }

    /// A truth value as 1 or 0, or either where it is not known.
    pub fn truth(outcome: Option<bool>) -> Self {
        outcome.map_or(Self::UNIT, |holds| Self::point(u8::from(holds).into()))
    }

    /// The greatest size.
    #[inline(always)]
    pub fn mag(self) -> f64 {
        if self.hi > -self.lo {
            self.hi
        } else {
            -self.lo
        }
    }

    /// The least size.
    #[inline(always)]
    pub fn mig(self) -> f64 {
        if self.lo > 0.0 {
            self.lo
        } else if self.hi < 0.0 {
            -self.hi
        } else {
            0.0
        }
    }

    /// The width, not rounded outward: for steering only.
    #[inline(always)]
    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    /// At least the distance between any two of its points.
    pub fn diameter(self) -> f64 {
        add_up(self.hi, -self.lo)
    }

    /// A point near the middle.
    #[inline(always)]
    pub fn mid(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    #[inline(always)]
    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    /// Whether an intersection came out with nothing in it.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    #[inline(always)]
    pub fn is_bounded(self) -> bool {
        self.lo > f64::NEG_INFINITY && self.hi < f64::INFINITY
    }

    #[inline(always)]
    pub fn hull(self, other: Self) -> Self {
        Self {
            lo: lesser(self.lo, other.lo),
            hi: greater(self.hi, other.hi),
        }
    }

    #[inline(always)]
    pub fn intersect(self, other: Self) -> Self {
        Self {
            lo: greater(self.lo, other.lo),
            hi: lesser(self.hi, other.hi),
        }
    }

    /// Everything within `radius` of the interval.
    pub fn widen(self, radius: f64) -> Self {
        Self {
            lo: add_down(self.lo, -radius),
            hi: add_up(self.hi, radius),
        }
    }

    pub fn abs(self) -> Self {
        Self {
            lo: self.mig(),
            hi: self.mag(),
        }
    }

    /// The slopes of `abs`: 1 where nothing is negative, -1 where nothing is positive.
    pub fn sign(self) -> Self {
        if self.lo >= 0.0 {
            Self::ONE
        } else if self.hi <= 0.0 {
            Self::point(-1.0)
        } else {
            Self::within(1.0)
        }
    }

    pub fn min(self, other: Self) -> Self {
        Self {
            lo: lesser(self.lo, other.lo),
            hi: lesser(self.hi, other.hi),
        }
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            lo: greater(self.lo, other.lo),
            hi: greater(self.hi, other.hi),
        }
    }

    pub fn square(self) -> Self {
        let (least, most) = (self.mig(), self.mag());
        Self {
            lo: mul_down(least, least),
            hi: mul_up(most, most),
        }
    }

    pub fn scale(self, factor: f64) -> Self {
        self * Self::point(factor)
    }

    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// The `n`-th power. An odd one is increasing, and an even one depends on the size alone.
    pub fn pow(self, n: u32) -> Self {
        let of_sizes = |sizes: Self| {
            let (mut result, mut base, mut rest) = (Self::ONE, sizes, n);
            while rest > 0 {
                if rest % 2 == 1 {
                    result = result * base;
                }
                rest /= 2;
                base = base.square();
            }
            result
        };
        if n.is_multiple_of(2) || self.lo >= 0.0 {
            of_sizes(self.abs())
        } else if self.hi <= 0.0 {
            -of_sizes(-self)
        } else {
            let ends = [-self.lo, self.hi].map(|size| of_sizes(Self::new(0.0, size)).hi);
            Self::new(-ends[0], ends[1])
        }
    }
}

/// `f64::min` without its call or its care for NaN.
#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b {
        a
    } else {
        b
    }
}

/// `f64::max` without its call or its care for NaN.
#[inline(always)]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b {
        a
    } else {
        b
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self {
            lo: -self.hi,
            hi: -self.lo,
        }
    }
}

impl Add for Interval {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            lo: add_down(self.lo, other.lo),
            hi: add_up(self.hi, other.hi),
        }
    }
}

impl Sub for Interval {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            lo: add_down(self.lo, -other.hi),
            hi: add_up(self.hi, -other.lo),
        }
    }
}

impl Mul for Interval {
    type Output = Self;
    /// A product is monotone in each factor, in the direction of the other's sign.
    fn mul(self, y: Self) -> Self {
        let x = self;
        let (lo, hi);
        if x.lo >= 0.0 {
            lo = mul_down(if y.lo >= 0.0 { x.lo } else { x.hi }, y.lo);
            hi = mul_up(if y.hi >= 0.0 { x.hi } else { x.lo }, y.hi);
        } else if x.hi <= 0.0 {
            lo = mul_down(if y.hi >= 0.0 { x.lo } else { x.hi }, y.hi);
            hi = mul_up(if y.lo >= 0.0 { x.hi } else { x.lo }, y.lo);
        } else if y.lo >= 0.0 {
            lo = mul_down(x.lo, y.hi);
            hi = mul_up(x.hi, y.hi);
        } else if y.hi <= 0.0 {
            lo = mul_down(x.hi, y.lo);
            hi = mul_up(x.lo, y.lo);
        } else {
            lo = lesser(mul_down(x.lo, y.hi), mul_down(x.hi, y.lo));
            hi = greater(mul_up(x.lo, y.lo), mul_up(x.hi, y.hi));
        }
        Self { lo, hi }
    }
}

impl Div for Interval {
    type Output = Self;
    /// Encloses the quotients by the divisors that are not zero.
    fn div(self, y: Self) -> Self {
        let x = self;
        if y.lo >= 0.0 && y.hi > 0.0 {
            // Adding zero turns a negative zero, which would flip the infinity, into a positive one.
            let least = y.lo + 0.0;
            Self {
                lo: div_down(x.lo, if x.lo >= 0.0 { y.hi } else { least }),
                hi: div_up(x.hi, if x.hi >= 0.0 { least } else { y.hi }),
            }
        } else if y.hi <= 0.0 && y.lo < 0.0 {
            -x / -y
        } else {
            Self::ENTIRE
        }
    }
}
