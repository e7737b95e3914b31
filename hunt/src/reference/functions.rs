//! The real meaning of each operator and float method.

use super::arithmetic::{exactly, exponent, scaled, Arithmetic, Gap, Outcome};
use astro_float::{BigFloat, Consts, RoundingMode};

/// Correct rounding never ends where the result is exact, and the last bit does not matter here.
pub(super) const UNROUNDED: RoundingMode = RoundingMode::None;

/// What a series costs, in additions.
const SERIES_WORK: u64 = 60;

/// Values past two to this power, or under its reciprocal, are not followed further.
const FARTHEST_EXPONENT: i32 = 200_000;

type Series = fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat;

impl Arithmetic {
    /// The operator or method `name` at `operands`.
    pub fn apply(&mut self, name: &str, operands: &[&BigFloat]) -> Outcome {
        self.work += 1;
        let value = match *operands {
            [x] => self.unary(name, x)?,
            [x, y] => self.binary(name, x, y)?,
            [x, y, z] if name == "mul_add" => self.add(&self.mul(x, y), z),
            [x, lo, hi] if name == "clamp" => {
                let raised = self.binary("max", x, lo)?;
                self.binary("min", &raised, hi)?
            }
            _ => unreachable!("`{name}` does not take {} operands", operands.len()),
        };
        if exponent(&value).abs() > FARTHEST_EXPONENT {
            return Err(Gap::Undecided);
        }
        Ok(value)
    }

    fn unary(&mut self, name: &str, x: &BigFloat) -> Outcome {
        let one = exactly(1.0);
        Ok(match name {
            "same" => x.clone(),
            "neg" => x.neg(),
            "abs" => x.abs(),
            "signum" => self.binary("copysign", &one, x)?,
            "recip" => self.div(&one, x)?,
            "to_radians" => self
                .div(&self.pi, &exactly(180.0))
                .map(|k| self.mul(x, &k))?,
            "to_degrees" => self.div(&self.mul(x, &exactly(180.0)), &self.pi)?,
            "floor" => self.floor(x),
            "ceil" => self.floor(&x.neg()).neg(),
            "fract" => self.unary("trunc", x).map(|whole| self.sub(x, &whole))?,
            "trunc" => signed(self.floor(&x.abs()), x),
            "round" => signed(self.floor(&self.add(&x.abs(), &exactly(0.5))), x),
            "round_ties_even" => {
                let up = self.floor(&self.add(x, &exactly(0.5)));
                let is_tie = self.sub(&self.add(x, &exactly(0.5)), &up).is_zero();
                if is_tie {
                    scaled(&self.floor(&scaled(&up, -1)), 1)
                } else {
                    up
                }
            }
            "erf" | "erfc" => self.error_function(x, name == "erfc")?,
            "sqrt" | "cbrt" if x.is_zero() => x.clone(),
            "sqrt" => self.series(|x, bits, mode, _| x.sqrt(bits, mode), x)?,
            "cbrt" => {
                let third = self.div(&one, &exactly(3.0))?;
                signed(self.binary("powf", &x.abs(), &third)?, x)
            }
            _ => self.transcendental(name, x)?,
        })
    }

    fn transcendental(&mut self, name: &str, x: &BigFloat) -> Outcome {
        let one = exactly(1.0);
        // At the edge of a domain, an argument that ties with it is on it.
        let at_edge = self.sub(&x.abs(), &one).is_zero();
        let x = &if at_edge {
            signed(one.clone(), x)
        } else {
            x.clone()
        };
        let is_huge = exponent(x) > 16;
        match name {
            "exp_m1" | "ln_1p" | "sin" | "tan" | "asin" | "atan" | "sinh" | "tanh" | "asinh"
            | "atanh"
                if exponent(x) < -(self.bits as i32) || x.is_zero() =>
            {
                Ok(x.clone())
            }
            "exp" if is_huge && x.is_negative() => self.unary("exp", &exactly(-65000.0)),
            "tanh" if exponent(x) > 11 => Ok(signed(one, x)),
            "exp" | "sinh" | "cosh" if is_huge => Err(Gap::Undecided),
            "sin" | "cos" | "tan" if exponent(x) > 1100 => Err(Gap::Undecided),
            "exp" => self.series(BigFloat::exp, x),
            "exp2" => self.binary("powf", &exactly(2.0), x),
            "exp10" => self.binary("powf", &exactly(10.0), x),
            "exp_m1" if exponent(x) < 0 => {
                let half = scaled(x, -1);
                let [sinh, exp] = [BigFloat::sinh, BigFloat::exp].map(|f| self.series(f, &half));
                Ok(scaled(&self.mul(&sinh?, &exp?), 1))
            }
            "exp_m1" => self.unary("exp", x).map(|exp| self.sub(&exp, &one)),
            "ln" if at_edge && x.is_positive() => Ok(exactly(0.0)),
            "ln" => self.series(BigFloat::ln, x),
            "log2" => self.binary("log", x, &exactly(2.0)),
            "log10" => self.binary("log", x, &exactly(10.0)),
            "ln_1p" => self.series(BigFloat::ln, &self.add(x, &one)),
            "sin" => self.series(BigFloat::sin, x),
            "cos" => self.series(BigFloat::cos, x),
            "tan" => self.series(BigFloat::tan, x),
            "asin" => self.series(BigFloat::asin, x),
            "acos" | "acosh" if at_edge && x.is_positive() => Ok(exactly(0.0)),
            "acos" => self.series(BigFloat::acos, x),
            "atan" => self.series(BigFloat::atan, x),
            "sinh" => self.series(BigFloat::sinh, x),
            "cosh" => self.series(BigFloat::cosh, x),
            "tanh" => self.series(BigFloat::tanh, x),
            "asinh" => self.series(BigFloat::asinh, x),
            "acosh" => self.series(BigFloat::acosh, x),
            "atanh" => self.series(BigFloat::atanh, x),
            _ => unreachable!("`{name}` is no function of one operand"),
        }
    }

    fn binary(&mut self, name: &str, x: &BigFloat, y: &BigFloat) -> Outcome {
        let truth = |holds: bool| exactly(f64::from(holds));
        Ok(match name {
            "+" => self.add(x, y),
            "-" => self.sub(x, y),
            "*" => self.mul(x, y),
            "/" => self.div(x, y)?,
            "%" | "rem_euclid" => {
                let dividend = if name == "%" { x.abs() } else { x.clone() };
                let quotient = self.div(&dividend, &y.abs())?;
                if exponent(&quotient) > self.bits as i32 / 2 {
                    return Err(Gap::Undecided);
                }
                let rest = self.sub(&dividend, &self.mul(&self.floor(&quotient), &y.abs()));
                if name == "%" {
                    signed(rest, x)
                } else {
                    rest
                }
            }
            "<" => truth(self.less(x, y)),
            ">" => truth(self.less(y, x)),
            "<=" => truth(!self.less(y, x)),
            ">=" => truth(!self.less(x, y)),
            "==" => truth(self.sub(x, y).is_zero()),
            "!=" => truth(!self.sub(x, y).is_zero()),
            "min" => (if self.less(x, y) { x } else { y }).clone(),
            "max" => (if self.less(x, y) { y } else { x }).clone(),
            "copysign" if y.is_zero() => return Err(Gap::Undecided),
            "copysign" => signed(x.abs(), y),
            "hypot" => self.unary("sqrt", &self.add(&self.mul(x, x), &self.mul(y, y)))?,
            "log" => {
                let [x, base] = [x, y].map(|value| self.unary("ln", value));
                self.div(&x?, &base?)?
            }
            "powi" | "powf" => self.power(x, y)?,
            "atan2" => self.angle(x, y)?,
            _ => unreachable!("`{name}` is no function of two operands"),
        })
    }

    fn power(&mut self, base: &BigFloat, power: &BigFloat) -> Outcome {
        let whole = self.floor(power);
        let is_whole = self.sub(power, &whole).is_zero();
        if is_whole && exponent(&whole) < 8 {
            let count = super::to_f64(&whole);
            let product = (0..count.abs() as u32).fold(exactly(1.0), |p, _| self.mul(&p, base));
            return if count < 0.0 {
                self.unary("recip", &product)
            } else {
                Ok(product)
            };
        }
        if base.is_zero() && power.is_positive() {
            return Ok(exactly(0.0));
        }
        let ln = self.unary("ln", &if is_whole { base.abs() } else { base.clone() })?;
        let size = self.unary("exp", &self.mul(&ln, power))?;
        let is_odd = is_whole && !scaled(&whole, -1).is_int();
        Ok(if is_odd { signed(size, base) } else { size })
    }

    fn angle(&mut self, y: &BigFloat, x: &BigFloat) -> Outcome {
        if y.is_zero() && (x.is_zero() || x.is_negative()) {
            return Err(Gap::Undecided);
        }
        if x.is_zero() {
            return Ok(signed(scaled(&self.pi, -1), y));
        }
        let angle = self.unary("atan", &self.div(y, x)?)?;
        Ok(if x.is_negative() {
            self.add(&angle, &signed(self.pi.clone(), y))
        } else {
            angle
        })
    }

    fn series(&mut self, function: Series, x: &BigFloat) -> Outcome {
        self.work += SERIES_WORK;
        let mut value = function(x, self.bits, UNROUNDED, &mut self.constants);
        if value.is_nan() || value.is_inf() {
            return Err(Gap::Undefined);
        }
        value.set_inexact(true);
        Ok(value)
    }
}

/// `size`, negated if `sign` is negative.
pub(super) fn signed(size: BigFloat, sign: &BigFloat) -> BigFloat {
    if sign.is_negative() {
        size.neg()
    } else {
        size
    }
}
