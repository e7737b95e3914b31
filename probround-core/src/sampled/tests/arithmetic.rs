//! Balls and the functions of them, against 256 bits.

use crate::sampled::ball::{two_sum, Ball};
use crate::sampled::elementary;
use crate::tests::draws::Draws;
use crate::tests::functions::unary_functions;
use crate::tests::precise::{precise, Precise};
use crate::{Binary, Unary};

fn centre(ball: Ball) -> Precise {
    precise(ball.hi) + ball.lo
}

/// Whether `ball` holds `value`, but for the error of the reference.
pub fn holds(ball: Ball, value: &Precise) -> bool {
    (centre(ball) - value.clone()).abs() <= precise(ball.radius) + value.abs() * 1e-60
}

/// A ball, often with a low part or a radius, and a number at its centre or its edge.
fn ball_and_member(draws: &mut Draws) -> (Ball, Precise) {
    let hi = draws.awkward();
    let (hi, lo) = two_sum(hi, hi * draws.sized(-70.0, -54.0) * draws.pick(&[0.0, 1.0]));
    let radius = (hi * draws.sized(-110.0, -2.0)).abs() * draws.pick(&[0.0, 1.0]);
    let ball = Ball::new(hi, lo, radius);
    (ball, centre(ball) + radius * draws.pick(&[-1.0, 0.0, 1.0]))
}

#[test]
fn arithmetic_holds_the_result_for_every_member() {
    let (mut draws, mut known) = (Draws(1), 0);
    for _ in 0..6000 {
        let ((a, x), (b, y)) = (ball_and_member(&mut draws), ball_and_member(&mut draws));
        let results = [
            (a + b, x.clone() + y.clone()),
            (a - b, x.clone() - y.clone()),
            (a * b, x.clone() * y.clone()),
            (a / b, x.clone() / y.clone()),
            (a.sqrt(), x.sqrt()),
            (a.hull(b), x.clone()),
            (b.hull(a), x),
        ];
        for (at, (ball, value)) in results
            .iter()
            .enumerate()
            .filter(|(_, (ball, _))| ball.is_known())
        {
            // The edge of a wide ball is itself rounded in the reference.
            let slack = 1e-70 * a.hi.abs().max(b.hi.abs()) * f64::from(u8::from(at >= 5));
            assert!(
                holds(ball.widen(slack), value),
                "{at} of {a:?} and {b:?} is not in {ball:?}"
            );
            known += 1;
        }
    }
    assert!(known > 33_000, "{known}");
}

#[test]
fn exact_results_have_no_radius() {
    let (a, b) = (Ball::exact(0.1), Ball::exact(3.0));
    assert!((a * b - b * a).is_zero() && (a + b - b - a).is_zero());
    assert!(((b * b).sqrt() - b).is_zero() && (b * b / b - b).is_zero());
}

#[test]
fn functions_are_enclosed_to_sixty_bits() {
    let mut draws = Draws(2);
    let is_elementary =
        |f: &Unary| f.to_integer().is_none() && !matches!(f, Unary::Abs | Unary::Fract);
    for function in unary_functions().into_iter().filter(is_elementary) {
        for turn in 0..60 {
            let is_ordinary = turn % 2 == 0;
            let x = if is_ordinary {
                draws.sized(-8.0, 4.0)
            } else {
                draws.awkward()
            };
            let ball = elementary::unary(function, Ball::exact(x));
            let Some(value) = Precise::unary(function, x) else {
                assert!(!is_ordinary || !ball.is_known(), "{function:?}({x:e})");
                continue;
            };
            let label = format!("{function:?}({x:e}) as {ball:?}");
            assert!(!ball.is_known() || holds(ball, &value), "{label}");
            assert!(
                !is_ordinary || ball.radius <= 1e-17 * ball.hi.abs(),
                "{label}"
            );
        }
    }
    for function in [Binary::Powf, Binary::Hypot, Binary::Atan2] {
        for _ in 0..100 {
            let (a, b) = (draws.sized(-8.0, 4.0), draws.sized(-8.0, 4.0));
            if let Some(value) = Precise::binary(function, a, b) {
                let ball = elementary::binary(function, Ball::exact(a), Ball::exact(b));
                let is_close = ball.radius <= 1e-18 * ball.hi.abs();
                assert!(
                    is_close && holds(ball, &value),
                    "{function:?}({a:e}, {b:e}) as {ball:?}"
                );
            }
        }
    }
}
