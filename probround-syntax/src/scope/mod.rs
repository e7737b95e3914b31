//! The crates around the annotated function, and what a name means in them.
//!
//! Each layer knows only those before it. `tokens` lexes text, `rules` expands macros, and `index` finds
//! items and resolves names, all in plain data, asking a [`Build`] what only that can tell. `codebase`
//! parses the items that are needed, and `names` answers the lowering's questions.

mod attributes;
pub mod build;
mod codebase;
mod index;
mod items;
mod meaning;
mod names;
mod rules;
mod shelf;
mod source_file;
mod table;
mod tokens;

pub(crate) use attributes::{derives, is_conditional};
pub use build::Build;
pub use codebase::{Codebase, Place};
pub use index::Index;
pub(crate) use meaning::{Definition, Doubt, Meaning, Namespace, Scope};
pub(crate) use names::{Head, Impl, Names, Reach};
pub use source_file::{SourceFile, Written};
pub(crate) use table::Table;
pub(crate) use tokens::MARK;

use syn::{Ident, Path};

/// Tells whether the module with this path, which is not read, is known to have a name or to lack it.
pub(crate) type Exports = fn(&[String], &str) -> Option<bool>;

/// Where the annotated function stands.
#[derive(Debug)]
#[non_exhaustive]
pub enum Surroundings<'a> {
    /// No file is known, so only names that the function itself defines can be followed.
    Unknown,
    /// In a file.
    Loaded {
        /// The file that holds the function's name.
        file: &'a SourceFile,
        /// Where the name starts.
        position: Position,
    },
}

/// A place in a file, counted as `proc_macro2::LineColumn` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The number of characters before it on its line. `proc_macro::Span::column` is one more.
    pub column: usize,
}

/// The name of an item or field: an identifier without its `r#` or the mark of a macro.
pub(crate) fn text(ident: &Ident) -> String {
    let mut text = variable_name(ident);
    if !text.is_ascii() {
        text.truncate(text.find(MARK).unwrap_or(text.len()));
    }
    text
}

/// The name of a variable, of which a macro's mark is a part.
pub(crate) fn variable_name(ident: &Ident) -> String {
    let text = ident.to_string();
    match text.as_bytes() {
        [b'r', b'#', ..] => text[2..].to_owned(),
        _ => text,
    }
}

/// The names in a path, with an empty first one for a leading `::`.
pub(crate) fn segments(path: &Path) -> Vec<String> {
    let mut names = vec![String::new(); usize::from(path.leading_colon.is_some())];
    for segment in &path.segments {
        names.push(text(&segment.ident));
    }
    names
}

/// Tells `Mode::Fast` from a const such as `limits::MAX`.
pub(crate) fn is_spelt_as_variant(path: &[String]) -> bool {
    let is_camel_case =
        |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    matches!(path, [.., owner, name] if is_camel_case(owner) && is_camel_case(name))
}
