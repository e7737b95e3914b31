//! From the world to the screen.

use crate::tuning::CAMERA_DISTANCE;
use glam::{Mat4, Vec2, Vec3, Vec3Swizzles};
use probround::round_off;

/// From the world to a camera that circles the origin.
fn view(angle: f32) -> Mat4 {
    Mat4::from_translation(Vec3::Z * CAMERA_DISTANCE) * Mat4::from_rotation_y(angle)
}

/// Where that camera sees a point, on a screen at distance 1.
#[round_off(dist(point = uniform(-5, 5), angle = range(-3.2, 3.2)), budget = 5e-7)]
pub fn project(point: Vec3, angle: f32) -> Vec2 {
    let seen = view(angle).transform_point3(point);
    seen.xy() / seen.z
}
