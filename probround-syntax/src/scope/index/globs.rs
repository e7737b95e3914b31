//! Follows glob imports in search of a name.

use super::bindings::{Binding, Findings, Target};
use super::gaps::Gap;
use super::scan::last_tree;
use super::{EntryId, Index, Kind, Progress, RegionId};
use crate::gather::Gather;
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{grammar, inside, split, symbol_at};
use crate::scope::{Doubt, Namespace, Table};

/// The glob imports of one region, by the names that they may bring. Without it, each name that is
/// looked up in a prelude of many modules would visit them all.
#[derive(Default)]
pub struct Globs {
    /// Those of modules that have no names but the ones that they spell out.
    by_name: Table<Vec<usize>>,
    others: Vec<usize>,
}

/// A module on the way along glob imports.
#[derive(Clone)]
struct Step {
    region: RegionId,
    /// The innermost region around all the importers so far, or none if they are of several crates.
    viewer: Option<RegionId>,
    /// What the globs so far add to a binding. Its target means nothing.
    route: Binding,
    /// Whether a macro on the way may hide what is found here.
    gap: Option<Gap>,
}

impl Index {
    pub(super) fn along_globs(
        &mut self,
        region: RegionId,
        name: Symbol,
        namespace: Namespace,
    ) -> Result<Findings, Doubt> {
        let mut steps = vec![Step {
            region,
            viewer: Some(region),
            route: Binding::of(Target::Module(0)),
            gap: None,
        }];
        let (mut findings, mut next) = (Findings::default(), 0);
        // The steps so far that lead to each module.
        let mut visits = Table::<Vec<usize>>::default();
        while let Some(mut step) = steps.get(next).cloned() {
            next += 1;
            let own = self.explicit(step.region, name, namespace)?;
            let is_settled = own.iter().any(|binding| !binding.is_maybe);
            for binding in own {
                self.note(&step, binding, &mut findings)?;
            }
            if is_settled {
                continue;
            }
            step.gap = step.gap.max(self.may_define(step.region, name));
            findings.is_open |= step.gap.is_some();
            for glob in self.globs_for(step.region, name) {
                let reach = self.reach(self.imports[glob].entry);
                if !self.reaches(reach, step.viewer) {
                    continue;
                }
                let Some(mut source) = self.follow(glob, Namespace::Types)? else {
                    continue;
                };
                source.reach = reach;
                let Target::Module(module) = source.target else {
                    match self.exports(&source.target, name, namespace) {
                        Some(true) => self.note(&step, source.followed_by(name), &mut findings)?,
                        known => findings.is_open |= known.is_none(),
                    }
                    continue;
                };
                let inner = Step {
                    region: self.open(module),
                    viewer: self.around_both(step.viewer, step.region),
                    route: self.through(&step.route, source),
                    gap: step.gap,
                };
                let state = |step: &Step| (step.viewer, step.route.reach, step.route.is_maybe);
                let earlier = visits.get_or_insert_with(inner.region, Vec::new);
                let is_new = earlier.iter().all(|&at| state(&steps[at]) != state(&inner));
                if inner.region != region && is_new {
                    earlier.push(steps.len());
                    steps.push(inner);
                }
            }
        }
        Ok(findings)
    }

    /// Adds a binding of the module at `step`, if the globs on the way bring it.
    fn note(&self, step: &Step, binding: Binding, findings: &mut Findings) -> Result<(), Doubt> {
        if !self.reaches(binding.reach, step.viewer) {
            return Ok(());
        }
        // The compiler confirms a standard constant, so only evidence against it counts.
        let is_read = !matches!(binding.target, Target::Outside(_));
        if step.gap == Some(Gap::Spelt) || (step.gap.is_some() && is_read) {
            return Err(Doubt::Macro);
        }
        findings.bindings.push(self.through(&step.route, binding));
        Ok(())
    }

    /// Whether an enum, or a module that is not read, has this name.
    fn exports(&mut self, source: &Target, name: Symbol, namespace: Namespace) -> Option<bool> {
        match source {
            _ if namespace == Namespace::Macros => Some(false),
            Target::Outside(path) => {
                let path = path
                    .iter()
                    .map(|&name| self.symbols.text(name).to_owned())
                    .gather();
                (self.exports)(&path, self.symbols.text(name))
            }
            Target::Item(id, _) if self.entries[*id].kind == Kind::Enum => {
                let tokens = self.configured_entry(*id, &mut Vec::new())?;
                let body = inside(&tokens, last_tree(&tokens, 0));
                let variants = split(body);
                Some(
                    variants
                        .iter()
                        .any(|own| symbol_at(own, grammar::attributes(own, 0)) == name),
                )
            }
            _ => None,
        }
    }

    /// The glob imports of the region that may bring this name.
    fn globs_for(&mut self, region: RegionId, name: Symbol) -> Vec<usize> {
        if self.regions[region].imports.get(&(NONE as usize)).is_none() {
            return Vec::new();
        } else if self.search.globs.get(&region).is_none() {
            let cuts = self.search.cuts;
            let globs = self.sorted_globs(region);
            // A module whose macros or imports are under way may yet get more names.
            if self.search.cuts != cuts || !self.is_expanded(region) {
                return self.imports_of(region, NONE);
            }
            self.search.globs.insert(region, globs);
        }
        let mut found = Vec::new();
        if let Some(globs) = self.search.globs.get(&region) {
            found.extend(globs.by_name.get(&(name as usize)).into_iter().flatten());
            found.extend_from_slice(&globs.others);
        }
        found
    }

    fn sorted_globs(&mut self, region: RegionId) -> Globs {
        let mut globs = Globs::default();
        for glob in self.imports_of(region, NONE) {
            let Some(source) = self.closed_source(region, glob) else {
                globs.others.push(glob);
                continue;
            };
            let source = &self.regions[source];
            for &name in source.named.keys().iter().chain(source.imports.keys()) {
                let own = globs.by_name.get_or_insert_with(name, Vec::new);
                if own.last() != Some(&glob) {
                    own.push(glob);
                }
            }
        }
        globs
    }

    /// The module that a glob of `region` imports from, if that shows `region` no names but those
    /// of its own items and named imports.
    fn closed_source(&mut self, region: RegionId, glob: usize) -> Option<RegionId> {
        // A private glob is often of no concern, and its module need not be read.
        if self.reach(self.imports[glob].entry) == Some(region)
            && self.regions[region].parent.is_some()
        {
            return None;
        }
        let Target::Module(module) = self.follow(glob, Namespace::Types).ok()??.target else {
            return None;
        };
        let source = self.contents(module);
        let own = &self.regions[source];
        let is_done = |&call: &EntryId| self.entries[call].progress == Progress::Done;
        // A crate's root has the exported macros of all its modules.
        let is_plain = own.parent.is_some() && !own.is_unread && own.calls.iter().all(is_done);
        if !is_plain || self.is_within(region, source) {
            return None;
        }
        let mut inner = self.imports_of(source, NONE).into_iter();
        let is_closed = inner.all(|glob| self.reach(self.imports[glob].entry) == Some(source));
        is_closed.then_some(source)
    }

    fn is_expanded(&self, region: RegionId) -> bool {
        self.regions[region].settled == self.regions[region].calls.len()
    }
}
