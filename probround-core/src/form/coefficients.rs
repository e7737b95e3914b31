//! Finds the products that an affine form can take as a multiple of one operand.
//!
//! A filter whose coefficient lies in a narrow range is the filter with the middle of that range,
//! plus a small input: the coefficient's distance from the middle, times the signal. That input is
//! bounded by the signal's range so far, and dies away as any other does.

use crate::numbers::interval::Interval;
use crate::tape::{Kind, Step, Tape};

/// A tape has feedback if this many products by a coefficient lie along a single path.
const LEAST_TURNS: u32 = 6;

/// A computed coefficient may be this far from its middle, as a share of its size or of 1.
const NARROW: f64 = 0.05;

/// Which steps multiply or divide the signals of a tape.
pub(crate) struct Coefficients {
    /// Empty where the tape has no feedback.
    is_coefficient: Vec<bool>,
    /// The most products by a coefficient that lie along one path.
    pub turns: u32,
}

impl Coefficients {
    /// A coefficient is no literal. It is a factor many times, or depends on no input.
    pub fn of(tape: &Tape) -> Self {
        let steps = &*tape.steps;
        let (mut uses, mut is_fixed) = (vec![0_u32; steps.len()], vec![false; steps.len()]);
        for (index, step) in steps.iter().enumerate() {
            is_fixed[index] = index < tape.first_input()
                || (is_fixed[step.a] && is_fixed[step.b] && is_fixed[step.c]);
            if is_product(step) {
                uses[step.a] += 1;
                uses[step.b] += u32::from(step.b != step.a);
            }
        }
        let (mut turns, mut most) = (vec![0; steps.len()], 0);
        let mut is_coefficient = vec![false; steps.len()];
        for (index, step) in steps.iter().enumerate().skip(tape.first_input()) {
            turns[index] = turns[step.a].max(turns[step.b]).max(turns[step.c]);
            if is_product(step) && is_coefficient[step.a] != is_coefficient[step.b] {
                turns[index] = turns[index].max(turns[step.a].max(turns[step.b]) + 1);
            }
            is_coefficient[index] = is_fixed[index] || uses[index] >= LEAST_TURNS;
            most = most.max(turns[index]);
        }
        if most < LEAST_TURNS {
            is_coefficient.clear();
        }
        Self {
            is_coefficient,
            turns: most,
        }
    }

    /// Whether `step` is a coefficient, if it is narrow enough.
    pub fn includes(&self, step: usize) -> bool {
        step < self.is_coefficient.len() && self.is_coefficient[step]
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
