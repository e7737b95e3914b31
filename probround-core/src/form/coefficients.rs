//! Finds the products that an affine form can take as a multiple of one operand.
//!
//! A filter whose coefficient lies in a narrow range is the filter with the middle of that range,
//! plus a small input: the coefficient's distance from the middle, times the signal. That input is
//! bounded by the signal's range so far, and dies away as any other does.

use crate::numbers::interval::Interval;
use crate::tape::{Kind, Step, Tape};

/// A tape has feedback if one step is a factor this many times along a single path.
const LEAST_TURNS: u32 = 6;

/// A computed coefficient may be this far from its middle, as a share of its size or of 1.
const NARROW: f64 = 0.05;

/// Which steps multiply or divide the signals of a tape.
pub(crate) struct Coefficients {
    /// Empty where the tape has no feedback.
    is_shared: Vec<bool>,
}

impl Coefficients {
    pub fn of(tape: &Tape) -> Self {
        let steps = &*tape.steps;
        let mut uses = vec![0_u32; steps.len()];
        for step in steps.iter().filter(|step| is_product(step)) {
            uses[step.a] += 1;
            uses[step.b] += 1;
        }
        let is_shared = |at: usize| uses[at] >= LEAST_TURNS && at >= tape.first_input();
        // For each step, the most products by a shared step that lie along one path to it.
        let (mut turns, mut has_feedback) = (vec![0; steps.len()], false);
        for (index, step) in steps.iter().enumerate() {
            let is_turn = is_product(step) && is_shared(step.a) != is_shared(step.b);
            turns[index] = turns[step.a].max(turns[step.b]).max(turns[step.c]);
            if is_turn {
                turns[index] = turns[index].max(turns[step.a].max(turns[step.b]) + 1);
            }
            has_feedback |= turns[index] >= LEAST_TURNS;
        }
        Self {
            is_shared: (0..if has_feedback { steps.len() } else { 0 })
                .map(is_shared)
                .collect(),
        }
    }

    pub fn has_feedback(&self) -> bool {
        !self.is_shared.is_empty()
    }

    /// Whether `step` is a coefficient, if it is narrow enough.
    pub fn includes(&self, step: usize) -> bool {
        self.has_feedback() && self.is_shared[step]
    }

    /// Whether `step`, whose real value is in `range`, is a coefficient. One that is small beside
    /// 1 counts only where the product has no known distribution, which would tell more.
    pub fn is_narrow(&self, step: usize, range: Interval, is_distributed: bool) -> bool {
        let scale = if is_distributed {
            range.mag()
        } else {
            range.mag().max(1.0)
        };
        self.includes(step) && range.is_bounded() && 0.5 * range.width() <= NARROW * scale
    }
}

fn is_product(step: &Step) -> bool {
    matches!(step.kind, Kind::Mul | Kind::MulAdd | Kind::Div)
}
