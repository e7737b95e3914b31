//! The parts that items of different kinds have in common.

use syn::{Attribute, Ident, Item};

fn parts(item: &Item) -> Option<(&[Attribute], Option<&Ident>)> {
    Some(match item {
        Item::Const(item) => (&item.attrs, Some(&item.ident)),
        Item::Enum(item) => (&item.attrs, Some(&item.ident)),
        Item::ExternCrate(item) => (&item.attrs, None),
        Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
        Item::Impl(item) => (&item.attrs, None),
        Item::Mod(item) => (&item.attrs, Some(&item.ident)),
        Item::Static(item) => (&item.attrs, Some(&item.ident)),
        Item::Struct(item) => (&item.attrs, Some(&item.ident)),
        Item::Trait(item) => (&item.attrs, Some(&item.ident)),
        Item::Type(item) => (&item.attrs, Some(&item.ident)),
        Item::Union(item) => (&item.attrs, Some(&item.ident)),
        Item::Use(item) => (&item.attrs, None),
        _ => return None,
    })
}

pub(super) fn attributes(item: &Item) -> &[Attribute] {
    parts(item).map_or(&[], |(attributes, ..)| attributes)
}

pub(super) fn name_of(item: &Item) -> Option<&Ident> {
    parts(item)?.1
}
