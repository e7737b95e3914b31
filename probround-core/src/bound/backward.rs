//! Encloses the slope of one step by each earlier one, and sums the errors that reach it.

use super::{Evaluator, Slot};
use crate::numbers::interval::{add_up, mul_up, Interval};
use crate::program::Known;
use crate::tape::{Kind, Step};
use crate::{Binary, Unary};

/// The most minima, maxima and sizes that one pass tries to take as a common factor.
const MOST_KINKS: usize = 8;

impl Evaluator<'_> {
    /// A bound on the absolute error of `output`, which must not have failed. Leaves the adjoints.
    pub fn backward(&mut self, output: usize) -> f64 {
        let (steps, constants) = (&*self.tape.steps, &*self.tape.constants);
        let first_operation = constants.len() + self.tape.inputs.len();
        let slots = &mut *self.slots;
        self.work += output / 4;
        let mut index = 0;
        while index < slots.len() {
            slots[index].adjoint = Interval::ZERO;
            index += 1;
        }
        slots[output].adjoint = Interval::ONE;

        let (mut rounding, mut literals, mut factor) = (0.0, Interval::ZERO, Interval::ONE);
        // The adjoints that the constants had before each common factor.
        let mut settled = Vec::new();
        let mut kinks_left = if self.keeps_slopes { 0 } else { MOST_KINKS };
        index = output + 1;
        while index > first_operation {
            index -= 1;
            let (step, adjoint) = (&steps[index], slots[index].adjoint);
            // An arm that is not taken has no adjoint, and may have failed.
            if adjoint.lo == 0.0 && adjoint.hi == 0.0 {
                continue;
            }
            rounding = add_up(rounding, mul_up(adjoint.mag(), slots[index].own));
            let (to_a, to_b) = (
                slots[step.a].is_traced,
                step.b != step.a && slots[step.b].is_traced,
            );
            match step.kind {
                Kind::Add => {
                    accumulate(&mut slots[step.a].adjoint, adjoint);
                    accumulate(&mut slots[step.b].adjoint, adjoint);
                }
                Kind::Sub => {
                    accumulate(&mut slots[step.a].adjoint, adjoint);
                    accumulate(&mut slots[step.b].adjoint, -adjoint);
                }
                _ if to_a || to_b => {
                    let (da, db) = slopes(slots, index, step);
                    if step.b == step.a {
                        accumulate(&mut slots[step.a].adjoint, chain(adjoint, da + db));
                    } else if to_a {
                        accumulate(&mut slots[step.a].adjoint, chain(adjoint, da));
                    }
                    if to_b {
                        accumulate(&mut slots[step.b].adjoint, chain(adjoint, db));
                    }
                }
                _ => {}
            }
            match step.kind {
                Kind::MulAdd => accumulate(&mut slots[step.c].adjoint, adjoint),
                // Where all that is left passes through one kink, its slope is a common factor.
                // Handed on as an interval, it would keep the slopes before it from cancelling.
                Kind::Binary(Binary::Min | Binary::Max) | Kind::Unary(Unary::Abs)
                    if kinks_left > 0 =>
                {
                    let inner = if step.a > step.b { step.a } else { step.b };
                    let slope = slots[inner].adjoint;
                    if inner < first_operation || !slope.contains(0.0) || !slope.mag().is_normal() {
                        continue;
                    }
                    kinks_left -= 1;
                    let is_idle = |at: usize| at == inner || slots[at].adjoint == Interval::ZERO;
                    if (first_operation..index).rev().all(is_idle) {
                        literals = literals + factor * by_literals(slots, constants);
                        for slot in &mut slots[..constants.len()] {
                            settled.push(std::mem::replace(&mut slot.adjoint, Interval::ZERO));
                        }
                        slots[inner].adjoint = Interval::point(slope.mag());
                        factor = factor * (slope / slots[inner].adjoint);
                    }
                }
                _ => {}
            }
        }
        let last = by_literals(slots, constants);
        if factor == Interval::ONE && settled.is_empty() {
            return add_up(rounding, last.mag());
        }
        for (at, adjoint) in settled.into_iter().enumerate() {
            accumulate(&mut slots[at % constants.len()].adjoint, adjoint);
        }
        add_up(rounding, (literals + factor * last).mag())
    }

    /// The slopes of an operation by its operands `a` and `b`.
    pub fn slopes(&self, index: usize) -> (Interval, Interval) {
        slopes(&self.slots, index, &self.tape.steps[index])
    }

    /// For each input, whether its adjoint leaves out a path: one through a cut, or through a
    /// comparison that may go either way.
    pub fn hidden_inputs(&self) -> Vec<bool> {
        let (tape, slots) = (self.tape, &self.slots);
        let mut is_hidden = vec![false; slots.len()];
        for (index, step) in tape
            .steps
            .iter()
            .enumerate()
            .skip(tape.first_operation())
            .rev()
        {
            if is_hidden[index] || slots[index].is_cut {
                (is_hidden[step.a], is_hidden[step.b], is_hidden[step.c]) = (true, true, true);
            } else if step.kind == Kind::Select && slots[step.c].range.width() != 0.0 {
                is_hidden[step.c] = true;
            }
        }
        is_hidden[tape.first_input()..tape.first_operation()].to_vec()
    }
}

/// What the literals' errors do to the output. They are known with their signs, so they may cancel.
fn by_literals(slots: &[Slot], constants: &[Known]) -> Interval {
    let (mut sum, mut index) = (Interval::ZERO, 0);
    while index < constants.len() {
        if constants[index].excess.lo != 0.0 || constants[index].excess.hi != 0.0 {
            sum = sum + slots[index].adjoint * constants[index].excess;
        }
        index += 1;
    }
    sum
}

/// The slopes of a step by `a` and by `b`. That of a `MulAdd` by `c` is 1.
#[inline(always)]
pub(super) fn slopes(slots: &[Slot], index: usize, step: &Step) -> (Interval, Interval) {
    const MINUS_ONE: Interval = Interval::point(-1.0);
    match step.kind {
        Kind::Mul | Kind::Square | Kind::MulAdd => (slots[step.b].range, slots[step.a].range),

        Kind::Add => (Interval::ONE, Interval::ONE),
        Kind::Sub => (Interval::ONE, MINUS_ONE),
        Kind::Neg => (MINUS_ONE, Interval::ZERO),
        Kind::Convert if !slots[index].is_cut => (Interval::ONE, Interval::ZERO),
        _ => (slots[index].da, slots[index].db),
    }
}

#[inline(always)]
fn chain(adjoint: Interval, slope: Interval) -> Interval {
    if adjoint.lo == 1.0 && adjoint.hi == 1.0 {
        slope
    } else {
        adjoint * slope
    }
}

#[inline(always)]
fn accumulate(adjoint: &mut Interval, more: Interval) {
    *adjoint = if adjoint.lo == 0.0 && adjoint.hi == 0.0 {
        more
    } else {
        *adjoint + more
    };
}
