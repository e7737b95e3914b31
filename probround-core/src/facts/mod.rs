//! What holds of the real values of steps, always or nearly always, though no box shows it.
//!
//! The probability that some fact fails is paid from the allowance. Bounds on boxes then need to
//! hold only where all of them do. `docs/facts.md` has the proofs.

mod algebra;
mod error_formula;
mod filters;
mod ranges;
mod scaled_errors;
mod scatter;
mod small_ball;
mod sums;
mod tail_means;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use filters::by_pieces;

use crate::tape::Fact;

/// A [`Fact`] for each step, or for none.
#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub steps: Vec<Fact>,
    /// At least the probability that the draws are in their largest parts and some fact fails.
    pub lost: f64,
    /// Facts about ratios, which no range can hold.
    floors: Vec<algebra::Floor>,
}
