//! What is assumed of the float result of a library function.

use super::binary::{side_of_one, HUGE_EXPONENT, HUGE_POWER_ULPS};
use super::{Binary, Unary};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::format::power_of_two;
use crate::numbers::interval::{add_down, add_up, div_up, greater, lesser, mul_up, Interval};
use crate::{Fault, Format};

/// A call whose accuracy Rust leaves open, on a box of arguments.
pub(crate) struct Call<'a> {
    pub format: &'a Format,
    /// The accuracy assumed.
    pub ulps: f64,
    /// Encloses the true value.
    pub value: Interval,
}

/// How far a result is from the true value, and what encloses both.
type Outcome = Result<(ErrorBound, Interval), Fault>;

const NEXT_TO_ONE: Interval = Interval::new(0.999_999, 1.000_001);

impl Call<'_> {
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
            Unary::Sin | Unary::Cos | Unary::Tanh => Interval::within(1.0),
            Unary::Cosh => Interval::new(1.0, f64::INFINITY),
            Unary::ExpM1 => Interval::new(-1.0, f64::INFINITY),
            Unary::Exp | Unary::Exp2 | Unary::Exp10 => side_of_one(Interval::point(2.0), x),
            _ => Interval::ENTIRE,
        };
        Ok(self.outcome(self.in_ulps().plus(extra), limits))
    }

    pub fn binary(&self, function: Binary, a: Interval, b: Interval) -> Outcome {
        let mut ulps = self.ulps;
        // The `libm` crate has a shortcut for a huge exponent, whose base must be next to 1 to give
        // anything but zero or infinity. In singles it gives those too soon.
        if function == Binary::Powf && !a.abs().intersect(NEXT_TO_ONE).is_empty() {
            if *self.format == Format::F32 && b.mag() > power_of_two(27) {
                return Err(Fault::Overflow);
            } else if b.mag() > HUGE_EXPONENT {
                ulps = greater(ulps, HUGE_POWER_ULPS);
            }
        }
        let limits = match function {
            Binary::Powf if a.lo >= 0.0 => side_of_one(a, b),
            _ => Interval::ENTIRE,
        };
        Ok(self.outcome(Self { ulps, ..*self }.in_ulps(), limits))
    }

    fn in_ulps(&self) -> ErrorBound {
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

    /// `powi` multiplies, and for a negative exponent then divides.
    fn integer_power(&self, n: i32) -> Outcome {
        let Format {
            epsilon,
            delta,
            max,
            ..
        } = *self.format;
        // However the factors are grouped, their roundings count this many times in all.
        let roundings = f64::from(n.unsigned_abs()) - f64::from(u8::from(n > 0));
        // k roundings amount to a factor within kε / (1 - kε) of 1 (Higham's γ).
        let first_order = mul_up(roundings, epsilon);
        // A divisor that is subnormal has lost its accuracy.
        let largest = lesser(max, epsilon / delta) / 8.0;
        if first_order > 0.25 || (n < 0 && self.value.mag() > largest) {
            return Err(Fault::Overflow);
        }
        let relative = div_up(first_order, add_down(1.0, -first_order));
        // The factors of a product that underflows are under 1, and so shrink what it lost. A
        // divisor that overflows gives zero, where the true value is about 1 / max at most.
        let mut residue = mul_up(2.0 * roundings, delta);
        if n < 0 && self.value.mig() < 4.0 / max {
            residue = add_up(residue, 4.0 / max);
        }
        let absolute = add_up(mul_up(relative, self.value.mag()), residue);
        let mut error = ErrorBound {
            absolute,
            relative,
            residue,
        };
        if self.ulps > 0.5 {
            error = error.or(self.in_ulps());
        }
        // Rounding is monotone, so a product of factors up to 1 is at most 1.
        let is_small = n > 0 && self.value.mag() <= 1.0;
        Ok(self.outcome(
            error,
            Interval::within(if is_small { 1.0 } else { f64::INFINITY }),
        ))
    }

    /// A result is taken to stay within `limits`, and never to have the wrong sign.
    fn outcome(&self, error: ErrorBound, limits: Interval) -> (ErrorBound, Interval) {
        let signs = self.value.sign().hull(Interval::ZERO) * Interval::NON_NEGATIVE;
        let results = error.around(self.value).intersect(limits).intersect(signs);
        (error, results.hull(self.value))
    }
}
