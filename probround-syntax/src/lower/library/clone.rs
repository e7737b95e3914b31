//! The clones that the standard library makes.
//!
//! How often it calls `clone`, and whether it copies instead, is not specified. So a clone is
//! followed only if that makes no difference: if each `Clone` in source gives back what it is given.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::callable::Callable;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// A clone of `value`.
    pub fn clone_of(&mut self, value: Value<'a>) -> Run<'a> {
        if matches!(value, Value::Float(_) | Value::Int(_)) {
            return Ok(value);
        }
        let mut pending = vec![value.clone()];
        while let Some(part) = pending.pop() {
            self.spend(1)?;
            match &part {
                Value::Record(shape, _) if !shape.adt.derives("Clone") => {
                    self.check_own_clone(&part)?;
                }
                Value::Array(elements) if matches!(elements.get(0), Some(Value::Float(_))) => {}
                Value::Tuple(parts) | Value::Array(parts) | Value::Record(_, parts) => {
                    pending.append(&mut parts.to_vec());
                }
                Value::Choice(choice) => {
                    pending.extend([choice.then.clone(), choice.otherwise.clone()])
                }
                Value::Iter(iter) => iter.add_owned_values(&mut pending),
                Value::Callable(callable) => match &**callable {
                    Callable::Closure(closure) if closure.is_move => {
                        for capture in &closure.captures {
                            let ty = self.type_of(&capture.value)?;
                            // What cannot be cloned is not among what the closure uses.
                            if self.written_impl(&ty, "Clone", "clone")? {
                                pending.push(capture.value.clone());
                            }
                        }
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        Ok(value)
    }

    fn check_own_clone(&mut self, value: &Value<'a>) -> Run<'a, ()> {
        let ty = self.type_of(value)?;
        let clone = self.without_effects("this `clone`", |this| {
            this.call_for(&ty, "Clone", &[], "clone", vec![value.clone().shared()])
        })?;
        if let (Some(clone), false) = (clone, self.written_impl(&ty, "Clone", "clone_from")?) {
            if self.is_unchanged(&vec![value.clone()].into(), &vec![clone].into())? {
                return Ok(());
            }
        }
        self.refuse(
            format!("a clone of {} may not be a copy", value.describe()),
            "derive `Clone`, or call `clone` on each value yourself",
        )
    }
}
