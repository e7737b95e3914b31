//! The float results of `powf` and `powi`, which depend on who computes them.

use super::binary::{side_of_one, HUGE_EXPONENT, HUGE_POWER_ULPS};
use super::library::{Call, Outcome};
use super::{Binary, Unary};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::format::power_of_two;
use crate::numbers::interval::{add_down, add_up, div_up, greater, lesser, mul_up, Interval};
use crate::{Fault, Format};

const NEXT_TO_ONE: Interval = Interval::new(0.999_999, 1.000_001);

/// LLVM knows a base for a power of two if it or its reciprocal fits an integer of 64 bits.
const LARGEST_REWRITTEN: i32 = 63;

/// That `exp10` is the system's, never the `libm` crate's. This is glibc's figure for it.
const SYSTEM_EXP10_ULPS: f64 = 2.0;

impl Call<'_> {
    /// `powf`, as written or as the optimizer rewrites it.
    pub(super) fn power(&self, base: Interval, exponent: Interval) -> Outcome {
        let mut ulps = self.ulps;
        // The `libm` crate has a shortcut for a huge exponent, whose base must be next to 1 to give
        // anything but zero or infinity. In singles it gives those too soon.
        if !base.abs().intersect(NEXT_TO_ONE).is_empty() {
            if *self.format == Format::F32 && exponent.mag() > power_of_two(27) {
                return Err(Fault::Overflow);
            } else if exponent.mag() > HUGE_EXPONENT {
                ulps = greater(ulps, HUGE_POWER_ULPS);
            }
        }
        let mut error = Self { ulps, ..*self }.in_ulps();
        // Inlining can make a constant of any base, so its value alone decides.
        if base.contains(10.0) {
            error = error.or(self.by_exp10(exponent)?);
        }
        if base.hi > 0.0 {
            let least = libm::ilogb(greater(base.lo, f64::MIN_POSITIVE)).max(-LARGEST_REWRITTEN);
            let mut n = libm::ilogb(base.hi).min(LARGEST_REWRITTEN);
            while n >= least {
                // A product by a power of two is exact.
                if n.unsigned_abs().count_ones() > 1 && base.contains(power_of_two(n)) {
                    error = self.or_by_exp2(error, n, exponent);
                }
                n -= 1;
            }
        }
        let limits = match base.lo >= 0.0 {
            true => side_of_one(base, exponent),
            false => Interval::ENTIRE,
        };
        Ok(self.outcome(error, limits))
    }

    /// LLVM turns `10^x` into `exp10(x)` on targets whose `exp10` it trusts.
    fn by_exp10(&self, exponent: Interval) -> Result<ErrorBound, Fault> {
        let ulps = self.libm_ulps.unwrap_or(SYSTEM_EXP10_ULPS);
        let power = Binary::Powf.local(Interval::point(10.0), exponent)?.value;
        let value = Interval::within(lesser(power.mag(), self.value.mag()));
        Ok(Self::new(self.format, ulps, value).in_ulps())
    }

    /// `error`, or that of `exp2(n * x)`, into which LLVM turns `(2^n)^x`. The product rounds.
    fn or_by_exp2(&self, error: ErrorBound, n: i32, exponent: Interval) -> ErrorBound {
        let format = self.format;
        let product = exponent.scale(n.into());
        let is_exact = product.lo == product.hi && format.round(product) == product;
        if is_exact {
            return error;
        }
        // Below `floor` both powers are far under the least float, and differ by less than it.
        let floor = f64::from(libm::ilogb(greater(format.delta, f64::MIN_POSITIVE))) - 64.0;
        let shift = format.rounding_error(product.max(Interval::point(floor)).mag());
        let moved = ErrorBound::from_logarithm(mul_up(shift, Unary::Exp2.log_of_base().hi));
        let size = lesser(Interval::near(libm::exp2(product.hi)).hi, self.value.mag());
        let mut moved = moved.within(0.0, size);
        if product.lo < floor {
            moved = moved.plus(format.delta);
        }
        let value = Interval::within(add_up(size, moved.absolute));
        error.or(moved.then(Self { value, ..*self }.in_ulps()))
    }

    /// `powi` multiplies. For a negative exponent the standard library then takes the reciprocal,
    /// and num-traits without `std` takes it first. Which one a call reaches depends on features
    /// that any crate in the build may set, so both are covered.
    pub(super) fn integer_power(&self, n: i32) -> Outcome {
        let Format {
            epsilon,
            delta,
            max,
            ..
        } = *self.format;
        // However the factors are grouped, the products' roundings count one time less than there
        // are factors. That of a reciprocal taken first counts once for each factor.
        let factors = f64::from(n.unsigned_abs());
        let roundings = if n > 0 { factors } else { 2.0 * factors } - 1.0;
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
}
