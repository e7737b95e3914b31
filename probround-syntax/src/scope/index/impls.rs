//! Finds `impl` blocks by their trait and by the outermost constructors of their types.

use super::bindings::Binding;
use super::paths::segments;
use super::{CrateId, EntryId, Index, Kind, Progress, RegionId, Target};
use crate::scope::tokens::lex::is_word_byte;
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{self, grammar, inside, kind_at, plain, symbol_at, Token};
use crate::scope::{Doubt, Namespace, Table};

/// How many aliases, or macros that call macros, are followed in a row.
const MAX_STEPS: usize = 8;

/// What an `impl` implements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TraitKey {
    Inherent,
    Defined(EntryId),
    /// A trait that is not read, by its last segment.
    Outside(Symbol),
}

/// The outermost constructor of a type, behind all its references.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HeadKey {
    Any,
    Defined(EntryId),
    /// By the name that [`Head::Builtin`](crate::scope::Head::Builtin) gives it.
    Builtin(Symbol),
}

#[derive(Default)]
pub struct Impls {
    /// For each trait, the impls whose types have not been looked at.
    unsorted: Table<Vec<EntryId>>,
    /// By trait and the head of `Self`, each with the head of the trait's first argument.
    sorted: Table<Vec<(EntryId, HeadKey)>, (usize, usize)>,
    /// Whether a macro of some name may write items, by the region of the call.
    writers: Table<bool, (usize, usize)>,
}

/// The key of the list that has all the impls of a trait.
const EVERY_HEAD: usize = usize::MAX;

impl TraitKey {
    fn number(self) -> usize {
        match self {
            Self::Inherent => 0,
            Self::Defined(entry) => 2 * entry + 1,
            Self::Outside(name) => 2 * name as usize + 2,
        }
    }
}

impl HeadKey {
    fn number(self) -> usize {
        match self {
            Self::Any => 0,
            Self::Defined(entry) => 2 * entry + 1,
            Self::Builtin(name) => 2 * name as usize + 2,
        }
    }
}

/// The parts of an impl's header.
struct Header {
    generics: Vec<Token>,
    /// Empty for an inherent impl.
    implemented: Vec<Token>,
    ty: Vec<Token>,
}

impl Index {
    fn header(&self, block: EntryId) -> Header {
        let entry = &self.entries[block];
        let tokens = &entry.tokens[entry.keyword + 1..];
        let has_generics = symbol_at(tokens, 0) == LESS && symbol_at(tokens, 2) != AS;
        let start = if has_generics {
            grammar::closing_angle(tokens, 0).0
        } else {
            0
        };
        let middle = grammar::until_in_types(tokens, start, &[FOR, WHERE, BRACE]);
        let first = if symbol_at(tokens, middle) == FOR {
            middle + 1
        } else {
            start
        };
        Header {
            generics: tokens[..start].to_vec(),
            implemented: plain(&tokens[start..first.max(start + 1) - 1]),
            ty: plain(&tokens[first..grammar::until_in_types(tokens, first, &[WHERE, BRACE])]),
        }
    }

    pub(in crate::scope) fn implements_trait(&self, block: EntryId) -> bool {
        !self.header(block).implemented.is_empty()
    }

    /// The trait of an impl, unless it is an inherent one.
    pub(super) fn implemented(&mut self, block: EntryId) -> Option<Result<Binding, Doubt>> {
        let tokens = self.header(block).implemented;
        (!tokens.is_empty()).then(|| self.resolve(block, &segments(&tokens), Namespace::Types))
    }

    /// The impls among those listed so far whose `Self` and first argument may have these heads.
    pub(in crate::scope) fn impls(
        &mut self,
        of: TraitKey,
        [own, argument]: [HeadKey; 2],
    ) -> Vec<EntryId> {
        let of = of.number();
        for block in std::mem::take(self.impls.unsorted.get_or_insert_with(of, Vec::new)) {
            let [own, argument] = self.heads(block);
            for key in [own.number(), EVERY_HEAD] {
                self.impls
                    .sorted
                    .get_or_insert_with((of, key), Vec::new)
                    .push((block, argument));
            }
        }
        let mut found = Vec::new();
        let keys = [own.number(), HeadKey::Any.number()];
        for &key in if own == HeadKey::Any {
            &[EVERY_HEAD]
        } else {
            &keys[..]
        } {
            for &(block, head) in self.impls.sorted.get(&(of, key)).into_iter().flatten() {
                if head == argument || head == HeadKey::Any || argument == HeadKey::Any {
                    found.push(block);
                }
            }
        }
        found
    }

    /// The impls of a trait in blocks that are being run: all, or those whose header names a local item.
    pub(in crate::scope) fn impls_being_run(
        &mut self,
        blocks: &[RegionId],
        of: TraitKey,
        all: bool,
    ) -> Vec<EntryId> {
        let (mut entries, mut next, mut found) = (Vec::new(), 0, Vec::new());
        for &block in blocks {
            self.expand_calls(block, EntryId::MAX);
            entries.extend_from_slice(&self.regions[block].entries);
        }
        while let Some(&entry) = entries.get(next) {
            next += 1;
            if self.entries[entry].kind == Kind::Module {
                let body = self.contents(entry);
                entries.extend_from_slice(&self.regions[body].entries);
            }
        }
        for &block in &entries {
            if self.entries[block].kind == Kind::Impl && self.trait_key(block) == of {
                let Header {
                    implemented, ty, ..
                } = self.header(block);
                let is_local = |&local: &EntryId| {
                    let local = &self.entries[local];
                    matches!(local.kind, Kind::Struct | Kind::Enum | Kind::Trait)
                        && (tokens::mentions(&implemented, local.name)
                            || tokens::mentions(&ty, local.name))
                };
                if all || entries.iter().any(is_local) {
                    found.push(block);
                }
            }
        }
        found
    }

    pub(in crate::scope) fn heads(&mut self, block: EntryId) -> [HeadKey; 2] {
        let Header {
            generics,
            implemented,
            ty,
        } = self.header(block);
        let own = self.head(block, &ty, &generics, 0);
        let arguments = implemented.iter().position(|token| token.symbol == LESS);
        let argument = match arguments.map(|at| &implemented[at + 1..]) {
            Some(first) if matches!(kind_at(first, 0), tokens::Kind::Lifetime) => HeadKey::Any,
            Some(
                [Token {
                    symbol: SELF_TYPE, ..
                }, Token {
                    symbol: GREATER, ..
                }],
            ) => own,
            Some(first) => self.head(block, first, &generics, 0),
            None => HeadKey::Any,
        };
        [own, argument]
    }

    /// The head of the type that `ty` starts with, which is written in `from`.
    fn head(
        &mut self,
        from: EntryId,
        mut ty: &[Token],
        generics: &[Token],
        steps: usize,
    ) -> HeadKey {
        while matches!(symbol_at(ty, 0), AND | AND_AND | MUT | DYN)
            || matches!(kind_at(ty, 0), tokens::Kind::Lifetime)
        {
            ty = &ty[1..];
        }
        let path = segments(ty);
        let end = grammar::path(ty, 0, true).unwrap_or(0);
        let is_parameter = |pair: &[Token]| {
            matches!(pair[0].symbol, LESS | COMMA | CONST) && pair[1].symbol == path[0]
        };
        match symbol_at(ty, 0) {
            BRACKET => return HeadKey::Builtin(self.symbols.of("[]")),
            PAREN if tokens::split(inside(ty, 0)).len() != 1 => {
                return HeadKey::Builtin(self.symbols.of("()"))
            }
            _ if path.is_empty() || steps > MAX_STEPS || symbol_at(ty, end) == NOT => {
                return HeadKey::Any
            }
            _ if generics.windows(2).any(is_parameter) => return HeadKey::Any,
            _ => {}
        }
        match self
            .resolve(from, &path, Namespace::Types)
            .map(|binding| binding.target)
        {
            Ok(Target::Item(id, rest))
                if rest.is_empty() && self.entries[id].kind == Kind::Alias =>
            {
                let tokens = plain(&self.entries[id].tokens[self.entries[id].keyword..]);
                let (generics, aliased) =
                    tokens.split_at(grammar::until_in_types(&tokens, 0, &[EQUAL]));
                self.head(id, aliased.get(1..).unwrap_or(&[]), generics, steps + 1)
            }
            Ok(Target::Item(id, rest)) if rest.is_empty() => HeadKey::Defined(id),
            Ok(Target::Outside(path)) if path[0] != CRATE => match path[path.len() - 1] {
                primitive @ (BOOL | F32..=USIZE) => HeadKey::Builtin(primitive),
                name => match self.symbols.text(name) {
                    "Option" | "Result" if path.len() == 1 => HeadKey::Builtin(name),
                    "Vec" | "VecDeque" => HeadKey::Builtin(self.symbols.of("[]")),
                    _ => HeadKey::Any,
                },
            },
            _ => HeadKey::Any,
        }
    }

    /// Lists the impls of every module of the crate.
    pub(in crate::scope) fn list_crate(&mut self, krate: CrateId) {
        let root = self.open(self.crates[krate].root);
        self.list(root, true);
    }

    /// Lists the impls of the region, with those inside its functions and consts. Those of its modules
    /// are listed if they are in the same file, or if `is_deep`.
    pub(in crate::scope) fn list(&mut self, region: RegionId, is_deep: bool) {
        let [was_listed, was_deep] = self.regions[region].has_listed;
        if was_deep || (was_listed && !is_deep) || self.is_being_run(region) {
            return;
        }
        self.regions[region].has_listed = [true, is_deep];
        self.expand_calls(region, EntryId::MAX);
        for entry in self.regions[region].entries.clone() {
            let kind = self.entries[entry].kind;
            if kind == Kind::Impl && !was_listed {
                let key = self.trait_key(entry).number();
                self.impls
                    .unsorted
                    .get_or_insert_with(key, Vec::new)
                    .push(entry);
            }
            let is_wanted = match kind {
                Kind::Module => is_deep || self.is_inline(entry),
                Kind::Function | Kind::Constant | Kind::Impl | Kind::Trait | Kind::Block => {
                    is_deep && self.may_hold_items(entry)
                }
                _ => false,
            };
            if is_wanted {
                let body = self.open(entry);
                self.list(body, is_deep);
            }
        }
    }

    fn is_being_run(&self, region: RegionId) -> bool {
        let region = &self.regions[region];
        region.is_live
            || region
                .parent
                .is_some_and(|parent| self.is_being_run(parent))
    }

    /// An impl whose trait is in doubt is a gap.
    pub(in crate::scope) fn trait_key(&mut self, block: EntryId) -> TraitKey {
        match self
            .implemented(block)
            .map(|found| found.map(|binding| binding.target))
        {
            None => TraitKey::Inherent,
            Some(Ok(Target::Item(id, _))) => TraitKey::Defined(id),
            Some(Ok(Target::Outside(path))) if path[0] != CRATE => {
                TraitKey::Outside(path[path.len() - 1])
            }
            Some(_) => {
                self.add_gap(block, Progress::Unseen);
                TraitKey::Outside(NONE)
            }
        }
    }

    /// Whether there may be an impl inside the item, or a function that a macro writes.
    fn may_hold_items(&mut self, entry: EntryId) -> bool {
        let (tokens, keyword) = (
            self.entries[entry].tokens.clone(),
            self.entries[entry].keyword,
        );
        let first = keyword + usize::from(self.entries[entry].kind != Kind::Block);
        self.may_write_items(entry, &tokens[first..], 0)
    }

    fn may_write_items(&mut self, from: EntryId, tokens: &[Token], steps: usize) -> bool {
        let (mut called, mut at) = (Vec::new(), 0);
        while at < tokens.len() {
            let token = tokens[at];
            match token.symbol {
                IMPL if !matches!(
                    symbol_at(tokens, at.wrapping_sub(1)),
                    COLON | ARROW | AND | MUT | LESS
                ) =>
                {
                    return true
                }
                FN | ITEM if steps > 0 => return true,
                BRACE if token.flags & tokens::HAS_IMPL != 0 => return true,
                BRACE if token.flags & tokens::HAS_CALL != 0 => {
                    called.append(&mut self.macros_called_in(token))
                }
                NOT if grammar::is_arguments(tokens, at + 1) => {
                    let mut start = at - 1;
                    while start >= 2
                        && tokens[start - 1].symbol == PATH
                        && grammar::is_name(tokens, start - 2)
                    {
                        start -= 2;
                    }
                    called.push(segments(&tokens[start..at]));
                }
                _ => {}
            }
            at += 1;
        }
        called.iter().any(|path| self.is_writer(from, path, steps))
    }

    /// The paths before the `!`s in deferred braces.
    fn macros_called_in(&mut self, braces: Token) -> Vec<Vec<Symbol>> {
        let text = self.files[braces.file as usize]
            .text
            .clone()
            .unwrap_or_default();
        let (text, mut paths) = (
            &text[braces.start as usize..braces.end as usize],
            Vec::new(),
        );
        for (end, _) in text.match_indices('!') {
            let mut start = end;
            while is_word_byte(text.as_bytes()[start - 1]) || text.as_bytes()[start - 1] == b':' {
                start -= 1;
            }
            if start < end && text[end + 1..].trim_start().starts_with(['(', '[', '{']) {
                paths.push(
                    text[start..end]
                        .split("::")
                        .map(|name| self.symbols.of(name))
                        .collect(),
                );
            }
        }
        paths
    }

    fn is_writer(&mut self, from: EntryId, path: &[Symbol], steps: usize) -> bool {
        let name = path.last().copied().unwrap_or(NONE);
        let key = (self.module_of(self.entries[from].region), name as usize);
        if let Some(&known) = self.impls.writers.get(&key) {
            return known;
        }
        self.impls.writers.insert(key, false);
        let is_writer = match self
            .resolve(from, path, Namespace::Macros)
            .map(|binding| binding.target)
        {
            Ok(Target::Item(rules, _)) => {
                let tokens = self.entries[rules].tokens.clone();
                steps > MAX_STEPS || self.may_write_items(rules, &tokens, steps + 1)
            }
            _ => self.symbols.text(name) == "include",
        };
        self.impls.writers.insert(key, is_writer);
        is_writer
    }
}
