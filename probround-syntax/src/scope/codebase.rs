//! An index, with those of its items that have been parsed.

use super::index::{last_tree, EntryId, Index, Kind};
use super::shelf::Shelf;
use super::tokens::convert::Spans;
use super::tokens::symbol::*;
use super::tokens::{self, grammar, link, Token};
use super::Table;
use proc_macro2::Span;
use std::cell::RefCell;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;
use syn::Item;

/// The crates of a build, for as long as spans last: in a macro, that is one run.
pub struct Codebase {
    pub(super) index: RefCell<Index>,
    pub(super) spans: RefCell<Spans>,
    pub(super) items: Shelf<Parsed>,
    /// Where each entry is in `items`, unless it cannot be parsed.
    parsed: RefCell<Table<Option<usize>>>,
    /// The entry of each item, by the item's address.
    entries: RefCell<Table<EntryId>>,
}

pub(super) struct Parsed {
    pub item: Item,
    /// The options that chose among its parts.
    pub conditions: Vec<Symbol>,
}

/// A token of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// The file.
    pub path: PathBuf,
    /// The token's bytes in the file's text, which has no byte-order mark.
    pub bytes: Range<usize>,
}

impl Codebase {
    /// The tokens of files that go to the parser are numbered from zero, and `mint` gives each number
    /// its span. [`place`](Self::place) leads back from the number.
    pub fn new(index: Index, mint: Box<dyn FnMut(usize) -> Span>) -> Rc<Self> {
        Rc::new(Self {
            index: RefCell::new(index),
            spans: RefCell::new(Spans::new(mint)),
            items: Shelf::new(),
            parsed: RefCell::default(),
            entries: RefCell::default(),
        })
    }

    /// The index, which can serve another codebase.
    pub fn into_index(self) -> Index {
        self.index.into_inner()
    }

    /// How many tokens have been numbered.
    pub fn numbered(&self) -> usize {
        self.spans.borrow().written.len()
    }

    /// Where the token with this number is written.
    pub fn place(&self, number: usize) -> Option<Place> {
        let token = *self.spans.borrow().written.get(number)?;
        self.place_of(token)
    }

    pub(super) fn place_of(&self, token: Token) -> Option<Place> {
        Some(Place {
            path: self
                .index
                .borrow()
                .files
                .get(token.file as usize)?
                .path
                .clone(),
            bytes: token.start as usize..token.end as usize,
        })
    }

    /// The item, unless it is not plain Rust. Traits, impls and macros come with nothing in their
    /// braces, and a trait's member that has no default with an empty one.
    pub(super) fn item(&self, entry: EntryId) -> Option<&Parsed> {
        if let Some(&known) = self.parsed.borrow().get(&entry) {
            return self.items.get(known?);
        }
        let stored = self.parse(entry).map(|parsed| self.items.push(parsed));
        self.parsed
            .borrow_mut()
            .insert(entry, stored.map(|(index, _)| index));
        let (_, parsed) = stored?;
        self.entries
            .borrow_mut()
            .insert(std::ptr::from_ref(&parsed.item) as usize, entry);
        Some(parsed)
    }

    /// The entry that `item` was parsed from.
    pub(super) fn entry_of(&self, item: &Item) -> Option<EntryId> {
        self.entries
            .borrow()
            .get(&(std::ptr::from_ref(item) as usize))
            .copied()
    }

    fn parse(&self, id: EntryId) -> Option<Parsed> {
        let (index, mut conditions) = (&mut *self.index.borrow_mut(), Vec::new());
        let entry = &index.entries[id];
        let tokens = completed(entry.kind, &entry.tokens, entry.keyword);
        let tokens = index.configured(index.crate_of(id), &tokens, &mut conditions)?;
        let item = syn::parse2(self.spans.borrow_mut().write(&tokens, &index.symbols)?).ok()?;
        (!matches!(item, Item::Verbatim(_))).then_some(Parsed { item, conditions })
    }
}

impl std::fmt::Debug for Codebase {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Codebase").finish_non_exhaustive()
    }
}

/// Whether a function has its body, or a const or type its value.
pub(super) fn has_value(kind: Kind, tokens: &[Token], keyword: usize) -> bool {
    match kind {
        Kind::Function => tokens[last_tree(tokens, keyword)].symbol != SEMICOLON,
        Kind::Alias => {
            grammar::until_in_types(tokens, keyword, &[EQUAL]) < tokens.len()
                || is_glued(tokens, keyword)
        }
        Kind::Constant => {
            grammar::until(tokens, keyword, &[EQUAL]) < tokens.len() || is_glued(tokens, keyword)
        }
        _ => true,
    }
}

/// Whether an `=` is one token with the `>` before it.
fn is_glued(tokens: &[Token], keyword: usize) -> bool {
    grammar::until(tokens, keyword, &[GREATER_EQUAL, SHIFT_RIGHT_EQUAL]) < tokens.len()
}

/// The tokens in the form in which [`Codebase::item`] gives an item.
fn completed(kind: Kind, tokens: &[Token], keyword: usize) -> Vec<Token> {
    let last = last_tree(tokens, keyword);
    let (place, is_whole) = (tokens[last], has_value(kind, tokens, keyword));
    let group = |symbol| [place.with(tokens::Kind::Open, symbol), place.closer()];
    let unit = |end: usize| {
        [
            &tokens[..end],
            &[place.with(tokens::Kind::Punct, EQUAL)],
            &group(PAREN),
            &[place],
        ]
        .concat()
    };
    let mut all = match kind {
        Kind::MacroRules => [&tokens[..keyword + 3], &group(BRACE)].concat(),
        Kind::Impl | Kind::Trait => [&tokens[..last], &group(BRACE)].concat(),
        _ if is_whole => return tokens.to_vec(),
        Kind::Function => [&tokens[..last], &group(BRACE)].concat(),
        Kind::Alias => unit(grammar::until_in_types(
            tokens,
            keyword,
            &[COLON, WHERE, SEMICOLON],
        )),
        _ => unit(last),
    };
    link(&mut all);
    all
}
