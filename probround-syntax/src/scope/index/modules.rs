//! Opens the body of an item, which for a module may be another file.

use super::attributes::{Attributes, REWRITTEN, UNKNOWN_PATH};
use super::scan::{last_tree, Site};
use super::{CrateId, EntryId, FileId, Folder, Index, Kind, Progress, Region, RegionId};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{Token, Tokens};
use std::path::PathBuf;

/// How deep modules, blocks and calls of macros may nest. The compiler allows 128 calls by default.
pub const MAX_DEPTH: usize = 300;

impl Index {
    /// The region of the item's body. The macros that are called in it are not expanded yet.
    pub(in crate::scope) fn open(&mut self, entry: EntryId) -> RegionId {
        if let Some(region) = self.entries[entry].body {
            return region;
        }
        let (kind, tokens) = (self.entries[entry].kind, self.entries[entry].tokens.clone());
        let mut site = self.site_inside(entry);
        if let Kind::Function | Kind::Constant = kind {
            self.add_blocks(&mut site, &tokens, &Attributes::default());
            return site.region;
        }
        let body = match kind {
            _ if site.depth > MAX_DEPTH => None,
            Kind::Module => self.module_body(entry, &mut site),
            _ => self.inside(&tokens, last_tree(&tokens, 0)),
        };
        match body {
            Some(body) => self.scan(&mut site, &body),
            None => {
                self.regions[site.region].is_unread = true;
                self.add_gap(entry, Progress::Unknown);
            }
        }
        self.entries[entry].last = site.before;
        site.region
    }

    /// Gives the item an empty body.
    pub(super) fn site_inside(&mut self, entry: EntryId) -> Site {
        let mut site = self.site_of(entry);
        if self.regions[site.region].owner != entry {
            self.regions.push(Region {
                krate: self.regions[site.region].krate,
                parent: Some(site.region),
                owner: entry,
                ..Region::default()
            });
            site.region = self.regions.len() - 1;
        }
        site.depth += 1;
        self.entries[entry].body = Some(site.region);
        site
    }

    pub(super) fn add_gap(&mut self, entry: EntryId, progress: Progress) {
        self.entries[entry].progress = progress;
        let krate = self.crate_of(entry);
        self.crates[krate].gaps.push(entry);
    }

    /// The items of a module. `site` gets the folder in which its own modules lie.
    fn module_body(&mut self, module: EntryId, site: &mut Site) -> Option<Tokens> {
        let (tokens, flags) = (
            self.entries[module].tokens.clone(),
            self.entries[module].attributes.flags,
        );
        if flags & (UNKNOWN_PATH | REWRITTEN) != 0 && !self.is_inline(module) {
            return None;
        } else if self.is_inline(module) {
            let modules = self.place_of(module)?;
            self.folders.push(Folder {
                file: self.folders[site.folder].file,
                base: modules.clone(),
                modules,
            });
            site.folder = self.folders.len() - 1;
            return self.inside(&tokens, last_tree(&tokens, 0));
        } else if !tokens.is_empty() {
            site.folder = self.module_folder(module)?;
        }
        let body = self.tokens_of(self.folders[site.folder].file)?;
        let mut attributes = self.entries[module].attributes.clone();
        self.read_attributes(self.crate_of(module), (&body, 0), true, &mut attributes);
        let is_off = attributes.is_off;
        self.entries[module].attributes = attributes;
        Some(if is_off {
            Tokens::default()
        } else {
            body.into()
        })
    }

    pub(super) fn is_inline(&self, module: EntryId) -> bool {
        self.entries[module]
            .tokens
            .last()
            .is_some_and(|last| last.symbol != SEMICOLON)
    }

    /// The file that the module's `#[path]` names, or else the folder of its name.
    pub(super) fn place_of(&self, module: EntryId) -> Option<PathBuf> {
        let entry = &self.entries[module];
        let folder = &self.folders[entry.folder];
        Some(match entry.attributes.path {
            NONE => folder.modules.join(self.symbols.text(entry.name)),
            literal => folder.base.join(string(self.symbols.text(literal))?),
        })
    }

    pub(super) fn module_folder(&mut self, module: EntryId) -> Option<usize> {
        let place = self.place_of(module)?;
        let has_path = self.entries[module].attributes.path != NONE;
        let mut file = self.file(&if has_path {
            place.clone()
        } else {
            place.with_extension("rs")
        });
        if !has_path && self.files[file].text.is_none() {
            file = self.file(&place.join("mod.rs"));
        }
        if self.is_inside_file(module, file) {
            return None;
        }
        let folder = self.folder_beside(file);
        if !has_path {
            self.folders[folder].modules = place;
        }
        Some(folder)
    }

    /// Whether reading `file` at `entry` would go round in a circle.
    pub(super) fn is_inside_file(&self, mut entry: EntryId, file: FileId) -> bool {
        loop {
            let own = &self.entries[entry];
            let outer = own.call.unwrap_or(self.regions[own.region].owner);
            if self.folders[own.folder].file == file || outer == entry {
                return self.folders[own.folder].file == file;
            }
            entry = outer;
        }
    }

    /// The region of the item's body, with the output of the macros that are called in it.
    pub(in crate::scope) fn contents(&mut self, entry: EntryId) -> RegionId {
        let region = self.open(entry);
        self.expand_calls(region, EntryId::MAX);
        region
    }

    /// Opens every module of the crate that is outside functions, or stops once `is_enough`.
    pub(super) fn walk(&mut self, krate: CrateId, is_enough: &dyn Fn(&Self) -> bool) {
        let (mut pending, cuts) = (vec![self.crates[krate].root], self.search.cuts);
        while let Some(module) = pending.pop() {
            if self.crates[krate].is_walked || is_enough(self) {
                return;
            }
            let region = self.contents(module);
            for &entry in self.regions[region].entries.iter().rev() {
                if let Kind::Module = self.entries[entry].kind {
                    pending.push(entry);
                }
            }
        }
        self.crates[krate].is_walked = cuts == self.search.cuts || self.search.is_idle();
    }

    /// The path that the arguments of `include!` give.
    pub(super) fn text_from(&mut self, krate: CrateId, tokens: &[Token]) -> Option<String> {
        use crate::scope::tokens::{grammar, inside, split};
        let Some(group) = grammar::macro_call(tokens, 0) else {
            return string(self.symbols.text(tokens.first()?.symbol));
        };
        let (arguments, mut text) = (split(inside(tokens, group)), String::new());
        match self.symbols.text(tokens[group - 2].symbol) {
            "env" => {
                let name = self.text_from(krate, arguments.first()?)?;
                self.build.variable(&self.crates[krate].key, &name)
            }
            "concat" => {
                for argument in arguments {
                    text += &self.text_from(krate, argument)?;
                }
                Some(text)
            }
            _ => None,
        }
    }
}

/// The value of a string literal.
fn string(literal: &str) -> Option<String> {
    syn::parse_str::<syn::LitStr>(literal)
        .ok()
        .map(|literal| literal.value())
}
