//! The real value of each step in a canonical form, so that what is proved of it does not depend
//! on how it was spelt.
//!
//! A value is a [`Term`]: a fraction times powers of [`Atom`]s. Order, signs, `abs`, `powi`,
//! `sqrt`, `hypot`, `recip` and `mul_add` leave no trace but in those. A sum is an atom, scaled and
//! with its common factors taken out. Products are not multiplied out, so the form is about as
//! large as the tape. What does not fit is an atom of its own, of which only a range is known.
//!
//! A form equals its step wherever that has a real value, and may have one in more places, as that of
//! `xy / y` has. This hides no failure, since the box pass checks the domain of each step itself. The
//! sign of zero counts as 1, so that `x` is always its sign times its size.

mod build;
mod lagrange;
mod ratio;
mod sum;

pub(crate) use ratio::Ratio;

use crate::numbers::interval::Interval;
use crate::numbers::order::sorted_by;
use std::collections::HashMap;

/// The size of an atom to the power `halves / 2`, times its sign if it `is_signed`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Factor {
    pub atom: usize,
    pub halves: i32,
    pub is_signed: bool,
}

/// A fraction times factors, which are in the order of their atoms.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub coefficient: Ratio,
    pub factors: Vec<Factor>,
}

/// A term whose constant factors have all gone into an enclosure of its coefficient.
#[derive(Clone)]
pub(crate) struct Scaled {
    pub scale: Interval,
    pub factors: Vec<Factor>,
}

/// A number that the form does not take apart. It is made of earlier atoms only.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Atom {
    /// The value of an input, an irrational constant or a function, at the first step that has it.
    Step(usize),
    /// A positive fraction, which stands under a root.
    Number(Ratio),
    Sum(Vec<Term>),
    /// The greater of two. A minimum is the negative of the greater negative.
    Max(Vec<Term>),
}

/// The forms of the steps of a tape. It is empty for a tape on which no rule could use them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Canonical {
    pub atoms: Vec<Atom>,
    /// Atoms that are also equal to a term of later atoms.
    pub identities: Vec<(usize, Term)>,
    /// The value of each atom that is a constant.
    constants: Vec<Option<Interval>>,
    /// For each atom, whether its form shows that it is never negative. Its factors have no sign.
    is_unsigned: Vec<bool>,
    /// The form of each step, except the inner steps of long sums.
    terms: Vec<Option<Term>>,
    /// By the fingerprint of its factors, the first step that is a multiple of them.
    steps: HashMap<u64, usize>,
}

impl Canonical {
    pub fn has_quotient(&self) -> bool {
        let mut factors = self.terms.iter().flatten().flat_map(|term| &term.factors);
        factors.any(|factor| factor.halves < 0)
    }

    pub fn term(&self, step: usize) -> Option<&Term> {
        self.terms.get(step)?.as_ref()
    }

    /// A step that is a multiple of `factors`, and which multiple.
    pub fn step_of(&self, factors: &[Factor]) -> Option<(usize, Interval)> {
        let step = *self.steps.get(&fingerprint(factors))?;
        let term = self.term(step).filter(|term| term.factors == factors)?;
        Some((step, term.coefficient.enclosure()))
    }

    pub fn scaled(&self, term: &Term) -> Scaled {
        let (mut scale, mut factors) = (term.coefficient.enclosure(), Vec::new());
        for factor in &term.factors {
            match self.constants[factor.atom] {
                Some(value) => scale = scale * factor.range(value),
                None => factors.push(*factor),
            }
        }
        Scaled { scale, factors }
    }

    pub fn term_of_atom(&self, atom: usize) -> Scaled {
        Scaled {
            scale: Interval::ONE,
            factors: vec![Factor {
                atom,
                halves: 2,
                is_signed: !self.is_unsigned[atom],
            }],
        }
    }

    /// The terms of `atom` times `scale`, if it is a sum. No two have the same factors, so those
    /// that are single inputs are independent.
    pub fn terms_of(&self, atom: usize, scale: Interval) -> Option<Vec<Scaled>> {
        let Atom::Sum(terms) = &self.atoms[atom] else {
            return None;
        };
        let (mut scaled, mut has_constant) = (Vec::with_capacity(terms.len()), false);
        for term in terms {
            let mut own = self.scaled(term);
            has_constant |= own.factors.len() < term.factors.len();
            own.scale = own.scale * scale;
            scaled.push(own);
        }
        // `πx` and `x` differ only until their constants are enclosed.
        Some(if has_constant {
            gathered(scaled)
        } else {
            scaled
        })
    }

    /// The atom that `factors` are, if they are one atom as it stands.
    pub fn plain(&self, factors: &[Factor]) -> Option<usize> {
        match *factors {
            [factor] if factor.halves == 2 => {
                (factor.is_signed || self.is_unsigned[factor.atom]).then_some(factor.atom)
            }
            _ => None,
        }
    }

    /// The sum of `terms`, with every sum among them opened and like terms gathered.
    pub fn expanded(&self, mut terms: Vec<Scaled>) -> Vec<Scaled> {
        let (mut sums, mut leaves) = (Vec::<Interval>::new(), Vec::new());
        loop {
            for term in terms {
                match self.plain(&term.factors) {
                    Some(atom) if matches!(self.atoms[atom], Atom::Sum(_)) => {
                        sums.resize(sums.len().max(atom + 1), Interval::ZERO);
                        sums[atom] = sums[atom] + term.scale;
                    }
                    _ => leaves.push(term),
                }
            }
            // The latest sum is in no other that is still to be opened.
            let Some(scale) = sums.pop() else { break };
            terms = match scale == Interval::ZERO {
                true => Vec::new(),
                false => self.terms_of(sums.len(), scale).unwrap_or_default(),
            };
        }
        gathered(leaves)
    }
}

/// The terms with like ones added up.
fn gathered(terms: Vec<Scaled>) -> Vec<Scaled> {
    let mut gathered: Vec<Scaled> = Vec::new();
    for term in sorted_by(terms, |term| fingerprint(&term.factors) as f64) {
        match gathered.last_mut() {
            Some(last) if last.factors == term.factors => last.scale = last.scale + term.scale,
            _ => gathered.push(term),
        }
    }
    gathered
}

impl Factor {
    /// Encloses the factor where it is defined, for an atom in `range`.
    pub fn range(&self, range: Interval) -> Interval {
        if self.halves == 2 && self.is_signed {
            return range;
        }
        let of_sizes = |sizes: Interval| {
            let count = self.halves.unsigned_abs();
            let power = match count {
                2 => sizes,
                4 => sizes.square(),
                _ if count.is_multiple_of(2) => sizes.pow(count / 2),
                _ => sizes.sqrt().pow(count),
            };
            if self.halves < 0 {
                power.recip()
            } else {
                power
            }
        };
        if !self.is_signed || range.lo > 0.0 {
            of_sizes(range.abs())
        } else if range.hi < 0.0 {
            -of_sizes(-range)
        } else {
            let reach = |end: f64| match end > 0.0 {
                true => of_sizes(Interval::new(0.0, end)).hi,
                false => 0.0,
            };
            Interval::new(-reach(-range.lo), reach(range.hi))
        }
    }
}

impl Scaled {
    pub fn constant(scale: Interval) -> Self {
        Self {
            scale,
            factors: Vec::new(),
        }
    }
}

impl Term {
    pub fn number(coefficient: Ratio) -> Self {
        Self {
            coefficient,
            factors: Vec::new(),
        }
    }

    pub fn negated(mut self) -> Self {
        self.coefficient = self.coefficient.negated();
        self
    }

    /// Whether its form shows that it is never negative.
    pub fn is_non_negative(&self) -> bool {
        self.coefficient.numerator >= 0 && !self.factors.iter().any(|factor| factor.is_signed)
    }

    pub fn fingerprint(&self) -> u64 {
        let sum = mix(
            fingerprint(&self.factors),
            self.coefficient.numerator as u64,
        );
        mix(sum, self.coefficient.denominator as u64)
    }
}

/// The factors of `a` times those of `b` to the integer `power`.
pub(crate) fn product(a: &[Factor], b: &[Factor], power: i32) -> Vec<Factor> {
    let (mut factors, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while i < a.len() || j < b.len() {
        if j == b.len() || (i < a.len() && a[i].atom < b[j].atom) {
            factors.push(a[i]);
            i += 1;
            continue;
        }
        let mut factor = b[j];
        factor.halves *= power;
        factor.is_signed &= power % 2 != 0;
        j += 1;
        if i < a.len() && a[i].atom == factor.atom {
            factor.halves += a[i].halves;
            factor.is_signed ^= a[i].is_signed;
            i += 1;
        }
        if factor.halves != 0 || factor.is_signed {
            factors.push(factor);
        }
    }
    factors
}

/// A hash that a double holds exactly. It only finds candidates, which are then compared in full.
pub(crate) fn fingerprint(factors: &[Factor]) -> u64 {
    let (mut sum, mut index) = (0, 0);
    while index < factors.len() {
        let factor = &factors[index];
        let power = (2 * factor.halves + factor.is_signed as i32) as u16;
        sum = mix(sum, (factor.atom as u64) << 16 | power as u64);
        index += 1;
    }
    sum
}

#[inline(always)]
fn mix(sum: u64, more: u64) -> u64 {
    (sum.rotate_left(29) ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 12
}
