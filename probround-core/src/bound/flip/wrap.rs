//! Branches that wrap a value into a period.

use crate::numbers::interval::Interval;
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Comparison};

/// A selection between one value plus two constants, as in `if x >= 1.0 { x - 1.0 } else { x }`.
pub(super) struct Wrap {
    pub base: usize,
    /// The other side of the comparison.
    pub limit: usize,
    /// What the first and the second arm add.
    pub offsets: [Interval; 2],
}

impl Wrap {
    pub fn of(tape: &Tape, select: &Step) -> Option<Self> {
        let test = &tape.steps[select.c];
        if !matches!(
            test.kind,
            Kind::Compare(Comparison::Less | Comparison::LessOrEqual)
        ) {
            return None;
        }
        let constant = |at: usize| tape.constants.get(at).map(|known| known.real());
        let split = |arm: usize, low: usize, high: usize| {
            let step = &tape.steps[arm];
            let (inner, offset) = match (step.kind, constant(step.a), constant(step.b)) {
                _ if arm == low || arm == high => (arm, Interval::ZERO),
                (Kind::Add, Some(offset), None) => (step.b, offset),
                (Kind::Add, None, Some(offset)) => (step.a, offset),
                (Kind::Sub, None, Some(offset)) => (step.a, -offset),
                _ => (arm, Interval::ZERO),
            };
            // An arm reads a side of its test as an extreme of both, which there is that side.
            let step = &tape.steps[inner];
            let is_of_sides = (step.a, step.b) == (low, high) || (step.a, step.b) == (high, low);
            match step.kind {
                Kind::Binary(Binary::Min) if is_of_sides => (low, offset),
                Kind::Binary(Binary::Max) if is_of_sides => (high, offset),
                _ => (inner, offset),
            }
        };
        let (first, second) = (
            split(select.a, test.a, test.b),
            split(select.b, test.b, test.a),
        );
        let base = first.0;
        (base == second.0 && (base == test.a || base == test.b)).then(|| Self {
            base,
            limit: test.a + test.b - base,
            offsets: [first.1, second.1],
        })
    }
}
