//! What attributes can do to the code under them.

use syn::punctuated::Punctuated;
use syn::{Attribute, Item, Meta, Token};

/// Attributes that leave the meaning of a function alone, by their first or last segment.
const INERT: [&str; 24] = [
    "allow",
    "automatically_derived",
    "cfg",
    "clippy",
    "cold",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "export_name",
    "forbid",
    "inline",
    "link_section",
    "must_use",
    "no_mangle",
    "no_panic",
    "required",
    "round_off",
    "rustfmt",
    "target_feature",
    "track_caller",
    "unsafe",
    "warn",
    "wasm_bindgen",
];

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

/// Whether an attribute macro may rewrite the code.
pub(super) fn may_rewrite(attributes: &[Attribute]) -> bool {
    any(attributes, &|meta| {
        let segments = &meta.path().segments;
        let mut ends = segments.first().into_iter().chain(segments.last());
        !ends.any(|segment| INERT.iter().any(|name| segment.ident == name))
    })
}

/// Whether the type derives the named trait in every build.
pub(crate) fn derives(item: &Item, name: &str) -> bool {
    super::items::attributes(item).iter().any(|attribute| {
        attribute.path().is_ident("derive")
            && attribute
                .parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated)
                .is_ok_and(|paths| paths.iter().any(|path| path.is_ident(name)))
    })
}
