//! The procedural macros that are known, and logging, leave a function's threshold alone.

// Unoptimized, `no_panic` fails to link a function that is called.
#![expect(dead_code)]

use no_panic::no_panic;
use probround::round_off;
use tracing::instrument;

#[round_off(dist(x = uniform(1, 2)))]
fn plain(x: f32) -> f32 {
    x * x + 0.1
}

#[round_off(dist(x = uniform(1, 2)))]
fn logging(x: f32) -> f32 {
    log::debug!("squaring {x}");
    tracing::info!(half = x / 2.0, "squaring");
    x * x + 0.1
}

#[instrument]
#[round_off(dist(x = uniform(1, 2)))]
fn instrumented_first(x: f32) -> f32 {
    x * x + 0.1
}

#[round_off(dist(x = uniform(1, 2)))]
#[tracing::instrument(level = "debug", skip(x), ret)]
fn instrumented_last(x: f32) -> f32 {
    x * x + 0.1
}

/// With documentation and another attribute.
#[inline]
#[no_panic]
#[round_off(dist(x = uniform(1, 2)))]
fn guarded_first(x: f32) -> f32 {
    x * x + 0.1
}

#[round_off(dist(x = uniform(1, 2)))]
#[no_panic]
fn guarded_last(x: f32) -> f32 {
    x * x + 0.1
}

#[instrument]
#[no_panic]
fn square(x: f32) -> f32 {
    x * x
}

#[round_off(dist(x = uniform(1, 2)))]
fn with_a_wrapped_helper(x: f32) -> f32 {
    square(x) + 0.1
}

macro_rules! shift {
    ($float:ident, $name:ident) => {
        paste::paste! {
            const [<$name:upper _ 1>]: $float = 0.1;
            fn [<shifted_ $float>](x: $float) -> $float {
                x + [<$name:upper _ 1>]
            }
        }
    };
}

shift!(f32, near);
shift!(f64, far);

#[round_off(dist(x = uniform(1, 2)))]
fn with_a_pasted_helper(x: f32) -> f32 {
    shifted_f32(x * x)
}

struct Side(f32);

impl Side {
    const MARGIN: f32 = 0.1;

    #[cfg_attr(test, tracing::instrument(skip_all))]
    #[no_panic]
    #[round_off(dist(self = uniform(1, 2)))]
    fn method(&self) -> f32 {
        self.0 * self.0 + Self::MARGIN
    }
}

#[test]
fn each_has_the_threshold_of_the_plain_function() {
    let thresholds = [
        LOGGING_ROUND_OFF,
        INSTRUMENTED_FIRST_ROUND_OFF,
        INSTRUMENTED_LAST_ROUND_OFF,
        GUARDED_FIRST_ROUND_OFF,
        GUARDED_LAST_ROUND_OFF,
        WITH_A_WRAPPED_HELPER_ROUND_OFF,
        WITH_A_PASTED_HELPER_ROUND_OFF,
        Side::METHOD_ROUND_OFF,
    ];
    assert_eq!(thresholds, [PLAIN_ROUND_OFF; 8]);
}
