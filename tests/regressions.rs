//! A small function for each kind of fault that the hunt found in the analyzer, or is blind to.
//!
//! In several of them `(LARGE + v) - LARGE` makes an error of a known size: it is zero in floats and
//! `v` over the reals. Misread code that is now refused is tested with the lowering.

// The expressions are the point, however they could be simplified.
#![allow(clippy::all)]

use probround::round_off;

/// Checks that `threshold` covers the distance of a `computed` result from the `real` one.
#[track_caller]
fn assert_covers(threshold: f32, computed: f32, real: f64) {
    let error = (f64::from(computed) - real).abs();
    assert!(error > 0.0, "this is no witness");
    assert!(
        error <= threshold.into(),
        "{threshold:e} is under {error:e}"
    );
}

#[round_off(dist(x = uniform(-0.375, 0.375)), confidence = 1)]
fn sign_in_both_arms(x: f32) -> f32 {
    let v = x + ((16_777_216.0 - 0.08) - 16_777_216.0);
    if v.abs() > 0.4 {
        v.signum() + (v - 0.4) * 0.5
    } else {
        v.signum()
    }
}

#[round_off(dist(x = range(0.07, 0.55), y = uniform(0.3, 0.5)), confidence = 0.9)]
fn step_after_return(x: f32, y: f32) -> f32 {
    if y < 0.36 {
        return y - x;
    }
    if x + ((4_194_304.0 - 0.017) - 4_194_304.0) <= 0.26 {
        1.0
    } else {
        2.0
    }
}

#[test]
fn a_flip_between_exact_arms_passes_through_an_outer_branch() {
    assert_covers(SIGN_IN_BOTH_ARMS_ROUND_OFF, sign_in_both_arms(0.01), -1.0);
    // Seven draws of `y` in ten come to the step, and `x` may be this for all of them.
    assert_covers(
        STEP_AFTER_RETURN_ROUND_OFF,
        step_after_return(0.27, 0.4),
        1.0,
    );
}

#[round_off(dist(x = uniform(1, 2), y = uniform(1, 2)), confidence = 1)]
fn by_sign_of_zero(x: f32, y: f32) -> f32 {
    if (-(x - x)).total_cmp(&0.0).is_lt() {
        (16_777_216.0 + y) - 16_777_216.0
    } else {
        y
    }
}

#[test]
fn total_cmp_tells_the_zeros_apart() {
    assert_covers(BY_SIGN_OF_ZERO_ROUND_OFF, by_sign_of_zero(1.0, 1.5), 1.5);
}

/// The forms of its slopes once split into ever more classes, and the build took minutes.
#[round_off(dist(xs = rayleigh(0.5)), effort = "quick")]
fn integrated_twice(xs: &[f32; 300]) -> f32 {
    let step = |(last, before): (f32, f32), x: &f32| (2.0 * last + -1.0 * before + x, last);
    xs.iter().fold((0.0, 0.0), step).0
}

#[test]
fn a_long_recurrence_of_the_second_order_gets_a_threshold() {
    let xs = [0.6_f32; 300];
    let real = f64::from(xs[0]) * 300.0 * 301.0 / 2.0;
    assert_covers(INTEGRATED_TWICE_ROUND_OFF, integrated_twice(&xs), real);
}

#[round_off(dist(xs = exponential(1)))]
fn lost_quarters(xs: [f32; 16]) -> f32 {
    let quarter = (16_777_216.0 + 0.25) - 16_777_216.0;
    xs.iter().map(|x| quarter * x).sum()
}

/// The hunt's functions do not show a bound by tail means that is too low. This one does.
#[test]
fn an_error_that_is_a_sum_gets_at_least_its_quantile() {
    // A sum of 16 standard exponentials is over 26.74 with probability 0.01.
    assert_covers(
        LOST_QUARTERS_ROUND_OFF,
        lost_quarters([1.0; 16]),
        0.25 * 26.74,
    );
}

#[round_off(dist(x = uniform(1e-24, 2e-24)), method = "markov")]
fn underflowing_square(x: f32) -> f32 {
    x * x * 1e30
}

/// The hunt's functions seldom scale up what the paper's methods lose to underflow.
#[test]
fn the_papers_methods_count_underflow() {
    let (x, real) = (1.5e-24, 1.5e-24 * 1.5e-24 * 1e30);
    assert_covers(UNDERFLOWING_SQUARE_ROUND_OFF, underflowing_square(x), real);
}

#[round_off(dist(x = uniform(0, 64)))]
fn tangent_of_half_turns(x: f32) -> f32 {
    (x.round() * 3.14159).tan()
}

#[test]
fn a_tangent_keeps_no_relative_error_across_its_poles() {
    // Each whole number is drawn more than once in a hundred times.
    for turns in 1..64_u8 {
        let real = (f64::from(turns) * 3.14159).tan();
        let computed = tangent_of_half_turns(turns.into());
        assert_covers(TANGENT_OF_HALF_TURNS_ROUND_OFF, computed, real);
    }
}

#[round_off(dist(x = range(5, 6), base = range(7, 9)), confidence = 1, error = "relative")]
fn power(base: f32, x: f32) -> f32 {
    base.powf(x)
}

/// Inlined with a base of 8, `power` becomes `exp2(3 * x)` in an optimized build.
#[test]
fn a_power_may_be_computed_as_an_exponential() {
    for step in 1..1000_u16 {
        let x = 5.0 + f32::from(step) / 1000.0;
        for computed in [power(8.0, x), (3.0 * x).exp2()] {
            let error = f64::from(computed) / 8f64.powf(x.into()) - 1.0;
            assert!(error.abs() <= POWER_ROUND_OFF.into(), "{x}: {error:e}");
        }
    }
}

#[round_off(dist(x = range(1.5, 1.99)), confidence = 1, error = "relative")]
fn discount(x: f32) -> f32 {
    x.powi(-12)
}

/// Without `std`, num-traits takes the reciprocal first.
#[test]
fn an_integer_power_may_start_from_the_reciprocal() {
    for step in 0..4900_u16 {
        let x = 1.5 + f32::from(step) / 10_000.0;
        for computed in [discount(x), num_traits::pow(x.recip(), 12)] {
            let error = f64::from(computed) / f64::from(x).powi(-12) - 1.0;
            assert!(error.abs() <= DISCOUNT_ROUND_OFF.into(), "{x}: {error:e}");
        }
    }
}

#[round_off(dist(v = range(-0.4, -0.1)), confidence = 1)]
fn angle_of_negative_zero(v: f32) -> f32 {
    let lost = (33_554_432.0 + v) - 33_554_432.0;
    (-lost.min(0.0)).atan2(-1.0)
}

#[test]
fn an_angle_jumps_at_a_zero_that_may_be_negative() {
    let real = 0.25f64.atan2(-1.0);
    assert_covers(
        ANGLE_OF_NEGATIVE_ZERO_ROUND_OFF,
        angle_of_negative_zero(-0.25),
        real,
    );
}
