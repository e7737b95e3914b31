//! Decides what a path, a call or an operator means, and runs it.

mod associated;
pub(super) mod call;
pub(super) mod constant;
mod in_scope;
mod method;
mod path;
mod pick;
mod probe;
mod static_type;
mod trait_call;

pub(super) use in_scope::InScope;
pub(super) use probe::Members;
