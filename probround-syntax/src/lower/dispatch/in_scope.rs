//! The traits through which a name can be reached at one place.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::candidate::takes;
use crate::lower::values::trait_table::LibraryTrait;
use crate::lower::values::traits::{Takes, Trait};
use crate::scope::{Doubt, Meaning, Namespace};
use std::rc::Rc;

pub(crate) struct InScope<'a> {
    /// Those that declare the name.
    pub traits: Vec<Reachable<'a>>,
    /// Why there may be more.
    pub doubt: Option<Doubt>,
}

pub(crate) struct Reachable<'a> {
    pub of: Trait<'a>,
    pub takes: Takes,
    /// If not, a bound or a `dyn` names it.
    pub is_imported: bool,
}

impl InScope<'_> {
    /// Whether only the library's traits are in question.
    pub fn is_standard(&self) -> bool {
        self.doubt.is_none()
            && !self
                .traits
                .iter()
                .any(|own| matches!(own.of, Trait::Defined(_)))
    }
}

impl<'a> Machine<'a> {
    /// The traits that declare `name` for the syntax at the address `site`.
    pub(super) fn in_scope(&mut self, site: usize, name: &str) -> Run<'a, Rc<InScope<'a>>> {
        let key = (site, self.known.dyn_traits.len());
        if let Some(known) = self.known.in_scope.get(&key) {
            return Ok(Rc::clone(known));
        }
        let (imports, doubt) = match self.known.names.traits_with(&self.context.scope, name) {
            Ok(imports) => (imports, None),
            Err(doubt) => (Vec::new(), Some(doubt)),
        };
        let mut found = InScope {
            traits: Vec::new(),
            doubt,
        };
        for own in LibraryTrait::declaring(name) {
            let is_imported = |import: &Meaning<'a>| matches!(import, Meaning::Outside(path) if own.is_imported_by(path));
            if own.is_in_prelude() || imports.iter().any(is_imported) {
                self.add_reachable(&mut found, Trait::Library(own), name, true);
            }
        }
        for import in imports {
            if let Meaning::Item(definition, _) = import {
                self.add_reachable(&mut found, Trait::Defined(definition), name, true);
            }
        }
        for of in self.bound_traits() {
            self.add_reachable(&mut found, of, name, false);
        }
        for of in self.known.dyn_traits.clone() {
            if let Trait::Defined(definition) = &of {
                if !self.known.names.inherent_impls(definition, name).is_empty() {
                    return self.refuse(
                        format!(
                            "`{name}` may be a method of `dyn {}`, which is not followed",
                            of.name()
                        ),
                        "move it into the trait",
                    );
                }
            }
            for ancestor in self.ancestors(&of).iter() {
                self.add_reachable(&mut found, ancestor.clone(), name, false);
            }
        }
        let found = Rc::new(found);
        self.known.in_scope.insert(key, Rc::clone(&found));
        Ok(found)
    }

    fn add_reachable(&self, found: &mut InScope<'a>, of: Trait<'a>, name: &str, is_imported: bool) {
        let takes = match &of {
            _ if found.traits.iter().any(|own| own.of == of) => None,
            Trait::Library(own) => own.takes(name),
            Trait::Defined(definition) => {
                match self
                    .known
                    .names
                    .trait_member(definition, name, Namespace::Values)
                {
                    Ok(member) => member.map(|member| takes(member.item)),
                    Err(doubt) => {
                        found.doubt = Some(doubt);
                        None
                    }
                }
            }
            Trait::Other(_) => None,
        };
        found.traits.extend(takes.map(|takes| Reachable {
            of,
            takes,
            is_imported,
        }));
    }

    /// Every trait that the bounds of the current function name or imply.
    pub fn bound_traits(&mut self) -> Vec<Trait<'a>> {
        let mut named: Vec<Trait<'a>> = Vec::new();
        named.extend(self.context.own_trait.clone().map(Trait::Defined));
        for (_, scope, path) in self.context.bounds() {
            let outer = std::mem::replace(&mut self.context.scope, scope);
            named.push(self.trait_named(path));
            self.context.scope = outer;
        }
        let mut all = Vec::new();
        for of in named {
            for ancestor in self.ancestors(&of).iter() {
                if !all.contains(ancestor) {
                    all.push(ancestor.clone());
                }
            }
        }
        all
    }
}
