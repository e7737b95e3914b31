//! Results that are no finite floats, and loops that only a float test ends.

use crate::support::{Errors, Precise};
use probround::round_off;

const DRAWS: usize = 4000;

#[test]
fn the_chance_of_a_wrong_answer_is_bounded() {
    // Singles are 1/128 apart here, so the sum lands in the wrong cell for about one draw in 256.
    #[round_off(dist(x = uniform(0, 4)), error = "probability")]
    fn cell(x: f32) -> i32 {
        (x + 100_000.0).floor() as i32
    }
    #[round_off(dist(x = uniform(0, 1)), error = "probability")]
    fn is_past(x: f32) -> bool {
        x + 100_000.0 > 100_000.5
    }
    let wrong_cells = Errors::sample(10 * DRAWS, |draws| {
        let x = draws.uniform(0.0, 4.0) as f32;
        f64::from(cell(x)) - (f64::from(x) + 100_000.0).floor()
    });
    let wrong_sides = Errors::sample(10 * DRAWS, |draws| {
        let x = draws.uniform(0.0, 1.0) as f32;
        f64::from(is_past(x) != (x > 0.5))
    });
    for (errors, bound) in [
        (wrong_cells, CELL_ROUND_OFF),
        (wrong_sides, IS_PAST_ROUND_OFF),
    ] {
        let wrong = errors.fraction_over(0.0);
        // Three standard deviations, for chance.
        let chance = 3.0 * (bound / (10 * DRAWS) as f64).sqrt();
        assert!(
            wrong <= bound + chance && bound <= 10.0 * wrong,
            "{wrong} {bound}"
        );
    }
}

#[test]
fn a_constant_infinity_and_an_index_leave_the_floats_a_threshold() {
    #[round_off(dist(x = uniform(0, 10)))]
    fn ray(x: f32) -> (f32, f32, u8) {
        (x * 3.0, f32::INFINITY, x as u8)
    }
    let errors = Errors::sample(DRAWS, |draws| {
        let x = draws.uniform(0.0, 10.0) as f32;
        (Precise::from(x) * 3.0).distance(ray(x).0)
    });
    errors.assert_bounded(RAY_ROUND_OFF, 0.99, 2.0);
}

#[test]
fn a_loop_is_unrolled_until_going_on_is_rare() {
    #[round_off(dist(angle = normal(0, 10)))]
    fn wrapped(mut angle: f32) -> f32 {
        while angle > 3.1 {
            angle -= 6.2;
        }
        angle
    }
    let errors = Errors::sample(DRAWS, |draws| {
        let angle = draws.normal(0.0, 10.0) as f32;
        let mut real = Precise::from(angle);
        while real > Precise::decimal("3.1") {
            real = real - Precise::decimal("6.2");
        }
        real.distance(wrapped(angle))
    });
    errors.assert_bounded(WRAPPED_ROUND_OFF, 0.99, 4.0);
}

#[test]
fn a_recursion_that_must_end_has_a_worst_case() {
    #[round_off(dist(x = range(1, 100)), confidence = 1)]
    fn cubed_by_halving(x: f32) -> f32 {
        if x > 2.0 {
            8.0 * cubed_by_halving(x * 0.5)
        } else {
            x * x * x
        }
    }
    let errors = Errors::sample(DRAWS, |draws| {
        let x = draws.uniform(1.0, 100.0) as f32;
        (Precise::from(x).square() * x).distance(cubed_by_halving(x))
    });
    errors.assert_bounded(CUBED_BY_HALVING_ROUND_OFF, 1.0, 4.0);
}

#[test]
fn each_item_of_a_returned_iterator_is_a_result() {
    #[round_off(dist(_ = uniform(1, 2)), len(xs = 2))]
    fn amplified(xs: &[f32], gain: f32) -> impl Iterator<Item = f32> + '_ {
        let gains = [gain, gain * 1024.0];
        xs.iter().zip(gains).map(move |(x, gain)| x * gain)
    }
    #[round_off(dist(xs = uniform(-1, 1)))]
    fn positive_squares(xs: [f32; 2]) -> impl Iterator<Item = f32> {
        xs.into_iter().filter(|&x| x > 0.0).map(|x| x * x)
    }
    let last = Errors::sample(DRAWS, |draws| {
        let [a, b, gain] = draws.singles(|d| d.uniform(1.0, 2.0));
        (Precise::from(b) * gain * 1024.0).distance(amplified(&[a, b], gain).last().unwrap())
    });
    let largest = Errors::sample(DRAWS, |draws| {
        let xs = draws.singles(|d| d.uniform(-1.0, 1.0));
        let pairs = xs
            .into_iter()
            .filter(|&x| x > 0.0)
            .zip(positive_squares(xs));
        let errors = pairs.map(|(x, square)| Precise::from(x).square().distance(square));
        errors.fold(0.0, f64::max)
    });
    last.assert_bounded(AMPLIFIED_ROUND_OFF, 0.99, 2.0);
    largest.assert_bounded(POSITIVE_SQUARES_ROUND_OFF, 0.99, 2.0);
}
