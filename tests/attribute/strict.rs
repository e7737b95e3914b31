//! What is emitted trips no lint and needs no `allow`, or this would not compile or pass clippy.
#![no_implicit_prelude]
#![forbid(
    dead_code,
    unused_qualifications,
    unused_results,
    non_upper_case_globals,
    deprecated
)]
#![forbid(
    clippy::float_cmp,
    clippy::float_cmp_const,
    clippy::lossy_float_literal
)]
#![forbid(
    clippy::excessive_precision,
    clippy::unreadable_literal,
    clippy::approx_constant
)]
#![forbid(clippy::assertions_on_constants, clippy::missing_docs_in_private_items)]
#![deny(warnings, unreachable_pub, clippy::pedantic)]

use ::probround::round_off;

/// A const for the expansion to assert.
const GAIN: f32 = 0.3;

/// Nothing uses its const.
#[round_off(dist(x = normal(0, PI).within(NEG_INFINITY, E)))]
fn unused_const(x: f32) -> f32 {
    x.sin() * GAIN
}

/// Nothing uses its const, whose name is written here.
#[round_off(dist(x = normal(0, GAIN)), given(GAIN = 0.3), name = UNUSED)]
pub(crate) fn named_const(x: f64) -> f64 {
    x * 0.3
}

/// A type with methods.
struct Amplifier;

impl Amplifier {
    /// A const that only `Self` leads to.
    const GAIN: f32 = 0.3;

    /// Nothing uses its const.
    #[round_off(dist(x = normal(0, 1)))]
    fn apply(x: f32) -> f32 {
        x * Self::GAIN
    }

    /// The compiler checks the types of `args`, whose function nothing else uses.
    #[round_off(dist(_ = normal(0, 1)), args = Self::repeated)]
    const fn add(sum: &mut f32, terms: &[f32]) {
        *sum += terms[1];
    }

    /// Equal arguments for `add`.
    fn repeated(x: f32) -> (f32, [f32; 2]) {
        (x, [x; 2])
    }
}

#[::core::prelude::v1::test]
fn the_functions_run() {
    ::core::assert!(unused_const(1.0) < Amplifier::apply(1.0));
    Amplifier::add(&mut 1.0, &[1.0, 2.0]);
    ::core::assert!(named_const(1.0) < 1.0);
}
