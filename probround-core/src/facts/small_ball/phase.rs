//! How near to its crest a sinusoid nearly never is, such as `cos s cos t + sin s sin t`.
//!
//! Let its angle move with an input of its own. Whatever the others are, the angle then sweeps a
//! length `L`, of which at most `2t ⌈L/π⌉` is within `t` of a crest or a trough.

use super::pivots::Taken;
use crate::facts::algebra::Algebra;
use crate::numbers::interval::{div_down, lesser, mul_up, Interval};
use crate::search::Parts;

/// A size that the sine or the cosine of `angle`, a sum of multiples of steps, passes with
/// probability at most `allowed`.
pub(super) fn likely_size(
    algebra: &Algebra<'_>,
    parts: &Parts,
    angle: &[(usize, f64)],
    allowed: f64,
) -> Option<f64> {
    let (mut terms, mut taken) = (algebra.tape.linear_form(angle)?, Taken::new(algebra, parts));
    let pivot = taken.choose(&mut terms)?;
    taken.take_all(&terms);
    let crests = (pivot.slope.abs().scale(pivot.draw.diameter()) / Interval::PI)
        .hi
        .ceil();
    let density = Interval::point(pivot.density) / pivot.slope.abs();
    let reach = div_down(allowed, mul_up(2.0 * crests, density.hi));
    let distance = lesser(Interval::point(reach).widen(pivot.rounding).lo, 1.0);
    (taken.is_random() && distance > 0.0).then(|| Interval::point(distance).cos().hi)
}
