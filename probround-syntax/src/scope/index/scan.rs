//! Finds the items among some tokens, by their keywords and brackets alone.

use super::attributes::{Attributes, MACRO_EXPORT, MACRO_USE};
use super::{Entry, EntryId, Import, Index, Kind, Progress, RegionId};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{self, after, grammar, inside, plain, split, symbol_at, Token, Tokens};

/// Where the next item will stand.
#[derive(Clone)]
pub struct Site {
    pub region: RegionId,
    pub before: Option<EntryId>,
    pub folder: usize,
    pub call: Option<EntryId>,
    pub depth: usize,
    /// Those that it has from the call or `extern` block around it.
    pub attributes: Attributes,
}

impl Index {
    /// The place of `entry` itself.
    pub(super) fn site_of(&self, entry: EntryId) -> Site {
        let entry = &self.entries[entry];
        Site {
            region: entry.region,
            before: entry.before,
            folder: entry.folder,
            call: entry.call,
            depth: entry.depth,
            attributes: Attributes::default(),
        }
    }

    /// Adds the items among `tokens`, which are those of a module, an impl or a block.
    pub(super) fn scan(&mut self, site: &mut Site, tokens: &Tokens) {
        let (all, mut at): (&[Token], _) = (tokens, 0);
        let is_code = matches!(self.kind_of(site.region), Kind::Block);
        while at < all.len() {
            let (krate, mut attributes) =
                (self.regions[site.region].krate, site.attributes.clone());
            let start = self.read_attributes(krate, (all, at), true, &mut Attributes::default());
            let head = self.read_attributes(krate, (all, start), false, &mut attributes);
            let keyword = grammar::keyword(all, head);
            let end = match keyword {
                None if is_code => grammar::statement(all, head),
                _ => grammar::item(all, head),
            };
            // What is not Rust, or is an arm or a field, ends where the next thing may start.
            let end = end
                .unwrap_or_else(|| after(all, head))
                .max(at + 1)
                .min(all.len());
            at = end;
            if attributes.is_off || head >= end {
                continue;
            }
            let (item, head) = (tokens.part(start..end), head - start);
            let is_call = || {
                grammar::macro_call(&item, head)
                    .is_some_and(|group| after(&item, group) + 1 >= item.len())
            };
            match keyword {
                Some(keyword) => self.add_item(site, item, keyword - start, attributes),
                None if matches!(item[head].symbol, ITEM | STMT | ANY_FRAGMENT)
                    && after(&item, head) == item.len() =>
                {
                    // The attributes before a fragment belong to the item in it.
                    let whole = [&item[..head], inside(&item, head)].concat();
                    self.scan(site, &whole.into());
                }
                None if is_call() => {
                    self.add(site, (Kind::MacroCall, NONE), item, head, attributes);
                }
                None if is_code => self.add_blocks(site, &item, &attributes),
                None => {}
            }
        }
    }

    /// Adds the outermost braces among `tokens`, in which there may be more items.
    pub(super) fn add_blocks(&mut self, site: &mut Site, tokens: &Tokens, attributes: &Attributes) {
        let mut at = 0;
        while at < tokens.len() {
            if tokens[at].symbol == BRACE {
                let braces = tokens.part(at..after(tokens, at));
                self.add(site, (Kind::Block, NONE), braces, 0, attributes.clone());
                at = after(tokens, at);
            } else {
                at += 1;
            }
        }
    }

    fn add_item(
        &mut self,
        site: &mut Site,
        tokens: Tokens,
        keyword: usize,
        mut attributes: Attributes,
    ) {
        let name_at = |offset: usize| symbol_at(&tokens, keyword + offset);
        let last = last_tree(&tokens, keyword);
        let has_inner = match tokens[last].kind {
            tokens::Kind::Deferred => tokens[last].flags & tokens::HAS_INNER_ATTRIBUTE != 0,
            _ => symbol_at(&tokens, last + 1) == POUND && name_at(0) != MACRO_RULES,
        };
        if let Some(body) = has_inner.then(|| self.inside(&tokens, last)).flatten() {
            self.read_attributes(
                self.regions[site.region].krate,
                (&body, 0),
                true,
                &mut attributes,
            );
        }
        let what = match (name_at(0), name_at(1)) {
            _ if attributes.is_off => return,
            (FN, name) => (Kind::Function, name),
            (STATIC, MUT) => (Kind::Constant, name_at(2)),
            (CONST | STATIC, name) => (Kind::Constant, name),
            (STRUCT | UNION, name) => (Kind::Struct, name),
            (ENUM, name) => (Kind::Enum, name),
            (TYPE, name) => (Kind::Alias, name),
            (TRAIT, name) => (Kind::Trait, name),
            (MOD, name) => (Kind::Module, name),
            (IMPL, _) => (Kind::Impl, NONE),
            (USE, _) => (Kind::Use, NONE),
            (MACRO_RULES, _) => (Kind::MacroRules, name_at(2)),
            (_, CRATE) => (
                Kind::ExternCrate,
                name_at(if name_at(3) == AS { 4 } else { 2 }),
            ),
            _ => {
                let (first, body) = (self.entries.len(), self.inside(&tokens, last));
                self.scan(
                    &mut Site {
                        attributes,
                        ..site.clone()
                    },
                    &body.unwrap_or_default(),
                );
                for entry in &mut self.entries[first..] {
                    if let Kind::Function | Kind::Constant = entry.kind {
                        entry.kind = Kind::Foreign;
                    }
                }
                return;
            }
        };
        let entry = self.add(site, what, tokens.clone(), keyword, attributes);
        if let Kind::Use = what.0 {
            let tree = self.lexed(&tokens[keyword + 1..last]).unwrap_or_default();
            self.add_imports(entry, Vec::new(), &plain(&tree));
        }
    }

    /// Makes an entry, which no lookup finds.
    pub(super) fn entry(&mut self, site: &Site, (kind, name): (Kind, Symbol)) -> EntryId {
        self.entries.push(Entry {
            kind,
            name,
            region: site.region,
            tokens: Tokens::default(),
            keyword: 0,
            attributes: Attributes::default(),
            call: site.call,
            before: site.before,
            last: None,
            folder: site.folder,
            depth: site.depth,
            body: None,
            progress: Progress::Pending(0),
            rules: None,
        });
        self.entries.len() - 1
    }

    fn add(
        &mut self,
        site: &mut Site,
        (kind, name): (Kind, Symbol),
        tokens: Tokens,
        keyword: usize,
        attributes: Attributes,
    ) -> EntryId {
        let (id, flags) = (self.entry(site, (kind, name)), attributes.flags);
        let (entry, region) = (&mut self.entries[id], &mut self.regions[site.region]);
        (entry.tokens, entry.keyword, entry.attributes) = (tokens, keyword, attributes);
        region.entries.push(id);
        if name != NONE {
            region
                .named
                .get_or_insert_with(name as usize, Vec::new)
                .push(id);
        }
        match kind {
            Kind::MacroCall => region.calls.push(id),
            Kind::ExternCrate if flags & MACRO_USE != 0 => region.macro_crates.push(id),
            Kind::MacroRules if flags & MACRO_EXPORT != 0 => {
                self.crates[region.krate].exported.push(id)
            }
            _ => {}
        }
        match kind {
            Kind::MacroRules if region.is_live => {}
            Kind::MacroRules | Kind::MacroCall => site.before = Some(id),
            // Its file may start with `#![macro_use]`.
            Kind::Module => site.before = Some(id),
            _ => {}
        }
        id
    }

    /// Adds the leaves of a `use` tree that follows `path`.
    fn add_imports(&mut self, entry: EntryId, mut path: Vec<Symbol>, tree: &[Token]) {
        let mut at = 0;
        if symbol_at(tree, 0) == PATH {
            path.push(NONE);
            at = 1;
        }
        while symbol_at(tree, at + 1) == PATH {
            path.push(tree[at].symbol);
            at += 2;
        }
        let last = symbol_at(tree, at);
        let is_self = last == SELF && !path.is_empty();
        let name = match last {
            BRACE => {
                for part in split(inside(tree, at)) {
                    self.add_imports(entry, path.clone(), part);
                }
                return;
            }
            CLOSE => return,
            STAR => NONE,
            _ => {
                if !is_self {
                    path.push(last);
                }
                match symbol_at(tree, at + 1) {
                    AS => symbol_at(tree, at + 2),
                    _ => path[path.len() - 1],
                }
            }
        };
        let imports = &mut self.regions[self.entries[entry].region].imports;
        imports
            .get_or_insert_with(name as usize, Vec::new)
            .push(self.imports.len());
        self.imports.push(Import {
            entry,
            path,
            is_self,
        });
    }
}

/// The index of the last token or group, from `at` on.
pub fn last_tree(tokens: &[Token], mut at: usize) -> usize {
    while at + (tokens[at].len as usize) < tokens.len() {
        at += tokens[at].len as usize;
    }
    at
}
