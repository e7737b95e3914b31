//! Enclosures of probabilities and densities.
//!
//! A family is described up to a constant factor, chosen so that its density is near 1 at the
//! likeliest point of the truncated range. Far tails then neither underflow nor cancel.

use super::{Distribution, Family};
use crate::numbers::interval::{greater, lesser, Interval};

/// A random [`Distribution`], ready to be measured.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Law {
    pub family: Family,
    pub support: Interval,
    /// The least distance of the support from the family's centre, in units of its scale.
    offset: f64,
    /// The weight of the whole support.
    total: Interval,
}

/// From here on the asymptotic series of the normal tail is good to 1e-9, and `erfc` nears underflow.
const FAR: f64 = 25.0;

impl Law {
    pub fn new(distribution: &Distribution) -> Self {
        let support = Interval::new(distribution.lo, distribution.hi);
        let mut law = Self {
            family: distribution.family,
            support,
            offset: 0.0,
            total: Interval::ONE,
        };
        law.offset = lesser(law.standardize(support).mig(), f64::MAX);
        law.total = law.weight(support);
        law
    }

    /// Encloses the probability of `part`, which must lie in the support.
    pub fn probability(&self, part: Interval) -> Interval {
        if part == self.support {
            return Interval::ONE;
        }
        if self.total.lo <= 0.0 {
            return Interval::UNIT;
        }
        (self.weight(part) / self.total).intersect(Interval::UNIT)
    }

    /// Encloses the density at every point of `part`, which must lie in the support.
    pub fn density(&self, part: Interval) -> Interval {
        if self.total.lo <= 0.0 {
            return Interval::NON_NEGATIVE;
        }
        self.height(part) / self.total
    }

    /// The distance from the centre in units of the scale, for the families that have those.
    pub(super) fn standardize(&self, x: Interval) -> Interval {
        let shifted =
            |x: Interval, centre, scale| (x - Interval::point(centre)) / Interval::point(scale);
        match self.family {
            Family::Normal { mean, sd: scale } | Family::Laplace { mean, scale } => {
                shifted(x, mean, scale)
            }
            Family::LogNormal { mu, sigma } => shifted(x.ln(), mu, sigma),
            Family::Exponential { rate } => x.scale(rate),
            Family::Rayleigh { scale } => shifted(x, 0.0, scale),
            _ => Interval::ZERO,
        }
    }

    /// `exp(-z² / 2)` over its value at the offset.
    fn bell(&self, z: Interval) -> Interval {
        let (size, offset) = (z.abs(), Interval::point(self.offset));
        ((size - offset) * (size + offset)).scale(-0.5).exp()
    }

    /// `exp(-|z|)` over its value at the offset.
    fn decay(&self, z: Interval) -> Interval {
        (Interval::point(self.offset) - z.abs()).exp()
    }

    /// The density, up to the common factor.
    fn height(&self, x: Interval) -> Interval {
        let z = self.standardize(x);
        match self.family {
            Family::Uniform { .. } | Family::Range { .. } => Interval::point(0.5),
            Family::LogUniform { .. } => x.recip(),
            Family::Normal { sd, .. } => self.bell(z) / Interval::point(sd),
            Family::LogNormal { sigma, .. } => self.bell(z) / x.scale(sigma),
            Family::Laplace { scale, .. } => self.decay(z) / Interval::point(scale),
            Family::Exponential { rate } => self.decay(z).scale(rate),
            Family::Rayleigh { scale } => z * self.bell(z) / Interval::point(scale),
            Family::Arcsine { lo, hi } => {
                let (above, below) = (x - Interval::point(lo), Interval::point(hi) - x);
                (above.sqrt() * below.sqrt()).scale(2.0).recip()
            }
        }
        .intersect(Interval::NON_NEGATIVE)
    }

    /// The integral of [`height`](Self::height) over `part`.
    fn weight(&self, part: Interval) -> Interval {
        let (a, b) = (Interval::point(part.lo), Interval::point(part.hi));
        let (za, zb) = (self.standardize(a), self.standardize(b));
        let closed = match self.family {
            // Halved, so that the widest range does not overflow.
            Family::Uniform { .. } | Family::Range { .. } => b.scale(0.5) - a.scale(0.5),
            Family::LogUniform { .. } => b.ln() - a.ln(),
            Family::Normal { .. } | Family::LogNormal { .. } => {
                two_sided(za, zb, |z| self.normal_tail(z))
            }
            Family::Laplace { .. } | Family::Exponential { .. } => {
                two_sided(za, zb, |z| self.decay(z))
            }
            // The difference of two bells, in a form that does not cancel near zero.
            Family::Rayleigh { .. } => {
                let fall = ((zb - za) * (zb + za)).scale(-0.5);
                self.bell(za) * -fall.increasing(libm::expm1, (0.0, 0.0))
            }
            Family::Arcsine { lo, hi } => {
                let (lo, hi) = (Interval::point(lo), Interval::point(hi));
                let angle = |distance: Interval| (distance / (hi - lo)).sqrt().asin();
                // Each form is accurate near its own end.
                (angle(b - lo) - angle(a - lo)).intersect(angle(hi - a) - angle(hi - b))
            }
        }
        .intersect(Interval::NON_NEGATIVE);
        if closed.width() <= 1e-11 * closed.hi || !part.is_bounded() {
            return closed;
        }
        // The closed form cancels on a narrow part, where the density hardly varies.
        closed.intersect(self.height(part) * (b - a))
    }

    /// The integral of [`bell`](Self::bell) from `z`, which is not negative, to infinity.
    fn normal_tail(&self, z: Interval) -> Interval {
        if z.lo < FAR && self.offset < FAR + 1.0 {
            let root_half = Interval::point(0.5).sqrt();
            let tail = (-z * root_half).increasing(|x| libm::erfc(-x), (0.0, 1.0));
            let rescale = Interval::point(self.offset).square().scale(0.5).exp();
            return tail * Interval::PI.sqrt() * root_half * rescale;
        }
        // Successive sums of 1/z (1 - 1/z² + 3/z⁴ - 15/z⁶ + 105/z⁸) enclose the Mills ratio.
        let step = z.recip().square();
        let series = [7.0, 5.0, 3.0, 1.0]
            .into_iter()
            .fold(Interval::UNIT, |rest, odd| {
                Interval::ONE - step.scale(odd) * rest
            });
        self.bell(z) * series / z
    }

    /// The likeliest point of the support, on a logarithmic scale for the families that have one.
    pub fn mode(&self) -> f64 {
        let mode = match self.family {
            Family::Normal { mean, .. } | Family::Laplace { mean, .. } => mean,
            Family::LogNormal { mu, .. } => libm::exp(mu),
            Family::Rayleigh { scale } => scale,
            Family::Exponential { .. } => 0.0,
            _ => self.support.mid(),
        };
        lesser(
            greater(mode, self.support.lo),
            lesser(self.support.hi, f64::MAX),
        )
    }

    /// The logarithm of the density at `x`, up to a constant and on the scale of
    /// [`mode`](Self::mode). It is an estimate, for steering.
    pub fn log_height(&self, x: f64) -> f64 {
        let z = self.standardize(Interval::point(x)).mid();
        match self.family {
            Family::Normal { .. } | Family::LogNormal { .. } => -0.5 * z * z,
            Family::Laplace { .. } | Family::Exponential { .. } => -z.abs(),
            Family::Rayleigh { .. } => -0.5 * greater(z, 1.0) * greater(z, 1.0),
            _ => 0.0,
        }
    }
}

/// The weight from `a` to `b` under a symmetric density with the given upper tail.
fn two_sided(a: Interval, b: Interval, tail: impl Fn(Interval) -> Interval) -> Interval {
    // The sum of the weights on each side of the centre. A side that is surely empty is skipped,
    // since the tail is scaled for the other and may overflow there.
    let side = |near: Interval, far: Interval| {
        if far.hi <= 0.0 {
            return Interval::ZERO;
        }
        tail(near.max(Interval::ZERO)) - tail(far.max(Interval::ZERO))
    };
    side(a, b) + side(-b, -a)
}
