//! A maximum is at least each of its members, and equal to one of them. The softmax rests on both.

use super::Algebra;
use crate::numbers::interval::{lesser, Interval};
use crate::tape::canonical::{Atom, Scaled, Term};
use crate::tape::Kind;
use crate::Unary;
use std::collections::HashMap;
use std::rc::Rc;

/// The numbers of which an atom is the greatest.
#[derive(Default)]
pub(super) struct Members {
    pub leaves: Vec<Term>,
    /// The maxima of some of them, on the way to that of all.
    inner: Vec<Term>,
    /// By its fingerprint, the position of each among the leaves or among the others.
    positions: HashMap<u64, usize>,
}

/// An atom that is `sign` times the distance from a member up to its maximum.
struct Gap {
    maximum: usize,
    /// The member's position, if it is a leaf.
    leaf: Option<usize>,
    sign: f64,
}

impl<'a> Algebra<'a> {
    /// The members of `atom`, if it is a maximum and there is work left to find them.
    pub(super) fn members(&mut self, atom: usize) -> Option<Rc<Members>> {
        let form = self.form;
        let Atom::Max(both) = &form.atoms[atom] else {
            return None;
        };
        if self.members[atom].is_none() {
            let (mut members, mut open) = (Members::default(), Vec::from_iter(both));
            while let Some(term) = open.pop() {
                self.spend(1).then_some(())?;
                let is_once = term.coefficient.enclosure() == Interval::ONE;
                let list = match form.plain(&term.factors).map(|own| &form.atoms[own]) {
                    Some(Atom::Max(both)) if is_once => {
                        open.extend(both);
                        &mut members.inner
                    }
                    _ => &mut members.leaves,
                };
                members.positions.insert(term.fingerprint(), list.len());
                list.push(term.clone());
            }
            self.members[atom] = Some(Rc::new(members));
        }
        self.members[atom].clone()
    }

    fn gap(&mut self, atom: usize) -> Option<Gap> {
        let form = self.form;
        let Atom::Sum(terms) = &form.atoms[atom] else {
            return None;
        };
        let [a, b] = &**terms else { return None };
        [(a, b), (b, a)].into_iter().find_map(|(upper, lower)| {
            let maximum = form.plain(&upper.factors)?;
            let members = self.members(maximum)?;
            let member = Term {
                coefficient: lower.coefficient.over(upper.coefficient)?.negated(),
                factors: lower.factors.clone(),
            };
            let position = *members.positions.get(&member.fingerprint())?;
            let is_leaf = members.leaves.get(position) == Some(&member);
            (is_leaf || members.inner.get(position) == Some(&member)).then_some(Gap {
                maximum,
                leaf: is_leaf.then_some(position),
                sign: upper.coefficient.numerator.signum() as f64,
            })
        })
    }

    /// A range for `atom`, which is the sum of `terms`.
    pub(super) fn limits_by_maxima(&mut self, atom: usize, terms: &[Scaled]) -> Interval {
        match self.gap(atom) {
            Some(gap) => Interval::NON_NEGATIVE.scale(gap.sign),
            None => Interval::new(
                self.least_by_exponentials(terms)
                    .unwrap_or(f64::NEG_INFINITY),
                f64::INFINITY,
            ),
        }
    }

    /// One gap is zero. So a sum that has the exponential of each is at least one of their scales.
    fn least_by_exponentials(&mut self, terms: &[Scaled]) -> Option<f64> {
        let is_exponential = |term: &Scaled| self.exponent(term).is_some();
        let is_sum = |term: &Scaled| {
            let atom = self.form.plain(&term.factors);
            atom.is_some_and(|atom| matches!(self.form.atoms[atom], Atom::Sum(_)))
        };
        terms.iter().find(|term| is_exponential(term))?;
        let terms = match terms.iter().any(is_sum) && self.spend(self.form.atoms.len() / 8) {
            true => self.form.expanded(terms.to_vec()),
            false => terms.to_vec(),
        };
        let (mut maximum, mut scales) = (None, Vec::new());
        for term in &terms {
            (self.range(term).lo >= 0.0).then_some(())?;
            for factor in self.exponent(term).map_or(&[][..], |own| &own.factors) {
                let gap = self.gap(factor.atom).filter(|_| factor.halves > 0);
                let gap = gap.filter(|gap| *maximum.get_or_insert(gap.maximum) == gap.maximum);
                if let Some(leaf) = gap.and_then(|gap| gap.leaf) {
                    scales.resize(scales.len().max(leaf + 1), 0.0);
                    scales[leaf] = term.scale.lo;
                }
            }
        }
        let (maximum, mut least) = (maximum?, None);
        for (position, leaf) in self.members(maximum)?.leaves.iter().enumerate() {
            if self.range(&self.form.scaled(leaf)).hi >= self.range_of_atom(maximum).lo {
                least = Some(lesser(*scales.get(position)?, least.unwrap_or(f64::MAX)));
            }
        }
        least
    }

    /// The argument of the exponential that `term` is a multiple of.
    fn exponent(&self, term: &Scaled) -> Option<&'a Term> {
        let Atom::Step(step) = self.form.atoms[self.form.plain(&term.factors)?] else {
            return None;
        };
        let step = &self.tape.steps[step];
        let is_exponential = matches!(
            step.kind,
            Kind::Unary(Unary::Exp | Unary::Exp2 | Unary::Exp10)
        );
        self.form.term(step.a).filter(|_| is_exponential)
    }
}
