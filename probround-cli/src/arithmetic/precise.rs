//! Real arithmetic and functions, to a chosen number of bits.

use astro_float::{BigFloat, Consts, RoundingMode, WORD_BIT_SIZE};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use probround_core::{Binary, Real, Unary};

const NEAREST: RoundingMode = RoundingMode::ToEven;
/// Functions need no correct rounding here, and the search for it may not end on an exact result.
const UNROUNDED: RoundingMode = RoundingMode::None;

/// Past this, `exp` is so far outside every format that its true size cannot matter.
const LARGEST_EXPONENT: f64 = 1e5;
/// An angle of more bits than this is no float, and would take too long to reduce.
const LONGEST_ANGLE: i32 = 2048;

/// How many of the last bits of a result may be wrong.
const NOISY_BITS: usize = 24;

/// The exact value of `x`.
pub fn exact(x: f64) -> BigFloat {
    // `from_f64` halves a subnormal number, so it is only given the fraction.
    let (fraction, exponent) = libm::frexp(x);
    scaled(BigFloat::from_f64(fraction, 64), exponent)
}

/// A double next to `x`, never further from zero.
pub fn approximate(x: &BigFloat) -> f64 {
    let Some((words, _, _, exponent, _)) = x.as_raw_parts() else {
        return if x.is_nan() { f64::NAN } else { f64::INFINITY };
    };
    let leading = words.iter().rev().take(64 / WORD_BIT_SIZE);
    let bits = leading.fold(0u128, |bits, &word| {
        bits << WORD_BIT_SIZE | u128::from(word)
    });
    let size = libm::ldexp((bits >> 11) as f64, exponent.saturating_sub(53));
    if x.is_negative() {
        -size
    } else {
        size
    }
}

/// The number of `bits` bits that is nearest to `x`, unless that is NaN or far outside every format.
pub fn rational(x: &BigFloat, bits: usize) -> Option<BigRational> {
    let mut x = x.clone();
    x.set_precision(bits, NEAREST).ok()?;
    let (words, _, _, exponent, _) = x.as_raw_parts()?;
    let size = words
        .iter()
        .rev()
        .fold(BigInt::ZERO, |high, &word| (high << WORD_BIT_SIZE) + word);
    let shift = Some(exponent).filter(|exponent| exponent.abs() < 5000)?
        - (words.len() * WORD_BIT_SIZE) as i32;
    Some(
        BigRational::from_integer(2.into()).pow(shift) * if x.is_negative() { -size } else { size },
    )
}

/// `x` times two to the power `shift`.
pub fn scaled(mut x: BigFloat, shift: i32) -> BigFloat {
    if let Some(exponent) = x.exponent().filter(|_| !x.is_zero()) {
        x.set_exponent(exponent.saturating_add(shift));
    }
    x
}

pub fn is_below_zero(x: &BigFloat) -> bool {
    x.is_negative() && !x.is_zero()
}

fn undefined() -> BigFloat {
    BigFloat::nan(None)
}

/// Arithmetic at `bits` of precision.
pub struct Precise {
    pub bits: usize,
    cache: Consts,
}

impl Precise {
    pub fn new() -> Option<Self> {
        Some(Precise {
            bits: 128,
            cache: Consts::new().ok()?,
        })
    }

    pub fn add(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        let sum = a.add(b, self.bits, NEAREST);
        // What is left of `x / 3 * 3 - x` is this arithmetic's own rounding. Kept, it would decide a tie.
        let noise = a
            .exponent()
            .map(|exponent| exponent.saturating_sub((self.bits - NOISY_BITS) as i32));
        if !a.is_zero()
            && sum
                .exponent()
                .zip(noise)
                .is_some_and(|(own, noise)| own < noise)
        {
            return exact(0.0);
        }
        sum
    }

    pub fn sub(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        self.add(a, &b.neg())
    }

    pub fn mul(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        a.mul(b, self.bits, NEAREST)
    }

    pub fn div(&self, a: &BigFloat, b: &BigFloat) -> BigFloat {
        if b.is_zero() {
            return undefined();
        }
        a.div(b, self.bits, NEAREST)
    }

    pub(super) fn pi(&mut self) -> BigFloat {
        self.cache.pi(self.bits, NEAREST)
    }

    pub fn literal(&self, number: &Real) -> BigFloat {
        let integer = |whole: &BigInt| {
            let append = |sum, digit: u32| self.add(&scaled(sum, 32), &exact(digit.into()));
            let size = whole.iter_u32_digits().rev().fold(exact(0.0), append);
            if whole.sign() == Sign::Minus {
                size.neg()
            } else {
                size
            }
        };
        self.div(
            &integer(number.as_ratio().numer()),
            &integer(number.as_ratio().denom()),
        )
    }

    /// `None` for a function that is not known here; NaN outside a function's domain.
    pub fn unary(&mut self, function: Unary, x: &BigFloat) -> Option<BigFloat> {
        let (bits, one) = (self.bits, exact(1.0));
        let periodic = matches!(function, Unary::Sin | Unary::Cos | Unary::Tan);
        if periodic && x.exponent() > Some(LONGEST_ANGLE) {
            return Some(undefined());
        }
        // A function may jump or end at an integer, so a number that is one but for noise becomes it.
        let has_edges = matches!(
            function,
            Unary::Floor
                | Unary::Ceil
                | Unary::Trunc
                | Unary::Fract
                | Unary::Asin
                | Unary::Acos
                | Unary::Acosh
        );
        let whole = has_edges.then(|| self.nearest_integer(x, Unary::Round));
        let x = whole
            .as_ref()
            .filter(|whole| self.sub(x, whole).is_zero())
            .unwrap_or(x);
        let library = match function {
            Unary::Erf => return self.error_functions(x).map(|[erf, _]| erf),
            Unary::Erfc => return self.error_functions(x).map(|[_, erfc]| erfc),
            Unary::Abs => return Some(x.abs()),
            Unary::Sqrt if x.is_zero() => return Some(exact(0.0)),
            Unary::Sqrt => return Some(x.sqrt(bits, NEAREST)),
            Unary::Cbrt => return Some(x.cbrt(bits, UNROUNDED)),
            Unary::Powi(n) => return Some(self.power(x, &exact(n.into()))),
            Unary::Exp2 => return Some(self.power(&exact(2.0), x)),
            Unary::Exp10 => return Some(self.power(&exact(10.0), x)),
            Unary::ExpM1 => {
                return self
                    .unary(Unary::Exp, x)
                    .map(|power| self.sub(&power, &one))
            }
            Unary::Ln1p => return self.unary(Unary::Ln, &self.add(x, &one)),
            Unary::Floor => return Some(x.floor()),
            Unary::Ceil => return Some(x.ceil()),
            Unary::Round | Unary::RoundTiesEven => return Some(self.nearest_integer(x, function)),
            Unary::Trunc => return Some(x.int()),
            Unary::Fract => return Some(self.sub(x, &x.int())),
            Unary::Exp => return Some(tamed(x).exp(bits, UNROUNDED, &mut self.cache)),
            Unary::Sinh => return Some(tamed(x).sinh(bits, UNROUNDED, &mut self.cache)),
            Unary::Cosh => return Some(tamed(x).cosh(bits, UNROUNDED, &mut self.cache)),
            Unary::Tanh => return Some(tamed(x).tanh(bits, UNROUNDED, &mut self.cache)),
            Unary::Ln => BigFloat::ln,
            Unary::Log2 => BigFloat::log2,
            Unary::Log10 => BigFloat::log10,
            Unary::Sin => BigFloat::sin,
            Unary::Cos => BigFloat::cos,
            Unary::Tan => BigFloat::tan,
            Unary::Asin => BigFloat::asin,
            Unary::Acos => BigFloat::acos,
            Unary::Atan => BigFloat::atan,
            Unary::Asinh => BigFloat::asinh,
            Unary::Acosh => BigFloat::acosh,
            Unary::Atanh => BigFloat::atanh,
            _ => return None,
        };
        Some(library(x, bits, UNROUNDED, &mut self.cache))
    }

    /// `None` for a function that is not known here; NaN outside a function's domain.
    pub fn binary(&mut self, function: Binary, a: &BigFloat, b: &BigFloat) -> Option<BigFloat> {
        Some(match function {
            Binary::Min => a.min(b),
            Binary::Max => a.max(b),
            Binary::Powf => self.power(a, b),
            Binary::Hypot => {
                self.unary(Unary::Sqrt, &self.add(&self.mul(a, a), &self.mul(b, b)))?
            }
            Binary::Rem | Binary::RemEuclid => {
                let remainder = self.sub(a, &self.mul(b, &self.div(a, b).int()));
                if function == Binary::RemEuclid && is_below_zero(&remainder) {
                    self.add(&remainder, &b.abs())
                } else {
                    remainder
                }
            }
            _ => return None,
        })
    }

    fn nearest_integer(&self, x: &BigFloat, function: Unary) -> BigFloat {
        let raised = self.add(&x.abs(), &exact(0.5));
        let mut size = raised.floor();
        if function == Unary::RoundTiesEven && size == raised && is_odd(&size) {
            size = self.sub(&size, &exact(1.0));
        }
        if x.is_negative() {
            size.neg()
        } else {
            size
        }
    }

    fn power(&mut self, base: &BigFloat, exponent: &BigFloat) -> BigFloat {
        let count = approximate(exponent);
        if exponent.is_zero() {
            return exact(1.0);
        }
        if exponent.is_int() && count.abs() <= 1024.0 {
            let product = base.powi(count.abs() as usize, self.bits, UNROUNDED);
            return if count < 0.0 {
                self.div(&exact(1.0), &product)
            } else {
                product
            };
        }
        if base.is_zero() {
            return if count > 0.0 { exact(0.0) } else { undefined() };
        }
        let logarithm = base.abs().ln(self.bits, UNROUNDED, &mut self.cache);
        let size =
            tamed(&self.mul(&logarithm, exponent)).exp(self.bits, UNROUNDED, &mut self.cache);
        match (base.is_negative(), exponent.is_int()) {
            (true, false) => undefined(),
            (true, true) if is_odd(exponent) => size.neg(),
            _ => size,
        }
    }

    /// `atan2`. Each coordinate comes with whether it is negative, which a zero may be too.
    pub fn angle(
        &mut self,
        (y, is_below): (&BigFloat, bool),
        (x, is_left): (&BigFloat, bool),
    ) -> BigFloat {
        let pi = self.pi();
        let half_turn = if is_below { pi.neg() } else { pi };
        let principal = match (y.is_zero(), x.is_zero()) {
            _ if y.is_nan() || x.is_nan() => return undefined(),
            (true, _) => exact(0.0),
            (false, true) => return scaled(half_turn, -1),
            _ => self.div(y, x).atan(self.bits, UNROUNDED, &mut self.cache),
        };
        if is_left {
            self.add(&principal, &half_turn)
        } else {
            principal
        }
    }
}

fn is_odd(integer: &BigFloat) -> bool {
    !scaled(integer.clone(), -1).is_int()
}

fn tamed(exponent: &BigFloat) -> BigFloat {
    exponent.clamp(&exact(-LARGEST_EXPONENT), &exact(LARGEST_EXPONENT))
}
