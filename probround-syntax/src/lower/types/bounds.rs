//! What the bounds of a generic type say about it.

use crate::gather::Gather;
use crate::lower::library::names;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::ty::Ty;
use crate::scope::{self, segments, Meaning, Namespace};
use syn::punctuated::Punctuated;
use syn::{
    FnArg, GenericArgument, GenericParam, Generics, Ident, Item, PathArguments, PathSegment,
    PredicateType, Token, Type, TypeParamBound, WherePredicate,
};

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
    for parameter in generics.type_params() {
        if parameter.ident == *name {
            found.append(&mut traits(&parameter.bounds));
        }
    }
    for predicate in type_predicates(generics) {
        if matches!(&predicate.bounded_ty, Type::Path(named) if named.path.is_ident(name)) {
            found.append(&mut traits(&predicate.bounds));
        }
    }
    found
}

fn type_predicates(generics: &Generics) -> Vec<&PredicateType> {
    let mut found = Vec::new();
    if let Some(clause) = &generics.where_clause {
        for predicate in &clause.predicates {
            if let WherePredicate::Type(predicate) = predicate {
                found.push(predicate);
            }
        }
    }
    found
}

/// Whether the bound is that of a function, a slice or an iterator.
pub(crate) fn is_no_number(bound: &PathSegment) -> bool {
    let name = scope::text(&bound.ident);
    matches!(name.as_str(), "Fn" | "FnMut" | "FnOnce" | "AsRef") || name.ends_with("Iterator")
}

fn traits(bounds: &Punctuated<TypeParamBound, Token![+]>) -> Vec<&PathSegment> {
    bounds
        .iter()
        .filter_map(|bound| match bound {
            TypeParamBound::Trait(bound) => bound.path.segments.last(),
            _ => None,
        })
        .gather()
}

impl<'a> Machine<'a> {
    /// The role of a parameter with a generic type, if its bounds give it exactly one.
    pub fn role(&mut self, generics: &'a Generics, input: &'a FnArg) -> Run<'a, Option<Role<'a>>> {
        let FnArg::Typed(typed) = input else {
            return Ok(None);
        };
        let bounds = match &*typed.ty {
            Type::ImplTrait(written) => traits(&written.bounds),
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

    /// Notes a trait among the bounds that is in another file, and may give `sqrt` any meaning.
    pub fn check_bounds(&mut self, generics: &'a Generics) -> Run<'a, ()> {
        for parameter in &generics.params {
            if let GenericParam::Type(parameter) = parameter {
                self.check_traits(&parameter.bounds)?;
            }
        }
        for predicate in type_predicates(generics) {
            self.check_traits(&predicate.bounds)?;
        }
        Ok(())
    }

    pub fn check_traits(
        &mut self,
        bounds: &'a Punctuated<TypeParamBound, Token![+]>,
    ) -> Run<'a, ()> {
        for bound in bounds {
            let TypeParamBound::Trait(bound) = bound else {
                continue;
            };
            // A bound such as `Into<f32>` can decide the type of a literal.
            self.known.types.doubt();
            let unseen = match self.lookup(&bound.path, Namespace::Types) {
                Ok(Meaning::Outside(path)) if names::is_known_trait(&path) => None,
                Ok(Meaning::Item(definition, _)) => {
                    let Item::Trait(item) = definition.item else {
                        continue;
                    };
                    let context = self.context_of(&definition.scope, definition.name());
                    self.within(context, |this| {
                        this.check_traits(&item.supertraits)
                            .map(|()| this.context.unseen_bound.clone())
                    })?
                }
                _ => Some(segments(&bound.path).join("::").into()),
            };
            self.context.unseen_bound = unseen.or(self.context.unseen_bound.take());
        }
        Ok(())
    }
}
