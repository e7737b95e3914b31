//! Guards, wraps, residuals and filters: each threshold against the compiled function's errors.
//!
//! Doubles stand for the reals. A `range` input is drawn uniformly, which is one of its cases.

mod support;

use probround::round_off;
use std::f32::consts::TAU;
use std::f64::consts::TAU as TURN;
use support::Errors;

/// The errors that `error` finds for arguments drawn uniformly between these ends.
fn errors<const N: usize>(
    ends: [(f64, f64); N],
    error: impl Fn([f32; N], [f64; N]) -> (f32, f64),
) -> Errors {
    Errors::sample(20_000, |draws| {
        let arguments = ends.map(|(lo, hi)| draws.uniform(lo, hi) as f32);
        let (computed, real) = error(arguments, arguments.map(f64::from));
        f64::from(computed) - real
    })
}

#[round_off(dist(x = range(0, 1), y = range(0, 1)), confidence = 1)]
fn f_score(x: f32, y: f32) -> f32 {
    if x + y == 0.0 {
        0.0
    } else {
        2.0 * x * y / (x + y)
    }
}

#[round_off(dist(x = range(0, 1), y = range(0, 1)), confidence = 1)]
fn share(x: f32, y: f32) -> f32 {
    let whole = x + y;
    if whole > 0.0 {
        x / whole
    } else {
        0.5
    }
}

#[test]
fn a_test_for_zero_gives_a_quotient_a_worst_case() {
    errors([(0.0, 1.0); 2], |[x, y], [p, q]| {
        (f_score(x, y), 2.0 * p * q / (p + q))
    })
    .assert_bounded(F_SCORE_ROUND_OFF, 1.0, 3.0);
    errors([(0.0, 1.0); 2], |[x, y], [p, q]| (share(x, y), p / (p + q))).assert_bounded(
        SHARE_ROUND_OFF,
        1.0,
        3.0,
    );
}

#[round_off(dist(y = uniform(-1, 1), x = uniform(-1, 1), tilt = range(0, 0.5)))]
fn unsigned_angle(y: f32, x: f32, tilt: f32) -> f32 {
    (y - tilt * x).abs().atan2(x)
}

#[test]
fn the_angle_of_a_size_does_not_jump() {
    errors(
        [(-1.0, 1.0), (-1.0, 1.0), (0.0, 0.5)],
        |[y, x, t], [q, p, s]| (unsigned_angle(y, x, t), (q - s * p).abs().atan2(p)),
    )
    .assert_bounded(UNSIGNED_ANGLE_ROUND_OFF, 0.99, 8.0);
}

#[round_off(dist(x = uniform(-5, 5), y = uniform(-5, 5), edge = range(0.5, 2)))]
fn huber(x: f32, y: f32, edge: f32) -> f32 {
    let miss = x - y;
    if miss.abs() <= edge {
        0.5 * miss * miss
    } else {
        edge * (miss.abs() - 0.5 * edge)
    }
}

#[round_off(dist(x = uniform(-5, 5), gain = range(0.5, 2)))]
fn shrink(x: f32, gain: f32) -> f32 {
    let level = gain * x + 0.1;
    level.signum() * (level.abs() - 0.25).max(0.0)
}

#[test]
fn sides_that_meet_cost_little_whatever_a_range_input_is() {
    errors(
        [(-5.0, 5.0), (-5.0, 5.0), (0.5, 2.0)],
        |[x, y, edge], [p, q, e]| {
            let (size, inner) = ((p - q).abs(), (p - q).abs().min(e));
            (huber(x, y, edge), inner * (size - 0.5 * inner))
        },
    )
    .assert_bounded(HUBER_ROUND_OFF, 0.99, 6.0);
    errors([(-5.0, 5.0), (0.5, 2.0)], |[x, gain], [p, g]| {
        let level = g * p + 0.1;
        (shrink(x, gain), level - level.clamp(-0.25, 0.25))
    })
    .assert_bounded(SHRINK_ROUND_OFF, 0.99, 6.0);
}

#[round_off(dist(phase = uniform(0, 1), step = range(0, 0.4)))]
fn oscillator(mut phase: f32, step: f32) -> f32 {
    for _ in 0..4 {
        phase = (phase + step).fract();
        phase += step;
        if phase >= 1.0 {
            phase -= 1.0;
        }
    }
    (TAU * phase).sin()
}

#[round_off(dist(a = uniform(-10, 10), b = range(-3, 3)))]
fn angular_distance(a: f32, b: f32) -> f32 {
    let turn = a - b;
    (turn - TAU * (turn / TAU).round()).abs()
}

#[round_off(dist(phase = uniform(0, 1), step = range(0, 0.4)))]
fn sawtooth(phase: f32, step: f32) -> f32 {
    (phase + step).fract()
}

#[test]
fn a_wrap_costs_only_what_is_left_of_it_in_the_result() {
    errors([(0.0, 1.0), (0.0, 0.4)], |[phase, step], [p, s]| {
        (oscillator(phase, step), (TURN * (p + 8.0 * s)).sin())
    })
    .assert_bounded(OSCILLATOR_ROUND_OFF, 0.99, 15.0);
    errors([(-10.0, 10.0), (-3.0, 3.0)], |[a, b], [p, q]| {
        (
            angular_distance(a, b),
            (p - q).sin().atan2((p - q).cos()).abs(),
        )
    })
    .assert_bounded(ANGULAR_DISTANCE_ROUND_OFF, 0.99, 8.0);
    // For four phases in ten there is a step like this, whose sum is just under 1 and rounds to it.
    let (phase, step) = (0.75, 0.25f32.next_down());
    let error = f64::from(phase) + f64::from(step) - f64::from(sawtooth(phase, step));
    assert!(error > 0.9 && error <= SAWTOOTH_ROUND_OFF.into());
}

#[round_off(dist(x = uniform(0, 1), offset = uniform(1000, 2000)))]
fn clamped_recovery(x: f32, offset: f32) -> f32 {
    let sum = offset + x;
    (sum + (x - (sum - offset)) - offset).clamp(0.25, 0.75)
}

#[round_off(dist(x = uniform(0, 1), offset = uniform(1000, 2000)))]
fn recovery(x: f32, offset: f32) -> f32 {
    let sum = offset + x;
    sum + (x - (sum - offset)) - offset
}

#[test]
fn a_clamp_hides_no_cancellation() {
    errors([(0.0, 1.0), (1000.0, 2000.0)], |[x, offset], [p, _]| {
        (clamped_recovery(x, offset), p.clamp(0.25, 0.75))
    })
    .assert_bounded(CLAMPED_RECOVERY_ROUND_OFF, 0.99, 1.5);
    errors([(0.0, 1.0), (1000.0, 2000.0)], |[x, offset], [p, _]| {
        (recovery(x, offset), p)
    })
    .assert_bounded(RECOVERY_ROUND_OFF, 0.99, 1.5);
}

#[round_off(dist(_ = uniform(100, 101)), error = "relative")]
fn difference_of_products(a: f32, b: f32, c: f32, d: f32) -> f32 {
    let product = c * d;
    a.mul_add(b, -product) + (-c).mul_add(d, product)
}

#[test]
fn a_residual_cancels_the_rounding_of_its_product() {
    let errors = Errors::sample(20_000, |draws| {
        let [a, b, c, d] = draws.singles(|draws| draws.uniform(100.0, 101.0));
        let real = f64::from(a) * f64::from(b) - f64::from(c) * f64::from(d);
        f64::from(difference_of_products(a, b, c, d)) / real - 1.0
    });
    errors.assert_bounded(DIFFERENCE_OF_PRODUCTS_ROUND_OFF, 0.99, 3.0);
}

#[round_off(dist(x = uniform(-1, 1), angle = 0.125))]
fn resonator(x: [f32; 64], angle: f32) -> f32 {
    let feedback = 1.81 * angle.cos();
    let (mut last, mut before) = (0.0, 0.0);
    for sample in x {
        (before, last) = (last, sample + feedback * last - 0.82 * before);
    }
    last
}

#[round_off(dist(x = uniform(-1, 1), angle = range(0.125, 1)))]
fn tunable_resonator(x: [f32; 64], angle: f32) -> f32 {
    resonator(x, angle)
}

#[test]
fn a_filter_stays_stable_with_a_computed_coefficient() {
    let errors = Errors::sample(4000, |draws| {
        let x: [f32; 64] = draws.singles(|draws| draws.uniform(-1.0, 1.0));
        let next = |(before, last): (f64, f64), &sample: &f32| {
            (
                last,
                f64::from(sample) + 1.81 * 0.125f64.cos() * last - 0.82 * before,
            )
        };
        f64::from(tunable_resonator(x, 0.125)) - x.iter().fold((0.0, 0.0), next).1
    });
    errors.assert_bounded(RESONATOR_ROUND_OFF, 0.99, 60.0);
    errors.assert_bounded(TUNABLE_RESONATOR_ROUND_OFF, 0.99, 200.0);
}

#[round_off(dist(x = uniform(1, 100), step = uniform(0.001, 1)), error = "relative", args = |x: f32, step: f32| (x, x + step))]
fn growth(a: f32, b: f32) -> f32 {
    b * b - a * a
}

#[test]
fn a_term_that_arguments_share_cancels() {
    let errors = Errors::sample(20_000, |draws| {
        let a = draws.uniform(1.0, 100.0) as f32;
        let b = a + draws.uniform(0.001, 1.0) as f32;
        f64::from(growth(a, b)) / (f64::from(b).powi(2) - f64::from(a).powi(2)) - 1.0
    });
    errors.assert_bounded(GROWTH_ROUND_OFF, 0.99, 5.0);
}

fn squared_length(v: [f32; 6]) -> f32 {
    v.iter().map(|x| x * x).sum()
}

#[round_off(dist(v = unit()), budget = 1e-7)]
fn checked_component(v: [f32; 6]) -> f32 {
    assert!((squared_length(v) - 1.0).abs() < 1e-4);
    v[0] + 0.5
}

#[test]
fn a_unit_vector_passes_a_test_of_its_length() {
    Errors::sample(20_000, |draws| {
        let v = [(); 6].map(|()| draws.uniform(-1.0, 1.0) as f32);
        let v = v.map(|x| x / squared_length(v).sqrt());
        f64::from(checked_component(v)) - (f64::from(v[0]) + 0.5)
    })
    .assert_bounded(CHECKED_COMPONENT_ROUND_OFF, 0.99, 2.0);
}
