//! How far a polynomial nearly always stays from zero, by its leading term alone.
//!
//! Put the inputs in order, and let the leading term be `c x₁^d₁ x₂^d₂ …`. In `x₁` the polynomial
//! is a leading coefficient times a monic one of degree `d₁`, which is under `s` on a width of at
//! most `4 (s/2)^(1/d₁)` (Pólya). That coefficient is a polynomial in the other inputs, and so on.
//! So its size is, in distribution, at least `|c| Π 2 (Uᵢ / 4fᵢ)^dᵢ`, for densities up to `fᵢ` and
//! independent `Uᵢ` uniform from 0 to 1. This is crude, but no number of inputs defeats it.
//!
//! A divisor that every term has is taken out, and counts at its greatest size.

use super::product::Product;
use super::{Obstacle, SmallBall, ROOM};
use crate::bound::Evaluator;
use crate::numbers::interval::{div_down, lesser, mul_down, Interval};
use crate::search::Parts;
use crate::tape::{Kind, Step, Tape};
use std::cmp::Ordering;

/// A leading term. Whatever is no polynomial counts among the coefficients, with all that it reads.
#[derive(Clone)]
struct Term {
    /// The rank of each factor, as often as its power, in order.
    factors: Vec<usize>,
    /// Encloses the coefficient, whose size is at least `least`.
    coefficient: Interval,
    least: f64,
    /// The steps that the whole polynomial is divided by, in order.
    divisors: Vec<usize>,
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
    let by_roles = |clears_divisors| best_product(&evaluator, parts, clears_divisors, allowed);
    let has_divisor = |step: &Step| step.kind == Kind::Div && step.b >= cone.first_input();
    let (distance, product) = by_roles(false)
        .or_else(|| cone.steps.iter().any(has_divisor).then(|| by_roles(true))?)?;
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

/// The best of a few orders of the inputs, with the size that it gives.
fn best_product(
    evaluator: &Evaluator<'_>,
    parts: &Parts,
    clears_divisors: bool,
    allowed: f64,
) -> Option<(f64, Product)> {
    let (cone, roles) = (evaluator.tape, roles(evaluator.tape, clears_divisors));
    let (count, mut best) = (cone.inputs.len(), None::<(f64, Product)>);
    for first in 0..count.min(MOST_ORDERS).min(1 + MOST_WORK / cone.steps.len()) {
        let Some(term) = leading_term(evaluator, &roles, first) else {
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
    best
}

/// What a step is to the polynomial.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Role {
    /// Only cleared divisors read it.
    Unread,
    Polynomial,
    /// A quotient whose divisor is cleared: all terms must have it, so that it can be taken out.
    Fraction,
    Coefficient,
}

fn roles(cone: &Tape, clears_divisors: bool) -> Vec<Role> {
    let mut roles = vec![Role::Unread; cone.steps.len()];
    roles[cone.outputs[0]] = Role::Polynomial;
    for (index, step) in cone
        .steps
        .iter()
        .enumerate()
        .skip(cone.first_operation())
        .rev()
    {
        let (role, of_b) = match (roles[index], step.kind) {
            (Role::Unread, _) => continue,
            (role, kind) if role == Role::Coefficient || !kind.is_arithmetic() => {
                (Role::Coefficient, Role::Coefficient)
            }
            (_, Kind::Div) if clears_divisors && step.b >= cone.first_input() => {
                (Role::Fraction, Role::Unread)
            }
            (_, Kind::Div) => (Role::Polynomial, Role::Coefficient),
            _ => (Role::Polynomial, Role::Polynomial),
        };
        roles[index] = role;
        let of_others = if role == Role::Fraction {
            Role::Polynomial
        } else {
            role
        };
        for (operand, role) in [(step.a, of_others), (step.b, of_b), (step.c, of_others)] {
            if role > roles[operand] {
                roles[operand] = role;
            }
        }
    }
    roles
}

/// The leading term of the output, with the inputs ranked from `first` on. A coefficient that may
/// be zero is kept: the degree is then no more than it says, and only `least` is lost.
fn leading_term(evaluator: &Evaluator<'_>, roles: &[Role], first: usize) -> Option<Term> {
    let (cone, mut terms) = (evaluator.tape, Vec::<Term>::new());
    for (index, step) in cone.steps.iter().enumerate() {
        let term = match step.kind {
            _ if roles[index] == Role::Fraction => terms[step.a].over(step.b),
            _ if roles[index] != Role::Polynomial || step.kind == Kind::Constant => {
                Term::of(Vec::new(), evaluator.range_if_any(index))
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
            Kind::Add => terms[step.a].plus(&terms[step.b])?,
            Kind::Sub | Kind::Zero => terms[step.a].plus(&terms[step.b].negated())?,
            Kind::Mul | Kind::Square => terms[step.a].times(&terms[step.b]),
            Kind::MulAdd => terms[step.a].times(&terms[step.b]).plus(&terms[step.c])?,
            Kind::Div => {
                let divisor = terms[step.b].coefficient;
                terms[step.a].times(&Term {
                    least: div_down(1.0, divisor.mag()),
                    ..Term::of(Vec::new(), divisor.recip())
                })
            }
            _ => return None,
        };
        if term.factors.len().max(term.divisors.len()) > MOST_DEGREE {
            return None;
        }
        terms.push(term);
    }
    let mut term = terms.pop()?;
    for &divisor in &term.divisors {
        term.least = div_down(term.least, evaluator.range_if_any(divisor).mag());
    }
    (term.least > 0.0 && !term.factors.is_empty()).then_some(term)
}

impl Term {
    fn of(factors: Vec<usize>, coefficient: Interval) -> Self {
        Self {
            factors,
            coefficient,
            least: coefficient.mig(),
            divisors: Vec::new(),
        }
    }

    fn over(&self, divisor: usize) -> Self {
        let mut term = self.clone();
        term.divisors.push(divisor);
        term.divisors.sort_unstable();
        term
    }

    fn negated(&self) -> Self {
        Self {
            coefficient: -self.coefficient,
            ..self.clone()
        }
    }

    /// The term with the higher power of the first input in which they differ leads.
    fn plus(&self, other: &Self) -> Option<Self> {
        if self.divisors != other.divisors {
            // Zero has any divisor.
            let is_zero =
                |term: &Self| term.factors.is_empty() && term.coefficient == Interval::ZERO;
            return is_zero(self)
                .then(|| other.clone())
                .or(is_zero(other).then(|| self.clone()));
        }
        let rank = |term: &Self, at: usize| term.factors.get(at).copied().unwrap_or(usize::MAX);
        let differs = (0..=MOST_DEGREE * 2)
            .map(|at| rank(self, at).cmp(&rank(other, at)))
            .find(|order| order.is_ne());
        Some(match differs {
            Some(Ordering::Less) => self.clone(),
            Some(_) => other.clone(),
            None => Self {
                divisors: self.divisors.clone(),
                ..Self::of(self.factors.clone(), self.coefficient + other.coefficient)
            },
        })
    }

    fn times(&self, other: &Self) -> Self {
        let mut factors = [&*self.factors, &other.factors].concat();
        factors.sort_unstable();
        let mut divisors = [&*self.divisors, &other.divisors].concat();
        divisors.sort_unstable();
        Self {
            factors,
            divisors,
            coefficient: self.coefficient * other.coefficient,
            least: mul_down(self.least, other.least),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::{literal, program, uniform, AT};
    use crate::Format;

    /// A distance from zero for `(x + y) / d + y / e`, where `d` and `e` are `3 + x` or `3 + y`.
    fn of_quotients(have_one_divisor: bool) -> Option<f64> {
        let laws = [uniform(-1.0, 1.0); 2];
        let program = program(Format::F32, laws, |b, [x, y]| {
            let three = literal(b, "3", Format::F32);
            let divisors =
                [x, if have_one_divisor { x } else { y }].map(|own| b.add(three, own, AT));
            let sum = b.add(x, y, AT);
            let (first, second) = (b.div(sum, divisors[0], AT), b.div(y, divisors[1], AT));
            b.add(first, second, AT)
        });
        let cone = Tape::new(&program, None);
        let mut evaluator = Evaluator::tracking(&cone, &[]);
        let parts = Parts::weighed(&laws, 0.0);
        evaluator.enclose(&parts.root_box());
        best_product(&evaluator, &parts, true, 0.01).map(|found| found.0)
    }

    #[test]
    fn only_a_divisor_of_every_term_is_taken_out() {
        // `x + 2y` has a density of 1/4 near zero, so it is under 0.02 in size once in 100 draws.
        let distance = of_quotients(true).unwrap();
        assert!((0.0049..=0.02 / 4.0).contains(&distance), "{distance}");
        assert!(of_quotients(false).is_none());
    }
}
