//! Decides what a path, a call or an operator means, and runs it.

mod agreement;
mod associated;
pub(super) mod call;
pub(super) mod constant;
mod in_scope;
pub(super) mod instance;
mod method;
mod outside;
mod path;
mod pick;
mod probe;
mod static_call;
mod static_type;
mod static_variable;
mod trait_call;

pub(super) use in_scope::InScope;
pub(super) use probe::Members;
