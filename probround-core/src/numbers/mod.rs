//! The lowest layer: intervals, float formats, exact constants and error bounds. Nothing here knows
//! of a program.

pub(crate) mod error_bound;
pub(crate) mod format;
pub(crate) mod interval;
pub(crate) mod order;
pub(crate) mod real;
