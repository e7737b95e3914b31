//! Calls the annotated function: its generics, its arguments, its body and its results.

use super::inputs::Arguments;
use super::part::Part;
use crate::gather::Gather;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::types::bounds::{bounds_of, is_no_number, Role};
use crate::lower::types::written::unseen;
use crate::lower::values::at::{address, At};
use crate::lower::values::context::Context;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::ty::{Ty, Unseen};
use crate::lower::values::value::Value;
use crate::scope;
use quote::quote;
use std::rc::Rc;
use syn::{Block, FnArg, GenericParam, Generics, Ident, Pat, PatIdent, ReturnType, Signature};

/// What a run of the annotated function was given, and what it gave.
pub(crate) struct Outcome<'a> {
    pub arguments: Arguments<'a>,
    pub result: Value<'a>,
    /// The floats that are judged.
    pub outputs: Vec<probround_core::Value>,
}

impl<'a> Machine<'a> {
    /// Runs the function.
    pub fn run_annotated(
        &mut self,
        signature: &'a Signature,
        body: &'a Block,
        is_first_run: bool,
    ) -> Run<'a, Outcome<'a>> {
        let context = self.own_context()?;
        let generics = self.generic_arguments(&signature.generics)?;
        let instance = self.instance(signature, body, context, &generics)?;
        self.context = instance.context;
        let returns = self.context.returns.clone();
        if is_first_run {
            let likely = first_float(std::iter::once(&returns).chain(&instance.parameters))
                .or(self.precision());
            self.known
                .types
                .expect_floats(likely.unwrap_or(Numeric::F64));
        }
        let arguments = self.bind_arguments(signature, &instance.parameters)?;
        let value = match self.catch(Target::Return, &mut |this| this.block(body, &returns)) {
            Err(Stop::Exit(_)) => {
                return self.refuse(
                    "the function always panics with these inputs",
                    "check the fixed values in `dist(...)` and the lengths in `len(...)`",
                )
            }
            result => result?,
        };
        if let ReturnType::Type(arrow, _) = &signature.output {
            self.at = At::token(arrow.spans[0], arrow);
        }
        let (value, mut outputs) = (self.returned(value, &returns)?, Vec::new());
        self.results(&value, None, &mut outputs)?;
        for (place, before) in &arguments.borrowed {
            self.results(&self.load(place)?, Some(before), &mut outputs)?;
        }
        if outputs.is_empty() {
            self.at = At::token(signature.ident.span(), signature);
            return self.refuse(
                format!("`{}` has no float result to bound", signature.ident),
                "a result is an `f32` or `f64` that is returned, alone or as a part, or \
                    written through a `&mut` parameter",
            );
        }
        Ok(Outcome {
            arguments,
            result: value,
            outputs,
        })
    }

    pub fn precision(&self) -> Option<Numeric> {
        self.options.precision.map(Numeric::of)
    }

    /// The context of the `impl` block around the function, if there is one.
    fn own_context(&mut self) -> Run<'a, Context<'a>> {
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
    fn generic_arguments(&mut self, generics: &'a Generics) -> Run<'a, Vec<Ty<'a>>> {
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
            other => self.mismatch("an integer", &other),
        }
    }

    fn bind_arguments(
        &mut self,
        signature: &'a Signature,
        types: &[Ty<'a>],
    ) -> Run<'a, Arguments<'a>> {
        // One length may give a const parameter its value, and so the length of an earlier array.
        for (name, ty) in signature
            .inputs
            .iter()
            .zip(types)
            .filter_map(|(input, ty)| Some((plain_name(input)?.0, ty.peeled().0)))
        {
            if let (Some(length), Ty::Array(_)) = (Part::root(&name, self.options).length(), ty) {
                self.take_hint(&ty.part(1), &Ty::Const(length.len as i128))?;
            }
        }
        let mut arguments = Arguments::default();
        for (input, ty) in signature.inputs.iter().zip(types) {
            let value =
                match (plain_name(input), input) {
                    (Some((name, span)), _) => self.nested(At::token(span, input), |this| {
                        match this.role(&signature.generics, input)? {
                            Some(role) if !matches!(ty.filled(), Ty::Number(_)) => {
                                this.bounded_argument(&name, role, &mut arguments)
                            }
                            _ => this.argument(&name, ty, &mut arguments),
                        }
                    })?,
                    (None, FnArg::Typed(typed)) => {
                        let part = Part::of_pattern(&typed.pat, self.options);
                        self.input(&part, ty, &mut arguments)?
                    }
                    (None, FnArg::Receiver(_)) => continue,
                };
            arguments.values.push((value.clone(), ty.clone()));
            let value = match self.role(&signature.generics, input)? {
                Some(Role::Iterates(_)) => self.iterate(value)?.into(),
                _ => value,
            };
            self.bind_parameter(signature, input, value)?;
        }
        self.check_entries(&arguments)?;
        Ok(arguments)
    }

    /// The argument for a generic parameter, which is taken to be the plainest type with its bound.
    fn bounded_argument(
        &mut self,
        name: &str,
        role: Role<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        match role {
            Role::Converts(ty) => {
                self.assume(format!("`{name}` is described as `into` gives it"));
                self.argument(name, &ty, arguments)
            }
            Role::Lends(ty) => self.argument(name, &ty, arguments),
            Role::Collects(item) | Role::Iterates(item) => {
                self.argument(name, &Ty::array(item, Ty::Unsized), arguments)
            }
        }
    }
}

/// The name of a parameter that is no other pattern.
fn plain_name(input: &FnArg) -> Option<(String, proc_macro2::Span)> {
    match input {
        FnArg::Receiver(receiver) => Some(("self".to_owned(), receiver.self_token.span)),
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(PatIdent {
                ident,
                subpat: None,
                ..
            }) => Some((scope::text(ident), ident.span())),
            _ => None,
        },
    }
}

/// The first float type that shows in `types`.
fn first_float<'t, 'a: 't>(types: impl Iterator<Item = &'t Ty<'a>>) -> Option<Numeric> {
    let mut pending: Vec<_> = types.gather();
    // The guess only saves time, so it is not worth a long search.
    for index in 0..64 {
        match pending.get(index).copied()?.filled() {
            Ty::Number(float @ (Numeric::F32 | Numeric::F64)) => return Some(*float),
            other => pending.extend(other.parts()),
        }
    }
    None
}
