//! Models of the standard library, and of the few crates that are not read from source.

mod array_vec;
mod associated;
mod bit_fields;
mod bits;
mod cast;
mod clone;
mod consume;
mod default;
mod float;
mod fold;
pub(super) mod functions;
pub(super) mod integer;
mod integer_method;
mod iter;
mod layout;
mod lengths;
mod logging;
pub(super) mod macros;
mod models;
pub(super) mod names;
mod num_traits;
mod option;
mod order;
pub(super) mod pointer;
mod simd;
mod slice;
mod slice_change;
mod sort;
mod stage;
pub(super) mod standard_method;
mod stream;
mod symbolic_int;
mod symbolic_operation;
pub(super) mod types;

pub(super) use models::Models;
