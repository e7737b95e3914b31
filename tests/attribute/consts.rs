//! Options name the user's own consts, and mean what the same numbers written out do.
#![deny(dead_code, unused_imports)]

use probround::round_off;
use std::f64::consts::FRAC_PI_2;

/// A time constant, which is not 2π.
const TAU: f32 = 200.0;
const BLOCK: usize = 1 << 2;
const LIMITS: [f64; 2] = [0.5, 3.0];
const TOLERANCE: f32 = 1e-3;

/// Asserts that a sum of squares has one threshold under both lists of options.
macro_rules! assert_same {
    (($($named:tt)*), ($($written:tt)*)) => {{
        #[round_off(name = NAMED, $($named)*)]
        fn named(xs: &[f32]) -> f32 {
            xs.iter().map(|x| x * x).sum()
        }
        #[round_off(name = WRITTEN, $($written)*)]
        fn written(xs: &[f32]) -> f32 {
            xs.iter().map(|x| x * x).sum()
        }
        assert_eq!(named(&[2.0]), written(&[2.0]));
        assert_eq!(NAMED, WRITTEN);
    }};
}

#[test]
fn a_const_of_the_file_hides_the_standard_one() {
    #[round_off(dist(t = uniform(0, 5.0 * TAU)))]
    fn named(t: f32) -> f32 {
        t * t
    }
    #[round_off(dist(t = uniform(0, 1000)))]
    fn written(t: f32) -> f32 {
        t * t
    }
    assert_eq!(named(2.0), written(2.0));
    assert_eq!(NAMED_ROUND_OFF, WRITTEN_ROUND_OFF);
}

#[test]
fn any_option_can_name_a_const() {
    #[round_off(dist(xs = range(LIMITS[0], LIMITS[1])), len(xs = BLOCK), budget = TOLERANCE)]
    fn named(xs: &[f32]) -> f32 {
        xs.iter().sum()
    }
    #[round_off(dist(xs = range(0.5, 3)), len(xs = 4))]
    fn written(xs: &[f32]) -> f32 {
        xs.iter().sum()
    }
    assert_eq!(named(&[2.0]), written(&[2.0]));
    assert_eq!(NAMED_ROUND_OFF, WRITTEN_ROUND_OFF);
}

#[test]
fn an_import_for_the_attribute_alone_counts_as_used() {
    // A glob that might hide it changes nothing.
    use std::cmp::*;
    assert_eq!(min(1, 2), 1);

    #[round_off(dist(x = uniform(1, FRAC_PI_2)))]
    fn square(x: f32) -> f32 {
        x * x
    }
    assert_eq!(square(2.0), 4.0);
    assert!((1.0..1.01).contains(&(SQUARE_ROUND_OFF / f32::EPSILON)));
}

#[test]
fn casts_shifts_and_methods_mean_what_they_do_in_rust() {
    assert_same!(
        (
            dist(xs = uniform(i8::MIN as f32, (7 / 2) as f32)),
            len(xs = 1 << 1)
        ),
        (dist(xs = uniform(-128, 3)), len(xs = 2))
    );
    assert_same!(
        (
            dist(xs = uniform(0, 180f64.to_radians()), xs[0] = (-2f32).abs()),
            len(xs = 2)
        ),
        (dist(xs = uniform(0, PI), xs[0] = 2), len(xs = 2))
    );
}

#[test]
fn an_enum_input_is_fixed_to_a_variant() {
    enum Mode {
        Bypass,
        Boost,
    }
    #[round_off(dist(x = range(1, 2), mode = Mode::Bypass, offset = None), name = BYPASS)]
    #[round_off(dist(x = range(1, 2), mode = Mode::Boost, offset = None), name = BOOST)]
    fn apply(x: f32, mode: Mode, offset: Option<f32>) -> f32 {
        match mode {
            Mode::Bypass => offset.unwrap_or(x),
            Mode::Boost => x * 3.0,
        }
    }
    assert_eq!(apply(1.0, Mode::Bypass, None), 1.0);
    assert_eq!(apply(1.0, Mode::Boost, None), 3.0);
    assert_eq!([BYPASS, (BOOST / f32::EPSILON).round()], [0.0, 2.0]);
}

/// The glob supplies `PI` and `E`, and nothing supplies `INFINITY`.
mod behind_a_glob {
    use std::f32::consts::*;

    #[probround::round_off(dist(x = exponential(PI).within(E, INFINITY)))]
    fn square(x: f32) -> f32 {
        x * x * PI
    }

    #[test]
    fn standard_constants_need_no_import_by_name() {
        assert!(SQUARE_ROUND_OFF < square(E) * 1e-6);
    }
}

#[test]
fn a_given_const_of_either_width_can_serve_the_options_alone() {
    mod limits {
        pub const LOW: f32 = -0.1;
        pub const HIGH: f64 = 0.7;
    }
    assert_same!(
        (
            dist(xs = uniform(limits::LOW, limits::HIGH)),
            len(xs = 2),
            given(limits::LOW = -0.1, limits::HIGH = 0.7)
        ),
        (dist(xs = uniform(-0.1, 0.7)), len(xs = 2))
    );
}

mod from_another_file {
    use crate::elsewhere::*;
    use probround::round_off;

    young_modulus!();

    #[test]
    fn nothing_needs_stating_and_what_is_stated_changes_nothing() {
        #[round_off(dist(t = uniform(0, TAU)), name = FOUND)]
        #[round_off(dist(t = uniform(0, 200)), given(GAIN = 0.3), precision = f32, name = STATED)]
        fn damped(t: Real) -> Real {
            t * GAIN
        }
        assert_eq!(FOUND, STATED);
        // Half an ulp of a product near 60, and the rounding of 0.3 times 200.
        assert!((1e-6..1e-5).contains(&(FOUND + damped(0.0))));
    }

    #[test]
    fn a_const_that_a_macro_defines_hides_the_standard_one() {
        #[round_off(dist(strain = uniform(0, 1), modulus = E))]
        fn stress(strain: f64, modulus: f64) -> f64 {
            modulus * strain
        }
        assert!(STRESS_ROUND_OFF > stress(0.1, E) * f64::EPSILON);
    }
}
