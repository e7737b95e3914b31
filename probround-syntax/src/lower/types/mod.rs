//! Reads written types, infers the others, and finds the `impl`s that apply to them. It never
//! chooses what a call means.

pub(super) mod arguments;
pub(super) mod bounds;
pub(super) mod deferred;
pub(super) mod holds;
pub(super) mod impls;
pub(super) mod matching;
pub(super) mod projection;
pub(super) mod rigid;
pub(super) mod standard;
pub(super) mod stated;
pub(super) mod unify;
pub(super) mod written;
