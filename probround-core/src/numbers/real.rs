//! Numbers as they are written.

use crate::numbers::interval::Interval;
use crate::Format;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use std::fmt;

/// The exact value of a literal.
///
/// A named constant such as π is held to 50 digits, and the analysis allows for the rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Real(BigRational);

/// Why a text is not a [`Real`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LiteralError {
    /// It is no decimal number.
    Malformed,
    /// It has over [`Real::MAX_DIGITS`] digits, or an exponent over [`Real::MAX_EXPONENT`] in size.
    TooLarge,
}

const NAMED: [(&str, &str); 21] = [
    ("PI", "3.1415926535897932384626433832795028841971693993751"),
    ("TAU", "6.2831853071795864769252867665590057683943387987502"),
    ("E", "2.7182818284590452353602874713526624977572470937000"),
    (
        "FRAC_PI_2",
        "1.5707963267948966192313216916397514420985846996876",
    ),
    (
        "FRAC_PI_3",
        "1.0471975511965977461542144610931676280657231331250",
    ),
    (
        "FRAC_PI_4",
        "0.78539816339744830961566084581987572104929234984378",
    ),
    (
        "FRAC_PI_6",
        "0.52359877559829887307710723054658381403286156656252",
    ),
    (
        "FRAC_PI_8",
        "0.39269908169872415480783042290993786052464617492189",
    ),
    (
        "FRAC_1_PI",
        "0.31830988618379067153776752674502872406891929148091",
    ),
    (
        "FRAC_2_PI",
        "0.63661977236758134307553505349005744813783858296183",
    ),
    (
        "FRAC_2_SQRT_PI",
        "1.1283791670955125738961589031215451716881012586580",
    ),
    (
        "SQRT_2",
        "1.4142135623730950488016887242096980785696718753769",
    ),
    (
        "FRAC_1_SQRT_2",
        "0.70710678118654752440084436210484903928483593768847",
    ),
    (
        "LN_2",
        "0.69314718055994530941723212145817656807550013436026",
    ),
    (
        "LN_10",
        "2.3025850929940456840179914546843642076011014886288",
    ),
    (
        "LOG2_E",
        "1.4426950408889634073599246810018921374266459541530",
    ),
    (
        "LOG2_10",
        "3.3219280948873623478703194294893901758648313930246",
    ),
    (
        "LOG10_E",
        "0.43429448190325182765112891891660508229439700580367",
    ),
    (
        "LOG10_2",
        "0.30102999566398119521373889472449302676818988146211",
    ),
    (
        "EULER_GAMMA",
        "0.57721566490153286060651209008240243104215933593992",
    ),
    (
        "GOLDEN_RATIO",
        "1.6180339887498948482045868343656381177203091798058",
    ),
];

impl Real {
    /// The most digits in a literal: enough to write any `f64` out in full.
    pub const MAX_DIGITS: usize = 1500;
    /// The largest size of a literal's exponent.
    pub const MAX_EXPONENT: u32 = 2000;

    /// Reads a decimal such as `-1`, `.5`, `2.` or `1_000.25e-3`.
    pub fn parse(text: &str) -> Result<Self, LiteralError> {
        let text = text.replace('_', "");
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let (negative, mantissa) = split_sign(mantissa);
        let (shrinks, exponent) = split_sign(exponent);
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let is_number = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        if !is_number(&digits) || !is_number(exponent) {
            return Err(LiteralError::Malformed);
        }
        let exponent = match exponent.parse::<u32>() {
            Ok(size) if size <= Self::MAX_EXPONENT && digits.len() <= Self::MAX_DIGITS => {
                size as i32
            }
            _ => return Err(LiteralError::TooLarge),
        };
        let exponent = if shrinks { -exponent } else { exponent } - fraction.len() as i32;
        let size: BigInt = digits.parse().map_err(|_| LiteralError::Malformed)?;
        let signed = if negative { -size } else { size };
        let scale = BigInt::from(10).pow(exponent.unsigned_abs());
        // Left unreduced: a greatest common divisor costs more than all else that a literal needs.
        Ok(Self(if exponent < 0 {
            BigRational::new_raw(signed, scale)
        } else {
            BigRational::from_integer(signed * scale)
        }))
    }

    /// The constant of `std::f64::consts` that has this name, such as `"PI"` or `"LN_2"`.
    pub fn named(name: &str) -> Option<Self> {
        let (_, digits) = NAMED.iter().find(|(known, _)| *known == name)?;
        Self::parse(digits).ok()
    }

    /// The exact value of `x`, if it is finite.
    pub fn from_f64(x: f64) -> Option<Self> {
        BigRational::from_float(x).map(Self)
    }

    /// The nearest `f64`, which is infinite past the largest.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }

    /// The value as a fraction, not always in lowest terms.
    pub fn as_ratio(&self) -> &BigRational {
        &self.0
    }

    /// The nearest value of `format`, and an enclosure of what `self` has beyond it.
    ///
    /// A format that is not binary has no known values, and gets the nearest double.
    pub(crate) fn round(&self, format: &Format) -> (f64, Interval) {
        let double = self.to_f64();
        let Some(near) = BigRational::from_float(double) else {
            return (double, Interval::ZERO);
        };
        let excess = self.0.numer() * near.denom() - near.numer() * self.0.denom();
        let (exact, above) = (excess.is_zero(), excess.is_positive());
        let rest = if exact {
            Interval::ZERO
        } else {
            // One step outward also covers the digits that a named constant leaves out.
            let rest = Self(BigRational::new_raw(excess, self.0.denom() * near.denom())).to_f64();
            Interval::new(rest.next_down(), rest.next_up())
        };
        if !format.is_binary() {
            return (double, rest);
        }
        // Rounding twice errs only where the double is a tie, and then the excess breaks it.
        let mut stored = format.nearest(double);
        let spacing = format.ulp(double.abs());
        if !exact && libm::fmod(double.abs(), spacing) * 2.0 == spacing {
            stored = format.nearest(double + if above { 0.5 } else { -0.5 } * spacing);
        }
        if !stored.is_finite() {
            return (stored, Interval::ZERO);
        }
        (
            stored,
            Interval::point(double) - Interval::point(stored) + rest,
        )
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

impl From<BigRational> for Real {
    fn from(ratio: BigRational) -> Self {
        Self(ratio)
    }
}

impl From<i128> for Real {
    fn from(integer: i128) -> Self {
        Self(BigRational::from_integer(integer.into()))
    }
}

impl fmt::Display for LiteralError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed => f.write_str("this is not a decimal number"),
            Self::TooLarge => write!(
                f,
                "a literal may have at most {} digits and an exponent of at most ±{}",
                Real::MAX_DIGITS,
                Real::MAX_EXPONENT
            ),
        }
    }
}

impl std::error::Error for LiteralError {}
