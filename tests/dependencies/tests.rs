//! The attribute on functions that use published crates, whose sources it has to find and read.

mod numeric;
#[path = "../support/mod.rs"]
mod support;
mod wrappers;
