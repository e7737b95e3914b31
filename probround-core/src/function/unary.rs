//! The enclosure, slope and domain of each function of one argument.

use super::{Local, Unary};
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::Fault;
use std::f64::consts::{FRAC_2_SQRT_PI, LN_10, LN_2};

const ONE: Interval = Interval::ONE;

impl Unary {
    /// What the function does on `x`, or why it may have no finite value there.
    pub(crate) fn local(self, x: Interval) -> Result<Local, Fault> {
        let odd = |function| x.increasing(function, (0.0, 0.0));
        let (value, slope) = match self {
            Self::Abs => (x.abs(), x.sign()),
            Self::Sqrt => {
                closed_domain(x, Interval::NON_NEGATIVE)?;
                let root = x.sqrt();
                (root, root.scale(2.0).recip())
            }
            Self::Cbrt => {
                let root = odd(libm::cbrt);
                (root, root.square().scale(3.0).recip())
            }
            Self::Powi(n) => return integer_power(x, n),
            Self::Exp | Self::Exp2 | Self::Exp10 => {
                let function = match self {
                    Self::Exp => libm::exp,
                    Self::Exp2 => libm::exp2,
                    _ => libm::exp10,
                };
                let power = x.increasing(function, (0.0, 1.0)).max(Interval::ZERO);
                (power, power * self.log_of_base())
            }
            Self::ExpM1 => (odd(libm::expm1).max(-ONE), x.exp()),
            Self::Ln | Self::Log2 | Self::Log10 => {
                open_domain(x, Interval::NON_NEGATIVE)?;
                let function = match self {
                    Self::Ln => libm::log,
                    Self::Log2 => libm::log2,
                    _ => libm::log10,
                };
                (
                    x.increasing(function, (1.0, 0.0)),
                    (x * self.log_of_base()).recip(),
                )
            }
            Self::Ln1p => {
                open_domain(x, Interval::new(-1.0, f64::INFINITY))?;
                (odd(libm::log1p), (ONE + x).recip())
            }
            Self::Sin => (x.sin(), x.cos()),
            Self::Cos => (x.cos(), -x.sin()),
            Self::Tan => {
                let cosine = x.cos();
                if cosine.contains(0.0) {
                    return Err(Fault::Pole);
                }
                // Between two poles it increases. The quotient has the right sign at a zero.
                let ends = Interval::near(libm::tan(x.lo)).hull(Interval::near(libm::tan(x.hi)));
                (ends.intersect(x.sin() / cosine), cosine.square().recip())
            }
            Self::Asin => {
                closed_domain(x, Interval::within(1.0))?;
                (x.asin(), one_less_square(x).sqrt().recip())
            }
            Self::Acos => {
                closed_domain(x, Interval::within(1.0))?;
                let angle = (-x).increasing(|x| libm::acos(-x), (-1.0, 0.0));
                (angle, -one_less_square(x).sqrt().recip())
            }
            Self::Atan => (odd(libm::atan), (ONE + x.square()).recip()),
            Self::Sinh => (odd(libm::sinh), cosh(x)),
            Self::Cosh => (cosh(x), odd(libm::sinh)),
            Self::Tanh => (odd(libm::tanh).min(ONE).max(-ONE), cosh(x).square().recip()),
            Self::Asinh => (odd(libm::asinh), (ONE + x.square()).sqrt().recip()),
            Self::Acosh => {
                closed_domain(x, Interval::new(1.0, f64::INFINITY))?;
                (
                    x.increasing(libm::acosh, (1.0, 0.0)),
                    ((x - ONE) * (x + ONE)).sqrt().recip(),
                )
            }
            Self::Atanh => {
                open_domain(x, Interval::within(1.0))?;
                (odd(libm::atanh), one_less_square(x).recip())
            }
            Self::Erf => (odd(libm::erf).min(ONE).max(-ONE), bell(x)),
            Self::Erfc => {
                let tail = (-x).increasing(|x| libm::erfc(-x), (0.0, 1.0));
                (tail.intersect(Interval::new(0.0, 2.0)), -bell(x))
            }
            Self::Fract => return Ok(fraction(x)),
            Self::Floor | Self::Ceil | Self::Round | Self::RoundTiesEven | Self::Trunc => {
                let to_integer = self.to_integer().unwrap_or(f64::trunc);
                let value = Interval::new(to_integer(x.lo), to_integer(x.hi));
                let flat = Local::smooth(value, Interval::ZERO, Interval::ZERO);
                return Ok(Local {
                    jumps: value.lo != value.hi,
                    ..flat
                });
            }
        };
        Ok(Local::smooth(value, slope, Interval::ZERO))
    }

    /// The most that the value changes when the argument moves by `distance`, for the functions
    /// whose slope does not tell. A root changes most next to its branch point.
    pub(crate) fn modulus(self, distance: f64) -> f64 {
        let root = || Interval::point(distance).sqrt().hi;
        match self {
            Self::Sqrt => root(),
            // From -d/2 to d/2 it changes by the cube root of 4d.
            Self::Cbrt => mul_up(1.6, Interval::near(libm::cbrt(distance)).hi),
            // acos(1 - d) = 2 asin √(d/2), which is at most π √(d/2).
            Self::Asin | Self::Acos => mul_up(2.23, root()),
            // cosh t is at least 1 + t²/2.
            Self::Acosh => mul_up(1.42, root()),
            // Each of the two values moves by at most a half, or both move the same way by under 1.
            _ if self.to_integer().is_some() => add_up(distance.floor(), 1.0),
            _ => f64::INFINITY,
        }
    }

    /// Whether it is smooth, and zero at zero.
    pub(crate) fn keeps_zero(self) -> bool {
        use Unary::{Asin, Asinh, Atan, Atanh, Erf, ExpM1, Ln1p, Sin, Sinh, Tan, Tanh};
        matches!(
            self,
            Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | ExpM1 | Ln1p | Erf
        )
    }

    /// Whether it is zero at zero, and grows in size from there on both sides.
    pub(crate) fn grows_from_zero(self) -> bool {
        matches!(self, Self::Cbrt | Self::Powi(1..))
            || (self.keeps_zero() && !matches!(self, Self::Sin | Self::Tan))
    }

    /// The natural logarithm of the base of an exponential or a logarithm.
    pub(crate) fn log_of_base(self) -> Interval {
        match self {
            Self::Exp2 | Self::Log2 => Interval::near(LN_2),
            Self::Exp10 | Self::Log10 => Interval::near(LN_10),
            _ => ONE,
        }
    }
}

fn closed_domain(x: Interval, domain: Interval) -> Result<(), Fault> {
    match x.lo >= domain.lo && x.hi <= domain.hi {
        true => Ok(()),
        false => Err(Fault::Domain),
    }
}

/// The check for a domain that has a pole at each finite end.
fn open_domain(x: Interval, domain: Interval) -> Result<(), Fault> {
    closed_domain(x, domain)?;
    match x.lo > domain.lo && x.hi < domain.hi {
        true => Ok(()),
        false => Err(Fault::Pole),
    }
}

fn cosh(x: Interval) -> Interval {
    x.abs().increasing(libm::cosh, (0.0, 1.0))
}

/// The slope of `erf`, which is `2 exp(-x²) / √π`.
fn bell(x: Interval) -> Interval {
    Interval::near(FRAC_2_SQRT_PI) * (-x.square()).exp()
}

/// `1 - x²`, which in this form does not cancel.
fn one_less_square(x: Interval) -> Interval {
    let at = |size: f64| (ONE - Interval::point(size)) * (ONE + Interval::point(size));
    Interval::new(at(x.mag()).lo, at(x.mig()).hi)
}

pub(super) fn integer_power(x: Interval, n: i32) -> Result<Local, Fault> {
    let size = n.unsigned_abs();
    let (value, lower_power) = match n {
        0 => (ONE, Interval::ZERO),
        1.. => (x.pow(size), x.pow(size - 1)),
        _ if x.contains(0.0) => return Err(Fault::Pole),
        _ => (x.recip().pow(size), x.recip().pow(size + 1)),
    };
    Ok(Local::smooth(
        value,
        lower_power.scale(n.into()),
        Interval::ZERO,
    ))
}

/// `x - x.trunc()`, which has the sign of `x` and no greater size.
fn fraction(x: Interval) -> Local {
    let jumps = x.lo.trunc() != x.hi.trunc();
    let value = match jumps {
        true => x.hull(Interval::ZERO).intersect(Interval::within(1.0)),
        false => x - Interval::point(x.lo.trunc()),
    };
    Local {
        value,
        da: ONE,
        db: Interval::ZERO,
        jumps,
    }
}
