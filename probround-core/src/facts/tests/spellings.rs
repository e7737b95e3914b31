//! A threshold depends on what a function computes, and hardly on how that is written.

use super::formulas::{guarded, spelt, FORMULAS};
use crate::tests::{distribution, uniform};
use crate::{analyze, Distribution, Family, Format, Program, Settings};

fn threshold(program: &Program) -> f64 {
    analyze(program, &Settings::default()).map_or(f64::INFINITY, |report| report.threshold)
}

/// Each with the first of its seeds.
fn laws() -> [(u64, Distribution); 2] {
    let normal = distribution(Family::Normal { mean: 0.0, sd: 1.0 });
    [(0, normal), (10, uniform(-1.0, 1.0))]
}

#[test]
fn a_rewrite_that_keeps_the_bits_moves_the_threshold_by_at_most_a_tenth() {
    let mut faults = Vec::new();
    for (name, count, formula) in FORMULAS {
        for (first_seed, law) in laws() {
            let of = |seed| threshold(&spelt(formula, &vec![law; count], Format::F32, seed));
            let plain = of(None);
            assert!(plain < 1e-3, "{name}, {law}: {plain:e}");
            for seed in first_seed..first_seed + 3 {
                let ratio = of(Some(seed)) / plain;
                if !(1.0 / 1.1..=1.1).contains(&ratio) {
                    faults.push(format!("{name}, {law}, seed {seed}: {ratio}"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_idle_guard_costs_at_most_a_twentieth() {
    let mut faults = Vec::new();
    for (position, (name, count, formula)) in FORMULAS.into_iter().enumerate() {
        let (first_seed, law) = laws()[position % 2];
        let inputs = vec![law; count];
        let plain = threshold(&spelt(formula, &inputs, Format::F32, None));
        for seed in first_seed..first_seed + 3 {
            let ratio = threshold(&guarded(formula, &inputs, seed)) / plain;
            if ratio > 1.05 {
                faults.push(format!("{name}, {law}, seed {seed}: {ratio}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
