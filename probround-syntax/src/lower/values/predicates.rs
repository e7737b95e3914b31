//! Bounds as they are written.

use crate::scope;
use syn::punctuated::Punctuated;
use syn::{
    AssocType, GenericArgument, GenericParam, Generics, Ident, Path, PathArguments, Token, Type,
    TypeParamBound, WherePredicate,
};

/// The left side of a bound.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Parameter(&'a Ident),
    Type(&'a Type),
}

/// Each bound of the list, inline or in its `where` clause.
pub(crate) fn predicates(generics: &Generics) -> Vec<(Subject<'_>, &Path)> {
    let mut found = Vec::new();
    for parameter in &generics.params {
        if let GenericParam::Type(own) = parameter {
            for path in trait_paths(&own.bounds) {
                found.push((Subject::Parameter(&own.ident), path));
            }
        }
    }
    for predicate in generics
        .where_clause
        .iter()
        .flat_map(|clause| &clause.predicates)
    {
        if let WherePredicate::Type(own) = predicate {
            for path in trait_paths(&own.bounds) {
                found.push((Subject::Type(&own.bounded_ty), path));
            }
        }
    }
    found
}

/// The traits among the bounds, `?Sized` aside.
pub(crate) fn trait_paths(bounds: &Punctuated<TypeParamBound, Token![+]>) -> Vec<&Path> {
    let mut found = Vec::new();
    for bound in bounds {
        match bound {
            TypeParamBound::Trait(bound) if bound.maybe.is_none() => found.push(&bound.path),
            _ => {}
        }
    }
    found
}

/// The `Output = T` and the like among a trait's arguments.
pub(crate) fn bindings(path: &Path) -> Vec<&AssocType> {
    let mut found = Vec::new();
    if let Some(PathArguments::AngleBracketed(list)) =
        path.segments.last().map(|last| &last.arguments)
    {
        for argument in &list.args {
            if let GenericArgument::AssocType(binding) = argument {
                found.push(binding);
            }
        }
    }
    found
}

impl Subject<'_> {
    /// The name, if the subject is one word.
    pub fn name(self) -> Option<String> {
        let mut ty = match self {
            Self::Parameter(name) => return Some(scope::text(name)),
            Self::Type(ty) => ty,
        };
        loop {
            ty = match ty {
                Type::Group(inner) => &inner.elem,
                Type::Paren(inner) => &inner.elem,
                Type::Path(named) if named.qself.is_none() => {
                    return named.path.get_ident().map(scope::text)
                }
                _ => return None,
            };
        }
    }
}
