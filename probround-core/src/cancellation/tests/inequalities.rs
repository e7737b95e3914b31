//! The inequalities of steps 3 to 5, on the cases that come nearest to them.

use crate::cancellation::martingale::{rounding, Charge, Increment};
use crate::cancellation::variable::{Level, Variable};
use crate::distribution::Law;
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::Interval;
use crate::Format;

/// The mean and the mean square of the rounding to `f32` of a uniform number.
fn moments_of_rounding(start: f64, width: f64) -> (f64, f64) {
    const POINTS: u32 = 2003;
    let (mut mean, mut mean_square) = (0.0, 0.0);
    for point in 0..POINTS {
        let z = start + width * (f64::from(point) + 0.5) / f64::from(POINTS);
        let rounding = f64::from(z as f32) - z;
        mean += rounding / f64::from(POINTS);
        mean_square += rounding * rounding / f64::from(POINTS);
    }
    (mean, mean_square)
}

#[test]
fn the_moments_of_a_rounding_are_bounded_and_nearly_reached() {
    // The floats are 1 apart from here on, and half as far below.
    let edge = f64::from(1 << 23);
    let (mut nearest_mean, mut nearest_excess) = (0.0_f64, 0.0_f64);
    for (width, lost) in [(0.5, 0.0), (2.5, 0.0), (2.42, 0.0), (7.5, 0.0), (40.0, 0.3)] {
        let level = Level {
            lost,
            range: Interval::ENTIRE,
            variation: 2.0 * (1.0 - lost) / width,
        };
        let bound = rounding(&[level], 1.0);
        let (mut worst_mean, mut worst_square) = (0.0_f64, 0.0_f64);
        for offset in -40..40 {
            let (mean, square) = moments_of_rounding(edge + f64::from(offset) / 20.0 - 0.01, width);
            // What is set aside sits at a tie.
            worst_mean = worst_mean.max((1.0 - lost) * mean.abs() + lost * 0.5);
            worst_square = worst_square.max((1.0 - lost) * square + lost * 0.25);
        }
        assert!(worst_mean <= bound.mean, "{width}: {worst_mean} {bound:?}");
        assert!(worst_square <= bound.mean_square, "{width}: {bound:?}");
        assert_eq!(bound.largest, 0.5);
        if lost == 0.0 {
            nearest_mean = nearest_mean.max(worst_mean / bound.mean);
            let excess = (worst_square - 1.0 / 12.0) / (bound.mean_square - 1.0 / 12.0);
            nearest_excess = nearest_excess.max(excess);
        }
    }
    assert!(nearest_mean > 0.9 && nearest_excess > 0.9);
}

/// The integral by parts needs the variation of the term after it is moved by its relative error.
#[test]
fn the_stretch_covers_the_greatest_relative_error_that_is_kept() {
    let law = Law::new(&super::uniform(-1.0, 1.0));
    let mut term = Variable::input(&law, law.support, &Format::F32);
    term.levels.iter_mut().for_each(|level| level.lost = 0.0);
    let mut kept = 0;
    for relative in [1e-4, 0.004, 0.01, 0.02, 0.3] {
        let error = ErrorBound {
            absolute: 1.0,
            relative,
            residue: 0.0,
        };
        term.input_error = error;
        // The floats of the sum are 1 apart, and the variation of the term is 1.
        let charge = Charge::new(&term, error, &Format::F32, 1e7).unwrap();
        if charge.fixed_errors == 0.0 {
            let r = 2.0 * relative + relative * relative;
            assert!(16.0 * charge.rounding.mean >= 1.0 / (1.0 - r) + r / (1.0 - r * r));
            kept += 1;
        } else {
            // The rounding of the input counts twice, and the error of the term once.
            assert_eq!((charge.fixed_errors, charge.scaled_errors.mean), (3.0, 0.0));
        }
    }
    assert_eq!(kept, 2);
}

#[test]
fn a_term_without_a_density_gets_the_worst_case() {
    let bound = rounding(&Variable::given(Interval::UNIT).levels, 1.0);
    assert_eq!((bound.mean, bound.mean_square), (0.5, 0.25));
}

#[test]
fn a_binomial_count_passes_its_reach_no_more_often_than_allowed() {
    for (trials, chance) in [(1000, 0.5), (1000, 0.001), (1000, 0.0002), (50, 0.1)] {
        for rarity in [0.5, 5.0, 20.0, 30.0] {
            let count = f64::from(trials);
            let centred = Increment {
                mean: 0.0,
                mean_square: count * chance * (1.0 - chance),
                largest: 1.0 - chance,
            };
            let limit = count * chance + centred.reach(rarity);
            let (mut probability, mut tail) = ((1.0 - chance).powi(trials), 0.0);
            for hits in (0..=trials).map(f64::from) {
                tail += if hits > limit { probability } else { 0.0 };
                probability *= (count - hits) / (hits + 1.0) * chance / (1.0 - chance);
            }
            assert!(tail <= (-rarity).exp(), "{trials} {chance} {rarity}");
        }
    }
}

/// Sampling cannot show a fault that only uses up the slack of the proof, so one sum is redone here.
#[test]
fn a_plain_sum_comes_out_as_by_hand() {
    let (spacing, epsilon, count) = (2_f64.powi(-15), 2_f64.powi(-24), 1000_u32);
    let law = Law::new(&super::uniform(0.0, 1.5));
    let term = Variable::input(&law, law.support, &Format::F32);
    let error = ErrorBound {
        absolute: 1.0,
        relative: epsilon,
        residue: 1e-9,
    };
    let charge = Charge::new(&term, error, &Format::F32, 500.0).unwrap();
    let total = (1..count).fold(charge, |total, _| total.plus(charge));

    let (count, rarity) = (f64::from(count), 3000_f64.ln());
    let freedman = |mean: f64, mean_square: f64, largest: f64| {
        count * mean + (2.0 * rarity * count * mean_square).sqrt() + largest * rarity / 3.0
    };
    let (variation, lost) = (1.03 * (2.0 / 1.5) * spacing, term.levels[11].lost);
    let roundings = freedman(
        variation / 16.0 + lost / 2.0,
        1.0 / 12.0 + lost / 6.0 + variation / 60.0,
        0.5,
    );
    let errors = 3.0 * epsilon * freedman(0.75, 0.75, 1.5) + count * 1e-9;
    let by_hand = spacing * roundings + errors;
    assert!((total.bound(0.001) / by_hand - 1.0).abs() < 2e-6);

    // The sum with the smooth term may be in the next binade, though the float sum is not.
    let largest = |size| {
        Charge::new(&term, error, &Format::F32, size)
            .unwrap()
            .rounding
            .largest
    };
    assert_eq!(largest(512.0 - 5.0 * epsilon), spacing);
    assert_eq!(largest(512.0 - 7.0 * epsilon), spacing / 2.0);
    let far = Charge::new(&term, ErrorBound::of(1.0), &Format::F32, 510.5).unwrap();
    assert_eq!(charge.plus(far).rounding.largest, spacing);
}
