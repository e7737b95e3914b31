//! Which items the crates of a build have, and what their names mean.
//!
//! Everything is found when it is first asked for, and kept: a file is read when a name leads into its
//! module, and braces are lexed when a name leads into them. The index holds no token of the
//! compiler's, so one serves all the annotated functions of a crate.

mod attributes;
mod bindings;
mod conditions;
mod configure;
mod crates;
mod gaps;
mod globs;
mod headers;
mod home;
mod impls;
mod macro_scope;
mod macros;
mod modules;
mod nested;
mod paths;
mod prelude;
mod scan;
mod traits;
mod visibility;

pub(super) use bindings::{Binding, Target};
pub(super) use impls::{HeadKey, TraitKey};
pub(super) use scan::last_tree;

use super::build::{Build, Unit};
use super::rules::Rules;
use super::tokens::lex::{lex, Braces};
use super::tokens::symbol::{Symbol, Symbols};
use super::tokens::{self, Token, Tokens};
use super::{Exports, Table};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

pub(super) type CrateId = usize;
pub(super) type FileId = usize;
pub(super) type EntryId = usize;
pub(super) type RegionId = usize;

/// The items of a build's crates, as far as they have been needed.
pub struct Index {
    pub(super) build: Box<dyn Build>,
    pub(super) symbols: Symbols,
    pub(super) crates: Vec<Crate>,
    pub(super) files: Vec<File>,
    pub(super) entries: Vec<Entry>,
    pub(super) regions: Vec<Region>,
    /// Why a dependency could not be read, for each of which that is so.
    pub(super) missing: Vec<String>,
    file_ids: Table<FileId, String>,
    /// The region that has each file's items, by crate and file.
    mounts: Table<RegionId, (usize, usize)>,
    /// By the region of a file and an offset in it.
    twins: Table<home::Twins, (usize, usize)>,
    folders: Vec<Folder>,
    imports: Vec<Import>,
    search: bindings::Search,
    impls: impls::Impls,
    exports: Exports,
}

pub(super) struct Crate {
    pub key: String,
    pub unit: Unit,
    /// Stands for its root module.
    pub root: EntryId,
    /// What `$crate` is in its macros.
    pub symbol: Symbol,
    /// Options that are taken to hold or not, whatever the build says.
    assumed: Vec<(Symbol, Symbol, bool)>,
    dependencies: Table<Option<Target>>,
    /// Its `#[macro_export]` macros so far.
    exported: Vec<EntryId>,
    /// The calls and modules so far that could not be followed.
    gaps: Vec<EntryId>,
    /// Whether every one of its modules has been opened.
    is_walked: bool,
    /// How many more tokens its macros may look at and write.
    work: usize,
}

pub(super) struct File {
    pub path: PathBuf,
    /// Absent if it cannot be read.
    pub text: Option<Arc<str>>,
    modified: Option<SystemTime>,
}

/// Where the files that some code names are looked for.
struct Folder {
    /// The file that the code is in.
    file: FileId,
    /// Where `mod name;` looks.
    modules: PathBuf,
    /// Where `#[path]` starts from.
    base: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Function,
    /// A const or static.
    Constant,
    /// A struct or union.
    Struct,
    Enum,
    Alias,
    Trait,
    Impl,
    Module,
    Use,
    ExternCrate,
    /// A function or static of an `extern` block.
    Foreign,
    MacroRules,
    MacroCall,
    /// Braces inside a function or const, or a mere place to look from.
    Block,
}

/// An item that `cfg` does not certainly leave out.
#[derive(Clone)]
pub(super) struct Entry {
    pub kind: Kind,
    pub name: Symbol,
    pub region: RegionId,
    /// All of it, with its attributes.
    pub tokens: Tokens,
    /// Where in `tokens` its keyword is, or the path of a call.
    pub keyword: usize,
    pub attributes: attributes::Attributes,
    /// The call of a macro that wrote it.
    pub call: Option<EntryId>,
    /// The last macro, call or module that is written before it and is still in scope.
    before: Option<EntryId>,
    /// The same, for the end of a call's output or of a module.
    last: Option<EntryId>,
    folder: usize,
    /// How many calls and modules it is inside.
    depth: usize,
    /// The region of its body, once that is opened.
    body: Option<RegionId>,
    progress: Progress,
    rules: Option<Arc<Rules>>,
}

/// How far the expansion of a call has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// With the number of attempts that have failed.
    Pending(u8),
    Active,
    Done,
    /// It may write anything.
    Unknown,
    /// Its output is not known, but is taken to define only items that its arguments spell out.
    Unseen,
}

/// The inside of a module, block, trait or impl.
#[derive(Default)]
pub(super) struct Region {
    pub krate: CrateId,
    pub parent: Option<RegionId>,
    pub owner: EntryId,
    pub entries: Vec<EntryId>,
    /// Whether it is a block that is being run, in which the order of things is not known.
    pub is_live: bool,
    /// Whether it stands for a module of which little or nothing can be seen.
    pub is_unread: bool,
    /// The entries other than imports and calls, by name.
    named: Table<Vec<EntryId>>,
    /// By the name that they bind, which is none for a glob.
    imports: Table<Vec<usize>>,
    calls: Vec<EntryId>,
    /// How many of `calls` are known to need no more work.
    settled: usize,
    is_expanding: bool,
    /// Its `#[macro_use] extern crate` items.
    macro_crates: Vec<EntryId>,
    /// Whether its impls are in the index, and whether those of its modules are too.
    has_listed: [bool; 2],
}

/// One leaf of a `use` tree.
struct Import {
    entry: EntryId,
    /// For a glob, the path before the star.
    path: Vec<Symbol>,
    /// Whether it ends in `self`, and so imports a module or type only.
    is_self: bool,
}

impl Index {
    /// An index of the crates that `build` knows, of which nothing is read yet. `normalize` gives the
    /// form in which the compiler compares an identifier that is not ASCII, if it can.
    pub fn new(build: Box<dyn Build>, normalize: fn(&str) -> Option<String>) -> Self {
        Self {
            build,
            symbols: Symbols::new(normalize),
            crates: Vec::new(),
            files: Vec::new(),
            entries: Vec::new(),
            regions: Vec::new(),
            missing: Vec::new(),
            file_ids: Table::default(),
            mounts: Table::default(),
            twins: Table::default(),
            folders: Vec::new(),
            imports: Vec::new(),
            search: bindings::Search::default(),
            impls: impls::Impls::default(),
            exports: |_, _| None,
        }
    }

    /// The contents of the brackets at `at`.
    fn inside(&mut self, tokens: &Tokens, at: usize) -> Option<Tokens> {
        let token = *tokens.get(at)?;
        match token.kind {
            tokens::Kind::Deferred => self.lex_inside(token, Braces::Deferred).map(Tokens::from),
            tokens::Kind::Open | tokens::Kind::Fragment => {
                Some(tokens.part(at + 1..tokens::after(tokens, at) - 1))
            }
            _ => None,
        }
    }

    fn lex_inside(&mut self, deferred: Token, braces: Braces) -> Option<Vec<Token>> {
        let text = self.files[deferred.file as usize].text.as_ref()?;
        let bytes = deferred.start as usize + 1..deferred.end as usize - 1;
        lex(text, deferred.file, bytes, braces, &mut self.symbols)
    }

    /// The source text of a token of a file.
    fn text_of(&self, token: Token) -> &str {
        let text = self
            .files
            .get(token.file as usize)
            .and_then(|file| file.text.as_ref());
        text.map_or("", |text| &text[token.start as usize..token.end as usize])
    }

    pub(super) fn crate_of(&self, entry: EntryId) -> CrateId {
        self.regions[self.entries[entry].region].krate
    }

    /// The kind of the item whose body the region is.
    pub(super) fn kind_of(&self, region: RegionId) -> Kind {
        self.entries[self.regions[region].owner].kind
    }

    /// The innermost module that is or holds `region`.
    fn module_of(&self, mut region: RegionId) -> RegionId {
        while let (false, Some(parent)) = (
            self.kind_of(region) == Kind::Module,
            self.regions[region].parent,
        ) {
            region = parent;
        }
        region
    }

    /// The module around the item, or else the outermost one.
    pub(super) fn top_of(&self, entry: EntryId, is_outermost: bool) -> RegionId {
        let mut region = self.module_of(self.entries[entry].region);
        while let (true, Some(parent)) = (is_outermost, self.regions[region].parent) {
            region = parent;
        }
        region
    }

    /// Whether the item is part of its crate as `from` sees it. A file whose module is not known has
    /// items of its own, which no other has in sight.
    pub(super) fn is_mounted_with(&self, entry: EntryId, from: EntryId) -> bool {
        let top = self.top_of(entry, true);
        self.regions[top].owner == self.crates[self.regions[top].krate].root
            || top == self.top_of(from, true)
    }

    /// Whether a macro wrote the item or something around it.
    pub(super) fn is_generated(&self, mut entry: EntryId) -> bool {
        while self.entries[entry].call.is_none() && self.entries[entry].kind != Kind::Module {
            entry = self.regions[self.entries[entry].region].owner;
        }
        self.entries[entry].call.is_some()
    }

    /// Whether the source of the item has this text.
    pub(super) fn spells(&self, entry: EntryId, text: &str) -> bool {
        let entry = &self.entries[entry];
        entry.tokens[entry.keyword..]
            .iter()
            .any(|&token| self.text_of(token).contains(text))
    }
}

impl std::fmt::Debug for Index {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Index").finish_non_exhaustive()
    }
}
