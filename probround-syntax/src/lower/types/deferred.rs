//! Calls whose type only later code decides, as in `let a = from_fn(f); Self(a)`.
//!
//! Such a call first gives an unknown value with a hole for its type. If the run fills the hole,
//! the next run expects that type of the call. A run that has awaited a type is thus never the last,
//! and serves only to find types.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::at::{address, At};
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use std::rc::Rc;
use syn::Expr;

pub(crate) struct Awaited<'a> {
    call: usize,
    /// A generic function may need another type at each of its calls.
    instance: Option<String>,
    ty: Ty<'a>,
    /// How many holes the type had at first.
    holes: usize,
    refusal: Refusal,
}

impl Awaited<'_> {
    fn is_found(&self) -> bool {
        match &self.ty {
            // `unwrap` shows only that it is an `Option`.
            Ty::Hole(_) if matches!(self.ty.filled(), Ty::Adt(Adt::Option, _)) => {
                !matches!(self.ty.part(0).filled(), Ty::Hole(_))
            }
            Ty::Hole(_) => !matches!(self.ty.filled(), Ty::Hole(_)),
            ty => holes(ty) < self.holes,
        }
    }
}

/// How many parts of the type are still to be found, of those near its top.
fn holes(ty: &Ty<'_>) -> usize {
    fn count(ty: &Ty<'_>, depth: usize) -> usize {
        let parts = if depth == 0 { &[] } else { ty.parts() };
        let inner: usize = parts.iter().map(|part| count(part, depth - 1)).sum();
        inner + usize::from(matches!(ty.filled(), Ty::Hole(_)))
    }
    count(ty, 4)
}

impl<'a> Machine<'a> {
    /// The type that an earlier run found for `call`, or else the `expected` one.
    pub fn type_of_call(&self, call: &Expr, expected: &Ty<'a>) -> Ty<'a> {
        self.later_type(address(call)).unwrap_or(expected).clone()
    }

    fn later_type(&self, call: usize) -> Option<&Ty<'a>> {
        let (found, instance) = (self.known.later_types.get(&call)?, self.instance_key());
        found
            .iter()
            .find(|(own, _)| *own == instance)
            .map(|(_, ty)| ty)
    }

    fn instance_key(&self) -> Option<String> {
        self.key(
            0,
            &self
                .context
                .generics
                .iter()
                .map(|(_, ty)| ty.clone())
                .gather(),
        )
    }

    /// Stands in for the call that is being evaluated, or refuses it if that has been tried.
    pub fn await_type(&mut self, refusal: Refusal) -> Run<'a> {
        match self.at {
            At::Expr(expr) if is_typed_by_use(expr) || matches!(expr, Expr::Call(_)) => {
                self.await_holes(Ty::hole(), refusal)
            }
            _ => Err(refusal.into()),
        }
    }

    /// The `result` of a generic function, or a stand-in if it failed for want of a type that the
    /// use of what it `returns` may tell, as in `Angle::pi() - angle`.
    pub fn or_awaited(&mut self, result: Run<'a>, returns: &Ty<'a>) -> Run<'a> {
        match result {
            Err(Stop::Refused(refusal)) if refusal.lacks_type && holes(returns) > 0 => {
                self.await_holes(returns.clone(), *refusal)
            }
            result => result,
        }
    }

    /// Stands in for a call of type `ty`, of which some parts are still to be found.
    pub fn await_holes(&mut self, ty: Ty<'a>, refusal: Refusal) -> Run<'a> {
        let (call, instance) = (self.at.address(), self.instance_key());
        if instance.is_none() || self.later_type(call).is_some() {
            return Err(refusal.into());
        }
        let is_it = |own: &&Awaited<'a>| own.call == call && own.instance == instance;
        if let Some(earlier) = self.awaited.iter().find(is_it) {
            return Ok(Value::unknown(earlier.ty.clone(), refusal));
        }
        self.awaited.push(Awaited {
            call,
            instance,
            ty: ty.clone(),
            holes: holes(&ty),
            refusal: refusal.clone(),
        });
        Ok(Value::unknown(ty, refusal))
    }

    /// Lets a run that awaits a type go on past an operation on the stand-in, since only later code
    /// may tell that type.
    pub fn past_awaited(&self, result: Run<'a>) -> Run<'a> {
        match result {
            Err(Stop::Refused(refusal)) if !self.awaited.is_empty() && !self.is_exhausted() => {
                Ok(Value::unknown(Ty::Any, *refusal))
            }
            result => result,
        }
    }

    /// What `unwrap` gives of an awaited value, which is thereby an `Option`.
    pub fn awaited_content(&self, value: &Value<'a>) -> Option<Value<'a>> {
        let Value::Unknown(unknown) = value else {
            return None;
        };
        let is_it = |own: &Awaited<'a>| matches!((&own.ty, &unknown.ty), (Ty::Hole(a), Ty::Hole(b)) if Rc::ptr_eq(a, b));
        self.awaited.iter().any(is_it).then(|| {
            unknown.ty.fill(Ty::option(Ty::hole()));
            Value::unknown(unknown.ty.part(0), unknown.refusal.clone())
        })
    }

    /// Keeps the types that this run has found, and tells whether there are any.
    ///
    /// # Errors
    ///
    /// Refuses a call whose type was awaited in vain.
    pub fn keep_awaited_types(&mut self) -> Result<bool, Refusal> {
        let (found, missing): (Vec<_>, Vec<_>) = std::mem::take(&mut self.awaited)
            .into_iter()
            .partition(Awaited::is_found);
        if found.is_empty() {
            return missing
                .into_iter()
                .next()
                .map_or(Ok(false), |awaited| Err(awaited.refusal));
        }
        for awaited in found {
            let all = self
                .known
                .later_types
                .get_or_insert_with(awaited.call, Vec::new);
            all.push((awaited.instance, awaited.ty));
        }
        Ok(true)
    }
}

/// Whether `expr` itself is a call that may lack a type, and not one that passes such a function on.
pub(crate) fn is_typed_by_use(expr: &Expr) -> bool {
    let name = match expr {
        Expr::MethodCall(call) if call.method == "unwrap" || call.method == "expect" => {
            return is_typed_by_use(&call.receiver)
        }
        Expr::MethodCall(call) => Some(&call.method),
        Expr::Call(call) => match &*call.func {
            Expr::Path(callee) => callee.path.segments.last().map(|last| &last.ident),
            _ => None,
        },
        _ => None,
    };
    name.map(crate::scope::text).is_some_and(|name| {
        name.starts_with("from")
            || ["as_", "cast", "collect", "default", "into", "one", "zero"].contains(&name.as_str())
    })
}
