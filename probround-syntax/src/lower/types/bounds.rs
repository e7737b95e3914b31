//! What the bounds of a generic type say about it.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::predicates::{predicates, trait_paths};
use crate::lower::values::ty::Ty;
use crate::scope;
use syn::{FnArg, GenericArgument, Generics, Ident, Path, PathArguments, PathSegment, Type};

/// What a parameter is bounded to be, with the type in that bound.
pub(crate) enum Role<'a> {
    /// `Into<T>`
    Converts(Ty<'a>),
    /// `AsRef<T>`
    Lends(Ty<'a>),
    /// `Iterator<Item = T>`
    Iterates(Ty<'a>),
    /// `IntoIterator<Item = T>`
    Collects(Ty<'a>),
}

/// The traits that bound the generic parameter `name`.
pub(crate) fn bounds_of<'g>(generics: &'g Generics, name: &Ident) -> Vec<&'g PathSegment> {
    let mut found = Vec::new();
    for (subject, path) in predicates(generics) {
        if subject.name() == Some(scope::text(name)) {
            found.extend(path.segments.last());
        }
    }
    found
}

/// Whether the bound is that of a function, a slice or an iterator.
pub(crate) fn is_no_number(bound: &PathSegment) -> bool {
    let name = scope::text(&bound.ident);
    matches!(name.as_str(), "Fn" | "FnMut" | "FnOnce" | "AsRef") || name.ends_with("Iterator")
}

impl<'a> Machine<'a> {
    /// The role of a parameter with a generic type, if its bounds give it exactly one.
    pub fn role(&mut self, generics: &'a Generics, input: &'a FnArg) -> Run<'a, Option<Role<'a>>> {
        let FnArg::Typed(typed) = input else {
            return Ok(None);
        };
        let bounds = match &*typed.ty {
            Type::ImplTrait(written) => trait_paths(&written.bounds)
                .into_iter()
                .filter_map(|path| path.segments.last())
                .gather(),
            Type::Path(named) if !generics.params.is_empty() => named
                .path
                .get_ident()
                .map(|name| bounds_of(generics, name))
                .unwrap_or_default(),
            _ => return Ok(None),
        };
        let mut roles = Vec::new();
        for bound in bounds {
            let PathArguments::AngleBracketed(list) = &bound.arguments else {
                continue;
            };
            let role = match scope::text(&bound.ident).as_str() {
                "Into" => Role::Converts,
                "AsRef" => Role::Lends,
                "Iterator" | "ExactSizeIterator" | "DoubleEndedIterator" => Role::Iterates,
                "IntoIterator" => Role::Collects,
                _ => continue,
            };
            if let Some(
                GenericArgument::Type(ty) | GenericArgument::AssocType(syn::AssocType { ty, .. }),
            ) = list.args.first()
            {
                roles.push(role(self.ty(ty)?));
            }
        }
        Ok(roles.pop().filter(|_| roles.is_empty()))
    }

    /// Notes a trait among the bounds that could not be read, and may give `sqrt` any meaning.
    pub fn check_bounds(&mut self, generics: &'a Generics) {
        for (_, path) in predicates(generics) {
            self.check_trait(path);
        }
    }

    pub fn check_trait(&mut self, path: &'a Path) {
        // A bound such as `Into<f32>` can decide the type of a literal.
        self.known.types.doubt();
        let of = self.trait_named(path);
        if let Some(unseen) = self.ancestors(&of).iter().find(|own| own.is_unseen()) {
            self.context.unseen_bound = Some(unseen.name().trim_start_matches("crate::").into());
        }
    }
}
