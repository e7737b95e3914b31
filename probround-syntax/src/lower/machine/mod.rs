//! The interpreter's state, and the steps that every other layer takes: count work, enter a
//! context, read a variable, refuse.

mod arena;
mod frames;
mod sites;
mod state;
mod variables;

pub(super) use arena::Arena;
pub(super) use state::{Knowledge, Machine, Run, Stop};
