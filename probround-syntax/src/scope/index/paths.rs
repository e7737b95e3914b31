//! Follows a path to what it names, where that is certain.

use super::bindings::{Binding, Findings};
use super::{EntryId, Index, Kind, RegionId, Target};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, grammar, inside, plain, symbol_at, Token};
use crate::scope::{Doubt, Namespace};

type Lookup = Result<Option<Binding>, Doubt>;

/// The names of the path that `tokens` start with, with none first for a leading `::`.
pub fn segments(tokens: &[Token]) -> Vec<Symbol> {
    let (mut path, mut at) = (Vec::new(), 0);
    if symbol_at(tokens, 0) == PATH {
        path.push(NONE);
        at = 1;
    }
    while grammar::is_name(tokens, at) {
        path.push(tokens[at].symbol);
        if symbol_at(tokens, at + 1) != PATH {
            break;
        }
        at += 2;
    }
    path
}

impl Index {
    /// What `path` means next to the item `from`.
    pub(in crate::scope) fn resolve(
        &mut self,
        from: EntryId,
        path: &[Symbol],
        namespace: Namespace,
    ) -> Result<Binding, Doubt> {
        let found = self.path(from, path, namespace, false)?;
        if let (BOOL..=USIZE, Namespace::Types, _) | (BOOL..=USIZE, _, 2..) =
            (path.first().copied().unwrap_or(NONE), namespace, path.len())
        {
            // A module named after a primitive type hides it only in paths that lead into the module.
            if matches!(
                found,
                None | Some(Binding {
                    target: Target::Module(_),
                    ..
                })
            ) {
                return Ok(Binding::of(Target::Outside(path.to_vec())));
            }
        }
        Ok(found.unwrap_or_else(|| {
            Binding::of(self.unseen(
                self.entries[from].region,
                path.last().copied().unwrap_or(NONE),
            ))
        }))
    }

    /// What the `use` item `from` imports by this path.
    pub(super) fn imported(
        &mut self,
        from: EntryId,
        path: &[Symbol],
        namespace: Namespace,
    ) -> Lookup {
        let found = self.path(from, path, namespace, true)?;
        Ok(found.filter(|binding| {
            let is_variant = matches!(&binding.target, Target::Item(_, rest) if !rest.is_empty());
            let is_crate = matches!(&binding.target, Target::Outside(path) if path.len() == 1);
            self.reaches(binding.reach, Some(self.entries[from].region))
                && !(is_variant && namespace == Namespace::Macros)
                && !(is_crate && namespace == Namespace::Values)
        }))
    }

    fn path(&mut self, from: EntryId, path: &[Symbol], last: Namespace, is_import: bool) -> Lookup {
        let namespace = |index: usize| {
            if index + 1 == path.len() {
                last
            } else {
                Namespace::Types
            }
        };
        let (region, krate) = (self.entries[from].region, self.crate_of(from));
        let module = |index: &Self, region| {
            Binding::of(Target::Module(index.regions[index.module_of(region)].owner))
        };
        let (mut found, mut next) = (Binding::of(Target::Module(self.crates[krate].root)), 1);
        let is_from_root = is_import && self.crates[krate].unit.edition == 2015;
        match *path {
            [] | [NONE] | [CRATE, ..] => {}
            [SELF, ..] => found = module(self, region),
            [SUPER, ..] => (found, next) = (module(self, region), 0),
            [DOLLAR_CRATE, ..] => found.target = Target::Outside(vec![DOLLAR_CRATE]),
            [NONE, name, ..] => (found, next) = (self.global(from, name, namespace(1))?, 2),
            [name, ..] => match self.crate_named(name) {
                Some(other) => found.target = Target::Module(self.crates[other].root),
                None if is_from_root && namespace(0) != Namespace::Macros => {
                    found = self.global(from, name, namespace(0))?;
                }
                None => {
                    let may_be_crate =
                        namespace(0) == Namespace::Types && (is_import || path.len() > 1);
                    found = self.first(from, name, namespace(0), (is_import, may_be_crate))?;
                }
            },
        }
        if path.len() <= 1 && last != Namespace::Types && matches!(found.target, Target::Module(_))
        {
            return Ok(None);
        }
        for (index, &name) in path.iter().enumerate().skip(next) {
            let Target::Module(entry) = found.target else {
                found = found.followed_by(name);
                continue;
            };
            let inner = self.open(entry);
            if name == SUPER {
                found = match self.regions[inner].parent {
                    Some(parent) => module(self, parent),
                    None => Binding::of(self.unseen(inner, SUPER)),
                };
                continue;
            }
            let findings = self.within(inner, name, namespace(index))?;
            let is_open = findings.is_open && namespace(index) != Namespace::Macros;
            found.reach = None;
            found = match self.certain(findings)? {
                Some(binding) => self.through(&found, binding),
                None if is_open || self.regions[inner].is_unread => {
                    Binding::of(self.unseen(inner, name))
                }
                None => return Ok(None),
            };
        }
        Ok(Some(found))
    }

    /// What `::name` is: a crate, or in the 2015 edition an item of the root. A macro from a crate of
    /// one kind may be called in the other.
    fn global(
        &mut self,
        from: EntryId,
        name: Symbol,
        namespace: Namespace,
    ) -> Result<Binding, Doubt> {
        let krate = self.crate_of(from);
        let is_old = self.crates[krate].unit.edition == 2015;
        if let (false, Some(found)) = (is_old, self.external(from, name, namespace)) {
            return Ok(found);
        }
        let root = self.open(self.crates[krate].root);
        let is_lone = self.crates[krate].unit.origin == crate::scope::build::Origin::Lone;
        let findings = if is_lone {
            Findings::default()
        } else {
            self.within(root, name, namespace)?
        };
        let found = self
            .certain(findings)?
            .or_else(|| self.external(from, name, namespace));
        Ok(found.unwrap_or(Binding::of(Target::Outside(vec![name]))))
    }

    /// The crate of this name, which an `extern crate` in the root may have given it.
    fn external(&mut self, from: EntryId, name: Symbol, namespace: Namespace) -> Option<Binding> {
        let krate = self.crate_of(from);
        if namespace != Namespace::Types {
            return None;
        }
        let root = self.open(self.crates[krate].root);
        let mut named = self.regions[root]
            .named
            .get(&(name as usize))
            .into_iter()
            .flatten()
            .copied();
        match named.find(|&entry| self.entries[entry].kind == Kind::ExternCrate) {
            Some(entry) => {
                let target = self.linked_crate(entry);
                Some(self.binding(entry, target, None))
            }
            None => self.dependency(krate, name).map(Binding::of),
        }
    }

    /// What the first segment of a path is. One that no scope has belongs to the prelude.
    fn first(
        &mut self,
        from: EntryId,
        name: Symbol,
        namespace: Namespace,
        (is_import, may_be_crate): (bool, bool),
    ) -> Result<Binding, Doubt> {
        let (mut found, region) = (None, self.entries[from].region);
        let is_macro = namespace == Namespace::Macros;
        if is_macro {
            found = self.textual(from, name)?;
        }
        // The compiler rejects an import or a call in which a glob hides a crate or a standard macro.
        if found.is_none()
            && (is_import && may_be_crate || is_macro && self.is_standard_macro(name))
        {
            found = self.outward(region, name, namespace, false)?;
            if found.is_none() && is_macro {
                found = Some(self.prelude_macro(from, name)?);
            }
            found = found.or_else(|| self.external(from, name, namespace));
        }
        if found.is_none() {
            found = self.outward(region, name, namespace, true)?;
        }
        if found.is_none() && may_be_crate && !matches!(name, BOOL..=USIZE) {
            found = self.external(from, name, namespace);
        }
        match found {
            Some(binding) => Ok(binding),
            None if is_macro => self.prelude_macro(from, name),
            None => Ok(Binding::of(Target::Outside(vec![name]))),
        }
    }

    /// The macro that a `#[macro_use] extern crate` brings, or else the standard library.
    fn prelude_macro(&mut self, from: EntryId, name: Symbol) -> Result<Binding, Doubt> {
        let root = self.open(self.crates[self.crate_of(from)].root);
        for entry in self.regions[root].macro_crates.clone().into_iter().rev() {
            let (target, tokens) = (self.linked_crate(entry), self.entries[entry].tokens.clone());
            let listed = tokens.windows(2).position(|pair| {
                self.symbols.text(pair[0].symbol) == "macro_use" && pair[1].symbol == PAREN
            });
            if listed
                .is_some_and(|at| !crate::scope::tokens::mentions(inside(&tokens, at + 1), name))
            {
                continue;
            }
            let found = match target {
                Target::Module(module) => {
                    let region = self.open(module);
                    let findings = self.within(region, name, Namespace::Macros)?;
                    self.certain(findings)?
                        .filter(|binding| binding.reach.is_none())
                }
                Target::Outside(path) if self.is_macro_of(path[0], name) => {
                    Some(Binding::of(Target::Outside(vec![path[0], name])))
                }
                _ => None,
            };
            if let Some(binding) = found {
                return Ok(self.through(&self.binding(entry, Target::Module(entry), None), binding));
            }
        }
        Ok(Binding::of(Target::Outside(vec![name])))
    }

    /// Whether a crate that is modelled has this macro.
    fn is_macro_of(&self, krate: Symbol, name: Symbol) -> bool {
        let name = self.symbols.text(name);
        let is_level = matches!(
            name.trim_end_matches("_span"),
            "trace" | "debug" | "info" | "warn" | "error"
        );
        match self.symbols.text(krate) {
            "log" => is_level || name == "log",
            "tracing" => is_level || matches!(name, "event" | "span"),
            "smallvec" => name == "smallvec",
            _ => false,
        }
    }

    /// Looks outward from `region`, as far as its module.
    fn outward(
        &mut self,
        region: RegionId,
        name: Symbol,
        namespace: Namespace,
        has_globs: bool,
    ) -> Lookup {
        let (mut around, mut may_be_hidden, mut conditional) = (Some(region), false, None);
        while let Some(region) = around {
            let kind = self.kind_of(region);
            around = self.regions[region].parent.filter(|_| kind != Kind::Module);
            let findings = match kind {
                Kind::Module | Kind::Block if has_globs => self.within(region, name, namespace)?,
                Kind::Module | Kind::Block => Findings {
                    bindings: self.explicit(region, name, namespace)?,
                    is_open: false,
                },
                _ => continue,
            };
            let is_open = findings.is_open;
            match self.certain(findings)? {
                Some(_) if may_be_hidden => return Err(Doubt::Glob),
                Some(_) if conditional.is_some() => return Err(Doubt::Conditional),
                Some(binding) if binding.is_maybe => conditional = Some(binding),
                Some(binding) => return Ok(Some(binding)),
                None if is_open && conditional.is_some() => return Err(Doubt::Conditional),
                None => may_be_hidden |= is_open,
            }
        }
        // Code that compiles has the one definition that may be there, unless the prelude has another.
        match conditional {
            Some(Binding {
                target: Target::Item(..),
                ..
            }) if self.may_be_in_prelude(name, namespace) => Err(Doubt::Conditional),
            Some(Binding {
                target: Target::Module(_),
                ..
            }) if matches!(
                self.symbols.text(name),
                "std" | "core" | "libm" | "num_traits"
            ) =>
            {
                Err(Doubt::Conditional)
            }
            found => Ok(found),
        }
    }

    fn may_be_in_prelude(&self, name: Symbol, namespace: Namespace) -> bool {
        let text = self.symbols.text(name);
        match namespace {
            Namespace::Types => {
                matches!(name, BOOL..=USIZE) || matches!(text, "Option" | "Result" | "Vec" | "Box")
            }
            Namespace::Values => {
                matches!(text, "drop" | "Some" | "None" | "Ok" | "Err" | "size_of")
            }
            Namespace::Macros => self.is_standard_macro(name),
        }
    }

    /// The one meaning that the name has in every build that compiles.
    pub(super) fn certain(&self, mut findings: Findings) -> Lookup {
        // An import of something unread counts in every namespace, but cannot clash with what is read.
        let is_read = |binding: &Binding| !matches!(binding.target, Target::Outside(_));
        if findings
            .bindings
            .iter()
            .any(|binding| is_read(binding) && !binding.is_maybe)
        {
            findings
                .bindings
                .retain(|binding| is_read(binding) || binding.is_maybe);
        }
        let mut bindings = findings.bindings.into_iter();
        let Some(mut found) = bindings.next() else {
            return Ok(None);
        };
        for other in bindings {
            if found.target != other.target && (found.is_maybe || other.is_maybe) {
                return Err(Doubt::Conditional);
            } else if found.target != other.target && is_read(&found) {
                return Err(Doubt::Glob);
            } else if found.target != other.target
                && matches!(&found.target, Target::Outside(path) if path[0] != CRATE)
            {
                found.target = other.target;
            }
            found.is_maybe &= other.is_maybe;
            if self.reaches(other.reach, found.reach) {
                found.reach = other.reach;
            }
        }
        if found.is_maybe && findings.is_open {
            return Err(Doubt::Conditional);
        }
        Ok(Some(found))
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
}
