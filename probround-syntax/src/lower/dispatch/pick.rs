//! Narrows the candidates of a call to those that rustc may choose.
//!
//! A run sees a value's own type, but rustc may see less: a type parameter, an `impl Trait`, a
//! `dyn Trait` or a box. Whatever applies there also applies to the value's type, so the candidates
//! for that type hold the right one. If there are several, the written types decide. If they do not,
//! all the candidates are run, and have to record the same operations.

use super::probe::Probe;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::candidate::{keep_leading, Candidate, Provider};
use crate::lower::values::shape::Adt;
use crate::lower::values::traits::{Fit, Trait};
use crate::lower::values::ty::Ty;
use std::rc::Rc;

/// What is asked of a type.
pub(super) struct Question<'q, 'a> {
    /// The address of the call or path.
    pub site: usize,
    pub name: &'q str,
    pub is_method: bool,
    /// Reads the type as rustc sees it.
    pub written: &'q dyn Fn(&mut Machine<'a>) -> Run<'a, Ty<'a>>,
}

impl<'a> Machine<'a> {
    /// The candidates that are left, of which there is at least one.
    pub(super) fn pick(
        &mut self,
        question: &Question<'_, 'a>,
        ty: &Ty<'a>,
    ) -> Run<'a, Rc<[Candidate<'a>]>> {
        let mut types = vec![ty.clone(), Ty::Const(self.may_be_opaque().into())];
        // A literal's type may be the same by now, but not when rustc looks the name up.
        types.push(Ty::Const(
            matches!(ty.peeled().0, Ty::Number(own) if own.is_primitive()).into(),
        ));
        types.extend(self.context.generics.iter().map(|(_, own)| own.clone()));
        let key = self.key(question.site, &types);
        if let Some(known) = key
            .as_ref()
            .and_then(|key| self.known.picks.get(key.as_str()))
        {
            return Ok(Rc::clone(known));
        }
        let picked: Rc<[Candidate<'a>]> = self.pick_anew(question, ty)?.into();
        if let Some(key) = key {
            self.known.picks.insert(key, Rc::clone(&picked));
        }
        Ok(picked)
    }

    /// Whether rustc may see another type than a value's own.
    pub fn may_be_opaque(&self) -> bool {
        self.has_opaque_types || self.is_disguised || self.context.is_generic()
    }

    fn pick_anew(
        &mut self,
        question: &Question<'_, 'a>,
        ty: &Ty<'a>,
    ) -> Run<'a, Vec<Candidate<'a>>> {
        let is_exact = self.rigid.is_some() || !self.may_be_opaque();
        let (mut found, is_complete) = self.probe(question, ty, is_exact)?;
        if self.rigid.is_some() && !is_complete {
            return self.needs_type();
        }
        let is_unseen =
            self.context.unseen_bound.is_some() && found.iter().any(|own| !own.is_library);
        let has_arguments = |own: &Candidate<'a>| match &own.provider {
            Provider::Trait(of) => self.open_bound(of.clone(), Ty::Any).types.len() > 1,
            _ => false,
        };
        let mut is_concrete = is_exact;
        if !is_exact
            && (!is_decided(&found)
                || is_unseen
                || found.iter().any(has_arguments)
                || self.hidden_member(question, ty).is_some())
        {
            let seen = self.statically(|this| {
                let written = (question.written)(this)?;
                let is_rigid = matches!(written.peeled().0, Ty::Rigid(_));
                if written.peeled().0.is_unknown() || !is_view_of(&written, ty) {
                    return Ok(None);
                }
                let (seen, is_complete) = this.probe(question, &written, true)?;
                let is_direct = found.iter().all(|own| own.overloaded == 0)
                    && written.references() == ty.references();
                let hidden = ty.references().split_off(written.references().len());
                Ok((is_complete || is_direct).then_some((seen, is_rigid, hidden)))
            });
            match seen.flatten() {
                Some((mut seen, is_rigid, hidden)) => {
                    seen.retain_mut(|own| {
                        // A trait that applies to the written type applies to the value's too.
                        let references = [&own.references[..], &hidden].concat();
                        let is_direct =
                            own.overloaded == 0 && matches!(own.provider, Provider::Trait(_));
                        let is_same = |other: &&Candidate<'a>| {
                            other.provider.is(&own.provider)
                                && (!is_direct || other.references == references)
                        };
                        let same = || found.iter().filter(is_same);
                        let (is_possible, is_library) =
                            (same().next().is_some(), same().all(|same| same.is_library));
                        own.is_library = is_library;
                        is_possible
                    });
                    if !seen.is_empty() {
                        found = seen;
                        is_concrete = !is_rigid;
                        if is_rigid && found.iter().all(|own| own.fit == Fit::Yes) {
                            return Ok(found);
                        }
                    }
                }
                _ if self.is_unaffected_by_generics(ty)? => {
                    keep_leading(&mut found);
                    is_concrete = true;
                }
                _ => {}
            }
        }
        if let (Some(bound), true) = (&self.context.unseen_bound, is_unseen && !is_concrete) {
            let message = format!(
                "cannot see the trait `{bound}`, which may define `{}`",
                question.name
            );
            return Err(self
                .unseen(
                    message,
                    "name the trait or the type, as in `Trait::method(x)`",
                )
                .into());
        }
        let is_inherent = |own: &Candidate<'a>| {
            own.overloaded == 0 && !matches!(own.provider, Provider::Trait(Trait::Defined(_)))
        };
        if let Some(cause) = self
            .hidden_member(question, ty)
            .filter(|_| !found.iter().all(is_inherent))
        {
            return self.refuse(
                format!(
                    "`{}` may be an inherent method that cannot be seen: {cause}",
                    question.name
                ),
                "name the trait, as in `Trait::method(x)`",
            );
        }
        if is_decided(&found) {
            found.truncate(1);
        }
        Ok(found)
    }

    /// The candidates, and whether every type that `*` leads to was known.
    fn probe(
        &mut self,
        question: &Question<'_, 'a>,
        ty: &Ty<'a>,
        is_exact: bool,
    ) -> Run<'a, (Vec<Candidate<'a>>, bool)> {
        let in_scope = self.in_scope(question.site, question.name)?;
        let (name, found) = (question.name, Vec::new());
        let mut probe = Probe {
            name,
            in_scope: &in_scope,
            is_exact,
            found,
            is_complete: true,
        };
        if question.is_method {
            self.probe_method(&mut probe, ty)?;
        } else {
            self.probe_path(&mut probe, ty)?;
        }
        if is_exact {
            keep_leading(&mut probe.found);
        }
        Ok((probe.found, probe.is_complete))
    }

    fn hidden_member(&self, question: &Question<'_, 'a>, ty: &Ty<'a>) -> Option<String> {
        match ty.peeled().0 {
            Ty::Adt(Adt::Defined(definition), _) => {
                self.known.names.hidden_member(definition, question.name)
            }
            _ => None,
        }
    }

    /// Whether no part of the type can be a generic parameter, or an associated type of one.
    fn is_unaffected_by_generics(&mut self, ty: &Ty<'a>) -> Run<'a, bool> {
        let is_standard = |of: &Trait<'a>| matches!(of, Trait::Library(_));
        if self.has_opaque_types
            || self.is_disguised
            || !self.bound_traits().iter().all(is_standard)
        {
            return Ok(false);
        }
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            self.spend(1)?;
            for (name, own) in Rc::clone(&self.context.generics).iter() {
                if (name != "Self" || self.context.own_trait.is_some())
                    && self.matches(own, part, &[])? != Fit::No
                {
                    return Ok(false);
                }
            }
            pending.extend(part.parts());
        }
        Ok(true)
    }
}

/// Whether all the candidates come to the same call.
fn is_decided(found: &[Candidate<'_>]) -> bool {
    found.len() == 1
        || found
            .iter()
            .all(|own| own.is_library && own.overloaded == found[0].overloaded)
}

/// Whether `written` has the references of `actual`, of which a type parameter may hide some.
fn is_view_of(written: &Ty<'_>, actual: &Ty<'_>) -> bool {
    let (own, all) = (written.references(), actual.references());
    own == all || (all.starts_with(&own) && matches!(written.peeled().0, Ty::Rigid(_)))
}
