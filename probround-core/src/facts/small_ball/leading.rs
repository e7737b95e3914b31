//! How far a polynomial nearly always stays from zero, by its leading term alone.
//!
//! Put the inputs in order, and let the leading term be `c x₁^d₁ x₂^d₂ …`. In `x₁` the polynomial
//! is a leading coefficient times a monic one of degree `d₁`, which is under `s` on a width of at
//! most `4 (s/2)^(1/d₁)` (Pólya). That coefficient is a polynomial in the other inputs, and so on.
//! So its size is, in distribution, at least `|c| Π 2 (Uᵢ / 4fᵢ)^dᵢ`, for densities up to `fᵢ` and
//! independent `Uᵢ` uniform from 0 to 1. This is crude, but no number of inputs defeats it.

use super::{Obstacle, SmallBall, ROOM};
use crate::bound::Evaluator;
use crate::numbers::interval::{
    add_down, add_up, div_down, greater, lesser, mul_down, mul_up, Interval,
};
use crate::search::Parts;
use crate::tape::{Kind, Tape};
use std::cmp::Ordering;

/// A leading term. Whatever is no polynomial counts among the coefficients, with all that it reads.
#[derive(Clone)]
struct Term {
    /// The rank of each factor, as often as its power, in order.
    factors: Vec<usize>,
    /// Encloses the coefficient, whose size is at least `least`.
    coefficient: Interval,
    least: f64,
}

const MOST_DEGREE: usize = 12;

/// Each of this many inputs is tried as the first, unless the steps in all would pass the second figure.
const MOST_ORDERS: usize = 12;
const MOST_WORK: usize = 4000;

/// The small-ball bound from zero of the output of `cone`, whose inputs are all random.
pub(super) fn small_ball(
    cone: &Tape,
    parts: &Parts,
    obstacle: Obstacle,
    allowed: f64,
) -> Option<SmallBall> {
    let mut evaluator = Evaluator::tracking(cone, &[]);
    evaluator.enclose(&parts.root_box());
    let mut is_coefficient = vec![false; cone.steps.len()];
    for (index, step) in cone
        .steps
        .iter()
        .enumerate()
        .skip(cone.first_operation())
        .rev()
    {
        is_coefficient[index] |= !step.kind.is_arithmetic();
        is_coefficient[step.a] |= is_coefficient[index];
        is_coefficient[step.b] |= is_coefficient[index] || step.kind == Kind::Div;
        is_coefficient[step.c] |= is_coefficient[index];
    }
    let (count, mut best) = (cone.inputs.len(), None::<(f64, Product)>);
    for first in 0..count.min(MOST_ORDERS).min(1 + MOST_WORK / cone.steps.len()) {
        let Some(term) = leading_term(&evaluator, &is_coefficient, first) else {
            continue;
        };
        let inputs: Vec<_> = term
            .factors
            .iter()
            .map(|rank| (rank + first) % count)
            .collect();
        let product = Product::of(cone, parts, &inputs, term.least);
        let distance = product.likely_size(allowed);
        if distance > best.as_ref().map_or(0.0, |best| best.0) {
            best = Some((distance, product));
        }
    }
    let (distance, product) = best?;
    let output = &evaluator.slots[cone.outputs[0]];
    let enough = ROOM * output.error_bound.absolute + f64::MIN_POSITIVE;
    Some(
        match obstacle == Obstacle::Zero && output.failure.is_none() && enough < distance {
            true => SmallBall {
                distance: enough,
                lost: lesser(product.chance_under(enough), allowed),
                is_short: false,
            },
            false => SmallBall {
                distance,
                lost: allowed,
                is_short: true,
            },
        },
    )
}

/// The leading term of the output, with the inputs ranked from `first` on. A coefficient that may
/// be zero is kept: the degree is then no more than it says, and only `least` is lost.
fn leading_term(evaluator: &Evaluator<'_>, is_coefficient: &[bool], first: usize) -> Option<Term> {
    let (cone, mut terms) = (evaluator.tape, Vec::<Term>::new());
    for (index, step) in cone.steps.iter().enumerate() {
        let slot = &evaluator.slots[index];
        let range = if slot.failure.is_some() {
            Interval::ENTIRE
        } else {
            slot.range
        };
        let term = match step.kind {
            _ if is_coefficient[index] || step.kind == Kind::Constant => {
                Term::of(Vec::new(), range)
            }
            Kind::Input => {
                let count = cone.inputs.len();
                Term::of(
                    vec![(index - cone.first_input() + count - first) % count],
                    Interval::ONE,
                )
            }
            Kind::Convert => terms[step.a].clone(),
            Kind::Neg => terms[step.a].negated(),
            Kind::Add => terms[step.a].plus(&terms[step.b]),
            Kind::Sub | Kind::Zero => terms[step.a].plus(&terms[step.b].negated()),
            Kind::Mul | Kind::Square => terms[step.a].times(&terms[step.b]),
            Kind::MulAdd => terms[step.a].times(&terms[step.b]).plus(&terms[step.c]),
            Kind::Div => {
                let divisor = terms[step.b].coefficient;
                terms[step.a].times(&Term {
                    least: div_down(1.0, divisor.mag()),
                    ..Term::of(Vec::new(), divisor.recip())
                })
            }
            _ => return None,
        };
        if term.factors.len() > MOST_DEGREE {
            return None;
        }
        terms.push(term);
    }
    terms
        .pop()
        .filter(|term| term.least > 0.0 && !term.factors.is_empty())
}

impl Term {
    fn of(factors: Vec<usize>, coefficient: Interval) -> Self {
        Self {
            factors,
            coefficient,
            least: coefficient.mig(),
        }
    }

    fn negated(&self) -> Self {
        Self {
            coefficient: -self.coefficient,
            ..self.clone()
        }
    }

    /// The term with the higher power of the first input in which they differ leads.
    fn plus(&self, other: &Self) -> Self {
        let rank = |term: &Self, at: usize| term.factors.get(at).copied().unwrap_or(usize::MAX);
        let differs = (0..=MOST_DEGREE * 2)
            .map(|at| rank(self, at).cmp(&rank(other, at)))
            .find(|order| order.is_ne());
        match differs {
            Some(Ordering::Less) => self.clone(),
            Some(_) => other.clone(),
            None => Self::of(self.factors.clone(), self.coefficient + other.coefficient),
        }
    }

    fn times(&self, other: &Self) -> Self {
        let mut factors = [&*self.factors, &other.factors].concat();
        factors.sort_unstable();
        Self {
            factors,
            coefficient: self.coefficient * other.coefficient,
            least: mul_down(self.least, other.least),
        }
    }
}

/// The number `exp(logarithm) Π Uᵢ^dᵢ` that a polynomial is at least, in distribution, but for a
/// probability that is `given_up`.
struct Product {
    logarithm: Interval,
    degrees: Vec<f64>,
    highest: f64,
    given_up: f64,
}

impl Product {
    /// For a leading term with these `inputs`, each as often as its power, and a coefficient of
    /// size at least `least`.
    fn of(cone: &Tape, parts: &Parts, inputs: &[usize], least: f64) -> Self {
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
    fn likely_size(&self, allowed: f64) -> f64 {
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
    fn chance_under(&self, size: f64) -> f64 {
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
