//! Turns and bounces.

use crate::shapes::Plane;
use crate::tuning::RESTITUTION;
use glam::{Quat, Vec3, Vec3A};
use probround::round_off;

/// Turns a point about a pivot.
#[round_off(dist(rotation = unit(), _ = uniform(-100, 100)), budget = 1e-3)]
pub fn orbit(point: Vec3, pivot: Vec3, rotation: Quat) -> Vec3 {
    pivot + rotation * (point - pivot)
}

/// The velocity of a body after it hits a wall.
#[round_off(dist(velocity = normal(0, 10), wall.normal = unit()), budget = 5e-5)]
pub fn bounce(velocity: Vec3A, wall: &Plane) -> Vec3A {
    velocity - (1.0 + RESTITUTION) * wall.across(velocity)
}
