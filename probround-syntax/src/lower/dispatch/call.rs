//! Calls of functions and closures.

use crate::gather::Gather;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::bounds::Role;
use crate::lower::values::at::address;
use crate::lower::values::callable::Callable;
use crate::lower::values::context::Context;
use crate::lower::values::memory::Name;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self};
use std::rc::Rc;
use syn::punctuated::Punctuated;
use syn::{Block, Expr, ExprCall, FnArg, Pat, ReceiverKind, Signature, Token};

/// A function with types for its generic parameters, some of which may still be holes.
pub(crate) struct Instance<'a> {
    pub signature: &'a Signature,
    pub body: &'a Block,
    pub context: Context<'a>,
    pub parameters: Vec<Ty<'a>>,
}

impl<'a> Machine<'a> {
    pub fn call_expr(&mut self, call: &'a ExprCall, expected: &Ty<'a>) -> Run<'a> {
        let callee = self.value(&call.func)?;
        let Value::Callable(callable) = &callee else {
            let arguments = self.argument_values(&call.args, &[])?;
            return self.call(&callee, arguments, expected);
        };
        if let Some(instance) = self.sole_instance(callable)? {
            self.take_hint(&instance.context.returns, expected)?;
            let arguments = self.argument_values(&call.args, &instance.parameters)?;
            return self.run(instance, arguments);
        }
        let mut hints = Vec::new();
        if let Callable::Constructor(shape) = &**callable {
            self.take_hint(
                &Ty::Adt(shape.adt.clone(), Rc::clone(&shape.arguments)),
                expected,
            )?;
            hints.clone_from(&shape.types);
        }
        if let (Callable::Constructor(shape), Some(error)) = (&**callable, call.args.first()) {
            if shape.adt == Adt::Result && shape.variant == "Err" && self.is_foreign_variant(error)
            {
                return self.construct(Rc::clone(shape), vec![Value::Text]);
            }
        }
        let arguments = self.argument_values(&call.args, &hints)?;
        if let (Some(expr), true) = (call.args.first(), self.takes_any_number(callable, expected)) {
            self.settle_closed(expr, &arguments[0]);
        }
        self.call(&callee, arguments, expected)
    }

    /// The function of the file that `callable` is, if that does not depend on the arguments.
    fn sole_instance(&mut self, callable: &Callable<'a>) -> Run<'a, Option<Instance<'a>>> {
        match callable {
            Callable::Function(function, scope, arguments) => {
                let context = self.context_of(scope, scope::text(&function.sig.ident));
                self.instance(&function.sig, &function.block, context, arguments)
                    .map(Some)
            }
            Callable::Associated {
                ty,
                name,
                through: None,
                arguments,
            } => self.inherent_instance(ty, name, arguments),
            _ => Ok(None),
        }
    }

    pub fn argument_values(
        &mut self,
        arguments: &'a Punctuated<Expr, Token![,]>,
        hints: &[Ty<'a>],
    ) -> Run<'a, Vec<Value<'a>>> {
        let mut values = Vec::new();
        for argument in arguments {
            values.push(self.eval(argument, hints.get(values.len()).unwrap_or(&Ty::Any))?);
        }
        Ok(values)
    }

    pub fn call(
        &mut self,
        callee: &Value<'a>,
        arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let callee = self.peel(callee.clone())?;
        let callable = match &callee {
            Value::Callable(callable) => callable,
            Value::Choice(_) => {
                return self.split(&callee, &mut |this, callee| {
                    this.call(callee, arguments.clone(), expected)
                })
            }
            other => return self.mismatch("a function or closure", other),
        };
        self.nested(self.at, |this| match &**callable {
            Callable::Closure(closure) => this.run_closure(closure, arguments, expected),
            Callable::Constructor(shape) => this.construct(Rc::clone(shape), arguments),
            Callable::Library(function, types) => {
                this.call_library(function, types, arguments, expected)
            }
            _ => match (this.sole_instance(callable)?, &**callable) {
                (Some(instance), _) => this.run(instance, arguments),
                (
                    None,
                    Callable::Associated {
                        ty, name, through, ..
                    },
                ) => this.call_associated(ty, name, through.as_deref(), arguments, expected),
                (None, _) => this.mismatch("a function or closure", &callee),
            },
        })
    }

    /// Reads the signature of a function, in the `context` of where it is written.
    pub fn instance(
        &mut self,
        signature: &'a Signature,
        body: &'a Block,
        mut context: Context<'a>,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Instance<'a>> {
        if signature.asyncness.is_some() {
            return self.refuse(
                "`async` functions are not supported",
                "move the arithmetic to a plain function",
            );
        }
        context.instantiate(&signature.generics, arguments);
        self.within(context, |this| {
            this.check_bounds(&signature.generics)?;
            let parameters = signature
                .inputs
                .iter()
                .map(|input| this.parameter_type(input))
                .try_gather()?;
            this.context.returns = this.return_type(&signature.output)?;
            Ok(Instance {
                signature,
                body,
                context: this.context.clone(),
                parameters,
            })
        })
    }

    fn parameter_type(&mut self, input: &'a FnArg) -> Run<'a, Ty<'a>> {
        let receiver = match input {
            FnArg::Typed(typed) => {
                return self
                    .unconditional(&typed.attrs)
                    .and_then(|()| self.ty(&typed.ty))
            }
            FnArg::Receiver(receiver) => receiver,
        };
        let own = self.context.generic("Self").cloned().unwrap_or(Ty::Any);
        match &receiver.kind {
            ReceiverKind::Reference(_, _, mutability) => Ok(own.reference(mutability.is_some())),
            ReceiverKind::Typed(_, ty) => self.ty(ty),
            _ => Ok(own),
        }
    }

    pub fn run(&mut self, instance: Instance<'a>, arguments: Vec<Value<'a>>) -> Run<'a> {
        if arguments.len() != instance.parameters.len() {
            return self.wrong_count(instance.parameters.len());
        }
        let arguments = arguments
            .into_iter()
            .zip(&instance.parameters)
            .map(|(value, ty)| self.coerce(value, ty));
        let arguments: Vec<_> = arguments.try_gather()?;
        self.frame(instance.context, &mut |this| {
            for (input, value) in instance.signature.inputs.iter().zip(&arguments) {
                this.bind_parameter(instance.signature, input, value.clone())?;
            }
            this.block(instance.body, &this.context.returns.clone())
        })
    }

    pub fn bind_parameter(
        &mut self,
        signature: &'a Signature,
        input: &'a FnArg,
        value: Value<'a>,
    ) -> Run<'a, ()> {
        match input {
            FnArg::Typed(typed) => {
                self.bind(&typed.pat, value)?;
                if let (Some(Role::Converts(ty)), Pat::Ident(name)) =
                    (self.role(&signature.generics, input)?, &*typed.pat)
                {
                    let place = self.variable(&name.ident)?;
                    Rc::make_mut(&mut self.context.convertible)
                        .extend(place.map(|place| (place, ty)));
                }
                Ok(())
            }
            FnArg::Receiver(receiver) => {
                self.memory.push(
                    Some(Name {
                        text: "self".into(),
                        span: receiver.self_token.span,
                        binder: address(receiver),
                    }),
                    value,
                );
                Ok(())
            }
        }
    }

    /// Runs the body of a function or closure, up to its `return`.
    fn frame(
        &mut self,
        context: Context<'a>,
        body: crate::lower::language::branch::Arm<'_, 'a>,
    ) -> Run<'a> {
        let returns = context.returns.clone();
        let value = self.catch(Target::Return, &mut |this| {
            this.within(context.clone(), &mut *body)
        })?;
        self.returned(value, &returns)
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
