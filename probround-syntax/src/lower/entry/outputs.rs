//! Finds what is judged among the results: what is returned, and what changed behind a `&mut`.
//!
//! A float is judged by its error. An answer, which is a `bool`, an integer or a variant, must be
//! the one that real arithmetic gives, and a run in which it is not counts as a failure.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::value::{Choice, Value};
use probround_core::{Condition, ErrorUnit};

/// What has been found among the results.
#[derive(Default)]
pub(crate) struct Results {
    pub floats: Vec<probround_core::Value>,
    /// The floats that are the same infinity in every run, with no error to bound.
    pub infinities: Vec<probround_core::Value>,
    pub has_answer: bool,
}

impl<'a> Machine<'a> {
    /// Whether only the answers are judged.
    pub fn judges_answers(&self) -> bool {
        self.options.settings.unit == ErrorUnit::Probability
    }

    /// Adds the parts of `value` to `found`, except those that are the same `before` the call.
    pub fn results(
        &mut self,
        value: &Value<'a>,
        before: Option<&Value<'a>>,
        found: &mut Results,
    ) -> Run<'a, ()> {
        if before.is_some_and(|before| before.is(value)) {
            return Ok(());
        }
        if let Some(seen) = self.visible_part(value)? {
            let before = match before {
                Some(before) => self.visible_part(before)?,
                None => None,
            };
            return self.results(&seen, before.as_ref(), found);
        }
        self.nested(self.at, |this| {
            found.has_answer |= match value {
                Value::Record(shape, _) => !shape.variant.is_empty(),
                Value::Int(_) | Value::SymbolicInt(_) | Value::Bool(_) | Value::Choice(_) => true,
                _ => false,
            };
            match value {
                Value::Float(_) if this.judges_answers() => {}
                Value::Float(_) => {
                    let ([node], _) = this.operands([value])?;
                    match this.builder.known(node) {
                        Some((stored, ..)) if stored.is_infinite() => found.infinities.push(node),
                        _ => found.floats.push(node),
                    }
                }
                Value::Bool(condition @ Condition::Unknown(_)) => {
                    let origin = this.origin("result");
                    this.builder.require_agreement(*condition, origin);
                }
                Value::SymbolicInt(integer) => {
                    let origin = this.origin("result");
                    this.builder.require_same_integer(integer.node, origin);
                }
                Value::Shared(_) | Value::Mutable(_) => {
                    this.results(&this.dereference(value.clone())?, None, found)?
                }
                Value::Choice(choice) => this.alternative_results(choice, before, found)?,
                Value::Tuple(parts) | Value::Array(parts) | Value::Record(_, parts) => {
                    let before = before.and_then(|before| same_variant(before, value));
                    for (index, part) in parts.iter().enumerate() {
                        let old = before.and_then(Value::parts).and_then(|old| old.get(index));
                        this.results(part, old, found)?;
                    }
                }
                Value::Range(range) => {
                    for bound in range.start.iter().chain(&range.end) {
                        this.results(bound, None, found)?;
                    }
                }
                Value::Iter(_) | Value::Callable(_) => {
                    return this.refuse(
                        format!(
                            "the result is {}, whose work is done later",
                            value.describe()
                        ),
                        "annotate a function that does that work, such as one that collects the items",
                    );
                }
                Value::Unit | Value::Text | Value::Int(_) | Value::Bool(_) => {}
                _ => return this.mismatch("a known value", value),
            }
            Ok(())
        })
    }

    /// A result such as `Some(x)` or `None` is compared with the real one only if both are the same
    /// variant, so a run in which they are not counts as a failure. An absent float counts as zero.
    fn alternative_results(
        &mut self,
        choice: &Choice<'a>,
        before: Option<&Value<'a>>,
        found: &mut Results,
    ) -> Run<'a, ()> {
        let origin = self.origin("result");
        self.builder.require_agreement(choice.condition, origin);
        let opposite = self.builder.not(choice.condition, origin);
        for (condition, side) in [
            (choice.condition, &choice.then),
            (opposite, &choice.otherwise),
        ] {
            let first = found.floats.len();
            self.builder.enter(condition, origin);
            self.results(side, before, found)?;
            self.builder.leave();
            for float in &mut found.floats[first..] {
                let zero = self.builder.float(0.0, self.builder.format(*float), origin);
                *float = self.builder.select(condition, *float, zero, origin);
            }
        }
        Ok(())
    }
}

/// What `before` was, in the runs in which it was the variant that `now` is.
fn same_variant<'v, 'a>(before: &'v Value<'a>, now: &Value<'a>) -> Option<&'v Value<'a>> {
    match (before, now) {
        (Value::Choice(choice), _) => {
            same_variant(&choice.then, now).or_else(|| same_variant(&choice.otherwise, now))
        }
        (Value::Record(old, _), Value::Record(new, _)) if !old.is_like(new) => None,
        _ => Some(before),
    }
}
