//! Estimates which input's width does most to loosen a bound. It steers the work and proves nothing.

use super::Evaluator;
use crate::numbers::format::binade;
use crate::numbers::interval::{greater, lesser, Interval};
use crate::tape::Kind;
use crate::ErrorUnit;

/// How much of a bound is owed to the width of each step.
pub(crate) struct Blame {
    /// Roughly, each step's error.
    errors: Box<[f64]>,
    owed: Box<[f64]>,
}

/// How much a width counts that lies within one binade: it may still hide an exact case.
const WITHIN_BINADE: f64 = 0.1;

impl Blame {
    pub fn new(steps: usize) -> Self {
        Self {
            errors: vec![0.0; steps].into(),
            owed: vec![0.0; steps].into(),
        }
    }

    /// What is owed to each input for the bound that `evaluator` has just found, in no fixed unit.
    pub fn of_bound(&mut self, evaluator: &Evaluator<'_>) -> &[f64] {
        let evaluator = evaluator.explained();
        if let Some(failure) = evaluator.failure {
            let step = &evaluator.tape.steps[failure.step];
            self.owed.fill(0.0);
            if evaluator.slots[failure.step].failure.is_none() || step.kind == Kind::Input {
                self.owed[failure.step] = 1.0;
            } else {
                let (a, b) = (evaluator.slots[step.a].range, evaluator.slots[step.b].range);
                let is_pole = step.kind == Kind::Div && b.contains(0.0);
                self.owed[step.a] += if is_pole { 0.0 } else { spread(a) };
                self.owed[step.b] += spread(b);
            }
        } else {
            self.charge(evaluator);
        }
        self.pass_back(evaluator)
    }

    /// What the width of `step` owes to each input.
    pub fn of_width(&mut self, evaluator: &Evaluator<'_>, step: usize) -> &[f64] {
        self.owed.fill(0.0);
        self.owed[step] = 1.0;
        self.pass_back(evaluator)
    }

    /// Charges each step for the roundings and the slopes that its width inflates.
    fn charge(&mut self, evaluator: &Evaluator<'_>) {
        let (steps, slots) = (&*evaluator.tape.steps, &*evaluator.slots);
        let (errors, owed) = (&mut *self.errors, &mut *self.owed);
        let first_operation = evaluator.tape.first_operation();
        let mut index = 0;
        while index < first_operation {
            (errors[index], owed[index]) = (slots[index].error_bound.absolute, 0.0);
            index += 1;
        }
        while index < steps.len() {
            let (step, slot) = (&steps[index], &slots[index]);
            let (a, b, weight) = (step.a, step.b, slot.adjoint.mag());
            let own = weight * slot.own;
            owed[index] = if own > 0.0 {
                own * rounding_slack(slot.range)
            } else {
                0.0
            };
            errors[index] = match step.kind {
                _ if weight == 0.0 => 0.0,
                Kind::Add | Kind::Sub => errors[a] + errors[b],
                Kind::Neg | Kind::Convert => errors[a],
                Kind::Mul | Kind::Square | Kind::MulAdd => {
                    let (x, y) = (&slots[a].range, &slots[b].range);
                    owed[a] += weight * errors[b] * (x.hi - x.lo);
                    owed[b] += weight * errors[a] * (y.hi - y.lo);
                    x.mag() * errors[b] + y.mag() * errors[a]
                }
                kind => {
                    let (via_a, via_b) = (slot.da.mag() * errors[a], slot.db.mag() * errors[b]);
                    let (loose_a, loose_b) = (
                        weight * via_a * spread(slot.da),
                        weight * via_b * spread(slot.db),
                    );
                    if let Kind::Div = kind {
                        owed[b] += loose_a + 0.5 * loose_b;
                        owed[index] += 0.5 * loose_b;
                    } else if let Kind::Select = kind {
                        owed[step.c] += own + 0.5 * (loose_a + loose_b);
                    } else {
                        let loose = 0.5 * (loose_a + loose_b + if slot.is_cut { own } else { 0.0 });
                        owed[a] += loose * spread(slots[a].range);
                        owed[b] += loose * spread(slots[b].range);
                    }
                    via_a + via_b
                }
            } + slot.own;
            index += 1;
        }
        if evaluator.unit != ErrorUnit::Absolute {
            let output = evaluator.worst_output;
            owed[output] += errors[output] * spread(slots[output].range);
        }
    }

    /// Hands what each step is owed to its operands, by how much they widen it.
    fn pass_back(&mut self, evaluator: &Evaluator<'_>) -> &[f64] {
        let (steps, slots, owed) = (&*evaluator.tape.steps, &*evaluator.slots, &mut *self.owed);
        let first_operation = evaluator.tape.first_operation();
        let mut index = steps.len();
        while index > first_operation {
            index -= 1;
            let (step, debt) = (&steps[index], owed[index]);
            if debt == 0.0 {
                continue;
            }
            if index < evaluator.offsets.len() {
                if let Some(offset) = &evaluator.offsets[index] {
                    let widths = offset.widths(&|step| slots[step].range);
                    let share = debt / widths.iter().map(|part| part.1).sum::<f64>();
                    for (term, width) in widths.into_iter().filter(|_| share < f64::INFINITY) {
                        owed[term] += share * width;
                    }
                    continue;
                }
            }
            let (a, b, c) = (
                &slots[step.a].range,
                &slots[step.b].range,
                &slots[step.c].range,
            );
            let (width_a, width_b, width_c) = (a.hi - a.lo, b.hi - b.lo, c.hi - c.lo);
            let (to_a, to_b, to_c) = match step.kind {
                Kind::Add | Kind::Sub => (width_a, width_b, 0.0),
                Kind::Mul | Kind::Div => (width_a * b.mag(), width_b * a.mag(), 0.0),
                Kind::MulAdd => (width_a * b.mag(), width_b * a.mag(), width_c),
                Kind::Compare(_) => (0.0, 0.0, 1.0),
                Kind::Select if width_c > 0.0 => (0.3 * spread(*a), 0.3 * spread(*b), 1.0),
                Kind::Select => (c.lo, 1.0 - c.lo, 0.0),
                Kind::Binary(_) if slots[index].is_cut => (spread(*a), spread(*b), 0.0),
                Kind::Binary(_) => (
                    width_a * slots[index].da.mag(),
                    width_b * slots[index].db.mag(),
                    0.0,
                ),
                _ => (1.0, 0.0, 0.0),
            };
            let share = debt / (to_a + to_b + to_c);
            if share < f64::INFINITY {
                owed[step.a] += share * to_a;
                owed[step.b] += share * to_b;
                owed[step.c] += share * to_c;
            }
        }
        &self.owed[evaluator.tape.first_input()..first_operation]
    }
}

/// About the share of a rounding bound that a narrower range could save.
fn rounding_slack(range: Interval) -> f64 {
    let (least, most) = (range.mig(), range.mag());
    let spread = lesser((range.hi - range.lo) / most, 2.0);
    // The top of a range that ends at a power of two belongs to the binade below.
    let saved = if least == 0.0 {
        1.0
    } else {
        greater(1.0 - binade(least) / binade(0.999_999 * most), 0.0)
    };
    lesser(saved, spread) + WITHIN_BINADE * spread
}

/// The width of a range over its size: 0 for a point, and up to 2.
#[inline(always)]
fn spread(range: Interval) -> f64 {
    lesser(greater((range.hi - range.lo) / range.mag(), 0.0), 2.0)
}
