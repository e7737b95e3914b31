//! The types and variants of structs and enums.

use super::ty::Ty;
use crate::scope::{self, Definition};
use std::rc::Rc;

/// A struct or enum type.
#[derive(Clone, PartialEq)]
pub(crate) enum Adt<'a> {
    Option,
    Result,
    Ordering,
    /// A type that the library models, by name.
    Library(&'static str),
    Defined(Definition<'a>),
}

/// A struct, or one variant of an enum, with its generic arguments.
pub(crate) struct Shape<'a> {
    pub adt: Adt<'a>,
    pub arguments: Rc<[Ty<'a>]>,
    /// Empty for a struct.
    pub variant: String,
    /// The names of the fields, or their numbers.
    pub fields: Vec<String>,
    pub types: Vec<Ty<'a>>,
}

impl Adt<'_> {
    pub fn name(&self) -> String {
        match self {
            Self::Option => "Option".to_owned(),
            Self::Result => "Result".to_owned(),
            Self::Ordering => "Ordering".to_owned(),
            Self::Library(name) => (*name).to_owned(),
            Self::Defined(definition) => definition.name(),
        }
    }

    pub fn is_union(&self) -> bool {
        matches!(self, Self::Defined(own) if matches!(own.item, syn::Item::Union(_)))
    }

    pub fn derives(&self, name: &str) -> bool {
        match self {
            Self::Defined(definition) => scope::derives(definition.item, name),
            _ => true,
        }
    }
}

impl Shape<'_> {
    pub fn is_like(&self, other: &Self) -> bool {
        self.adt == other.adt && self.variant == other.variant
    }
}
