//! The `impl` blocks and traits that the lowering asks for, and their members.

use super::Names;
use crate::gather::Gather;
use crate::scope::codebase::has_value;
use crate::scope::index::{CrateId, EntryId, HeadKey, Index, RegionId, Target, TraitKey};
use crate::scope::tokens::symbol::{self, Symbol};
use crate::scope::tokens::symbol_at;
use crate::scope::{Definition, Doubt, Meaning, Namespace, Scope};
use syn::{Item, ItemImpl};

/// The traits that are not read and have no parameter, so that only `Self` can bring a crate in.
const WITHOUT_PARAMETERS: &str = "Clone Copy Debug Default Deref DerefMut DoubleEndedIterator Drop \
    Eq ExactSizeIterator Float FloatConst FloatCore FromPrimitive IntoIterator Inv Iterator Neg Not \
    Num NumCast One Ord Real Signed Sized ToPrimitive Zero";

/// An `impl` block, without its members.
#[derive(Clone)]
pub(crate) struct Impl<'a> {
    pub header: &'a ItemImpl,
    pub scope: Scope<'a>,
    /// Whether a `cfg` that cannot be known may leave it out.
    pub is_in_doubt: bool,
    entry: EntryId,
}

/// The outermost constructor of a type, behind all its references.
#[derive(Clone, PartialEq)]
pub(crate) enum Head<'a> {
    Any,
    Defined(Definition<'a>),
    /// A primitive's name, `[]` for a sequence, `()` for a tuple, `Option`, `Result` or `other`.
    Builtin(&'static str),
}

/// How far to look for impls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// At least in the modules that define the trait and the types.
    Near,
    /// Wherever the orphan rule allows one.
    All,
}

impl<'a> Names<'a> {
    /// The inherent impls of this type, or of `dyn` of this trait, that may have a member of this name.
    pub fn inherent_impls(&self, of: &Definition<'a>, member: &str) -> Vec<Impl<'a>> {
        let Some(ty) = self.codebase.entry_of(of.item) else {
            return Vec::new();
        };
        let (home, name) = (self.home().anchor, self.index().symbols.name(member));
        let mut found = Vec::new();
        for reach in [Reach::Near, Reach::All] {
            let blocks = self.listed(
                TraitKey::Inherent,
                [HeadKey::Defined(ty), HeadKey::Any],
                reach,
            );
            let (index, mut doubtful) = (&mut *self.index(), Vec::new());
            found.clear();
            for block in blocks {
                match [Namespace::Values, Namespace::Types]
                    .map(|namespace| index.member(block, (name, namespace), home))
                {
                    [Ok(None), Ok(None)] => {}
                    [Ok(Some(_)), _] | [_, Ok(Some(_))] => found.push(block),
                    _ => doubtful.push(block),
                }
            }
            // A type has one member of a name, unless its impls are for different arguments.
            let is_own = |&block: &EntryId| index.heads(block)[0] == HeadKey::Defined(ty);
            if found.iter().any(is_own) && !is_generic(index, ty) {
                break;
            }
            found.append(&mut doubtful);
        }
        found
            .into_iter()
            .filter_map(|block| self.block(block))
            .gather()
    }

    /// The impls of this trait whose `Self` and first argument may have these heads.
    pub fn trait_impls(
        &self,
        of: &Meaning<'a>,
        heads: [&Head<'a>; 2],
        reach: Reach,
    ) -> Vec<Impl<'a>> {
        let of = match of {
            Meaning::Item(definition, _) => self
                .codebase
                .entry_of(definition.item)
                .map(TraitKey::Defined),
            Meaning::Outside(path) => path
                .last()
                .map(|name| TraitKey::Outside(self.index().symbols.name(name))),
            Meaning::Module(_) => None,
        };
        let heads = heads.map(|head| match head {
            Head::Any | Head::Builtin("other") => HeadKey::Any,
            Head::Defined(own) => self
                .codebase
                .entry_of(own.item)
                .map_or(HeadKey::Any, HeadKey::Defined),
            Head::Builtin(name) => HeadKey::Builtin(self.index().symbols.of(name)),
        });
        let blocks = of.map_or_else(Vec::new, |of| self.listed(of, heads, reach));
        blocks
            .into_iter()
            .filter_map(|block| self.block(block))
            .gather()
    }

    fn listed(&self, of: TraitKey, heads: [HeadKey; 2], reach: Reach) -> Vec<EntryId> {
        let (home, index) = (self.home(), &mut *self.index());
        let mut named = Vec::new();
        for head in heads {
            if let HeadKey::Defined(entry) = head {
                named.push(entry);
            }
        }
        let may_have_argument = match of {
            TraitKey::Inherent => false,
            TraitKey::Defined(entry) => {
                named.push(entry);
                is_generic(index, entry)
            }
            TraitKey::Outside(name) => !WITHOUT_PARAMETERS
                .split_whitespace()
                .any(|own| own == index.symbols.text(name)),
        };
        let mut crates: Vec<CrateId> = named.iter().map(|&entry| index.crate_of(entry)).gather();
        // A type that is not known yet can only come from a crate whose code has been met. So can a
        // second argument of a trait.
        let is_open =
            may_have_argument && (heads[1] == HeadKey::Any || matches!(of, TraitKey::Defined(_)));
        if heads[0] == HeadKey::Any || is_open {
            crates.push(self.file.krate);
            crates.extend_from_slice(&self.crates.borrow());
        }
        let mut regions: Vec<RegionId> = named
            .iter()
            .map(|&entry| index.entries[entry].region)
            .gather();
        if crates.contains(&self.file.krate) {
            regions.push(index.top_of(home.anchor, reach == Reach::All));
        }
        for region in regions {
            index.list(region, reach == Reach::All);
        }
        if reach == Reach::All {
            crates.iter().for_each(|&krate| index.list_crate(krate));
        }
        let mut found = index.impls(of, heads);
        found.retain(|&block| {
            crates.contains(&index.crate_of(block)) && index.is_mounted_with(block, home.anchor)
        });
        // The index has the impls inside functions too, but with types of its own for the local ones.
        let running: Vec<_> = self
            .blocks
            .borrow()
            .iter()
            .map(|(_, anchor)| index.entries[*anchor].region)
            .gather();
        let is_all_new = home.function.is_none();
        found.extend(index.impls_being_run(&running, of, is_all_new));
        found
    }

    pub(super) fn block(&self, entry: EntryId) -> Option<Impl<'a>> {
        let Item::Impl(header) = &self.codebase.item(entry)?.item else {
            return None;
        };
        let (scope, home) = (self.scope_of(entry), self.home().anchor);
        Some(Impl {
            header,
            scope,
            is_in_doubt: self.index().is_in_doubt(entry, home),
            entry,
        })
    }

    /// The function, const or type of this name that the block itself defines.
    pub fn member(
        &self,
        block: &Impl<'a>,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Definition<'a>>, Doubt> {
        if block.is_in_doubt && block.header.trait_.is_some() {
            return Err(Doubt::Conditional);
        }
        let name = self.index().symbols.name(name);
        let found = self.member_of(block.entry, (name, namespace), self.home().anchor)?;
        let index = self.index();
        for entry in found.into_iter().chain(found.map(|_| block.entry)) {
            self.note(&index.entries[entry].attributes.conditions);
        }
        drop(index);
        found.map(|entry| self.definition(entry)).transpose()
    }

    /// The function, const or type of this name that the trait itself declares.
    pub fn trait_member(
        &self,
        of: &Definition<'a>,
        name: &str,
        namespace: Namespace,
    ) -> Result<Option<Definition<'a>>, Doubt> {
        let owner = self.codebase.entry_of(of.item).ok_or(Doubt::Unreadable)?;
        let name = self.index().symbols.name(name);
        let found = self.member_of(owner, (name, namespace), self.home().anchor)?;
        found.map(|entry| self.definition(entry)).transpose()
    }

    fn member_of(
        &self,
        owner: EntryId,
        name: (Symbol, Namespace),
        home: EntryId,
    ) -> Result<Option<EntryId>, Doubt> {
        self.index().member(owner, name, home)
    }

    /// Whether a trait's member has a default.
    pub fn is_provided(&self, member: &Definition<'a>) -> bool {
        self.codebase.entry_of(member.item).is_some_and(|entry| {
            let entry = &self.index().entries[entry];
            has_value(entry.kind, &entry.tokens, entry.keyword)
        })
    }

    /// The traits in scope that declare this member, and the imports of what is not read. A glob of
    /// that ends in `*`.
    pub fn traits_with(&self, scope: &Scope<'a>, member: &str) -> Result<Vec<Meaning<'a>>, Doubt> {
        let (from, name) = (self.anchor(scope), self.index().symbols.name(member));
        let (bindings, mut found) = (self.index().traits_in_scope(from), Vec::new());
        for binding in &bindings {
            if let Target::Item(owner, _) = binding.target {
                if self
                    .member_of(owner, (name, Namespace::Values), from)?
                    .is_none()
                {
                    continue;
                } else if bindings
                    .iter()
                    .all(|own| own.is_maybe || own.target != binding.target)
                {
                    return Err(Doubt::Conditional);
                }
            }
            let meaning = self.meaning(binding.target.clone())?;
            if !found.contains(&meaning) {
                found.push(meaning);
            }
        }
        Ok(found)
    }

    /// Why this type or trait may have impls that are not in sight.
    pub fn hidden_impls(&self, of: &Definition<'a>) -> Option<String> {
        let entry = self.codebase.entry_of(of.item)?;
        self.index().gap_about(entry, None)
    }

    /// Why this type may have an inherent member of this name that is not in sight.
    pub fn hidden_member(&self, of: &Definition<'a>, name: &str) -> Option<String> {
        let (entry, index) = (self.codebase.entry_of(of.item)?, &mut *self.index());
        let name = index.symbols.name(name);
        index.gap_about(entry, Some(name))
    }
}

fn is_generic(index: &Index, item: EntryId) -> bool {
    let entry = &index.entries[item];
    symbol_at(&entry.tokens, entry.keyword + 2) == symbol::LESS
}
