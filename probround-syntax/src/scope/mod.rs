//! The rest of the source file, and what a name means in it.
//!
//! `lex` and `outline` index the file's text, `file` parses single items, and `home` finds the
//! annotated function. `resolve` follows paths from there, asking `declared` about each scope, and
//! `members` finds methods. `rules` expands the file's macros, and `generated` adds the items that
//! they write to the outline.

mod attributes;
mod declared;
mod file;
mod generated;
mod home;
mod impls;
mod imports;
mod items;
mod lex;
mod meaning;
mod members;
mod outline;
mod resolve;
mod rules;
mod scanner;
mod table;

pub(crate) use attributes::{derives, is_conditional};
pub use file::SourceFile;
#[allow(unused_imports)]
pub(crate) use impls::{Head, Impl, Reach};
pub(crate) use meaning::{Definition, Doubt, Meaning, Namespace, Scope};
pub(crate) use members::{Member, Owner};
pub(crate) use rules::{Expansion, Rules, MARK};
pub(crate) use table::Table;

use home::Home;
use std::cell::OnceCell;
use std::path::PathBuf;
use syn::{Block, Ident, Path, Signature};

/// Where the annotated function stands.
#[derive(Debug)]
#[non_exhaustive]
pub enum Surroundings<'a> {
    /// No file is known, so only names that the function itself defines can be followed.
    Unknown,
    /// In a file that is read when a name needs it. For the macro.
    OnDisk {
        /// The file that holds the function's name, from `Span::local_file`.
        path: PathBuf,
        /// Where the function's name starts.
        position: Position,
    },
    /// In a file that has been read already. For tools that lower many functions.
    Loaded {
        /// The file.
        file: &'a SourceFile,
        /// Where the function's name starts.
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

/// Looks names up on behalf of one annotated function.
pub(crate) struct Names<'a> {
    function: String,
    code: Option<(&'a Signature, &'a Block)>,
    surroundings: &'a Surroundings<'a>,
    storage: &'a OnceCell<Option<SourceFile>>,
    home: OnceCell<Option<Home<'a>>>,
}

impl<'a> Names<'a> {
    /// `storage` receives the file if it has to be read.
    pub fn new(
        function: &Ident,
        surroundings: &'a Surroundings<'a>,
        storage: &'a OnceCell<Option<SourceFile>>,
    ) -> Self {
        Self {
            function: text(function),
            code: None,
            surroundings,
            storage,
            home: OnceCell::new(),
        }
    }

    /// The function's code tells it from others of its name that the same macro writes.
    pub fn with_code(self, signature: &'a Signature, body: &'a Block) -> Self {
        Self {
            code: Some((signature, body)),
            ..self
        }
    }

    /// Whether the function was found in its file.
    pub fn has_source(&self) -> bool {
        self.home().is_some()
    }

    /// Whether a macro may have written the function, so that one spelling can name two variables.
    pub fn may_be_generated(&self) -> bool {
        self.home().is_none_or(|home| home.is_generated)
    }

    fn home(&self) -> Option<&Home<'a>> {
        let find = || {
            let (file, position) = match self.surroundings {
                Surroundings::Unknown => return None,
                Surroundings::Loaded { file, position } => (*file, position),
                Surroundings::OnDisk { path, position } => (
                    self.storage
                        .get_or_init(|| SourceFile::read(path))
                        .as_ref()?,
                    position,
                ),
            };
            Home::find(file, *position, &self.function, self.code)
        };
        self.home.get_or_init(find).as_ref()
    }
}

/// The name of an item or field: an identifier without its `r#` or the mark of a macro.
pub(crate) fn text(ident: &Ident) -> String {
    let mut text = variable_name(ident);
    text.truncate(rules::unmarked(&text).len());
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
