//! The sampled method and its parts, against high precision and against the machine's arithmetic.

mod arithmetic;
mod doubts;
mod draws;
mod errors;
mod thresholds;
mod zeros;
