//! Method calls and associated functions: the file's own, or else the standard library's.

use super::candidates::{Candidate, Passing, ANY_TRAIT};
use crate::lower::library::names;
use crate::lower::library::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::{Access, Location};
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, Member};
use syn::{Expr, ExprMethodCall, Item, ReceiverKind};

impl<'a> Machine<'a> {
    pub fn method_call(&mut self, call: &'a ExprMethodCall, expected: &Ty<'a>) -> Run<'a> {
        let name = scope::text(&call.method);
        let hint = if name.starts_with("unwrap") || name == "expect" {
            Ty::option(expected.clone())
        } else {
            Ty::Any
        };
        let access = if matches!(&*call.receiver, Expr::Index(_)) && self.changes_receiver(&name) {
            Access::Write
        } else {
            Access::Read
        };
        let outer = self.locate(&call.receiver, access, &hint)?;
        let written = self.read(&outer)?;
        let bound = self.context.convertible.iter().find(|(place, _)| {
            name == "into" && matches!(&outer, Location::Place(own) if own == place)
        });
        let expected = &bound.map_or(expected, |(_, ty)| ty).clone();
        let (location, receiver) = self.follow(outer)?;
        if !self.members(&name).is_empty() {
            let ty = self.type_of(&written)?;
            let candidates = self.method_candidates(call, &ty)?;
            // These are inherent with or without `std`, so no trait comes before them.
            let is_inherent = matches!(written, Value::Float(_))
                && !self.context.is_generic()
                && names::is_core_method(&name);
            if !is_inherent && self.is_own(&name, ty.peeled().0, &candidates)? {
                return self.call_method(call, candidates, (location, receiver), expected);
            }
        }
        let explicit = self.arguments(call.turbofish.as_ref())?.into_iter().next();
        let is_about_result = matches!(name.as_str(), "sum" | "product" | "collect")
            || matches!(explicit, Some(Ty::Const(_)));
        let expected = explicit
            .filter(|_| is_about_result)
            .unwrap_or_else(|| expected.clone());
        let hints = match &receiver {
            Value::Float(float) if name != "powi" => vec![Ty::Number(float.ty); 2],
            _ => Vec::new(),
        };
        let arguments = self.argument_values(&call.args, &hints)?;
        self.standard_method(Call {
            name: &name,
            location,
            receiver,
            is_borrowed: written.is_reference(),
            arguments,
            expected,
        })
    }

    /// Whether every method of this name takes `&mut self`, so that an index before it is `IndexMut`.
    fn changes_receiver(&mut self, name: &str) -> bool {
        let takes_mutably = |member: &Member<'a>| {
            let Ok(Item::Fn(function)) = member.item else {
                return false;
            };
            matches!(
                function.sig.receiver().map(|receiver| &receiver.kind),
                Some(ReceiverKind::Reference(_, _, Some(_)))
            )
        };
        match &self.members(name)[..] {
            [] => {
                name.ends_with("_mut")
                    || matches!(
                        name,
                        "copy_from_slice" | "fill" | "push" | "reverse" | "swap"
                    )
            }
            members => members.iter().all(takes_mutably),
        }
    }

    /// Whether the call goes to one of `candidates` rather than to the standard library.
    fn is_own(&mut self, name: &str, ty: &Ty<'a>, candidates: &[Candidate<'a>]) -> Run<'a, bool> {
        if candidates.is_empty() || matches!(ty, Ty::Adt(Adt::Defined(_), _)) {
            return Ok(candidates
                .iter()
                .any(|candidate| candidate.member.owner.is_some())
                || (!candidates.is_empty() && name != "clone"));
        }
        if names::is_trait_method(name) {
            // An `impl Mul<Vector> for f32` is found by the operands, as for the operator.
            return Ok(false);
        }
        if !names::is_inherent_method(name, ty) {
            return Ok(true);
        }
        // Which one Rust picks depends on generics, references and `no_std`.
        if candidates.iter().all(|candidate| {
            candidate
                .member
                .sketch()
                .is_some_and(|item| names::forwards(&item, name))
        }) {
            return Ok(false);
        }
        self.refuse(
            format!("`{name}` is a method of both the standard library and a trait in this file"),
            format!("rename the trait's method, or call it as `Trait::{name}(x)`"),
        )
    }

    /// `Type::name(arguments)`, where no inherent `impl` in the file has `name`.
    pub fn call_associated(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        through: Option<&str>,
        arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let ty = &self.number_type(ty)?.map_or_else(|| ty.clone(), Ty::Number);
        if matches!(ty.filled(), Ty::Hole(_)) && arguments.is_empty() {
            self.take_hint(ty, expected)?;
        }
        let mut candidates = self.candidates(name, Some(ty))?;
        candidates.retain(|candidate| candidate.is_through(through));
        let is_primitive = |value: &Value<'a>| {
            matches!(
                value,
                Value::Float(_)
                    | Value::Int(_)
                    | Value::SymbolicInt(_)
                    | Value::Bool(_)
                    | Value::Choice(_)
            )
        };
        let is_standard = matches!(ty.filled(), Ty::Number(_))
            && names::is_trait_method(name)
            && arguments.iter().all(is_primitive);
        if !is_standard
            && (through.is_some()
                || names::is_trait_method(name)
                || self.is_own(name, ty.filled(), &candidates)?)
        {
            if let Some(instance) = self.select(name, candidates, &arguments, Passing::Coerced)? {
                let own = instance.context.generic("Self").cloned().unwrap_or(Ty::Any);
                self.equate(own.peeled().0, ty)?;
                self.take_hint(&instance.context.returns, expected)?;
                return self.run(instance, arguments);
            }
        }
        if let Some(name) = through
            .filter(|name| *name != ANY_TRAIT && !names::is_known_trait(&[(*name).to_owned()]))
        {
            return Err(self
                .unseen(
                    format!("cannot see the `impl` of `{name}`"),
                    "move it to this file",
                )
                .into());
        }
        self.standard_function(ty, name, arguments, expected)
    }
}
