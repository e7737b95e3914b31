//! Calls whose type only later code decides, as in `let a = from_fn(f); Self(a)`.
//!
//! Such a call first gives an unknown value with a hole for its type. If the run fills the hole,
//! the next run expects that type of the call.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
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
    refusal: Refusal,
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
        let (call, instance) = (self.at.address(), self.instance_key());
        if instance.is_none()
            || !matches!(self.at, At::Expr(expr) if is_typed_by_use(expr) || matches!(expr, Expr::Call(_)))
            || self.later_type(call).is_some()
        {
            return Err(refusal.into());
        }
        let index = self
            .awaited
            .iter()
            .position(|own| own.call == call && own.instance == instance);
        let index = index.unwrap_or_else(|| {
            self.awaited.push(Awaited {
                call,
                instance,
                ty: Ty::hole(),
                refusal: refusal.clone(),
            });
            self.awaited.len() - 1
        });
        Ok(Value::unknown(self.awaited[index].ty.clone(), refusal))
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
            .partition(|awaited| {
                let ty = awaited.ty.filled();
                let content = if matches!(ty, Ty::Adt(Adt::Option, _)) {
                    ty.part(0)
                } else {
                    ty.clone()
                };
                !matches!(content.filled(), Ty::Hole(_))
            });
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
