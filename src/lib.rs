//! An error budget for floating-point code that `cargo build` enforces.
//!
//! Say how a function's inputs are distributed, and [`#[round_off]`](round_off) proves at build
//! time how large its round-off error can be. That bound is called the threshold:
//!
//! ```
//! use probround::round_off;
//!
//! /// Scales and shifts a sample.
//! #[round_off(
//!     dist(x = uniform(-1, 1), y = uniform(-1, 1), z = uniform(-1, 1)),
//!     confidence = 0.99,
//!     budget = 2e-7
//! )]
//! pub fn affine(x: f32, y: f32, z: f32) -> f32 {
//!     x * y + z
//! }
//!
//! assert!(AFFINE_ROUND_OFF <= 2e-7);
//! ```
//!
//! The function's code is unchanged. It gains a `# Round-off` section in its documentation and a
//! const that holds the threshold. An edit that takes the threshold over the budget stops the build:
//!
//! ```compile_fail
//! # use probround::round_off;
//! #[round_off(dist(x = uniform(-1, 1), y = uniform(-1, 1), z = uniform(-1, 1)), budget = 2e-7)]
//! pub fn affine(x: f32, y: f32, z: f32) -> f32 {
//!     (x * y + 100.0) + (z - 100.0)
//! }
//! ```
//!
//! # The promise
//!
//! Draw the arguments independently from the declared distributions, each rounded to its float
//! type. Then, with probability at least `confidence`, the result is finite and within the const of
//! what the same source gives over the real numbers. Several results (a tuple, an array, a struct)
//! are all within it at once. The threshold is proved, and code that cannot be modelled is an error.
//! The analysis follows the function into its helpers, in your crate and in its dependencies.
//!
//! # Other questions
//!
//! | if | write |
//! | --- | --- |
//! | an input is a unit vector or a rotation | `dist(n = unit())` |
//! | the arguments are close to each other, or equal | `args = \|x: f32, step: f32\| (x, x + step)` |
//! | you know only the limits of an input | `dist(x = range(0, 1))` |
//! | no call may exceed the threshold | `confidence = 1` |
//! | the result is a `bool`, an index or a variant | `error = "probability"` |
//! | the proof is far above the real error | `method = "sampled"`, which estimates and does not prove |
//!
//! [`round_off`] describes all the options and distributions.
#![no_std]

/// Proves a threshold for a function's round-off error, and holds it to a budget.
///
#[doc = include_str!("../docs/options.md")]
pub use probround_macros::round_off;
