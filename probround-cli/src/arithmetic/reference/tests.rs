use probround_core::{Builder, Distribution, Family, Origin, Real};

use super::*;

const HERE: Origin = Origin(0);

fn program(arity: usize, body: impl FnOnce(&mut Builder, &[Value]) -> Value) -> Program {
    let any = Distribution::new(Family::Range {
        lo: f64::MIN,
        hi: f64::MAX,
    })
    .unwrap();
    let mut builder = Builder::default();
    let inputs: Vec<_> = (0..arity)
        .map(|_| builder.input("x", Format::F64, any, HERE))
        .collect();
    let output = body(&mut builder, &inputs);
    builder.finish(&[output]).unwrap()
}

fn error_of(
    unit: ErrorUnit,
    draws: &[f64],
    body: impl FnOnce(&mut Builder, &[Value]) -> Value,
) -> f64 {
    let program = program(draws.len(), body);
    Reference::new(&program, unit)
        .unwrap()
        .error(draws, &mut Random::new(0, 0))
        .unwrap()
}

#[test]
fn every_function_agrees_with_the_standard_library() {
    let names = "abs sqrt cbrt exp exp2 exp10 exp_m1 ln log2 log10 ln_1p sin cos tan asin acos atan \
            sinh cosh tanh asinh acosh atanh floor ceil round round_ties_even trunc fract erf erfc signum recip \
            min max powf hypot atan2 rem rem_euclid copysign log mul_add";
    let points = [
        0.0, 1.0, -1.0, 0.5, -0.3, 2.5, -3.5, 6.1, 8.0, 100.0, 1e-40, -2.0, 5e-324,
    ];
    for name in names.split_whitespace() {
        let arity = Builder::method_arity(name).unwrap();
        let call =
            |builder: &mut Builder, inputs: &[Value]| builder.method(name, inputs, HERE).unwrap();
        let program = program(arity, call);
        let mut reference = Reference::new(&program, ErrorUnit::Ulps).unwrap();
        let seconds = &points[..if arity == 1 { 1 } else { 12 }];
        for draws in points
            .iter()
            .flat_map(|&x| seconds.iter().map(move |&y| [x, y, 0.7]))
        {
            let error = reference.error(&draws, &mut Random::new(0, 0)).unwrap();
            let is_finite = machine::run(&program, &draws)
                .unwrap()
                .iter()
                .all(|x| x.is_finite());
            assert!(
                error <= 4.0 || !is_finite,
                "{name}{draws:?} is off by {error} ulps"
            );
        }
    }
}

#[test]
fn cancellation_does_not_exhaust_the_precision() {
    let lost = error_of(ErrorUnit::Absolute, &[1e300, 3e-320], |builder, inputs| {
        let sum = builder.add(inputs[0], inputs[1], HERE);
        builder.sub(sum, inputs[0], HERE)
    });
    assert_eq!(lost, 3e-320);
}

#[test]
fn a_tie_of_the_reals_is_not_broken_by_their_precision() {
    for x in [1.0, 2.0, 5.0, 7.0, 11.0] {
        let error = error_of(ErrorUnit::Absolute, &[x, 3.0], |builder, inputs| {
            let third = builder.div(inputs[0], inputs[1], HERE);
            let whole = builder.mul(third, inputs[1], HERE);
            builder.method("floor", &[whole], HERE).unwrap()
        });
        assert_eq!(error, x - (x / 3.0 * 3.0).floor());
    }
}

#[test]
fn an_angle_takes_the_signs_of_float_zeros() {
    for draws in [
        [-0.3, -1.0],
        [0.3, -1.0],
        [-0.3, -0.3],
        [0.3, -0.3],
        [-0.3, 0.3],
    ] {
        let error = error_of(ErrorUnit::Ulps, &draws, |builder, inputs| {
            let rounded = [0, 1].map(|at| builder.method("round", &inputs[at..=at], HERE).unwrap());
            builder.method("atan2", &rounded, HERE).unwrap()
        });
        assert!(error <= 1.0, "{draws:?} is off by {error} ulps");
    }
}

#[test]
fn a_literal_means_what_is_written() {
    let tenth = |builder: &mut Builder, _: &[Value]| {
        builder.literal(&Real::parse("-0.1").unwrap(), Format::F64, HERE)
    };
    assert!((error_of(ErrorUnit::Ulps, &[], tenth) - 0.4).abs() < 1e-12);
    assert!((error_of(ErrorUnit::Relative, &[], tenth) / 0.5f64.powi(54) - 1.0).abs() < 1e-12);
}

#[test]
fn an_arm_that_only_the_reals_take_is_evaluated() {
    // The sum rounds to 1, so the floats take the first arm and the reals the second.
    let error = error_of(ErrorUnit::Absolute, &[1.0, 1e-20], |builder, inputs| {
        let sum = builder.add(inputs[0], inputs[1], HERE);
        let is_lost = builder.compare(Comparison::Equal, sum, inputs[0], HERE);
        let twice = builder.add(sum, sum, HERE);
        builder.select(is_lost, sum, twice, HERE)
    });
    assert_eq!(error, 1.0);
}
