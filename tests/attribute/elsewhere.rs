//! Items that the tests name from another file.

pub type Real = f32;

/// A time constant, which is not 2π.
pub const TAU: f32 = 200.0;

pub const GAIN: f32 = 0.3;

macro_rules! young_modulus {
    () => {
        const E: f64 = 2e11;
    };
}
pub(crate) use young_modulus;
