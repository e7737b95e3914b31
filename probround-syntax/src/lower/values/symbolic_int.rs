//! An integer that depends on the inputs.

use super::numeric::Numeric;
use super::value::Value;
use std::rc::Rc;

/// Up to this size, a double holds every integer and every half of one.
pub(crate) const LARGEST: i128 = 1 << 51;

#[derive(Clone, Copy)]
pub(crate) struct SymbolicInt {
    pub node: probround_core::Value,
    pub ty: Numeric,
    pub least: i128,
    pub greatest: i128,
}

impl From<SymbolicInt> for Value<'_> {
    fn from(int: SymbolicInt) -> Self {
        Self::SymbolicInt(Rc::new(int))
    }
}
