//! Finds, for linear forms, inputs of their own by which they move.

use crate::facts::algebra::Algebra;
use crate::numbers::interval::{mul_up, Interval};
use crate::search::Parts;
use crate::tape::canonical::{Atom, Scaled};
use crate::tape::Kind;

/// A random input, and the slope of a linear form by it.
#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub input: usize,
    pub slope: Interval,
    /// The largest part of its draws.
    pub draw: Interval,
    /// At least the density of the draws there.
    pub density: f64,
    /// At most how far the form moves when the draw is rounded.
    pub rounding: f64,
}

/// The inputs that are taken: those that the atoms seen so far depend on.
pub(super) struct Taken<'a> {
    algebra: &'a Algebra<'a>,
    parts: &'a Parts,
    atoms: Vec<bool>,
    steps: Vec<bool>,
}

/// A sum within a form is opened, in search of a pivot, if it has no more terms than this.
const SHORT: usize = 4;

impl<'a> Taken<'a> {
    pub fn new(algebra: &'a Algebra<'a>, parts: &'a Parts) -> Self {
        Self {
            algebra,
            parts,
            atoms: vec![false; algebra.form.atoms.len()],
            steps: vec![false; algebra.tape.steps.len()],
        }
    }

    /// Takes every input that `atom` depends on.
    pub fn take(&mut self, atom: usize) {
        let (mut atoms, mut steps) = (vec![atom], Vec::new());
        while let Some(atom) = atoms.pop() {
            match &self.algebra.form.atoms[atom] {
                _ if std::mem::replace(&mut self.atoms[atom], true) => {}
                Atom::Step(step) => steps.push(*step),
                Atom::Number(_) => {}
                Atom::Sum(terms) | Atom::Max(terms) => {
                    for term in terms {
                        atoms.extend(term.factors.iter().map(|factor| factor.atom));
                    }
                }
            }
        }
        while let Some(index) = steps.pop() {
            if !std::mem::replace(&mut self.steps[index], true) {
                let step = &self.algebra.tape.steps[index];
                steps.extend([step.a, step.b, step.c]);
            }
        }
    }

    pub fn take_all(&mut self, terms: &[Scaled]) {
        for factor in terms.iter().flat_map(|term| &term.factors) {
            self.take(factor.atom);
        }
    }

    /// Whether all that is taken is random. A `range` input may be chosen after seeing a pivot.
    pub fn is_random(&self) -> bool {
        let first = self.algebra.tape.first_input();
        (0..self.algebra.tape.inputs.len())
            .all(|input| !self.steps[first + input] || self.parts.is_random(input))
    }

    /// `term` as a multiple of a random input, if it is one.
    pub fn as_pivot(&self, term: &Scaled) -> Option<Pivot> {
        let (tape, form, parts) = (self.algebra.tape, self.algebra.form, self.parts);
        let Atom::Step(step) = form.atoms[form.plain(&term.factors)?] else {
            return None;
        };
        let input = (tape.steps[step].kind == Kind::Input).then(|| step - tape.first_input())?;
        let draw = parts.all[parts.roots[input]].range;
        let rounding = tape.steps[step].format.rounding_error(draw.mag());
        (parts.is_random(input) && term.scale.mig() > 0.0).then(|| Pivot {
            input,
            slope: term.scale,
            draw,
            density: parts.law(input).density(draw).hi,
            rounding: mul_up(rounding, term.scale.mag()),
        })
    }

    /// The terms of a form, with its short sums opened so that their inputs show.
    pub fn opened(&self, terms: &[Scaled], except: Option<usize>) -> Vec<Scaled> {
        let (form, mut opened) = (self.algebra.form, Vec::new());
        for term in terms {
            let atom = form.plain(&term.factors).filter(|&own| Some(own) != except);
            match atom.map(|atom| (atom, &form.atoms[atom])) {
                Some((atom, Atom::Sum(inner))) if inner.len() <= SHORT => {
                    opened.extend(form.terms_of(atom, term.scale).unwrap_or_default());
                }
                _ => opened.push(term.clone()),
            }
        }
        opened
    }

    /// Removes from `terms` the input that spreads their sum most, of those that stand in one term
    /// alone and are not taken.
    pub fn choose(&mut self, terms: &mut Vec<Scaled>) -> Option<Pivot> {
        let mut candidates = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            let is_once = || {
                terms
                    .iter()
                    .filter(|own| own.factors == term.factors)
                    .count()
                    == 1
            };
            match self.as_pivot(term).filter(|_| is_once()) {
                Some(pivot) => candidates.push((position, pivot)),
                None => self.take_all(std::slice::from_ref(term)),
            }
        }
        let first = self.algebra.tape.first_input();
        candidates.retain(|(_, pivot)| !self.steps[first + pivot.input]);
        let spread = |pivot: &Pivot| pivot.slope.mig() / pivot.density;
        let best = candidates
            .into_iter()
            .max_by(|a, b| spread(&a.1).total_cmp(&spread(&b.1)));
        let (position, pivot) = best?;
        terms.swap_remove(position);
        Some(pivot)
    }

    pub fn take_input(&mut self, input: usize) -> bool {
        let step = self.algebra.tape.first_input() + input;
        !std::mem::replace(&mut self.steps[step], true)
    }
}

/// The volume in `k` dimensions is `2π/k` times that in `k - 2`, from 1 in none and 2 in one.
pub(super) fn log_of_unit_ball(dimensions: usize) -> Interval {
    let mut sum = Interval::point((1 + dimensions % 2) as f64).ln();
    for k in (2..=dimensions).rev().step_by(2) {
        sum = sum + (Interval::PI.scale(2.0) / Interval::point(k as f64)).ln();
    }
    sum
}
