//! Searches for thresholds that are too low.
//!
//! A [`Case`] is a random annotated function. A [`Scratch`] crate compiles a batch of them with the
//! real macro, and a [`Tally`] compares each const with the errors of the compiled function. The
//! sampler and the high-precision reference share no code with the product. See `docs/testing.md`.

mod aim;
mod binomial;
mod case;
mod draw;
mod forms;
mod generate;
mod law;
mod planted;
mod random;
mod reference;
mod scratch;
mod tally;
mod trial;
mod width;

pub use case::Case;
pub use planted::{plant_faults, Fault, Witness};
pub use random::Random;
pub use scratch::{checkout, Rejection, Scratch};
pub use tally::Tally;
