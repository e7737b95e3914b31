//! The square root of a sum of squares, which is steep at zero although a length is not.
//!
//! For each step that leads to a root, this keeps how far the root of its value is from the root
//! of its real value. It also knows `c * s * s` and `sin(x) * sin(x)` for squares.

use super::{Evaluator, Slot};
use crate::numbers::error_bound::ErrorBound;

use crate::numbers::interval::{add_up, div_up, greater, lesser, mul_up, Interval};
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Unary};

/// What a step is to the roots of a tape.
#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    leads_to_root: bool,
    square: Option<Square>,
}

/// A product of two `twins`, which have one real value, and perhaps of one more factor.
#[derive(Clone, Copy)]
struct Square {
    twins: [usize; 2],
    factor: Option<usize>,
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
    let are_twins = |a, b| tape.are_twins(a, b);
    let nested = |inner: usize, last: usize| {
        let Step { kind, a, b, .. } = steps[inner];
        let (twin, factor) = if are_twins(a, last) { (a, b) } else { (b, a) };
        (kind == Kind::Mul && are_twins(twin, last)).then_some(Square {
            twins: [twin, last],
            factor: Some(factor),
        })
    };
    let mut roles = vec![Role::default(); steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        if step.kind == Kind::Mul {
            let plain = are_twins(step.a, step.b).then_some(Square {
                twins: [step.a, step.b],
                factor: None,
            });
            roles[index].square = plain
                .or_else(|| nested(step.a, step.b))
                .or_else(|| nested(step.b, step.a));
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

fn root(x: f64) -> Interval {
    Interval::point(x).sqrt()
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
            root(distance).hi,
            div_up(distance, 2.0 * root(slot.range.lo).lo),
        ),
    )
}

/// The length of a vector moves by no more than the length of its move.
fn length(a: f64, b: f64) -> f64 {
    lesser(root(add_up(mul_up(a, a), mul_up(b, b))).hi, add_up(a, b))
}

impl Evaluator<'_> {
    /// Twins have one sign in every run, unless one holds its real value while the other does not.
    fn square(&self, index: usize) -> Option<Square> {
        self.roles.get(index)?.square.filter(|square| {
            square.twins[0] == square.twins[1]
                || !square.twins.iter().any(|&twin| self.slots[twin].is_cut)
        })
    }

    /// The signs that a product can have. No rounding changes a sign.
    pub(super) fn signs_of_product(&self, index: usize) -> Interval {
        match self.square(index) {
            Some(Square {
                factor: Some(factor),
                ..
            }) => self.slots[factor].range.sign() * Interval::NON_NEGATIVE,
            Some(_) => Interval::NON_NEGATIVE,
            None => Interval::ENTIRE,
        }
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
        let size = |slot: &Slot| root(slot.range.mag()).hi;
        let inherited = match (step.kind, self.square(index)) {
            (_, Some(Square { twins, factor })) => {
                // The geometric mean of the twins lies between them.
                let [x, y] = twins.map(|twin| &self.slots[twin]);
                let (error_bound, twin_size) = (
                    greater(x.error_bound.absolute, y.error_bound.absolute),
                    greater(x.range.mag(), y.range.mag()),
                );
                factor.map_or(error_bound, |factor| {
                    let factor = &self.slots[factor];
                    let exact = add_up(
                        mul_up(size(factor), error_bound),
                        mul_up(twin_size, root_error(factor)),
                    );
                    let inner = mul_up(step.format.epsilon, mul_up(size(factor), twin_size));
                    add_up(
                        add_up(exact, inner),
                        root(mul_up(step.format.delta, twin_size)).hi,
                    )
                })
            }
            (Kind::Square, _) => a.error_bound.absolute,
            (Kind::Add, _) => length(root_error(a), root_error(b)),
            (Kind::MulAdd, _) if step.a == step.b => length(a.error_bound.absolute, root_error(c)),
            (Kind::Mul, _) if a.range.lo >= 0.0 && b.range.lo >= 0.0 => add_up(
                mul_up(size(a), root_error(b)),
                mul_up(size(b), root_error(a)),
            ),
            (Kind::Div, _) if a.range.lo >= 0.0 && b.range.lo > 0.0 => {
                let least = root(b.range.lo).lo;
                div_up(
                    add_up(root_error(a), mul_up(div_up(size(a), least), root_error(b))),
                    least,
                )
            }
            (Kind::Convert | Kind::Binary(Binary::Min | Binary::Max), _) => {
                greater(root_error(a), root_error(b))
            }
            _ => f64::INFINITY,
        };
        let slot = &mut self.slots[index];
        let own = rounding
            .of_root(0.0)
            .within(0.0, root(slot.range.mag()).hi)
            .absolute;
        slot.root_error = add_up(inherited, own);
    }
}
