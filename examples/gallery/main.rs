//! Everyday numeric functions from several fields, each with its proved threshold printed beside
//! the error that it really has. Run it with `cargo run --example gallery`.
//!
//! Each module holds a function as its field would write it, then the same formula in 128 bits.

mod colour;
mod cross_product;
mod fir;
mod great_circle;
mod polynomial;
mod softmax;
#[path = "../../tests/support/mod.rs"]
mod support;
mod triangle_area;
mod variance;

use support::{Draws, Errors};

/// The default, which every function here keeps.
const CONFIDENCE: f64 = 0.99;

const DRAWS: usize = 5000;

/// A name, a proved threshold, and the error on one draw of inputs.
type Exhibit = (&'static str, f64, fn(&mut Draws) -> f64);

const GALLERY: [Exhibit; 9] = [
    (
        "cross product",
        cross_product::Vec3::CROSS_ROUND_OFF as f64,
        cross_product::error,
    ),
    (
        "polynomial from a table",
        polynomial::EXP_NEAR_ZERO_ROUND_OFF,
        polynomial::error,
    ),
    (
        "sRGB decoding",
        colour::SRGB_TO_LINEAR_ROUND_OFF as f64,
        colour::error,
    ),
    (
        "great-circle distance",
        great_circle::DISTANCE_KM_ROUND_OFF,
        great_circle::error,
    ),
    ("FIR filter", fir::LOW_PASS_ROUND_OFF as f64, fir::error),
    ("softmax", softmax::SOFTMAX_ROUND_OFF as f64, softmax::error),
    (
        "two-pass variance",
        variance::VARIANCE_ROUND_OFF as f64,
        variance::error,
    ),
    (
        "triangle area, the bug",
        triangle_area::before::AREA_ROUND_OFF as f64,
        |draws| triangle_area::error(triangle_area::before::area, draws),
    ),
    (
        "triangle area, the fix",
        triangle_area::AREA_ROUND_OFF as f64,
        |draws| triangle_area::error(triangle_area::area, draws),
    ),
];

fn main() {
    println!("Error at 99% confidence: proved at build time, and measured on {DRAWS} draws.\n");
    println!(
        "{:24} {:>9} {:>9} {:>6} {:>9}",
        "", "proved", "measured", "ratio", "exceeded"
    );
    for (name, threshold, error) in GALLERY {
        let errors = Errors::sample(DRAWS, error);
        let measured = errors.quantile(CONFIDENCE);
        let (ratio, exceeded) = (
            threshold / measured,
            100.0 * errors.fraction_over(threshold),
        );
        println!("{name:24} {threshold:9.2e} {measured:9.2e} {ratio:6.1} {exceeded:8.2}%");
    }
}

#[test]
fn each_threshold_holds_and_is_typically_within_eight_times_the_measured_error() {
    let mut ratios = GALLERY.map(|(name, threshold, error)| {
        println!("{name}");
        let errors = Errors::sample(DRAWS, error);
        errors.assert_bounded(threshold, CONFIDENCE, 40.0);
        threshold / errors.quantile(CONFIDENCE)
    });
    ratios.sort_by(f64::total_cmp);
    assert!(ratios[ratios.len() / 2] <= 8.0, "{ratios:?}");
}
