//! Decides what a path, a call or an operator means, and runs it.

pub(super) mod call;
pub(super) mod candidates;
pub(super) mod constant;
pub(super) mod method;
pub(super) mod path;
pub(super) mod receiver;
