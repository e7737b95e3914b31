//! A closure with what it captured.

use super::context::Context;
use super::memory::{Name, Place};
use super::value::Value;
use std::cell::{Cell, RefCell};
use syn::ExprClosure;

pub(crate) struct Closure<'a> {
    pub expr: &'a ExprClosure,
    pub context: Context<'a>,
    /// Whether it has copies of the variables, and does not borrow them.
    pub is_move: bool,
    /// The variables around it, outermost first.
    pub captures: Vec<Capture<'a>>,
    /// The time of memory when it was made or last ran. Later writes are those of other code.
    pub last_run: Cell<usize>,
}

/// A variable that a closure may use.
pub(crate) struct Capture<'a> {
    pub name: Name,
    pub place: Place,
    /// What it held when the closure was made.
    pub value: Value<'a>,
    /// The paths of the parts that other code has written since.
    pub foreign_writes: RefCell<Vec<Vec<usize>>>,
    /// Likewise, of those that the closure has written.
    pub own_writes: RefCell<Vec<Vec<usize>>>,
}
