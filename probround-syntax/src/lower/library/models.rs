//! What the models remember during one run.

use crate::lower::values::value::Value;

#[derive(Default)]
pub(crate) struct Models<'a> {
    /// The latest ordering of two numbers, and those numbers.
    pub(super) last_ordering: Option<[Value<'a>; 3]>,
}
