//! A stand-in for the real numbers, with the functions that a program can call.

use crate::numbers::interval::Interval;
use crate::{Binary, Unary};
use astro_float::{BigFloat, Consts, Radix, RoundingMode};
use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};

const BITS: usize = 256;
/// Correct rounding is not needed, and searching for it never ends on some exact results.
const MODE: RoundingMode = RoundingMode::None;

thread_local! {
    static CONSTS: RefCell<Consts> = RefCell::new(Consts::new().unwrap());
}

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Precise(BigFloat);

pub fn precise(x: f64) -> Precise {
    if x.is_subnormal() {
        return precise(x * 2f64.powi(100)) / 2f64.powi(100);
    }
    Precise(BigFloat::from_f64(x, BITS))
}

macro_rules! functions {
    ($($name:ident)*) => {$(
        pub fn $name(&self) -> Self {
            Self(CONSTS.with_borrow_mut(|consts| self.0.$name(BITS, MODE, consts)))
        }
    )*};
}

impl Precise {
    functions!(exp ln sin cos asin atan sinh asinh atanh);

    pub fn decimal(text: &str) -> Self {
        Self(CONSTS.with_borrow_mut(|consts| BigFloat::parse(text, Radix::Dec, BITS, MODE, consts)))
    }

    pub fn pi() -> Self {
        Self(CONSTS.with_borrow_mut(|consts| consts.pi(BITS, MODE)))
    }

    pub fn sqrt(&self) -> Self {
        Self(self.0.sqrt(BITS, MODE))
    }

    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    /// A double within two steps of it.
    pub fn rough(&self) -> f64 {
        let Some((words, _, _, exponent, _)) = self.0.as_raw_parts() else {
            return f64::NAN;
        };
        let leading = words.iter().fold(0.0, |lower, &word| {
            libm::scalbn(lower + word as f64, -(astro_float::WORD_BIT_SIZE as i32))
        });
        libm::scalbn(leading, exponent) * if self.0.is_negative() { -1.0 } else { 1.0 }
    }

    /// Whether it is in `range`, but for this arithmetic's own error.
    pub fn is_in(&self, range: Interval) -> bool {
        let slack = self.abs() * 1e-45;
        (range.lo == f64::NEG_INFINITY || precise(range.lo) <= self.clone() + slack.clone())
            && (range.hi == f64::INFINITY || self.clone() - slack <= precise(range.hi))
    }

    /// The value of a function, unless it has none or an exponential is far past every double.
    pub fn unary(function: Unary, float: f64) -> Option<Self> {
        let (x, one) = (precise(float), precise(1.0));
        let moderate = || (float.abs() < 5000.0).then(|| x.clone());
        let log = |base: f64| precise(base).ln();
        let cosh = |x: Self| (x.exp() + (-x).exp()) / 2.0;
        let value = match function {
            Unary::Abs => x.abs(),
            Unary::Sqrt => x.sqrt(),
            Unary::Cbrt if float == 0.0 => x,
            Unary::Cbrt => (x.abs().ln() / 3.0).exp() * float.signum(),
            Unary::Powi(n) => {
                let power = (0..n.abs()).fold(one.clone(), |power, _| power * float);
                if n < 0 {
                    one / power
                } else {
                    power
                }
            }
            Unary::Exp => moderate()?.exp(),
            Unary::Exp2 => (moderate()? * log(2.0)).exp(),
            Unary::Exp10 => (moderate()? * log(10.0)).exp(),
            Unary::ExpM1 => (moderate()? / 2.0).exp() * (x / 2.0).sinh() * 2.0,
            Unary::Ln => x.ln(),
            Unary::Log2 => x.ln() / log(2.0),
            Unary::Log10 => x.ln() / log(10.0),
            Unary::Ln1p if float.abs() < 1e-9 => (x.clone() / (x + 2.0)).atanh() * 2.0,
            Unary::Ln1p => (x + 1.0).ln(),
            Unary::Sin => x.sin(),
            Unary::Cos => x.cos(),
            Unary::Tan => x.sin() / x.cos(),
            Unary::Asin => x.asin(),
            Unary::Acos => ((one - x) / 2.0).sqrt().asin() * 2.0,
            Unary::Atan => x.atan(),
            Unary::Sinh => moderate()?.sinh(),
            Unary::Cosh => cosh(moderate()?),
            Unary::Tanh => moderate()?.sinh() / cosh(x),
            Unary::Asinh => x.asinh(),
            Unary::Acosh => ((x - 1.0) / 2.0).sqrt().asinh() * 2.0,
            Unary::Atanh => x.atanh(),
            Unary::Floor => precise(libm::floor(float)),
            Unary::Ceil => precise(libm::ceil(float)),
            Unary::Round => precise(libm::round(float)),
            Unary::RoundTiesEven => precise(libm::rint(float)),
            Unary::Trunc => precise(libm::trunc(float)),
            Unary::Fract => x - libm::trunc(float),
            Unary::Erf if float.abs() < 6.0 => x.erf_by_series(),
            Unary::Erf => (one - x.abs().erfc_by_fraction()) * float.signum(),
            Unary::Erfc if float.abs() < 6.0 => one - x.erf_by_series(),
            Unary::Erfc if float > 0.0 => x.erfc_by_fraction(),
            Unary::Erfc => precise(2.0) - x.abs().erfc_by_fraction(),
        };
        value.finite()
    }

    /// Likewise. A power of zero to a positive exponent is zero.
    pub fn binary(function: Binary, a: f64, b: f64) -> Option<Self> {
        let (x, y) = (precise(a), precise(b));
        let value = match function {
            Binary::Min => precise(a.min(b)),
            Binary::Max => precise(a.max(b)),
            Binary::Powf if b == 0.0 => precise(1.0),
            Binary::Powf if a == 0.0 => (b > 0.0).then_some(x)?,
            Binary::Powf if a < 0.0 && b.fract() != 0.0 => return None,
            Binary::Powf => {
                let logarithm = Some(x.abs().ln() * y).filter(|log| log.rough().abs() < 5000.0)?;
                logarithm.exp() * if a < 0.0 && b % 2.0 != 0.0 { -1.0 } else { 1.0 }
            }
            Binary::Hypot => (x * a + y * b).sqrt(),
            Binary::Atan2 if b > 0.0 => (x / y).atan(),
            Binary::Atan2 if b < 0.0 => (x / y).atan() + Self::pi() * a.signum(),
            Binary::Atan2 => (a != 0.0).then(|| Self::pi() / 2.0 * a.signum())?,
            Binary::RemEuclid if a % b < 0.0 => precise(a % b) + b.abs(),
            Binary::Rem | Binary::RemEuclid => precise(a % b),
        };
        value.finite()
    }

    /// Abramowitz and Stegun, 7.1.6, whose terms have one sign.
    fn erf_by_series(&self) -> Self {
        let square = self.clone() * self.clone();
        let (mut term, mut sum) = (self.clone(), self.clone());
        let mut odd = 1.0;
        while term.rough().abs() > 1e-72 * sum.rough().abs() {
            odd += 2.0;
            term = term * square.clone() * 2.0 / odd;
            sum = sum + term.clone();
        }
        sum * (-square).exp() * 2.0 / Self::pi().sqrt()
    }

    /// Their 7.1.14, for a number from 6 on. Past 30 it is under every double, and is taken at 30.
    fn erfc_by_fraction(&self) -> Self {
        let x = precise(self.rough().min(30.0));
        let tail = (1..150).rev().fold(x.clone(), |tail, k| {
            x.clone() + precise(f64::from(k) / 2.0) / tail
        });
        (-(x.clone() * x)).exp() / tail / Self::pi().sqrt()
    }

    fn finite(self) -> Option<Self> {
        (!self.0.is_nan() && !self.0.is_inf()).then_some(self)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Precise {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(&other.0, BITS, RoundingMode::ToEven))
            }
        }

        impl $operator<f64> for Precise {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.$method(precise(other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Precise {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.neg())
    }
}
