//! Checks of the facts that rest on the canonical form, against plain evaluation at drawn points.

mod filters;
mod formulas;
mod near_misses;
mod prices;
mod speller;
mod spellings;

use super::Facts;
use crate::numbers::interval::Interval;
use crate::tape::{Kind, Tape};
use crate::tests::draws::Draws;
use crate::{Distribution, Family};

/// A draw from a uniform or a normal distribution.
fn draw(draws: &mut Draws, law: &Distribution) -> f64 {
    match law.family() {
        Family::Normal { mean, sd } => {
            let radius = (-2.0 * draws.between(1e-300, 1.0).ln()).sqrt();
            mean + sd * radius * draws.between(0.0, std::f64::consts::TAU).cos()
        }
        _ => draws.between(law.support().0, law.support().1),
    }
}

/// Encloses the real value of each step at `point`.
fn reals(tape: &Tape, point: &[f64]) -> Vec<Interval> {
    let mut reals: Vec<_> = tape.constants.iter().map(|known| known.real()).collect();
    for (index, step) in tape.steps.iter().enumerate().skip(tape.first_input()) {
        reals.push(match step.kind {
            Kind::Input => {
                let input = tape.inputs[index - tape.first_input()];
                Interval::point(step.format.nearest(point[input]))
            }
            kind => kind.real(reals[step.a], reals[step.b], reals[step.c]),
        });
    }
    reals
}

/// The first step that has a real value, and breaks its fact.
fn broken(facts: &Facts, reals: &[Interval]) -> Option<usize> {
    facts.steps.iter().zip(reals).position(|(fact, real)| {
        real.is_bounded() && (fact.real.intersect(*real).is_empty() || real.mag() < fact.from_zero)
    })
}
