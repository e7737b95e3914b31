//! Whole thresholds: their coverage, their refusals, and what draws say of a failure.

use crate::numbers::order::sorted_by;
use crate::sampled::trial::Trial;
use crate::sampled::{binomial, estimate_from};
use crate::tape::Tape;
use crate::tests::{distribution, literal, program, uniform, AT};
use crate::{
    analyze, Builder, Comparison, Distribution, Effort, Error, ErrorUnit, Family, Fault, Format,
    Inputs, Literals, Method, Origin, Program, Settings, Unary,
};

fn sampled(unit: ErrorUnit, confidence: f64) -> Settings {
    Settings {
        method: Method::Sampled,
        effort: Effort::Quick,
        unit,
        confidence,
        ..Settings::default()
    }
}

/// The rounding of a draw from 1 to 2, whose error is uniform from 0 to half an ulp.
fn rounding(format: Format) -> Program {
    let mut builder = Builder::new(Literals::Written, Inputs::Rounded);
    let x = builder.input("x", format, uniform(1.0, 2.0), AT);
    builder.finish(&[x]).unwrap()
}

/// Whether `x + 2²⁰ < 2²⁰ + 1/2`. The floats say no for a sixteenth of the inputs from 0 to 1 too many.
fn coarse_comparison() -> Program {
    let mut b = Builder::default();
    let x = b.input("x", Format::F32, uniform(0.0, 1.0), AT);
    let [large, limit] = ["1048576", "1048576.5"].map(|text| literal(&mut b, text, Format::F32));
    let sum = b.add(x, large, Origin(1));
    let is_less = b.compare(Comparison::Less, sum, limit, Origin(2));
    b.require_agreement(is_less, Origin(3));
    b.finish_answer().unwrap()
}

#[test]
fn the_share_of_thresholds_that_are_too_low_stays_under_the_risk() {
    const SEEDS: u64 = 400;
    const RISK: f64 = 0.2;
    for (program, unit, truth) in [
        (rounding(Format::F32), ErrorUnit::Ulps, 0.9 * 0.5),
        (
            rounding(Format::F64),
            ErrorUnit::Absolute,
            0.9 * 0.5 * f64::EPSILON,
        ),
        (
            coarse_comparison().answer_alone(),
            ErrorUnit::Probability,
            1.0 / 16.0,
        ),
    ] {
        let (tape, settings) = (Tape::new(&program, None), sampled(unit, 0.9));
        let threshold = |seed| {
            estimate_from(&program, &tape, &settings, (seed, RISK, 6000))
                .unwrap()
                .threshold
        };
        let too_low = (0..SEEDS).filter(|&seed| threshold(seed) < truth).count() as f64;
        // The rank is a whole number, so the true share is somewhat under the risk, but not far.
        let allowed = RISK * SEEDS as f64;
        assert!(
            0.4 * allowed < too_low && too_low <= allowed,
            "{unit:?}: {too_low}"
        );
    }
}

/// Most draws are dropped early, or get little care. That must not lower the order statistic.
#[test]
fn a_threshold_is_the_order_statistic_of_all_draws() {
    let plain = program(Format::F32, [uniform(1.0, 2.0); 2], |b, [x, y]| {
        b.div(x, y, AT)
    });
    // Intervals give this a bound that grows with `weight`, though the call's error cancels.
    let inputs = [uniform(1.0, 2.0), uniform(1.0, 2.0), uniform(0.0, 4.0)];
    let with_call = program(Format::F32, inputs, |b, [x, y, weight]| {
        let (sine, quotient) = (b.unary(Unary::Sin, x, AT), b.div(x, y, AT));
        let opposite = b.neg(sine, AT);
        let zero = b.add(sine, opposite, AT);
        b.method("mul_add", &[zero, weight, quotient], AT).unwrap()
    });
    for (program, most) in [(plain, 1.0), (with_call, 2.0)] {
        let (tape, settings) = (
            Tape::new(&program, None),
            sampled(ErrorUnit::Absolute, 0.95),
        );
        let found = estimate_from(&program, &tape, &settings, (5, 0.01, 60_000)).unwrap();
        let mut trial = Trial::new(&program, &tape, settings.unit, 5).unwrap();
        let bounds = (0..found.sampling.draws).map(|number| {
            trial.draw(number);
            let quick = trial.for_any_library();
            trial.refined(quick).most
        });
        let bounds = sorted_by(bounds.collect(), |bound: &f64| -bound);
        let expected = bounds[binomial::rank(bounds.len(), 0.05, 0.01) - 1];
        let ratio = found.threshold / expected;
        assert!((1.0..=most + 1e-9).contains(&ratio), "{ratio}");
    }
}

#[test]
fn a_threshold_is_just_over_the_quantile_and_says_that_it_is_sampled() {
    for format in [Format::F32, Format::F64] {
        // The relative error passes `t` half ulps with probability 1 - 3t/2, for `t` up to a half.
        for (unit, confidence, truth) in [
            (ErrorUnit::Absolute, 0.5, 0.5 * format.epsilon()),
            (ErrorUnit::Relative, 0.6, 0.4 * format.epsilon()),
            (ErrorUnit::Ulps, 0.99, 0.495),
        ] {
            let report = analyze(&rounding(format), &sampled(unit, confidence)).unwrap();
            assert!(
                truth < report.threshold && report.threshold < 1.1 * truth,
                "{report:?}"
            );
            assert_eq!(
                report
                    .sampling
                    .map(|sampling| (sampling.draws, sampling.risk)),
                Some((10_000, 1e-9))
            );
        }
    }
}

#[test]
fn a_proved_chance_is_just_over_the_true_one_and_names_the_comparison() {
    for method in [Method::Auto, Method::Sampled] {
        let settings = Settings {
            method,
            ..sampled(ErrorUnit::Probability, 0.99)
        };
        let report = analyze(&coarse_comparison(), &settings).unwrap();
        assert!(
            (1.0..3.0).contains(&(16.0 * report.threshold)),
            "{report:?}"
        );
        assert_eq!(
            (report.shares[0].origin, report.worst_case),
            (Origin(2), None)
        );
    }
    assert_eq!(
        analyze(&coarse_comparison(), &Settings::default()),
        Err(Error::NoResult)
    );
}

fn root(input: Distribution) -> Program {
    program(Format::F32, [input], |b, [x]| {
        b.unary(Unary::Sqrt, x, Origin(1))
    })
}

#[test]
fn what_draws_cannot_show_is_refused() {
    let ask = |input, confidence| analyze(&root(input), &sampled(ErrorUnit::Absolute, confidence));
    let range = distribution(Family::Range { lo: 0.0, hi: 1.0 });
    assert_eq!(ask(range, 0.99), Err(Error::SampledRange(AT)));
    assert_eq!(ask(uniform(0.0, 1.0), 1.0), Err(Error::SampledWorstCase));
    for (confidence, effort) in [(0.999_99, Some(Effort::Normal)), (1.0 - 1e-9, None)] {
        let Err(Error::TooFewDraws {
            needed,
            allowed,
            sufficient_effort,
        }) = ask(uniform(0.0, 1.0), confidence)
        else {
            panic!("{confidence} is within reach");
        };
        assert!(allowed < needed && (needed as f64 * (1.0 - confidence) - 20.72).abs() < 0.01);
        assert_eq!(sufficient_effort, effort);
    }
}

#[test]
fn too_many_nans_leave_no_threshold_and_one_is_shown() {
    assert!(analyze(
        &root(uniform(-0.001, 1.0)),
        &sampled(ErrorUnit::Absolute, 0.99)
    )
    .is_ok());
    // The first share is under the allowance, but too near it for the draws to be sure.
    for (lo, method) in [
        (-0.008, Method::Sampled),
        (-0.1, Method::Sampled),
        (-0.1, Method::Auto),
    ] {
        let settings = Settings {
            method,
            ..sampled(ErrorUnit::Absolute, 0.99)
        };
        let Err(Error::NoFiniteThreshold {
            hazard, evidence, ..
        }) = analyze(&root(uniform(lo, 1.0)), &settings)
        else {
            panic!("{lo} has a threshold");
        };
        let example = evidence.unwrap().example.unwrap();
        assert_eq!((hazard.origin, hazard.fault), (Origin(1), Fault::Domain));
        assert!(example.hazard == Some(hazard) && (example.inputs[0] as f32).sqrt().is_nan());
    }
}

#[test]
fn draws_tell_a_large_error_from_a_loose_proof() {
    let within = |budget| Settings {
        budget: Some(budget),
        effort: Effort::Quick,
        ..Settings::default()
    };
    let evidence = analyze(&root(uniform(1.0, 4.0)), &within(1e-8))
        .unwrap()
        .evidence
        .unwrap();
    let example = evidence.example.unwrap();
    let error = (f64::from((example.inputs[0] as f32).sqrt()) - example.inputs[0].sqrt()).abs();
    assert!(error > 1e-8 && (example.error / error - 1.0).abs() < 1e-6);
    assert!(evidence.lost_at.is_none() && !evidence.sampling_would_do);

    // The two products round alike, which a proof does not see.
    let difference = program(Format::F32, [uniform(1.0, 2.0); 2], |b, [x, y]| {
        let (negated, product) = (b.neg(x, AT), b.mul(x, y, Origin(1)));
        let opposite = b.mul(negated, y, Origin(1));
        b.add(product, opposite, AT)
    });
    let evidence = analyze(&difference, &within(1e-12))
        .unwrap()
        .evidence
        .unwrap();
    assert_eq!(
        (evidence.failures, evidence.observed, evidence.lost_at),
        (0, 0.0, Some(Origin(1)))
    );
    assert!(evidence.example.is_none() && evidence.sampling_would_do);
}

/// The figure is the same on every host, so this one was written down from one of them.
#[test]
fn a_threshold_has_the_same_bits_everywhere() {
    let input = distribution(Family::Normal { mean: 0.0, sd: 3.0 });
    let wave = program(Format::F64, [input], |b, [x]| {
        let sine = b.unary(Unary::Sin, x, AT);
        b.mul(sine, x, AT)
    });
    let report = analyze(&wave, &sampled(ErrorUnit::Absolute, 0.99)).unwrap();
    assert_eq!(report.threshold, 1.007_755_718_971_160_7e-15);
}
