//! Seeded checks of the default method and its parts against references that share no code with them.

mod analysis;
mod boxes;
pub mod coarse;
mod constants;
pub mod draws;
mod facts;
mod faults;
mod formats;
pub mod functions;
mod idioms;
mod intervals;
mod laws;
mod library;
mod near_misses;
pub mod precise;
pub mod random;
mod shapes;
mod steps;

use crate::{
    Builder, Distribution, ErrorUnit, Family, Format, Origin, Program, Real, Settings, Value,
};

pub const AT: Origin = Origin(0);
pub const UNITS: [ErrorUnit; 3] = [ErrorUnit::Absolute, ErrorUnit::Relative, ErrorUnit::Ulps];

pub fn distribution(family: Family) -> Distribution {
    Distribution::new(family).unwrap()
}

pub fn uniform(lo: f64, hi: f64) -> Distribution {
    distribution(Family::Uniform { lo, hi })
}

pub fn literal(builder: &mut Builder, text: &str, format: Format) -> Value {
    builder.literal(&Real::parse(text).unwrap(), format, AT)
}

pub fn program<const N: usize>(
    format: Format,
    inputs: [Distribution; N],
    body: impl FnOnce(&mut Builder, [Value; N]) -> Value,
) -> Program {
    let mut builder = Builder::default();
    let inputs = inputs.map(|distribution| builder.input("x", format, distribution, AT));
    let output = body(&mut builder, inputs);
    builder.finish(&[output]).unwrap()
}

pub fn at_confidence(confidence: f64) -> Settings {
    Settings {
        confidence,
        ..Settings::default()
    }
}
