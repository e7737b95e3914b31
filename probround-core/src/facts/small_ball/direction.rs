//! How near to 1 in size the cosine of an angle nearly never is.
//!
//! Let the vector `v` have `n = p + 1` components, each moving with an input of its own. Whatever
//! the other inputs are, the sine of its angle with a given line is under `s` only in a double cone.
//! In polar coordinates, the probability of that is at most the area of a cap, `Vₚ sᵖ / cos`, times
//! the most that `∫ density(r d) |r|ᵖ dr` can be for a direction `d`.

use super::pivots::{log_of_unit_ball, Pivot, Taken};
use crate::facts::algebra::{raised, Algebra, Size, Whole};
use crate::numbers::interval::{add_up, greater, lesser, Interval};
use crate::search::Parts;
use crate::tape::canonical::{product, Factor, Scaled};
use crate::Family;

/// A number that is at most `scale` times a `power` of the cosine between `v` and another vector.
pub(super) struct Cosine {
    scale: f64,
    power: f64,
    /// Whether the other vector lies along an axis.
    is_axial: bool,
    components: Vec<Component>,
}

/// A component of `v`: a multiple of an input, plus a shift that does not depend on any such input.
struct Component {
    pivot: Pivot,
    /// Encloses the shift. That may rest on earlier facts, since a draw on which one fails is paid
    /// for already, and leaving it out does not change how the pivots are distributed.
    shift: Interval,
    /// Its mean and variance, unless it is more than a sum of multiples of inputs.
    moments: Option<(Interval, Interval)>,
}

/// The area of a cap is bounded well only while its sine is under this.
const MOST_SINE: f64 = 0.9;

impl Cosine {
    /// The cosine that `size` is, by its form: `|Σ uᵢvᵢ|` over the lengths of `u` and `v`, or over
    /// that of `v` alone if `u` is constant.
    pub fn of(algebra: &mut Algebra<'_>, parts: &Parts, size: &Size) -> Option<Self> {
        let size = algebra.unguarded(size).unwrap_or_else(|| size.clone());
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for &(atom, power) in size.powers.iter().filter(|own| own.1 != 0.0) {
            if power > 0.0 { &mut above } else { &mut below }.push((atom, power));
        }
        let [(numerator, power)] = *above else {
            return None;
        };
        if !(1..=2).contains(&below.len()) || below.iter().any(|own| own.1 != -0.5 * power) {
            return None;
        }
        let wholes: Vec<_> = below.iter().map(|own| algebra.whole(own.0)).collect();
        let (algebra, form) = (&*algebra, algebra.form);
        let whole_sum = form.terms_of(numerator, Interval::ONE);
        let alone = vec![form.term_of_atom(numerator)];
        let mut found = Vec::new();
        for (side, v) in wholes.iter().enumerate() {
            let u = (wholes.len() == 2).then(|| (below[1 - side].0, &*wholes[1 - side]));
            let stretch = [whole_sum.as_ref(), Some(&alone)]
                .into_iter()
                .find_map(|terms| Some((stretch(terms?, u.map(|u| u.1), v)?, terms?.len())));
            let components = components(algebra, parts, u.map(|u| u.0), v);
            if let (Some((stretch, count)), Some(components)) = (stretch, components) {
                found.push(Self {
                    scale: raised(Interval::point(stretch), power).scale(size.scale).hi,
                    power,
                    is_axial: count == 1,
                    components,
                });
            }
        }
        let sine = |cosine: &Self| cosine.least_sine(parts, 1e-3);
        found.into_iter().max_by(|a, b| sine(a).total_cmp(&sine(b)))
    }

    /// A size that the number passes with probability at most `allowed`, if one is found.
    pub fn likely_size(&self, parts: &Parts, allowed: f64) -> Option<f64> {
        let sine = self.least_sine(parts, allowed);
        let cosine = (Interval::ONE - Interval::point(sine).square()).sqrt();
        (sine > 0.0).then(|| raised(cosine, self.power).scale(self.scale).hi)
    }

    /// The integral is at most `C mᵖ`, for a height `C` and a reach `m`. Rounding the inputs moves
    /// `v` by at most `ρ`, and all that is so near to one half of the cone is in that half with its
    /// tip moved back by `ρ/s`. For both halves, that adds `2ρ/s` to the reach.
    fn least_sine(&self, parts: &Parts, allowed: f64) -> f64 {
        let count = self.components.len() - 1;
        let mut rounding = Interval::ZERO;
        for component in &self.components {
            rounding = rounding + Interval::point(component.pivot.rounding).square();
        }
        let mut best = 0.0;
        let (log_height, reach) = self.by_moments(parts);
        let dimensions = Interval::point(count as f64 + 1.0);
        let slant = (dimensions.ln() * dimensions).scale(0.5);
        // Each with the power of the cosine that the probability is over. Near an axis, the
        // component of a direction along it is at least the cosine.
        let bounds = [
            Some((log_height + slant, reach, 1.0)),
            Some((log_height, reach, count as f64 + 2.0)).filter(|_| self.is_axial),
            self.if_normal(parts)
                .map(|(log_height, reach)| (log_height, reach, 1.0)),
        ];
        for (log_height, reach, power) in bounds.into_iter().flatten() {
            if !(log_height.hi < 1e300 && reach > 0.0) {
                continue;
            }
            let log_area = Interval::point(allowed).ln() - log_height - log_of_unit_ball(count);
            let sine_for = |cosine: Interval| {
                let width =
                    ((log_area + cosine.ln().scale(power)) / Interval::point(count as f64)).exp();
                ((width - rounding.sqrt().scale(2.0)) / Interval::point(reach)).lo
            };
            // The cosine at a greater sine serves for any lesser one.
            let most = lesser(greater(sine_for(Interval::ONE), 0.0), MOST_SINE);
            let cosine = (Interval::ONE - Interval::point(most).square()).sqrt();
            best = greater(lesser(sine_for(cosine), most), best);
        }
        best
    }

    /// Some component `k` of the direction is at least `1/√n`. With the others at their greatest
    /// density `f`, the integral is at most `√nⁿ` times `fᵖ` times the mean of `|vₖ|ᵖ`. This gives the last two.
    fn by_moments(&self, parts: &Parts) -> (Interval, f64) {
        let count = self.components.len() as f64;
        let (mut density, mut most) = (0.0, 0.0);
        let (mut fixed, mut shifting) = (0.0, 0.0);
        for component in &self.components {
            let Pivot {
                input, slope, draw, ..
            } = component.pivot;
            density = greater((component.density()).hi, density);
            most = greater((slope * draw + component.shift).mag(), most);
            if count > 3.0 {
                // A mean square bounds the lower moments only.
                fixed = f64::INFINITY;
                continue;
            }
            let (mean, variance) = parts.law(input).mean_and_variance(draw);
            let (own, offset) = (variance * slope.square(), component.offset(mean));
            // Which component is the largest may depend on the shifts, so those that vary all count.
            if component.is_fixed() {
                fixed = greater(add_up(own.hi, offset), fixed);
            } else {
                (fixed, shifting) = (greater(own.hi, fixed), add_up(shifting, offset));
            }
        }
        let typical = Interval::point(add_up(fixed, shifting)).sqrt().hi;
        let log_height = Interval::point(density).ln().scale(count - 1.0);
        (log_height, lesser(typical, most))
    }

    /// A normal density is at most its peak times `exp(-t²/2σ²)`, at a distance `t` along the line
    /// from the point nearest its centre. That point is no further from the tip than the centre is.
    fn if_normal(&self, parts: &Parts) -> Option<(Interval, f64)> {
        let (mut log_height, mut deviation) = (Interval::ZERO, 0.0);
        let (mut typical, mut most) = (Interval::ZERO, Interval::ZERO);
        for component in &self.components {
            let Pivot {
                input, slope, draw, ..
            } = component.pivot;
            let Family::Normal { mean, sd } = parts.law(input).family else {
                return None;
            };
            let mean = Some(Interval::point(mean)).filter(|_| draw.contains(mean))?;
            log_height = log_height + component.density().ln();
            deviation = greater(slope.scale(sd).mag(), deviation);
            typical = typical + Interval::point(component.offset(mean));
            most = most + (slope * mean + component.shift).square();
        }
        let (deviation, count) = (Interval::point(deviation), self.components.len() - 1);
        log_height = log_height + (deviation * Interval::PI.scale(2.0).sqrt()).ln();
        // The mean of `|Z|ᵖ` is `p - 1` times that of `|Z|ᵖ⁻²`, from 1 and `√(2/π)`.
        let mut log_moment = match count % 2 {
            0 => Interval::ZERO,
            _ => Interval::PI.scale(0.5).ln().scale(-0.5),
        };
        for power in (2..=count).rev().step_by(2) {
            log_moment = log_moment + Interval::point(power as f64 - 1.0).ln();
        }
        let own = deviation * (log_moment / Interval::point(count as f64)).exp();
        let mut reach = (own + most.sqrt()).hi;
        if count <= 2 {
            reach = lesser((deviation.square() + typical).sqrt().hi, reach);
        }
        Some((log_height, reach))
    }
}

impl Component {
    fn density(&self) -> Interval {
        Interval::point(self.pivot.density) / Interval::point(self.pivot.slope.mig())
    }

    fn is_fixed(&self) -> bool {
        self.moments
            .is_some_and(|(_, variance)| variance == Interval::ZERO)
    }

    /// At least the mean square of the component while its input is at `value`.
    fn offset(&self, value: Interval) -> f64 {
        let (mean, variance) = self.moments.unwrap_or((self.shift, Interval::ZERO));
        ((self.pivot.slope * value + mean).square() + variance).hi
    }
}

/// The atom of a part that is the square of one.
fn root_of(part: &Size) -> Option<usize> {
    match *part.powers {
        [(atom, 2.0)] => Some(atom),
        _ => None,
    }
}

/// If the sum of `terms` is an inner product of `v` with a vector, at least how many times as long
/// as `u` that is. Without `u`, it must be constant.
fn stretch(terms: &[Scaled], u: Option<&Whole>, v: &Whole) -> Option<f64> {
    let (mut most, mut squares) = (0.0, Interval::ZERO);
    let mut unused_in_u = vec![true; u.map_or(0, |u| u.parts.len())];
    let mut unused_in_v = vec![true; v.parts.len()];
    // The weight of the part of `whole` that is the square of `factors`, which is then used up.
    let weight = |whole: &Whole, unused: &mut [bool], factors: &[Factor]| {
        let is_square = |&&position: &&usize| {
            let (part, is_counted) = &whole.parts[position];
            // A bare sign has the power zero, as has every atom that the part lacks.
            let is_double =
                |own: &Factor| own.halves != 0 && part.power_of(own.atom) == f64::from(own.halves);
            *is_counted && part.powers.len() == factors.len() && factors.iter().all(is_double)
        };
        let position = *whole
            .parts_with(factors.last()?.atom)
            .iter()
            .find(is_square)?;
        std::mem::take(&mut unused[position]).then_some(whole.parts[position].0.scale)
    };
    for term in terms {
        let own = term.factors.iter().find(|factor| {
            factor.halves == 2 && factor.is_signed && !v.parts_with(factor.atom).is_empty()
        })?;
        let own = std::slice::from_ref(own);
        let square = term.scale.square() / Interval::point(weight(v, &mut unused_in_v, own)?);
        let other = product(&term.factors, own, -1);
        match u {
            Some(u) => {
                let weight = weight(u, &mut unused_in_u, &other)?;
                most = greater((square / Interval::point(weight)).hi, most);
            }
            None if other.is_empty() => squares = squares + square,
            None => return None,
        }
    }
    Some(Interval::point(greater(most, squares.hi)).sqrt().hi)
}

/// The components of `v`, if each has an input that neither the atom `u` nor any shift reads.
fn components(
    algebra: &Algebra<'_>,
    parts: &Parts,
    u: Option<usize>,
    v: &Whole,
) -> Option<Vec<Component>> {
    let (form, mut taken) = (algebra.form, Taken::new(algebra, parts));
    u.inspect(|&u| taken.take(u));
    let mut components = Vec::new();
    for (part, _) in v.parts.iter().filter(|part| part.1) {
        let (atom, scale) = (root_of(part)?, Interval::point(part.scale).sqrt());
        let alone = Scaled {
            scale,
            ..form.term_of_atom(atom)
        };
        let mut shift = form.terms_of(atom, scale).unwrap_or_else(|| vec![alone]);
        let pivot = taken.choose(&mut shift)?;
        taken.take_all(&shift);
        let mut moments = Some((Interval::ZERO, Interval::ZERO));
        for term in &shift {
            let own = match taken.as_pivot(term) {
                None if term.factors.is_empty() => Some((term.scale, Interval::ZERO)),
                None => None,
                // Rounding moves each draw, and so the mean and the deviation, by no more than this.
                Some(own) => {
                    let (mean, variance) = parts.law(own.input).mean_and_variance(own.draw);
                    let deviation = (variance.sqrt() * own.slope.abs()).widen(own.rounding);
                    Some(((mean * own.slope).widen(own.rounding), deviation.square()))
                }
            };
            moments = moments.zip(own).map(|(a, b)| (a.0 + b.0, a.1 + b.1));
        }
        components.push(Component {
            pivot,
            shift: algebra.range_of_sum(&shift),
            moments,
        });
    }
    let is_apart = taken.is_random()
        && components
            .iter()
            .all(|own| taken.take_input(own.pivot.input));
    (is_apart && components.len() >= 2).then_some(components)
}
