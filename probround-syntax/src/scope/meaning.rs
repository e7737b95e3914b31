//! What a name can stand for, and from where it is looked up.

use super::index::EntryId;
use super::items::name_of;
use super::text;
use std::rc::Rc;
use syn::{Item, Stmt};

/// A place from which names are looked up.
#[derive(Clone)]
pub(crate) enum Scope<'a> {
    /// Next to the annotated function.
    Home,
    /// Next to this item.
    At(EntryId),
    /// A block that is being run and has items, and the scope around it.
    Block(Rc<(&'a [Stmt], Scope<'a>)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Namespace {
    Types,
    Values,
    Macros,
}

/// An item and the scope in which it is written.
#[derive(Clone)]
pub(crate) struct Definition<'a> {
    pub item: &'a Item,
    pub scope: Scope<'a>,
}

impl Definition<'_> {
    pub fn name(&self) -> String {
        name_of(self.item).map(text).unwrap_or_default()
    }
}

impl PartialEq for Definition<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.item, other.item)
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum Meaning<'a> {
    /// An item, and the segments that follow it, such as a variant or an associated const.
    Item(Definition<'a>, Vec<String>),
    Module(EntryId),
    /// Something that is not read. The path starts with `std` for `core` and `alloc` too, with the
    /// package of a crate that is modelled, with `crate` for what could not be found in a module,
    /// and otherwise with a name of the prelude or a crate that is not known.
    Outside(Vec<String>),
}

impl Meaning<'_> {
    /// Whether it is a name from outside that a glob import may supply differently in each module.
    pub fn is_relative(&self) -> bool {
        let is_fixed = |root: &String| root == "crate" || root == "std";
        matches!(self, Self::Outside(path) if !path.first().is_some_and(is_fixed))
    }
}

/// Why the meaning of a name is not certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    Conditional,
    Glob,
    Macro,
    Rewritten,
    /// A function has a macro of the same name as another.
    Twice,
    Unreadable,
}

impl Doubt {
    /// What to say after the name, and what to do.
    pub fn explain(self) -> (&'static str, &'static str) {
        match self {
            Self::Conditional => (
                "depends on a `cfg` that is not known",
                "analyze it as part of a Cargo package; or define it once, without `cfg`; or \
                state a const with `given(...)` and an alias with `precision`",
            ),
            Self::Glob => ("may come from a glob import", "import it by name"),
            Self::Macro => (
                "may be defined by a macro whose output is not known",
                "define it outside the macro, or import it by name",
            ),
            Self::Rewritten => (
                "has an attribute that may rewrite it",
                "move its body to an item without the attribute, and use that",
            ),
            Self::Twice => (
                "is the name of two macros here",
                "give the function's macro a name of its own",
            ),
            Self::Unreadable => (
                "cannot be parsed, or is nested too deeply",
                "write it out as plain Rust, or move it into the annotated function",
            ),
        }
    }
}
