//! The cosine of the angle between two vectors: at most 1, and rarely near it.
//!
//! Rounding may take it past 1, so `acos` of it has a threshold only if that is rare. No cells can
//! show so in six dimensions, but the form of the expression does.

use crate::numbers::interval::{div_down, lesser, mul_up, Interval};
use crate::search::Parts;
use crate::tape::{Kind, Tape};
use crate::Unary;

/// `Σ aᵢbᵢ / (|a| |b|)`, where `a` and `b` may have more components than are multiplied. If `a` is
/// an axis, there is one pair and its first is absent.
pub(super) struct Cosine {
    pairs: Vec<(Option<usize>, usize)>,
    /// The components of `a` and of `b`.
    vectors: [Vec<usize>; 2],
}

/// A product of steps, over the square roots of others.
#[derive(Clone, Default)]
struct Monomial {
    factors: Vec<usize>,
    under_root: Vec<usize>,
}

/// The most steps that are looked at, and so the most components.
const MOST_STEPS: usize = 400;

const SMALL_SINE: f64 = 0.05;

impl Cosine {
    /// The cosine that `step` is, up to the signs of components, if it is one.
    pub fn of(tape: &Tape, step: usize) -> Option<Self> {
        let mut fuel = MOST_STEPS;
        let monomials = expand(tape, step, &mut fuel)?;
        let mut lengths = monomials[0].under_root.clone();
        lengths.sort_unstable();
        let mut vectors = match *lengths {
            [b] => [Vec::new(), components(tape, b)?],
            [a, b] => [components(tape, a)?, components(tape, b)?],
            _ => return None,
        };
        let mut pairs = Vec::new();
        let mut unused = vectors.clone();
        for Monomial {
            factors,
            mut under_root,
        } in monomials
        {
            under_root.sort_unstable();
            let mut take = |side: usize, factor: usize| {
                Some(unused[side].swap_remove(unused[side].iter().position(|&own| own == factor)?))
            };
            pairs.push(match *factors {
                _ if under_root != lengths => return None,
                [b] if lengths.len() == 1 && pairs.is_empty() => (None, take(1, b)?),
                [a, b] if vectors[0].contains(&a) && vectors[1].contains(&b) => {
                    (Some(take(0, a)?), take(1, b)?)
                }
                [b, a] => (Some(take(0, a)?), take(1, b)?),
                _ => return None,
            });
        }
        // The randomness that is used is that of `b`.
        let is_plain = |vector: &[usize]| vector.iter().all(|&step| argument(tape, step).is_some());
        if !is_plain(&vectors[1]) && !vectors[0].is_empty() {
            vectors.swap(0, 1);
            pairs = pairs
                .into_iter()
                .map(|(a, b)| Some((Some(b), a?)))
                .collect::<Option<_>>()?;
        }
        Some(Self { pairs, vectors })
    }

    /// A size that the cosine passes with probability at most `allowed`, if one under 1 is found.
    ///
    /// Let `a_k` be the largest of the `n` components of `a`. The sine `s` of the angle is at least
    /// `|a_k b_j - a_j b_k| / (|a| |b|)`. So given `a` and `b_k`, each other `b_j` must fall in an
    /// interval of width `2 s √n |b|`. There `|b|` is at most its greatest value; and for a small
    /// angle it is at most `|b_k| / (cos / √n - s)`, whose mean square serves for up to three components.
    pub fn likely_size(&self, tape: &Tape, parts: &Parts, allowed: f64) -> Option<f64> {
        let [a, b] = &self.vectors;
        let inputs: Vec<_> = b
            .iter()
            .map(|&step| argument(tape, step))
            .collect::<Option<_>>()?;
        let is_repeated = (1..inputs.len()).any(|at| inputs[..at].contains(&inputs[at]));
        let is_apart = |&step: &usize| {
            tape.cone(step)
                .1
                .iter()
                .all(|input| parts.is_random(*input) && !inputs.contains(input))
        };
        let is_matched = a.is_empty() || (a.len() == self.pairs.len() && b.len() == a.len());
        if inputs.len() < 2
            || is_repeated
            || !is_matched
            || !a.iter().all(is_apart)
            || !inputs.iter().all(|&input| parts.is_random(input))
        {
            return None;
        }
        let (mut square, mut density, mut rounding) = (Interval::ZERO, 0.0_f64, 0.0_f64);
        let mut typical = 0.0_f64;
        for &input in &inputs {
            let (draw, format) = (
                parts.all[parts.roots[input]].range,
                &tape.steps[tape.first_input() + input].format,
            );
            square = square + format.round(draw).square();
            density = density.max(parts.law(input).density(draw).hi);
            rounding = rounding.max(format.rounding_error(draw.mag()));
            let (mean, variance) = parts.law(input).mean_and_variance(draw);
            typical = typical.max((mean.square() + variance).sqrt().widen(rounding).hi);
        }
        let each = (Interval::point(allowed).ln() / Interval::point((inputs.len() - 1) as f64))
            .exp()
            .lo;
        let half_width =
            Interval::point(div_down(each, mul_up(2.0, density))) - Interval::point(rounding);
        let root = Interval::point(a.len().max(1) as f64).sqrt();
        let mut sine = div_down(half_width.lo, (square.sqrt() * root).hi);
        if inputs.len() <= 3 {
            let length =
                Interval::point(typical) / (root.recip() - Interval::point(1.1 * SMALL_SINE));
            sine = sine.max(lesser(
                div_down(half_width.lo, (length * root).hi),
                SMALL_SINE,
            ));
        }
        (sine > 0.0).then(|| {
            (Interval::ONE - Interval::point(lesser(sine, 1.0)).square())
                .sqrt()
                .hi
        })
    }
}

/// The input that a step is, perhaps in another format.
pub(super) fn argument(tape: &Tape, step: usize) -> Option<usize> {
    let step = if tape.steps[step].kind == Kind::Convert {
        tape.steps[step].a
    } else {
        step
    };
    (tape.steps[step].kind == Kind::Input).then(|| step - tape.first_input())
}

/// The steps whose squares add up to `sum`.
pub(super) fn components(tape: &Tape, sum: usize) -> Option<Vec<usize>> {
    let (mut found, mut open) = (Vec::new(), vec![sum]);
    for _ in 0..2 * tape.steps.len() {
        let Some(index) = open.pop() else {
            return Some(found);
        };
        let step = &tape.steps[index];
        match step.kind {
            Kind::Add => open.extend([step.a, step.b]),
            Kind::Square => found.push(step.a),
            Kind::Binary(crate::Binary::Hypot) if index == sum => found.extend([step.a, step.b]),
            Kind::MulAdd if step.a == step.b => {
                found.push(step.a);
                open.push(step.c);
            }
            _ if is_constant(tape, index, 0.0) => {}
            _ => return None,
        }
    }
    None
}

fn is_constant(tape: &Tape, step: usize, value: f64) -> bool {
    tape.constants
        .get(step)
        .is_some_and(|known| known.real() == Interval::point(value))
}

/// `index` as a sum of monomials. `fuel` bounds the depth too.
fn expand(tape: &Tape, index: usize, fuel: &mut usize) -> Option<Vec<Monomial>> {
    *fuel = fuel.checked_sub(1)?;
    let step = &tape.steps[index];
    let mut operand = |index| expand(tape, index, fuel);
    Some(match step.kind {
        Kind::Neg => operand(step.a)?,
        Kind::Add if is_constant(tape, step.a, 0.0) => operand(step.b)?,
        Kind::Add | Kind::Sub => [operand(step.a)?, operand(step.b)?].concat(),
        Kind::Mul => product(&operand(step.a)?, &operand(step.b)?)?,
        Kind::MulAdd => [
            product(&operand(step.a)?, &operand(step.b)?)?,
            operand(step.c)?,
        ]
        .concat(),
        Kind::Div => product(
            &operand(step.a)?,
            &[Monomial {
                factors: Vec::new(),
                under_root: lengths(tape, step.b)?,
            }],
        )?,
        _ if is_constant(tape, index, 1.0) => vec![Monomial::default()],
        _ => vec![Monomial {
            factors: vec![index],
            under_root: Vec::new(),
        }],
    })
}

/// The product of two sums, one of which must have a single term.
fn product(a: &[Monomial], b: &[Monomial]) -> Option<Vec<Monomial>> {
    let (([one], sum) | (sum, [one])) = (a, b) else {
        return None;
    };
    let times = |term: &Monomial| Monomial {
        factors: [&*term.factors, &one.factors].concat(),
        under_root: [&*term.under_root, &one.under_root].concat(),
    };
    Some(sum.iter().map(times).collect())
}

/// The sums of squares, or `hypot` steps, whose lengths multiply to `divisor`.
fn lengths(tape: &Tape, divisor: usize) -> Option<Vec<usize>> {
    let steps = &tape.steps;
    let is_hypot = |index: usize| steps[index].kind == Kind::Binary(crate::Binary::Hypot);
    let factors = |index: usize| {
        if steps[index].kind == Kind::Mul {
            vec![steps[index].a, steps[index].b]
        } else {
            vec![index]
        }
    };
    let of_factor = |index: usize| match steps[index].kind {
        Kind::Unary(Unary::Sqrt) => {
            Some(factors(steps[index].a)).filter(|sums| !sums.iter().any(|&sum| is_hypot(sum)))
        }
        _ => is_hypot(index).then(|| vec![index]),
    };
    Some(
        factors(divisor)
            .into_iter()
            .map(of_factor)
            .collect::<Option<Vec<_>>>()?
            .concat(),
    )
}
