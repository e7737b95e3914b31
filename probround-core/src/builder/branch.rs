//! Comparisons, branches and assertions.
//!
//! A program evaluates both arms of a branch and selects. An arm is often only defined where it is
//! taken, as in `if x > 0.0 { x.sqrt() }`, so inside it `x` is read as `x.max(0.0)`. Wherever a
//! computation takes the arm that is `x`, and elsewhere it is not used: the meaning is unchanged.

use super::{Builder, Known};
use crate::program::{Demand, Requirement};
use crate::{Binary, Comparison, Error, Format, Inputs, Op, Origin, Unary, Value};

/// A truth value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// It is the same in every run, in the float and the real computation alike.
    Known(bool),
    /// It depends on the inputs, or on rounding.
    Unknown(Value),
}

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
    /// Compares two floats.
    pub fn compare(
        &mut self,
        comparison: Comparison,
        a: Value,
        b: Value,
        origin: Origin,
    ) -> Condition {
        if let Some(outcome) = self.compare_with_infinity(comparison, a, b, origin) {
            return Condition::Known(outcome);
        }
        if let Some(outcome) = self.compare_constants(comparison, a, b) {
            return Condition::Known(outcome);
        }
        if self.format(a) != self.format(b) {
            self.mistake.get_or_insert(Error::MixedFormats(origin));
        }
        let [a, b] = [a, b].map(|value| self.stand_ins[value.index()]);
        // With the opposite function, the stand-in would decide the comparison by itself.
        let (for_a, for_b) = match comparison {
            Comparison::Less => (Some(Binary::Min), Some(Binary::Max)),
            Comparison::LessOrEqual => (Some(Binary::Max), Some(Binary::Min)),
            Comparison::Equal => (None, None),
        };
        let op = Op::Compare(
            comparison,
            self.untied(a, b, for_a),
            self.untied(b, a, for_b),
        );
        Condition::Unknown(self.push(op, self.format(a), origin, None))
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

    /// Whether the sign bit of `a` is set.
    pub fn is_sign_negative(&mut self, a: Value, origin: Origin) -> Condition {
        match self.node(a).known {
            Some(k) if !k.stored.is_nan() && (k.is_exact() || k.excess.mag() < k.stored.abs()) => {
                Condition::Known(k.stored.is_sign_negative())
            }
            // The stand-in is not used: it may have lost the sign of a zero.
            _ => Condition::Unknown(self.push(Op::IsSignNegative(a), self.format(a), origin, None)),
        }
    }

    /// Whether `a` is finite. A real number always is, so for anything but an infinite or NaN
    /// constant the answer is yes, and a run in which `a` is not counts as a failure.
    pub fn is_finite(&mut self, a: Value, origin: Origin) -> bool {
        if self.infinity(a).is_some() {
            return false;
        }
        self.demand_of_float(Demand::Finite, a, origin);
        true
    }

    /// `!a`
    pub fn not(&mut self, a: Condition, origin: Origin) -> Condition {
        self.select_condition(a, Condition::Known(false), Condition::Known(true), origin)
    }

    /// `a && b`
    pub fn and(&mut self, a: Condition, b: Condition, origin: Origin) -> Condition {
        self.select_condition(a, b, Condition::Known(false), origin)
    }

    /// `a || b`
    pub fn or(&mut self, a: Condition, b: Condition, origin: Origin) -> Condition {
        self.select_condition(a, Condition::Known(true), b, origin)
    }

    /// `if condition { a } else { b }` for floats.
    pub fn select(&mut self, condition: Condition, a: Value, b: Value, origin: Origin) -> Value {
        match condition {
            Condition::Known(true) => a,
            Condition::Known(false) => b,
            Condition::Unknown(_) if a == b => a,
            Condition::Unknown(test) => self.apply([a, b], origin, |[a, b]| Op::Select(test, a, b)),
        }
    }

    /// `if condition { a } else { b }` for truth values.
    pub fn select_condition(
        &mut self,
        condition: Condition,
        a: Condition,
        b: Condition,
        origin: Origin,
    ) -> Condition {
        match (condition, a, b) {
            (Condition::Known(true), ..) => a,
            (Condition::Known(false), ..) => b,
            _ if a == b => a,
            (_, Condition::Known(true), Condition::Known(false)) => condition,
            (Condition::Unknown(test), ..) => {
                let op = Op::Select(test, self.truth(a, origin), self.truth(b, origin));
                Condition::Unknown(self.push(op, Format::F64, origin, None))
            }
        }
    }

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

    /// An assertion: a run that gets here with `condition` false counts as a failure.
    pub fn require(&mut self, condition: Condition, origin: Origin) {
        self.demand(Demand::Holds, condition, origin);
    }

    /// A truth value that is part of the result: a run that gets here with `condition` decided one
    /// way by the floats and the other way by the reals counts as a failure.
    pub fn require_agreement(&mut self, condition: Condition, origin: Origin) {
        self.demand(Demand::Agrees, condition, origin);
    }

    /// An integer that is part of the result, held in a float, as that of a `floor` is: a run that
    /// gets here with one `integer` in the floats and another in the reals counts as a failure.
    pub fn require_same_integer(&mut self, integer: Value, origin: Origin) {
        self.demand_of_float(Demand::Agrees, integer, origin);
    }

    fn demand_of_float(&mut self, demand: Demand, a: Value, origin: Origin) {
        let zero = self.float(0.0, self.format(a), origin);
        let value = self.select(self.path(), a, zero, origin);
        self.program.requirements.push(Requirement {
            demand,
            value,
            origin,
        });
    }

    fn demand(&mut self, demand: Demand, condition: Condition, origin: Origin) {
        let here = self.select_condition(self.path(), condition, Condition::Known(true), origin);
        if here != Condition::Known(true) {
            let value = self.truth(here, origin);
            self.program.requirements.push(Requirement {
                demand,
                value,
                origin,
            });
        }
    }

    /// Whether a run gets here: that the arm last entered and all around it are taken.
    pub fn path(&self) -> Condition {
        self.arms
            .last()
            .map_or(Condition::Known(true), |arm| arm.path)
    }

    fn truth(&mut self, condition: Condition, origin: Origin) -> Value {
        match condition {
            Condition::Known(holds) => self.float(u8::from(holds).into(), Format::F64, origin),
            Condition::Unknown(value) => value,
        }
    }

    fn compare_with_infinity(
        &mut self,
        comparison: Comparison,
        a: Value,
        b: Value,
        origin: Origin,
    ) -> Option<bool> {
        self.infinity(a).or(self.infinity(b))?;
        // Every finite number compares with an infinity as zero does.
        let [a, b] = [a, b].map(|value| match self.is_finite(value, origin) {
            true => 0.0,
            false => self.infinity(value).unwrap_or(0.0),
        });
        Some(match comparison {
            Comparison::Less => a < b,
            Comparison::LessOrEqual => a <= b,
            Comparison::Equal => a == b,
        })
    }

    fn compare_constants(&self, comparison: Comparison, a: Value, b: Value) -> Option<bool> {
        let [x, y] = [a, b].map(|value| self.node(value).known.filter(|k| k.stored.is_finite()));
        let (x, y) = (x?, y?);
        let written = |value: Value| match self.node(value).op {
            Op::Constant(index) => self.program.constants[index].written.as_ref(),
            _ => None,
        };
        if a == b || (x == y && written(a).is_some() && written(a) == written(b)) {
            return Some(comparison != Comparison::Less);
        }
        x.compare(comparison, y)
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
