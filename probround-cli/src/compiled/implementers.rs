//! Finds types of the crate that implement a trait, and makes them nameable from anywhere in it.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use proc_macro2::{Delimiter, TokenTree};
use syn::{Item, Type};

use super::driver::MAX_CHOICES;
use super::item::{conditions, item, text};
use super::slot::{edited, Edit, Slot};
use super::tokens::{is, is_group, lex, trees};

/// Declared at the root of the crate. It is given one associated type for each implementer.
pub const DIRECTORY: &str = "struct __Probround;";

/// A number in the place of another would change the function, and not just let it compile.
const NUMBERS: [&str; 14] = [
    "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128",
    "usize",
];

/// The implementers that have been found, by the name of the trait.
#[derive(Default)]
pub struct Implementers {
    found: BTreeMap<String, Vec<Implementer>>,
    count: usize,
}

struct Implementer {
    /// As its `impl` spells it, which serves in the same module even if it is private.
    written: String,
    /// Its entry in the [`DIRECTORY`].
    listed: String,
}

impl Implementers {
    /// Searches the copied `files` for those of the traits that have not been searched for.
    pub fn find(&mut self, mut traits: Vec<String>, files: &[PathBuf]) -> io::Result<()> {
        traits.retain(|name| !self.found.contains_key(name));
        self.found
            .extend(traits.iter().map(|name| (name.clone(), Vec::new())));
        for file in files.iter().filter(|_| !traits.is_empty()) {
            let (text, mut edits) = (std::fs::read_to_string(file)?, Vec::new());
            if traits.iter().any(|name| text.contains(name)) {
                self.scan(&lex(&text).unwrap_or_default(), &traits, &mut edits);
            }
            if !edits.is_empty() {
                std::fs::write(file, edited(&text, edits))?;
            }
        }
        Ok(())
    }

    /// Ways to name types that may implement all the traits, the likeliest first.
    pub fn of(&self, traits: &[String]) -> Vec<String> {
        let mut all: Vec<_> = traits
            .iter()
            .filter_map(|name| self.found.get(name))
            .flatten()
            .collect();
        let everyone = all.clone();
        all.sort_by_key(|one| {
            std::cmp::Reverse(
                everyone
                    .iter()
                    .filter(|other| other.written == one.written)
                    .count(),
            )
        });
        let listed = all.iter().take(MAX_CHOICES).map(|one| one.listed.clone());
        listed
            .chain(all.first().map(|one| one.written.clone()))
            .collect()
    }

    fn scan(&mut self, tokens: &[TokenTree], traits: &[String], edits: &mut Vec<Edit>) {
        for (at, token) in tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| is_group(token, Delimiter::Brace))
        {
            match (item(tokens, at, false), token) {
                (Some(Item::Impl(header)), _) => {
                    let name = header
                        .trait_
                        .as_ref()
                        .and_then(|(path, _)| path.segments.last());
                    let Some(name) = name
                        .map(|segment| segment.ident.to_string())
                        .filter(|name| traits.contains(name))
                    else {
                        continue;
                    };
                    let written = text(&header.self_ty);
                    let words = lex(&written).unwrap_or_default();
                    let mut parameters = header
                        .generics
                        .params
                        .iter()
                        .filter_map(super::generics::name);
                    let is_generic =
                        parameters.any(|name| words.iter().any(|word| is(word, &name.to_string())));
                    if is_generic
                        || !matches!(*header.self_ty, Type::Path(_))
                        || NUMBERS.contains(&&*written)
                    {
                        continue;
                    }
                    self.count += 1;
                    let (entry, end) = (
                        format!("__probround::Entry<{}>", self.count),
                        token.span().byte_range().end,
                    );
                    let code = format!(
                        "{} impl {entry} for crate::__Probround {{ type Is = {written}; }}",
                        conditions(&header.attrs)
                    );
                    edits.push((end..end, Slot::Helper.around(&code)));
                    let listed = format!("<crate::__Probround as {entry}>::Is");
                    self.found
                        .entry(name)
                        .or_default()
                        .push(Implementer { written, listed });
                }
                (Some(Item::Mod(module)), TokenTree::Group(body))
                    if conditions(&module.attrs).is_empty() =>
                {
                    self.scan(&trees(body.stream()), traits, edits);
                }
                _ => {}
            }
        }
    }
}
