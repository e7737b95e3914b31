//! The ranges of real values, with sums written as [affine forms](crate::form) of their terms.
//!
//! That gives ranges that always hold, free of the overlap between operands. Where the terms'
//! distributions are known, it also gives narrower ones that nearly always do.

use super::terms::{Term, Terms};
use crate::form::{Coefficients, Form, Forms, Random, Reach, CLASSES};
use crate::numbers::interval::Interval;
use crate::search::Parts;
use crate::tape::{Kind, Step, Tape};

/// Visits the steps of a tape in order, on the largest parts of its inputs.
pub(super) struct Sums<'a> {
    tape: &'a Tape,
    parts: &'a Parts,
    /// A range for the real value of each step so far, wherever it has one.
    pub real: Vec<Interval>,
    pub forms: Forms,
    /// Absent where distributions are of no interest.
    terms: Option<Terms>,
    term_of: Vec<Option<Term>>,
    /// For each input, a bit for each class that has a symbol which depends on it.
    classes: Vec<u64>,
    readers: Vec<usize>,
    is_summed: Vec<bool>,
    coefficients: Coefficients,
}

/// A step with many inputs is a parameter of terms if this many steps read it, as they do a mean.
const SHARED: usize = 3;

impl<'a> Sums<'a> {
    pub fn new(tape: &'a Tape, parts: &'a Parts, is_random: bool) -> Self {
        let count = tape.steps.len();
        let (mut readers, mut is_summed) = (vec![0; count], vec![false; count]);
        let coefficients = Coefficients::of(tape);
        let is_constant =
            |step: usize| tape.steps[step].kind == Kind::Constant || coefficients.includes(step);
        for (index, step) in tape.steps.iter().enumerate().rev() {
            let is_scaling = matches!(step.kind, Kind::Neg | Kind::Convert)
                || (matches!(step.kind, Kind::Mul | Kind::Div)
                    && (is_constant(step.a) || is_constant(step.b)));
            readers[step.a] += 1;
            readers[step.b] += usize::from(step.b != step.a);
            if step.kind.is_sum() || (is_scaling && is_summed[index]) {
                (is_summed[step.a], is_summed[step.b], is_summed[step.c]) = (true, true, true);
            }
        }
        Self {
            tape,
            parts,
            real: Vec::with_capacity(count),
            forms: Forms::new(tape),
            terms: is_random.then(Terms::default),
            term_of: vec![None; count],
            classes: vec![0; tape.inputs.len()],
            readers,
            is_summed,
            coefficients,
        }
    }

    /// The range and the form of the next step, which is known to be within `limits`.
    pub fn derive(&mut self, limits: Interval) -> (Interval, Form) {
        let (tape, index) = (self.tape, self.real.len());
        let step = &tape.steps[index];
        let plain = match step.kind {
            Kind::Constant => tape
                .constants
                .get(index)
                .map_or(limits, |known| known.real()),
            Kind::Input => step
                .format
                .round(self.parts.all[self.parts.roots[index - tape.first_input()]].range),
            kind => kind.real(self.real[step.a], self.real[step.b], self.real[step.c]),
        };
        let range = narrowed(
            if plain.is_bounded() {
                plain
            } else {
                Interval::ENTIRE
            },
            limits,
        );
        self.term_of[index] = self.term(index, step);
        match self.linear(index, step) {
            Some(form) => (narrowed(range, form.range()), form),
            None => (
                range,
                self.variable(self.term_of[index].filter(|_| self.is_summed[index]), range),
            ),
        }
    }

    /// Goes on to the step after the one just derived.
    pub fn accept(&mut self, range: Interval, form: Form) {
        let (index, step) = (self.real.len(), &self.tape.steps[self.real.len()]);
        self.real.push(range);
        self.forms.store(index, [step.a, step.b, step.c], form);
    }

    /// How far `form` is likely to reach.
    pub fn reach(&self, form: &Form) -> Reach {
        let mut reach = Reach::default();
        reach.add(form, &self.forms);
        reach
    }

    /// How far the sum of the squared distances of `steps` from `centre` is likely to reach.
    pub fn squared_distances(&mut self, steps: &[usize], centre: Interval) -> Reach {
        let mut reach = Reach::default();
        for &step in steps {
            let term = self.term_of[step]
                .zip(self.terms.as_mut())
                .and_then(|(term, terms)| {
                    let centre = terms.parameter(centre, true);
                    let distance = terms.apply(Kind::Sub, [term, centre, term])?;
                    terms.apply(Kind::Square, [distance; 3])
                });
            let form = self.variable(term, (self.real[step] - centre).square());
            reach.add(&form, &self.forms);
        }
        reach
    }

    /// The form of a step that is linear in its operands.
    fn linear(&mut self, index: usize, step: &Step) -> Option<Form> {
        let is_constant = |operand: usize| {
            self.tape.steps[operand].kind == Kind::Constant
                || self.coefficients.is_narrow(
                    operand,
                    self.real[operand],
                    self.term_of[index].is_some(),
                )
        };
        let (a, b, one) = (step.a, step.b, Interval::ONE);
        let mut start = Form::default();
        let mut operands = match step.kind {
            Kind::Add => vec![(one, a), (one, b)],
            Kind::Sub => vec![(one, a), (-one, b)],
            Kind::Neg => vec![(-one, a)],
            Kind::Convert => vec![(one, a)],
            Kind::Mul | Kind::MulAdd if is_constant(a) => vec![(self.real[a], b)],
            Kind::Mul | Kind::MulAdd if is_constant(b) => vec![(self.real[b], a)],
            Kind::Div if is_constant(b) && !self.real[b].contains(0.0) => {
                vec![(self.real[b].recip(), a)]
            }
            Kind::MulAdd => {
                let kind = if a == b { Kind::Square } else { Kind::Mul };
                let product = self.term(
                    index,
                    &Step {
                        kind,
                        c: a,
                        ..*step
                    },
                );
                start = self.variable(product, kind.real(self.real[a], self.real[b], self.real[a]));
                Vec::new()
            }
            _ => return None,
        };
        if step.kind == Kind::MulAdd {
            operands.push((one, step.c));
        }
        let sized: Vec<_> = operands
            .into_iter()
            .map(|(factor, operand)| (factor, operand, self.real[operand].mag()))
            .collect();
        Some(self.forms.combine(&sized, start))
    }

    /// The step as a function of few random inputs, if it is one.
    fn term(&mut self, index: usize, step: &Step) -> Option<Term> {
        let (terms, first_input) = (self.terms.as_mut()?, self.tape.first_input());
        match step.kind {
            Kind::Constant => return None,
            Kind::Input if self.parts.is_random(index - first_input) => {
                return terms.input(self.parts, index - first_input, &step.format)
            }
            Kind::Input => return None,
            _ => {}
        }
        let is_parameter = |operand: usize| {
            matches!(self.tape.steps[operand].kind, Kind::Constant | Kind::Input)
                || self.readers[operand] >= SHARED
        };
        let operands = [step.a, step.b, step.c];
        if !operands
            .into_iter()
            .all(|operand| self.term_of[operand].is_some() || is_parameter(operand))
        {
            return None;
        }
        let operands = operands.map(|operand| {
            self.term_of[operand]
                .unwrap_or_else(|| terms.parameter(self.real[operand], operand < first_input))
        });
        terms.apply(step.kind, operands)
    }

    /// A new symbol for a number in `range`, in a class in which no other shares an input with it.
    fn variable(&mut self, term: Option<Term>, range: Interval) -> Form {
        let random = term
            .filter(|_| range.is_bounded() && range.width() > 0.0)
            .and_then(|term| {
                let taken = term
                    .inputs()
                    .iter()
                    .fold(0, |taken, &input| taken | self.classes[input]);
                let class =
                    Some(taken.trailing_ones() as usize).filter(|&class| class < CLASSES)?;
                let spread = self.terms.as_mut()?.spread(term)?;
                term.inputs()
                    .iter()
                    .for_each(|&input| self.classes[input] |= 1 << class);
                Some(Random { class, spread })
            });
        match random {
            Some(random) => self.forms.variable(range, random),
            None => Form::unknown(range),
        }
    }
}

/// The intersection of two enclosures. It is empty only where no run gives the step a value.
pub(super) fn narrowed(range: Interval, other: Interval) -> Interval {
    Some(range.intersect(other))
        .filter(|both| !both.is_empty())
        .unwrap_or(range)
}
