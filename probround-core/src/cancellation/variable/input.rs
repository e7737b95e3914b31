//! A fresh input as a [`Variable`].

use super::{Level, Variable, SHARES};
use crate::distribution::Law;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::format::binade;
use crate::numbers::interval::{add_up, div_up, greater, mul_up, Interval};
use crate::{Family, Format};

/// Each end of a level gives up this much of the level's share. A density is often steep there, or
/// is made so by a function.
const FOR_EACH_END: f64 = 0.125;

const BISECTIONS: usize = 7;

impl Variable {
    /// An argument of `format`, given that its draw from `law` is in the bounded `part`.
    pub fn input(law: &Law, part: Interval, format: &Format) -> Self {
        let with_floats = |draws: Interval| draws.hull(format.round(draws));
        let mut variable = Self::given(with_floats(part));
        let whole = law.probability(part).lo;
        let mut inner = (part.hi, part.lo);
        for (level, share) in variable.levels.iter_mut().zip(SHARES) {
            let allowed = FOR_EACH_END * share * whole;
            let (lo, below) = trim(law, &mut inner.0, part.lo, allowed);
            let (hi, above) = trim(law, &mut inner.1, part.hi, allowed);
            let kept = Interval::new(lo, hi);
            if lo < hi {
                *level = Level {
                    lost: div_up(add_up(below, above), whole),
                    range: with_floats(kept),
                    variation: div_up(variation(law, kept), whole),
                };
            }
        }
        let rounding = format.rounding_error(part.mag());
        variable.input_error = ErrorBound {
            absolute: rounding,
            relative: format.epsilon,
            residue: format.delta,
        };
        let scale = 2.0 * binade(part.mag());
        if scale.is_normal() {
            let moments = law.moments(part, scale, 2);
            let root_mean_square = moments.size[2].sqrt().scale(scale).widen(rounding);
            variable.mean = moments.signed[1].scale(scale).widen(rounding);
            variable.mean_size = moments.size[1].scale(scale).widen(rounding).hi;
            variable.mean_square = root_mean_square.square().hi;
        }
        variable
    }
}

/// A point from `inner` to `end`, and a bound of at most `allowed` on the probability between it and
/// `end`. Moves `inner` outward as far as is known to leave more than that.
fn trim(law: &Law, inner: &mut f64, end: f64, allowed: f64) -> (f64, f64) {
    let between = |a: f64, b: f64| Interval::point(a).hull(Interval::point(b));
    let mut best = (end, 0.0);
    for _ in 0..BISECTIONS {
        let Some(cut) = law.cut(between(*inner, best.0)) else {
            break;
        };
        let beyond = law.probability(between(cut, end)).hi;
        if beyond <= allowed {
            best = (cut, beyond);
        } else {
            *inner = cut;
        }
    }
    best
}

/// At least the total variation of the density that is that of `law` on `part`, and zero elsewhere.
fn variation(law: &Law, part: Interval) -> f64 {
    let peaks = match law.family {
        Family::Uniform { .. }
        | Family::Normal { .. }
        | Family::Laplace { .. }
        | Family::Exponential { .. }
        | Family::Rayleigh { .. }
        | Family::LogUniform { .. }
        | Family::LogNormal { .. } => 1.0,
        Family::Arcsine { .. } => 2.0,
        Family::Range { .. } => return f64::INFINITY,
    };
    // An enclosure of the whole would pair the factors of one end with those of the other.
    let cut = law.cut(part).unwrap_or(part.hi);
    let height = greater(
        law.density(Interval::new(part.lo, cut)).hi,
        law.density(Interval::new(cut, part.hi)).hi,
    );
    // It rises to each peak, and falls again.
    mul_up(2.0 * peaks, height)
}
