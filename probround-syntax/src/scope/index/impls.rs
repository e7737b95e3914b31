//! Finds `impl` blocks by their trait and by the outermost constructors of their types.

use super::headers::Header;
use super::{CrateId, EntryId, Index, Kind, RegionId};
use crate::scope::tokens;
use crate::scope::tokens::symbol::Symbol;
use crate::scope::Table;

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
    pub writers: Table<bool, (usize, usize)>,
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

impl Index {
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
}
