//! Lists what `x.name()` or `Type::name` may mean, in the order in which rustc tries them.
//!
//! The order is that of "Method-call expressions" in the Rust Reference: for each type that `*`
//! leads to, the type itself, then `&`, then `&mut`; and for each of those, inherent methods before
//! the traits in scope. The bounds of a type parameter count as inherent to it.

use super::in_scope::InScope;
use crate::lower::library::names;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::stated::Wanted;
use crate::lower::values::at::address;
use crate::lower::values::candidate::{takes, Candidate, Provider};
use crate::lower::values::shape::Adt;
use crate::lower::values::traits::{Fit, Takes, Trait};
use crate::lower::values::ty::Ty;
use crate::scope::{Definition, Doubt, Impl, Namespace};
use std::rc::Rc;
use syn::Item;

/// The `*`s that are tried on one receiver.
const MOST_DEREFS: usize = 16;

const FLOAT_CONSTS: &str = "RADIX MANTISSA_DIGITS DIGITS EPSILON MIN MIN_POSITIVE MAX MIN_EXP \
    MAX_EXP MIN_10_EXP MAX_10_EXP NAN INFINITY NEG_INFINITY";

/// A type's inherent members of one name, each with its block.
pub(crate) type Members<'a> = Rc<[(Impl<'a>, Result<Definition<'a>, Doubt>)]>;

/// One search for a name.
pub(super) struct Probe<'p, 'a> {
    pub name: &'p str,
    pub in_scope: &'p InScope<'a>,
    /// Whether the type is the one that rustc sees, so that the first certain candidate is meant.
    pub is_exact: bool,
    pub found: Vec<Candidate<'a>>,
    /// Whether the search did not end at a type that is unknown.
    pub is_complete: bool,
}

impl<'a> Probe<'_, 'a> {
    fn is_done(&self) -> bool {
        self.is_exact && self.found.iter().any(|own| own.fit == Fit::Yes)
    }

    /// Adds a candidate, unless it is ruled out or was reached earlier by another way.
    fn add(&mut self, candidate: Candidate<'a>) {
        if candidate.fit == Fit::No {
            return;
        }
        match self
            .found
            .iter()
            .position(|own| own.is_same_function(&candidate))
        {
            Some(index) if self.found[index].fit >= candidate.fit => {}
            _ => self.found.push(candidate),
        }
    }
}

impl<'a> Machine<'a> {
    /// Adds the methods for a receiver of type `ty`. With none, the library is asked at the last type.
    pub(super) fn probe_method(&mut self, probe: &mut Probe<'_, 'a>, ty: &Ty<'a>) -> Run<'a, ()> {
        let (mut ty, mut step) = (ty.filled().clone(), Candidate::new(Provider::BuiltIn));
        loop {
            for borrow in [None, Some(false), Some(true)] {
                let receiver = borrow
                    .map_or_else(|| ty.clone(), |is_mutable| ty.clone().reference(is_mutable));
                let mut selves = vec![(Takes::Value, receiver.clone())];
                if let Ty::Reference { is_mutable, target } = &receiver {
                    let takes = if *is_mutable {
                        Takes::Mutable
                    } else {
                        Takes::Shared
                    };
                    selves.push((takes, target.filled().clone()));
                }
                for is_inherent in [true, false] {
                    step.rank += 1;
                    for (takes, own) in &selves {
                        let way = Candidate {
                            borrow,
                            takes: *takes,
                            references: own.references(),
                            ..step.clone()
                        };
                        if is_inherent {
                            self.add_inherent(probe, own, &way)?;
                        } else {
                            self.add_traits(probe, own, &way)?;
                        }
                    }
                    if probe.is_done() {
                        return Ok(());
                    }
                }
            }
            let Some(target) = self.target_type(&ty)?.filter(|_| step.derefs < MOST_DEREFS) else {
                break;
            };
            if target.is_unknown() {
                probe.is_complete = false;
                break;
            }
            step.overloaded += usize::from(!matches!(
                ty,
                Ty::Reference { .. } | Ty::Adt(Adt::Library(_), _)
            ));
            step.derefs += 1;
            ty = target.filled().clone();
        }
        if probe.found.is_empty() {
            probe.found.push(step);
        }
        Ok(())
    }

    /// Adds the functions and consts that `ty::name` may be.
    pub(super) fn probe_path(&mut self, probe: &mut Probe<'_, 'a>, ty: &Ty<'a>) -> Run<'a, ()> {
        let mut way = Candidate {
            rank: 1,
            ..Candidate::new(Provider::BuiltIn)
        };
        self.add_inherent(probe, ty.filled(), &way)?;
        // Where all the type's arguments are left to inference, any inherent member applies.
        let is_open = |part: &Ty<'a>| matches!(part.filled(), Ty::Hole(_));
        if let (Ty::Adt(Adt::Defined(_), parts), [only]) = (ty.filled(), &mut probe.found[..]) {
            if probe.is_exact && !parts.is_empty() && parts.iter().all(is_open) {
                only.fit = Fit::Yes;
            }
        }
        if !probe.is_done() {
            way.rank += 1;
            self.add_traits(probe, ty.filled(), &way)?;
        }
        if probe.found.is_empty() {
            probe.found.push(way);
        }
        Ok(())
    }

    /// The type of `*x`, if `x` may have one.
    pub fn target_type(&mut self, ty: &Ty<'a>) -> Run<'a, Option<Ty<'a>>> {
        match ty.filled() {
            Ty::Reference { target, .. } => Ok(Some(Ty::clone(target))),
            Ty::Adt(Adt::Library("ArrayVec"), _) => Ok(Some(Ty::array(ty.part(0), Ty::Unsized))),
            Ty::Adt(Adt::Defined(_), _) | Ty::Rigid(_) => {
                let bound = self.open_bound(Trait::library("Deref"), ty.clone());
                let is_in_sight = match ty.filled() {
                    Ty::Rigid(_) => self.holds(&bound)? != Fit::No,
                    _ => !self.impls_for(&bound)?.impls.is_empty(),
                };
                is_in_sight
                    .then(|| self.project(&bound, "Target"))
                    .transpose()
            }
            _ => Ok(None),
        }
    }

    /// `way` has the rank, and for a method how it must take `self`.
    fn add_inherent(
        &mut self,
        probe: &mut Probe<'_, 'a>,
        ty: &Ty<'a>,
        way: &Candidate<'a>,
    ) -> Run<'a, ()> {
        match ty {
            Ty::Reference { .. } => {}
            Ty::Adt(Adt::Defined(definition), _) => {
                for (block, member) in self.inherent_members(definition, probe.name).iter() {
                    let own = member
                        .as_ref()
                        .map_or(way.takes, |member| takes(member.item));
                    if !way.accepts(own) && own != Takes::Wrapped {
                        continue;
                    }
                    let fit = self.try_impl(block, std::slice::from_ref(ty)).0;
                    match member {
                        _ if fit == Fit::No => {}
                        Err(doubt) => return Err(self.doubtful(probe.name, *doubt).into()),
                        Ok(_) if !way.accepts(own) => self.check_wrapped(probe.name)?,
                        Ok(member) if self.is_visible(member) => {
                            let provider = Provider::Inherent(block.clone(), member.clone());
                            probe.add(Candidate {
                                provider,
                                fit,
                                is_library: false,
                                ..way.clone()
                            });
                        }
                        Ok(_) => {}
                    }
                }
            }
            Ty::Rigid(parameter) => {
                for own in probe
                    .in_scope
                    .traits
                    .iter()
                    .filter(|own| way.accepts(own.takes))
                {
                    let fit = match self.assumed(parameter, &Wanted::Trait(&own.of))? {
                        Some(stated) => Fit::of(!stated.is_empty()),
                        None => Fit::Maybe,
                    };
                    let (provider, parameter) =
                        (Provider::Trait(own.of.clone()), Some(Rc::clone(parameter)));
                    probe.add(Candidate {
                        provider,
                        fit,
                        parameter,
                        ..way.clone()
                    });
                }
            }
            _ => {
                let fit = self.has_built_in(ty, probe.name);
                // The methods of numbers take `self`. Any other might come first.
                if matches!(ty, Ty::Number(_)) && probe.name != "total_cmp" {
                    if way.accepts(Takes::Value) {
                        probe.add(Candidate { fit, ..way.clone() });
                    }
                } else {
                    let fit = if way.takes == Takes::Nothing {
                        fit
                    } else {
                        fit.min(Fit::Maybe)
                    };
                    probe.add(Candidate {
                        fit,
                        rank: 0,
                        ..way.clone()
                    });
                }
            }
        }
        Ok(())
    }

    fn add_traits(
        &mut self,
        probe: &mut Probe<'_, 'a>,
        ty: &Ty<'a>,
        way: &Candidate<'a>,
    ) -> Run<'a, ()> {
        if let Some(doubt) = probe.in_scope.doubt {
            return Err(self.doubtful(probe.name, doubt).into());
        }
        for own in &probe.in_scope.traits {
            if own.takes == Takes::Wrapped && way.takes != Takes::Nothing {
                self.check_wrapped(probe.name)?;
            }
            // Only a bound reaches a trait that is not imported, and rustc's types show those.
            if !way.accepts(own.takes) || (probe.is_exact && !own.is_imported) {
                continue;
            }
            let bound = self.open_bound(own.of.clone(), ty.clone());
            let fit = self.has_trait(&bound)?.min(if own.is_imported {
                Fit::Yes
            } else {
                Fit::Maybe
            });
            if fit != Fit::No {
                let is_library =
                    !matches!(own.of, Trait::Defined(_)) && !self.is_written(&bound, probe.name)?;
                let provider = Provider::Trait(bound.of);
                probe.add(Candidate {
                    provider,
                    fit,
                    is_library,
                    ..way.clone()
                });
            }
        }
        Ok(())
    }

    /// Whether the standard library gives the type an inherent member of this name.
    pub(super) fn has_built_in(&self, ty: &Ty<'a>, name: &str) -> Fit {
        let Ty::Number(number) = ty else {
            return match ty {
                Ty::Untracked | Ty::Adt(Adt::Library(_), _) if may_be_inherent(name) => Fit::Maybe,
                Ty::Untracked | Ty::Adt(Adt::Library(_), _) => Fit::No,
                _ => names::has_inherent(ty, name).map_or(Fit::Maybe, Fit::of),
            };
        };
        let (is_float, root) = (
            self.known.types.is_float(*number),
            self.known.types.root(*number),
        );
        if !name.contains(char::is_lowercase) {
            let all = if is_float {
                FLOAT_CONSTS
            } else {
                "MIN MAX BITS"
            };
            return Fit::of(all.split(' ').any(|own| own == name));
        }
        let fit = names::has_inherent(&Ty::Number(root), name).map_or(Fit::Maybe, Fit::of);
        // Without `std` a float lacks most methods. And rustc gives a literal none until it knows
        // its type, which may be later than here.
        let may_lack = is_float
            && !names::is_core_method(name)
            && !self.known.names.has_std(&self.context.scope);
        if may_lack || !number.is_primitive() {
            return fit.min(Fit::Maybe);
        }
        fit
    }

    fn inherent_members(&mut self, of: &Definition<'a>, name: &str) -> Members<'a> {
        let key = format!("{:x} {name}", address(of.item));
        if let Some(known) = self.known.members.get(key.as_str()) {
            return Rc::clone(known);
        }
        let mut members = Vec::new();
        for block in self.known.names.inherent_impls(of, name) {
            if let Some(member) = self
                .known
                .names
                .member(&block, name, Namespace::Values)
                .transpose()
            {
                members.push((block, member));
            }
        }
        let members: Members<'a> = members.into();
        self.known.members.insert(key, Rc::clone(&members));
        members
    }

    fn is_visible(&self, member: &Definition<'a>) -> bool {
        let visibility = match member.item {
            Item::Fn(item) => &item.vis,
            Item::Const(item) => &item.vis,
            _ => return false,
        };
        self.known
            .names
            .is_visible(visibility, &member.scope, &self.context.scope)
    }

    /// A method that takes `self: Box<Self>` or the like is a rival only once there are boxes.
    fn check_wrapped(&self, name: &str) -> Run<'a, ()> {
        if !self.is_disguised {
            return Ok(());
        }
        self.refuse(
            format!("`{name}` has a typed `self`, which is not followed"),
            "write `self`, `&self` or `&mut self`",
        )
    }
}

/// Whether an iterator, a string, a pointer or a vector of the library may have an inherent method
/// of this name.
fn may_be_inherent(name: &str) -> bool {
    let others = "add as_str assume_init capacity cast cast_const cast_mut chars into_inner into_remainder \
        is_full next_if next_if_eq offset parse peek peek_mut read remainder remaining_capacity sub trim \
        try_push write";
    others.split(' ').any(|own| own == name)
        || ["slice", "Vec"]
            .iter()
            .any(|kind| names::is_inherent_to(kind, name) != Some(false))
}
