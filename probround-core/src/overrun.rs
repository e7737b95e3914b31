//! What would bring a threshold within its budget.
//!
//! A confidence or an effort that is advised has been tried. That no effort would do may instead be
//! judged from the bounds at sample points, which no search can get under.

use crate::{Effort, ErrorUnit, Overrun, Settings};

/// The confidences that may be advised.
const CONFIDENCES: [f64; 23] = [
    0.01,
    0.1,
    0.2,
    0.3,
    0.4,
    0.5,
    0.6,
    0.7,
    0.75,
    0.8,
    0.85,
    0.9,
    0.95,
    0.97,
    0.98,
    0.99,
    0.995,
    0.999,
    0.9999,
    0.99999,
    0.999999,
    0.9999999,
    0.999999999,
];

/// Advice for `settings`, which do not meet the budget, given a test of whether others do.
pub(crate) fn advise(
    settings: &Settings,
    may_effort_help: bool,
    meets: impl Fn(&Settings) -> bool,
) -> Overrun {
    // Thresholds rise with the confidence, but for small steps, which at worst cost a rung here.
    let is_lower = |&confidence: &f64| {
        settings.unit != ErrorUnit::Probability && confidence < settings.confidence
    };
    let (mut met, mut missed) = (0, CONFIDENCES.partition_point(is_lower));
    while met < missed {
        let middle = (met + missed) / 2;
        match meets(&Settings {
            confidence: CONFIDENCES[middle],
            ..*settings
        }) {
            true => met = middle + 1,
            false => missed = middle,
        }
    }
    let mut efforts = [Effort::Normal, Effort::Thorough].into_iter();
    Overrun {
        confidence_within_budget: met.checked_sub(1).map(|rung| CONFIDENCES[rung]),
        sufficient_effort: efforts.find(|&effort| {
            may_effort_help
                && effort > settings.effort
                && meets(&Settings {
                    effort,
                    ..*settings
                })
        }),
    }
}
