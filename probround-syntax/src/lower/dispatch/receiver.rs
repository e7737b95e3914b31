//! Finds the method of the file that a call on a receiver means, in the order that Rust does.

use super::candidates::{Candidate, Passing};
use crate::gather::Gather;
use crate::lower::library::names;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::{Access, Location};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, Doubt, Meaning, Namespace};
use std::rc::Rc;
use syn::{Expr, ExprMethodCall, FnArg, Item, ReceiverKind};

impl<'a> Machine<'a> {
    /// The methods of the file that a call on a receiver of type `ty` may mean: those that Rust's
    /// lookup, which goes by references and then prefers inherent methods, comes to first.
    pub fn method_candidates(
        &mut self,
        call: &ExprMethodCall,
        ty: &Ty<'a>,
    ) -> Run<'a, Vec<Candidate<'a>>> {
        let name = &scope::text(&call.method);
        let references = ty.references();
        let mut ranked = Vec::new();
        let mut candidates = self.candidates(name, Some(ty))?;
        candidates.retain(|candidate| {
            !self
                .known
                .names
                .is_hidden(&candidate.member, &self.context.scope)
        });
        // A trait's default knows `self` by its traits alone.
        if self.context.is_inherited
            && matches!(&*call.receiver, Expr::Path(receiver) if receiver.path.is_ident("self"))
        {
            candidates.retain(|candidate| candidate.member.is_in_trait);
        }
        self.check_rivals(name, ty, &candidates)?;
        for candidate in candidates {
            let rank = match (candidate.member.item, &candidate.member.owner) {
                (Ok(Item::Fn(function)), Some(_)) => {
                    let Some(FnArg::Receiver(receiver)) = function.sig.inputs.first() else {
                        continue;
                    };
                    let mut needed = candidate.self_type().references();
                    match &receiver.kind {
                        ReceiverKind::Value => {}
                        ReceiverKind::Reference(_, _, mutability) => {
                            needed.insert(0, mutability.is_some())
                        }
                        _ => {
                            return self.refuse(
                                format!("`{name}` has a typed `self`, which is not followed"),
                                "write `self`, `&self` or `&mut self`",
                            )
                        }
                    }
                    let Some(step) = lookup_step(&references, &needed) else {
                        continue;
                    };
                    Some((step, candidate.member.is_in_trait))
                }
                (Ok(_), Some(_)) => continue,
                _ => None,
            };
            ranked.push((rank, candidate));
        }
        let best = ranked.iter().filter_map(|(rank, _)| *rank).min();
        if best.is_none_or(|(_, is_in_trait)| is_in_trait) {
            // One that cannot be read may be inherent, and come first.
            if let Some((_, hidden)) = ranked
                .iter()
                .find(|(rank, candidate)| rank.is_none() && !candidate.member.is_in_trait)
            {
                return Err(self
                    .doubtful(name, hidden.member.item.err().unwrap_or(Doubt::Macro))
                    .into());
            }
        }
        let is_inherent = best.is_some_and(|(_, is_in_trait)| !is_in_trait);
        let count = ranked.len();
        ranked.retain(|(rank, _)| *rank == best || (rank.is_none() && !is_inherent));
        // A trait comes first only if it is imported, which `use Trait as _` may do unseen.
        let mut traits = ranked
            .iter()
            .filter_map(|(_, candidate)| candidate.member.owner.as_ref()?.trait_name());
        if ranked.len() < count && traits.any(|own| !self.is_in_scope(&own)) {
            return self.undecidable(name);
        }
        Ok(ranked.into_iter().map(|(_, candidate)| candidate).gather())
    }

    /// Refuses a call whose meaning depends on more than the receiver's value shows.
    fn check_rivals(
        &mut self,
        name: &str,
        ty: &Ty<'a>,
        candidates: &[Candidate<'a>],
    ) -> Run<'a, ()> {
        let owners: Vec<_> = candidates
            .iter()
            .filter_map(|candidate| {
                Some((
                    candidate.member.owner.as_ref()?.trait_name(),
                    candidate.self_type(),
                ))
            })
            .gather();
        let Some((first_trait, first_type)) = owners.first() else {
            return Ok(());
        };
        let is_slice = |ty: &Ty<'a>| matches!(ty.peeled().0.parts(), [_, Ty::Unsized]);
        let has_rival_trait = owners.iter().any(|(own, _)| own != first_trait);
        let has_rival_type = owners
            .iter()
            .any(|(_, own)| own.references() != first_type.references());
        // A derive, or a trait from elsewhere, is a rival that the file does not show.
        let has_unseen_rival = first_trait.is_none()
            && (names::is_trait_method(name) || self.context.unseen_bound.is_some());
        let is_in_doubt = owners
            .iter()
            .any(|(_, own)| is_slice(own) != is_slice(first_type))
            || ((has_rival_trait || has_rival_type || has_unseen_rival)
                && self.may_be_opaque(ty)?);
        if is_in_doubt {
            return self.undecidable(name);
        }
        Ok(())
    }

    fn undecidable<T>(&self, name: &str) -> Run<'a, T> {
        self.refuse(
            format!("cannot tell which `{name}` this is"),
            format!("name the trait or the type, as in `Trait::{name}(x)`"),
        )
    }

    fn is_in_scope(&self, name: &str) -> bool {
        match self.known.names.resolve(
            &self.context.scope,
            &[name.to_owned()],
            Namespace::Types,
            names::exports,
        ) {
            Ok(Meaning::Outside(path)) => path.len() > 1 || names::is_known_trait(&path),
            meaning => meaning.is_ok(),
        }
    }

    /// Whether the code may know a value of type `ty` by its bounds alone, whose methods come first.
    fn may_be_opaque(&mut self, ty: &Ty<'a>) -> Run<'a, bool> {
        for (name, parameter) in Rc::clone(&self.context.generics).iter() {
            if (name != "Self" || self.context.is_inherited) && self.fits(parameter, ty)? {
                return Ok(true);
            }
        }
        Ok(self.has_opaque_types)
    }

    /// Calls one of `candidates` on `receiver`, which is at `location` and is no reference.
    pub fn call_method(
        &mut self,
        call: &'a ExprMethodCall,
        mut candidates: Vec<Candidate<'a>>,
        (location, receiver): (Location<'a>, Value<'a>),
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let name = scope::text(&call.method);
        let (instance, mut arguments) = if candidates.len() == 1
            && candidates[0].member.owner.is_some()
        {
            let (candidate, explicit) = (
                candidates.remove(0),
                self.arguments(call.turbofish.as_ref())?,
            );
            let (instance, ty) = (
                self.instance_of(&name, &candidate, &explicit)?,
                self.type_of(&receiver)?,
            );
            self.equate(candidate.self_type().peeled().0, &ty)?;
            self.take_hint(&instance.context.returns, expected)?;
            let arguments =
                self.argument_values(&call.args, instance.parameters.get(1..).unwrap_or_default())?;
            (instance, arguments)
        } else {
            let all = [
                vec![receiver.clone()],
                self.argument_values(&call.args, &[])?,
            ]
            .concat();
            let Some(instance) = self.select(&name, candidates, &all, Passing::AfterReceiver)?
            else {
                return self.no_method(&name, &receiver);
            };
            (instance, all[1..].to_vec())
        };
        let receiver = match instance.parameters.first().map(Ty::filled) {
            Some(Ty::Reference {
                is_mutable: true, ..
            }) => self.borrow(location, Access::Write)?,
            Some(ty) => (0..ty.peeled().1).fold(receiver, |value, _| value.shared()),
            None => receiver,
        };
        arguments.insert(0, receiver);
        self.run(instance, arguments)
    }
}

/// When Rust's lookup comes to a method whose `self` has the references `needed`, for a receiver
/// with `references`. Behind each of these it tries the type itself, then `&`, then `&mut`.
fn lookup_step(references: &[bool], needed: &[bool]) -> Option<usize> {
    (0..=references.len()).find_map(|dropped| {
        match (&references[dropped..], needed.split_first()) {
            (rest, _) if rest == needed => Some(3 * dropped),
            (rest, Some((&is_mutable, inner))) if rest == inner => {
                Some(3 * dropped + 1 + usize::from(is_mutable))
            }
            _ => None,
        }
    })
}
