//! Functions and consts that are named through a type or a trait: `Type::name` and `Trait::name`.

use super::call::Arguments;
use super::pick::Question;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::callable::Callable;
use crate::lower::values::candidate::{Candidate, Provider};
use crate::lower::values::context::Context;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::trait_table::LibraryTrait;
use crate::lower::values::traits::{Bound, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, Definition};
use syn::{Item, PathSegment};

impl<'a> Machine<'a> {
    /// `ty::last`, where `written` reads the type anew.
    pub(super) fn associated(
        &mut self,
        ty: Ty<'a>,
        last: &'a PathSegment,
        written: &dyn Fn(&mut Self) -> Run<'a, Ty<'a>>,
    ) -> Run<'a> {
        let name = scope::text(&last.ident);
        let ty = self.number_type(&ty)?.map_or(ty, Ty::Number);
        let (arguments, site) = (self.arguments_of(Some(last))?, address(last));
        let candidates = if ty.is_unknown() {
            [Candidate::new(Provider::BuiltIn)].into()
        } else {
            self.pick(
                &Question {
                    site,
                    name: &name,
                    is_method: false,
                    written,
                },
                &ty,
            )?
        };
        if candidates.iter().all(|own| self.is_const(own, &ty, &name)) {
            return self.agreed(&name, &candidates, &mut |this, own| {
                this.const_of(own, &ty, &name)
            });
        }
        let mut bounds = Vec::new();
        for own in candidates.iter() {
            bounds.push(match &own.provider {
                Provider::Trait(of) => Some(self.bound_of_call(of, ty.clone(), own)?),
                _ => None,
            });
        }
        Ok(Callable::Associated {
            ty,
            name,
            candidates,
            bounds,
            arguments,
        }
        .into())
    }

    /// `Trait::last` or `<Type as Trait>::last`. `standard` is the library's model of that function.
    pub(super) fn trait_item(
        &mut self,
        bound: Bound<'a>,
        last: &'a PathSegment,
        standard: Option<Value<'a>>,
    ) -> Run<'a> {
        let name = scope::text(&last.ident);
        if bound.of.is_unseen() {
            let message = format!("cannot see the trait `{}`", bound.of.name());
            return Err(self
                .unseen(message, "call a function whose source can be read")
                .into());
        }
        if self.is_const(
            &Candidate::new(Provider::Trait(bound.of.clone())),
            &bound.types[0],
            &name,
        ) {
            return self.trait_const(&bound, &name);
        }
        let arguments = self.arguments_of(Some(last))?;
        Ok(Callable::OfTrait {
            bound,
            name,
            arguments,
            standard,
        }
        .into())
    }

    fn is_const(&self, candidate: &Candidate<'a>, ty: &Ty<'a>, name: &str) -> bool {
        let member = match &candidate.provider {
            Provider::Inherent(_, member) => Some(member.clone()),
            Provider::Trait(Trait::Defined(of)) => self.trait_member(of, name).ok(),
            Provider::Trait(of) => return of.is("ConstZero") || of.is("ConstOne"),
            Provider::BuiltIn => {
                return matches!(ty, Ty::Number(_))
                    && candidate.rank < 2
                    && !name.contains(char::is_lowercase)
            }
        };
        member.is_some_and(|member| matches!(member.item, Item::Const(_)))
    }

    fn const_of(&mut self, candidate: &Candidate<'a>, ty: &Ty<'a>, name: &str) -> Run<'a> {
        match (&candidate.provider, ty) {
            (Provider::Inherent(block, member), _) => {
                let context = self.context_of(&member.scope, name.to_owned());
                let context = match self.rigid {
                    Some(_) => self.try_impl(block, std::slice::from_ref(ty)).1,
                    None => self.confirm(block, std::slice::from_ref(ty), context)?,
                };
                self.member_const(member, context)
            }
            (Provider::Trait(of), _) => {
                let bound = self.bound_of_call(of, ty.clone(), candidate)?;
                self.trait_const(&bound, name)
            }
            (_, Ty::Number(number)) => match self.primitive_constant(*number, name)? {
                Some(value) => Ok(value),
                None => self.refuse(format!("`{name}` is not supported"), "write its value out"),
            },
            _ => self.undecidable(name),
        }
    }

    fn trait_const(&mut self, bound: &Bound<'a>, name: &str) -> Run<'a> {
        if let (Trait::Defined(of), Some(_)) = (&bound.of, &self.rigid) {
            let (member, mut context) = (
                self.trait_member(of, name)?,
                self.context_of(&of.scope, of.name()),
            );
            context.enter_trait(of, &bound.types);
            return self.member_const(&member, context);
        }
        match (self.implementation(bound, name)?, bound.types[0].filled()) {
            (Some((member, context)), _) => self.member_const(&member, context),
            (None, Ty::Number(number)) => self.small_number((name == "ONE").into(), *number),
            _ => self.needs_type(),
        }
    }

    fn member_const(&mut self, member: &Definition<'a>, context: Context<'a>) -> Run<'a> {
        let Item::Const(item) = member.item else {
            return self.undecidable(&member.name());
        };
        let context = Context {
            scope: member.scope.clone(),
            ..context
        };
        if self.rigid.is_some() {
            // Only its type is asked for.
            let ty = self.reading(context, |this| this.ty(&item.ty))?;
            return Ok(Value::unknown(ty, self.untyped()));
        }
        self.evaluate_const(context, Some(&item.ty), &item.expr)
    }

    /// Calls one meaning of `ty::name`.
    pub(super) fn call_member(
        &mut self,
        (ty, name, explicit): (&Ty<'a>, &str, &[Ty<'a>]),
        (candidate, bound): (&Candidate<'a>, Option<&Bound<'a>>),
        mut arguments: Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        if let Provider::Inherent(block, member) = &candidate.provider {
            let instance =
                self.member_instance(block, member, std::slice::from_ref(ty), explicit)?;
            return self.run_with(instance, arguments, expected);
        }
        match bound {
            Some(bound) => self.call_of_trait((bound, name, explicit), None, arguments, expected),
            None => {
                self.evaluate_for_library(ty, name, &mut arguments, expected)?;
                self.call_associated(ty, name, None, arguments.values, expected)
            }
        }
    }

    /// Calls `<Type as Trait>::name`, by its source or else by the library's model.
    pub(super) fn call_of_trait(
        &mut self,
        (bound, name, explicit): (&Bound<'a>, &str, &[Ty<'a>]),
        standard: Option<&Value<'a>>,
        mut arguments: Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let ty = &bound.types[0];
        let mut expected = expected.clone();
        match (&bound.of, bound.types.get(1)) {
            (Trait::Library(own), _) if own.is_checked(name) => {
                let checked = Ty::option(ty.clone());
                self.take_hint(&checked, &expected)?;
                if arguments.is_written && matches!(ty.filled(), Ty::Hole(_)) {
                    // A pattern can take this apart, and so leads to the uses that tell the type.
                    self.await_holes(checked, self.untyped())?;
                    self.evaluate(&mut arguments, &[])?;
                    return self.option(Some(Value::unknown(ty.clone(), self.untyped())));
                }
                expected = checked;
            }
            // It must not be taken for `NumCast::from`.
            (of, _)
                if of.is("From")
                    && !ty.is_unknown()
                    && matches!(expected.filled(), Ty::Adt(Adt::Option, _)) =>
            {
                expected = ty.clone()
            }
            (of, Some(target)) if of.is("Into") && !target.is_unknown() => {
                expected = target.clone()
            }
            _ => {}
        }
        if let Some(value) = self.call_bound(bound, name, explicit, &mut arguments, &expected)? {
            return Ok(value);
        }
        self.evaluate_for_library(ty, name, &mut arguments, &expected)?;
        match standard {
            Some(standard) if ty.is_unknown() || !matches!(ty.filled(), Ty::Number(_)) => {
                self.call(standard, arguments.values, &expected)
            }
            _ => self.standard_function(ty, name, arguments.values, &expected),
        }
    }

    fn evaluate_for_library(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        arguments: &mut Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a, ()> {
        let ty = ty.filled();
        let is_checked = name == "from"
            && matches!(expected.filled(), Ty::Adt(Adt::Option, _))
            && !matches!(ty, Ty::Adt(..));
        // These convert from any float, so that a literal is an `f64`.
        let is_widened =
            name == "from" && matches!(ty, Ty::Number(Numeric::F64)) && !self.context.is_generic();
        self.evaluate(arguments, &[])?;
        if let (Some(expr), Some(value), true) = (
            arguments.first,
            arguments.values.first(),
            is_checked || is_widened,
        ) {
            self.settle_closed(expr, value);
        }
        Ok(())
    }

    /// `ty::name(arguments)`, as the library calls it: by the trait `owner`, or by whichever of its
    /// traits has that function. No inherent function in source is meant.
    pub fn call_associated(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        owner: Option<&str>,
        arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let ty = &self.number_type(ty)?.map_or_else(|| ty.clone(), Ty::Number);
        if matches!(ty.filled(), Ty::Hole(_)) && arguments.is_empty() {
            self.take_hint(ty, expected)?;
        }
        let is_checked = matches!(expected.filled(), Ty::Adt(Adt::Option, _))
            && !matches!(ty.filled(), Ty::Adt(Adt::Option, _));
        let mut arguments = Arguments::of(arguments);
        for own in LibraryTrait::declaring(name) {
            if owner.map_or(
                name != "from" || own.is_checked(name) == is_checked,
                |owner| owner == own.name,
            ) {
                let bound = self.open_bound(Trait::Library(own), ty.clone());
                if let Some(value) = self.call_bound(&bound, name, &[], &mut arguments, expected)? {
                    return Ok(value);
                }
            }
        }
        self.standard_function(ty, name, arguments.values, expected)
    }
}
