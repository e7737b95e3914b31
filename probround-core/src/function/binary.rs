//! The enclosure, slopes and domain of each function of two arguments.

use super::unary::integer_power;
use super::{Binary, Local};
use crate::numbers::interval::{add_up, div_up, greater, mul_up, Interval};
use crate::Fault;

const ZERO: Interval = Interval::ZERO;
const ONE: Interval = Interval::ONE;

/// Past this exponent, `libm::pow` errs by up to about 700 ulps, and is taken to err by the second figure.
pub(super) const HUGE_EXPONENT: f64 = crate::numbers::format::power_of_two(31);
pub(super) const HUGE_POWER_ULPS: f64 = 1024.0;

impl Binary {
    /// What the function does on the box of `a` and `b`, or why it may have no finite value there.
    pub(crate) fn local(self, a: Interval, b: Interval) -> Result<Local, Fault> {
        Ok(match self {
            Self::Min => extreme(a.min(b), a.hi <= b.lo, b.hi <= a.lo),
            Self::Max => extreme(a.max(b), a.lo >= b.hi, b.lo >= a.hi),
            Self::Powf => return power(a, b),
            Self::Hypot => {
                let length = hypot(a, b);
                let cosine = |side: Interval| (side / length).intersect(side.sign().hull(ZERO));
                Local::smooth(length, cosine(a), cosine(b))
            }
            // A zero `a` may have either sign.
            Self::Atan2 => angle(a, b, a.contains(0.0) && b.lo <= 0.0),
            Self::Rem | Self::RemEuclid if b.contains(0.0) => return Err(Fault::Pole),
            Self::Rem => {
                let bounds = a.hull(ZERO).intersect(Interval::within(b.mag()));
                remainder(a, b, f64::trunc, bounds)
            }
            Self::RemEuclid => remainder(a, b, f64::floor, Interval::new(0.0, b.mag())),
        })
    }

    /// As [`local`](Self::local) of `atan2`, for a `y` that is not even a negative zero. The angle
    /// then jumps only at the origin.
    pub(crate) fn angle_from_above(y: Interval, x: Interval) -> Local {
        let local = angle(Interval::new(0.0, y.hi + 0.0), x, x.contains(0.0));
        Local {
            value: local.value.max(ZERO),
            ..local
        }
    }

    /// The most that the value changes when the arguments move by `da` and `db` within a box of
    /// this `local` and second argument `b`, for the function whose slope may not tell.
    pub(crate) fn modulus(self, local: &Local, b: Interval, da: f64, db: f64) -> f64 {
        if self != Self::Powf || b.lo <= 0.0 || b.hi > 1.0 {
            return f64::INFINITY;
        }
        // Such a power is concave and zero at zero, so it changes most there.
        add_up(
            corners(Interval::point(da), b).hi,
            mul_up(local.db.mag(), db),
        )
    }
}

/// A minimum or maximum, given whether each argument is always the result.
fn extreme(value: Interval, is_first: bool, is_second: bool) -> Local {
    match (is_first, is_second) {
        (true, _) => Local::smooth(value, ONE, ZERO),
        (_, true) => Local::smooth(value, ZERO, ONE),
        _ => Local::smooth(value, Interval::UNIT, Interval::UNIT),
    }
}

fn power(x: Interval, y: Interval) -> Result<Local, Fault> {
    if y.lo == y.hi && f64::from(y.lo as i32) == y.lo {
        return integer_power(x, y.lo as i32);
    }
    if x.lo < 0.0 {
        return Err(Fault::Domain);
    }
    if x.lo == 0.0 && y.lo <= 0.0 {
        return Err(Fault::Pole);
    }
    let value = corners(x, y);
    let mut by_exponent = value * x.ln();
    if y.lo > 0.0 {
        // Below 1, x^(y/2) |ln x| is at most 2 / (e y), which is finite where ln x is not.
        let half_power = corners(x.min(ONE), y.scale(0.5)).hi;
        by_exponent.lo = greater(by_exponent.lo, -mul_up(half_power, div_up(0.74, y.lo)));
    }
    Ok(Local::smooth(value, y * corners(x, y - ONE), by_exponent))
}

/// `x` to the power `y` for `x` not negative. It is monotone in each, so the corners decide.
fn corners(x: Interval, y: Interval) -> Interval {
    // Adding zero turns a negative zero, whose odd powers are negative, into a positive one.
    let at = |x: f64, y: f64| Interval::near(libm::pow(x + 0.0, y));
    let mut hull = at(x.lo, y.lo)
        .hull(at(x.lo, y.hi))
        .hull(at(x.hi, y.lo))
        .hull(at(x.hi, y.hi));
    if y.mag() > HUGE_EXPONENT {
        hull = hull * ONE.widen(HUGE_POWER_ULPS * f64::EPSILON);
    }
    hull.intersect(side_of_one(x, y))
}

/// Where a power of a base that is not negative lies, relative to 1.
pub(super) fn side_of_one(x: Interval, y: Interval) -> Interval {
    let logarithm = (x - ONE).sign() * y.sign();
    Interval::new(
        if logarithm.lo > 0.0 { 1.0 } else { 0.0 },
        if logarithm.hi < 0.0 {
            1.0
        } else {
            f64::INFINITY
        },
    )
}

fn hypot(a: Interval, b: Interval) -> Interval {
    let least = Interval::near(libm::hypot(a.mig(), b.mig())).lo;
    Interval::new(
        greater(least, greater(a.mig(), b.mig())),
        Interval::near(libm::hypot(a.mag(), b.mag())).hi,
    )
}

/// `atan2(y, x)`, which jumps where `y` changes sign and `x` is not positive.
fn angle(y: Interval, x: Interval, jumps: bool) -> Local {
    let length = hypot(y, x);
    let turn = |side: Interval| match length.lo > 0.0 {
        true => (side / length).intersect(Interval::within(1.0)) / length,
        false => Interval::ENTIRE,
    };
    let value = if jumps {
        Interval::within(Interval::PI.hi)
    } else {
        // Seen from a point outside it, a box is bounded by its corners.
        let at = |y: f64, x: f64| Interval::near(libm::atan2(y, x));
        let hull = at(y.lo, x.lo)
            .hull(at(y.lo, x.hi))
            .hull(at(y.hi, x.lo))
            .hull(at(y.hi, x.hi));
        hull.intersect(y.sign().hull(ZERO) * Interval::PI)
    };
    Local {
        value,
        da: turn(x),
        db: -turn(y),
        jumps,
    }
}

/// `a - n |b|` for the integer `n` that `to_integer` makes of `a / |b|`. It lies in `bounds`.
fn remainder(a: Interval, b: Interval, to_integer: fn(f64) -> f64, bounds: Interval) -> Local {
    let quotient = a / b.abs();
    let count = Interval::new(to_integer(quotient.lo), to_integer(quotient.hi));
    Local {
        value: (a - count * b.abs()).intersect(bounds),
        da: ONE,
        db: -count * b.sign(),
        jumps: count.lo != count.hi,
    }
}
