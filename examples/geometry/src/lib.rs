//! A little geometry on top of glam, with error budgets that `cargo build` enforces.
//!
//! Only the functions that have a budget are annotated. The helpers, types and consts that they use
//! are found in the other modules, and in glam.

pub mod camera;
pub mod motion;
pub mod shapes;
mod tuning;
