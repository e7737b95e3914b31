//! The one way in which a sum is written.

use super::build::Builder;
use super::{fingerprint, mix, product, Atom, Factor, Ratio, Term};
use crate::numbers::order::sorted_by;

/// A sum within a sum is tried opened if neither has more terms than this.
const SMALL: usize = 4;

impl Builder<'_> {
    /// The form of a sum, unless a fraction grows too large.
    pub fn sum(&mut self, addends: Vec<Term>) -> Option<Term> {
        let mut terms = self.simplified(gathered(addends)?);
        if terms.len() <= 1 {
            return Some(terms.pop().unwrap_or(Term::number(Ratio::ZERO)));
        }
        let factors = common_factors(&terms);
        if !factors.is_empty() {
            for term in &mut terms {
                term.factors = product(&term.factors, &factors, -1);
            }
            terms = gathered(terms)?;
        }
        // The first coefficient is 1 or -1, and most are positive.
        let negative = terms.iter().filter(|term| term.coefficient.numerator < 0);
        let coefficient = match (2 * negative.count()).cmp(&terms.len()) {
            std::cmp::Ordering::Less => terms[0].coefficient.abs(),
            std::cmp::Ordering::Equal => terms[0].coefficient,
            std::cmp::Ordering::Greater => terms[0].coefficient.abs().negated(),
        };
        let mut key = 1;
        for term in &mut terms {
            if coefficient != Ratio::ONE {
                term.coefficient = term.coefficient.over(coefficient)?;
            }
            key = mix(key, term.fingerprint());
        }
        let sum = self.atom(key, Atom::Sum(terms));
        let common = Term {
            coefficient,
            factors,
        };
        self.times(&common, &sum, 1)
    }

    /// Opens the sums among `terms` wherever that makes them no more. So `x - (m + (x - m) / k)`
    /// is a multiple of `x - m`, while a distance from a mean of many keeps its two terms.
    fn simplified(&self, mut terms: Vec<Term>) -> Vec<Term> {
        if terms.len() > SMALL {
            return terms;
        }
        let is_small_sum = |term: &&Term| self.small_sum(term).is_some();
        let sums: Vec<_> = terms.iter().filter(is_small_sum).cloned().collect();
        let all = (sums.len() > 1).then_some(&*sums);
        for chosen in sums.chunks(1).chain(all) {
            match self.opened(&terms, chosen) {
                Some(opened) if opened.len() <= terms.len() => terms = opened,
                _ => {}
            }
        }
        terms
    }

    fn small_sum(&self, term: &Term) -> Option<&[Term]> {
        match &self.form.atoms[self.form.plain(&term.factors)?] {
            Atom::Sum(terms) if terms.len() <= SMALL => Some(terms),
            _ => None,
        }
    }

    fn opened(&self, terms: &[Term], chosen: &[Term]) -> Option<Vec<Term>> {
        let mut opened = Vec::new();
        for term in terms {
            if !chosen.contains(term) {
                opened.push(term.clone());
                continue;
            }
            for inner in self.small_sum(term)? {
                opened.push(self.times(&Term::number(term.coefficient), inner, 1)?);
            }
        }
        gathered(opened)
    }
}

/// The terms in a fixed order, with like ones added up and zeros left out.
fn gathered(addends: Vec<Term>) -> Option<Vec<Term>> {
    let mut terms: Vec<Term> = Vec::with_capacity(addends.len());
    for term in sorted_by(addends, |term| fingerprint(&term.factors) as f64) {
        match terms.last_mut() {
            Some(last) if last.factors == term.factors => {
                last.coefficient = last.coefficient.plus(term.coefficient)?;
            }
            _ => terms.push(term),
        }
    }
    terms.retain(|term| term.coefficient.numerator != 0);
    Some(terms)
}

/// The powers that every term has, above the line or below it.
fn common_factors(terms: &[Term]) -> Vec<Factor> {
    let mut common = terms[0].factors.clone();
    for term in &terms[1..] {
        if common.is_empty() {
            break;
        }
        common.retain_mut(|factor| {
            let is_like = |own: &&Factor| own.atom == factor.atom && own.halves * factor.halves > 0;
            let own = term.factors.iter().find(is_like);
            if let Some(own) = own.filter(|own| own.halves.abs() < factor.halves.abs()) {
                *factor = *own;
            }
            own.is_some()
        });
    }
    common
}
