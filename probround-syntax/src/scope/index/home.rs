//! Finds an annotated function among the modules of its crate, or in the output of their macros.

use super::scan::last_tree;
use super::{CrateId, EntryId, FileId, Index, Kind, Progress, RegionId};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{mentions, symbol_at, Token, Tokens};
use std::path::Path;

/// The functions whose name is one token of a file.
#[derive(Clone, Default)]
pub struct Twins {
    pub functions: Vec<EntryId>,
    /// The macro whose rules or call have the token.
    pub writer: Option<EntryId>,
}

impl Index {
    /// The region that has the outermost items of `file`. If that is not exactly one module of the
    /// crate, it is a module with nothing around it.
    pub(in crate::scope) fn mount(&mut self, krate: CrateId, file: FileId) -> RegionId {
        if let Some(&known) = self.mounts.get(&(krate, file)) {
            return known;
        }
        let target = self.files[file].path.canonicalize().unwrap_or_default();
        let mut mounts = self.mounts_of(krate, file, Some(&target));
        // A file can be a module twice, and only `super` or an `include!` can tell the two apart.
        let is_settled = matches!(mounts[..], [(region, false)] if !self.names_parent(region));
        if !is_settled {
            mounts = self.mounts_of(krate, file, None);
        }
        let region = match mounts[..] {
            [(only, _)] => only,
            _ => {
                let module = self.outermost_module(krate, Some(file));
                let modules = self.files[file].path.with_extension("");
                if modules.is_dir() {
                    self.folders[self.entries[module].folder].modules = modules;
                }
                self.open(module)
            }
        };
        self.mounts.insert((krate, file), region);
        region
    }

    /// Whether the text of a file's module may name the module around it.
    fn names_parent(&self, region: RegionId) -> bool {
        self.regions[region].parent.is_some()
            && self.regions[region].entries.iter().any(|&entry| {
                let word = if self.entries[entry].kind == Kind::Module {
                    "super::super"
                } else {
                    "super"
                };
                let names = |token: &Token| {
                    token.symbol == SUPER
                        || (token.symbol == BRACE && self.text_of(*token).contains(word))
                };
                self.entries[entry].tokens.iter().any(names)
            })
    }

    /// The regions that have the items of `file`, each with whether it is by `include!`. With a
    /// `target`, only the modules whose place is on the way to that path are opened.
    fn mounts_of(
        &mut self,
        krate: CrateId,
        file: FileId,
        target: Option<&Path>,
    ) -> Vec<(RegionId, bool)> {
        let (mut pending, mut found) = (vec![self.crates[krate].root], Vec::new());
        while let Some(module) = pending.pop() {
            let region = self.open(module);
            let file_of =
                |index: &Self, entry: EntryId| index.folders[index.entries[entry].folder].file;
            let first = self.regions[region].entries.first();
            if first.is_some_and(|&entry| file_of(self, entry) == file) && !self.is_inline(module) {
                found.push((region, false));
                continue;
            }
            self.expand_calls(region, EntryId::MAX);
            let mut includes = Vec::new();
            for &entry in &self.regions[region].entries {
                let own = &self.entries[entry];
                let include = own
                    .call
                    .filter(|&call| file_of(self, entry) == file && file_of(self, call) != file);
                if include.is_some_and(|call| !includes.contains(&call)) {
                    includes.extend(include);
                    found.push((region, true));
                }
                if own.kind == Kind::Module
                    && include.is_none()
                    && target.is_none_or(|target| self.may_lead_to(entry, target))
                {
                    pending.push(entry);
                }
            }
        }
        found
    }

    fn may_lead_to(&self, module: EntryId, target: &Path) -> bool {
        let (entry, name) = (
            &self.entries[module],
            self.symbols.text(self.entries[module].name),
        );
        let is_on_the_way = |part: &Path| part.file_stem().is_some_and(|stem| stem == name);
        entry.attributes.path != NONE
            || self.is_inline(module)
            || target.ancestors().any(is_on_the_way)
    }

    /// The functions whose name starts at this offset of the file.
    pub(in crate::scope) fn functions_at(
        &mut self,
        krate: CrateId,
        file: FileId,
        offset: usize,
    ) -> Twins {
        let region = self.mount(krate, file);
        if let Some(known) = self.twins.get(&(region, offset)) {
            return known.clone();
        }
        let twins = self.find_twins(krate, region, (file as u32, offset as u32));
        self.twins.insert((region, offset), twins.clone());
        twins
    }

    fn find_twins(&mut self, krate: CrateId, region: RegionId, place: (u32, u32)) -> Twins {
        let mut twins = Twins::default();
        self.search_region(region, place, false, &mut twins);
        let Some(writer) = twins.writer else {
            if twins.functions.is_empty() {
                // The name may be written by a macro of another crate.
                self.search_crate(krate, region, place, &mut twins);
            }
            return twins;
        };
        if self.entries[writer].kind == Kind::MacroRules {
            self.search_crate(krate, region, place, &mut twins);
            let calls_it =
                |&gap: &EntryId| mentions(&self.entries[gap].tokens, self.entries[writer].name);
            if self.crates[krate].gaps.iter().any(calls_it) {
                twins.functions.clear();
            }
        } else if self.entries[writer].progress != Progress::Done {
            // A macro that was not expanded may put what is in its brackets anywhere.
            let tokens = self.entries[writer].tokens.clone();
            let group =
                crate::scope::tokens::grammar::macro_call(&tokens, self.entries[writer].keyword);
            let arguments = group
                .and_then(|group| self.inside(&tokens, group))
                .unwrap_or_default();
            let anchor = self.nowhere(krate, Some(&arguments));
            self.search_region(self.entries[anchor].region, place, false, &mut twins);
        }
        twins
    }

    fn search_crate(
        &mut self,
        krate: CrateId,
        mount: RegionId,
        place: (u32, u32),
        twins: &mut Twins,
    ) {
        twins.functions.clear();
        let root = self.open(self.crates[krate].root);
        let is_detached = mount != root && self.regions[mount].parent.is_none();
        for top in [root, mount].into_iter().take(1 + usize::from(is_detached)) {
            self.list(top, true);
            self.search_region(top, place, true, twins);
        }
    }

    /// Looks into the items that have the token, and with `is_thorough` into all that are open.
    fn search_region(
        &mut self,
        region: RegionId,
        place: (u32, u32),
        is_thorough: bool,
        twins: &mut Twins,
    ) {
        self.expand_calls(region, EntryId::MAX);
        for id in self.regions[region].entries.clone() {
            let entry = &self.entries[id];
            let has_token = covers(&entry.tokens, place, entry.call.is_some());
            let is_named = || {
                covers(
                    &entry.tokens[entry.keyword + 1..entry.keyword + 2],
                    place,
                    true,
                )
            };
            match entry.kind {
                Kind::Function if has_token && is_named() => twins.functions.push(id),
                Kind::MacroRules | Kind::MacroCall => {
                    let is_written_here =
                        has_token && !covers(&entry.tokens[..=entry.keyword], place, true);
                    let is_better = entry.progress != Progress::Done || twins.writer.is_none();
                    let has_rules = twins
                        .writer
                        .is_some_and(|writer| self.entries[writer].kind == Kind::MacroRules);
                    if is_written_here && is_better && !has_rules {
                        twins.writer = Some(id);
                    }
                }
                Kind::Function
                | Kind::Constant
                | Kind::Impl
                | Kind::Trait
                | Kind::Module
                | Kind::Block
                    if has_token || (is_thorough && entry.body.is_some()) =>
                {
                    let body = self.open(id);
                    self.search_region(body, place, is_thorough, twins);
                }
                _ => {}
            }
        }
    }

    /// All the functions of the crate with this name, but for those inside other functions.
    pub(in crate::scope) fn functions_named(
        &mut self,
        krate: CrateId,
        name: Symbol,
    ) -> Vec<EntryId> {
        let (mut pending, mut found) = (vec![self.crates[krate].root], Vec::new());
        let text = self.symbols.text(name).to_owned();
        while let Some(owner) = pending.pop() {
            let region = self.contents(owner);
            for &id in &self.regions[region].entries {
                let entry = &self.entries[id];
                let last = || entry.tokens[last_tree(&entry.tokens, 0)];
                match entry.kind {
                    Kind::Function if entry.name == name => found.push(id),
                    Kind::Module => pending.push(id),
                    Kind::Impl | Kind::Trait
                        if entry.call.is_some() || self.text_of(last()).contains(&text) =>
                    {
                        pending.push(id)
                    }
                    _ => {}
                }
            }
        }
        found
    }

    /// A place in a module of which nothing is known, but that it may have these items.
    pub(in crate::scope) fn nowhere(&mut self, krate: CrateId, items: Option<&Tokens>) -> EntryId {
        let module = self.outermost_module(krate, None);
        let mut site = self.site_inside(module);
        self.regions[site.region].is_unread = true;
        self.scan(&mut site, &items.cloned().unwrap_or_default());
        self.entry(&site, (Kind::Block, NONE))
    }

    /// A place in a block that is being run, which has these items and stands next to `outer`.
    pub(in crate::scope) fn live_block(&mut self, outer: EntryId, items: &Tokens) -> EntryId {
        let block = self.entry(&self.site_of(outer), (Kind::Block, NONE));
        let mut site = self.site_inside(block);
        self.regions[site.region].is_live = true;
        self.scan(&mut site, items);
        self.entry(&site, (Kind::Block, NONE))
    }

    /// The crate that each `$crate` in the item stands for, if that is the same.
    pub(in crate::scope) fn dollar_crate(&self, entry: EntryId) -> Option<Symbol> {
        let tokens = &self.entries[entry].tokens;
        let mut all = (0..tokens.len())
            .map(|at| symbol_at(tokens, at))
            .filter(|&symbol| self.crate_named(symbol).is_some());
        let first = all.next()?;
        all.all(|symbol| symbol == first).then_some(first)
    }
}

/// Whether one of the tokens has this byte. Those that no macro wrote are in order.
fn covers(tokens: &[Token], (file, offset): (u32, u32), is_generated: bool) -> bool {
    let spans = |first: &Token, last: &Token| {
        first.file == file && first.start <= offset && offset < last.end
    };
    match tokens {
        [first, .., last] if !is_generated => spans(first, last),
        _ => tokens.iter().any(|token| spans(token, token)),
    }
}
