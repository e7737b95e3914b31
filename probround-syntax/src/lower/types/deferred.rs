//! Calls whose type only later code decides, as in `let a = from_fn(f); Self(a)`.
//!
//! Such a call first gives an unknown value with a hole for its type. If the run fills the hole,
//! the next run expects that type of the call.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::{address, At};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use syn::Expr;

pub(crate) struct Awaited<'a> {
    call: usize,
    ty: Ty<'a>,
    refusal: Refusal,
}

impl<'a> Machine<'a> {
    /// The type that an earlier run found for `call`, or else the `expected` one.
    pub fn type_of_call(&self, call: &Expr, expected: &Ty<'a>) -> Ty<'a> {
        self.known
            .later_types
            .get(&address(call))
            .unwrap_or(expected)
            .clone()
    }

    /// Stands in for the call that is being evaluated, or refuses it if that has been tried.
    pub fn await_type(&mut self, refusal: Refusal) -> Run<'a> {
        // A generic helper may need another type at each call.
        let is_shared = self.context.is_generic() && self.calls > 0;
        let call = self.at.address();
        if is_shared
            || !matches!(self.at, At::Expr(expr) if is_typed_by_use(expr))
            || self.known.later_types.get(&call).is_some()
        {
            return Err(refusal.into());
        }
        let index = self
            .awaited
            .iter()
            .position(|awaited| awaited.call == call)
            .unwrap_or_else(|| {
                self.awaited.push(Awaited {
                    call,
                    ty: Ty::hole(),
                    refusal: refusal.clone(),
                });
                self.awaited.len() - 1
            });
        Ok(Value::unknown(self.awaited[index].ty.clone(), refusal))
    }

    /// Keeps the types that this run has found, and tells whether there are any.
    ///
    /// # Errors
    ///
    /// Refuses a call whose type was awaited in vain.
    pub fn keep_awaited_types(&mut self) -> Result<bool, Refusal> {
        let (found, missing): (Vec<_>, Vec<_>) = std::mem::take(&mut self.awaited)
            .into_iter()
            .partition(|awaited| !matches!(awaited.ty.filled(), Ty::Hole(_)));
        if found.is_empty() {
            return missing
                .into_iter()
                .next()
                .map_or(Ok(false), |awaited| Err(awaited.refusal));
        }
        for awaited in found {
            self.known.later_types.insert(awaited.call, awaited.ty);
        }
        Ok(true)
    }
}

/// Whether `expr` itself is the call that lacks a type, and not one that passes such a function on.
fn is_typed_by_use(expr: &Expr) -> bool {
    let name = match expr {
        Expr::MethodCall(call) => Some(&call.method),
        Expr::Call(call) => match &*call.func {
            Expr::Path(callee) => callee.path.segments.last().map(|last| &last.ident),
            _ => None,
        },
        _ => None,
    };
    name.is_some_and(|name| {
        ["collect", "default", "from_fn", "into", "one", "zero"]
            .contains(&crate::scope::text(name).as_str())
    })
}
