//! Numbers as formulas write them: decimal, rational, hexadecimal or named.

use num_bigint::BigInt;
use num_rational::BigRational;
use probround_core::{LiteralError, Real};

/// The largest size of a power of two in a hexadecimal number: about that of a decimal's.
const MAX_BINARY_EXPONENT: u32 = 3 * Real::MAX_EXPONENT;

/// Reads `-1.5e3`, `3/8` or `0x1.8p-2`.
pub fn parse(text: &str) -> Result<Real, LiteralError> {
    let text = text.to_ascii_lowercase();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    if let Some(digits) = unsigned.strip_prefix("0x") {
        let size = hexadecimal(digits)?;
        return Ok(Real::from(if text.starts_with('-') { -size } else { size }));
    }
    let Some((numerator, denominator)) = text.split_once('/') else {
        return Real::parse(&text);
    };
    let (numerator, denominator) = (Real::parse(numerator)?, Real::parse(denominator)?);
    if *denominator.as_ratio().numer() == BigInt::ZERO {
        return Err(LiteralError::Malformed);
    }
    Ok(Real::from(numerator.as_ratio() / denominator.as_ratio()))
}

fn hexadecimal(text: &str) -> Result<BigRational, LiteralError> {
    let (mantissa, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let exponent: i128 = exponent.parse().map_err(|_| LiteralError::Malformed)?;
    if digits.len() > Real::MAX_DIGITS || exponent.unsigned_abs() > MAX_BINARY_EXPONENT.into() {
        return Err(LiteralError::TooLarge);
    }
    let integer = BigInt::parse_bytes(digits.as_bytes(), 16).ok_or(LiteralError::Malformed)?;
    let two = BigRational::from_integer(2.into());
    Ok(two.pow(exponent as i32 - 4 * fraction.len() as i32) * integer)
}

/// The value of one of FPCore's constants. Only `E` must be in capitals: `e` is a common variable.
pub fn named(name: &str) -> Option<Real> {
    Real::named(match name.to_ascii_uppercase().as_str() {
        "E" => name,
        "PI" => "PI",
        "PI_2" => "FRAC_PI_2",
        "PI_4" => "FRAC_PI_4",
        "M_1_PI" => "FRAC_1_PI",
        "M_2_PI" => "FRAC_2_PI",
        "M_2_SQRTPI" => "FRAC_2_SQRT_PI",
        "SQRT2" => "SQRT_2",
        "SQRT1_2" => "FRAC_1_SQRT_2",
        "LN2" => "LN_2",
        "LN10" => "LN_10",
        "LOG2E" => "LOG2_E",
        "LOG10E" => "LOG10_E",
        _ => return None,
    })
}

/// Whether the name has a meaning where no input has taken it.
pub fn is_constant(name: &str) -> bool {
    named(name).is_some()
        || ["true", "false", "inf", "infinity", "nan"].contains(&&*name.to_ascii_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_its_exact_value() {
        for text in ["-0.375", "-.375", "-375E-3", "-3/8", "-0x1.8p-2", "-0X.6"] {
            assert_eq!(parse(text), Ok(Real::from_f64(-0.375).unwrap()), "{text}");
        }
    }

    #[test]
    fn bad_and_huge_numbers_are_told_apart() {
        for text in ["1/0", "1/", "0x", "0x1p", "2x", "1.2.3", "."] {
            assert_eq!(parse(text), Err(LiteralError::Malformed), "{text}");
        }
        for text in ["1e-999999999", "0x1p999999999"] {
            assert_eq!(parse(text), Err(LiteralError::TooLarge), "{text}");
        }
    }
}
