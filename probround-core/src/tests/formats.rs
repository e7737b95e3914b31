//! Rounding to a format, against a list of its values and against the hardware.

use super::draws::Draws;
use crate::numbers::interval::Interval;
use crate::Format;

/// The values of a 16-bit format that are not negative, in the order of their encodings, and then
/// the one that its infinity stands for.
fn values(fraction_bits: u32) -> Vec<f64> {
    let top_exponent = (1_i32 << (15 - fraction_bits)) - 1;
    let decode = |code: i32| {
        let (exponent, fraction) = (code >> fraction_bits, code % (1 << fraction_bits));
        let significand = fraction + (exponent.min(1) << fraction_bits);
        libm::scalbn(
            significand.into(),
            exponent.max(1) - top_exponent / 2 - fraction_bits as i32,
        )
    };
    (0..=top_exponent << fraction_bits).map(decode).collect()
}

#[test]
fn every_gap_of_a_short_format_rounds_to_nearest_and_even() {
    for (format, fraction_bits) in [(Format::F16, 10), (Format::BF16, 7)] {
        let values = values(fraction_bits);
        assert_eq!(
            (values[1], values[values.len() - 2]),
            (format.tiny, format.max)
        );
        for (code, pair) in values.windows(2).enumerate() {
            let (low, gap) = (pair[0], pair[1] - pair[0]);
            let high = if low == format.max {
                f64::INFINITY
            } else {
                pair[1]
            };
            let tie = low + 0.5 * gap;
            let even = if code % 2 == 0 { low } else { high };
            for (x, nearest) in [
                (low, low),
                (tie.next_down(), low),
                (tie, even),
                (tie.next_up(), high),
            ] {
                assert_eq!(format.nearest(x), nearest, "{x:e}");
                assert_eq!(format.nearest(-x), -nearest, "{x:e}");
            }
            assert_eq!(format.ulp(low), gap);
            assert_eq!(format.rounding_error(tie), 0.5 * gap);
            // Up to a value, the gap below it is the widest.
            assert_eq!(format.rounding_error(pair[1]), 0.5 * gap);
        }
    }
}

#[test]
fn single_precision_is_the_hardware_s() {
    let (mut draws, format) = (Draws(8), Format::F32);
    for _ in 0..20_000 {
        let range = draws.interval();
        let x = draws.inside(range);
        let rounded = f64::from(x as f32);
        assert_eq!(format.nearest(x), rounded, "{x:e}");
        assert!(format.round(range).contains(rounded), "{x:e}");
        if rounded.is_finite() {
            assert!(
                (x - rounded).abs() <= format.rounding_error(range.mag()),
                "{x:e}"
            );
        }
    }
}

#[test]
fn double_precision_bounds_what_a_sum_loses() {
    let mut draws = Draws(9);
    for _ in 0..20_000 {
        let large = draws.awkward();
        let small = large * draws.sized(-60.0, 0.0);
        let lost = small - ((large + small) - large);
        let size = (Interval::point(large) + Interval::point(small)).mag();
        assert!(
            lost.abs() <= Format::F64.rounding_error(size),
            "{large:e} {small:e}"
        );
    }
}

#[test]
fn a_custom_format_is_binary_only_for_powers_of_two() {
    let half = Format::custom(Format::F16.epsilon(), Format::F16.delta()).unwrap();
    assert_eq!((half.bits, half.tiny), (11, Format::F16.tiny));
    assert!(half.contains(&Format::F16) && !Format::F16.contains(&half));
    assert!(!Format::BF16.contains(&Format::F16) && Format::F32.contains(&Format::BF16));

    let model = Format::custom(0.01, 0.5).unwrap();
    assert!(!model.is_binary() && !model.contains(&Format::F16));
    let rounded = model.round(Interval::new(0.25, 100.0));
    assert!(rounded.lo == 0.0 && (101.5..101.500_001).contains(&rounded.hi));

    for (epsilon, delta) in [
        (0.0, 0.0),
        (0.5, 0.0),
        (0.1, 1.0),
        (0.1, -0.1),
        (f64::NAN, 0.0),
    ] {
        assert_eq!(Format::custom(epsilon, delta), None);
    }
}
