//! A budget that built keeps building, so no threshold may rise above what was released.
//!
//! There is a function for each part of the default method. Lower a figure when its threshold
//! falls, and raise one only if it was unsound.
#![allow(dead_code, clippy::needless_range_loop)]

use probround::round_off;

#[round_off(dist(a = uniform(0, 1), b = uniform(0, 1)))]
fn inner_product(a: &[f32; 25], b: &[f32; 25]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[round_off(dist(a = normal(0, 1), b = normal(0, 1)))]
fn normal_inner_product(a: &[f32; 8], b: &[f32; 8]) -> f32 {
    let mut s = 0.0;
    for i in 0..8 {
        s += a[i] * b[i];
    }
    s
}

#[round_off(dist(x = normal(0, 1)))]
fn guarded_direction(x: [f32; 3]) -> [f32; 3] {
    let length = (x[0] * x[0] + x[1] * x[1] + x[2] * x[2]).sqrt().max(1e-12);
    x.map(|v| v / length)
}

#[round_off(dist(x = uniform(0, 1)))]
fn clamped_variance(x: [f32; 8]) -> f32 {
    let mean = x.iter().sum::<f32>() / 8.0;
    (x.iter().map(|v| v * v).sum::<f32>() / 8.0 - mean * mean).max(0.0)
}

#[round_off(dist(x = uniform(-1, 1)))]
fn fir(x: &[f32; 16]) -> f32 {
    let h = [
        0.01, -0.02, 0.03, 0.05, -0.07, 0.11, 0.2, 0.3, 0.3, 0.2, 0.11, -0.07, 0.05, 0.03, -0.02,
        0.01f32,
    ];
    let mut s = 0.0;
    for i in 0..16 {
        s += h[i] * x[i];
    }
    s
}

#[round_off(dist(x = uniform(-1, 1), y = uniform(-1, 1), z = uniform(-1, 1)), error = "relative")]
fn relative_at_a_zero(x: f32, y: f32, z: f32) -> f32 {
    x * y + z
}

#[round_off(dist(x = uniform(-1, 1), y = uniform(-1, 1), z = uniform(-1, 1)), error = "ulps")]
fn ulps_at_a_zero(x: f32, y: f32, z: f32) -> f32 {
    x * y + z
}

#[round_off(dist(x = uniform(0, 1), y = normal(0, 1)))]
fn pole(x: f32, y: f32) -> f32 {
    (x + 1.0) / y
}

#[round_off(dist(m = uniform(-1, 1), e = uniform(-1, 1), g = uniform(-1, 1)))]
fn cramer(m: [f32; 4], e: f32, g: f32) -> f32 {
    (e * m[3] - m[1] * g) / (m[0] * m[3] - m[1] * m[2])
}

#[round_off(dist(m = normal(0, 1)))]
fn determinant(m: [f32; 9]) -> f32 {
    m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6])
        + m[2] * (m[3] * m[7] - m[4] * m[6])
}

#[round_off(dist(m = normal(0, 1), v = normal(0, 1)))]
fn matrix_times_vector(m: [[f32; 4]; 4], v: [f32; 4]) -> [f32; 4] {
    m.map(|r| r[0] * v[0] + r[1] * v[1] + r[2] * v[2] + r[3] * v[3])
}

#[round_off(dist(a = normal(0, 1)))]
fn normalize(a: [f32; 16]) -> [f32; 16] {
    let l = 1.0 / a.iter().map(|x| x * x).sum::<f32>().sqrt();
    a.map(|x| x * l)
}

#[round_off(dist(a = uniform(-1, 1), b = uniform(-1, 1)))]
fn cosine_similarity(a: [f32; 32], b: [f32; 32]) -> f32 {
    let (mut d, mut p, mut q) = (0.0f32, 0.0f32, 0.0f32);
    for i in 0..32 {
        d += a[i] * b[i];
        p += a[i] * a[i];
        q += b[i] * b[i];
    }
    d / (p.sqrt() * q.sqrt())
}

#[round_off(dist(a = uniform(-1, 1), b = uniform(-1, 1)))]
fn angle(a: [f32; 3], b: [f32; 3]) -> f32 {
    let (mut d, mut p, mut q) = (0.0f32, 0.0f32, 0.0f32);
    for i in 0..3 {
        d += a[i] * b[i];
        p += a[i] * a[i];
        q += b[i] * b[i];
    }
    (d / (p.sqrt() * q.sqrt())).acos()
}

#[round_off(dist(x = normal(0, 2)))]
fn softmax(x: [f32; 4]) -> [f32; 4] {
    let m = x.iter().fold(f32::NEG_INFINITY, |a, b| a.max(*b));
    let e = x.map(|v| (v - m).exp());
    let s: f32 = e.iter().sum();
    e.map(|v| v / s)
}

#[round_off(dist(x = uniform(0, 1)))]
fn deviation(x: [f32; 100]) -> f32 {
    let m = x.iter().sum::<f32>() / 100.0;
    (x.iter().map(|v| (v - m).powi(2)).sum::<f32>() / 99.0).sqrt()
}

#[round_off(dist(x = uniform(0, 1)))]
fn compensated_sum(x: [f32; 100]) -> f32 {
    let (mut s, mut c) = (0.0f32, 0.0f32);
    for v in x {
        let y = v - c;
        let t = s + y;
        c = (t - s) - y;
        s = t;
    }
    s
}

#[round_off(dist(x = uniform(-1, 1)))]
fn biquad(x: [f32; 64]) -> [f32; 64] {
    let (mut a, mut b) = (0.0f32, 0.0f32);
    let mut o = [0.0; 64];
    for i in 0..64 {
        let y = 0.02 * x[i] + a;
        a = 0.04 * x[i] + 1.56 * y + b;
        b = 0.02 * x[i] - 0.64 * y;
        o[i] = y;
    }
    o
}

#[round_off(dist(x = uniform(0, 1)))]
fn srgb(x: f32) -> f32 {
    if x <= 0.0031308 {
        12.92 * x
    } else {
        1.055 * x.powf(1.0 / 2.4) - 0.055
    }
}

#[round_off(dist(x = uniform(0, 1)), confidence = 1)]
fn worst_srgb(x: f32) -> f32 {
    if x <= 0.04045 {
        x / 12.92
    } else {
        ((x + 0.055) / 1.055).powf(2.4)
    }
}

#[round_off(dist(a = normal(0, 1), b = normal(0, 1), w = uniform(0.5, 1)))]
fn huber(a: f32, b: f32, w: f32) -> f32 {
    let r = a * w - b;
    if r.abs() <= 1.0 {
        0.5 * r * r
    } else {
        r.abs() - 0.5
    }
}

#[round_off(dist(a = uniform(-3, 3), b = uniform(-3, 3), w = uniform(0.5, 1)), confidence = 1)]
fn worst_huber(a: f32, b: f32, w: f32) -> f32 {
    let r = a * w - b;
    if r.abs() <= 1.0 {
        0.5 * r * r
    } else {
        r.abs() - 0.5
    }
}

#[round_off(dist(x = uniform(0, 1)))]
fn quantize(x: f32) -> f32 {
    (x * 255.0).round() / 255.0
}

#[round_off(dist(x = uniform(-100, 100), y = uniform(0, 1)))]
fn wrap(x: f32, y: f32) -> f32 {
    (x * y).rem_euclid(std::f32::consts::TAU)
}

#[round_off(dist(a = uniform(0.5, 2), b = uniform(-5, 5), c = uniform(-2, 2)))]
fn guarded_root(a: f32, b: f32, c: f32) -> f32 {
    let d = b * b - 4.0 * a * c;
    if d < 0.0 {
        return 0.0;
    }
    (-b + d.sqrt()) / (2.0 * a)
}

#[round_off(dist(x = normal(0, 1), g = range(0, 2)))]
fn unknown_gain(x: f32, g: f32) -> f32 {
    (x * g).tanh()
}

#[round_off(dist(a = uniform(0.5, 4)))]
fn newton(a: f32) -> f32 {
    let mut x = a;
    for _ in 0..6 {
        x = 0.5 * (x + a / x);
    }
    x
}

#[round_off(dist(x = normal(0, 1), y = normal(0, 1)), confidence = 0.999999999)]
fn nearly_certain(x: f64, y: f64) -> f64 {
    (x + 1.0) / y
}

#[round_off(dist(a = uniform(-1.5, 1.5), b = uniform(-1.5, 1.5), l = uniform(-3, 3), m = uniform(-3, 3)))]
fn great_circle(a: f32, b: f32, l: f32, m: f32) -> f32 {
    let h = ((b - a) / 2.0).sin().powi(2) + a.cos() * b.cos() * ((m - l) / 2.0).sin().powi(2);
    2.0 * 6371.0 * h.sqrt().min(1.0).asin()
}

#[round_off(dist(a = uniform(-1, 1), b = uniform(-1, 1), l = uniform(-2, 2)))]
fn law_of_cosines(a: f32, b: f32, l: f32) -> f32 {
    (a.sin() * b.sin() + a.cos() * b.cos() * l.cos()).acos()
}

#[round_off(dist(x = normal(20, 2)))]
fn variance(x: [f32; 16]) -> f32 {
    let m = x.iter().sum::<f32>() / 16.0;
    x.iter().map(|v| (v - m) * (v - m)).sum::<f32>() / 15.0
}

macro_rules! at_most {
    ($($threshold:ident <= $released:literal,)*) => {
        [$((stringify!($threshold), f64::from($threshold), $released)),*]
    };
}

#[test]
fn no_threshold_has_risen() {
    let figures = at_most![
        INNER_PRODUCT_ROUND_OFF <= 7.663e-6,
        NORMAL_INNER_PRODUCT_ROUND_OFF <= 5.040e-6,
        FIR_ROUND_OFF <= 5.953e-7,
        RELATIVE_AT_A_ZERO_ROUND_OFF <= 4.971e-6,
        ULPS_AT_A_ZERO_ROUND_OFF <= 6.401e1,
        POLE_ROUND_OFF <= 1.025e-5,
        CRAMER_ROUND_OFF <= 1.835e-1,
        DETERMINANT_ROUND_OFF <= 5.141e-6,
        MATRIX_TIMES_VECTOR_ROUND_OFF <= 2.876e-6,
        NORMALIZE_ROUND_OFF <= 6.558e-7,
        COSINE_SIMILARITY_ROUND_OFF <= 5.460e-6,
        ANGLE_ROUND_OFF <= 3.257e-5,
        SOFTMAX_ROUND_OFF <= 6.011e-7,
        DEVIATION_ROUND_OFF <= 2.245e-6,
        COMPENSATED_SUM_ROUND_OFF <= 8.597e-6,
        BIQUAD_ROUND_OFF <= 4.247e-6,
        SRGB_ROUND_OFF <= 2.042e-7,
        WORST_SRGB_ROUND_OFF <= 3.855e-7,
        HUBER_ROUND_OFF <= 2.385e-7,
        WORST_HUBER_ROUND_OFF <= 9.240e-7,
        QUANTIZE_ROUND_OFF <= 2.970e-8,
        WRAP_ROUND_OFF <= 6.264e-6,
        GUARDED_ROOT_ROUND_OFF <= 2.497e-6,
        UNKNOWN_GAIN_ROUND_OFF <= 2.090e-7,
        NEWTON_ROUND_OFF <= 9.391e-8,
        NEARLY_CERTAIN_ROUND_OFF <= 1.392e-7,
        GREAT_CIRCLE_ROUND_OFF <= 1.341e-1,
        LAW_OF_COSINES_ROUND_OFF <= 3.427e-6,
        VARIANCE_ROUND_OFF <= 9.828e-6,
        GUARDED_DIRECTION_ROUND_OFF <= 2.034e-7,
        CLAMPED_VARIANCE_ROUND_OFF <= 4.669e-7,
    ];
    let risen: Vec<_> = figures
        .iter()
        .filter(|(_, now, released)| now > released)
        .collect();
    assert!(risen.is_empty(), "{risen:?}");
}
