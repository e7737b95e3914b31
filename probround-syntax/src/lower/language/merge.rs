//! Joins the values that two arms of a branch leave.

use super::branch::Target;
use crate::lower::limits;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::list::List;
use crate::lower::values::shape::Shape;
use crate::lower::values::value::{Choice, Float, Range, Value};
use probround_core::Condition;
use std::rc::Rc;

/// A value of an enum, as one variant and the rest. Each is absent if the value cannot be it.
pub(crate) struct Sifted<'a> {
    pub is_variant: Condition,
    pub variant: Option<Value<'a>>,
    others: Option<Value<'a>>,
}

impl<'a> Machine<'a> {
    /// The value that is `a` where `condition` holds and `b` elsewhere.
    pub fn merge(&mut self, condition: Condition, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        let origin = self.origin("branch");
        Ok(match (a, b) {
            _ if condition == Condition::Known(false) => b.clone(),
            _ if condition == Condition::Known(true) || a.is(b) => a.clone(),
            _ if a.bits().is_some() || b.bits().is_some() => self.merge_bits(condition, a, b)?,
            (Value::Unknown(_), _) => a.clone(),
            (_, Value::Unknown(_)) => b.clone(),
            (Value::Float(_), Value::Float(_)) => {
                let ([x, y], ty) = self.operands([a, b])?;
                Value::Float(Float {
                    node: self.builder.select(condition, x, y, origin),
                    ty,
                })
            }
            (Value::Bool(a), Value::Bool(b)) => {
                Value::Bool(self.builder.select_condition(condition, *a, *b, origin))
            }
            (Value::Shared(a), Value::Shared(b)) => self
                .nested(self.at, |this| this.merge(condition, a, b))?
                .shared(),
            (Value::Tuple(x), Value::Tuple(y)) if x.len() == y.len() => {
                Value::Tuple(self.merge_lists(condition, x, y)?)
            }
            (Value::Array(x), Value::Array(y)) if x.len() == y.len() => {
                Value::Array(self.merge_lists(condition, x, y)?)
            }
            (Value::Record(shape, x), Value::Record(other, y)) if shape.is_like(other) => {
                Value::Record(Rc::clone(shape), self.merge_lists(condition, x, y)?)
            }
            (Value::Range(x), Value::Range(y)) if x.start.is_some() && x.end.is_some() => {
                let (start, end) = (
                    self.merge_either(condition, x.start.clone(), y.start.clone())?,
                    self.merge_either(condition, x.end.clone(), y.end.clone())?,
                );
                Value::Range(Rc::new(Range {
                    start,
                    end,
                    is_inclusive: x.is_inclusive,
                }))
            }
            _ => match a.sample() {
                Value::Record(shape, _) => self.merge_variants(condition, shape, a, b)?,
                Value::Int(_) | Value::SymbolicInt(_)
                    if alternatives(a) + alternatives(b) > limits::ALTERNATIVES =>
                {
                    self.select_symbolic(condition, a, b)?.into()
                }
                Value::Int(_) | Value::Callable(_)
                    if alternatives(a) + alternatives(b) <= limits::ALTERNATIVES =>
                {
                    choice(condition, a.clone(), b.clone())
                }
                Value::Array(_) | Value::Iter(_) => match self.merge_lengths(condition, a, b)? {
                    Some(vector) => vector,
                    None => self.undecided(a)?,
                },
                _ => self.undecided(a)?,
            },
        })
    }

    pub fn merge_lists(
        &mut self,
        condition: Condition,
        a: &List<Value<'a>>,
        b: &List<Value<'a>>,
    ) -> Run<'a, List<Value<'a>>> {
        let differences = a.differences(b);
        self.spend(differences.len() / 16)?;
        let mut merged = a.clone();
        for index in differences {
            let (Some(x), Some(y)) = (a.get(index), b.get(index)) else {
                continue;
            };
            if !x.is(y) {
                let value = self.nested(self.at, |this| this.merge(condition, x, y))?;
                if let Some(slot) = merged.get_mut(index) {
                    *slot = value;
                }
            }
        }
        Ok(merged)
    }

    /// Merges two values of an enum so that each variant occurs once, starting with that of `shape`.
    /// A loop that updates an `Option` therefore keeps it at two alternatives.
    fn merge_variants(
        &mut self,
        condition: Condition,
        shape: &Shape<'a>,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a> {
        let (a, b) = (self.sift(a, &shape.variant)?, self.sift(b, &shape.variant)?);
        self.join_sifted(condition, a, b)
            .map(|joined| match (joined.variant, joined.others) {
                (Some(variant), Some(others)) => choice(joined.is_variant, variant, others),
                (variant, others) => variant.or(others).unwrap_or(Value::Unit),
            })
    }

    /// Tells the variant called `name` from the others that `value` may be.
    pub fn sift(&mut self, value: &Value<'a>, name: &str) -> Run<'a, Sifted<'a>> {
        match value {
            Value::Record(shape, _) => {
                let is_it = shape.variant == name;
                Ok(Sifted {
                    is_variant: Condition::Known(is_it),
                    variant: is_it.then(|| value.clone()),
                    others: (!is_it).then(|| value.clone()),
                })
            }
            Value::Choice(choice) => self.nested(self.at, |this| {
                let (a, b) = (
                    this.sift(&choice.then, name)?,
                    this.sift(&choice.otherwise, name)?,
                );
                this.join_sifted(choice.condition, a, b)
            }),
            _ => self.mismatch("a variant of an enum", value),
        }
    }

    fn join_sifted(
        &mut self,
        condition: Condition,
        a: Sifted<'a>,
        b: Sifted<'a>,
    ) -> Run<'a, Sifted<'a>> {
        let origin = self.origin("branch");
        let is_variant =
            self.builder
                .select_condition(condition, a.is_variant, b.is_variant, origin);
        Ok(Sifted {
            is_variant,
            variant: self.merge_either(condition, a.variant, b.variant)?,
            others: self.merge_either(condition, a.others, b.others)?,
        })
    }

    /// Merges values of which one may be absent, where the result is then not used.
    fn merge_either(
        &mut self,
        condition: Condition,
        a: Option<Value<'a>>,
        b: Option<Value<'a>>,
    ) -> Run<'a, Option<Value<'a>>> {
        match (a, b) {
            (Some(a), Some(b)) => self
                .nested(self.at, |this| this.merge(condition, &a, &b))
                .map(Some),
            (a, b) => Ok(a.or(b)),
        }
    }

    /// A value like `like` that is refused if it is ever used.
    fn undecided(&mut self, like: &Value<'a>) -> Run<'a> {
        let what = like.sample().describe();
        let message = format!("a float comparison decides between two versions of {what}");
        let help =
            "let the comparison choose between numbers, or do the work on it inside the `if`";
        Ok(Value::unknown(
            self.type_of(like)?,
            self.refusal(message, help),
        ))
    }

    /// Whether every item of `now` is what it was in `before`.
    pub fn is_unchanged(
        &mut self,
        before: &List<Value<'a>>,
        now: &List<Value<'a>>,
    ) -> Run<'a, bool> {
        for index in before.differences(now) {
            let (Some(a), Some(b)) = (before.get(index), now.get(index)) else {
                continue;
            };
            let is_same = match (a, b, a.parts().zip(b.parts())) {
                (Value::Record(a, _), Value::Record(b, _), _) if !a.is_like(b) => false,
                (.., Some((a, b))) => {
                    a.len() == b.len() && self.nested(self.at, |this| this.is_unchanged(a, b))?
                }
                _ => a.is(b),
            };
            if !is_same {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Runs code that may not run in the compiled function, or not in this order, and so must have
    /// no effect. `what` names it.
    pub fn without_effects<T>(
        &mut self,
        what: &str,
        body: impl FnOnce(&mut Self) -> Run<'a, T>,
    ) -> Run<'a, T> {
        let (before, departures) = (self.memory.values.clone(), self.departures.len());
        let result = body(self);
        let has_ended = match &result {
            Err(Stop::Refused(_)) => return result,
            // The run counts as a failure, whether or not the compiled function runs this code.
            Err(Stop::Exit(exit)) => exit.target == Target::Panic,
            Ok(_) => true,
        };
        self.check_no_effect(
            what,
            &before,
            has_ended && self.departures.len() == departures,
        )?;
        result
    }

    fn check_no_effect(
        &mut self,
        what: &str,
        before: &List<Value<'a>>,
        has_ended: bool,
    ) -> Run<'a, ()> {
        let now = self.memory.values.clone();
        if has_ended && self.is_unchanged(before, &now)? {
            return Ok(());
        }
        self.refuse(
            format!("{what} has a side effect"),
            "move the effect to a statement or `for` loop of its own",
        )
    }
}

fn choice<'a>(condition: Condition, then: Value<'a>, otherwise: Value<'a>) -> Value<'a> {
    let alternatives = alternatives(&then) + alternatives(&otherwise);
    Value::Choice(Rc::new(Choice {
        condition,
        then,
        otherwise,
        alternatives,
    }))
}

/// How many values `value` may be, or at least more than the limit.
fn alternatives(value: &Value<'_>) -> usize {
    match value {
        Value::Choice(choice) => choice.alternatives,
        Value::SymbolicInt(_) => limits::ALTERNATIVES + 1,
        _ => 1,
    }
}
