//! Associated types, and the generic parameters that only bounds decide.

use super::stated::{Stated, Wanted};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::context::Context;
use crate::lower::values::predicates::{bindings, predicates};
use crate::lower::values::traits::{Bound, Fit, Trait};
use crate::lower::values::ty::Ty;
use crate::scope::{self, segments, Definition, Impl, Namespace};
use syn::{Generics, Item, Path, QSelf};

impl<'a> Machine<'a> {
    /// `<ty as Trait>::name`, where `name` may be of a supertrait. It is `Any` if that is not known.
    pub fn project(&mut self, bound: &Bound<'a>, name: &str) -> Run<'a, Ty<'a>> {
        let mut found = Vec::new();
        self.elaborate(bound.clone(), None, &Wanted::Type(name), &mut found)?;
        self.project_stated(found, name)
    }

    fn project_stated(&mut self, mut found: Vec<Stated<'a>>, name: &str) -> Run<'a, Ty<'a>> {
        let (Some(Stated { bound, value }), []) = (found.pop(), &found[..]) else {
            return Ok(Ty::Any);
        };
        if let Some(value) = value.as_ref().filter(|value| !value.is_unknown()) {
            return Ok(value.clone());
        }
        if let Ty::Rigid(parameter) = bound.types[0].filled() {
            return self.project_rigid(parameter, &bound, name);
        }
        if bound.types.iter().any(Ty::is_unknown) {
            self.has_open_projection = true;
        }
        // What a generic function assumes may differ from the only `impl` that it can see.
        let is_certain = self.rigid.is_none() || self.impls_for(&bound)?.fit == Fit::Yes;
        if let Some(block) = self.sole_impl(&bound)?.filter(|_| is_certain) {
            let context = self.try_impl(&block, &bound.types).1;
            return self.member_type(&block, name, context);
        }
        Ok(self
            .library_projection(&bound, name)
            .or(value)
            .unwrap_or(Ty::Any))
    }

    fn library_projection(&self, bound: &Bound<'a>, name: &str) -> Option<Ty<'a>> {
        let Trait::Library(own) = bound.of else {
            return None;
        };
        let is_scalar = |ty: &Ty<'a>| matches!(ty.peeled().0, Ty::Number(_) | Ty::Bool);
        let ty = bound.types[0].filled();
        match (name, ty, ty.peeled()) {
            ("Output", _, (own, _)) if bound.types.iter().all(is_scalar) => Some(own.clone()),
            ("Output", Ty::Array(_), _) if bound.types.get(1).is_some_and(is_scalar) => {
                Some(ty.part(0))
            }
            ("Target", Ty::Reference { .. }, _) => Some(ty.part(0)),
            ("Item", _, (Ty::Array(parts), 0 | 1)) if own.name == "IntoIterator" => Some(
                ty.references()
                    .into_iter()
                    .fold(parts[0].clone(), Ty::reference),
            ),
            _ => None,
        }
    }

    /// The associated type `name` as the block defines it, in the `context` inside the block.
    fn member_type(
        &mut self,
        block: &Impl<'a>,
        name: &str,
        context: Context<'a>,
    ) -> Run<'a, Ty<'a>> {
        match self.known.names.member(block, name, Namespace::Types) {
            Ok(Some(Definition {
                item: Item::Type(alias),
                scope,
            })) if alias.generics.type_params().next().is_none() => {
                self.reading(Context { scope, ..context }, |this| this.ty(&alias.ty))
            }
            _ => Ok(Ty::Any),
        }
    }

    /// `T::name` or `Self::name`, where `parameter` is `T` or `Self`.
    pub fn associated_type(&mut self, parameter: &str, name: &str) -> Run<'a, Ty<'a>> {
        let Some(subject) = self.context.generic(parameter).cloned() else {
            return Ok(Ty::Any);
        };
        let wanted = Wanted::Type(name);
        let mut found = Vec::new();
        if let (Some(block), "Self") = (self.context.block.clone(), parameter) {
            if self.known.names.member(&block, name, Namespace::Types) != Ok(None) {
                return self.member_type(&block, name, self.context.clone());
            }
            if let Some((path, _)) = &block.header.trait_ {
                let context = Context {
                    scope: block.scope.clone(),
                    ..self.context.clone()
                };
                self.reading(context, |this| {
                    this.follow_bound(path, &subject, None, &wanted, &mut found)
                })?;
            }
        }
        if found.is_empty() {
            found = self.bounds_on(parameter, &subject, &wanted)?;
        }
        self.project_stated(found, name)
    }

    /// The `Type: Trait` of `<Type as Trait>::name`. Arguments that are left out are to be inferred
    /// in an expression, and have their defaults in a type.
    pub fn qualified_bound(
        &mut self,
        qself: &'a QSelf,
        path: &'a Path,
        is_type: bool,
    ) -> Run<'a, Bound<'a>> {
        let subject = self.ty(&qself.ty)?;
        let mut names = segments(path);
        names.truncate(names.len() - (path.segments.len() - qself.position));
        let exports = crate::lower::library::names::exports;
        let meaning =
            self.known
                .names
                .resolve(&self.context.scope, &names, Namespace::Types, exports);
        let of = Self::trait_meant(meaning.ok(), &names);
        let arguments = self.arguments_of(path.segments.iter().nth(qself.position - 1))?;
        if arguments.is_empty() && !is_type {
            return Ok(self.open_bound(of, subject));
        }
        self.bound_with(of, subject, arguments)
    }

    /// Finds the parameters that no argument or result shows, as `S` in `T: Space<Scalar = S>`.
    pub fn infer_from_bounds(&mut self, generics: &'a Generics) -> Run<'a, ()> {
        let is_open = |own: &syn::TypeParam| {
            self.context
                .generic(&scope::text(&own.ident))
                .is_some_and(|ty| self.is_open(ty))
        };
        if !generics.type_params().any(is_open) {
            return Ok(());
        }
        for (subject, path) in predicates(generics) {
            if path
                .segments
                .last()
                .is_none_or(|last| !matches!(last.arguments, syn::PathArguments::AngleBracketed(_)))
            {
                continue;
            }
            let subject = self.subject(subject)?;
            let bound = self.bound(path, subject)?;
            self.infer_arguments(&bound)?;
            for binding in bindings(path) {
                let written = self.ty(&binding.ty)?;
                if self.is_open(&written) {
                    let actual = self.project(&bound, &scope::text(&binding.ident))?;
                    self.take_hint(&written, &actual)?;
                }
            }
        }
        Ok(())
    }

    /// Takes the arguments of a bound that must hold from the only `impl` that can make it.
    pub fn infer_arguments(&mut self, bound: &Bound<'a>) -> Run<'a, ()> {
        if bound.types[1..].iter().any(|ty| self.is_open(ty)) {
            if let Some(block) = self.sole_impl(bound)? {
                let context = self.context_of(&block.scope, "an `impl` header".to_owned());
                self.confirm(&block, &bound.types, context)?;
            }
        }
        Ok(())
    }

    /// Whether the type is still to be found.
    pub fn is_open(&self, ty: &Ty<'a>) -> bool {
        match ty.filled() {
            Ty::Number(number) => !self.known.types.root(*number).is_primitive(),
            other => matches!(other, Ty::Hole(_)),
        }
    }
}
