//! Rebuilds an argument with other values in the places of its numbers.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::list::List;
use crate::lower::values::value::{Choice, Range, Value};
use std::rc::Rc;

/// Gives the value that takes the place of one without parts.
pub(super) type Replace<'r, 'a> = &'r mut dyn FnMut(&mut Machine<'a>, &Value<'a>) -> Run<'a>;

impl<'a> Machine<'a> {
    /// `value` with each part that has no parts replaced, and each condition that chooses between
    /// parts too. What a `&mut` refers to is changed in its place.
    pub(super) fn map_leaves(&mut self, value: &Value<'a>, replace: Replace<'_, 'a>) -> Run<'a> {
        self.nested(self.at, |this| {
            if let Some(parts) = value.parts() {
                let mut mapped = List::new();
                for part in parts.iter() {
                    mapped.push(this.map_leaves(part, replace)?);
                }
                let mut value = value.clone();
                if let Some(parts) = value.parts_mut() {
                    *parts = mapped;
                }
                return Ok(value);
            }
            Ok(match value {
                Value::Shared(target) => this.map_leaves(target, replace)?.shared(),
                Value::Mutable(place) => {
                    let target = this.map_leaves(&this.load(place)?, replace)?;
                    this.store(place, target)?;
                    value.clone()
                }
                Value::Range(range) => {
                    let mut ends = [range.start.clone(), range.end.clone()];
                    for end in ends.iter_mut().flatten() {
                        *end = this.map_leaves(end, replace)?;
                    }
                    let [start, end] = ends;
                    Value::Range(Rc::new(Range {
                        start,
                        end,
                        ..**range
                    }))
                }
                Value::Choice(choice) => {
                    let condition = replace(this, &Value::Bool(choice.condition))?;
                    Value::Choice(Rc::new(Choice {
                        condition: this.truth(condition)?,
                        then: this.map_leaves(&choice.then, replace)?,
                        otherwise: this.map_leaves(&choice.otherwise, replace)?,
                        ..**choice
                    }))
                }
                leaf => replace(this, leaf)?,
            })
        })
    }
}
