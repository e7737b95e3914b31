//! Models of the standard library, and of the few crates that are not read from source.

pub(super) mod cast;
pub(super) mod consume;
pub(super) mod default;
pub(super) mod float;
pub(super) mod functions;
pub(super) mod integer;
pub(super) mod integer_method;
pub(super) mod iter;
pub(super) mod macros;
mod models;
pub(super) mod names;
pub(super) mod option;
pub(super) mod slice;
pub(super) mod slice_change;
pub(super) mod standard_method;
pub(super) mod stream;
pub(super) mod symbolic_int;
pub(super) mod symbolic_operation;

pub(super) use models::Models;
