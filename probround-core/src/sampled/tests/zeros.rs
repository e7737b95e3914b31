//! Floats that cancel to a zero whose sign bit is then read.

use super::errors::for_draws;
use crate::tests::coarse::{self, coarse};
use crate::tests::{program, uniform, AT};
use crate::{analyze, Binary, Builder, Effort, ErrorUnit, Format, Method, Settings, Unary, Value};

/// Makes another value of a zero and of an input from 1 to 2.
type Change = fn(&mut Builder, Value, Value) -> Value;

fn call(builder: &mut Builder, name: &str, arguments: &[Value]) -> Value {
    builder.method(name, arguments, AT).unwrap()
}

/// `(x + small) - x`, which is a positive zero in floats, and `small` over the reals.
fn absorbed(b: &mut Builder, x: Value, small: f64) -> Value {
    let small = b.float(small, b.format(x), AT);
    let sum = b.add(x, small, AT);
    b.sub(sum, x, AT)
}

#[test]
fn the_sign_that_the_machine_gives_a_zero_is_covered() {
    let changes: [Change; 10] = [
        |_, zero, _| zero,
        |b, zero, _| call(b, "sin", &[zero]),
        |b, zero, _| call(b, "exp_m1", &[zero]),
        |b, zero, _| call(b, "cbrt", &[zero]),
        |b, zero, _| call(b, "fract", &[zero]),
        |b, zero, _| b.unary(Unary::Powi(3), zero, AT),
        |b, zero, x| call(b, "atan2", &[zero, x]),
        |b, zero, x| {
            let power = call(b, "exp", &[x]);
            b.mul(zero, power, AT)
        },
        |b, zero, x| {
            let power = call(b, "exp", &[x]);
            b.binary(Binary::Rem, zero, power, AT)
        },
        |b, zero, x| {
            let power = call(b, "exp", &[x]);
            call(b, "mul_add", &[zero, power, zero])
        },
    ];
    let readers: [Change; 2] = [
        |b, zero, _| call(b, "signum", &[zero]),
        |b, zero, x| {
            let left = b.neg(x, AT);
            call(b, "atan2", &[zero, left])
        },
    ];
    let mut wrong_signs = 0;
    for (number, change) in changes.into_iter().enumerate() {
        for case in 0..8 {
            let formula = program(coarse(5, 8), [uniform(1.1, 1.9)], |b, [x]| {
                let zero = absorbed(b, x, [1.0, -1.0][case % 2] / 128.0);
                let zero = [zero, b.neg(zero, AT)][case / 2 % 2];
                let changed = change(b, zero, x);
                readers[case / 4](b, changed, x)
            });
            for_draws(&formula, ErrorUnit::Absolute, 2, |inputs, [_, refined]| {
                let error = coarse::error(&formula, inputs, ErrorUnit::Absolute);
                assert!(refined.most >= error, "{number} {case}: {refined:?}");
                wrong_signs += usize::from(error > 1.0);
            });
        }
    }
    assert_eq!(wrong_signs, 2 * 4 * changes.len());
}

#[test]
fn the_maximum_of_two_zeros_may_be_either() {
    for order in [[0, 1], [1, 0]] {
        let formula = program(Format::F32, [uniform(1.1, 1.9)], |b, [x]| {
            let zero = absorbed(b, x, -f64::from(1e-9_f32));
            let zeros = [b.neg(zero, AT), b.float(0.0, Format::F32, AT)];
            let most = call(b, "max", &order.map(|at| zeros[at]));
            call(b, "signum", &[most])
        });
        for_draws(&formula, ErrorUnit::Absolute, 1, |_, [_, refined]| {
            assert_eq!(refined.most, 2.0);
        });
    }
}

#[test]
fn a_zero_of_known_sign_costs_nothing() {
    for zero in [0.0, -0.0] {
        let formula = program(Format::F32, [uniform(1.0, 2.0)], |b, [x]| {
            let zero = b.float(zero, Format::F32, AT);
            let (clipped, power) = (call(b, "min", &[x, zero]), call(b, "exp", &[x]));
            let sine = call(b, "sin", &[clipped]);
            let product = b.mul(sine, power, AT);
            call(b, "signum", &[product])
        });
        for_draws(&formula, ErrorUnit::Absolute, 1, |_, [quick, _]| {
            assert_eq!(quick.most.to_bits(), 0);
        });
        let settings = Settings {
            method: Method::Sampled,
            effort: Effort::Quick,
            confidence: 0.5,
            ..Settings::default()
        };
        assert_eq!(analyze(&formula, &settings).unwrap().threshold.to_bits(), 0);
    }
}
