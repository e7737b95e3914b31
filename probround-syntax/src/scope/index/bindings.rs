//! What one module or block says about a name: its items and its imports.

use super::globs::Globs;
use super::{EntryId, Index, Kind, RegionId};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::symbol_at;
use crate::scope::{Doubt, Exports, Namespace, Table};

/// How many imports may lead one to the next.
const MAX_IMPORT_DEPTH: usize = 64;

/// What a name stands for.
#[derive(Clone, PartialEq)]
pub enum Target {
    /// An item, and the segments that follow it.
    Item(EntryId, Vec<Symbol>),
    Module(EntryId),
    /// Something that is not read.
    Outside(Vec<Symbol>),
}

/// One meaning that a scope gives a name.
#[derive(Clone)]
pub struct Binding {
    pub target: Target,
    /// The module outside which it is hidden, if there is one.
    pub reach: Option<RegionId>,
    /// Whether a `cfg` that cannot be known may leave it out.
    pub is_maybe: bool,
    pub conditions: Vec<Symbol>,
}

/// What one scope says about a name.
#[derive(Clone, Default)]
pub struct Findings {
    pub bindings: Vec<Binding>,
    /// Whether a glob import or a macro may supply the name unseen.
    pub is_open: bool,
}

/// The lookups that are under way, and the answers to earlier ones.
#[derive(Default)]
pub struct Search {
    /// Counts the times that an answer was given without an import or call that was under way.
    pub cuts: usize,
    pub expanding: usize,
    /// The imports being followed, each with its namespace: none can lead through itself.
    following: Vec<(usize, usize)>,
    imports: Table<Result<Option<Binding>, Doubt>, (usize, usize)>,
    /// As `imports`, for answers that hold only until the outermost import has been followed.
    provisional: Table<Result<Option<Binding>, Doubt>, (usize, usize)>,
    findings: Table<Result<Findings, Doubt>, (usize, usize)>,
    pub globs: Table<Globs>,
    pub traits: Table<Vec<Binding>>,
}

impl Search {
    pub fn is_idle(&self) -> bool {
        self.following.is_empty() && self.expanding == 0
    }
}

impl Index {
    /// Says what the modules that are not read export.
    pub(in crate::scope) fn set_exports(&mut self, exports: Exports) {
        if !std::ptr::fn_addr_eq(self.exports, exports) {
            (self.exports, self.search) = (exports, Search::default());
        }
    }

    /// The binding that `entry` makes.
    pub(super) fn binding(
        &self,
        entry: EntryId,
        target: Target,
        reach: Option<RegionId>,
    ) -> Binding {
        let attributes = &self.entries[entry].attributes;
        Binding {
            target,
            reach,
            is_maybe: attributes.is_maybe,
            conditions: attributes.conditions.clone(),
        }
    }

    /// `inner`, as it is imported by `outer`.
    pub(super) fn through(&self, outer: &Binding, mut inner: Binding) -> Binding {
        inner.reach = match (outer.reach, inner.reach) {
            (Some(outer), Some(own)) if self.is_within(own, outer) => Some(own),
            (outer, own) => outer.or(own),
        };
        inner.is_maybe |= outer.is_maybe;
        inner.conditions.extend_from_slice(&outer.conditions);
        inner
    }

    /// The region's own items and named imports of this name.
    pub(super) fn explicit(
        &mut self,
        region: RegionId,
        name: Symbol,
        namespace: Namespace,
    ) -> Result<Vec<Binding>, Doubt> {
        self.expand_calls(region, EntryId::MAX);
        let (mut found, key) = (Vec::new(), name as usize);
        for entry in self.regions[region]
            .named
            .get(&key)
            .cloned()
            .unwrap_or_default()
        {
            if let Some(target) = self.target_of(entry, namespace)? {
                let reach = self.reach(entry);
                found.push(self.binding(entry, target, reach));
            }
        }
        if found.iter().any(|binding| !binding.is_maybe) {
            return Ok(found);
        }
        for import in self.imports_of(region, name) {
            found.extend(self.follow(import, namespace)?);
        }
        let krate = self.regions[region].krate;
        let is_root = self.regions[region].owner == self.crates[krate].root;
        let is_read =
            |binding: &Binding| !binding.is_maybe && !matches!(binding.target, Target::Outside(_));
        if is_root && namespace == Namespace::Macros && !found.iter().any(is_read) {
            found.append(&mut self.exported(krate, name));
        }
        Ok(found)
    }

    pub(super) fn imports_of(&self, region: RegionId, name: Symbol) -> Vec<usize> {
        self.regions[region]
            .imports
            .get(&(name as usize))
            .cloned()
            .unwrap_or_default()
    }

    fn target_of(&mut self, id: EntryId, namespace: Namespace) -> Result<Option<Target>, Doubt> {
        let entry = &self.entries[id];
        let is_followed = match (entry.kind, namespace) {
            (Kind::Function, Namespace::Values) => true,
            (Kind::Constant, Namespace::Values) => {
                symbol_at(&entry.tokens, entry.keyword) == STATIC
            }
            (kind, _) => {
                matches!(kind, Kind::Module | Kind::Alias) && namespace == Namespace::Types
            }
        };
        if is_followed && self.is_rewritten(id) {
            return Err(Doubt::Rewritten);
        }
        let entry = &self.entries[id];
        Ok(Some(match (entry.kind, namespace) {
            (Kind::Function | Kind::Constant, Namespace::Values)
            | (Kind::Struct | Kind::Enum | Kind::Alias | Kind::Trait, Namespace::Types) => {
                Target::Item(id, Vec::new())
            }
            (Kind::Struct, Namespace::Values)
                if symbol_at(&entry.tokens, entry.tokens.len() - 1) == SEMICOLON =>
            {
                Target::Item(id, Vec::new())
            }
            (Kind::Foreign, Namespace::Values) => self.unseen(entry.region, entry.name),
            (Kind::Module, Namespace::Types) => {
                // Its file may turn it off.
                self.open(id);
                if self.entries[id].attributes.is_off {
                    return Ok(None);
                }
                Target::Module(id)
            }
            (Kind::ExternCrate, Namespace::Types) => self.linked_crate(id),
            _ => return Ok(None),
        }))
    }

    /// The crate that an `extern crate` names.
    pub(super) fn linked_crate(&mut self, entry: EntryId) -> Target {
        let (krate, entry) = (self.crate_of(entry), &self.entries[entry]);
        match symbol_at(&entry.tokens, entry.keyword + 2) {
            SELF => Target::Module(self.crates[krate].root),
            name => self
                .dependency(krate, name)
                .unwrap_or(Target::Outside(vec![name])),
        }
    }

    /// Something of a module that cannot be seen. The number only tells it from others of its name.
    pub(super) fn unseen(&mut self, region: RegionId, name: Symbol) -> Target {
        Target::Outside(vec![CRATE, self.symbols.of(&region.to_string()), name])
    }

    /// What an import brings into this namespace, or for a glob what it imports from.
    pub(super) fn follow(
        &mut self,
        import: usize,
        namespace: Namespace,
    ) -> Result<Option<Binding>, Doubt> {
        let key = (import, namespace as usize);
        let (search, own) = (&mut self.search, &self.imports[import]);
        if let Some(known) = search.imports.get(&key) {
            return known.clone();
        } else if own.is_self && namespace != Namespace::Types {
            return Ok(None);
        } else if search.following.contains(&key) || search.provisional.get(&key).is_some() {
            search.cuts += 1;
            return search.provisional.get(&key).cloned().unwrap_or(Ok(None));
        } else if search.following.len() > MAX_IMPORT_DEPTH {
            search.cuts += 1;
            return Err(Doubt::Glob);
        }
        let (entry, path, cuts) = (own.entry, own.path.clone(), search.cuts);
        search.following.push(key);
        let result = self.imported(entry, &path, namespace).map(|found| {
            let reach = self.reach(entry);
            Some(self.through(&self.binding(entry, Target::Module(entry), reach), found?))
        });
        let search = &mut self.search;
        search.following.pop();
        if search.cuts == cuts || search.is_idle() {
            search.imports.insert(key, result.clone());
        } else {
            search.provisional.insert(key, result.clone());
        }
        if search.following.is_empty() && !search.provisional.values.is_empty() {
            search.provisional = Table::default();
        }
        result
    }

    /// What `region` itself says about `name`. Items and named imports hide glob imports.
    pub(in crate::scope) fn within(
        &mut self,
        region: RegionId,
        name: Symbol,
        namespace: Namespace,
    ) -> Result<Findings, Doubt> {
        let (key, cuts) = (
            (region, 3 * name as usize + namespace as usize),
            self.search.cuts,
        );
        if let Some(known) = self.search.findings.get(&key) {
            return known.clone();
        }
        let findings = self.along_globs(region, name, namespace);
        if self.search.cuts == cuts || self.search.is_idle() {
            self.search.findings.insert(key, findings.clone());
        }
        findings
    }
}

impl Binding {
    /// One that is public and certain.
    pub fn of(target: Target) -> Self {
        Self {
            target,
            reach: None,
            is_maybe: false,
            conditions: Vec::new(),
        }
    }

    /// With one more segment, for a target that is no module.
    pub fn followed_by(mut self, name: Symbol) -> Self {
        if let Target::Item(_, rest) | Target::Outside(rest) = &mut self.target {
            rest.push(name);
        }
        self
    }
}
