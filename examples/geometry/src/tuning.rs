//! The numbers that a designer would change.

/// The share of its speed into a surface that a body keeps when it bounces.
pub(crate) const RESTITUTION: f32 = 0.8;

/// How far a camera stands from what it looks at.
pub(crate) const CAMERA_DISTANCE: f32 = 12.0;
