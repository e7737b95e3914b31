//! The library's functions in ball arithmetic, to about 65 bits.
//!
//! A call in `f64` may itself be off by an ulp, so a thousandth of an ulp is enough. Exponentials
//! and sines are Taylor series. Their inverses start from the `libm` crate's double and correct it,
//! so nothing here relies on that crate's accuracy. A result is unknown where a formula does not
//! apply, and the caller then falls back on intervals of doubles.

use super::ball::{size, Ball};
use crate::numbers::format::{power_of_two, LEAST_DOUBLE};
use crate::numbers::interval::{mul_up, Interval};
use crate::{Binary, Unary};
use std::f64::consts;

const ONE: Ball = Ball::ONE;
const TWO: Ball = Ball::exact(2.0);
const HALF: Ball = Ball::exact(0.5);
const LN_2: Ball = Ball::new(consts::LN_2, 2.319_046_813_846_299_6e-17, 1e-32);
const LN_10: Ball = Ball::new(consts::LN_10, -2.170_756_223_382_249_4e-16, 1e-31);
const HALF_PI: Ball = Ball::new(consts::FRAC_PI_2, 6.123_233_995_736_766e-17, 1e-32);
const TWO_OVER_ROOT_PI: Ball = Ball::new(consts::FRAC_2_SQRT_PI, 1.533_545_961_316_588e-17, 1e-32);

pub(super) fn unary(function: Unary, x: Ball) -> Ball {
    // The odd functions are computed for a positive argument, where their formulas do not cancel.
    let signed = |value: Ball| if x.hi < 0.0 { -value } else { value };
    let positive = signed(x);
    match function {
        Unary::Sqrt => x.sqrt(),
        Unary::Cbrt => signed(exp(ln(positive) / Ball::exact(3.0))),
        Unary::Powi(n) => integer_power(x, n),
        Unary::Exp => exp(x),
        Unary::Exp2 => exp(x * LN_2),
        Unary::Exp10 => exp(x * LN_10),
        Unary::ExpM1 => exp_m1(x),
        Unary::Ln => ln(x),
        Unary::Log2 => ln(x) / LN_2,
        Unary::Log10 => ln(x) / LN_10,
        Unary::Ln1p => ln_1p(x),
        Unary::Sin => sine(x, 0),
        Unary::Cos => sine(x, 1),
        Unary::Tan => sine(x, 0) / sine(x, 1),
        Unary::Asin => atan2(x, ((ONE - x) * (ONE + x)).sqrt()),
        Unary::Acos => atan2(((ONE - x) * (ONE + x)).sqrt(), x),
        Unary::Atan => atan2(x, ONE),
        Unary::Sinh => {
            let grown = exp_m1(positive);
            signed((grown + grown / (grown + ONE)) * HALF)
        }
        Unary::Cosh => {
            let power = exp(positive);
            (power + ONE / power) * HALF
        }
        Unary::Tanh => {
            let shrunk = exp_m1(-(positive + positive));
            signed(-shrunk / (shrunk + TWO))
        }
        Unary::Asinh => signed(ln_1p(positive + x * x / (ONE + (ONE + x * x).sqrt()))),
        Unary::Acosh => ln_1p(x - ONE + ((x - ONE) * (x + ONE)).sqrt()),
        Unary::Atanh => signed(ln_1p((positive + positive) / (ONE - positive)) * HALF),
        Unary::Erf if positive.hi <= 2.0 => erf_near_zero(x),
        Unary::Erf => signed(ONE - erfc_tail(positive)),
        Unary::Erfc if positive.hi <= 2.0 => ONE - erf_near_zero(x),
        Unary::Erfc if x.hi > 0.0 => erfc_tail(x),
        Unary::Erfc => TWO - erfc_tail(positive),
        _ => Ball::UNKNOWN,
    }
}

pub(super) fn binary(function: Binary, a: Ball, b: Ball) -> Ball {
    match function {
        Binary::Powf if b.is_double() && f64::from(b.hi as i32) == b.hi => {
            integer_power(a, b.hi as i32)
        }
        Binary::Powf => exp(b * ln(a)),
        Binary::Hypot => (a * a + b * b).sqrt(),
        Binary::Atan2 => atan2(a, b),
        _ => Ball::UNKNOWN,
    }
}

/// `1 + x/d(0) + x²/(d(0) d(1)) + ...`, for `|x|` up to 8 and divisors that rise from at least 1.
fn series(x: Ball, divisor: fn(f64) -> f64) -> Ball {
    let reach = size(x.hi) + x.radius;
    if !(reach <= 8.01 && x.is_known()) {
        return Ball::UNKNOWN;
    }
    let (mut sum, mut term, mut k) = (ONE, ONE, 0.0);
    while reach > 0.49 * divisor(k) || size(term.hi) * reach > 3e-7 * divisor(k) {
        term = term * x / Ball::exact(divisor(k));
        sum = sum + term;
        k += 1.0;
    }
    // Doubles do for the rest, as a multiple of the last term. Its terms at least halve, so 53 of
    // them round by under 2⁻⁴⁶ of the first in all, and its slope by `x` is at most 4 / d(k).
    let (first, slope) = (x.hi / divisor(k), 4.0 / divisor(k));
    let (mut rest, mut next) = (0.0, first);
    while size(next) > size(first) * power_of_two(-53) {
        rest += next;
        k += 1.0;
        next *= x.hi / divisor(k);
    }
    let doubt = size(first) * power_of_two(-45) + slope * x.radius + 64.0 * LEAST_DOUBLE;
    sum + term * Ball::new(rest, 0.0, doubt)
}

fn exp_m1(x: Ball) -> Ball {
    match size(x.hi) < 0.35 {
        true => x * series(x, |k| k + 2.0),
        false => exp(x) - ONE,
    }
}

fn exp(x: Ball) -> Ball {
    if !(size(x.hi) < 1000.0 && x.is_known()) {
        return Ball::UNKNOWN;
    }
    let doublings = libm::rint(x.hi * consts::LOG2_E) as i32;
    let reduced = x - LN_2 * Ball::exact(doublings.into());
    // The power of two comes in halves, as it need not be a double itself.
    let half = doublings / 2;
    series(reduced, |k| k + 1.0)
        * Ball::exact(power_of_two(half))
        * Ball::exact(power_of_two(doublings - half))
}

/// `guess + step`, where the true value is within `step²` of that if `|step|` is at most a half.
fn corrected(guess: f64, step: Ball) -> Ball {
    let reach = size(step.hi) + size(step.lo) + step.radius;
    match reach <= 0.25 {
        true => (Ball::exact(guess) + step).widen(mul_up(reach, 2.0 * reach)),
        false => Ball::UNKNOWN,
    }
}

/// `ln x = y + ln(1 + d)` for `d = x / exp(y) - 1`.
fn ln(x: Ball) -> Ball {
    if size(x.hi - 1.0) < 0.25 {
        return ln_1p(x - ONE);
    }
    let guess = libm::log(x.hi);
    corrected(guess, x / exp(Ball::exact(guess)) - ONE)
}

fn ln_1p(x: Ball) -> Ball {
    if size(x.hi) > 0.3 {
        return ln(ONE + x);
    }
    let guess = libm::log1p(x.hi);
    let near = exp_m1(Ball::exact(guess));
    corrected(guess, (x - near) / (ONE + near))
}

/// The sine of `x` plus so many quarter turns.
fn sine(x: Ball, quarters: i64) -> Ball {
    if !(size(x.hi) < 1e15 && x.is_known()) {
        return Ball::UNKNOWN;
    }
    let whole = libm::rint(x.hi * consts::FRAC_2_PI);
    let reduced = x - HALF_PI * Ball::exact(whole);
    let (square, quarters) = (-(reduced * reduced), whole as i64 + quarters);
    let value = match quarters & 1 {
        0 => reduced * series(square, |k| (2.0 * k + 2.0) * (2.0 * k + 3.0)),
        _ => series(square, |k| (2.0 * k + 1.0) * (2.0 * k + 2.0)),
    };
    if quarters & 2 == 0 {
        value
    } else {
        -value
    }
}

/// The point is turned back by a guess at its angle, and what is left is nearly its own tangent.
/// It must not be on the cut, where `y` is zero and `x` is not positive.
fn atan2(y: Ball, x: Ball) -> Ball {
    let guess = libm::atan2(y.hi, x.hi);
    let (sin, cos) = (sine(Ball::exact(guess), 0), sine(Ball::exact(guess), 1));
    corrected(guess, (y * cos - x * sin) / (x * cos + y * sin))
}

fn integer_power(x: Ball, n: i32) -> Ball {
    let (mut power, mut rest) = (ONE, n.unsigned_abs());
    let mut base = if n < 0 { ONE / x } else { x };
    while rest > 0 {
        if rest % 2 == 1 {
            power = power * base;
        }
        (base, rest) = (base * base, rest / 2);
    }
    power
}

/// `erf x = 2/√π exp(-x²) x Σ (2x²)^k / (2k + 1)!!` (Abramowitz and Stegun, 7.1.6).
fn erf_near_zero(x: Ball) -> Ball {
    let square = x * x;
    TWO_OVER_ROOT_PI * exp(-square) * x * series(square + square, |k| 2.0 * k + 3.0)
}

/// `√π exp(x²) erfc x = 1 / (x + (1/2) / (x + (2/2) / (x + ...)))` from 2 on (Abramowitz and
/// Stegun, 7.1.14). Every denominator is at least `x`, and each level narrows the one below it, so
/// intervals of doubles do for the deep ones.
fn erfc_tail(x: Ball) -> Ball {
    if x.hi > 28.0 {
        return Ball::new(0.0, 0.0, LEAST_DOUBLE + x.radius);
    }
    let (square, range) = (x * x, x.interval());
    let (deepest, shallow) = (
        12 + (400.0 / square.hi) as u32,
        4 + (40.0 / square.hi) as u32,
    );
    let mut deep = Interval::new(range.lo, f64::INFINITY);
    for level in (shallow..deepest).rev() {
        deep = range + Interval::point(0.5 * f64::from(level)) / deep;
    }
    let mut denominator = Ball::around(deep);
    for level in (1..shallow).rev() {
        denominator = x + Ball::exact(0.5 * f64::from(level)) / denominator;
    }
    TWO_OVER_ROOT_PI * HALF / denominator * exp(-square)
}
