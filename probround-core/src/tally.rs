//! Adds up the causes of failed runs, by operation.

use crate::numbers::order::sorted_by;
use crate::tape::Kind;
use crate::{Hazard, Share};

/// The weight of each operation that causes a failure, with the first fault that was seen there.
#[derive(Default)]
pub(crate) struct Tally(Vec<(Hazard, f64)>);

impl Tally {
    pub fn add(&mut self, hazard: Option<Hazard>, weight: f64) {
        let Some(hazard) = hazard else { return };
        match self
            .0
            .iter_mut()
            .find(|(known, _)| known.origin == hazard.origin)
        {
            Some((_, total)) => *total += weight,
            None => self.0.push((hazard, weight)),
        }
    }

    pub fn commonest(&self) -> Option<Hazard> {
        let heaviest = self.0.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        heaviest.map(|(hazard, _)| *hazard)
    }

    /// Each operation's part of the whole weight, largest first.
    pub fn shares(&self) -> Vec<Share> {
        let total: f64 = self.0.iter().map(|(_, weight)| weight).sum();
        let mut shares = Vec::new();
        for &(Hazard { origin, .. }, weight) in &self.0 {
            if weight > 0.0 {
                let fraction = weight / total;
                shares.push(Share { origin, fraction });
            }
        }
        sorted_by(shares, |share| -share.fraction)
    }
}

impl Kind {
    /// Whether it makes a truth value or an integer out of floats, and so can cause a disagreement.
    pub(crate) fn decides(self) -> bool {
        match self {
            Self::Unary(function) => function.to_integer().is_some(),
            _ => matches!(self, Self::Compare(_) | Self::IsSignNegative),
        }
    }
}
