//! One thing that a method call or a path through a type may mean.

use super::traits::{Fit, Takes, Trait};
use crate::scope::{Definition, Impl};
use std::rc::Rc;
use syn::{Item, ReceiverKind, Type};

#[derive(Clone)]
pub(crate) enum Provider<'a> {
    /// An inherent `impl` in source, and its member.
    Inherent(Impl<'a>, Definition<'a>),
    Trait(Trait<'a>),
    /// The standard library, by an inherent member or by none that is known.
    BuiltIn,
}

#[derive(Clone)]
pub(crate) struct Candidate<'a> {
    pub provider: Provider<'a>,
    /// Whether it applies, if nothing of a lower rank does.
    pub fit: Fit,
    pub rank: usize,
    /// How many `*` lead to the receiver, and how many of those call `Deref`.
    pub derefs: usize,
    pub overloaded: usize,
    /// Whether the receiver is then borrowed, and if so whether mutably.
    pub borrow: Option<bool>,
    /// `Nothing` for a path, which can name any member.
    pub takes: Takes,
    /// The references of `Self`.
    pub references: Vec<bool>,
    /// Whether no source answers the call.
    pub is_library: bool,
    /// The type parameter whose bounds supply it.
    pub parameter: Option<Rc<str>>,
}

impl<'a> Provider<'a> {
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Inherent(_, a), Self::Inherent(_, b)) => a == b,
            (Self::Trait(a), Self::Trait(b)) => a == b,
            (Self::BuiltIn, Self::BuiltIn) => true,
            _ => false,
        }
    }
}

impl<'a> Candidate<'a> {
    pub fn new(provider: Provider<'a>) -> Self {
        Self {
            provider,
            fit: Fit::Maybe,
            rank: 0,
            derefs: 0,
            overloaded: 0,
            borrow: None,
            takes: Takes::Nothing,
            references: Vec::new(),
            is_library: true,
            parameter: None,
        }
    }

    pub fn accepts(&self, takes: Takes) -> bool {
        self.takes == takes || self.takes == Takes::Nothing
    }

    /// Whether the two differ at most in the references that are dropped and added on the way.
    pub fn is_same_function(&self, other: &Self) -> bool {
        self.provider.is(&other.provider)
            && self.overloaded == other.overloaded
            && self.references == other.references
    }
}

/// Drops the candidates that a certain one comes before. Two of one rank would not compile.
pub(crate) fn keep_leading(candidates: &mut Vec<Candidate<'_>>) {
    let certain = candidates.iter().filter(|own| own.fit == Fit::Yes);
    if let Some(last) = certain.map(|own| own.rank).min() {
        candidates.retain(|own| own.rank < last || (own.rank == last && own.fit == Fit::Yes));
    }
}

/// How a member of an `impl` or trait takes `self`.
pub(crate) fn takes(member: &Item) -> Takes {
    let borrowed = |is_mutable| {
        if is_mutable {
            Takes::Mutable
        } else {
            Takes::Shared
        }
    };
    let is_self = |ty: &Type| matches!(ty, Type::Path(named) if named.path.is_ident("Self"));
    let Item::Fn(function) = member else {
        return Takes::Nothing;
    };
    match function.sig.receiver().map(|receiver| &receiver.kind) {
        None => Takes::Nothing,
        Some(ReceiverKind::Value) => Takes::Value,
        Some(ReceiverKind::Reference(_, _, mutability)) => borrowed(mutability.is_some()),
        Some(ReceiverKind::Typed(_, ty)) => match &**ty {
            Type::Reference(to) if is_self(&to.elem) => borrowed(to.mutability.is_some()),
            ty if is_self(ty) => Takes::Value,
            _ => Takes::Wrapped,
        },
        Some(_) => Takes::Wrapped,
    }
}
