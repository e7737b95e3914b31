#[allow(unused_imports)]
use std::f64::consts::*;

// What a procedural macro defines cannot be read, and here it hides an import.
#[probround::round_off(dist(x = range(1, 2)), name = E)]
fn square(x: f64) -> f64 {
    x * x
}

#[probround::round_off(dist(x = uniform(0, 1)))]
fn scaled(x: f64) -> f64 {
    E * x
}

fn main() {}
