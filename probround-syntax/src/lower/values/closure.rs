//! A closure with what it captured.

use super::context::Context;
use super::memory::Name;
use super::value::Value;
use syn::ExprClosure;

pub(crate) struct Closure<'a> {
    pub expr: &'a ExprClosure,
    pub context: Context<'a>,
    /// The copies that a `move` closure owns, outermost first.
    pub owned: Vec<(Name, Value<'a>)>,
}
