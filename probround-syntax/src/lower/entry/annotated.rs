//! Calls the annotated function: its generics, its arguments, its body and its results.

use super::inputs::Arguments;
use super::outputs::Results;
use super::part::Part;
use crate::gather::Gather;
use crate::lower::dispatch::instance::Instance;
use crate::lower::language::branch::Target;
use crate::lower::limits;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::types::bounds::Role;
use crate::lower::values::at::At;
use crate::lower::values::memory::Place;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope;
use syn::{Block, FnArg, Pat, PatIdent, ReturnType, Signature};

/// What a run of the annotated function gave.
pub(crate) struct Outcome<'a> {
    /// Each place behind a `&mut`, with what it held at first.
    pub borrowed: Vec<(Place, Value<'a>)>,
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
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, Outcome<'a>> {
        let context = self.own_context(signature)?;
        let generics = self.generic_arguments(&signature.generics, &context)?;
        let instance = self.instance(signature, body, context, &generics)?;
        self.context = instance.context.clone();
        let returns = self.context.returns.clone();
        if is_first_run {
            let likely = first_float(std::iter::once(&returns).chain(&instance.parameters))
                .or(self.precision());
            self.known
                .types
                .expect_floats(likely.unwrap_or(Numeric::F64));
        }
        self.bind_arguments(&instance, arguments)?;
        let mut borrowed = Vec::new();
        for place in &arguments.borrowed {
            borrowed.push((place.clone(), self.load(place)?));
        }
        let run = &mut |this: &mut Self| {
            this.catch(Target::Return, &mut |this| this.block(body, &returns))
        };
        let value = match self.for_each_variant(&arguments.borrowed, limits::ALTERNATIVES, run) {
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
        let result = match self.returned(value, &returns)? {
            // What is behind a `&mut` would depend on where the caller stops.
            Value::Iter(items) if borrowed.is_empty() => {
                self.assume("The results are all the items that the iterator gives".to_owned());
                self.collected(&items)?
            }
            result => result,
        };
        let mut found = Results::default();
        self.results(&result, None, &mut found)?;
        for (place, before) in &borrowed {
            self.results(&self.load(place)?, Some(before), &mut found)?;
        }
        Ok(Outcome {
            outputs: self.judged(found, signature)?,
            borrowed,
            result,
        })
    }

    /// The floats to bound. Refuses results that do not suit the `error` option.
    fn judged(
        &mut self,
        found: Results,
        signature: &Signature,
    ) -> Run<'a, Vec<probround_core::Value>> {
        let name = &signature.ident;
        let (lack, help) = match (self.judges_answers(), found.has_answer) {
            (true, true) => return Ok(Vec::new()),
            (true, false) => (
                "`bool`, integer or variant among its results",
                "remove `error = \"probability\"` to bound the error of its floats",
            ),
            _ if !found.floats.is_empty() => {
                if !found.infinities.is_empty() {
                    self.assume("A result that is a constant infinity is not judged".to_owned());
                }
                return Ok(found.floats);
            }
            // The analyzer says why these have no threshold.
            _ if !found.infinities.is_empty() => return Ok(found.infinities),
            (false, true) => (
                "float result to bound",
                "add `error = \"probability\"` to bound the chance that rounding changes its answer",
            ),
            (false, false) => (
                "float result to bound",
                "a result is an `f32` or `f64` that is returned, alone or as a part, or \
                    written through a `&mut` parameter",
            ),
        };
        self.at = At::token(name.span(), signature);
        self.refuse(format!("`{name}` has no {lack}"), help)
    }

    fn bind_arguments(
        &mut self,
        function: &Instance<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, ()> {
        let (options, signature) = (self.options, function.signature);
        let values = match &options.args {
            Some(args) => self.nested(self.at, |this| {
                this.made_arguments(args, function, arguments)
            })?,
            None => {
                let values = self.drawn_arguments(function, arguments)?;
                self.check_entries(arguments)?;
                values
            }
        };
        for (index, value) in values.into_iter().enumerate() {
            let input = &signature.inputs[index];
            arguments
                .values
                .push((value.clone(), function.parameters[index].clone()));
            let value = match self.role(&signature.generics, input)? {
                Some(Role::Iterates(_)) => self.iterate(value)?.into(),
                _ => value,
            };
            self.bind_parameter(input, value)?;
        }
        Ok(())
    }

    /// The value that `dist(...)` and `len(...)` give each parameter of `function`.
    pub fn drawn_arguments(
        &mut self,
        function: &Instance<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, Vec<Value<'a>>> {
        let signature = function.signature;
        let parameters = signature.inputs.iter().zip(&function.parameters).gather();
        // One length may give a const parameter its value, and so the length of an earlier array.
        for (input, ty) in &parameters {
            let length =
                plain_name(input).and_then(|(name, _)| Part::root(&name, self.options).length());
            if let (Some(length), ty @ Ty::Array(_)) = (length, ty.peeled().0) {
                self.take_hint(&ty.part(1), &Ty::Const(length.len as i128))?;
            }
        }
        let mut values = Vec::new();
        for (input, ty) in parameters {
            values.push(match (plain_name(input), input) {
                (Some((name, span)), _) => {
                    self.nested(At::token(span, input), |this| {
                        match this.role(&signature.generics, input)? {
                            Some(role) if !matches!(ty.filled(), Ty::Number(_)) => {
                                this.bounded_argument(&name, role, arguments)
                            }
                            _ => this.argument(&name, ty, arguments),
                        }
                    })?
                }
                (None, FnArg::Typed(typed)) => {
                    self.input(&Part::of_pattern(&typed.pat, self.options), ty, arguments)?
                }
                (None, FnArg::Receiver(_)) => continue,
            });
        }
        Ok(values)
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
