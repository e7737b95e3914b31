//! The type of a call's result as rustc sees it. Any part may be [`Ty::Any`], but none is wrong.

use super::instance::Instance;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::callable::Callable;
use crate::lower::values::candidate::{Candidate, Provider};
use crate::lower::values::context::Context;
use crate::lower::values::shape::Adt;
use crate::lower::values::traits::{Bound, Takes, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope;
use probround_core::Builder;
use syn::{Expr, ExprCall, ExprMethodCall};

impl<'a> Machine<'a> {
    pub(super) fn call_type(&mut self, call: &'a ExprCall) -> Run<'a, Ty<'a>> {
        let Expr::Path(callee) = self.unwrapped(&call.func)? else {
            return Ok(Ty::Any);
        };
        if callee
            .path
            .get_ident()
            .map(|name| self.variable(name))
            .transpose()?
            .flatten()
            .is_some()
        {
            return Ok(Ty::Any);
        }
        let Value::Callable(callable) = self.item_value(callee.qself.as_ref(), &callee.path)?
        else {
            return Ok(Ty::Any);
        };
        let passed = self.static_types(&call.args)?;
        match &*callable {
            Callable::Function(..) => match self.sole_instance(&callable)? {
                Some(instance) => self.result_type(instance, &passed),
                None => Ok(Ty::Any),
            },
            Callable::Associated {
                ty,
                name,
                candidates,
                arguments,
                ..
            } => match &candidates[..] {
                [only] => self.member_result(only, ty, name, arguments, &passed),
                _ => Ok(Ty::Any),
            },
            Callable::OfTrait {
                bound,
                name,
                arguments,
                ..
            } => self.bound_result(bound, name, arguments, &passed),
            Callable::Constructor(shape) => {
                self.bind_holes(&shape.types, &passed)?;
                Ok(Ty::Adt(shape.adt.clone(), shape.arguments.clone()))
            }
            _ => Ok(Ty::Any),
        }
    }

    pub(super) fn method_type(&mut self, call: &'a ExprMethodCall) -> Run<'a, Ty<'a>> {
        let (name, mut ty) = (scope::text(&call.method), self.static_type(&call.receiver)?);
        if ty.peeled().0.is_unknown() {
            return Ok(Ty::Any);
        }
        let [only] = &self.pick_method(call, &name, &ty)?[..] else {
            return Ok(Ty::Any);
        };
        let only = only.clone();
        for _ in 0..only.derefs {
            ty = self.target_type(&ty)?.unwrap_or(Ty::Any);
        }
        let receiver = only.borrow.into_iter().fold(ty, Ty::reference);
        let own = if matches!(only.takes, Takes::Shared | Takes::Mutable) {
            receiver.part(0)
        } else {
            receiver.clone()
        };
        let mut passed = vec![receiver];
        passed.append(&mut self.static_types(&call.args)?);
        let explicit = self.arguments(call.turbofish.as_ref())?;
        self.member_result(&only, &own, &name, &explicit, &passed)
    }

    fn member_result(
        &mut self,
        candidate: &Candidate<'a>,
        own: &Ty<'a>,
        name: &str,
        explicit: &[Ty<'a>],
        passed: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        match (&candidate.provider, own.filled()) {
            (Provider::Inherent(block, member), _) => {
                let context: Context<'a> = self.try_impl(block, std::slice::from_ref(own)).1;
                let instance = self.function_instance(member, context, explicit)?;
                self.result_type(instance, passed)
            }
            (Provider::Trait(of), _) => {
                let bound = self.bound_of_call(of, own.clone(), candidate)?;
                self.bound_result(&bound, name, explicit, passed)
            }
            (_, Ty::Adt(Adt::Option | Adt::Result, parts))
                if matches!(name, "unwrap" | "expect" | "unwrap_or") =>
            {
                Ok(parts[0].clone())
            }
            (_, Ty::Array(_)) if matches!(name, "to_vec" | "new" | "with_capacity") => {
                Ok(Ty::array(own.part(0), Ty::Unsized))
            }
            (_, Ty::Number(_)) if keeps_type(name) => Ok(own.clone()),
            _ => Ok(Ty::Any),
        }
    }

    fn bound_result(
        &mut self,
        bound: &Bound<'a>,
        name: &str,
        explicit: &[Ty<'a>],
        passed: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        let own = match &bound.of {
            Trait::Defined(of) => {
                let instance = self.declared_instance(of, &bound.types, name, explicit)?;
                return self.result_type(instance, passed);
            }
            Trait::Library(own) => own,
            Trait::Other(_) => return Ok(Ty::Any),
        };
        let ty = match (own.takes(name), passed.first()) {
            (Some(Takes::Value), Some(first)) if bound.types[0].is_unknown() => first.clone(),
            _ => bound.types[0].clone(),
        };
        Ok(match own.takes(name) {
            _ if own.is_checked(name) => Ty::option(ty),
            Some(Takes::Value) if own.has_type("Output") => {
                let bound = Bound {
                    of: bound.of.clone(),
                    types: [&[ty], passed.get(1..).unwrap_or_default()].concat(),
                };
                self.project(&bound, "Output")?
            }
            _ if name == "into" || name == "as_" => bound.types[1].clone(),
            Some(Takes::Nothing) if name != "try_from" => ty,
            _ if name == "clone" || (own.is_numeric() && keeps_type(name)) => ty,
            _ => Ty::Any,
        })
    }

    fn result_type(&mut self, mut instance: Instance<'a>, passed: &[Ty<'a>]) -> Run<'a, Ty<'a>> {
        self.bind_holes(&instance.parameters, passed)?;
        self.read_signature(&mut instance)?;
        Ok(instance.context.returns)
    }

    /// Fills the holes among the parameters from the types of the arguments.
    fn bind_holes(&mut self, parameters: &[Ty<'a>], passed: &[Ty<'a>]) -> Run<'a, ()> {
        let (mut holes, mut pending) = (Vec::new(), parameters.to_vec());
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            holes.extend(matches!(ty.filled(), Ty::Hole(_)).then(|| ty.filled().clone()));
            pending.extend_from_slice(ty.parts());
        }
        for (parameter, argument) in parameters.iter().zip(passed) {
            if !argument.is_unknown() {
                self.matches(parameter, argument, &holes)?;
            }
        }
        Ok(())
    }
}

/// Whether a float's method of this name gives a float of the same type.
fn keeps_type(name: &str) -> bool {
    name == "powi" || Builder::method_arity(name).is_some()
}
