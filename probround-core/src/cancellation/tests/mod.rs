//! Each step of the proof against direct computation, and the whole against runs of the program.

mod charges;
mod freshness;
mod inequalities;
mod programs;
mod variables;
mod writer;

use crate::tests::draws::Draws;
use crate::{Distribution, Family};

fn law(family: Family) -> Distribution {
    Distribution::new(family).unwrap()
}

fn uniform(lo: f64, hi: f64) -> Distribution {
    law(Family::Uniform { lo, hi })
}

fn normal(mean: f64, sd: f64) -> Distribution {
    law(Family::Normal { mean, sd })
}

/// A draw, by the textbook's formula and by rejection.
fn draw(distribution: &Distribution, draws: &mut Draws) -> f64 {
    use std::f64::consts::{PI, TAU};
    let (u, v) = (draws.between(1e-300, 1.0), draws.between(0.0, 1.0));
    let gaussian = || (-2.0 * u.ln()).sqrt() * (TAU * v).cos();
    let x = match distribution.family() {
        Family::Uniform { lo, hi } | Family::Range { lo, hi } => lo + (hi - lo) * v,
        Family::Normal { mean, sd } => mean + sd * gaussian(),
        Family::Laplace { mean, scale } => mean + (scale * u.ln()).copysign(v - 0.5),
        Family::Exponential { rate } => -u.ln() / rate,
        Family::Rayleigh { scale } => scale * (-2.0 * u.ln()).sqrt(),
        Family::Arcsine { lo, hi } => lo + (hi - lo) * 0.5 * (1.0 + (PI * v).cos()),
        Family::LogUniform { lo, hi } => lo * (hi / lo).powf(v),
        Family::LogNormal { mu, sigma } => (mu + sigma * gaussian()).exp(),
    };
    let (lo, hi) = distribution.support();
    match (lo..=hi).contains(&x) {
        true => x,
        false => draw(distribution, draws),
    }
}
