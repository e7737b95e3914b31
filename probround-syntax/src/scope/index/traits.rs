//! Which traits are in scope, and the members of traits and impls.

use super::bindings::Binding;
use super::{EntryId, Index, Kind, Progress, RegionId, Target};
use crate::scope::tokens::symbol::*;
use crate::scope::{Doubt, Namespace, Table};

impl Index {
    /// The member of this name that a trait or impl itself has. Where `cfg` cannot be known, it must
    /// be in every build that has `from`.
    pub(in crate::scope) fn member(
        &mut self,
        owner: EntryId,
        (name, namespace): (Symbol, Namespace),
        from: EntryId,
    ) -> Result<Option<EntryId>, Doubt> {
        let region = self.contents(owner);
        let is_it = |entry: &EntryId| match self.entries[*entry].kind {
            Kind::Alias => namespace == Namespace::Types,
            kind => {
                matches!(kind, Kind::Function | Kind::Constant) && namespace == Namespace::Values
            }
        };
        let own = &self.regions[region];
        let found = own
            .named
            .get(&(name as usize))
            .and_then(|named| named.iter().copied().find(is_it));
        if found.is_some_and(|entry| self.is_rewritten(entry) || self.is_rewritten(owner)) {
            return Err(Doubt::Rewritten);
        }
        let own = &self.regions[region];
        let is_unexpanded = |&call: &EntryId| self.entries[call].progress != Progress::Done;
        match found {
            Some(entry) if self.is_in_doubt(entry, from) => Err(Doubt::Conditional),
            None if own.is_unread => Err(Doubt::Unreadable),
            None if own.calls.iter().any(is_unexpanded) => {
                let is_open =
                    self.entries[owner].kind == Kind::Impl && self.implements_trait(owner);
                if is_open || self.may_define(region, name).is_some() {
                    return Err(Doubt::Macro);
                }
                Ok(None)
            }
            found => Ok(found),
        }
    }

    /// The traits in scope next to `from`, with the imports of what is not read. A glob of that ends
    /// in `*`.
    pub(in crate::scope) fn traits_in_scope(&mut self, from: EntryId) -> Vec<Binding> {
        let (mut found, mut around) = (Vec::new(), Some(self.entries[from].region));
        while let Some(region) = around {
            let owner = self.regions[region].owner;
            around = self.regions[region].parent;
            match self.entries[owner].kind {
                Kind::Trait => found.push(Binding::of(Target::Item(owner, Vec::new()))),
                Kind::Impl => found.extend(self.implemented(owner).and_then(Result::ok)),
                kind @ (Kind::Module | Kind::Block) => {
                    if self.search.traits.get(&region).is_none() {
                        let own = self.traits_of(region);
                        self.search.traits.insert(region, own);
                    }
                    found.extend_from_slice(
                        self.search.traits.get(&region).map_or(&[], Vec::as_slice),
                    );
                    around = around.filter(|_| kind != Kind::Module);
                }
                _ => {}
            }
        }
        found
    }

    fn traits_of(&mut self, region: RegionId) -> Vec<Binding> {
        let (mut found, mut names) = (Vec::new(), Table::<Symbol>::default());
        let unseen = || Binding::of(Target::Outside(vec![CRATE, STAR]));
        // Each module that globs lead to, with a viewer and a route as for the lookup of a name.
        let (mut steps, mut next) = (vec![(region, Some(region), unseen())], 0);
        let mut seen = Table::default();
        seen.insert((region, region), ());
        while let Some((source, viewer, route)) = steps.get(next).cloned() {
            next += 1;
            self.expand_calls(source, EntryId::MAX);
            if self.regions[source].is_unread && source != region {
                found.push(unseen());
            }
            for &entry in &self.regions[source].entries {
                if let Kind::Trait = self.entries[entry].kind {
                    names.insert(self.entries[entry].name as usize, self.entries[entry].name);
                }
            }
            for name in self.regions[source].imports.keys().to_vec() {
                let name = name as Symbol;
                for import in self.imports_of(source, name) {
                    let reach = self.reach(self.imports[import].entry);
                    if !self.reaches(reach, viewer) {
                        continue;
                    } else if name != NONE && name != UNDERSCORE {
                        names.insert(name as usize, name);
                        continue;
                    }
                    let binding = match self.follow(import, Namespace::Types) {
                        Ok(Some(binding)) => self.through(&route, binding),
                        Ok(None) => continue,
                        Err(_) => unseen(),
                    };
                    match binding.target {
                        Target::Module(module) if name == NONE => {
                            let step =
                                (self.open(module), self.around_both(viewer, source), binding);
                            let viewer = step.1.unwrap_or(RegionId::MAX);
                            if seen.insert((step.0, viewer), ()) {
                                steps.push(step);
                            }
                        }
                        Target::Outside(_) if name == NONE => found.push(binding.followed_by(STAR)),
                        _ => found.push(binding),
                    }
                }
            }
        }
        for name in names.values {
            match self.within(region, name, Namespace::Types) {
                Ok(mut findings) => found.append(&mut findings.bindings),
                Err(_) => found.push(unseen()),
            }
        }
        found.retain(|binding| match &binding.target {
            Target::Item(entry, rest) => {
                rest.is_empty() && self.entries[*entry].kind == Kind::Trait
            }
            Target::Module(_) => false,
            Target::Outside(_) => true,
        });
        found
    }
}
