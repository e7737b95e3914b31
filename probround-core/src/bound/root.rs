//! The square root of a sum of squares, which is steep at zero although a length is not.
//!
//! For each step that leads to a root, this keeps how far the root of its value is from the root
//! of its real value. That distance adds up as a length does, and a product has it from any two
//! factors with one real value, however it is grouped.

use super::{Evaluator, Slot};
use crate::numbers::error_bound::ErrorBound;
use crate::numbers::interval::{
    add_up, div_up, greater, lesser, mul_up, sqrt_down, sqrt_up, Interval,
};
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Unary};

/// What a step is to the roots of a tape.
#[derive(Clone, Default)]
pub(super) struct Role {
    leads_to_root: bool,
    square: Option<Square>,
}

/// A product of two `twins`, which have one real value, and of the `others`.
#[derive(Clone)]
struct Square {
    twins: [usize; 2],
    others: Vec<usize>,
}

/// The most factors of one operand of a product that are tried as twins.
const MOST_FACTORS: usize = 7;

impl Square {
    /// The product of `a` and `b` as a square times as few other steps as may be.
    fn of(tape: &Tape, a: usize, b: usize) -> Option<Self> {
        let (left, right) = (factors(tape, a), factors(tape, b));
        let mut best: Option<Self> = None;
        for (x, beside_x) in &left {
            for (y, beside_y) in right.iter().filter(|own| tape.are_twins(*x, own.0)) {
                let others = [&**beside_x, beside_y].concat();
                if best
                    .as_ref()
                    .is_none_or(|best| others.len() < best.others.len())
                {
                    let twins = [*x, *y];
                    best = Some(Self { twins, others });
                }
            }
        }
        best
    }
}

/// Factors of `step`, each with the steps that it is multiplied by to give that.
fn factors(tape: &Tape, step: usize) -> Vec<(usize, Vec<usize>)> {
    let (mut found, mut next) = (vec![(step, Vec::new())], 0);
    while next < found.len() && found.len() < MOST_FACTORS {
        let Step { kind, a, b, .. } = tape.steps[found[next].0];
        if kind == Kind::Mul {
            for (factor, other) in [(a, b), (b, a)] {
                found.push((factor, [&*found[next].1, &[other]].concat()));
            }
        }
        next += 1;
    }
    found
}

/// The role of each step; empty if the tape takes no root.
pub(super) fn roles(tape: &Tape) -> Box<[Role]> {
    let steps = &*tape.steps;
    if !steps
        .iter()
        .any(|step| step.kind == Kind::Unary(Unary::Sqrt))
    {
        return Box::default();
    }
    let mut roles = vec![Role::default(); steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        if let Kind::Mul | Kind::MulAdd = step.kind {
            roles[index].square = Square::of(tape, step.a, step.b);
        }
        let passes_on = matches!(
            step.kind,
            Kind::Add
                | Kind::Mul
                | Kind::MulAdd
                | Kind::Div
                | Kind::Convert
                | Kind::Binary(Binary::Min | Binary::Max)
        );
        if step.kind == Kind::Unary(Unary::Sqrt) || (passes_on && roles[index].leads_to_root) {
            for operand in [step.a, step.b, step.c] {
                roles[operand].leads_to_root = true;
            }
        }
    }
    roles.into()
}

fn root_size(slot: &Slot) -> f64 {
    sqrt_up(slot.range.mag())
}

/// How far the root of a step is from that of its real value, by its own error bound if nothing better.
fn root_error(slot: &Slot) -> f64 {
    if slot.range.lo < 0.0 {
        return f64::INFINITY;
    }
    let distance = slot.error_bound.absolute;
    lesser(
        slot.root_error,
        lesser(
            sqrt_up(distance),
            div_up(distance, 2.0 * sqrt_down(slot.range.lo)),
        ),
    )
}

/// The length of a vector moves by no more than the length of its move.
fn length(a: f64, b: f64) -> f64 {
    lesser(sqrt_up(add_up(mul_up(a, a), mul_up(b, b))), add_up(a, b))
}

impl Evaluator<'_> {
    /// Twins have one sign in every run, unless one holds its real value while the other does not.
    fn square(&self, index: usize) -> Option<&Square> {
        self.roles.get(index)?.square.as_ref().filter(|square| {
            square.twins[0] == square.twins[1]
                || !square.twins.iter().any(|&twin| self.slots[twin].is_cut)
        })
    }

    /// The signs that a product can have. No rounding changes a sign.
    pub(super) fn signs_of_product(&self, index: usize) -> Interval {
        let Some(square) = self.square(index) else {
            return Interval::ENTIRE;
        };
        let mut signs = Interval::NON_NEGATIVE;
        for &other in &square.others {
            signs = signs * self.slots[other].range.sign();
        }
        signs
    }

    /// How far the root of the exact product in a step is from that of its real value.
    fn root_error_of_product(&self, index: usize, step: &Step) -> f64 {
        let Some(Square { twins, others }) = self.square(index) else {
            let (a, b) = (&self.slots[step.a], &self.slots[step.b]);
            return match a.range.lo >= 0.0 && b.range.lo >= 0.0 {
                true => add_up(
                    mul_up(root_size(a), root_error(b)),
                    mul_up(root_size(b), root_error(a)),
                ),
                false => f64::INFINITY,
            };
        };
        // The geometric mean of the twins lies between them.
        let (x, y) = (&self.slots[twins[0]], &self.slots[twins[1]]);
        let mut error = greater(x.error_bound.absolute, y.error_bound.absolute);
        let mut size = greater(x.range.mag(), y.range.mag());
        let mut growth = greater(size, 1.0);
        for &other in others {
            let other = &self.slots[other];
            error = add_up(
                mul_up(root_size(other), error),
                mul_up(size, root_error(other)),
            );
            size = mul_up(size, root_size(other));
            growth = mul_up(growth, greater(other.range.mag(), 1.0));
        }
        // There is an inner product for each other factor. Rounding one moves the root by under ε of
        // itself, and what it loses to underflow is multiplied by the remaining factors.
        let (format, count) = (&step.format, others.len() as f64);
        let underflow = mul_up(mul_up(count * format.delta, growth), 2.0 * growth);
        let rounding = mul_up(count * format.epsilon, size);
        add_up(add_up(error, rounding), sqrt_up(underflow))
    }

    /// What a square root inherits from its argument.
    pub(super) fn inherited_by_root(&self, argument: usize) -> f64 {
        root_error(&self.slots[argument])
    }

    /// Sets the root error of a step whose slot is otherwise filled, and which has this `rounding`.
    pub(super) fn track_root(&mut self, index: usize, step: &Step, rounding: ErrorBound) {
        if !self.roles.get(index).is_some_and(|role| role.leads_to_root) {
            return;
        }
        let (a, b, c) = (
            &self.slots[step.a],
            &self.slots[step.b],
            &self.slots[step.c],
        );
        let is_square = |exponent: &Slot| exponent.range == Interval::point(2.0);
        let inherited = match step.kind {
            Kind::Square | Kind::Unary(Unary::Powi(2)) => a.error_bound.absolute,
            Kind::Binary(Binary::Powf) if is_square(b) => a.error_bound.absolute,
            Kind::Add => length(root_error(a), root_error(b)),
            Kind::Mul => self.root_error_of_product(index, step),
            Kind::MulAdd => length(self.root_error_of_product(index, step), root_error(c)),
            Kind::Div if a.range.lo >= 0.0 && b.range.lo > 0.0 => {
                let least = sqrt_down(b.range.lo);
                div_up(
                    add_up(
                        root_error(a),
                        mul_up(div_up(root_size(a), least), root_error(b)),
                    ),
                    least,
                )
            }
            Kind::Convert | Kind::Binary(Binary::Min | Binary::Max) => {
                greater(root_error(a), root_error(b))
            }
            _ => f64::INFINITY,
        };
        let slot = &mut self.slots[index];
        let own = rounding
            .of_root(0.0)
            .within(0.0, sqrt_up(slot.range.mag()))
            .absolute;
        slot.root_error = add_up(inherited, own);
    }
}
