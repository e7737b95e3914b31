//! How small a sum of squares nearly always is not, such as a squared length or a variance.
//!
//! Say that each of `k` squares is of a form that moves with an input which those before it do not
//! read. The map from those inputs to the forms is then triangular, so it scales volume by the
//! product of the slopes. Whatever the other inputs are, the sum is under `t` only while the forms
//! are in a ball of radius `√t`, whose probability is at most its volume times the greatest density.

use super::pivots::{log_of_unit_ball, Taken};
use crate::facts::algebra::{raised, Algebra, Squares};
use crate::numbers::interval::{add_up, greater, mul_up, Interval};
use crate::search::Parts;
use crate::tape::canonical::Scaled;

/// With fewer dimensions than this, a search by cells does as well.
const LEAST_DIMENSIONS: usize = 2;

/// A size that `step` is under with probability at most `allowed`, and whether every term of its
/// sum went into that. The step must depend on random inputs alone.
pub(super) fn least_size(
    algebra: &Algebra<'_>,
    parts: &Parts,
    step: usize,
    allowed: f64,
) -> Option<(f64, bool)> {
    let term = algebra.form.scaled(algebra.form.term(step)?);
    let [factor] = *term.factors else {
        return None;
    };
    let (least, is_whole) = least_of_atom(algebra, parts, factor.atom, allowed)?;
    let size = raised(Interval::point(least), 0.5 * f64::from(factor.halves));
    (factor.halves > 0).then(|| (size.scale(term.scale.mig()).lo, is_whole))
}

/// The same for an atom, which may be the negative of a sum of squares.
pub(super) fn least_of_atom(
    algebra: &Algebra<'_>,
    parts: &Parts,
    atom: usize,
    allowed: f64,
) -> Option<(f64, bool)> {
    let squares = [1.0, -1.0]
        .into_iter()
        .find_map(|sign| algebra.squares(atom, sign).filter(|own| own.rows.len() > 1))?;
    let radius = |free| radius(algebra, parts, &squares, free, allowed);
    let (radius, rows) = match (squares.free, squares.centre(algebra)) {
        (None, Some(centre)) => match (radius(None), radius(Some(centre))) {
            (Some(fixed), Some(free)) if fixed.0 > free.0 => fixed,
            (fixed, free) => free.or(fixed)?,
        },
        (free, _) => radius(free)?,
    };
    let least = greater((Interval::point(radius).square() + squares.rest).lo, 0.0);
    let is_whole = rows == squares.rows.len() && squares.rest.width() < 1e-9 * least;
    (least > 0.0).then_some((least, is_whole || squares.free.is_some()))
}

/// The radius of a ball that the rows are nearly never in, and how many rows that rests on.
///
/// The atom `free` may read every input. It is taken to be whatever number `m` makes the sum least,
/// and serves as the pivot of the first row that has it. With slopes `βᵢ` by it, the other rows are
/// then in an ellipsoid, of `√(Σ wᵢβᵢ² / w₁β₁²)` times the volume of the ball.
fn radius(
    algebra: &Algebra<'_>,
    parts: &Parts,
    squares: &Squares,
    free: Option<usize>,
    allowed: f64,
) -> Option<(f64, usize)> {
    let mut taken = Taken::new(algebra, parts);
    let (mut dimensions, mut log_density, mut rounding) = (0, Interval::ZERO, 0.0);
    let (mut first, mut by_free) = (None, Interval::ZERO);
    for row in &squares.rows {
        let weight = Interval::point(row.weight.lo);
        let (mut slope, mut terms) = (Interval::ZERO, Vec::<Scaled>::new());
        for term in &row.terms {
            match free.is_some() && algebra.form.plain(&term.factors) == free {
                true => slope = slope + term.scale,
                false => terms.push(term.clone()),
            }
        }
        if slope != Interval::ZERO && first.is_none() {
            first = Some(weight * slope.square());
        } else {
            // A square that has no pivot is left out, which can only make the sum less.
            let has_input = terms.iter().any(|term| taken.as_pivot(term).is_some());
            if !has_input {
                terms = taken.opened(&terms, free);
            }
            let Some(pivot) = taken.choose(&mut terms) else {
                continue;
            };
            taken.take_input(pivot.input);
            let spread = weight.sqrt().scale(pivot.slope.mig());
            log_density = log_density + (Interval::point(pivot.density) / spread).ln();
            let moved = mul_up(pivot.rounding, pivot.rounding);
            rounding = add_up(rounding, mul_up(weight.hi, moved));
            dimensions += 1;
        }
        by_free = by_free + weight * slope.square();
        taken.take_all(&terms);
    }
    if let Some(first) = first {
        log_density = log_density + (by_free / first).ln().scale(0.5);
    }
    let log_volume = Interval::point(allowed).ln() - log_density - log_of_unit_ball(dimensions);
    let radius = (log_volume / Interval::point(dimensions as f64)).exp();
    // The arguments are the draws rounded, so the ball of draws is that much wider.
    let radius = (radius - Interval::point(rounding).sqrt()).lo;
    // A logarithm that overflows is held at the largest double, which no density may be taken for.
    let is_valid = dimensions >= LEAST_DIMENSIONS && log_density.hi < 1e300 && radius > 0.0;
    // A `range` input in a row could undo whatever its pivot does.
    (is_valid && taken.is_random()).then_some((radius, dimensions + usize::from(first.is_some())))
}
