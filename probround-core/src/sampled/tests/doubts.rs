//! Draws whose outcome depends on the library, or cannot be decided, count as their worst.

use super::errors::for_draws;
use crate::sampled::trial::Trial;
use crate::tape::Tape;
use crate::tests::{literal, program, uniform, AT};
use crate::{
    analyze, Builder, Comparison, Condition, Effort, ErrorUnit, Format, Method, Settings, Unary,
};

/// With an error of up to `2¹⁸` ulps, `exp(x)` may be 1/32 off, which flips `exp(x) < 1.5`.
#[test]
fn a_branch_that_some_library_flips_counts_as_wrong() {
    let demands: [fn(&mut Builder, Condition); 2] = [
        |b, test| b.require_agreement(test, AT),
        |b, test| b.require(test, AT),
    ];
    let share_below = |power: f64| power.ln() / 0.5;
    let flips = [
        share_below(1.5 + 1.0 / 32.0) - share_below(1.5 - 1.0 / 32.0),
        1.0 - share_below(1.5 - 1.0 / 32.0),
    ];
    for (demand, truth) in demands.into_iter().zip(flips) {
        let mut b = Builder::default();
        let x = b.input("x", Format::F32, uniform(0.0, 0.5), AT);
        let (power, limit) = (
            b.unary(Unary::Exp, x, AT),
            literal(&mut b, "1.5", Format::F32),
        );
        let test = b.compare(Comparison::Less, power, limit, AT);
        demand(&mut b, test);
        let settings = Settings {
            method: Method::Sampled,
            effort: Effort::Quick,
            unit: ErrorUnit::Probability,
            libm_ulps: Some(f64::from(1 << 18)),
            ..Settings::default()
        };
        let found = analyze(&b.finish_answer().unwrap(), &settings).unwrap();
        assert!(
            (truth..truth + 0.04).contains(&found.threshold),
            "{truth} {found:?}"
        );
    }
}

/// Over the reals `x / 41 * 41` is `x`, which balls cannot show.
#[test]
fn a_tie_that_cannot_be_decided_counts_both_arms() {
    for (comparison, real) in [(Comparison::Less, 0.0), (Comparison::LessOrEqual, 1.0)] {
        let formula = program(Format::F32, [uniform(1.0, 2.0)], |b, [x]| {
            let [zero, one, divisor] = ["0", "1", "41"].map(|text| literal(b, text, Format::F32));
            let part = b.div(x, divisor, AT);
            let whole = b.mul(part, divisor, AT);
            let test = b.compare(comparison, whole, x, AT);
            b.select(test, one, zero, AT)
        });
        let mut flips = 0;
        for_draws(&formula, ErrorUnit::Absolute, 200, |inputs, outcomes| {
            let x = inputs[0] as f32;
            let holds = match comparison {
                Comparison::Less => x / 41.0 * 41.0 < x,
                _ => x / 41.0 * 41.0 <= x,
            };
            let error = (f64::from(u8::from(holds)) - real).abs();
            assert!(outcomes[1].most >= error, "{x} {outcomes:?}");
            flips += usize::from(error > 0.0);
        });
        assert!(flips > 0);
    }
}

#[test]
fn a_real_result_that_is_undefined_has_no_bound() {
    let formula = program(Format::F32, [uniform(1.1, 1.9)], |b, [x]| {
        let small = literal(b, "1e-9", Format::F32);
        let less = b.sub(x, small, AT);
        let negative = b.sub(less, x, AT);
        b.unary(Unary::Sqrt, negative, AT)
    });
    for_draws(&formula, ErrorUnit::Absolute, 3, |_, [_, refined]| {
        assert_eq!(refined.most, f64::INFINITY);
    });
}

/// The ellipsoid adds errors as their squares, and must still hold where they all go one way.
#[test]
fn the_errors_of_many_calls_may_add_up() {
    const CALLS: u32 = 30;
    let total = program(Format::F32, [uniform(0.1, 0.6)], |b, [x]| {
        let first = b.unary(Unary::Exp, x, AT);
        (1..CALLS).fold(first, |sum, _| {
            let power = b.unary(Unary::Exp, x, AT);
            b.add(sum, power, AT)
        })
    });
    let tape = Tape::new(&total, Some(1000.0));
    let mut trial = Trial::new(&total, &tape, ErrorUnit::Absolute, 0).unwrap();
    trial.draw(0);
    let quick = trial.for_any_library();
    let all_one_way = f64::from(CALLS) * 1000.0 * f64::from(f32::EPSILON);
    let ratio = trial.refined(quick).most / all_one_way;
    assert!((0.98..1.02).contains(&ratio), "{ratio}");
}
