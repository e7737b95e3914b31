//! The arms of branches, and what each may rely on.
//!
//! A program evaluates both arms of a branch and selects. An arm is often only defined where it is
//! taken, as in `if x > 0.0 { x.sqrt() }`, so inside it `x` is read as `x.max(0.0)`. Wherever a
//! computation takes the arm that is `x`, and elsewhere it is not used: the meaning is unchanged.

use super::{Builder, Condition, Known};
use crate::{Binary, Comparison, Inputs, Op, Origin, Unary, Value};

/// What to undo on leaving an arm.
#[derive(Clone, Debug)]
pub(super) struct Arm {
    /// Whether this arm and all around it are taken.
    path: Condition,
    replaced: Vec<(Value, Value)>,
    ordered: Vec<(Value, Value)>,
}

/// How many parts of a compound condition an arm learns from. Learning less is always safe.
const MOST_CLAUSES: usize = 32;

impl Builder {
    /// Starts an arm that is taken when `condition` holds. Until the matching
    /// [`leave`](Self::leave), operations may rely on it and requirements apply only under it. So a
    /// value made in the arm must be used only where a [`select`](Self::select) shows it was taken.
    pub fn enter(&mut self, condition: Condition, origin: Origin) {
        let path = self.and(self.path(), condition, origin);
        let mut arm = Arm {
            path,
            replaced: Vec::new(),
            ordered: Vec::new(),
        };
        let mut clauses = Vec::new();
        if let Condition::Unknown(test) = condition {
            clauses.push((test, true));
        }
        for _ in 0..MOST_CLAUSES {
            let Some((clause, holds)) = clauses.pop() else {
                break;
            };
            let is_ruled_out = |arm: Value| {
                self.node(arm)
                    .known
                    .is_some_and(|known| (known.stored == 1.0) != holds)
            };
            match self.node(clause).op {
                Op::Select(test, a, b) if is_ruled_out(b) => {
                    clauses.extend([(test, true), (a, holds)])
                }
                Op::Select(test, a, b) if is_ruled_out(a) => {
                    clauses.extend([(test, false), (b, holds)])
                }
                Op::Compare(Comparison::Equal, ..) => {}
                Op::Compare(comparison, a, b) => {
                    let strict = (comparison == Comparison::Less) == holds;
                    let (low, high) = if holds { (a, b) } else { (b, a) };
                    self.learn_order(&mut arm, low, high, strict, origin);
                }
                _ => {}
            }
        }
        self.arms.push(arm);
    }

    /// Ends the arm that was last entered.
    pub fn leave(&mut self) {
        let Some(arm) = self.arms.pop() else { return };
        for (value, stand_in) in arm.replaced.into_iter().rev() {
            self.stand_ins[value.index()] = stand_in;
        }
        for pair in arm.ordered {
            self.ordered.entry(pair).and_modify(|count| *count -= 1);
        }
    }

    /// Whether a run gets here: that the arm last entered and all around it are taken.
    pub fn path(&self) -> Condition {
        self.arms
            .last()
            .map_or(Condition::Known(true), |arm| arm.path)
    }

    /// The comparison of `a` and `b` as the current arms read them.
    pub(super) fn comparison_in_arm(&self, comparison: Comparison, a: Value, b: Value) -> Op {
        let [a, b] = [a, b].map(|value| self.stand_ins[value.index()]);
        // With the opposite function, the stand-in would decide the comparison by itself.
        let (for_a, for_b) = match comparison {
            Comparison::Less => (Some(Binary::Min), Some(Binary::Max)),
            Comparison::LessOrEqual => (Some(Binary::Max), Some(Binary::Min)),
            Comparison::Equal => (None, None),
        };
        Op::Compare(
            comparison,
            self.untied(a, b, for_a),
            self.untied(b, a, for_b),
        )
    }

    /// `value`, or what it confines if it is a stand-in that `function` holds at the constant `other`.
    ///
    /// In `if d > 0.0 { .. } else if d < 0.0 { .. }` the second test would read `d.min(0.0)`, which
    /// ties with zero wherever the first holds. No proof could then show that a tie is rare.
    fn untied(&self, value: Value, other: Value, function: Option<Binary>) -> Value {
        match self.node(value).op {
            Op::Binary(own, confined, limit)
                if self.stands_for.contains_key(&value)
                    && function.is_none_or(|function| function == own)
                    && self.node(limit).known == self.node(other).known =>
            {
                confined
            }
            _ => value,
        }
    }

    /// Has the arm rely on `low <= high`, or on `low < high` if `strict`.
    fn learn_order(
        &mut self,
        arm: &mut Arm,
        low: Value,
        high: Value,
        strict: bool,
        origin: Origin,
    ) {
        let (value, limit, function) = match (self.node(low).known, self.node(high).known) {
            (Some(_), None) => (high, low, Binary::Max),
            (None, Some(_)) => (low, high, Binary::Min),
            _ => {
                *self.ordered.entry((high, low)).or_default() += 1;
                return arm.ordered.push((high, low));
            }
        };
        let limit = self.tighten(value, limit, function, strict, origin);
        self.confine(arm, value, function, limit, origin);
        if let (Op::Unary(Unary::Abs, signed), Binary::Min) = (self.node(value).op, function) {
            let negated = self.neg(limit, origin);
            self.confine(arm, signed, Binary::Min, limit, origin);
            self.confine(arm, signed, Binary::Max, negated, origin);
        }
    }

    /// An exact argument that is strictly past an exact limit is at least one float past it.
    fn tighten(
        &mut self,
        value: Value,
        limit: Value,
        function: Binary,
        strict: bool,
        origin: Origin,
    ) -> Value {
        let format = self.format(value);
        let is_exact_argument = format.is_binary()
            && match self.node(value).op {
                Op::Input(_) => self.program.input_model == Inputs::Exact,
                op => matches!(op, Op::Argument(_)),
            };
        match self
            .node(limit)
            .known
            .filter(|known| Known::is_exact(*known))
        {
            Some(Known { stored, .. }) if strict && is_exact_argument => {
                let direction = if function == Binary::Max { 1.0 } else { -1.0 };
                // The spacing towards zero is half as wide at a power of two.
                let inward = stored * direction < 0.0;
                let step = format.ulp(if inward {
                    stored.abs().next_down()
                } else {
                    stored.abs()
                });
                let next = stored + direction * step;
                if next.abs() <= format.max {
                    self.float(next, format, origin)
                } else {
                    limit
                }
            }
            _ => limit,
        }
    }

    /// Has the arm read `function(value, limit)` in place of `value`.
    fn confine(
        &mut self,
        arm: &mut Arm,
        value: Value,
        function: Binary,
        limit: Value,
        origin: Origin,
    ) {
        // A comparison in an outer arm read a stand-in, while the front end still holds the original.
        let original = self.stands_for.get(&value).copied().unwrap_or(value);
        let current = self.stand_ins[original.index()];
        let op = Op::Binary(function, current, limit);
        let stand_in = self.push(op, self.format(value), origin, None);
        self.stands_for.insert(stand_in, original);
        arm.replaced.push((original, current));
        self.stand_ins[original.index()] = stand_in;
    }

    /// Gives `a - b` the sign that the current arms know it to have.
    pub(super) fn keep_sign(
        &mut self,
        difference: Value,
        a: Value,
        b: Value,
        origin: Origin,
    ) -> Value {
        if self.ordered.is_empty() {
            return difference;
        }
        let [a, b] = [a, b].map(|value| self.stand_ins[value.index()]);
        let knows = |pair| self.ordered.get(&pair).is_some_and(|&count| count > 0);
        let function = match (knows((a, b)), knows((b, a))) {
            (true, _) => Binary::Max,
            (_, true) => Binary::Min,
            _ => return difference,
        };
        let zero = self.float(0.0, self.format(a), origin);
        self.push(
            Op::Binary(function, difference, zero),
            self.format(a),
            origin,
            None,
        )
    }
}
