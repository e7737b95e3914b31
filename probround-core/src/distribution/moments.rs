//! Enclosures of the moments of an input, given that it lies in a part of its range.
//!
//! They are integrals, by the 16-point Gauss-Legendre rule on panels of a [`Chart`]. Every term is
//! positive, so nothing cancels however narrow the part or far the tail. The rule's own error is
//! bounded panel by panel, so the choice of panels affects only the width of the result.

use super::chart::Chart;
use super::{Family, Law};
use crate::numbers::format::{binade, LEAST_DOUBLE};
use crate::numbers::interval::{greater, lesser, Interval};

/// Half the rule on a panel of width 2: each node's distance from an end, and its weight.
const RULE: [(f64, f64); 8] = [
    (0.010599065008350067, 0.027152459411754096),
    (0.05542497692676742, 0.062253523938647894),
    (0.13436879761216824, 0.09515851168249279),
    (0.24459559164499697, 0.12462897125553388),
    (0.38212375559735623, 0.14959598881657674),
    (0.5419832223427726, 0.16915651939500254),
    (0.7183964492207411, 0.18260341504492358),
    (0.9049874901623626, 0.1894506104550685),
];

/// On a panel of half-width `h`, the rule errs by at most this times `h` times the greatest size of
/// the integrand in the complex disc of radius `3h`. That disc holds the Bernstein ellipse of
/// ρ = 3 + √8, for which the factor is 64/15 ρ⁻³⁰/(ρ² - 1) = 1.4e-24 (Trefethen, "Is Gauss
/// quadrature better than Clenshaw-Curtis?", 2008). The rest covers the rounding of the bound.
const RULE_ERROR: f64 = 1e-23;

/// A relative margin for a value made by some twenty roundings and calls of `libm`.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// An absolute margin for what underflows, and for the mass past a chart's horizon: a log-concave
/// density that has fallen by e⁻⁷⁰⁰ has less than that left.
const NEGLIGIBLE: f64 = 1e-280;

/// The moments of a number `y` whose size is at most 1, from the 0th on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moments {
    /// `E[|y|^k]`
    pub size: Vec<Interval>,
    /// `E[sign(y) |y|^k]`, which is `E[y^k]` for an odd `k`.
    pub signed: Vec<Interval>,
}

/// The powers wanted: those of `(x - centre) / scale`, up to `degree`.
#[derive(Clone, Copy)]
struct Powers {
    centre: f64,
    scale: f64,
    degree: usize,
}

impl Law {
    /// Encloses the mean and the variance, given that the input is in the bounded `part`.
    pub fn mean_and_variance(&self, part: Interval) -> (Interval, Interval) {
        let (lo, hi) = (Interval::point(part.lo), Interval::point(part.hi));
        let half_width = (hi - lo)
            .scale(0.5)
            .intersect(hi.scale(0.5) - lo.scale(0.5));
        if let Family::Uniform { .. } = self.family {
            let variance = half_width.square() / Interval::point(3.0);
            return (lo.scale(0.5) + hi.scale(0.5), variance);
        }
        // No distribution on an interval varies more than one that is all at its ends.
        let widest = Interval::new(0.0, half_width.square().hi);
        let powers = Powers {
            centre: Chart::anchor(self, part),
            scale: 4.0 * binade(half_width.hi),
            degree: 2,
        };
        let Some(moments) = self.integrate(part, powers) else {
            return (part, widest);
        };
        let mean = Interval::point(powers.centre) + moments.signed[1].scale(powers.scale);
        let variance = (moments.size[2] - moments.signed[1].square()).scale(powers.scale);
        (
            mean.intersect(part),
            variance.scale(powers.scale).intersect(widest),
        )
    }

    /// Encloses the moments of `x / scale` up to `degree`, given that `x` is in `part`. The scale is
    /// a power of two, and no less than the size of the part.
    pub fn moments(&self, part: Interval, scale: f64, degree: usize) -> Moments {
        let powers = Powers {
            centre: 0.0,
            scale,
            degree,
        };
        self.integrate(part, powers).unwrap_or_else(|| {
            let y = part / Interval::point(scale);
            let size: Vec<_> = (0..=degree as u32).map(|k| y.abs().pow(k)).collect();
            let sign = Interval::new(y.lo.signum(), y.hi.signum());
            let signed = size.iter().map(|&size| size * sign).collect();
            Moments { size, signed }
        })
    }

    /// The moments, unless the parameters are so extreme that doubles cannot hold the integrals.
    fn integrate(&self, part: Interval, powers: Powers) -> Option<Moments> {
        let anchor = Chart::anchor(self, part);
        let sides: Vec<_> = [part.lo, part.hi]
            .into_iter()
            .filter(|&end| end != anchor)
            .map(|end| (Chart::new(self, anchor, end), end))
            .map(|(chart, end)| (chart, end, lesser(chart.horizon(), chart.locate(end))))
            .collect();
        let length = sides.iter().fold(0.0, |most, side| greater(most, side.2));
        let tame = |side: &(Chart, f64, f64)| side.0.is_accurate() && side.2.is_finite();
        let fits = length > 1e-150 && powers.scale.is_normal() && part.width().is_finite();
        if !(fits && sides.iter().all(tame)) {
            return None;
        }
        let mut sums = Sums::new(powers, anchor, length);
        for (chart, end, last) in sides {
            // The size of `y` has a corner at the centre, which no panel may straddle.
            let (least, most) = (lesser(anchor, end), greater(anchor, end));
            if least < powers.centre && powers.centre < most {
                let corner = lesser(chart.locate(powers.centre), last);
                sums.add_stretch(&chart, 0.0, corner, anchor == least);
                sums.add_stretch(&chart, corner, last, end == least);
            } else {
                sums.add_stretch(&chart, 0.0, last, least < powers.centre);
            }
        }
        sums.moments()
    }
}

/// The integrals of the powers of `|y|` so far, up to a common factor.
struct Sums {
    powers: Powers,
    /// The `y` of the anchor.
    shift: f64,
    /// The longest range of `t`, by which weights are divided to keep them near 1.
    length: f64,
    /// Where `y` is positive, and where it is negative.
    by_sign: [Vec<Interval>; 2],
}

impl Sums {
    fn new(powers: Powers, anchor: f64, length: f64) -> Self {
        let start = vec![Interval::new(0.0, NEGLIGIBLE); powers.degree + 1];
        Self {
            powers,
            shift: (anchor - powers.centre) / powers.scale,
            length,
            by_sign: [start.clone(), start],
        }
    }

    fn add_stretch(&mut self, chart: &Chart, mut from: f64, to: f64, negative: bool) {
        let degree = self.powers.degree.max(1) as f64;
        while from < to {
            let step = chart.step(from, self.length, degree);
            // The floor bounds the work, whatever the parameters.
            let next = lesser(from + greater(step, self.length / 4096.0), to);
            self.add_panel(chart, from, next, negative);
            from = next;
        }
    }

    /// Encloses `|y|` at `t`. The margin also covers the rounding of `t` itself, and the one rounding
    /// that each further power costs.
    fn size_at(&self, chart: &Chart, t: f64) -> Interval {
        let offset = chart.offset(t) / self.powers.scale;
        let margin = ROUNDING * (self.shift.abs() + offset.abs() * chart.sensitivity(t))
            + 4.0 * LEAST_DOUBLE / self.powers.scale;
        let size = (self.shift + offset).abs();
        Interval::new(greater(size - margin, 0.0), size + margin)
    }

    fn add_panel(&mut self, chart: &Chart, from: f64, to: f64, negative: bool) {
        let half = 0.5 * (to - from);
        let density =
            |t, fall: f64| libm::exp(-fall) * chart.ramp(t, self.length) * (half / self.length);
        let mut panel = vec![Interval::ZERO; self.powers.degree + 1];
        for (distance, weight) in RULE {
            for t in [from + half * distance, to - half * distance] {
                let size = self.size_at(chart, t);
                let mut low = weight * density(t, chart.fall(t));
                let mut high = low;
                for sum in &mut panel {
                    sum.lo += low;
                    sum.hi += high;
                    low *= size.lo;
                    high *= size.hi;
                }
            }
        }
        let margin = ROUNDING * (1.0 + chart.fall(to).abs()) + 2.0 * chart.doubt(to);
        let (middle, radius) = (from + half, 3.0 * half);
        let reach =
            self.size_at(chart, middle).hi + chart.swing(middle, radius) / self.powers.scale;
        let least_fall = chart.fall(middle) - chart.rise(middle, radius);
        let mut error = RULE_ERROR * density(middle + radius, least_fall);
        for (total, sum) in self.by_sign[usize::from(negative)].iter_mut().zip(panel) {
            // The integral is not negative, and a lower bound near underflow has lost its accuracy.
            let lo = greater(sum.lo * (1.0 - margin) - error - NEGLIGIBLE, 0.0);
            *total = *total + Interval::new(lo, sum.hi * (1.0 + margin) + error);
            error *= reach;
        }
    }

    fn moments(self) -> Option<Moments> {
        let [above, below] = self.by_sign;
        let mass = above[0] + below[0];
        let pairs = || above.iter().zip(&below);
        (mass.lo > 1e-10 && pairs().all(|(a, b)| (a.hi + b.hi).is_finite())).then(|| Moments {
            size: pairs().map(|(&a, &b)| (a + b) / mass).collect(),
            signed: pairs().map(|(&a, &b)| (a - b) / mass).collect(),
        })
    }
}

#[cfg(test)]
mod tests;
