//! `f32::MAX` and the like, which both the options and the code may name.

/// An associated constant of `f32` or `f64` that is itself a float.
pub(crate) fn float_limit(name: &str, is_single: bool) -> Option<f64> {
    let (single, double) = match name {
        "EPSILON" => (f32::EPSILON, f64::EPSILON),
        "MAX" => (f32::MAX, f64::MAX),
        "MIN" => (f32::MIN, f64::MIN),
        "MIN_POSITIVE" => (f32::MIN_POSITIVE, f64::MIN_POSITIVE),
        "INFINITY" => (f32::INFINITY, f64::INFINITY),
        "NEG_INFINITY" => (f32::NEG_INFINITY, f64::NEG_INFINITY),
        "NAN" => (f32::NAN, f64::NAN),
        _ => return None,
    };
    Some(if is_single { single.into() } else { double })
}
