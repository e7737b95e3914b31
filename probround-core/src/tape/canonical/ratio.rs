//! Small exact fractions. Big integers would cost many times as much unoptimized.

use crate::numbers::interval::Interval;
use crate::tape::odd_and_quantum;

/// A fraction in lowest terms, whose denominator is positive. An operation whose result would not
/// fit gives `None`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ratio {
    pub numerator: i64,
    pub denominator: i64,
}

/// Both parts stay under this, so that negating is safe and cross products fit an `i128`.
const LIMIT: i128 = 1 << 62;

impl Ratio {
    pub const ZERO: Self = Self::integer(0);
    pub const ONE: Self = Self::integer(1);

    const fn integer(numerator: i64) -> Self {
        Self {
            numerator,
            denominator: 1,
        }
    }

    pub fn new(mut numerator: i128, mut denominator: i128) -> Option<Self> {
        if denominator != 1 {
            let (mut a, mut b) = (numerator.abs(), denominator.abs());
            while b != 0 {
                (a, b) = (b, a % b);
            }
            let divisor = a * denominator.signum();
            numerator = numerator.checked_div(divisor)?;
            denominator /= divisor;
        }
        (-LIMIT < numerator && numerator < LIMIT && denominator < LIMIT).then_some(Self {
            numerator: numerator as i64,
            denominator: denominator as i64,
        })
    }

    pub fn from_f64(x: f64) -> Option<Self> {
        if x == 0.0 {
            return Some(Self::ZERO);
        } else if !(1e-18..1e18).contains(&x.abs()) {
            return None;
        }
        // The quantum is a power of two, so both parts are exact integers.
        let denominator = odd_and_quantum(x).1.min(1.0).recip();
        Self::new((x * denominator) as i128, denominator as i128)
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self {
            numerator: -self.numerator,
            denominator: self.denominator,
        }
    }

    pub fn abs(self) -> Self {
        Self {
            numerator: self.numerator.abs(),
            denominator: self.denominator,
        }
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let (a, b) = (self.denominator as i128, other.denominator as i128);
        Self::new(
            self.numerator as i128 * b + other.numerator as i128 * a,
            a * b,
        )
    }

    pub fn times(self, other: Self) -> Option<Self> {
        Self::new(
            self.numerator as i128 * other.numerator as i128,
            self.denominator as i128 * other.denominator as i128,
        )
    }

    pub fn over(self, other: Self) -> Option<Self> {
        Self::new(
            self.numerator as i128 * other.denominator as i128,
            self.denominator as i128 * other.numerator as i128,
        )
    }

    pub fn power(self, exponent: i32) -> Option<Self> {
        let mut power = Self::ONE;
        for _ in 0..exponent.unsigned_abs() {
            power = if exponent > 0 {
                power.times(self)?
            } else {
                power.over(self)?
            };
        }
        Some(power)
    }

    /// The square root of its size, if that is a fraction too.
    pub fn root(self) -> Option<Self> {
        let root = Self {
            numerator: self.numerator.abs().isqrt(),
            denominator: self.denominator.isqrt(),
        };
        (root.times(root)? == self.abs()).then_some(root)
    }

    pub fn enclosure(self) -> Interval {
        let of = |integer: i64| {
            let near = integer as f64;
            match near as i64 == integer {
                true => Interval::point(near),
                false => Interval::new(near.next_down(), near.next_up()),
            }
        };
        match self.denominator {
            1 => of(self.numerator),
            denominator => of(self.numerator) / of(denominator),
        }
    }
}
