//! Expressions, statements and patterns.

pub(super) mod assign;
mod binding;
pub(super) mod branch;
pub(super) mod closure;
pub(super) mod control;
pub(super) mod destructure;
pub(super) mod expansion;
pub(super) mod expr;
mod index;
pub(super) mod literal;
pub(super) mod loops;
pub(super) mod merge;
pub(super) mod operator;
pub(super) mod pattern;
pub(super) mod place;
pub(super) mod record;
