//! How large a sum of squared distances from a mean nearly always is not. No number is nearer to
//! all the values than their mean, so such a sum is at most that about any fixed centre, whose
//! terms are independent.

use super::algebra::{Algebra, Row};
use super::sums::Sums;
use crate::numbers::interval::{add_up, greater, mul_up, Interval};
use crate::tape::canonical::{Atom, Scaled};
use crate::tape::{Kind, Tape};

/// A step that is `scale` times `rest + Σ wᵢ (yᵢ - γᵢ S)²`, for distinct members `yᵢ` of a sum `S`.
struct Total {
    /// Its factors other than that sum of squares.
    scale: Scaled,
    rest: f64,
    sum: usize,
    /// At least each `wᵢ`, and an enclosure of each `γᵢ`.
    weight: f64,
    slope: Interval,
}

/// The steps that are such sums of squares, or parts of one.
pub(super) struct Scatter {
    totals: Vec<Total>,
    /// For each step, the total that it is at most.
    within: Vec<Option<usize>>,
    /// For each sum asked about so far, a bound on the squared distances of its members from their mean.
    known: Vec<(usize, Option<Mean>)>,
    /// At least the probability that some bound fails.
    pub lost: f64,
}

#[derive(Clone, Copy)]
struct Mean {
    scatter: f64,
    count: f64,
    /// Encloses the coefficient in the sum of each member.
    coefficient: Interval,
    /// At least the sum of the members' sizes.
    size: f64,
}

/// The most sums whose members are looked at.
const MOST_MEANS: usize = 64;

impl Scatter {
    pub fn new(tape: &Tape) -> Self {
        let algebra = Algebra::new(tape);
        let (mut totals, mut within) = (Vec::new(), vec![None; tape.steps.len()]);
        for index in (tape.first_operation()..tape.steps.len()).rev() {
            if within[index].is_some() || !tape.steps[index].kind.is_sum() {
                continue;
            }
            if let Some(total) = Total::of(&algebra, index) {
                for part in parts_of(tape, index).unwrap_or_else(|| vec![index]) {
                    within[part] = Some(totals.len());
                }
                totals.push(total);
            }
        }
        Self {
            totals,
            within,
            known: Vec::new(),
            lost: 0.0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.totals.is_empty()
    }

    /// A range for the real value of the next step. All such ranges lose at most `allowed`.
    pub fn limits(&mut self, algebra: &Algebra<'_>, sums: &mut Sums<'_>, allowed: f64) -> Interval {
        let index = sums.real.len();
        let total = self.within[index].map(|total| &self.totals[total]);
        let Some(total) = total.filter(|total| algebra.range_of_atom(total.sum).is_bounded())
        else {
            return Interval::ENTIRE;
        };
        let known = self.known.iter().position(|known| known.0 == total.sum);
        if known.is_none() && self.known.len() < MOST_MEANS {
            // Each such bound may lose half of what is left.
            let share = 0.5 * (allowed - self.lost);
            let found = Mean::of(algebra, total.sum, sums, share);
            self.lost = add_up(self.lost, found.map_or(0.0, |found| found.1));
            self.known.push((total.sum, found.map(|found| found.0)));
        }
        let known = self.known.iter().find(|known| known.0 == total.sum);
        let Some(mean) = known.and_then(|known| known.1) else {
            return Interval::ENTIRE;
        };
        // A multiple of the sum that is not quite the mean moves each distance by at most this. If
        // it moves them all alike, the squares of the distance and of the move add up.
        let doubt = Interval::point(mean.count).recip() - total.slope * mean.coefficient;
        let moved = |doubt: f64| {
            mul_up(
                Interval::point(mean.count).sqrt().hi,
                mul_up(doubt, mean.size),
            )
        };
        let (common, own) = (moved(doubt.mag()), moved(doubt.diameter()));
        let length = Interval::point(add_up(mean.scatter, mul_up(common, common)));
        let squares = length.sqrt().widen(own).square().hi;
        let most = add_up(mul_up(total.weight, squares), total.rest);
        Interval::new(
            f64::NEG_INFINITY,
            mul_up(algebra.range(&total.scale).mag(), most),
        )
    }
}

/// `total`, its terms and its partial sums, if none of them is ever negative.
fn parts_of(tape: &Tape, total: usize) -> Option<Vec<usize>> {
    let (mut parts, mut open) = (Vec::new(), vec![total]);
    while let Some(part) = open.pop() {
        let step = &tape.steps[part];
        parts.push(part);
        match step.kind {
            _ if parts.len() > tape.steps.len() => return None,
            Kind::Add => open.extend([step.a, step.b]),
            Kind::MulAdd if step.a == step.b => open.push(step.c),
            _ => tape.canonical.term(part)?.is_non_negative().then_some(())?,
        }
    }
    Some(parts)
}

impl Total {
    fn of(algebra: &Algebra<'_>, step: usize) -> Option<Self> {
        let form = algebra.form;
        let mut scale = form.scaled(form.term(step)?);
        let factor = scale.factors.pop().filter(|factor| factor.halves == 2)?;
        let Atom::Sum(terms) = &form.atoms[factor.atom] else {
            return None;
        };
        terms
            .iter()
            .all(|term| term.is_non_negative())
            .then_some(())?;
        let squares = algebra.squares(factor.atom, 1.0)?;
        let sum = squares.centre(algebra)?;
        let members = form.terms_of(sum, Interval::ONE)?;
        let mut unused = std::collections::HashSet::new();
        for member in &members {
            unused.insert(form.step_of(&member.factors)?.0);
        }
        let (mut weight, mut slope) = (0.0, None::<Interval>);
        for Row {
            weight: own, terms, ..
        } in &squares.rows
        {
            let (member, centre) = match &**terms {
                [a, b] if form.plain(&b.factors) == Some(sum) => (a, b),
                [a, b] => (b, a),
                _ => return None,
            };
            let (step, multiple) = form.step_of(&member.factors)?;
            unused.remove(&step).then_some(())?;
            let along = member.scale / multiple;
            weight = greater((*own * along.square()).hi, weight);
            let own = -centre.scale / along;
            slope = Some(slope.map_or(own, |slope| slope.hull(own)));
        }
        (squares.rest.hi < f64::INFINITY).then_some(Self {
            scale,
            rest: squares.rest.hi,
            sum,
            weight,
            slope: slope?,
        })
    }
}

impl Mean {
    /// For the members of the atom `sum`. Also gives what it loses, which is `allowed` or nothing.
    fn of(
        algebra: &Algebra<'_>,
        sum: usize,
        sums: &mut Sums<'_>,
        allowed: f64,
    ) -> Option<(Self, f64)> {
        let (mut members, mut coefficient, mut size) = (Vec::new(), None::<Interval>, 0.0);
        for member in algebra.form.terms_of(sum, Interval::ONE)? {
            let (step, multiple) = algebra.form.step_of(&member.factors)?;
            let own = member.scale / multiple;
            coefficient = Some(coefficient.map_or(own, |hull| hull.hull(own)));
            size = add_up(size, sums.real.get(step)?.mag());
            members.push(step);
        }
        members.sort_unstable();
        let (count, coefficient) = (members.len() as f64, coefficient?);
        let centre = algebra.range_of_atom(sum).mid() / (coefficient.mid() * count);
        if !(centre.is_finite() && size.is_finite()) {
            return None;
        }
        let reach = sums.squared_distances(&members, Interval::point(centre));
        let sure = reach.sure().hi;
        let likely = (allowed > 0.0)
            .then(|| reach.likely(-Interval::point(allowed).ln().lo).hi)
            .filter(|&likely| likely < sure);
        let mean = Self {
            scatter: likely.unwrap_or(sure),
            count,
            coefficient,
            size,
        };
        Some((mean, likely.map_or(0.0, |_| allowed)))
    }
}
