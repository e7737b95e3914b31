//! What follows from the [canonical form](crate::tape::canonical) of real values, for every input.

mod holder;
mod maxima;
mod squares;

pub(super) use holder::{raised, Size, Whole};
pub(super) use squares::{Row, Squares};

use super::sums::narrowed;
use crate::numbers::interval::{div_down, greater, mul_down, Interval};
use crate::tape::canonical::{product, Atom, Canonical, Factor, Scaled};
use crate::tape::{Fact, Tape};
use maxima::Members;
use std::rc::Rc;

/// The atoms of a tape with their ranges, which are found in the order of its steps.
pub(super) struct Algebra<'a> {
    pub tape: &'a Tape,
    pub form: &'a Canonical,
    /// A range for each atom so far. One more entry is for a sum that is no atom.
    ranges: Vec<Option<Interval>>,
    /// The least size of each atom, where facts keep it off zero.
    from_zero: Vec<f64>,
    floors: Vec<Floor>,
    wholes: Vec<Option<Rc<Whole>>>,
    members: Vec<Option<Rc<Members>>>,
    /// How many more terms the rules may look at. Past that, intervals must do.
    work: usize,
}

/// Says that `atom` is at least `size` in size, and each atom of that at least its `from_zero`.
#[derive(Clone)]
pub(super) struct Floor {
    pub atom: usize,
    pub size: Size,
    pub from_zero: Vec<f64>,
}

impl Floor {
    /// The least size of its atom.
    pub fn least(&self, algebra: &Algebra<'_>) -> f64 {
        let mut least = self.size.scale;
        for (&(atom, power), &from_zero) in self.size.powers.iter().zip(&self.from_zero) {
            let size = Interval::point(greater(from_zero, algebra.sizes(atom).lo));
            least = mul_down(least, raised(size, power).lo);
        }
        least
    }
}

/// The terms that may be looked at for each step, and besides.
const WORK_PER_STEP: usize = 12;
const LEAST_WORK: usize = 3000;

impl<'a> Algebra<'a> {
    pub fn new(tape: &'a Tape) -> Self {
        let count = tape.canonical.atoms.len() + 1;
        Self {
            tape,
            form: &tape.canonical,
            ranges: vec![None; count],
            from_zero: vec![0.0; count],
            floors: Vec::new(),
            wholes: vec![None; count],
            members: vec![None; count],
            work: LEAST_WORK + WORK_PER_STEP * tape.steps.len(),
        }
    }

    /// The atoms with the ranges that `facts`, one for each step, give them.
    pub fn given(tape: &'a Tape, facts: &[Fact]) -> Self {
        let mut algebra = Self::new(tape);
        algebra.work = 0;
        for (step, fact) in facts.iter().enumerate() {
            algebra.learn(step, fact.real, fact.from_zero);
        }
        algebra.refreshed()
    }

    /// A range for the real value of `step`. Those of all steps before it must have been learnt.
    pub fn limits(&mut self, step: usize) -> Interval {
        let Some(term) = self.form.term(step) else {
            return Interval::ENTIRE;
        };
        self.derive(&term.factors);
        let term = self.form.scaled(term);
        let range = self.range(&term);
        let is_quotient = term.factors.iter().any(|factor| factor.halves < 0);
        match is_quotient {
            true => narrowed(range, Interval::within(self.most(&[Size::of(&term)]))),
            false => range,
        }
    }

    pub fn assume(&mut self, floor: &Floor) {
        for (own, &from_zero) in floor.size.powers.iter().zip(&floor.from_zero) {
            self.from_zero[own.0] = greater(from_zero, self.from_zero[own.0]);
        }
        self.floors.push(floor.clone());
    }

    /// The same atoms and ranges, with all the work to spend again.
    pub fn refreshed(self) -> Self {
        Self {
            work: LEAST_WORK + WORK_PER_STEP * self.tape.steps.len(),
            ..self
        }
    }

    /// The least size of the real value of `step`, by those of its factors.
    pub fn least(&self, step: usize) -> f64 {
        let Some(term) = self.form.term(step).map(|term| self.form.scaled(term)) else {
            return 0.0;
        };
        let mut least = term.scale.mig();
        for factor in &term.factors {
            let sizes = raised(self.sizes(factor.atom), 0.5 * f64::from(factor.halves));
            least = mul_down(least, greater(sizes.lo, 0.0));
        }
        least
    }

    /// Takes note that `step` is in `range`, and at least `from_zero` in size.
    pub fn learn(&mut self, step: usize, range: Interval, from_zero: f64) {
        let Some(term) = self.form.term(step) else {
            return;
        };
        self.derive(&term.factors);
        let term = self.form.scaled(term);
        let ([factor], false) = (&*term.factors, term.scale.contains(0.0)) else {
            return;
        };
        let (atom, range) = (factor.atom, range / term.scale);
        let from_zero = Interval::point(div_down(from_zero, term.scale.mag()));
        let (range, from_zero) = match factor.halves {
            2 if self.form.plain(&term.factors).is_some() => (range, from_zero),
            // That of a root is met where there is no step for its argument, as with `hypot`.
            1 => (Interval::ENTIRE, from_zero.square()),
            _ => return,
        };
        self.ranges[atom] = Some(narrowed(self.range_of_atom(atom), range));
        self.from_zero[atom] = greater(self.from_zero[atom], from_zero.lo);
    }

    pub fn range_of_atom(&self, atom: usize) -> Interval {
        self.ranges[atom].unwrap_or(Interval::ENTIRE)
    }

    /// The sizes that an atom can have.
    fn sizes(&self, atom: usize) -> Interval {
        let range = self.range_of_atom(atom);
        narrowed(
            range.abs(),
            Interval::new(self.from_zero[atom], f64::INFINITY),
        )
    }

    /// Encloses `term`, by intervals alone.
    pub fn range(&self, term: &Scaled) -> Interval {
        let mut range = term.scale;
        for factor in &term.factors {
            range = range * factor.range(self.range_of_atom(factor.atom));
        }
        range
    }

    pub fn range_of_sum(&self, terms: &[Scaled]) -> Interval {
        let mut sum = Interval::ZERO;
        for term in terms {
            sum = sum + self.range(term);
        }
        sum
    }

    /// Whether `count` more terms may be looked at.
    pub fn spend(&mut self, count: usize) -> bool {
        self.work = self.work.saturating_sub(count);
        self.work > 0
    }

    /// Finds a range for each atom of `factors` that has none. Those that they are made of have one
    /// unless the same step made them, so this goes only a few levels deep.
    fn derive(&mut self, factors: &[Factor]) {
        for &Factor { atom, .. } in factors {
            if self.ranges[atom].is_some() {
                continue;
            }
            let form = self.form;
            let mut terms = Vec::new();
            if let Atom::Sum(own) | Atom::Max(own) = &form.atoms[atom] {
                for term in own {
                    self.derive(&term.factors);
                    terms.push(form.scaled(term));
                }
            }
            self.ranges[atom] = Some(match &form.atoms[atom] {
                Atom::Sum(_) => self.limits_of_sum(atom, &terms),
                Atom::Max(_) => self.range(&terms[0]).max(self.range(&terms[1])),
                _ => Interval::ENTIRE,
            });
            if let Some((_, term)) = form.identities.iter().find(|own| own.0 == atom) {
                self.derive(&term.factors);
            }
        }
    }

    fn limits_of_sum(&mut self, atom: usize, terms: &[Scaled]) -> Interval {
        let mut range = self.range_of_sum(terms);
        if self.work == 0 {
            return range;
        }
        range = narrowed(range, self.limits_by_maxima(atom, terms));
        let is_nonlinear = |term: &Scaled| term.factors.iter().any(|factor| factor.halves != 2);
        if range.lo < 0.0 && range.hi > 0.0 && terms.iter().any(is_nonlinear) {
            let least = self.least_of_sum(terms, 1.0);
            range = narrowed(range, Interval::new(least, -self.least_of_sum(terms, -1.0)));
        }
        range
    }

    /// A lower limit of `sign` times a sum, whose positive terms `P` outweigh the others `N`. Where
    /// `|N| ≤ βP`, the sum is at least `(1 - β) P`. This gives the sign of a variance in one pass,
    /// of a Gram determinant, and of `a² + b² - 2ab cos γ`.
    fn least_of_sum(&mut self, terms: &[Scaled], sign: f64) -> f64 {
        let (mut constant, mut positive, mut others) = (Interval::ZERO, Vec::new(), Vec::new());
        for term in terms {
            let term = Scaled {
                scale: term.scale.scale(sign),
                factors: term.factors.clone(),
            };
            if term.factors.is_empty() {
                constant = constant + term.scale;
            } else if self.range(&term).lo >= 0.0 {
                positive.push(term);
            } else {
                others.push(term);
            }
        }
        if positive.is_empty() || others.is_empty() {
            return f64::NEG_INFINITY;
        }
        let range = self.range_of_sum(&positive);
        let whole = match positive.len() {
            1 => positive.swap_remove(0),
            _ => self.as_atom(positive, range),
        };
        let over_whole = |term: &Scaled| {
            Size::of(&Scaled {
                scale: term.scale / whole.scale,
                factors: product(&term.factors, &whole.factors, -1),
            })
        };
        // Where `P` is zero the ratio has no value. But a finite bound on it has paired each factor of
        // `P` that can be zero with one of `N` that is zero with it, so `|N| ≤ βP` holds there too.
        let ratio = self.most(&others.iter().map(over_whole).collect::<Vec<_>>());
        match ratio < f64::INFINITY {
            true => (constant + (Interval::ONE - Interval::point(ratio)) * range).lo,
            false => f64::NEG_INFINITY,
        }
    }

    /// A term that stands for the sum of `terms` until the next call.
    fn as_atom(&mut self, terms: Vec<Scaled>, range: Interval) -> Scaled {
        let atom = self.form.atoms.len();
        self.ranges[atom] = Some(range);
        self.wholes[atom] = Some(Rc::new(self.parts_of_sum(terms)));
        Scaled {
            scale: Interval::ONE,
            factors: vec![Factor {
                atom,
                halves: 2,
                is_signed: false,
            }],
        }
    }
}
