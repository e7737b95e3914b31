//! Arithmetic on doubles that errs in a chosen direction.
//!
//! The hardware rounds to nearest, so the true result is less than one step from what it gives.
//! Exact results are left alone where that is cheap to see: the ends of a domain, such as the 1 of
//! `acos`, and the ends of a binade must not be overstepped. No result has the wrong sign.

const WIDER: f64 = 1.0 + f64::EPSILON;
const NARROWER: f64 = 1.0 - f64::EPSILON;
/// Between these sizes, scaling by `WIDER` or `NARROWER` moves a double by at least one step.
const SMALL: f64 = 1e-290;
const LARGE: f64 = 1e300;

/// At least every real number that rounds to `x`.
#[inline(always)]
fn up(x: f64) -> f64 {
    if x > SMALL {
        x * WIDER
    } else if x < -SMALL && x > -LARGE {
        x * NARROWER
    } else {
        x.next_up()
    }
}

/// At least `a + b`, and equal to it where that is a double.
#[inline(always)]
pub(crate) fn add_up(a: f64, b: f64) -> f64 {
    // Subtracting the larger operand from the sum is exact (Dekker), and shows which way it rounded.
    // The other test can only fail as well. Infinite operands make both false.
    let sum = a + b;
    if sum - a < b || sum - b < a {
        sum.next_up()
    } else {
        sum
    }
}

/// At most `a + b`, and equal to it where that is a double.
#[inline(always)]
pub(crate) fn add_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum - a > b || sum - b > a {
        sum.next_down()
    } else {
        sum
    }
}

/// At least `a * b`, where zero times an unbounded end is zero.
#[inline(always)]
pub(crate) fn mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a as f32 as f64 == a && b as f32 as f64 == b {
        // Two 24-bit significands multiply exactly.
        return if a == 0.0 || b == 0.0 { 0.0 } else { product };
    }
    if product > SMALL {
        product * WIDER
    } else if product < -SMALL && product > -LARGE {
        product * NARROWER
    } else {
        extreme_up(product, a, b)
    }
}

/// At most `a * b`, where zero times an unbounded end is zero.
#[inline(always)]
pub(crate) fn mul_down(a: f64, b: f64) -> f64 {
    -mul_up(-a, b)
}

/// At least `a / b`, where zero over zero is zero.
pub(crate) fn div_up(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if a == 0.0 {
        0.0
    } else if quotient.is_nan() {
        f64::INFINITY
    } else if quotient as f32 as f64 == quotient && b as f32 as f64 == b && quotient * b == a {
        quotient
    } else if quotient == 0.0 {
        extreme_up(quotient, a, b)
    } else {
        up(quotient)
    }
}

/// At most `a / b`, where zero over zero is zero.
pub(crate) fn div_down(a: f64, b: f64) -> f64 {
    -div_up(-a, b)
}

/// At least the square root of `x`, or zero if `x` is negative.
pub(crate) fn sqrt_up(x: f64) -> f64 {
    root_or_beside(x, 1)
}

/// At most the square root of `x`, or zero if `x` is negative.
pub(crate) fn sqrt_down(x: f64) -> f64 {
    root_or_beside(x, -1)
}

/// The root of `x` where that is plainly exact, and else the double so many `steps` above it.
#[inline(always)]
fn root_or_beside(x: f64, steps: i64) -> f64 {
    // IEEE 754 fixes this result, so the standard library's is the same everywhere.
    let root = if x > 0.0 { x.sqrt() } else { 0.0 };
    if root == 0.0 || (root as f32 as f64 == root && root * root == x) {
        return root;
    }
    f64::from_bits((root.to_bits() as i64 + steps) as u64)
}

/// Steps up a product or quotient of `a` and `b` that is near zero or overflow.
fn extreme_up(result: f64, a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 || (result == 0.0 && (a < 0.0) != (b < 0.0)) {
        0.0
    } else {
        result.next_up()
    }
}
