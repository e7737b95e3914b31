//! A source file whose items are parsed on demand.

use super::outline::{EntryId, Kind, Outline};
use super::rules::restored;
use crate::gather::Gather;
use proc_macro2::TokenStream;
use std::cell::OnceCell;
use std::ffi::OsStr;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use syn::Item;

/// The outline of the file last read. It holds no token, so it may outlive an expansion.
static LAST_OUTLINE: Mutex<Option<Arc<Outline>>> = Mutex::new(None);

/// A source file. Each of its items is parsed at most once, when a name first leads to it.
pub struct SourceFile {
    pub(super) outline: Arc<Outline>,
    pub(super) is_crate_root: bool,
    /// Whether spans should have their true place in the file, which a macro's cannot.
    keeps_positions: bool,
    items: Vec<OnceCell<Option<Box<Item>>>>,
    members: Vec<OnceCell<Option<Box<Item>>>>,
}

impl SourceFile {
    /// Indexes `text`. The path only tells whether `crate::` leads into this file.
    pub fn new(path: &Path, text: &str) -> Self {
        Self::with_outline(
            path,
            Arc::new(Outline::new(without_byte_order_mark(text))),
            true,
        )
    }

    /// Reads a file, reusing the last outline if the text is the same.
    pub(super) fn read(path: &Path) -> Option<Self> {
        let text = std::fs::read_to_string(path).ok()?;
        let text = without_byte_order_mark(&text);
        let mut last = LAST_OUTLINE.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|outline| outline.source() != text);
        let outline = last.get_or_insert_with(|| Arc::new(Outline::new(text)));
        Some(Self::with_outline(path, Arc::clone(outline), false))
    }

    fn with_outline(path: &Path, outline: Arc<Outline>, keeps_positions: bool) -> Self {
        let items = outline.entries.iter().map(|_| OnceCell::new()).gather();
        Self {
            members: outline.entries.iter().map(|_| OnceCell::new()).gather(),
            outline,
            is_crate_root: is_crate_root(path),
            keeps_positions,
            items,
        }
    }

    /// The item, unless it is not plain Rust. Modules, traits and impls come without members.
    pub(super) fn item(&self, id: EntryId) -> Option<&Item> {
        self.items[id].get_or_init(|| self.parse(id)).as_deref()
    }

    /// A member of an impl or trait. One with no default gets a made-up one, and `#[required]`.
    pub(super) fn member(&self, id: EntryId) -> Option<&Item> {
        let parse = || {
            let item = self.parse(id)?;
            let Item::Verbatim(tokens) = *item else {
                return Some(item);
            };
            let required = syn::parse_quote!(#[required]);
            Some(Box::new(match syn::parse2(tokens).ok()? {
                syn::TraitItem::Fn(syn::TraitItemFn { sig, .. }) => {
                    syn::parse_quote!(#[required] #sig {})
                }
                syn::TraitItem::Const(syn::TraitItemConst { ident, ty, .. }) => {
                    syn::parse_quote!(#[required] const #ident: #ty = ();)
                }
                syn::TraitItem::Type(syn::TraitItemType { ident, .. }) => {
                    let mut item: syn::ItemType = syn::parse_quote!(type #ident = (););
                    item.attrs.push(required);
                    Item::Type(item)
                }
                _ => return None,
            }))
        };
        self.members[id].get_or_init(parse).as_deref()
    }

    fn parse(&self, id: EntryId) -> Option<Box<Item>> {
        let entry = &self.outline.entries[id];
        let has_members = matches!(entry.kind, Kind::Module | Kind::Trait | Kind::Impl);
        let (text, body) = match entry.body {
            Some(_) if has_members => (self.outline.head_of(entry), "{}"),
            _ => (self.outline.text_of(entry), ""),
        };
        let Some(call) = self.outline.calls_behind(entry).last() else {
            return syn::parse2(self.tokens_at(entry.bytes.start, &format!("{text}{body}"))?).ok();
        };
        // What a macro writes is placed at its call, and is left out if that is.
        let span = self
            .tokens_at(call.name.start, "_")?
            .into_iter()
            .next()?
            .span();
        let is_conditional = self
            .outline
            .calls_behind(entry)
            .next()
            .is_some_and(|call| call.region == entry.region && self.outline.has_cfg(call));
        let condition = if is_conditional {
            "#[cfg(unknown)]"
        } else {
            ""
        };
        syn::parse2(restored(tokens(&format!("{condition}{text}{body}"))?, span)).ok()
    }

    /// The tokens of `text`, which stands at this offset of the file.
    fn tokens_at(&self, offset: usize, text: &str) -> Option<TokenStream> {
        let before = if self.keeps_positions {
            &self.outline.text[..offset]
        } else {
            ""
        };
        tokens(&(blank(before) + text))
    }
}

impl fmt::Debug for SourceFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SourceFile").finish_non_exhaustive()
    }
}

/// The tokens of `text`, unless it is malformed or nested too deeply.
pub(super) fn tokens(text: &str) -> Option<TokenStream> {
    let tokens: TokenStream = text.parse().ok()?;
    crate::check_nesting(tokens.clone()).ok().map(|()| tokens)
}

/// White space with the lines and bytes of `text`.
fn blank(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(|line| " ".repeat(line.len())).gather();
    lines.join("\n")
}

fn without_byte_order_mark(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}

/// Whether Cargo's conventions make the file the root of a crate.
fn is_crate_root(path: &Path) -> bool {
    let name = |level: usize| {
        path.ancestors()
            .nth(level)
            .and_then(Path::file_name)
            .and_then(OsStr::to_str)
    };
    let is_target_folder = |level: usize| match name(level) {
        Some("bin") => name(level + 1) == Some("src"),
        Some("tests" | "examples" | "benches") => path
            .ancestors()
            .nth(level + 1)
            .is_some_and(|root| root.join("Cargo.toml").exists()),
        _ => false,
    };
    match name(0) {
        Some("lib.rs" | "main.rs") => name(1) == Some("src") || is_target_folder(2),
        Some("mod.rs") => false,
        _ => is_target_folder(1),
    }
}
