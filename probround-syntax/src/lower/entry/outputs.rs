//! Finds the floats among the results: what is returned, and what changed behind a `&mut`.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::value::{Choice, Value};

impl<'a> Machine<'a> {
    /// Adds the floats of `value` to `outputs`, except those that are the same `before` the call.
    pub fn results(
        &mut self,
        value: &Value<'a>,
        before: Option<&Value<'a>>,
        outputs: &mut Vec<probround_core::Value>,
    ) -> Run<'a, ()> {
        if before.is_some_and(|before| before.is(value)) {
            return Ok(());
        }
        self.nested(self.at, |this| {
            match value {
                Value::Float(_) => outputs.extend(this.operands([value])?.0),
                Value::Bool(condition @ probround_core::Condition::Unknown(_)) => {
                    let origin = this.origin("result");
                    this.builder.require_agreement(*condition, origin);
                }
                Value::Shared(_) | Value::Mutable(_) => {
                    this.results(&this.dereference(value.clone())?, None, outputs)?
                }
                Value::Choice(choice) => this.alternative_results(choice, outputs)?,
                Value::Tuple(parts) | Value::Array(parts) | Value::Record(_, parts) => {
                    for (index, part) in parts.iter().enumerate() {
                        this.results(
                            part,
                            before.and_then(Value::parts).and_then(|old| old.get(index)),
                            outputs,
                        )?;
                    }
                }
                Value::Range(range) => {
                    for bound in range.start.iter().chain(&range.end) {
                        this.results(bound, None, outputs)?;
                    }
                }
                Value::SymbolicInt(_) => {
                    return this.refuse(
                        "an integer that depends on the inputs is among the results",
                        "fix the inputs that it depends on, or annotate a function that \
                            returns the floats alone",
                    );
                }
                Value::Unknown(_) => return this.mismatch("a known value", value),
                Value::Iter(_) | Value::Callable(_) => {
                    return this.refuse(
                        format!(
                            "the result is {}, whose work is done later",
                            value.describe()
                        ),
                        "annotate the function that computes one value",
                    );
                }
                Value::Unit | Value::Text | Value::Int(_) | Value::Bool(_) => {}
            }
            Ok(())
        })
    }

    /// A result such as `Some(x)` or `None` is compared with the real one only if both are the same
    /// variant, so a run in which they are not counts as a failure. An absent float counts as zero.
    fn alternative_results(
        &mut self,
        choice: &Choice<'a>,
        outputs: &mut Vec<probround_core::Value>,
    ) -> Run<'a, ()> {
        let origin = self.origin("result");
        self.builder.require_agreement(choice.condition, origin);
        let opposite = self.builder.not(choice.condition, origin);
        for (condition, side) in [
            (choice.condition, &choice.then),
            (opposite, &choice.otherwise),
        ] {
            let mut floats = Vec::new();
            self.builder.enter(condition, origin);
            self.results(side, None, &mut floats)?;
            self.builder.leave();
            for float in floats {
                let zero = self.builder.float(0.0, self.builder.format(float), origin);
                outputs.push(self.builder.select(condition, float, zero, origin));
            }
        }
        Ok(())
    }
}
