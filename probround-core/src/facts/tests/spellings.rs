//! A rewrite that keeps every bit of a result changes its threshold by at most a tenth.

use super::formulas::{spelt, FORMULAS};
use crate::tests::{distribution, uniform};
use crate::{analyze, Family, Format, Settings};

#[test]
fn a_rewrite_that_keeps_the_bits_keeps_the_threshold() {
    let normal = distribution(Family::Normal { mean: 0.0, sd: 1.0 });
    let mut faults = Vec::new();
    for (name, count, formula) in FORMULAS {
        for (first_seed, law) in [(0, normal), (10, uniform(-1.0, 1.0))] {
            let threshold = |seed| {
                let report = analyze(
                    &spelt(formula, &vec![law; count], Format::F32, seed),
                    &Settings::default(),
                );
                report.map_or(f64::INFINITY, |report| report.threshold)
            };
            let plain = threshold(None);
            assert!(plain < 1e-3, "{name}, {law}: {plain:e}");
            for seed in first_seed..first_seed + 3 {
                let ratio = threshold(Some(seed)) / plain;
                if !(1.0 / 1.1..=1.1).contains(&ratio) {
                    faults.push(format!("{name}, {law}, seed {seed}: {ratio}"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
