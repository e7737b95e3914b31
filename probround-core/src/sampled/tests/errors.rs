//! The bound on one draw, against runs that share no code with it.

use super::arithmetic::holds;
use crate::sampled::ball::Ball;
use crate::sampled::outcome::Outcome;
use crate::sampled::trial::Trial;
use crate::tape::Tape;
use crate::tests::coarse::{self, coarse};
use crate::tests::draws::Draws;
use crate::tests::precise::{precise, Precise};
use crate::tests::random::Writer;
use crate::tests::{literal, program, uniform, AT, UNITS};
use crate::{Binary, Builder, Comparison, ErrorUnit, Format, Program, Unary, Value};

/// Hands `check` the inputs of each draw, with its quick and its refined outcome.
pub fn for_draws(
    program: &Program,
    unit: ErrorUnit,
    count: usize,
    mut check: impl FnMut(&[f64], [Outcome; 2]),
) {
    let tape = Tape::new(program, None);
    let mut trial = Trial::new(program, &tape, unit, 7).unwrap();
    for number in 0..count {
        let mut inputs = vec![0.5; program.inputs.len()];
        for (&at, draw) in tape.inputs.iter().zip(trial.draw(number)) {
            inputs[at] = draw.hi;
        }
        let quick = trial.for_any_library();
        check(&inputs, [quick, trial.refined(quick)]);
    }
}

/// `most` for the quick and the refined outcome must be at least `error`.
#[track_caller]
fn assert_covers(outcomes: [Outcome; 2], error: &Precise) {
    let covers =
        |outcome: &Outcome| outcome.most == f64::INFINITY || precise(outcome.most) >= *error;
    assert!(
        outcomes.iter().all(covers),
        "{outcomes:?} against {:e}",
        error.rough()
    );
}

#[test]
fn random_programs_in_coarse_formats_are_covered_closely() {
    let (mut draws, mut finite, mut close) = (Draws(3), 0, 0);
    for turn in 0..1500 {
        let format = draws.pick(&[coarse(5, 8), coarse(8, 20), Format::F16, Format::F32]);
        let inputs = [uniform(-2.0, 2.0), uniform(0.0, 1.0), uniform(-0.5, 9.0)];
        let writer = Writer::new(&mut draws, format, &inputs);
        let program = match turn % 5 {
            0 => writer.with_arguments(),
            1 => writer.reduction(),
            _ => writer.scalar(),
        };
        let unit = UNITS[turn % 3];
        let has_calls = !Tape::new(&program, None).library.is_empty();
        for_draws(&program, unit, 8, |inputs, [quick, refined]| {
            let error = coarse::error(&program, inputs, unit);
            assert!(
                refined.most >= error && quick.most >= refined.most,
                "{refined:?} under {error:e}: {inputs:?} {program:#?}"
            );
            if !has_calls && error > 1e-9 && error < f64::INFINITY {
                finite += 1;
                close += usize::from(refined.most <= 1.1 * error);
            }
        });
    }
    assert!(
        finite > 1000 && close > finite * 9 / 10,
        "{close} of {finite}"
    );
}

#[test]
fn arithmetic_in_doubles_has_the_error_of_the_machine() {
    let formula = program(
        Format::F64,
        [uniform(-1.0, 1.0), uniform(1.0, 2.0)],
        |b, [x, y]| {
            let tenth = literal(b, "0.1", Format::F64);
            let (fused, root) = (
                b.method("mul_add", &[x, tenth, y], AT).unwrap(),
                b.unary(Unary::Sqrt, y, AT),
            );
            let quotient = b.div(fused, root, AT);
            b.sub(quotient, y, AT)
        },
    );
    for_draws(&formula, ErrorUnit::Absolute, 300, |inputs, outcomes| {
        let (x, y) = (inputs[0], inputs[1]);
        let real = (Precise::decimal("0.1") * x + y) / precise(y).sqrt() - y;
        let error = (real - (x.mul_add(0.1, y) / y.sqrt() - y)).abs();
        assert_covers(outcomes, &error);
        assert!(holds(Ball::exact(outcomes[0].most).widen(1e-29), &error));
    });
}

#[test]
fn every_result_that_the_table_allows_is_covered_and_no_other() {
    // Kahan's formula for (exp(x) - 1) / x is accurate only because it reads one result twice.
    let kahan = program(Format::F64, [uniform(1e-9, 1e-8)], |b, [x]| {
        let (power, one) = (b.unary(Unary::Exp, x, AT), literal(b, "1", Format::F64));
        let (above, below) = (b.sub(power, one, AT), b.unary(Unary::Ln, power, AT));
        b.div(above, below, AT)
    });
    let beside = |value: Precise| {
        let near = value.rough();
        let floats = [-3, -2, -1, 0, 1, 2, 3]
            .map(|steps| f64::from_bits(near.to_bits().wrapping_add_signed(steps)));
        floats
            .into_iter()
            .filter(move |float| (value.clone() - *float).abs() <= precise(Format::F64.ulp(near)))
    };
    for_draws(&kahan, ErrorUnit::Absolute, 40, |inputs, outcomes| {
        let real = (precise(inputs[0]).exp() - 1.0) / inputs[0];
        let mut worst = 0.0_f64;
        for power in beside(precise(inputs[0]).exp()) {
            for logarithm in beside(precise(power).ln()) {
                let error = (real.clone() - (power - 1.0) / logarithm).abs();
                assert_covers(outcomes, &error);
                worst = worst.max(error.rough());
            }
        }
        assert!(
            outcomes[0].most > 1e-9 && outcomes[1].most < 1.01 * worst,
            "{outcomes:?} {worst:e}"
        );
    });
}

/// `y = drive + 1.9 y₁ - 0.95 y₂` for so many turns, in which balls and intervals grow by 2.3 each.
fn resonator(format: Format, turns: i128, drive: fn(&mut Builder, Value) -> Value) -> Program {
    program(format, [uniform(0.1, 1.0)], |b, [x]| {
        let (first, second) = (literal(b, "1.9", format), literal(b, "0.95", format));
        let mut state = [x, x];
        for turn in 0..turns {
            let count = b.integer(turn, format, AT);
            let phase = b.mul(count, x, AT);
            let (fed, held) = (b.mul(first, state[0], AT), b.mul(second, state[1], AT));
            let (back, drive) = (b.sub(fed, held, AT), drive(b, phase));
            state = [b.add(drive, back, AT), state[0]];
        }
        state[0]
    })
}

fn real_resonator(x: f64, turns: i32, drive: fn(Precise) -> Precise) -> Precise {
    let (first, second) = (Precise::decimal("1.9"), Precise::decimal("0.95"));
    let next = |[y1, y2]: [Precise; 2], turn| {
        let back = first.clone() * y1.clone() - second.clone() * y2;
        [drive(precise(x) * f64::from(turn)) + back, y1]
    };
    let [last, _] = (0..turns).fold([precise(x), precise(x)], next);
    last
}

#[test]
fn a_long_feedback_loop_keeps_its_real_value() {
    for_draws(
        &resonator(Format::F64, 300, |_, phase| phase),
        ErrorUnit::Absolute,
        10,
        |inputs, outcomes| {
            let x = inputs[0];
            let next =
                |[y1, y2]: [f64; 2], turn: i32| [f64::from(turn) * x + (1.9 * y1 - 0.95 * y2), y1];
            let error =
                (real_resonator(x, 300, |phase| phase) - (0..300).fold([x, x], next)[0]).abs();
            assert_covers(outcomes, &error);
            assert!(outcomes[0].most <= 1.001 * error.rough(), "{outcomes:?}");
        },
    );
}

#[test]
fn a_feedback_loop_with_a_call_in_each_turn_has_a_bound() {
    let driven = resonator(Format::F32, 120, |b, phase| b.unary(Unary::Sin, phase, AT));
    for_draws(&driven, ErrorUnit::Absolute, 4, |inputs, outcomes| {
        let (x, real) = (
            inputs[0] as f32,
            real_resonator((inputs[0] as f32).into(), 120, |phase| phase.sin()),
        );
        // Libraries that always round down, always up, and in step with the resonance.
        for rounds_up in [|_| false, |_| true, |turn: i32| turn / 14 % 2 == 0] {
            let sine = |turn: i32| match f64::from(turn as f32 * x).sin() {
                sine if rounds_up(turn) && f64::from(sine as f32) < sine => (sine as f32).next_up(),
                sine if !rounds_up(turn) && f64::from(sine as f32) > sine => {
                    (sine as f32).next_down()
                }
                sine => sine as f32,
            };
            let next = |[y1, y2]: [f32; 2], turn| [sine(turn) + (1.9 * y1 - 0.95 * y2), y1];
            assert_covers(
                outcomes,
                &(real.clone() - f64::from((0..120).fold([x, x], next)[0])).abs(),
            );
        }
        assert!(
            outcomes[0].most > 1e9 && outcomes[1].most < 0.02,
            "{outcomes:?}"
        );
    });
}

#[test]
fn ties_and_the_edges_of_domains_are_decided() {
    let hue = program(Format::F32, [uniform(0.0, 1.0); 2], |b, channels| {
        let three = literal(b, "3", Format::F32);
        let [red, green] = channels.map(|channel| b.div(channel, three, AT));
        let most = b.binary(Binary::Max, red, green, AT);
        let is_red = b.compare(Comparison::Equal, most, red, AT);
        b.select(is_red, green, three, AT)
    });
    // The cosine of no angle at all is 1, which balls alone would overstep.
    let angle = program(Format::F32, [uniform(1.0, 2.0)], |b, [x]| {
        let (root, one) = (b.unary(Unary::Sqrt, x, AT), literal(b, "1", Format::F32));
        let square = b.mul(root, root, AT);
        let cosine = b.div(x, square, AT);
        let clamped = b.binary(Binary::Min, cosine, one, AT);
        b.unary(Unary::Acos, clamped, AT)
    });
    let logistic = program(Format::F32, [uniform(100.0, 200.0)], |b, [x]| {
        let (power, one) = (b.unary(Unary::Exp, x, AT), literal(b, "1", Format::F32));
        let sum = b.add(one, power, AT);
        b.div(one, sum, AT)
    });
    for (program, most) in [(hue, 2e-8), (angle, 1e-3), (logistic, 1e-43)] {
        for_draws(&program, ErrorUnit::Absolute, 100, |_, [quick, _]| {
            assert!(quick.most < most, "{quick:?}")
        });
    }
}

#[test]
fn a_whole_program_runs_as_the_machine_does() {
    let mut draws = Draws(4);
    let formula = program(Format::F32, [uniform(-1.0, 1.0); 3], |b, [x, y, z]| {
        let (fused, rest) = (
            b.method("mul_add", &[x, y, z], AT).unwrap(),
            b.binary(Binary::RemEuclid, x, y, AT),
        );
        let is_less = b.compare(Comparison::Less, x, z, AT);
        b.select(is_less, fused, rest, AT)
    });
    // Rounding this sum to a double first would make it a tie, and break that the wrong way.
    let near_tie = [
        1.0 + f32::EPSILON,
        (1.0 - f32::EPSILON) * 0.5 * f32::EPSILON,
        1.0 + 3.0 * f32::EPSILON,
    ];
    let others = std::iter::repeat_with(|| [(); 3].map(|()| draws.sized(-30.0, 30.0) as f32));
    for [x, y, z] in others.take(2000).chain([near_tie]) {
        let expected = if x < z {
            x.mul_add(y, z)
        } else {
            x.rem_euclid(y)
        };
        let values = formula.run(&[x, y, z].map(f64::from));
        assert_eq!(values[formula.outputs[0].index()], f64::from(expected));
    }
}
