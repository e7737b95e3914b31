//! Chooses among the methods, operators and associated items that the file defines.

use super::call::Instance;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::context::Context;
use crate::lower::values::ty::{Ty, Unseen};
use crate::lower::values::value::Value;
use crate::scope::{Doubt, Member, Owner};
use syn::Item;

/// Stands for the bounds of a generic type, through which no inherent item is reached.
pub(crate) const ANY_TRAIT: &str = "";

/// How arguments get to the parameters of a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passing {
    /// As to an operator, which coerces nothing.
    Exactly,
    Coerced,
    /// The first is a receiver, which is borrowed as the method needs.
    AfterReceiver,
}

/// A member whose `impl` block may be for the type in question.
pub(crate) struct Candidate<'a> {
    pub member: Member<'a>,
    /// Has `Self` and the block's generic parameters.
    pub context: Context<'a>,
}

impl<'a> Candidate<'a> {
    /// Whether it may belong to the trait `name`, which may be [`ANY_TRAIT`].
    pub fn is_through(&self, name: Option<&str>) -> bool {
        if name == Some(ANY_TRAIT) {
            return self.member.is_in_trait;
        }
        name.is_none_or(|name| {
            self.member
                .owner
                .as_ref()
                .is_none_or(|owner| owner.implements(name))
        })
    }

    pub fn self_type(&self) -> Ty<'a> {
        self.context.generic("Self").cloned().unwrap_or(Ty::Any)
    }
}

impl<'a> Machine<'a> {
    /// The members called `name` that may belong to `ty`, or to any type.
    pub fn candidates(&mut self, name: &str, ty: Option<&Ty<'a>>) -> Run<'a, Vec<Candidate<'a>>> {
        let mut candidates = Vec::new();
        for member in self.members(name).iter() {
            let mut context = self.context_of(&member.scope, name.to_owned());
            context.is_inherited = member.is_inherited;
            let applies = match (&member.owner, ty.map(|ty| ty.peeled().0)) {
                (None, Some(Ty::Adt(..))) => true,
                (None, _) => member.is_in_trait,
                (Some(owner), ty) => {
                    let own = self.enter_impl(&mut context, owner, &[])?;
                    match (own.peeled().0, ty) {
                        (_, None | Some(Ty::Hole(_))) | (Ty::Hole(_), _) => true,
                        (Ty::Unseen(_), Some(Ty::Number(_))) => {
                            member.is_in_trait && self.options.precision.is_some()
                        }
                        (Ty::Any | Ty::Unseen(_), _) | (_, Some(Ty::Any | Ty::Unseen(_))) => false,
                        (own, Some(ty)) => self.fits(own, ty)?,
                    }
                }
            };
            if applies {
                candidates.push(Candidate {
                    member: member.clone(),
                    context,
                });
            }
        }
        Ok(candidates)
    }

    /// Adds `Self` and the generic parameters of an `impl` block to `context`, and returns `Self`.
    pub fn enter_impl(
        &mut self,
        context: &mut Context<'a>,
        owner: &Owner<'a>,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        context.owner = Some(owner.header);
        context.instantiate(&owner.header.generics, arguments);
        let (own, bound) = self.within(
            Context {
                scope: owner.scope.clone(),
                ..context.clone()
            },
            |this| {
                this.check_bounds(&owner.header.generics)?;
                Ok((
                    this.ty(&owner.header.self_ty)?,
                    this.context.unseen_bound.clone(),
                ))
            },
        )?;
        context.unseen_bound = bound;
        context.define("Self".to_owned(), own.clone());
        Ok(own)
    }

    /// The one of `candidates` that `Type::name` means: an inherent item hides those of traits.
    pub fn only_candidate(
        &mut self,
        name: &str,
        mut candidates: Vec<Candidate<'a>>,
        ty: &Ty<'a>,
    ) -> Run<'a, Option<Candidate<'a>>> {
        if candidates
            .iter()
            .any(|candidate| !candidate.member.is_in_trait && candidate.member.owner.is_some())
        {
            candidates.retain(|candidate| {
                !candidate.member.is_in_trait && candidate.member.owner.is_some()
            });
        }
        if candidates.len() > 1 {
            return self.ambiguous(name, &candidates);
        }
        let Some(candidate) = candidates.pop() else {
            return Ok(None);
        };
        if candidate.member.owner.is_none() {
            return Err(self.doubtful(name, Doubt::Macro).into());
        }
        self.equate(candidate.self_type().peeled().0, ty)?;
        Ok(Some(candidate))
    }

    fn ambiguous<T>(&self, name: &str, candidates: &[Candidate<'a>]) -> Run<'a, T> {
        match candidates
            .iter()
            .find_map(|candidate| candidate.member.item.err())
        {
            Some(doubt) => Err(self.doubtful(name, doubt).into()),
            None => self.refuse(
                format!("cannot tell which `{name}` this is"),
                "give literals a suffix such as `0.5f32`, or name the trait, as \
                    in `Trait::method(x)`",
            ),
        }
    }

    pub fn instance_of(
        &mut self,
        name: &str,
        candidate: &Candidate<'a>,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Instance<'a>> {
        match candidate
            .member
            .item
            .map_err(|doubt| self.doubtful(name, doubt))?
        {
            Item::Fn(function) => self.instance(
                &function.sig,
                &function.block,
                candidate.context.clone(),
                arguments,
            ),
            _ => self.refuse(
                format!("`{name}` is not a function"),
                "check its definition",
            ),
        }
    }

    /// The function `name` of an inherent `impl` of `ty`.
    pub fn inherent_instance(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Option<Instance<'a>>> {
        let mut candidates = if matches!(ty.filled(), Ty::Adt(..)) {
            self.candidates(name, Some(ty))?
        } else {
            Vec::new()
        };
        candidates.retain(|candidate| {
            !candidate.member.is_in_trait
                && !self
                    .known
                    .names
                    .is_hidden(&candidate.member, &self.context.scope)
        });
        match self.only_candidate(name, candidates, ty)? {
            Some(candidate) => self.instance_of(name, &candidate, arguments).map(Some),
            None => Ok(None),
        }
    }

    /// The one of `candidates` whose parameters fit `arguments`. Where it is the only way to
    /// tell, they must also have the same references.
    pub fn select(
        &mut self,
        name: &str,
        candidates: Vec<Candidate<'a>>,
        arguments: &[Value<'a>],
        passing: Passing,
    ) -> Run<'a, Option<Instance<'a>>> {
        let types: Vec<_> = arguments
            .iter()
            .map(|argument| self.type_of(argument))
            .try_gather()?;
        let (mut exact, mut loose, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
        'candidates: for candidate in candidates {
            if candidate.member.item.is_err() || candidate.member.owner.is_none() {
                doubtful.push(candidate);
                continue;
            }
            let instance = self.instance_of(name, &candidate, &[])?;
            let (mut is_exact, mut is_seen) = (true, true);
            for (index, (parameter, argument)) in instance.parameters.iter().zip(&types).enumerate()
            {
                let ((target, needed), (_, depth)) = (parameter.peeled(), argument.peeled());
                is_exact &= (index == 0 && passing == Passing::AfterReceiver)
                    || parameter.references() == argument.references()
                    || (matches!(target, Ty::Hole(_) | Ty::Any) && needed < depth);
                is_seen &= unseen_part(parameter).is_none();
                if !self.fits(parameter, argument)? {
                    continue 'candidates;
                }
            }
            if is_exact { &mut exact } else { &mut loose }.push((instance, is_seen));
        }
        let mut fitting = if exact.is_empty() && passing != Passing::Exactly {
            loose
        } else {
            exact
        };
        // A type from another file seems to fit anything, but it cannot be one that has an `impl` here.
        if fitting.iter().any(|(_, is_seen)| *is_seen) {
            fitting.retain(|(_, is_seen)| *is_seen);
        } else if !fitting.is_empty()
            && self.options.precision.is_none()
            && types.iter().all(|ty| unseen_part(ty).is_none())
        {
            let unseen = fitting
                .iter()
                .find_map(|(instance, _)| instance.parameters.iter().find_map(unseen_part));
            return unseen.map_or_else(
                || self.ambiguous(name, &doubtful),
                |unseen| Err(unseen.refusal.clone().into()),
            );
        }
        // Two `impl`s for the same types would not compile, so one that fits rules out the doubtful,
        // unless a literal could have the type of either.
        let is_settled = types.iter().all(|ty| match ty.peeled().0 {
            Ty::Number(number) => self.known.types.root(*number).is_primitive(),
            _ => true,
        });
        let is_certain = fitting.len() == 1 && (doubtful.is_empty() || is_settled);
        if is_certain || (fitting.is_empty() && doubtful.is_empty()) {
            return Ok(fitting.pop().map(|(instance, _)| instance));
        }
        self.ambiguous(name, &doubtful)
    }

    /// Calls the `impl` of an operator's trait. That of `add_assign` is `AddAssign`, and so on.
    pub fn call_operator(&mut self, name: &str, operands: Vec<Value<'a>>) -> Run<'a> {
        let owner = if name == "eq" {
            "PartialEq".to_owned()
        } else {
            name.replace('_', "")
        };
        self.call_trait(&owner, name, operands)
    }

    /// Calls the method `name` of the trait `owner`, in any letter case, with no coercion.
    pub fn call_trait(&mut self, owner: &str, name: &str, operands: Vec<Value<'a>>) -> Run<'a> {
        let ty = self.type_of(&operands[0])?;
        let mut candidates = self.candidates(name, Some(&ty))?;
        let is_it = |block: &Owner<'a>| {
            block
                .trait_name()
                .is_some_and(|own| own.eq_ignore_ascii_case(owner))
        };
        candidates.retain(|candidate| {
            candidate.member.is_in_trait && candidate.member.owner.as_ref().is_none_or(is_it)
        });
        if let Some(instance) = self.select(name, candidates, &operands, Passing::Exactly)? {
            return self.run(instance, operands);
        }
        let operand = self.peel(operands[0].clone())?.describe();
        let help = "only this file is followed: move the `impl` here, or write the \
            arithmetic out on the fields";
        Err(self
            .unseen(
                format!("cannot see the `impl` that has `{name}` for {operand}"),
                help,
            )
            .into())
    }
}

/// The type, or a direct part of it, if that is from another file.
fn unseen_part<'t>(ty: &'t Ty<'_>) -> Option<&'t Unseen> {
    let (ty, _) = ty.peeled();
    std::iter::once(ty)
        .chain(ty.parts())
        .find_map(|ty| match ty.peeled().0 {
            Ty::Unseen(unseen) => Some(&**unseen),
            _ => None,
        })
}

impl<'a> Machine<'a> {
    /// Whether an `impl` in source of the standard trait `owner`, for `ty`, defines `method`.
    pub fn written_impl(&mut self, ty: &Ty<'a>, owner: &str, method: &str) -> Run<'a, bool> {
        let candidates = self.candidates(method, Some(ty))?;
        Ok(candidates.iter().any(|own| own.is_through(Some(owner))))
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
        let mut candidates = self.candidates(method, Some(ty))?;
        candidates.retain(|candidate| candidate.is_through(Some(owner)));
        if let ([parameter], 2..) = (parameters, candidates.len()) {
            let is_borrowed = parameter.peeled().1 > 0;
            candidates.retain(|candidate| {
                let owner = candidate.member.owner.as_ref();
                owner.is_none_or(|owner| owner.takes_reference() == is_borrowed)
            });
        }
        let Some(instance) = self.select(method, candidates, &arguments, Passing::Coerced)? else {
            return Ok(None);
        };
        let own = instance.context.generic("Self").cloned().unwrap_or(Ty::Any);
        self.equate(&own, ty)?;
        self.run(instance, arguments).map(Some)
    }
}
