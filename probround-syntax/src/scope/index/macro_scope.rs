//! Finds a `macro_rules!` by the order in which code is written, or among a crate's exported ones.

use super::attributes::MACRO_USE;
use super::{Binding, CrateId, EntryId, Index, Kind, Progress, RegionId, Target};
use crate::scope::tokens::extent::has_inner_attributes;
use crate::scope::tokens::symbol::Symbol;
use crate::scope::Doubt;

impl Index {
    /// The `macro_rules!` of this name that is written before `from`, and is in scope there.
    pub(super) fn textual(
        &mut self,
        from: EntryId,
        name: Symbol,
    ) -> Result<Option<Binding>, Doubt> {
        let mut found = self.macros_being_run(self.entries[from].region, name);
        let mut event = self.entries[from].before;
        while let Some(id) = self.last_with_macros(event) {
            let entry = &self.entries[id];
            match (entry.kind, entry.progress) {
                (Kind::MacroRules, _) if entry.name == name => {
                    found.push(id);
                    if !self.is_in_doubt(id, from) {
                        break;
                    }
                }
                (Kind::MacroCall, Progress::Pending(_)) => self.expand_calls(entry.region, id),
                (Kind::Module, _) if entry.body.is_none() => drop(self.open(id)),
                _ => {}
            }
            // A call that cannot be expanded may define the name too, but the compiler rejects a use
            // of such a macro that hides another.
            event = self.entries[id].last.or(self.entries[id].before);
        }
        match found[..] {
            [] => Ok(None),
            [only] if self.is_standard_macro(name) && self.is_in_doubt(only, from) => {
                Err(Doubt::Conditional)
            }
            [only]
                if self.is_standard_macro(name)
                    && self.regions[self.entries[only].region].is_live =>
            {
                Err(Doubt::Twice)
            }
            [only] => Ok(Some(self.binding(
                only,
                Target::Item(only, Vec::new()),
                None,
            ))),
            [first, ..] if self.is_in_doubt(first, from) => Err(Doubt::Conditional),
            _ => Err(Doubt::Twice),
        }
    }

    /// The entry, or the last before it that is not a module which keeps its macros to itself. Such
    /// modules are bypassed from then on.
    fn last_with_macros(&mut self, mut entry: Option<EntryId>) -> Option<EntryId> {
        let mut passed = Vec::new();
        while let Some(id) = entry {
            if self.entries[id].kind != Kind::Module || self.shares_macros(id) {
                break;
            }
            passed.push(id);
            entry = self.entries[id].before;
        }
        for module in passed {
            self.entries[module].before = entry;
        }
        entry
    }

    /// Whether the module has `macro_use`. Its file is lexed only if that may have the attribute.
    fn shares_macros(&mut self, module: EntryId) -> bool {
        let entry = &self.entries[module];
        if entry.body.is_none() && entry.progress != Progress::Done && !self.is_inline(module) {
            self.entries[module].progress = Progress::Done;
            let folder = self.module_folder(module);
            let text =
                folder.and_then(|folder| self.files[self.folders[folder].file].text.as_ref());
            if text.is_some_and(|text| has_inner_attributes(text) && text.contains("macro_use")) {
                self.open(module);
            }
        }
        self.entries[module].attributes.flags & MACRO_USE != 0
    }

    fn macros_being_run(&self, region: RegionId, name: Symbol) -> Vec<EntryId> {
        let (mut found, mut around) = (Vec::new(), Some(region));
        while let Some(region) = around {
            let region = &self.regions[region];
            if let (true, Some(named)) = (region.is_live, region.named.get(&(name as usize))) {
                found.extend(
                    named
                        .iter()
                        .filter(|&&id| self.entries[id].kind == Kind::MacroRules),
                );
            }
            around = region.parent;
        }
        found
    }

    /// The `#[macro_export]` macros of this name.
    pub(super) fn exported(&mut self, krate: CrateId, name: Symbol) -> Vec<Binding> {
        let is_certain = |index: &Self, id: EntryId| {
            index.entries[id].name == name && !index.is_in_doubt(id, index.crates[krate].root)
        };
        self.walk(krate, &|index| {
            index.crates[krate]
                .exported
                .iter()
                .any(|&id| is_certain(index, id))
        });
        let mut found = Vec::new();
        for &id in &self.crates[krate].exported {
            if self.entries[id].name == name {
                found.push(Binding {
                    is_maybe: !is_certain(self, id),
                    ..self.binding(id, Target::Item(id, Vec::new()), None)
                });
            }
        }
        found
    }
}
