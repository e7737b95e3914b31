//! How small a sum of squares nearly always is not, such as a squared length or a variance.
//!
//! Say that `k` of the squares each move with an input of their own. Whatever the other inputs are,
//! the sum is under `t` only while those `k` are in a ball of radius `√t`. The probability of that
//! is at most the ball's volume times their greatest densities.

use super::angle::{argument, components};
use super::anti_concentration::SmallBall;
use crate::numbers::interval::{greater, mul_up, Interval};
use crate::search::Parts;
use crate::tape::{Kind, Tape};
use crate::Binary;

/// With fewer dimensions than this, a search by cells does as well.
const LEAST_DIMENSIONS: usize = 2;

/// The small-ball bound from zero of the output of `cone`, whose inputs are all random, if it is a
/// constant times a sum of squares, plus one that is not negative.
pub(super) fn small_ball(cone: &Tape, parts: &Parts, allowed: f64) -> Option<SmallBall> {
    let (sum, scale) = unscaled(cone, cone.outputs[0]);
    if cone.steps[sum].kind == Kind::Binary(Binary::Hypot) {
        return None;
    }
    let components = components(cone, sum)?;
    // The values `x` that have `Σ(x - m)²` under `t` for some `m` have it so about their mean. Given
    // the first, the others are then in an ellipsoid, of `√n` times the volume of the ball.
    let (inputs, stretch) = match about_one_centre(cone, &components) {
        Some(inputs) => (
            inputs[1..].to_vec(),
            Interval::point(inputs.len() as f64).sqrt(),
        ),
        None => (own_inputs(cone, &components), Interval::ONE),
    };
    if inputs.len() < LEAST_DIMENSIONS || scale.lo <= 0.0 {
        return None;
    }
    let (mut logarithm, mut rounding) = (stretch.ln() + log_of_unit_ball(inputs.len()), 0.0);
    for &input in &inputs {
        let draw = parts.all[parts.roots[input]].range;
        logarithm = logarithm + Interval::point(parts.law(input).density(draw).hi).ln();
        rounding = greater(
            cone.steps[cone.first_input() + input]
                .format
                .rounding_error(draw.mag()),
            rounding,
        );
    }
    let dimensions = Interval::point(inputs.len() as f64);
    let radius = ((Interval::point(allowed).ln() - logarithm) / dimensions).exp();
    // The arguments are the draws rounded, so the ball of draws is that much wider.
    let radius = radius - Interval::point(mul_up(dimensions.sqrt().hi, rounding));
    (radius.lo > 0.0).then(|| SmallBall {
        distance: (radius.square() * scale).lo,
        lost: allowed,
        is_short: true,
    })
}

/// A step and a factor, whose product `step` is at least.
fn unscaled(tape: &Tape, mut step: usize) -> (usize, Interval) {
    let mut scale = Interval::ONE;
    loop {
        let (kind, a, b) = (
            tape.steps[step].kind,
            tape.steps[step].a,
            tape.steps[step].b,
        );
        let positive = |step: usize| {
            tape.constants
                .get(step)
                .map(|known| known.real())
                .filter(|real| real.lo > 0.0 && real.is_bounded())
        };
        (step, scale) = match (kind, positive(a), positive(b)) {
            (Kind::Add, Some(_), None) => (b, scale),
            (Kind::Add, None, Some(_)) => (a, scale),
            (Kind::Mul, Some(factor), None) => (b, scale * factor),
            (Kind::Mul, None, Some(factor)) => (a, scale * factor),
            (Kind::Div, None, Some(divisor)) => (a, scale / divisor),
            _ => return (step, scale),
        };
    }
}

/// The inputs `x`, if the `components` are `x - m` for distinct ones and one `m`.
fn about_one_centre(tape: &Tape, components: &[usize]) -> Option<Vec<usize>> {
    let centre = Some(tape.steps[*components.first()?].b)
        .filter(|&centre| centre >= tape.first_operation())?;
    let (mut inputs, mut is_seen) = (Vec::new(), vec![false; tape.inputs.len()]);
    for &component in components {
        let step = Some(&tape.steps[component])
            .filter(|step| step.kind == Kind::Sub && step.b == centre)?;
        let input = argument(tape, step.a).filter(|&input| !is_seen[input])?;
        is_seen[input] = true;
        inputs.push(input);
    }
    Some(inputs)
}

/// An input for each component that has one: which it is, or adds or subtracts, and which nothing
/// else reads.
fn own_inputs(tape: &Tape, components: &[usize]) -> Vec<usize> {
    let mut readers = vec![0; tape.steps.len()];
    for step in &tape.steps[tape.first_operation()..] {
        readers[step.a] += 1;
        readers[step.b] += usize::from(step.b != step.a);
        readers[step.c] += usize::from(step.c != step.a && step.c != step.b);
    }
    let own = |index: usize| {
        argument(tape, index)
            .filter(|input| readers[index] == 1 && readers[tape.first_input() + input] == 1)
    };
    let mut inputs = Vec::new();
    for &component in components {
        let step = &tape.steps[component];
        inputs.extend(match step.kind {
            Kind::Add | Kind::Sub if readers[component] == 1 => own(step.a).or(own(step.b)),
            _ => own(component),
        });
    }
    // A square that is added twice is one dimension still.
    inputs.sort_unstable();
    inputs.dedup();
    inputs
}

/// The volume in `k` dimensions is `2π/k` times that in `k - 2`, from 1 in none and 2 in one.
fn log_of_unit_ball(dimensions: usize) -> Interval {
    let mut sum = Interval::point((1 + dimensions % 2) as f64).ln();
    for k in (2..=dimensions).rev().step_by(2) {
        sum = sum + (Interval::PI.scale(2.0) / Interval::point(k as f64)).ln();
    }
    sum
}
