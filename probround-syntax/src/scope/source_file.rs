//! A file, as a part of one crate.

use super::build::NoBuild;
use super::index::{CrateId, EntryId, FileId};
use super::tokens::convert::fingerprint;
use super::tokens::symbol::{BRACKET, POUND};
use super::tokens::{after, grammar, inside, symbol_at, Token, Tokens};
use super::{Codebase, Index, Place, Position};
use crate::gather::Gather;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::cell::OnceCell;
use std::path::Path;
use std::rc::Rc;
use syn::{Block, Signature};

/// The file that holds an annotated function, from which its crate and that crate's dependencies are
/// reached.
#[derive(Debug)]
pub struct SourceFile {
    pub(super) codebase: Rc<Codebase>,
    pub(super) krate: CrateId,
    pub(super) file: FileId,
    line_starts: OnceCell<Vec<usize>>,
}

impl SourceFile {
    /// A file with this text, of whose build nothing is known. It is the root of its crate if it is
    /// called `lib.rs` or `main.rs`.
    pub fn new(path: &Path, text: &str) -> Self {
        let mut index = Index::new(Box::new(NoBuild), if_normal);
        let file = index.set_file(path, text);
        let krate = index
            .crate_with(&path.to_string_lossy())
            .unwrap_or_default();
        Self::of(
            &Codebase::new(index, Box::new(|_| Span::call_site())),
            krate,
            file,
        )
    }

    /// The file at `path` in the crate with this key. If the build makes one of the `assumed`
    /// predicates of `cfg` false, the crate is configured otherwise, so that they hold.
    ///
    /// # Errors
    ///
    /// Says why the build does not know the crate.
    pub fn in_crate(
        codebase: &Rc<Codebase>,
        key: &str,
        path: &Path,
        assumed: &[String],
    ) -> Result<Self, String> {
        let index = &mut *codebase.index.borrow_mut();
        let krate = index.crate_with(key)?;
        Ok(Self::of(
            codebase,
            index.assuming(krate, assumed),
            index.file(path),
        ))
    }

    /// Finds a function whose place is not known, by its name and else by its code. `options` are
    /// those of its attribute. This is a guess, and so is for editors only.
    pub fn search(
        codebase: &Rc<Codebase>,
        (key, assumed): (&str, &[String]),
        (options, signature, body): (&TokenStream, &Signature, &Block),
    ) -> Option<(Self, Position)> {
        let (index, spans) = (
            &mut *codebase.index.borrow_mut(),
            &mut *codebase.spans.borrow_mut(),
        );
        let krate = index.crate_with(key).ok()?;
        let (krate, name) = (
            index.assuming(krate, assumed),
            index.symbols.name(&super::text(&signature.ident)),
        );
        let mut found = index.functions_named(krate, name);
        let [options, code] = [options.clone(), quote!(#signature #body)].map(|tokens| {
            let tokens = spans.read(tokens, &mut index.symbols);
            fingerprint(&tokens, &index.symbols)
        });
        let head = |index: &Index, id: EntryId| {
            fingerprint(
                &index.entries[id].tokens[..index.entries[id].keyword],
                &index.symbols,
            )
        };
        // The text on disk may be older than the editor's.
        narrow(&mut found, &mut |id| head(index, id).contains("round_off"));
        narrow(&mut found, &mut |id| has_code(index, id, &code));
        narrow(&mut found, &mut |id| head(index, id).contains(&options));
        let name_of = |&id: &EntryId| index.entries[id].tokens[index.entries[id].keyword + 1];
        let name = name_of(found.first()?);
        if found
            .iter()
            .map(name_of)
            .any(|other| (other.file, other.start) != (name.file, name.start))
        {
            return None;
        }
        let before = index
            .files
            .get(name.file as usize)?
            .text
            .as_ref()?
            .get(..name.start as usize)?;
        let position = Position {
            line: before.split('\n').count(),
            column: before.rsplit('\n').next()?.chars().count(),
        };
        Some((Self::of(codebase, krate, name.file as usize), position))
    }

    fn of(codebase: &Rc<Codebase>, krate: CrateId, file: FileId) -> Self {
        Self {
            codebase: Rc::clone(codebase),
            krate,
            file,
            line_starts: OnceCell::new(),
        }
    }

    pub(super) fn offset(&self, index: &Index, position: Position) -> Option<usize> {
        let text = index.files[self.file].text.as_ref()?;
        let starts = self.line_starts.get_or_init(|| {
            let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(breaks).gather()
        });
        let start = *starts.get(position.line.checked_sub(1)?)?;
        Some(start + text[start..].char_indices().nth(position.column)?.0)
    }

    /// Whether the file is one module of its crate, or is included in one.
    pub fn is_in_crate(&self) -> bool {
        let index = &mut *self.codebase.index.borrow_mut();
        let mount = index.mount(self.krate, self.file);
        index.regions[mount].parent.is_some()
            || index.regions[mount].owner == index.crates[self.krate].root
    }

    /// Whether the build has a function whose name is at `position`.
    pub fn has_function(&self, position: Position) -> bool {
        let index = &mut *self.codebase.index.borrow_mut();
        let offset = self.offset(index, position);
        offset.is_some_and(|offset| {
            !index
                .functions_at(self.krate, self.file, offset)
                .functions
                .is_empty()
        })
    }

    /// The function whose name is at `position`, as it is written before any attribute has run.
    pub fn function_at(&self, position: Position) -> Option<Written> {
        let index = &mut *self.codebase.index.borrow_mut();
        let offset = self.offset(index, position)?;
        let [function] = index.functions_at(self.krate, self.file, offset).functions[..] else {
            return None;
        };
        let tokens = index.entries[function].tokens.clone();
        let (mut attributes, mut at) = (Vec::new(), 0);
        while symbol_at(&tokens, at) == POUND && symbol_at(&tokens, at + 1) == BRACKET {
            attributes.push(fingerprint(inside(&tokens, at + 1), &index.symbols));
            at = after(&tokens, at + 1);
        }
        let code = tokens.part(grammar::visibility(&tokens, at)..tokens.len());
        Some(Written { attributes, code })
    }

    /// The signature and body of a function of this file, with the spans that `span_of` gives.
    pub fn tokens(
        &self,
        function: &Written,
        span_of: &mut dyn FnMut(Place) -> Span,
    ) -> Option<TokenStream> {
        let mut code = self.codebase.index.borrow_mut().lexed(&function.code)?;
        for token in &mut code {
            let span = span_of(self.codebase.place_of(*token)?);
            let Token { file, start, .. } = self.codebase.spans.borrow_mut().token_at(span);
            (token.file, token.start) = (file, start);
        }
        self.codebase
            .spans
            .borrow_mut()
            .write(&code, &self.codebase.index.borrow().symbols)
    }
}

/// A function as its file has it.
pub struct Written {
    /// What stands in the brackets of each of its attributes, without white space.
    pub attributes: Vec<String>,
    code: Tokens,
}

/// Keeps the functions that pass the test, unless none does.
pub(super) fn narrow(functions: &mut Vec<EntryId>, test: &mut dyn FnMut(EntryId) -> bool) {
    if functions.len() > 1 {
        let passing: Vec<_> = functions.iter().copied().filter(|&id| test(id)).gather();
        if !passing.is_empty() {
            *functions = passing;
        }
    }
}

/// Whether the function's signature and body have this fingerprint.
pub(super) fn has_code(index: &mut Index, function: EntryId, code: &str) -> bool {
    let tokens = index.entries[function].tokens.clone();
    let start = grammar::visibility(&tokens, grammar::attributes(&tokens, 0));
    index
        .lexed(&tokens[start..])
        .is_some_and(|own| fingerprint(&own, &index.symbols) == code)
}

/// The identifier, if it is certainly in the form in which the compiler compares it. That rules out
/// combining marks and the letters that stand for others, such as the ohm sign.
fn if_normal(text: &str) -> Option<String> {
    let is_plain = |character| matches!(character, '\0'..='\u{2ff}' | '\u{391}'..='\u{3f5}' | '\u{400}'..='\u{481}' | '\u{4e00}'..='\u{9fff}');
    text.chars().all(is_plain).then(|| text.to_owned())
}
