//! Follows a path to what it names, where that is certain.

use super::bindings::{Binding, Findings};
use super::{EntryId, Index, Kind, RegionId, Target};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{grammar, symbol_at, Token};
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
}
