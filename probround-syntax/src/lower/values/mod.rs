//! The data that a run works on: values, types and memory. Nothing here knows the machine.

pub(super) mod at;
pub(super) mod callable;
pub(super) mod candidate;
pub(super) mod closure;
pub(super) mod context;
pub(super) mod function;
pub(super) mod iter;
pub(super) mod list;
pub(super) mod location;
pub(super) mod memory;
pub(super) mod numeric;
pub(super) mod operator;
pub(super) mod predicates;
pub(super) mod shape;
pub(super) mod span;
pub(super) mod stream;
pub(super) mod symbolic_int;
pub(super) mod trait_table;
pub(super) mod traits;
pub(super) mod ty;
pub(super) mod value;
pub(super) mod word;
