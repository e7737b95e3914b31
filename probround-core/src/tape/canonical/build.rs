//! Finds the form of each step from those of its operands.

use super::{fingerprint, mix, product, Atom, Canonical, Factor, Ratio, Term};
use crate::tape::{Kind, Step, Tape};
use crate::{Binary, Unary};
use std::collections::HashMap;

pub(super) struct Builder<'a> {
    tape: &'a Tape,
    pub form: Canonical,
    /// Atoms by their fingerprints, and the calls of functions by those of their arguments.
    known: HashMap<u64, usize>,
    calls: HashMap<(Kind, u64), usize>,
    readers: Vec<usize>,
    /// The terms of each sum that has one reader, which may add them to its own.
    addends: Vec<Vec<Term>>,
}

/// A sum with one reader gets a form of its own only up to this length, or else a running sum
/// would take quadratic time. One with no negative term needs none, being at most its total.
const SHORT: usize = 16;

/// The most factors in a term, and the highest power of one, in halves.
const MOST_FACTORS: usize = 12;
const MOST_HALVES: i32 = 32;

impl Canonical {
    /// The forms for `tape`, if it has an operation at which a sign or a ratio matters.
    pub fn new(tape: &Tape) -> Self {
        let steps = &*tape.steps;
        let has_use = |step: &Step| match step.kind {
            Kind::Div => step.b >= tape.first_input(),
            Kind::Square | Kind::MulAdd => step.a == step.b && is_deviation(steps, step.a),
            Kind::Unary(_) | Kind::Binary(_) => true,
            _ => false,
        };
        if !steps.iter().any(has_use) {
            return Self::default();
        }
        let mut builder = Builder {
            tape,
            form: Self::default(),
            known: HashMap::new(),
            calls: HashMap::new(),
            readers: tape.readers(),
            addends: vec![Vec::new(); steps.len()],
        };
        builder.form.terms = vec![None; steps.len()];
        for (index, step) in steps.iter().enumerate() {
            builder.visit(index, step);
        }
        builder.add_identities();
        builder.form
    }
}

/// Whether the step may be the distance of something from a mean.
fn is_deviation(steps: &[Step], index: usize) -> bool {
    let step = &steps[index];
    let is_computed = |operand: usize| !matches!(steps[operand].kind, Kind::Input | Kind::Constant);
    step.kind.is_sum() && (is_computed(step.a) || is_computed(step.b))
}

impl Builder<'_> {
    fn visit(&mut self, index: usize, step: &Step) {
        if !step.kind.is_sum() {
            let term = self.operation(index, step);
            return self.set(index, term);
        }
        let Some(addends) = self.addends_of_sum(step) else {
            return self.set(index, None);
        };
        if self.readers[index] > 1 || self.tape.outputs.binary_search(&index).is_ok() {
            let term = self.sum(addends);
            return self.set(index, term);
        } else if addends.len() <= SHORT
            && (addends.len() <= 4 || !addends.iter().all(Term::is_non_negative))
        {
            let term = self.sum(addends.clone());
            self.set(index, term);
        }
        self.addends[index] = addends;
    }

    fn addends_of_sum(&mut self, step: &Step) -> Option<Vec<Term>> {
        let (mut first, mut second) = match step.kind {
            Kind::MulAdd => {
                let (a, b) = (self.term(step.a), self.term(step.b));
                (vec![self.times(&a, &b, 1)?], self.addends(step.c))
            }
            _ if step.a == step.b => (vec![self.term(step.a)], vec![self.term(step.b)]),
            _ => (
                self.addends_beside(step.a, step.b),
                self.addends_beside(step.b, step.a),
            ),
        };
        if step.kind == Kind::Sub {
            for term in &mut second {
                term.coefficient = term.coefficient.negated();
            }
        }
        if first.len() < second.len() {
            std::mem::swap(&mut first, &mut second);
        }
        second.retain(|term| term.coefficient.numerator != 0);
        first.append(&mut second);
        Some(first)
    }

    /// The addends of `step` in a sum with `other`. Quotients are added up before they meet a
    /// constant, which would hide their common divisor, as in `|v / |v||² - 1`.
    fn addends_beside(&mut self, step: usize, other: usize) -> Vec<Term> {
        let is_quotient = |term: &Term| term.factors.iter().any(|factor| factor.halves < 0);
        match other < self.tape.first_input() && self.addends[step].last().is_some_and(is_quotient)
        {
            true => vec![self.term(step)],
            false => self.addends(step),
        }
    }

    fn addends(&mut self, step: usize) -> Vec<Term> {
        match self.addends[step].is_empty() {
            true => vec![self.term(step)],
            false => std::mem::take(&mut self.addends[step]),
        }
    }

    fn term(&mut self, step: usize) -> Term {
        loop {
            if let Some(term) = &self.form.terms[step] {
                return term.clone();
            }
            let addends = std::mem::take(&mut self.addends[step]);
            let term = (!addends.is_empty()).then(|| self.sum(addends));
            self.set(step, term.flatten());
        }
    }

    /// Gives the step its form, or makes it an atom if it has none that fits.
    fn set(&mut self, step: usize, term: Option<Term>) {
        let term = term.unwrap_or_else(|| self.new_atom(Atom::Step(step)));
        let key = fingerprint(&term.factors);
        self.form.steps.entry(key).or_insert(step);
        self.form.terms[step] = Some(term);
    }

    fn operation(&mut self, index: usize, step: &Step) -> Option<Term> {
        match step.kind {
            Kind::Constant => return self.tape.fractions[index].map(Term::number),
            Kind::Zero => return Some(Term::number(Ratio::ZERO)),
            Kind::Input | Kind::Compare(_) | Kind::IsSignNegative | Kind::Select => return None,
            _ => {}
        }
        let (a, b) = (self.term(step.a), self.term(step.b));
        let exact = match step.kind {
            Kind::Convert => return Some(a),
            Kind::Neg => return Some(a.negated()),
            Kind::Mul | Kind::Square => return self.times(&a, &b, 1),
            Kind::Div => return self.times(&a, &b, -1),
            Kind::Unary(Unary::Abs) => Some(size(&a)),
            Kind::Unary(Unary::Sqrt) => self.root(&a),
            Kind::Unary(Unary::Powi(n)) => self.power(&a, n),
            Kind::Binary(Binary::Powf) => self.constant_power(&a, &b),
            Kind::Binary(Binary::Hypot) => self.length(&a, &b),
            Kind::Binary(Binary::Max) => return Some(self.max(a, b)),
            Kind::Binary(Binary::Min) => return Some(self.max(a.negated(), b.negated()).negated()),
            _ => None,
        };
        exact.or_else(|| {
            // Two calls may have two float results, but they have one real one.
            let key = (step.kind, mix(a.fingerprint(), b.fingerprint()));
            let first = *self.calls.entry(key).or_insert(index);
            let (twin, form) = (&self.tape.steps[first], &self.form);
            let is_same = form.term(twin.a) == Some(&a) && form.term(twin.b) == Some(&b);
            // An angle also depends on the sign of a zero, which a form does not keep.
            let has_same_zero =
                step.kind != Kind::Binary(Binary::Atan2) || (twin.a, twin.b) == (step.a, step.b);
            form.term(first)
                .filter(|_| is_same && has_same_zero)
                .cloned()
        })
    }

    /// `a` times `b` to an integer `power`.
    pub fn times(&self, a: &Term, b: &Term, power: i32) -> Option<Term> {
        let mut coefficient = match power {
            1 => a.coefficient.times(b.coefficient)?,
            _ => a.coefficient.times(b.coefficient.power(power)?)?,
        };
        if coefficient.numerator == 0 {
            return Some(Term::number(coefficient));
        }
        let (mut factors, mut at) = (product(&a.factors, &b.factors, power), 0);
        while at < factors.len() {
            let Factor { atom, halves, .. } = factors[at];
            match self.form.atoms[atom] {
                _ if halves.abs() > MOST_HALVES => return None,
                Atom::Number(number) if halves % 2 == 0 => {
                    coefficient = coefficient.times(number.power(halves / 2)?)?;
                    factors.remove(at);
                }
                _ => at += 1,
            }
        }
        (factors.len() <= MOST_FACTORS).then_some(Term {
            coefficient,
            factors,
        })
    }

    fn power(&self, base: &Term, exponent: i32) -> Option<Term> {
        let is_small = exponent.unsigned_abs() <= MOST_HALVES as u32;
        is_small.then(|| self.times(&Term::number(Ratio::ONE), base, exponent))?
    }

    fn constant_power(&mut self, base: &Term, exponent: &Term) -> Option<Term> {
        let numerator = i32::try_from(exponent.coefficient.numerator).ok()?;
        match (&*exponent.factors, exponent.coefficient.denominator) {
            ([], 1) => self.power(base, numerator),
            ([], 2) => {
                let root = self.root(base)?;
                self.power(&root, numerator)
            }
            _ => None,
        }
    }

    /// Where a root has a value, it is that of its argument's size.
    fn root(&mut self, term: &Term) -> Option<Term> {
        let mut root = size(term);
        for factor in &mut root.factors {
            if factor.halves % 2 != 0 {
                return None;
            }
            factor.halves /= 2;
        }
        let number = std::mem::replace(&mut root.coefficient, Ratio::ONE);
        let scale = number.root().map(Term::number).unwrap_or_else(|| {
            let mut scale = self.atom(Term::number(number).fingerprint(), Atom::Number(number));
            scale.factors[0].halves = 1;
            scale
        });
        self.times(&root, &scale, 1)
    }

    fn length(&mut self, a: &Term, b: &Term) -> Option<Term> {
        let squares = self.sum(vec![self.power(a, 2)?, self.power(b, 2)?])?;
        self.root(&squares)
    }

    fn max(&mut self, a: Term, b: Term) -> Term {
        let (x, y) = (a.fingerprint(), b.fingerprint());
        let both = if x < y { vec![a, b] } else { vec![b, a] };
        self.atom(mix(x.min(y), !x.max(y)), Atom::Max(both))
    }

    /// The term that is `atom`, which equal atoms share by `key`.
    pub fn atom(&mut self, key: u64, atom: Atom) -> Term {
        let next = self.form.atoms.len();
        match *self.known.entry(key).or_insert(next) {
            known if known < next && self.form.atoms[known] == atom => self.term_of_atom(known),
            _ => self.new_atom(atom),
        }
    }

    fn new_atom(&mut self, atom: Atom) -> Term {
        let (constant, is_unsigned) = match &atom {
            Atom::Step(step) => match self.tape.constants.get(*step) {
                Some(known) if known.stored.is_finite() => {
                    (Some(known.real()), known.real().lo >= 0.0)
                }
                _ => (None, false),
            },
            Atom::Number(number) => (Some(number.enclosure()), true),
            Atom::Sum(terms) => (None, terms.iter().all(Term::is_non_negative)),
            Atom::Max(_) => (None, false),
        };
        self.form.atoms.push(atom);
        self.form.constants.push(constant);
        self.form.is_unsigned.push(is_unsigned);
        self.term_of_atom(self.form.atoms.len() - 1)
    }

    pub fn term_of_atom(&self, atom: usize) -> Term {
        Term {
            coefficient: Ratio::ONE,
            factors: self.form.term_of_atom(atom).factors,
        }
    }
}

fn size(term: &Term) -> Term {
    let mut factors = Vec::with_capacity(term.factors.len());
    for &factor in &term.factors {
        if factor.halves != 0 {
            factors.push(Factor {
                is_signed: false,
                ..factor
            });
        }
    }
    Term {
        coefficient: term.coefficient.abs(),
        factors,
    }
}
