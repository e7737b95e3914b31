//! From where an item can be named.

use super::paths::segments;
use super::{EntryId, Index, RegionId};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, grammar, inside, plain, symbol_at};

impl Index {
    /// Whether what is hidden outside `reach` is seen from `viewer`. No viewer stands for several crates.
    pub(super) fn reaches(&self, reach: Option<RegionId>, viewer: Option<RegionId>) -> bool {
        reach.is_none_or(|module| viewer.is_some_and(|viewer| self.is_within(viewer, module)))
    }

    /// The innermost region that holds both, unless they are of different crates.
    pub(super) fn around_both(
        &self,
        mut one: Option<RegionId>,
        other: RegionId,
    ) -> Option<RegionId> {
        while let Some(region) = one.filter(|&region| !self.is_within(other, region)) {
            one = self.regions[region].parent;
        }
        one
    }

    /// The module outside which the item is hidden, if there is one.
    pub(super) fn reach(&mut self, id: EntryId) -> Option<RegionId> {
        let tokens = self.entries[id].tokens.clone();
        let start = grammar::attributes(&tokens, 0);
        let is_fragment =
            symbol_at(&tokens, start) >= ANY_FRAGMENT && symbol_at(&tokens, start) <= VIS;
        let own = if is_fragment {
            plain(&tokens[start..after(&tokens, start)])
        } else {
            Vec::new()
        };
        let written = if is_fragment { &own } else { &tokens[start..] };
        let path = match (
            symbol_at(written, 0),
            symbol_at(written, 1),
            symbol_at(written, 2),
        ) {
            (PUB, PAREN, IN) => segments(&plain(&inside(written, 1)[1..])),
            (PUB, PAREN, name) => vec![name],
            (PUB, ..) => return None,
            _ => return Some(self.module_of(self.entries[id].region)),
        };
        Some(self.module_at(id, &path))
    }

    /// The module that a visibility names, which holds `from`. No import takes part in that.
    pub(in crate::scope) fn module_at(&mut self, from: EntryId, path: &[Symbol]) -> RegionId {
        let own = self.module_of(self.entries[from].region);
        let root = self.open(self.crates[self.crate_of(from)].root);
        let mut module = if matches!(path.first(), Some(&(SELF | SUPER))) {
            own
        } else {
            root
        };
        for &name in path {
            module = match name {
                SUPER => self.regions[module]
                    .parent
                    .map_or(root, |parent| self.module_of(parent)),
                NONE | SELF | CRATE => module,
                _ if self.crate_named(name).is_some() => root,
                _ => {
                    let mut named = self.regions[module]
                        .named
                        .get(&(name as usize))
                        .into_iter()
                        .flatten();
                    let holds = |&body: &RegionId| self.is_within(own, body);
                    named
                        .find_map(|&entry| self.entries[entry].body.filter(holds))
                        .unwrap_or(root)
                }
            };
        }
        module
    }

    /// Whether `outer` is or holds `inner`. A crate's root holds even a file whose module is not known.
    pub(in crate::scope) fn is_within(&self, inner: RegionId, outer: RegionId) -> bool {
        let mut around = Some(inner);
        while let Some(region) = around.filter(|&region| region != outer) {
            around = self.regions[region].parent;
        }
        around.is_some() || self.regions[outer].owner == self.crates[self.regions[inner].krate].root
    }
}
