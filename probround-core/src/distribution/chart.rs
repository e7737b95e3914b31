//! Each family in a variable in which its density is simple.

use super::{Family, Law};
use crate::numbers::interval::{greater, lesser, Interval};

/// A density is followed until its logarithm has fallen by this much.
const DEEPEST_FALL: f64 = 700.0;

/// One side of a distribution, as seen from its likeliest point, the anchor.
///
/// The variable `t` is 0 at the anchor and grows away from it. The density of `t` is in proportion
/// to `exp(-fall(t)) * ramp(t)`, which is log-concave and extends to the whole complex plane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chart {
    anchor: f64,
    shape: Shape,
    /// What a unit of `t` is worth, with the sign of the direction in which `x` moves.
    unit: f64,
    slope: Interval,
    curvature: f64,
    has_ramp: bool,
}

/// How `x` depends on `t`.
#[derive(Clone, Copy, Debug)]
enum Shape {
    /// `anchor + unit t`
    Linear,
    /// `anchor exp(unit t)`
    Logarithmic,
    /// `start + unit sin²(θ + t)`, which swings from `start` to `finish`. At the anchor, θ ≤ π/4.
    Angular { start: f64, finish: f64 },
}

impl Chart {
    /// The point of `part` from which its charts start.
    pub fn anchor(law: &Law, part: Interval) -> f64 {
        match law.family {
            Family::Arcsine { lo, hi } if hi - part.hi < part.lo - lo => part.hi,
            Family::LogUniform { .. } => part.hi,
            Family::Arcsine { .. } | Family::Rayleigh { .. } => part.lo,
            _ => lesser(greater(law.mode(), part.lo), part.hi),
        }
    }

    /// The side of `anchor` on which `end` lies.
    pub fn new(law: &Law, anchor: f64, end: f64) -> Self {
        let direction = if end < anchor { -1.0 } else { 1.0 };
        let z = law.standardize(Interval::point(anchor)).scale(direction);
        let (flat, steady) = (Interval::ZERO, Interval::ONE);
        let (shape, unit, slope, curvature) = match law.family {
            Family::Uniform { .. } | Family::Range { .. } => {
                (Shape::Linear, law.support.mag(), flat, 0.0)
            }
            Family::Normal { sd: scale, .. } | Family::Rayleigh { scale } => {
                (Shape::Linear, scale, z, 1.0)
            }
            Family::Laplace { scale, .. } => (Shape::Linear, scale, steady, 0.0),
            Family::Exponential { rate } => (Shape::Linear, 1.0 / rate, steady, 0.0),
            Family::LogUniform { .. } => (Shape::Logarithmic, 1.0, flat, 0.0),
            Family::LogNormal { sigma, .. } => (Shape::Logarithmic, sigma, z, 1.0),
            Family::Arcsine { lo, hi } => {
                let (start, finish) = if end < anchor { (hi, lo) } else { (lo, hi) };
                (Shape::Angular { start, finish }, hi - lo, flat, 0.0)
            }
        };
        Self {
            anchor,
            shape,
            unit: unit * direction,
            slope,
            curvature,
            has_ramp: matches!(law.family, Family::Rayleigh { .. }),
        }
    }

    /// Whether the parameters are tame enough for the formulas here to keep their accuracy.
    pub fn is_accurate(&self) -> bool {
        let doubt = self.slope.width() * self.horizon();
        self.unit.is_normal()
            && self.slope.lo > -1.0
            && self.slope.hi < 1e150
            && (self.curvature == 0.0 || doubt < 0.1)
            && (self.anchor.is_normal() || !matches!(self.shape, Shape::Logarithmic))
    }

    /// The sine and cosine of the angle at `x`.
    fn phase(&self, x: f64, start: f64, finish: f64) -> (f64, f64) {
        let root = self.unit.abs().sqrt();
        (
            (x - start).abs().sqrt() / root,
            (finish - x).abs().sqrt() / root,
        )
    }

    /// The `t` at `x`, to a few ulps: no formula here subtracts rounded numbers of like size.
    pub fn locate(&self, x: f64) -> f64 {
        let (distance, ratio) = (x - self.anchor, x / self.anchor);
        match self.shape {
            Shape::Linear => distance / self.unit,
            Shape::Logarithmic if ratio > 0.5 && ratio < 2.0 => {
                libm::log1p(distance / self.anchor) / self.unit
            }
            Shape::Logarithmic if ratio.is_normal() => libm::log(ratio) / self.unit,
            Shape::Logarithmic => (libm::log(x.abs()) - libm::log(self.anchor)) / self.unit,
            Shape::Angular { start, finish } => {
                let (sin_a, cos_a) = self.phase(self.anchor, start, finish);
                let (sin_b, cos_b) = self.phase(x, start, finish);
                let sine = distance / self.unit / (sin_b * cos_a + cos_b * sin_a);
                libm::atan2(sine, cos_b * cos_a + sin_b * sin_a)
            }
        }
    }

    /// `x - anchor` at `t`, to a few ulps times [`sensitivity`](Self::sensitivity).
    pub fn offset(&self, t: f64) -> f64 {
        match self.shape {
            Shape::Linear => self.unit * t,
            Shape::Logarithmic => self.anchor * libm::expm1(self.unit * t),
            Shape::Angular { start, finish } => {
                let (sin, cos) = self.phase(self.anchor, start, finish);
                let (sin_t, cos_t) = libm::sincos(t);
                self.unit * sin_t * (2.0 * sin * cos * cos_t + (cos * cos - sin * sin) * sin_t)
            }
        }
    }

    /// How many times a relative change in `t`, or in anything less, can show in the offset.
    pub fn sensitivity(&self, t: f64) -> f64 {
        match self.shape {
            Shape::Linear => 1.0,
            Shape::Logarithmic => 1.0 + greater(self.unit * t, 0.0),
            Shape::Angular { .. } => 2.0,
        }
    }

    /// The most that `x` moves when `t` moves by up to `radius` in the complex plane.
    pub fn swing(&self, t: f64, radius: f64) -> f64 {
        let unit = self.unit.abs();
        match self.shape {
            Shape::Linear => unit * radius,
            Shape::Logarithmic => {
                self.anchor * libm::exp(self.unit * t) * libm::expm1(unit * radius)
            }
            Shape::Angular { start, finish } => {
                // sin²(a + r) - sin²(a) = sin(r) (sin(2a) cos(r) + cos(2a) sin(r))
                let (sin, cos) = self.phase(self.anchor, start, finish);
                let steepness = libm::sin(2.0 * (libm::atan2(sin, cos) + t)).abs();
                let (sinh, cosh) = (libm::sinh(radius), libm::cosh(radius));
                unit * sinh * (steepness * cosh + sinh)
            }
        }
    }

    /// How far the logarithm of the density has fallen at `t`, but for the ramp.
    pub fn fall(&self, t: f64) -> f64 {
        t * (self.slope.hi + 0.5 * self.curvature * t)
    }

    /// The most that the fall changes when `t` moves by up to `radius` in the complex plane.
    pub fn rise(&self, t: f64, radius: f64) -> f64 {
        radius * (self.slope.mag() + self.curvature * (t + 0.5 * radius))
    }

    /// The most that the fall up to `t` is off because the slope is not known exactly.
    pub fn doubt(&self, t: f64) -> f64 {
        self.slope.width() * t
    }

    /// The Rayleigh density's factor `x`, over its value at `length`.
    pub fn ramp(&self, t: f64, length: f64) -> f64 {
        if self.has_ramp {
            (self.slope.hi + t) / (self.slope.hi + length)
        } else {
            1.0
        }
    }

    /// The `t` at which the fall is [`DEEPEST_FALL`]; infinite for a flat density.
    pub fn horizon(&self) -> f64 {
        let slope = self.slope.hi;
        let root = (slope * slope + 2.0 * self.curvature * DEEPEST_FALL).sqrt();
        2.0 * DEEPEST_FALL / (slope.abs() + root)
    }

    /// A step from `t` over which neither the density nor `x^degree` changes violently.
    pub fn step(&self, t: f64, length: f64, degree: f64) -> f64 {
        let for_density = 4.0 / (self.slope.mag() + self.curvature * (t + 2.0));
        let for_power = match self.shape {
            Shape::Linear => length * 8.0 / degree,
            Shape::Angular { .. } => lesser(length * 8.0 / degree, 0.4),
            Shape::Logarithmic => {
                // Under a flat density, high powers of what is far below the anchor hardly count.
                let depth = if self.curvature == 0.0 { t } else { 0.0 };
                lesser(8.0 / degree + 0.25 * depth, 4.0) / self.unit.abs()
            }
        };
        lesser(for_density, for_power)
    }
}
