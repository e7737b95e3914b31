//! What names mean in the function that is being run.

use super::at::At;
use super::memory::{Place, Variable};
use super::ty::Ty;
use crate::scope::{self, Scope};
use std::rc::Rc;
use syn::{GenericParam, Generics, ItemImpl, Path};

#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub scope: Scope<'a>,
    /// `Self` and the generic parameters.
    pub generics: Rc<Vec<(String, Ty<'a>)>>,
    /// The `impl` block that the function is in.
    pub owner: Option<&'a ItemImpl>,
    /// Set when the code is not written in the annotated function.
    pub via: Option<Rc<Via<'a>>>,
    /// Whether the code is a trait's default, which several types share.
    pub is_inherited: bool,
    /// A trait from another file that bounds a generic type.
    pub unseen_bound: Option<Rc<str>>,
    pub returns: Ty<'a>,
    /// The parameters that are bounded by `Into`, each with what it converts to.
    pub convertible: Rc<Vec<(Place, Ty<'a>)>>,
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
            owner: None,
            via: None,
            is_inherited: false,
            unseen_bound: None,
            returns: Ty::Any,
            convertible: Rc::default(),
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
        self.is_inherited || self.generics.iter().any(|(name, _)| name != "Self")
    }

    pub fn define(&mut self, name: String, ty: Ty<'a>) {
        Rc::make_mut(&mut self.generics).push((name, ty));
    }

    /// Gives the type and const parameters the `arguments`, or else holes, and returns them.
    pub fn instantiate(&mut self, generics: &Generics, arguments: &[Ty<'a>]) -> Vec<Ty<'a>> {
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
}

/// Whether the path can be written next to the function: it has no arguments, and no macro's mark.
pub(crate) fn is_plain(path: &Path) -> bool {
    path.segments.iter().all(|segment| {
        segment.arguments.is_none()
            && scope::text(&segment.ident) == scope::variable_name(&segment.ident)
    })
}
