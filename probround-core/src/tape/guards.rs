//! Finds the guards that only keep a function inside its domain.
//!
//! The clamp in `x.clamp(-1.0, 1.0).acos()` does nothing in a run in which `x.acos()` has a value,
//! and nor does the test in `if s == 0.0 { 0.0 } else { x / s }` where `x / s` has one. A bound for
//! the program without them counts every other run as a failure, so it holds with them too. Taking
//! the less of the two bounds makes sure that such a guard never raises a threshold.

use super::{Kind, Step, Tape};
use crate::numbers::interval::Interval;
use crate::{Binary, Comparison, Unary};

/// The most steps of an arm that are searched for the operation that its test guards.
const MOST_SEARCHED: usize = 64;

impl Tape {
    /// The tape without its guards, if it has any.
    pub fn unguarded(&self) -> Option<Self> {
        let mut steps = self.steps.to_vec();
        let mut readers = self.readers();
        let mut moved: Vec<_> = (0..steps.len()).collect();
        let mut has_changed = false;
        for index in self.first_operation()..steps.len() {
            let step = &mut steps[index];
            (step.a, step.b, step.c) = (moved[step.a], moved[step.b], moved[step.c]);
            let domain = match step.kind {
                Kind::Unary(Unary::Asin | Unary::Acos) => Interval::within(1.0),
                Kind::Unary(Unary::Sqrt) => Interval::NON_NEGATIVE,
                // An input that is positive is at least the least float.
                Kind::Unary(Unary::Ln | Unary::Log2 | Unary::Log10) => {
                    let operand = &self.steps[self.unclamped(self.steps[index].a)];
                    let is_float = operand.kind == Kind::Input && operand.format.is_binary();
                    Interval::new(
                        if is_float { operand.format.tiny } else { 0.0 },
                        f64::INFINITY,
                    )
                }
                Kind::Unary(Unary::Acosh) => Interval::new(1.0, f64::INFINITY),
                Kind::Select => {
                    moved[index] = self.guarded_arm(&steps, index).unwrap_or(index);
                    readers[moved[index]] += readers[index];
                    has_changed |= moved[index] != index;
                    continue;
                }
                _ => continue,
            };
            has_changed |= self.unclamp(&mut steps, &readers, index, domain);
        }
        has_changed.then(|| self.rebuilt(&steps, &moved))
    }

    /// Lets the function at `index` read past the clamps that are idle within its `domain`.
    fn unclamp(
        &self,
        steps: &mut [Step],
        readers: &[usize],
        index: usize,
        domain: Interval,
    ) -> bool {
        let (mut operand, mut is_private) = (steps[index].a, true);
        loop {
            let Step { kind, a, b, .. } = steps[operand];
            is_private &= readers[operand] == 1 && !self.outputs.contains(&operand);
            let limit = self
                .constants
                .get(a.min(b))
                .filter(|_| a.max(b) >= self.first_input());
            let limit = limit.map(|known| known.real().hull(Interval::point(known.stored)));
            operand = match (kind, limit) {
                (Kind::Binary(Binary::Min), Some(limit)) if limit.lo >= domain.hi => a.max(b),
                (Kind::Binary(Binary::Max), Some(limit)) if limit.hi <= domain.lo => a.max(b),
                _ => break,
            };
        }
        // A root is at most 1 only if its argument is, or else is 1 as the root of 1 is.
        let is_root = steps[operand].kind == Kind::Unary(Unary::Sqrt);
        let is_deeper = is_root
            && is_private
            && domain.hi == 1.0
            && self.unclamp(steps, readers, operand, Interval::UNIT);
        let step = &mut steps[index];
        let has_changed = step.a != operand;
        (step.a, step.b, step.c) = (operand, operand, operand);
        has_changed || is_deeper
    }

    /// The arm of a selection that has no value whenever the other one is taken.
    fn guarded_arm(&self, steps: &[Step], index: usize) -> Option<usize> {
        let is = |step: usize, value: f64| {
            let known = self.constants.get(step);
            known.is_some_and(|known| known.is_exact() && known.stored == value)
        };
        let Step { a, b, c, .. } = steps[index];
        let (mut test, mut arms) = (&steps[c], [a, b]);
        if test.kind == Kind::Select && is(test.a, 0.0) && is(test.b, 1.0) {
            (test, arms) = (&steps[test.c], [b, a]);
        }
        let Kind::Compare(comparison) = test.kind else {
            return None;
        };
        // The arm, and whether the other is taken where the value is negative, and where it is zero.
        let is_strict = comparison == Comparison::Less;
        let (value, arm, if_negative, if_zero) = match (is(test.a, 0.0), is(test.b, 0.0)) {
            (true, true) | (false, false) => return None,
            _ if comparison == Comparison::Equal => (test.a.max(test.b), arms[1], false, true),
            (false, true) => (test.a, arms[1], true, !is_strict),
            (true, false) => (test.b, arms[0], true, is_strict),
        };
        let is_root = |step: usize| steps[step].kind == Kind::Unary(Unary::Sqrt);
        let is_zero_too = |step: usize| step == value || (is_root(step) && steps[step].a == value);
        // Under `value > 0.0` an arm reads `value.max(0.0)`, which is zero wherever that fails.
        let is_floored = |step: &Step| {
            step.kind == Kind::Binary(Binary::Max) && step.a == value && is(step.b, 0.0)
        };
        // No rounding makes a sum of squares negative. It may be NaN, though, and so the arm must
        // still be found to read it, as it does if it divides by it.
        let mut needs_negative = if_negative && !(if_zero && is_size(steps, value));
        let mut needs_zero = if_zero;
        let mut open = vec![arm];
        for _ in 0..MOST_SEARCHED {
            let Some(at) = open.pop() else { break };
            let step = &steps[at];
            match step.kind {
                // An arm that is not taken need have no value.
                Kind::Select | Kind::Input | Kind::Constant => continue,
                Kind::Div if is_floored(&steps[step.b]) => return Some(arm),
                Kind::Div => needs_zero &= !is_zero_too(step.b),
                Kind::Unary(Unary::Sqrt) => needs_negative &= step.a != value,
                Kind::Unary(Unary::Ln | Unary::Log2 | Unary::Log10) if step.a == value => {
                    return Some(arm)
                }
                _ => {}
            }
            open.extend([step.a, step.b].into_iter().filter(|&own| own > value));
            if step.a == step.b && step.a > value {
                open.pop();
            }
        }
        (!needs_negative && !needs_zero).then_some(arm)
    }
}

/// Whether `step` is never negative, in floats as over the reals.
fn is_size(steps: &[Step], step: usize) -> bool {
    let mut open = vec![step];
    for _ in 0..steps.len() {
        let Some(step) = open.pop().map(|at| &steps[at]) else {
            return true;
        };
        match step.kind {
            Kind::Square | Kind::Unary(Unary::Abs | Unary::Sqrt) | Kind::Binary(Binary::Hypot) => {}
            Kind::Add | Kind::Mul => open.extend([step.a, step.b]),
            Kind::MulAdd if step.a == step.b => open.push(step.c),
            _ => return false,
        }
    }
    false
}
