//! The everyday functions: geometry, colour, statistics, signals, machine learning and finance.
//!
//! Each is written in the plain way, with no regard for what the analyzer does well.

// The reference is the same text, with `f32` as a name for `f64`.
#![allow(non_camel_case_types, clippy::builtin_type_shadow)]

use super::{Floats, Function};
use crate::sampling::Law::{Normal, Uniform};

macro_rules! functions {
    ($($name:literal ($($parameter:ident: $kind:ty = $law:ident $range:expr),*) -> $result:ty $body:block)*) => {
        &[$(Function {
            name: $name,
            source: stringify!(fn f($($parameter: $kind),*) -> $result $body),
            parameters: &[$((stringify!($parameter), <$kind>::COUNT, $law, $range)),*],
            compiled: [
                |arguments| {
                    fn f($($parameter: $kind),*) -> $result $body
                    let arguments = &mut arguments.iter();
                    f($(<$kind>::take(arguments)),*).flat()
                },
                |arguments| {
                    type f32 = f64;
                    fn f($($parameter: $kind),*) -> $result $body
                    let arguments = &mut arguments.iter();
                    f($(<$kind>::take(arguments)),*).flat()
                },
            ],
        }),*]
    };
}

const UNIT: [f64; 2] = [0.0, 1.0];
const SIGNED: [f64; 2] = [-1.0, 1.0];
const SCENE: [f64; 2] = [-10.0, 10.0];
const WIDE: [f64; 2] = [-8.0, 8.0];

pub const FUNCTIONS: &[Function] = functions! {
    "lerp" (a: f32 = Uniform SCENE, b: f32 = Uniform SCENE, t: f32 = Uniform UNIT) -> f32 {
        a + (b - a) * t
    }
    "smoothstep" (x: f32 = Uniform UNIT) -> f32 {
        let t = ((x - 0.2) / (0.9 - 0.2)).clamp(0.0, 1.0);
        t * t * (3.0 - 2.0 * t)
    }
    "point on a cubic Bézier curve" (p: [[f32; 2]; 4] = Uniform [0.0, 1000.0], t: f32 = Uniform UNIT) -> [f32; 2] {
        let s = 1.0 - t;
        [0, 1].map(|k| s * s * s * p[0][k] + 3.0 * s * s * t * p[1][k] + 3.0 * s * t * t * p[2][k] + t * t * t * p[3][k])
    }
    "normalized vector" (v: [f32; 3] = Normal WIDE) -> [f32; 3] {
        let length = (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]).sqrt();
        v.map(|x| x / length)
    }
    "cross product" (a: [f32; 3] = Uniform SCENE, b: [f32; 3] = Uniform SCENE) -> [f32; 3] {
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    }
    "angle between two vectors" (a: [f32; 3] = Normal WIDE, b: [f32; 3] = Normal WIDE) -> f32 {
        let dot = |u: [f32; 3], v: [f32; 3]| u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
        (dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()).clamp(-1.0, 1.0).acos()
    }
    "rotation in the plane" (p: [f32; 2] = Uniform SCENE, angle: f32 = Uniform [-3.0, 3.0]) -> [f32; 2] {
        let (sin, cos) = angle.sin_cos();
        [cos * p[0] - sin * p[1], sin * p[0] + cos * p[1]]
    }
    "distance to a segment" (p: [f32; 2] = Uniform SCENE, a: [f32; 2] = Uniform SCENE, b: [f32; 2] = Uniform SCENE) -> f32 {
        let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
        let t = (((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        (p[0] - a[0] - t * dx).hypot(p[1] - a[1] - t * dy)
    }
    "area of a polygon of 8 corners" (p: [[f32; 2]; 8] = Uniform SCENE) -> f32 {
        let twice: f32 = (0..8).map(|i| p[i][0] * p[(i + 1) % 8][1] - p[(i + 1) % 8][0] * p[i][1]).sum();
        0.5 * twice.abs()
    }
    "3 × 3 determinant" (m: [[f32; 3]; 3] = Uniform SIGNED) -> f32 {
        let minor = |i: usize, j: usize| m[1][i] * m[2][j] - m[1][j] * m[2][i];
        m[0][0] * minor(1, 2) - m[0][1] * minor(0, 2) + m[0][2] * minor(0, 1)
    }
    "great-circle distance" (latitude: [f32; 2] = Uniform [-60.0, 60.0], longitude: [f32; 2] = Uniform [-60.0, 60.0]) -> f32 {
        let half_sine = |ends: [f32; 2]| ((ends[1] - ends[0]).to_radians() / 2.0).sin();
        let cosines = latitude[0].to_radians().cos() * latitude[1].to_radians().cos();
        let h = half_sine(latitude).powi(2) + cosines * half_sine(longitude).powi(2);
        2.0 * 6371.0 * h.sqrt().asin()
    }
    "root of a quadratic" (a: f32 = Uniform [0.5, 2.0], b: f32 = Uniform SCENE, c: f32 = Uniform [-10.0, -0.1]) -> f32 {
        (-b + (b * b - 4.0 * a * c).sqrt()) / (2.0 * a)
    }
    "luminance of an sRGB colour" (colour: [f32; 3] = Uniform UNIT) -> f32 {
        let [r, g, b] = colour.map(|c| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) });
        0.2126 * r + 0.7152 * g + 0.0722 * b
    }
    "sigmoid" (x: f32 = Uniform SCENE) -> f32 {
        1.0 / (1.0 + (-x).exp())
    }
    "softmax of 10" (logits: [f32; 10] = Normal WIDE) -> [f32; 10] {
        let most = logits.iter().fold(logits[0], |most, &x| most.max(x));
        let weights = logits.map(|x| (x - most).exp());
        let total: f32 = weights.iter().sum();
        weights.map(|weight| weight / total)
    }
    "neuron of 64 inputs" (x: [f32; 64] = Uniform UNIT, w: [f32; 64] = Uniform [-0.3, 0.3], bias: f32 = Uniform SIGNED) -> f32 {
        x.iter().zip(&w).fold(bias, |sum, (x, w)| sum + x * w).tanh()
    }
    "cosine similarity of 256" (a: [f32; 256] = Normal WIDE, b: [f32; 256] = Normal WIDE) -> f32 {
        let dot = |u: &[f32; 256], v: &[f32; 256]| u.iter().zip(v).map(|(u, v)| u * v).sum::<f32>();
        dot(&a, &b) / (dot(&a, &a).sqrt() * dot(&b, &b).sqrt())
    }
    "mean of 1,000" (x: [f32; 1000] = Uniform [0.0, 100.0]) -> f32 {
        x.iter().sum::<f32>() / 1000.0
    }
    "standard deviation of 100" (x: [f32; 100] = Uniform [0.0, 100.0]) -> f32 {
        let mean = x.iter().sum::<f32>() / 100.0;
        (x.iter().map(|x| (x - mean).powi(2)).sum::<f32>() / 99.0).sqrt()
    }
    "z-score among 16" (x: [f32; 16] = Normal WIDE) -> f32 {
        let mean = x.iter().sum::<f32>() / 16.0;
        let variance = x.iter().map(|x| (x - mean) * (x - mean)).sum::<f32>() / 16.0;
        (x[0] - mean) / variance.sqrt()
    }
    "normal density" (x: f32 = Uniform SCENE, mean: f32 = Uniform SIGNED, deviation: f32 = Uniform [1.0, 3.0]) -> f32 {
        let z = (x - mean) / deviation;
        (-0.5 * z * z).exp() / (deviation * 2.506628)
    }
    "inner product of 1,000 signed terms" (a: [f32; 1000] = Uniform SIGNED, b: [f32; 1000] = Uniform SIGNED) -> f32 {
        a.iter().zip(&b).map(|(a, b)| a * b).sum()
    }
    "level of 512 samples in decibels" (x: [f32; 512] = Uniform SIGNED) -> f32 {
        10.0 * (x.iter().map(|x| x * x).sum::<f32>() / 512.0).log10()
    }
    "moving average of 200 samples" (x: [f32; 200] = Uniform UNIT) -> f32 {
        x.iter().fold(0.0, |average, x| average + 0.05 * (x - average))
    }
    "resonator on 64 samples" (x: [f32; 64] = Uniform SIGNED) -> f32 {
        let (radius, angle): (f32, f32) = (0.95, 0.4);
        let (first, second) = (2.0 * radius * angle.cos(), radius * radius);
        x.iter().fold((0.0, 0.0), |(last, before), x| (x + first * last - second * before, last)).0
    }
    "payment on a loan" (amount: f32 = Uniform [1e3, 1e5], yearly: f32 = Uniform [0.01, 0.1]) -> f32 {
        let rate = yearly / 12.0;
        amount * rate / (1.0 - (1.0 + rate).powi(-120))
    }
};
