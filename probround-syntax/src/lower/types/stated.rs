//! The bounds that are written on generic parameters, and those that follow by supertraits.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::context::Context;
use crate::lower::values::predicates::{bindings, predicates, trait_paths, Subject};
use crate::lower::values::trait_table::Parameters;
use crate::lower::values::traits::{Bound, Trait};
use crate::lower::values::ty::Ty;
use crate::scope::{self, segments, Definition, Meaning, Namespace};
use std::rc::Rc;
use syn::{Item, Path};

/// Which bounds are looked for.
pub(crate) enum Wanted<'w, 'a> {
    Trait(&'w Trait<'a>),
    /// Those of a trait that declares this associated type.
    Type(&'w str),
    /// Those of this trait, with what they say of its associated type.
    Output(&'w Trait<'a>, &'w str),
}

pub(crate) struct Stated<'a> {
    pub bound: Bound<'a>,
    /// What the bound says that the wanted associated type is.
    pub value: Option<Ty<'a>>,
}

fn supertraits<'a>(definition: &Definition<'a>) -> Vec<&'a Path> {
    let Item::Trait(item) = definition.item else {
        return Vec::new();
    };
    let mut found = trait_paths(&item.supertraits);
    for (subject, path) in predicates(&item.generics) {
        if subject.name().is_some_and(|name| name == "Self") {
            found.push(path);
        }
    }
    found
}

impl<'a> Machine<'a> {
    pub fn subject(&mut self, subject: Subject<'a>) -> Run<'a, Ty<'a>> {
        match subject {
            Subject::Type(ty) => self.ty(ty),
            Subject::Parameter(name) => Ok(self
                .context
                .generic(&scope::text(name))
                .cloned()
                .unwrap_or(Ty::Any)),
        }
    }

    pub fn trait_named(&mut self, path: &'a Path) -> Trait<'a> {
        let meaning = self.lookup(path, Namespace::Types);
        Self::trait_meant(meaning.ok(), &segments(path))
    }

    pub fn trait_meant(meaning: Option<Meaning<'a>>, written: &[String]) -> Trait<'a> {
        match meaning {
            Some(Meaning::Item(definition, _)) if matches!(definition.item, Item::Trait(_)) => {
                Trait::Defined(definition)
            }
            Some(Meaning::Outside(path)) => Trait::outside(&path),
            _ => Trait::Other([&["crate".to_owned()], written].concat().into()),
        }
    }

    /// The bound `subject: path`.
    pub fn bound(&mut self, path: &'a Path, subject: Ty<'a>) -> Run<'a, Bound<'a>> {
        let (of, arguments) = (
            self.trait_named(path),
            self.arguments_of(path.segments.last())?,
        );
        self.bound_with(of, subject, arguments)
    }

    /// The bound with these arguments, and defaults for those that are left out.
    pub fn bound_with(
        &mut self,
        of: Trait<'a>,
        subject: Ty<'a>,
        mut arguments: Vec<Ty<'a>>,
    ) -> Run<'a, Bound<'a>> {
        match &of {
            Trait::Defined(definition) => {
                arguments = self.with_defaults(definition, arguments, Some(&subject))?;
            }
            Trait::Library(own) => {
                let has_default = matches!(
                    own.parameters,
                    Parameters::Operands(_) | Parameters::Compared | Parameters::Items
                );
                while arguments.len() < own.arity() {
                    arguments.push(if has_default {
                        subject.clone()
                    } else {
                        Ty::hole()
                    });
                }
            }
            Trait::Other(_) => {}
        }
        arguments.insert(0, subject);
        Ok(Bound {
            of,
            types: arguments,
        })
    }

    /// The bound whose arguments are all still to be found.
    pub fn open_bound(&self, of: Trait<'a>, subject: Ty<'a>) -> Bound<'a> {
        let mut types = vec![subject];
        match &of {
            Trait::Defined(Definition {
                item: Item::Trait(item),
                ..
            }) => {
                types.append(&mut Context::home().instantiate(&item.generics, &[]));
            }
            Trait::Library(own) => types.resize_with(1 + own.arity(), Ty::hole),
            _ => {}
        }
        Bound { of, types }
    }

    /// The trait, and all that it requires of `Self`.
    pub fn ancestors(&mut self, of: &Trait<'a>) -> Rc<[Trait<'a>]> {
        if let Some(known) = self.known.ancestors.get(&of.address()) {
            return Rc::clone(known);
        }
        let (mut all, mut done) = (vec![of.clone()], 0);
        while done < all.len() {
            let mut parents = Vec::new();
            match all[done].clone() {
                Trait::Defined(definition) => {
                    let outer =
                        std::mem::replace(&mut self.context.scope, definition.scope.clone());
                    for path in supertraits(&definition) {
                        parents.push(self.trait_named(path));
                    }
                    self.context.scope = outer;
                }
                Trait::Library(own) => {
                    parents.extend(own.supertraits().into_iter().map(Trait::Library))
                }
                Trait::Other(_) => {}
            }
            for parent in parents {
                if !all.contains(&parent) {
                    all.push(parent);
                }
            }
            done += 1;
        }
        let all: Rc<[Trait<'a>]> = all.into();
        if of.address() != 0 {
            self.known.ancestors.insert(of.address(), Rc::clone(&all));
        }
        all
    }

    fn is_wanted(&self, of: &Trait<'a>, wanted: &Wanted<'_, 'a>) -> bool {
        match (wanted, of) {
            (Wanted::Trait(own) | Wanted::Output(own, _), _) => *own == of,
            (Wanted::Type(name), Trait::Defined(definition)) => {
                self.known
                    .names
                    .trait_member(definition, name, Namespace::Types)
                    != Ok(None)
            }
            (Wanted::Type(name), Trait::Library(own)) => own.has_type(name),
            (Wanted::Type(_), Trait::Other(_)) => false,
        }
    }

    /// The wanted bounds that the current function states of its parameter `name`, which is `subject`.
    pub fn bounds_on(
        &mut self,
        name: &str,
        subject: &Ty<'a>,
        wanted: &Wanted<'_, 'a>,
    ) -> Run<'a, Vec<Stated<'a>>> {
        let mut found = Vec::new();
        if let (Some(own), "Self") = (self.context.own_trait.clone(), name) {
            let types = self.context.trait_types();
            self.elaborate(
                Bound {
                    of: Trait::Defined(own),
                    types,
                },
                None,
                wanted,
                &mut found,
            )?;
        }
        for (parameter, scope, path) in self.context.bounds() {
            if parameter.as_deref() != Some(name) {
                continue;
            }
            let context = Context {
                scope,
                ..self.context.clone()
            };
            self.reading(context, |this| {
                this.follow_bound(path, subject, None, wanted, &mut found)
            })?;
        }
        Ok(found)
    }

    /// Adds the wanted bounds that follow from `subject: path`.
    pub fn follow_bound(
        &mut self,
        path: &'a Path,
        subject: &Ty<'a>,
        mut value: Option<Ty<'a>>,
        wanted: &Wanted<'_, 'a>,
        found: &mut Vec<Stated<'a>>,
    ) -> Run<'a, ()> {
        // Only the arguments of a bound that matters are read, since others may mention its types.
        let of = self.trait_named(path);
        if !self
            .ancestors(&of)
            .iter()
            .any(|own| self.is_wanted(own, wanted))
        {
            return Ok(());
        }
        if let Wanted::Type(name) | Wanted::Output(_, name) = wanted {
            if let Some(binding) = bindings(path).into_iter().find(|own| own.ident == name) {
                value = Some(self.ty(&binding.ty)?);
            }
        }
        let bound = self.bound(path, subject.clone())?;
        self.elaborate(bound, value, wanted, found)
    }

    /// Adds the wanted bounds that follow from `bound`.
    pub fn elaborate(
        &mut self,
        bound: Bound<'a>,
        value: Option<Ty<'a>>,
        wanted: &Wanted<'_, 'a>,
        found: &mut Vec<Stated<'a>>,
    ) -> Run<'a, ()> {
        let subject = bound.types[0].clone();
        if self.is_wanted(&bound.of, wanted) {
            let key = self.key(0, &bound.types);
            let is_same = |own: &&mut Stated<'a>| {
                own.bound.of == bound.of && key.is_some() && self.key(0, &own.bound.types) == key
            };
            match found.iter_mut().find(is_same) {
                Some(own) => own.value = own.value.take().or(value),
                None => found.push(Stated { bound, value }),
            }
            return Ok(());
        }
        match &bound.of {
            Trait::Defined(definition) => {
                let mut context = self.context_of(&definition.scope, definition.name());
                context.enter_trait(definition, &bound.types);
                self.reading(context, |this| {
                    for path in supertraits(definition) {
                        this.follow_bound(path, &subject, value.clone(), wanted, found)?;
                    }
                    Ok(())
                })
            }
            Trait::Library(own) => {
                // The operators that `num_traits` requires give `Self`, but for those of `NumOps`.
                let output = bound.types.get(2).unwrap_or(&subject);
                let value = value.or(own.is_numeric().then(|| output.clone()));
                for parent in own.supertraits() {
                    let arguments = bound.types[1..].iter().take(parent.arity()).cloned();
                    let parent = self.bound_with(
                        Trait::Library(parent),
                        subject.clone(),
                        arguments.collect(),
                    )?;
                    self.elaborate(parent, value.clone(), wanted, found)?;
                }
                Ok(())
            }
            Trait::Other(_) => Ok(()),
        }
    }
}
