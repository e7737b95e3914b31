//! Comparisons, branches and assertions.

use super::Builder;
use crate::program::{Demand, Requirement};
use crate::{Comparison, Error, Format, Op, Origin, Value};

/// A truth value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// It is the same in every run, in the float and the real computation alike.
    Known(bool),
    /// It depends on the inputs, or on rounding.
    Unknown(Value),
}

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
        let op = self.comparison_in_arm(comparison, a, b);
        Condition::Unknown(self.push(op, self.format(a), origin, None))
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
}
