//! Traits, and the statement that a type implements one.

use super::at::address;
use super::trait_table::LibraryTrait;
use super::ty::Ty;
use crate::scope::{Definition, Meaning};
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub(crate) enum Trait<'a> {
    /// One whose source is read.
    Defined(Definition<'a>),
    Library(&'static LibraryTrait),
    /// One that is not in the table, or could not be found, by its path.
    Other(Rc<[String]>),
}

/// `types[0]: Trait<types[1], types[2], ..>`
#[derive(Clone)]
pub(crate) struct Bound<'a> {
    pub of: Trait<'a>,
    pub types: Vec<Ty<'a>>,
}

/// An answer that may be unknown. The lesser of two is their conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    No,
    Maybe,
    Yes,
}

/// How a function takes `self`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Nothing,
    Value,
    Shared,
    Mutable,
    /// As `Box<Self>` or the like.
    Wrapped,
}

impl Fit {
    pub fn of(holds: bool) -> Self {
        if holds {
            Self::Yes
        } else {
            Self::No
        }
    }
}

impl<'a> Trait<'a> {
    /// The trait at a path that leads out of the source.
    pub fn outside(path: &[String]) -> Self {
        LibraryTrait::at(path).map_or_else(|| Self::Other(path.into()), Self::Library)
    }

    /// The library's trait of this name.
    pub fn library(name: &str) -> Self {
        LibraryTrait::named(name).map_or_else(
            || Self::Other(Rc::new(["std".to_owned(), name.to_owned()])),
            Self::Library,
        )
    }

    pub fn name(&self) -> String {
        match self {
            Self::Defined(definition) => definition.name(),
            Self::Library(own) => own.name.to_owned(),
            Self::Other(path) => {
                // A number in it only tells apart the modules that cannot be seen.
                let mut names = path.to_vec();
                names.retain(|name| !name.starts_with(|first: char| first.is_ascii_digit()));
                names.join("::")
            }
        }
    }

    /// Whether it is the library's trait of this name.
    pub fn is(&self, name: &str) -> bool {
        matches!(self, Self::Library(own) if own.name == name)
    }

    /// Whether nothing is known of it, so that it may give any method any meaning.
    pub fn is_unseen(&self) -> bool {
        let is_modelled = |root: &str| matches!(root, "std" | "num_traits" | "num" | "bytemuck");
        matches!(self, Self::Other(path) if !path.first().is_some_and(|root| is_modelled(root)))
    }

    /// A number that no other trait has, or zero.
    pub fn address(&self) -> usize {
        match self {
            Self::Defined(definition) => address(definition.item),
            Self::Library(own) => address(*own),
            Self::Other(_) => 0,
        }
    }

    pub fn meaning(&self) -> Meaning<'a> {
        match self {
            Self::Defined(definition) => Meaning::Item(definition.clone(), Vec::new()),
            Self::Library(own) => Meaning::Outside(vec![own.root().into(), own.name.into()]),
            Self::Other(path) => Meaning::Outside(path.to_vec()),
        }
    }
}
