//! Things that can be called.

use super::closure::Closure;
use super::function::Function;
use super::shape::Shape;
use super::ty::Ty;
use super::value::Value;
use crate::scope::Scope;
use std::rc::Rc;
use syn::ItemFn;

/// Something that can be called.
pub(crate) enum Callable<'a> {
    Closure(Closure<'a>),
    /// A free function, where it is written, and its explicit generic arguments.
    Function(&'a ItemFn, Scope<'a>, Vec<Ty<'a>>),
    /// `Type::name`, or `<Type as Trait>::name` where `through` is the trait.
    Associated {
        ty: Ty<'a>,
        name: String,
        through: Option<String>,
        arguments: Vec<Ty<'a>>,
    },
    Constructor(Rc<Shape<'a>>),
    Library(Function, Vec<Ty<'a>>),
}

impl<'a> From<Callable<'a>> for Value<'a> {
    fn from(callable: Callable<'a>) -> Self {
        Self::Callable(Rc::new(callable))
    }
}
