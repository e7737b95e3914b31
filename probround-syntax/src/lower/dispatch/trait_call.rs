//! Calls a trait's function: finds the `impl`, and in it the member or else the trait's default.

use super::call::Arguments;
use super::instance::Instance;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::context::Context;
use crate::lower::values::trait_table::{LibraryTrait, Parameters};
use crate::lower::values::traits::{Bound, Takes, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use crate::scope::{Definition, Impl, Namespace};
use syn::Item;

impl<'a> Machine<'a> {
    /// Calls the function `name` of the bound's trait, or gives `None` if that is the library's to do.
    pub(super) fn call_bound(
        &mut self,
        bound: &Bound<'a>,
        name: &str,
        explicit: &[Ty<'a>],
        arguments: &mut Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let mut explicit = explicit.to_vec();
        match &bound.of {
            Trait::Defined(definition) => {
                // The declaration shows how arguments and result decide `Self` and the trait's arguments.
                let mut declared =
                    self.declared_instance(definition, &bound.types, name, &explicit)?;
                self.take_hint(&declared.context.returns, expected)?;
                self.infer_arguments(bound)?;
                self.pass_arguments(&mut declared, arguments)?;
                explicit = declared.generics;
                if matches!(bound.types[0].filled(), Ty::Hole(_)) {
                    return self.await_type(self.untyped()).map(Some);
                }
            }
            Trait::Library(own) => {
                self.infer_library_bound(own, &bound.types, name, arguments, expected)?
            }
            Trait::Other(_) => {}
        }
        let Some((member, context)) = self.implementation(bound, name)? else {
            if let (true, [own, target]) = (bound.of.is("Into"), &bound.types[..]) {
                let (of, types) = (Trait::library("From"), vec![target.clone(), own.clone()]);
                return self.call_bound(&Bound { of, types }, "from", &[], arguments, expected);
            }
            return Ok(None);
        };
        let instance = self.function_instance(&member, context, &explicit)?;
        self.run_with(instance, std::mem::take(arguments), expected)
            .map(Some)
    }

    /// The member that the bound's `impl` has or inherits, and its context. `None` if it is the library's.
    pub(super) fn implementation(
        &mut self,
        bound: &Bound<'a>,
        name: &str,
    ) -> Run<'a, Option<(Definition<'a>, Context<'a>)>> {
        let is_defined = matches!(bound.of, Trait::Defined(_));
        let mut bound = bound.clone();
        if let Ty::Unseen(_) = bound.types[0].filled() {
            if let Some(number) = self.number_type(&bound.types[0].clone())? {
                bound.types[0] = Ty::Number(number);
            }
        }
        let Some(block) = self.sole_impl(&bound)? else {
            if is_defined || !self.impls_for(&bound)?.impls.is_empty() {
                return Err(self.no_impl(&bound, name)?.into());
            }
            return Ok(None);
        };
        if let Some(refusal) = &self.doubtful_items {
            return Err(refusal.clone().into());
        }
        let member = self.known.names.member(&block, name, Namespace::Values);
        let member = member.map_err(|doubt| self.doubtful(name, doubt))?;
        let context = self.context_of(&block.scope, name.to_owned());
        let context = self.confirm(&block, &bound.types, context)?;
        Ok(match (member, &bound.of) {
            (Some(member), _) => Some((member, context)),
            (None, Trait::Defined(definition)) => {
                let member = self.trait_member(definition, name)?;
                if !self.known.names.is_provided(&member) {
                    return Err(self.no_impl(&bound, name)?.into());
                }
                let mut context = self.context_of(&member.scope, name.to_owned());
                context.enter_trait(definition, &bound.types);
                Some((member, context))
            }
            (None, _) => None,
        })
    }

    pub(super) fn trait_member(&self, of: &Definition<'a>, name: &str) -> Run<'a, Definition<'a>> {
        match self.known.names.trait_member(of, name, Namespace::Values) {
            Ok(Some(member)) => Ok(member),
            Ok(None) => self.refuse(
                format!("cannot see `{name}` in the trait `{}`", of.name()),
                "name the trait that declares it",
            ),
            Err(doubt) => Err(self.doubtful(name, doubt).into()),
        }
    }

    fn no_impl(&mut self, bound: &Bound<'a>, name: &str) -> Run<'a, Refusal> {
        for ty in &bound.types {
            if let Ty::Unseen(unseen) = ty.peeled().0 {
                return Ok(unseen.refusal.clone());
            }
        }
        let (of, ty) = (bound.of.name(), self.describe_type(&bound.types[0]));
        let hidden = self.hidden_impl(bound);
        Ok(
            if hidden.is_none()
                && (bound.types[0].is_unknown() || !self.impls_for(bound)?.impls.is_empty())
            {
                self.refusal(
                format!("cannot tell which `{name}` this is"),
                format!("give literals a suffix such as `0.5f32`, or name the types, as in `<Type as {of}<..>>::{name}`"),
            )
            } else {
                let cause = hidden.map_or_else(String::new, |cause| format!(": {cause}"));
                self.unseen(
                    format!("cannot see the `impl` of `{of}` for {ty}{cause}"),
                    "write the arithmetic out on the fields",
                )
            },
        )
    }

    /// The function as its trait declares it.
    pub(super) fn declared_instance(
        &mut self,
        of: &Definition<'a>,
        types: &[Ty<'a>],
        name: &str,
        explicit: &[Ty<'a>],
    ) -> Run<'a, Instance<'a>> {
        let member = self.trait_member(of, name)?;
        let mut context = self.context_of(&member.scope, name.to_owned());
        context.enter_trait(of, types);
        self.function_instance(&member, context, explicit)
    }

    /// The member of a block that is for `types`.
    pub(super) fn member_instance(
        &mut self,
        block: &Impl<'a>,
        member: &Definition<'a>,
        types: &[Ty<'a>],
        explicit: &[Ty<'a>],
    ) -> Run<'a, Instance<'a>> {
        let context = self.context_of(&member.scope, member.name());
        let context = self.confirm(block, types, context)?;
        self.function_instance(member, context, explicit)
    }

    pub(super) fn function_instance(
        &mut self,
        member: &Definition<'a>,
        context: Context<'a>,
        explicit: &[Ty<'a>],
    ) -> Run<'a, Instance<'a>> {
        let Item::Fn(function) = member.item else {
            return self.refuse(
                format!("`{}` is not a function", member.name()),
                "check its definition",
            );
        };
        let scope = member.scope.clone();
        self.instance(
            &function.sig,
            &function.block,
            Context { scope, ..context },
            explicit,
        )
    }

    /// Finds the types of a bound of the library from the arguments and the result of a call.
    fn infer_library_bound(
        &mut self,
        own: &LibraryTrait,
        types: &[Ty<'a>],
        name: &str,
        arguments: &mut Arguments<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a, ()> {
        let takes = own.takes(name).unwrap_or(Takes::Nothing);
        let is_open = |ty: &Ty<'a>| matches!(ty.filled(), Ty::Hole(_));
        let needs_arguments = (takes != Takes::Nothing && is_open(&types[0]))
            || matches!(
                own.parameters,
                Parameters::Operands(_) | Parameters::Compared | Parameters::Source
            );
        let mut passed = Vec::new();
        if needs_arguments {
            let hints = match own.parameters {
                Parameters::Operands(_) if takes == Takes::Value => types,
                _ => &[],
            };
            self.evaluate(arguments, hints)?;
            for value in &arguments.values {
                passed.push(self.exact_type(value)?);
            }
        }
        let argument = |index: usize| passed.get(index).cloned().unwrap_or(Ty::Any);
        let mut found = vec![match takes {
            Takes::Nothing if own.is_checked(name) || name == "try_from" => expected.part(0),
            Takes::Nothing => expected.clone(),
            Takes::Value => argument(0),
            _ => argument(0).part(0),
        }];
        match own.parameters {
            Parameters::Operands(count) => found.extend((1..=count).map(argument)),
            Parameters::Compared => found.push(argument(1).part(0)),
            Parameters::Source => found.push(argument(0)),
            Parameters::Target => found.push(expected.clone()),
            Parameters::Lent => found.push(expected.part(0)),
            Parameters::None | Parameters::Items => {}
        }
        for (ty, found) in types.iter().zip(found) {
            if is_open(ty) {
                ty.fill(found);
            }
        }
        Ok(())
    }

    /// Calls the `impl` of an operator's trait, by the name of its method.
    pub fn call_operator(&mut self, name: &str, operands: Vec<Value<'a>>) -> Run<'a> {
        let mut owners = LibraryTrait::declaring(name);
        owners.retain(|own| own.is_operator() || own.parameters == Parameters::Compared);
        self.call_trait(owners.first().map_or("", |own| own.name), name, operands)
    }

    /// Calls the method `name` of the library's trait `owner`, by an `impl` in source. The operands
    /// are as the method takes them.
    pub fn call_trait(&mut self, owner: &str, name: &str, operands: Vec<Value<'a>>) -> Run<'a> {
        let bound = self.open_bound(Trait::library(owner), Ty::hole());
        match self.call_bound(&bound, name, &[], &mut Arguments::of(operands), &Ty::Any)? {
            Some(value) => Ok(value),
            None => Err(self.no_impl(&bound, name)?.into()),
        }
    }

    /// Calls `<ty as Owner<parameters>>::method`, unless source has no such `impl`.
    pub fn call_for(
        &mut self,
        ty: &Ty<'a>,
        owner: &str,
        parameters: &[Ty<'a>],
        method: &str,
        arguments: Vec<Value<'a>>,
    ) -> Run<'a, Option<Value<'a>>> {
        let bound = self.open_bound(Trait::library(owner), ty.clone());
        for (own, parameter) in bound.types[1..].iter().zip(parameters) {
            own.fill(parameter.clone());
        }
        self.call_bound(&bound, method, &[], &mut Arguments::of(arguments), &Ty::Any)
    }

    /// Whether an `impl` in source of the library's trait `owner`, for `ty`, may define `method`.
    pub fn written_impl(&mut self, ty: &Ty<'a>, owner: &str, method: &str) -> Run<'a, bool> {
        let bound = self.open_bound(Trait::library(owner), ty.peeled().0.clone());
        self.is_written(&bound, method)
    }

    /// Whether an `impl` in source that may make the bound hold defines `method`.
    pub(super) fn is_written(&mut self, bound: &Bound<'a>, method: &str) -> Run<'a, bool> {
        let defines = |this: &Self, block| {
            this.known.names.member(block, method, Namespace::Values) != Ok(None)
        };
        let impls = self.impls_for(bound)?.impls;
        Ok(impls.iter().any(|block| defines(self, block)))
    }
}
