//! The angle between two vectors, with a rare NaN and without.

use probround::round_off;

type Vector = [f32; 3];

fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn normalized(v: Vector) -> Vector {
    let length = dot(v, v).sqrt();
    v.map(|part| part / length)
}

#[round_off(dist(_ = uniform(-1, 1)), effort = "quick", name = _)]
pub fn unclamped(a: Vector, b: Vector) -> f32 {
    dot(normalized(a), normalized(b)).acos()
}

#[round_off(dist(_ = uniform(-1, 1)), effort = "quick", name = _)]
pub fn clamped(a: Vector, b: Vector) -> f32 {
    dot(normalized(a), normalized(b)).clamp(-1.0, 1.0).acos()
}
