//! The attributes that are left on parsed code.

use syn::punctuated::Punctuated;
use syn::{Attribute, Item, Meta, Token};

/// Whether `test` holds for one of the attributes, or for one that a `cfg_attr` may add.
fn any(attributes: &[Attribute], test: &dyn Fn(&Meta) -> bool) -> bool {
    fn holds(meta: &Meta, test: &dyn Fn(&Meta) -> bool) -> bool {
        match meta {
            Meta::List(list) if list.path.is_ident("cfg_attr") => list
                .parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)
                .map_or(true, |inner| {
                    inner.iter().skip(1).any(|meta| holds(meta, test))
                }),
            _ => test(meta),
        }
    }
    attributes
        .iter()
        .any(|attribute| holds(&attribute.meta, test))
}

/// Whether the code may be left out of the build.
pub(crate) fn is_conditional(attributes: &[Attribute]) -> bool {
    !attributes.is_empty() && any(attributes, &|meta| meta.path().is_ident("cfg"))
}

/// Whether the type derives the named trait in every build.
pub(crate) fn derives(item: &Item, name: &str) -> bool {
    super::items::attributes(item).iter().any(|attribute| {
        attribute.path().is_ident("derive")
            && attribute
                .parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated)
                .is_ok_and(|paths| paths.iter().any(|path| is_standard(path, name)))
    })
}

/// Whether `path` is `name`, alone or as the standard library has it.
fn is_standard(path: &syn::Path, name: &str) -> bool {
    match &super::segments(path)[..] {
        [only] => only == name,
        [root @ .., _, last] => {
            last == name && root.iter().any(|root| root == "std" || root == "core")
        }
        [] => false,
    }
}
