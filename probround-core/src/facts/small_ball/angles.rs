//! Facts that keep two directions from being nearly the same.

use super::direction::Cosine;
use super::{phase, volume, watch};
use crate::facts::algebra::{Algebra, Floor, Size};
use crate::facts::sums::narrowed;
use crate::facts::Facts;
use crate::numbers::interval::{add_down, add_up, div_down, greater, mul_down, Interval};
use crate::search::Parts;
use crate::tape::canonical::{product, Atom, Scaled};
use crate::tape::Tape;

/// An atom whose size is that of `lengths` times 1 plus or minus a power of a cosine.
struct Gram {
    atom: usize,
    lengths: Scaled,
    cosine: Cosine,
}

/// The share of what a Gram determinant may lose that keeps its lengths off zero. Errors that keep
/// their scale need little of that.
const FOR_LENGTHS: f64 = 0.1;

const MOST_GRAMS: usize = 4;

impl Facts {
    /// Whether [`clear_angles`](Self::clear_angles) could find anything.
    pub fn may_have_angle(tape: &Tape) -> bool {
        !(watch::cosines(tape).is_empty()
            && watch::phases(tape).is_empty()
            && determinants(tape).is_empty())
    }

    /// Keeps cosines from 1 in size, sinusoids from their crests, and Gram determinants from zero,
    /// losing at most `allowed`. Says whether it found any.
    pub fn clear_angles(&mut self, tape: &Tape, parts: &Parts, allowed: f64) -> bool {
        let (cosines, phases) = (self.cosines(tape, parts), watch::phases(tape));
        let mut algebra = Algebra::given(tape, &self.steps);
        let mut grams = Vec::new();
        for (atom, sum) in determinants(tape) {
            grams.extend(Gram::of(&mut algebra, parts, atom, &sum));
        }
        let each = div_down(allowed, (cosines.len() + phases.len() + grams.len()) as f64);
        let lost = self.lost;
        for gram in grams {
            self.clear_gram(&algebra, parts, &gram, each);
        }
        for waves in phases {
            let size = waves
                .only_angle()
                .and_then(|angle| phase::likely_size(&algebra, parts, angle, each));
            if let Some(size) = size {
                let range = waves.limits_within(size, &|step| self.steps[step].real);
                self.narrow(waves.step, range, each);
            }
        }
        self.clear_cosines(tape, parts, cosines, each);
        self.pass_on_ranges(tape);
        self.lost > lost
    }

    /// The steps that are cosines, and whose nearness to 1 matters.
    pub(super) fn cosines(&self, tape: &Tape, parts: &Parts) -> Vec<(usize, Cosine)> {
        let candidates = watch::cosines(tape);
        if candidates.is_empty() {
            return Vec::new();
        }
        let mut algebra = Algebra::given(tape, &self.steps);
        let cosine = |step: usize| {
            let size = Size::of(&tape.canonical.scaled(tape.canonical.term(step)?));
            Some((step, Cosine::of(&mut algebra, parts, &size)?))
        };
        candidates.into_iter().filter_map(cosine).collect()
    }

    /// Loses at most `each` for each of the `cosines`.
    pub(super) fn clear_cosines(
        &mut self,
        tape: &Tape,
        parts: &Parts,
        cosines: Vec<(usize, Cosine)>,
        each: f64,
    ) {
        for (step, cosine) in cosines {
            if let Some(size) = cosine.likely_size(parts, each) {
                self.narrow(step, Interval::within(size), each);
                self.pass_on_ranges(tape);
            }
        }
    }

    /// Takes `step` to be in `range`, at a `price`, unless it is known to be.
    fn narrow(&mut self, step: usize, range: Interval, price: f64) {
        let real = narrowed(self.steps[step].real, range);
        if std::mem::replace(&mut self.steps[step].real, real) != real {
            self.lost = add_up(self.lost, price);
        }
    }

    /// Narrows each range to what those of its operands give.
    fn pass_on_ranges(&mut self, tape: &Tape) {
        for (index, step) in tape.steps.iter().enumerate().skip(tape.first_operation()) {
            let [a, b, c] = [step.a, step.b, step.c].map(|operand| self.steps[operand].real);
            self.steps[index].real = narrowed(self.steps[index].real, step.kind.real(a, b, c));
        }
    }

    fn clear_gram(&mut self, algebra: &Algebra<'_>, parts: &Parts, gram: &Gram, allowed: f64) {
        let for_length = div_down(
            mul_down(FOR_LENGTHS, allowed),
            gram.lengths.factors.len() as f64,
        );
        let for_cosine = mul_down(0.999 - FOR_LENGTHS, allowed);
        let Some(size) = gram
            .cosine
            .likely_size(parts, for_cosine)
            .filter(|&size| size < 1.0)
        else {
            return;
        };
        let mut floor = Floor {
            atom: gram.atom,
            size: Size {
                scale: mul_down(gram.lengths.scale.mig(), add_down(1.0, -size)),
                ..Size::of(&gram.lengths)
            },
            from_zero: Vec::new(),
        };
        // The cosine has been found to depend on random inputs alone, and so do its lengths.
        for factor in &gram.lengths.factors {
            let least = volume::least_of_atom(algebra, parts, factor.atom, for_length);
            floor.from_zero.push(least.map_or(0.0, |found| found.0));
        }
        let least = floor.least(algebra);
        for (index, fact) in self.steps.iter_mut().enumerate() {
            let term = algebra.form.term(index);
            if let Some(term) =
                term.filter(|term| algebra.form.plain(&term.factors) == Some(gram.atom))
            {
                let least = mul_down(term.coefficient.enclosure().mig(), least);
                fact.from_zero = greater(least, fact.from_zero);
            }
        }
        self.floors.push(floor);
        self.lost = add_up(self.lost, allowed);
    }
}

impl Gram {
    fn of(algebra: &mut Algebra<'_>, parts: &Parts, atom: usize, sum: &[Scaled]) -> Option<Self> {
        let (lengths, square) = match sum {
            [a, b] if a.factors.len() == 2 => (a, b),
            [a, b] => (b, a),
            _ => return None,
        };
        let ratio = Size::of(&Scaled {
            scale: square.scale / lengths.scale,
            factors: product(&square.factors, &lengths.factors, -1),
        });
        let is_product = lengths.factors.iter().all(|factor| factor.halves > 0);
        Some(Self {
            atom,
            lengths: lengths.clone(),
            cosine: Cosine::of(algebra, parts, &ratio).filter(|_| is_product)?,
        })
    }
}

/// The atoms that are a product of two sums less a square, with those two terms, and whose nearness
/// to zero matters: they are divided by, or are an argument of `atan2`.
fn determinants(tape: &Tape) -> Vec<(usize, Vec<Scaled>)> {
    let (form, mut found) = (&tape.canonical, Vec::<(usize, Vec<Scaled>)>::new());
    let is_sum = |atom: usize| matches!(form.atoms[atom], Atom::Sum(_));
    for step in &tape.steps {
        let Some(term) = watch::divisor(step).and_then(|divisor| form.term(divisor)) else {
            continue;
        };
        for factor in &term.factors {
            let atom = factor.atom;
            let identity = form.identities.iter().find(|identity| identity.0 == atom);
            let own = identity.map_or_else(|| form.term_of_atom(atom), |own| form.scaled(&own.1));
            let Some(sum) = form
                .plain(&own.factors)
                .filter(|&sum| matches!(&form.atoms[sum], Atom::Sum(terms) if terms.len() == 2))
            else {
                continue;
            };
            let terms = form.terms_of(sum, own.scale).unwrap_or_default();
            let is_of_sums = |term: &Scaled| term.factors.iter().all(|own| is_sum(own.atom));
            let count: usize = terms.iter().map(|term| term.factors.len()).sum();
            let is_new = found.len() < MOST_GRAMS && found.iter().all(|own| own.0 != atom);
            if count == 3 && terms.iter().all(is_of_sums) && is_new {
                found.push((atom, terms));
            }
        }
    }
    found
}
