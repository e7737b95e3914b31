//! What the accuracy table allows at one point, for those who compare results with compiled code.

use super::{Accuracy, Binary, Call, Unary};
use crate::numbers::interval::Interval;
use crate::{Fault, Format};

impl Unary {
    /// How far any allowed library's result at the float `x` is from the true value. It is zero
    /// where the result is fixed to the bit, and infinite where nothing is assumed of it.
    #[doc(hidden)]
    pub fn library_error(self, format: Format, x: f64, libm_ulps: Option<f64>) -> f64 {
        let x = Interval::point(x);
        allowed(self.accuracy(), &format, libm_ulps, &|call| {
            let value = self.local(x)?.value;
            Ok(Call { value, ..call }.unary(self, x)?.0.absolute)
        })
    }
}

impl Binary {
    /// As [`Unary::library_error`].
    #[doc(hidden)]
    pub fn library_error(self, format: Format, arguments: [f64; 2], libm_ulps: Option<f64>) -> f64 {
        let [a, b] = [Interval::point(arguments[0]), Interval::point(arguments[1])];
        allowed(self.accuracy(), &format, libm_ulps, &|call| {
            let value = self.local(a, b)?.value;
            Ok(Call { value, ..call }.binary(self, a, b)?.0.absolute)
        })
    }
}

fn allowed(
    accuracy: Accuracy,
    format: &Format,
    libm_ulps: Option<f64>,
    error_of: &dyn Fn(Call<'_>) -> Result<f64, Fault>,
) -> f64 {
    let Accuracy::Ulps(usual) = accuracy else {
        return 0.0;
    };
    let call = Call {
        libm_ulps,
        ..Call::new(format, libm_ulps.unwrap_or(usual), Interval::ENTIRE)
    };
    match error_of(call) {
        Ok(error) if error >= 0.0 => error,
        _ => f64::INFINITY,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_allowance_is_the_table_s_ulps_at_the_result() {
        let ulp = f64::from(f32::EPSILON);
        assert_eq!(Unary::Sqrt.library_error(Format::F32, 3.0, None), 0.0);
        assert_eq!(Unary::Tan.library_error(Format::F32, 1.0, None), 2.0 * ulp);
        assert_eq!(
            Unary::Ln.library_error(Format::F32, -1.0, None),
            f64::INFINITY
        );
        let power = |base, ulps| Binary::Powf.library_error(Format::F32, [base, 0.25], ulps);
        assert_eq!([power(9.0, None), power(10.0, None)], [ulp, 2.0 * ulp]);
        assert_eq!(power(10.0, Some(3.0)), 3.0 * ulp);
    }
}
