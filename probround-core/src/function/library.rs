//! What is assumed of the float result of a library function.

use super::binary::side_of_one;
use super::{Binary, Unary};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_down, add_up, div_up, greater, lesser, mul_up, Interval};
use crate::{Fault, Format};

/// A call whose accuracy Rust leaves open, on a box of arguments.
pub(crate) struct Call<'a> {
    pub format: &'a Format,
    /// The accuracy assumed.
    pub ulps: f64,
    /// Encloses the true value.
    pub value: Interval,
    /// The accuracy assumed of every function, if not the table's: the optimizer may call another.
    pub libm_ulps: Option<f64>,
}

/// How far a result is from the true value, and what encloses both.
pub(super) type Outcome = Result<(ErrorBound, Interval), Fault>;

impl<'a> Call<'a> {
    pub fn new(format: &'a Format, ulps: f64, value: Interval) -> Self {
        Self {
            format,
            ulps,
            value,
            libm_ulps: None,
        }
    }

    pub fn unary(&self, function: Unary, x: Interval) -> Outcome {
        let Format { epsilon, max, .. } = *self.format;
        // Rust computes the inverse hyperbolic functions itself, from formulas that lose more than
        // a fixed number of ulps near some arguments, and that overflow on the way.
        let extra = match function {
            Unary::Powi(n) => return self.integer_power(n),
            // The `libm` crate's are known to fail somewhat short of overflow.
            Unary::ExpM1 | Unary::Sinh if self.value.mag() > max / 8192.0 => {
                return Err(Fault::Overflow)
            }
            Unary::Asinh if x.mag() > 0.25 * max => return Err(Fault::Overflow),
            Unary::Acosh if mul_up(x.hi, x.hi) > 0.5 * max => return Err(Fault::Overflow),
            // ln(x + √(x² - 1)): the sum is off by 5ε of itself, and x² by the less of εx² and
            // (x - 1)², which the root turns into at most ε^(3/4).
            Unary::Acosh => {
                let root = (Interval::point(x.lo).square() - Interval::ONE).sqrt().lo;
                let most = Interval::near(libm::pow(epsilon, 0.75)).hi;
                add_up(
                    6.0 * epsilon,
                    lesser(mul_up(epsilon, div_up(x.lo, root)), most),
                )
            }
            // ln_1p(2x / (1 - x)) / 2: two roundings of the quotient cost 2ε|x| / (1 + x).
            Unary::Atanh => {
                let at = |x: f64| div_up(x.abs(), add_down(1.0, x));
                mul_up(3.0 * epsilon, greater(at(x.lo), at(x.hi)))
            }
            _ => 0.0,
        };
        let limits = match function {
            Unary::Sin | Unary::Cos | Unary::Tanh | Unary::Erf => Interval::within(1.0),
            Unary::Erfc => Interval::new(0.0, 2.0),
            Unary::Cosh => Interval::new(1.0, f64::INFINITY),
            Unary::ExpM1 => Interval::new(-1.0, f64::INFINITY),
            Unary::Exp | Unary::Exp2 | Unary::Exp10 => side_of_one(Interval::point(2.0), x),
            _ => Interval::ENTIRE,
        };
        Ok(self.outcome(self.in_ulps().plus(extra), limits))
    }

    pub fn binary(&self, function: Binary, a: Interval, b: Interval) -> Outcome {
        match function {
            Binary::Powf => self.power(a, b),
            _ => Ok(self.outcome(self.in_ulps(), Interval::ENTIRE)),
        }
    }

    pub(super) fn in_ulps(&self) -> ErrorBound {
        let format = self.format;
        // A format that is not binary has no binades, and its spacing is taken at its widest.
        let spacing = match format.is_binary() {
            // At a power of two, the spacing below it counts.
            true => format.ulp(self.value.mag().next_down()),
            false => mul_up(2.0, format.rounding_error(self.value.mag())),
        };
        ErrorBound {
            absolute: mul_up(self.ulps, spacing),
            relative: mul_up(self.ulps, 2.0 * format.epsilon),
            residue: mul_up(self.ulps, format.ulp(0.0)),
        }
    }

    /// A result is taken to stay within `limits`, and never to have the wrong sign.
    pub(super) fn outcome(&self, error: ErrorBound, limits: Interval) -> (ErrorBound, Interval) {
        let signs = self.value.sign().hull(Interval::ZERO) * Interval::NON_NEGATIVE;
        let results = error.around(self.value).intersect(limits).intersect(signs);
        (error, results.hull(self.value))
    }
}
