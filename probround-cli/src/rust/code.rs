//! The code of one workspace as the front end reads it, and the way back to its files.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use probround_syntax::scope::{Codebase, Index, Position, SourceFile};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use unicode_normalization::UnicodeNormalization;

use super::build::{CargoBuild, Key};
use super::packages::{Crate, Workspace};
use crate::args;
use crate::source::{Place, Source};

/// How many spans are made at a time.
const BATCH: usize = 1 << 14;

pub struct Code {
    codebase: Rc<Codebase>,
    /// The spans of the codebase's tokens. Each batch is lexed from a text with a token on each line.
    spans: Rc<RefCell<Vec<Vec<Span>>>>,
    sources: RefCell<HashMap<PathBuf, Option<Arc<Source>>>>,
}

impl Code {
    pub fn new(workspace: Option<Arc<Workspace>>, flags: &args::Build) -> Self {
        let index = Index::new(Box::new(CargoBuild::new(workspace, flags)), |name| {
            Some(name.nfc().collect())
        });
        let spans = Rc::new(RefCell::new(Vec::new()));
        let batches = Rc::clone(&spans);
        let mint = move |number: usize| {
            let batches: &mut Vec<Vec<Span>> = &mut batches.borrow_mut();
            while batches.len() <= number / BATCH {
                let tokens: TokenStream = ";\n".repeat(BATCH).parse().unwrap_or_default();
                batches.push(tokens.into_iter().map(|token| token.span()).collect());
            }
            batches[number / BATCH][number % BATCH]
        };
        Code {
            codebase: Codebase::new(index, Box::new(mint)),
            spans,
            sources: RefCell::default(),
        }
    }

    /// The file as a part of `krate`, in a build in which these predicates of `cfg` hold.
    pub fn file_in(&self, krate: &Crate, path: &Path, assumed: &[String]) -> Option<SourceFile> {
        let names_test = |predicate: &String| {
            predicate
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word == "test")
                && !predicate.contains("not(test)")
        };
        let key = Key {
            member: krate.package.clone(),
            is_for_tests: krate.is_for_tests || assumed.iter().any(names_test),
            package: krate.package.clone(),
            target: krate.target,
        };
        SourceFile::in_crate(&self.codebase, &key.text(), path, assumed).ok()
    }

    /// The file that has the function at `position`. If no build of `krate` is found to have that,
    /// nothing is taken to be known of the build.
    pub fn file(
        &self,
        krate: Option<&Crate>,
        path: &Path,
        assumed: &[String],
        position: Position,
    ) -> Option<SourceFile> {
        let in_crate = krate.and_then(|krate| self.file_in(krate, path, assumed));
        let alone =
            || SourceFile::in_crate(&self.codebase, &path.to_string_lossy(), path, &[]).ok();
        in_crate
            .filter(|file| file.has_function(position))
            .or_else(alone)
    }

    /// Where a token is written that the front end has read from a file.
    pub fn place(&self, span: Span) -> Option<Place> {
        let batch = self
            .spans
            .borrow()
            .iter()
            .position(|batch| batch[0].join(span).is_some())?;
        let place = self.codebase.place(batch * BATCH + span.start().line - 1)?;
        let mut sources = self.sources.borrow_mut();
        let source = sources
            .entry(place.path.clone())
            .or_insert_with(|| Source::read(&place.path).ok().map(Arc::new));
        Some(Place::new(source.as_ref()?, place.bytes))
    }
}

/// The tokens with each identifier in the form in which the compiler compares it.
pub fn normalized(tokens: TokenStream) -> TokenStream {
    let normal = |token: TokenTree| match &token {
        TokenTree::Group(group) => {
            let mut own = Group::new(group.delimiter(), normalized(group.stream()));
            own.set_span(group.span());
            own.into()
        }
        TokenTree::Ident(name) if !name.to_string().is_ascii() => {
            let text: String = name.to_string().trim_start_matches("r#").nfc().collect();
            Ident::new(&text, name.span()).into()
        }
        _ => token,
    };
    tokens.into_iter().map(normal).collect()
}
