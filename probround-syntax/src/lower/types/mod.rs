//! Reads written types, and infers the others. It never chooses what a call means.

pub(super) mod bounds;
pub(super) mod deferred;
pub(super) mod unify;
pub(super) mod written;
