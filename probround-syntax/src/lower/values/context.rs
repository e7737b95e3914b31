//! What names mean in the function that is being run.

use super::at::{address, At};
use super::memory::Variable;
use super::predicates::{predicates, trait_paths};
use super::ty::Ty;
use crate::gather::Gather;
use crate::scope::{self, Definition, Impl, Scope};
use std::rc::Rc;
use syn::{Block, FnArg, GenericParam, Generics, Item, Path, Signature, Type, TypeImplTrait};

#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub scope: Scope<'a>,
    /// `Self` and the generic parameters.
    pub generics: Rc<Vec<(String, Ty<'a>)>>,
    /// The lists that declare those, each with where it is written.
    pub parameters: Rc<Vec<(&'a Generics, Scope<'a>)>>,
    /// The `impl` block that the function is in, or the trait whose default it is.
    pub block: Option<Impl<'a>>,
    pub own_trait: Option<Definition<'a>>,
    pub function: Option<(&'a Signature, &'a Block)>,
    /// Set when the code is not written in the annotated function.
    pub via: Option<Rc<Via<'a>>>,
    /// A trait that could not be read, and bounds a generic type.
    pub unseen_bound: Option<Rc<str>>,
    pub returns: Ty<'a>,
    /// The first slot of memory that belongs to the function.
    pub floor: usize,
    /// The variables around a closure, innermost first.
    pub captured: Rc<[Variable]>,
}

/// How a helper was reached from the annotated function.
pub(crate) struct Via<'a> {
    /// The call in the annotated function.
    pub call: At<'a>,
    /// The call that entered this helper, and how that was reached.
    pub at: At<'a>,
    pub outer: Option<Rc<Via<'a>>>,
    pub name: String,
}

impl<'a> Context<'a> {
    pub fn home() -> Self {
        Self {
            scope: Scope::Home,
            generics: Rc::default(),
            parameters: Rc::default(),
            block: None,
            own_trait: None,
            function: None,
            via: None,
            unseen_bound: None,
            returns: Ty::Any,
            floor: 0,
            captured: Rc::new([]),
        }
    }

    pub fn generic(&self, name: &str) -> Option<&Ty<'a>> {
        self.generics
            .iter()
            .rev()
            .find(|(own, _)| own == name)
            .map(|(_, ty)| ty)
    }

    /// Whether there are generic parameters, whose bounds may decide what a call means.
    pub fn is_generic(&self) -> bool {
        self.own_trait.is_some() || self.generics.iter().any(|(name, _)| name != "Self")
    }

    pub fn define(&mut self, name: String, ty: Ty<'a>) {
        Rc::make_mut(&mut self.generics).push((name, ty));
    }

    /// Gives the type and const parameters the `arguments`, or else holes, and returns them.
    pub fn instantiate(&mut self, generics: &'a Generics, arguments: &[Ty<'a>]) -> Vec<Ty<'a>> {
        if !generics.params.is_empty() || generics.where_clause.is_some() {
            Rc::make_mut(&mut self.parameters).push((generics, self.scope.clone()));
        }
        let mut types = Vec::new();
        for parameter in &generics.params {
            let name = match parameter {
                GenericParam::Type(parameter) => &parameter.ident,
                GenericParam::Const(parameter) => &parameter.ident,
                GenericParam::Lifetime(_) => continue,
            };
            let ty = arguments.get(types.len()).cloned().unwrap_or_else(Ty::hole);
            self.define(scope::text(name), ty.clone());
            types.push(ty);
        }
        types
    }

    /// As [`instantiate`](Self::instantiate), for the parameters of the block that the code is in.
    pub fn open(&mut self, block: &Impl<'a>, arguments: &[Ty<'a>]) -> Vec<Ty<'a>> {
        self.block = Some(block.clone());
        self.instantiate(&block.header.generics, arguments)
    }

    /// Gives `Self` and the parameters of the trait that the code is in the `types`.
    pub fn enter_trait(&mut self, of: &Definition<'a>, types: &[Ty<'a>]) {
        self.own_trait = Some(of.clone());
        self.define("Self".to_owned(), types[0].clone());
        if let Item::Trait(item) = of.item {
            self.instantiate(&item.generics, &types[1..]);
        }
    }

    /// The types that [`enter_trait`](Self::enter_trait) defined.
    pub fn trait_types(&self) -> Vec<Ty<'a>> {
        let count = match self.own_trait.as_ref().map(|own| own.item) {
            Some(Item::Trait(item)) => {
                item.generics.params.len() - item.generics.lifetimes().count()
            }
            _ => 0,
        };
        self.generics
            .iter()
            .take(1 + count)
            .map(|(_, ty)| ty.clone())
            .gather()
    }

    /// A number that only the code of one function has.
    pub fn address(&self) -> usize {
        match (self.function, &self.block, &self.own_trait) {
            (Some((signature, _)), ..) => address(signature),
            (_, Some(block), _) => address(block.header),
            (.., own) => own.as_ref().map_or(1, |own| address(own.item)),
        }
    }

    /// Each bound in force: the parameter that it is on, if it is on one, and its scope and trait.
    pub fn bounds(&self) -> Vec<(Option<String>, Scope<'a>, &'a Path)> {
        let mut found = Vec::new();
        for (generics, scope) in self.parameters.iter() {
            for (subject, path) in predicates(generics) {
                let is_parameter = |name: &String| {
                    self.generic(name).is_some() && (name != "Self" || self.own_trait.is_some())
                };
                found.push((subject.name().filter(is_parameter), scope.clone(), path));
            }
        }
        for anonymous in self.anonymous_parameters() {
            for path in trait_paths(&anonymous.bounds) {
                found.push((Some(anonymous_name(anonymous)), self.scope.clone(), path));
            }
        }
        found
    }

    /// Each `impl Trait` that is the type of a parameter, or what that refers to.
    pub fn anonymous_parameters(&self) -> Vec<&'a TypeImplTrait> {
        let mut found = Vec::new();
        for input in self
            .function
            .iter()
            .flat_map(|(signature, _)| &signature.inputs)
        {
            let FnArg::Typed(typed) = input else { continue };
            let mut ty = &*typed.ty;
            loop {
                ty = match ty {
                    Type::Reference(inner) => &inner.elem,
                    Type::Paren(inner) => &inner.elem,
                    Type::Group(inner) => &inner.elem,
                    Type::Slice(inner) => &inner.elem,
                    Type::Array(inner) => &inner.elem,
                    Type::ImplTrait(anonymous) => break found.push(anonymous),
                    _ => break,
                };
            }
        }
        found
    }

    /// The declared type of the const parameter of this name.
    pub fn const_type(&self, name: &str) -> Option<&'a Type> {
        let mut all = self
            .parameters
            .iter()
            .flat_map(|(generics, _)| generics.const_params());
        all.find(|own| scope::text(&own.ident) == name)
            .map(|own| &own.ty)
    }
}

/// A name for the type parameter that an `impl Trait` stands for.
pub(crate) fn anonymous_name(written: &TypeImplTrait) -> String {
    format!("impl {:x}", address(written))
}

/// Whether the path can be written next to the function: it has no arguments, and no macro's mark.
pub(crate) fn is_plain(path: &Path) -> bool {
    path.segments.iter().all(|segment| {
        segment.arguments.is_none()
            && scope::text(&segment.ident) == scope::variable_name(&segment.ident)
    })
}
