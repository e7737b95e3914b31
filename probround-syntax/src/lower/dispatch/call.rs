//! Calls of functions and closures.

use super::instance::Instance;
use crate::gather::Gather;
use crate::lower::language::branch::Target;
use crate::lower::library::functions::parameter_types;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::callable::Callable;
use crate::lower::values::candidate::{Candidate, Provider};
use crate::lower::values::memory::Name;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope;
use std::rc::Rc;
use syn::punctuated::Punctuated;
use syn::{Expr, ExprCall, FnArg, Token};

/// The arguments of a call. Each is evaluated as late as can be, when most is known of its type.
#[derive(Clone, Default)]
pub(super) struct Arguments<'a> {
    pub values: Vec<Value<'a>>,
    /// Those still to be evaluated, last first.
    pending: Vec<&'a Expr>,
    /// The first as it is written.
    pub first: Option<&'a Expr>,
    /// Whether the call stands in the source, and is not made by an operator or the library.
    pub is_written: bool,
}

impl<'a> Arguments<'a> {
    pub fn of(values: Vec<Value<'a>>) -> Self {
        Self {
            values,
            ..Self::default()
        }
    }

    pub fn written(list: &'a Punctuated<Expr, Token![,]>) -> Self {
        Self {
            values: Vec::new(),
            pending: list.iter().rev().gather(),
            first: list.first(),
            is_written: true,
        }
    }
}

impl<'a> Machine<'a> {
    pub fn call_expr(&mut self, call: &'a ExprCall, expected: &Ty<'a>) -> Run<'a> {
        let callee = self.value(&call.func)?;
        self.call_with(&callee, Arguments::written(&call.args), expected)
    }

    pub fn call(
        &mut self,
        callee: &Value<'a>,
        arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        self.nested(self.at, |this| {
            this.call_with(callee, Arguments::of(arguments), expected)
        })
    }

    fn call_with(
        &mut self,
        callee: &Value<'a>,
        mut arguments: Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let peeled = self.peel(callee.clone())?;
        let Value::Callable(callable) = &peeled else {
            self.evaluate(&mut arguments, &[])?;
            if !matches!(peeled, Value::Choice(_)) {
                return self.mismatch("a function or closure", &peeled);
            }
            return self.split(&peeled, &mut |this, callee| {
                this.call(callee, arguments.values.clone(), expected)
            });
        };
        if let Some(instance) = self.sole_instance(callable)? {
            return self.run_with(instance, arguments, expected);
        }
        match &**callable {
            Callable::Closure(closure) => {
                self.evaluate(&mut arguments, &[])?;
                self.run_closure(closure, arguments.values, expected)
            }
            Callable::Function(..) => self.mismatch("a function or closure", &peeled),
            Callable::Constructor(shape) => self.call_constructor(shape, arguments, expected),
            Callable::Library(function, types) => {
                self.evaluate(&mut arguments, &parameter_types(function))?;
                if let (Some(expr), true) =
                    (arguments.first, self.takes_any_number(callable, expected))
                {
                    self.settle_closed(expr, &arguments.values[0]);
                }
                self.call_library(function, types, arguments.values, expected)
            }
            Callable::Associated {
                ty,
                name,
                candidates,
                bounds,
                arguments: explicit,
            } => {
                if candidates.len() > 1 {
                    self.evaluate(&mut arguments, &[])?;
                }
                self.agreed(name, candidates, &mut |this, candidate| {
                    let index = candidates
                        .iter()
                        .position(|own| std::ptr::eq(own, candidate));
                    let bound = index.and_then(|index| bounds[index].as_ref());
                    this.call_member(
                        (ty, name, explicit),
                        (candidate, bound),
                        arguments.clone(),
                        expected,
                    )
                })
            }
            Callable::OfTrait {
                bound,
                name,
                arguments: explicit,
                standard,
            } => self.call_of_trait(
                (bound, name, explicit),
                standard.as_ref(),
                arguments,
                expected,
            ),
        }
    }

    /// The function in source that `callable` is, if that does not depend on the arguments.
    pub fn sole_instance(&mut self, callable: &Callable<'a>) -> Run<'a, Option<Instance<'a>>> {
        match callable {
            Callable::Function(function, scope, explicit) => {
                let context = self.context_of(scope, scope::text(&function.sig.ident));
                self.instance(&function.sig, &function.block, context, explicit)
                    .map(Some)
            }
            Callable::Associated {
                ty,
                candidates,
                arguments,
                ..
            } => match &candidates[..] {
                [Candidate {
                    provider: Provider::Inherent(block, member),
                    ..
                }] => self
                    .member_instance(block, member, std::slice::from_ref(ty), arguments)
                    .map(Some),
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    fn call_constructor(
        &mut self,
        shape: &Rc<Shape<'a>>,
        mut arguments: Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        self.take_hint(
            &Ty::Adt(shape.adt.clone(), Rc::clone(&shape.arguments)),
            expected,
        )?;
        let is_error = shape.adt == Adt::Result && shape.variant == "Err";
        if is_error
            && arguments
                .first
                .is_some_and(|error| self.is_foreign_variant(error))
        {
            return self.construct(Rc::clone(shape), vec![Value::Text]);
        }
        self.evaluate(&mut arguments, &shape.types)?;
        self.construct(Rc::clone(shape), arguments.values)
    }

    /// Evaluates the arguments that are left. `hints` has types for all the arguments, or the first.
    pub(super) fn evaluate(
        &mut self,
        arguments: &mut Arguments<'a>,
        hints: &[Ty<'a>],
    ) -> Run<'a, ()> {
        while let Some(expr) = arguments.pending.pop() {
            let hint = hints.get(arguments.values.len()).unwrap_or(&Ty::Any);
            arguments.values.push(self.eval(expr, hint)?);
        }
        Ok(())
    }

    /// Gives each argument the type of its parameter, so that it tells the types of later ones.
    pub(super) fn pass_arguments(
        &mut self,
        instance: &mut Instance<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, ()> {
        let count = instance.parameters.len();
        if arguments.values.len() + arguments.pending.len() != count {
            return self.wrong_count(count);
        }
        let was_open = instance.is_open;
        for index in 0..count {
            if index == arguments.values.len() {
                let expr = arguments.pending.pop();
                let value = expr.map(|expr| self.eval(expr, &instance.parameters[index]));
                arguments.values.extend(value.transpose()?);
            }
            arguments.values[index] =
                self.coerce(arguments.values[index].clone(), &instance.parameters[index])?;
            if instance.is_open {
                self.read_signature(instance)?;
            }
        }
        if instance.generics.iter().any(|ty| self.is_open(ty)) {
            let generics = &instance.signature.generics;
            self.reading(instance.context.clone(), |this| {
                this.infer_from_bounds(generics)
            })?;
        }
        if was_open {
            self.read_signature(instance)?;
            for (value, ty) in arguments.values.iter_mut().zip(&instance.parameters) {
                *value = self.coerce(value.clone(), ty)?;
            }
        }
        Ok(())
    }

    pub(super) fn run_with(
        &mut self,
        mut instance: Instance<'a>,
        mut arguments: Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        self.take_hint(&instance.context.returns, expected)?;
        self.pass_arguments(&mut instance, &mut arguments)?;
        let returns = &instance.context.returns;
        let mut result = self.catch(Target::Return, &mut |this| {
            this.within(instance.context.clone(), |this| {
                for (input, value) in instance.signature.inputs.iter().zip(&arguments.values) {
                    this.bind_parameter(input, value.clone())?;
                }
                this.block(instance.body, returns)
            })
        });
        if arguments.is_written {
            result = self.or_awaited(result, returns);
        }
        self.returned(result?, returns)
    }

    pub fn bind_parameter(&mut self, input: &'a FnArg, value: Value<'a>) -> Run<'a, ()> {
        self.note_parameter(input);
        match input {
            FnArg::Typed(typed) => self.bind(&typed.pat, value),
            FnArg::Receiver(receiver) => {
                let name = Name {
                    text: "self".into(),
                    span: receiver.self_token.span,
                    binder: address(receiver),
                };
                self.memory.push(Some(name), value);
                Ok(())
            }
        }
    }

    pub fn returned(&mut self, value: Value<'a>, returns: &Ty<'a>) -> Run<'a> {
        match value {
            Value::Unit => Ok(value),
            _ => self.coerce(value, returns),
        }
    }

    pub fn wrong_count<T>(&self, count: usize) -> Run<'a, T> {
        self.refuse(
            format!("this takes {count} arguments"),
            "check the call against its definition",
        )
    }
}
