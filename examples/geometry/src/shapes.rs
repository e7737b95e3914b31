//! Planes and triangles.

use glam::{Vec3, Vec3A};
use probround::round_off;

/// The points `p` for which `normal.dot(p)` is `offset`.
pub struct Plane {
    /// A vector of length 1.
    pub normal: Vec3A,
    /// The distance from the origin, along the normal.
    pub offset: f32,
}

impl Plane {
    /// The part of a vector that is at right angles to the plane.
    pub fn across(&self, vector: Vec3A) -> Vec3A {
        vector.project_onto_normalized(self.normal)
    }

    /// How far a point is above the plane.
    #[round_off(dist(self.normal = unit(), _ = uniform(-100, 100)), budget = 5e-5)]
    pub fn height(&self, point: Vec3A) -> f32 {
        self.normal.dot(point) - self.offset
    }
}

/// The area of the triangle with these corners.
#[round_off(dist(corners = uniform(-1, 1)), budget = 2e-6)]
pub fn area(corners: [Vec3; 3]) -> f32 {
    let [a, b, c] = corners;
    0.5 * (b - a).cross(c - a).length()
}
