//! Things that can be called.

use super::candidate::Candidate;
use super::closure::Closure;
use super::function::Function;
use super::shape::Shape;
use super::traits::Bound;
use super::ty::Ty;
use super::value::Value;
use crate::scope::Scope;
use std::rc::Rc;
use syn::ItemFn;

/// Something that can be called. `arguments` are the explicit generic ones.
pub(crate) enum Callable<'a> {
    Closure(Closure<'a>),
    /// A free function, where it is written, and its explicit generic arguments.
    Function(&'a ItemFn, Scope<'a>, Vec<Ty<'a>>),
    /// `Type::name`, with what it may mean, and the bound of each meaning that is a trait's.
    Associated {
        ty: Ty<'a>,
        name: String,
        candidates: Rc<[Candidate<'a>]>,
        bounds: Vec<Option<Bound<'a>>>,
        arguments: Vec<Ty<'a>>,
    },
    /// `Trait::name` or `<Type as Trait>::name`, and the library's model of it.
    OfTrait {
        bound: Bound<'a>,
        name: String,
        arguments: Vec<Ty<'a>>,
        standard: Option<Value<'a>>,
    },
    Constructor(Rc<Shape<'a>>),
    Library(Function, Vec<Ty<'a>>),
}

impl<'a> From<Callable<'a>> for Value<'a> {
    fn from(callable: Callable<'a>) -> Self {
        Self::Callable(Rc::new(callable))
    }
}
