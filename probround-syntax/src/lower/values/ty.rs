//! Types, as far as they decide float formats, lengths and which `impl` applies.

use super::numeric::Numeric;
use super::shape::Adt;
use crate::lower::Refusal;
use proc_macro2::{Span, TokenStream};
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone)]
pub(crate) enum Ty<'a> {
    /// A type that is not tracked. It fits any other.
    Any,
    Number(Numeric),
    Bool,
    Tuple(Rc<[Ty<'a>]>),
    /// The element and the length, which for a slice or vector is [`Ty::Unsized`].
    Array(Rc<[Ty<'a>; 2]>),
    Unsized,
    /// A length, or the argument of a const parameter.
    Const(i128),
    Reference {
        is_mutable: bool,
        target: Rc<Ty<'a>>,
    },
    Range {
        is_inclusive: bool,
        bound: Rc<Ty<'a>>,
    },
    Adt(Adt<'a>, Rc<[Ty<'a>]>),
    /// A generic argument that is still to be found.
    Hole(Rc<OnceCell<Ty<'a>>>),
    /// While `impl`s are matched: a standard type that is not modelled, and so is none that is.
    Untracked,
    /// While types are read as rustc sees them: the generic parameter of this name, or with no
    /// name, an associated type or `impl Trait` of which only bounds are known.
    Rigid(Rc<str>),
    /// A name whose definition was not found, or a length that is not known.
    Unseen(Rc<Unseen>),
}

pub(crate) struct Unseen {
    /// Its path, if that may be an alias of a float and resolves at the annotated function.
    pub alias: Option<(TokenStream, Span)>,
    pub refusal: Refusal,
}

impl<'a> Ty<'a> {
    pub fn hole() -> Self {
        Self::Hole(Rc::default())
    }

    pub fn array(element: Self, len: Self) -> Self {
        Self::Array(Rc::new([element, len]))
    }

    pub fn reference(self, is_mutable: bool) -> Self {
        Self::Reference {
            is_mutable,
            target: Rc::new(self),
        }
    }

    pub fn option(content: Self) -> Self {
        Self::Adt(Adt::Option, Rc::new([content]))
    }

    /// The type, or what fills it if it is a hole.
    pub fn filled(&self) -> &Self {
        let mut ty = self;
        while let Self::Hole(hole) = ty {
            let Some(content) = hole.get() else { break };
            ty = content;
        }
        ty
    }

    /// Whether nothing is known of the type.
    pub fn is_unknown(&self) -> bool {
        matches!(self.filled(), Self::Any | Self::Hole(_) | Self::Unseen(_))
    }

    /// Fills this hole with a type that is known, and does not hold it.
    pub fn fill(&self, content: Self) {
        if let (Self::Hole(hole), false) = (self.filled(), content.is_unknown()) {
            hole.get_or_init(|| content);
        }
    }

    /// The type behind all references, and how many those are.
    pub fn peeled(&self) -> (&Self, usize) {
        let (mut ty, mut depth) = (self.filled(), 0);
        while let Self::Reference { target, .. } = ty {
            (ty, depth) = (target.filled(), depth + 1);
        }
        (ty, depth)
    }

    /// Whether each of the references around the type is mutable, outermost first.
    pub fn references(&self) -> Vec<bool> {
        let (mut ty, mut references) = (self.filled(), Vec::new());
        while let Self::Reference { is_mutable, target } = ty {
            references.push(*is_mutable);
            ty = target.filled();
        }
        references
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match self.filled() {
            Self::Tuple(parts) | Self::Adt(_, parts) => parts,
            Self::Array(parts) => &**parts,
            Self::Reference { target, .. } | Self::Range { bound: target, .. } => {
                std::slice::from_ref(target)
            }
            _ => &[],
        }
    }

    pub fn part(&self, index: usize) -> Self {
        self.parts().get(index).cloned().unwrap_or(Self::Any)
    }
}
