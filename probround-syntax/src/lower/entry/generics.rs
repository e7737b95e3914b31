//! Gives the generic parameters of the annotated function, and of its `impl`, their types and values.

use crate::lower::machine::{Machine, Run};
use crate::lower::types::bounds::{bounds_of, is_no_number};
use crate::lower::types::written::unseen;
use crate::lower::values::at::address;
use crate::lower::values::context::Context;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::ty::{Ty, Unseen};
use crate::lower::values::value::Value;
use quote::quote;
use std::rc::Rc;
use syn::{GenericParam, Generics, Ident};

impl<'a> Machine<'a> {
    pub fn precision(&self) -> Option<Numeric> {
        self.options.precision.map(Numeric::of)
    }

    /// The context of the `impl` block around the function, if there is one.
    pub fn own_context(&mut self) -> Run<'a, Context<'a>> {
        let mut context = Context::home();
        match self.known.names.own_impl() {
            Some(owner) => {
                self.own_impl = Some(address(owner.header));
                // The header's spans are no places in the annotated function.
                context.via = self
                    .context_of(&owner.scope, "the `impl` header".to_owned())
                    .via;
                let arguments = self.generic_arguments(&owner.header.generics)?;
                self.enter_impl(&mut context, &owner, &arguments)?;
                context.via = None;
            }
            None => {
                let help = "if a macro writes this method for several types, name the type in the \
                    signature; or, for a float, add `precision = $t`";
                let refusal = self.unseen("cannot see what `Self` is".to_owned(), help);
                let alias = Some((quote!(Self), refusal.span));
                context.define(
                    "Self".to_owned(),
                    Ty::Unseen(Rc::new(Unseen { alias, refusal })),
                );
            }
        }
        Ok(context)
    }

    /// The types and values that `precision` and `given(...)` state for generic parameters.
    pub fn generic_arguments(&mut self, generics: &'a Generics) -> Run<'a, Vec<Ty<'a>>> {
        let mut arguments = Vec::new();
        for parameter in &generics.params {
            arguments.push(match parameter {
                GenericParam::Lifetime(_) => continue,
                GenericParam::Type(parameter) => self.stated_type(generics, &parameter.ident),
                GenericParam::Const(parameter) => self.stated_const(&parameter.ident)?,
            });
        }
        Ok(arguments)
    }

    fn stated_type(&mut self, generics: &Generics, name: &Ident) -> Ty<'a> {
        if bounds_of(generics, name).into_iter().any(is_no_number) {
            return Ty::Any;
        }
        let Some(float) = self.precision() else {
            let help = "if it is a float, say which with `precision = f32` or `precision = f64`";
            return unseen(self.refusal(format!("the type `{name}` is generic"), help));
        };
        self.assume(format!("`{name}` is `{}`", float.name()));
        Ty::Number(float)
    }

    fn stated_const(&mut self, name: &Ident) -> Run<'a, Ty<'a>> {
        let options = self.options;
        let Some(given) = options.given.iter().find(|given| given.path.is_ident(name)) else {
            return Ok(Ty::hole());
        };
        match self.given_value(given)? {
            Value::Int(int) => {
                self.assume(format!("`{name}` is {}", int.value));
                Ok(Ty::Const(int.value))
            }
            Value::Bool(probround_core::Condition::Known(holds)) => {
                self.assume(format!("`{name}` is `{holds}`"));
                Ok(Ty::Const(holds.into()))
            }
            other => self.mismatch("an integer or a `bool`", &other),
        }
    }
}
