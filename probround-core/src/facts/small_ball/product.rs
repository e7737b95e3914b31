//! The distribution of a product of powers of independent uniform numbers, near zero.

use crate::numbers::interval::{add_down, add_up, div_down, greater, mul_up, Interval};
use crate::search::Parts;
use crate::tape::Tape;

/// The number `exp(logarithm) Π Uᵢ^dᵢ` that a polynomial is at least, in distribution, but for a
/// probability that is `given_up`.
pub(super) struct Product {
    logarithm: Interval,
    degrees: Vec<f64>,
    highest: f64,
    given_up: f64,
}

impl Product {
    /// For a leading term with these `inputs`, each as often as its power, and a coefficient of
    /// size at least `least`.
    pub fn of(cone: &Tape, parts: &Parts, inputs: &[usize], least: f64) -> Self {
        let (mut logarithm, mut degrees) = (Interval::point(least).ln(), Vec::new());
        let (mut highest, mut total) = (1.0, 0.0);
        for run in inputs.chunk_by(|a, b| a == b) {
            let (draw, degree) = (parts.all[parts.roots[run[0]]].range, run.len() as f64);
            let density = parts.law(run[0]).density(draw).hi;
            // The argument is the draw rounded, which widens each of up to `degree` intervals. That
            // share of `U` is given up, and the rest is uniform on what is left.
            let rounding = cone.steps[cone.first_input() + run[0]]
                .format
                .rounding_error(draw.mag());
            let given_up = mul_up(mul_up(density, rounding), 2.0 * degree);
            let width = div_down(add_down(1.0, -given_up), mul_up(4.0, density));
            total = add_up(total, if width > 0.0 { given_up } else { 1.0 });
            logarithm =
                logarithm + Interval::point(2.0).ln() + Interval::point(width).ln().scale(degree);
            highest = greater(highest, degree);
            degrees.push(degree);
        }
        Self {
            logarithm,
            degrees,
            highest,
            given_up: total,
        }
    }

    /// A size that the polynomial is under with probability at most `allowed`, or 0.
    pub fn likely_size(&self, allowed: f64) -> f64 {
        let left = add_down(allowed, -self.given_up);
        if left <= 0.0 || left.is_nan() {
            return 0.0;
        }
        // Chernoff's bound for `Σ dᵢ ln(1/Uᵢ)`, whose generating function is `Π 1/(1 - θdᵢ)`.
        let (rarity, count) = (-Interval::point(left).ln(), self.degrees.len() as f64);
        let rate = rarity.mid() / (add_up(rarity.mid(), 1.5 * count) * self.highest);
        let generating = self.degrees.iter().fold(Interval::ZERO, |sum, &degree| {
            sum - (Interval::ONE - Interval::point(rate).scale(degree)).ln()
        });
        let mut safe = ((rarity + generating) / Interval::point(rate)).hi;
        // The exact tail is better where the degrees are about equal.
        let mut too_near = 0.0;
        for _ in 0..10 {
            let middle = 0.5 * (safe + too_near);
            *if self.tail(middle) <= left {
                &mut safe
            } else {
                &mut too_near
            } = middle;
        }
        (self.logarithm - Interval::point(safe)).exp().lo
    }

    /// At least the probability that the polynomial is under `size`.
    pub fn chance_under(&self, size: f64) -> f64 {
        let depth = (self.logarithm - Interval::point(size).ln()).lo;
        add_up(self.tail(greater(depth, 0.0)), self.given_up)
    }

    /// At least the probability that `Σ dᵢ ln(1/Uᵢ)` passes `depth`. With every degree at the highest
    /// it has a gamma distribution, whose tail at `t` is `exp(-t) Σ tʲ/j!` over `j` under their count.
    fn tail(&self, depth: f64) -> f64 {
        let t = Interval::point(div_down(depth, self.highest));
        let (mut sum, mut term) = (Interval::ZERO, Interval::ONE);
        for j in 1..=self.degrees.len() {
            (sum, term) = (sum + term, term * t / Interval::point(j as f64));
        }
        ((-t).exp() * sum).hi
    }
}
