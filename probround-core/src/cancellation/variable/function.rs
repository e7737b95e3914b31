//! A function of a [`Variable`].
//!
//! If the slope is monotone and at least `m` in size on each of `P` stretches, the variation `V` of
//! a density on those stretches becomes at most `(1 + P) V / m`. Flat places are set aside.

use super::{Level, Variable, SHARES};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{add_up, div_up, lesser, mul_down, mul_up, Interval};
use crate::Unary;

/// Where a function is followed on one level.
struct Stretches {
    count: f64,
    least_slope: f64,
    /// At least the length of what lies between them.
    gaps: f64,
}

impl Variable {
    /// The `function` of the variable, unless it may be undefined or jump.
    pub fn through(&self, function: Unary) -> Option<Self> {
        let whole = function.local(self.range).ok()?;
        if whole.jumps {
            return None;
        }
        let mut levels = self.levels;
        for (level, share) in levels.iter_mut().zip(SHARES) {
            let stretches = match level.variation < f64::INFINITY {
                true => stretches(function, level.range, share / level.variation),
                false => None,
            };
            *level = Level {
                range: function.local(level.range).ok()?.value,
                ..stretches.map_or(level.without_density(), |kept| level.on(&kept))
            };
        }
        let error = self.input_error_through(function);
        let by_slope = mul_up(whole.da.mag(), self.input_error.absolute);
        let error = ErrorBound {
            absolute: lesser(error.absolute, by_slope),
            ..error
        };
        let mut value = Self::from_levels(whole.value, levels, error);
        let mean_size = match function {
            Unary::Abs => self.mean_size,
            Unary::Powi(2) => self.mean_square,
            _ => f64::INFINITY,
        };
        value.mean_size = lesser(mean_size, value.mean_size);
        value.mean = value.mean.intersect(Interval::within(value.mean_size));
        Some(value)
    }

    /// A bound for the functions that do better than their greatest slope would say.
    fn input_error_through(&self, function: Unary) -> ErrorBound {
        let (error, least) = (self.input_error, self.range.mig());
        match function {
            Unary::Abs => error,
            Unary::Sqrt => error.of_root(least),
            Unary::Powi(2) => {
                // With d = r |T| + a, the square moves by 2 |T| d + d², and 2 |T| ≤ T² / μ + μ.
                let typical = Interval::point(self.mean_square).sqrt().hi;
                let crossed = mul_up(error.residue, add_up(1.0, error.relative));
                let own = mul_up(error.relative, add_up(2.0, error.relative));
                ErrorBound {
                    absolute: f64::INFINITY,
                    relative: add_up(own, div_up(crossed, typical)),
                    residue: add_up(
                        mul_up(crossed, typical),
                        mul_up(error.residue, error.residue),
                    ),
                }
            }
            Unary::Powi(power) => ErrorBound::from_logarithm(mul_up(
                f64::from(power).abs(),
                error.in_logarithm(least),
            )),
            Unary::Exp | Unary::Exp2 | Unary::Exp10 => {
                ErrorBound::from_logarithm(mul_up(error.absolute, function.log_of_base().hi))
            }
            Unary::Ln | Unary::Log2 | Unary::Log10 => {
                ErrorBound::of(div_up(error.in_logarithm(least), function.log_of_base().lo))
            }
            _ => ErrorBound::UNKNOWN,
        }
    }
}

impl Level {
    fn without_density(&self) -> Self {
        Self {
            variation: f64::INFINITY,
            ..*self
        }
    }

    /// The loss and the variation after a function. The density in the gaps is at most `V / 2`.
    fn on(&self, stretches: &Stretches) -> Self {
        let in_gaps = mul_up(stretches.gaps, mul_up(0.5, self.variation));
        let variation = mul_up(add_up(1.0, stretches.count), self.variation);
        Self {
            lost: add_up(self.lost, in_gaps),
            range: self.range,
            variation: div_up(variation, stretches.least_slope),
        }
    }
}

/// The stretches of `function` in `range`, if it is known to have few. About twice `width` is left
/// out around the places where it is flat.
fn stretches(function: Unary, range: Interval, width: f64) -> Option<Stretches> {
    use Unary::{
        Abs, Acos, Acosh, Asin, Asinh, Atan, Atanh, Cbrt, Cos, Cosh, Erf, Erfc, Exp, Exp10, Exp2,
        ExpM1, Ln, Ln1p, Log10, Log2, Powi, Sin, Sinh, Sqrt, Tanh,
    };
    // For all but the waves, the size of the slope is monotone on each side of zero.
    let margin = match function {
        Sin | Cos => return Some(quarter_periods(range, width)),
        Powi(2..) | Cosh if range.mig() < width => width,
        Powi(_) | Cosh | Abs | Sqrt | Cbrt | Exp | Exp2 | Exp10 | ExpM1 | Ln | Log2 | Log10
        | Ln1p | Asin | Acos | Atan | Sinh | Tanh | Asinh | Acosh | Atanh | Erf | Erfc => 0.0,
        _ => return None,
    };
    let mut stretches = Stretches {
        count: 0.0,
        least_slope: f64::INFINITY,
        gaps: 2.0 * margin,
    };
    let right = Interval::new(margin, f64::INFINITY);
    for side in [range.intersect(right), range.intersect(-right)] {
        if side.lo < side.hi {
            let slope = function.local(side).ok()?.da;
            stretches.count += 1.0;
            stretches.least_slope = lesser(stretches.least_slope, slope.mig());
        }
    }
    (stretches.count > 0.0).then_some(stretches)
}

/// The crests and troughs of a wave are π apart, and at a distance `d ≤ 1` from them its slope is
/// at least `0.8 d`.
fn quarter_periods(range: Interval, width: f64) -> Stretches {
    let flat_places = add_up(div_up(range.diameter(), 3.0), 2.0);
    let margin = lesser(width / flat_places, 1.0);
    Stretches {
        count: 2.0 * flat_places,
        least_slope: mul_down(0.8, margin),
        gaps: mul_up(2.0 * margin, flat_places),
    }
}
