//! The gap between two arms at a flip, by algebra.
//!
//! With `y = b * x`, the arms `x` and `y / b` meet, but intervals show that only for a narrow range
//! of `b`. So the equation of the flip is solved for one value, which is then put into both arms.

use super::Flip;
use crate::bound::laurent::Laurent;
use crate::numbers::interval::Interval;
use crate::tape::{Kind, Step};
use crate::{Binary, Unary};

/// How many steps before the comparison's sides are still expanded.
const LOOK_BACK: usize = 24;

/// A step whose polynomial would pass one of these stays a variable. Solving may lengthen it.
const MOST_TERMS: [usize; 2] = [8, 32];
const MOST_DEGREE: u32 = 8;

/// A function's value counts as a number if the flip leaves this share of its width on the box.
const THIN: f64 = 1.0 / 64.0;

/// Writes the real values of steps as polynomials. Each is a true equation at the flip, however
/// the choices between expanding and not expanding fall.
pub(super) struct Expansion<'f> {
    flip: &'f Flip<'f>,
    /// The size that the comparison reads, and the sign assumed of its operand.
    signed: Option<(usize, f64)>,
    solved: Option<(usize, Laurent)>,
    expanded: Vec<(usize, Laurent)>,
    variables: Vec<(usize, Interval)>,
}

impl Flip<'_> {
    /// Encloses the real first arm of `select` less its second.
    pub fn gap_by_algebra(&self, select: &Step) -> Option<Interval> {
        let steps = &*self.evaluator.tape.steps;
        let is_size = |side: &usize| steps[*side].kind == Kind::Unary(Unary::Abs);
        let gap = |signed| {
            let mut expansion = Expansion::new(self, signed);
            let margin = expansion.of(self.test.c);
            let solved = margin.solve(Interval::within(self.distance), &|step| {
                expansion.range(step)
            })?;
            expansion.solved = Some(solved);
            expansion.expanded.clear();
            let gap = expansion.of(select.a).plus(-1.0, &expansion.of(select.b));
            Some(gap.value(&|step| expansion.range(step))).filter(|gap| gap.is_bounded())
        };
        match [self.test.a, self.test.b].into_iter().find(is_size) {
            Some(size) => Some(gap(Some((size, 1.0)))?.hull(gap(Some((size, -1.0)))?)),
            None => gap(None),
        }
    }
}

impl<'f> Expansion<'f> {
    fn new(flip: &'f Flip<'f>, signed: Option<(usize, f64)>) -> Self {
        Self {
            flip,
            signed,
            solved: None,
            expanded: Vec::new(),
            variables: Vec::new(),
        }
    }

    /// For one side of a jump of `step`, which is there its operand plus a number of `offset`.
    pub fn beside_jump(flip: &'f Flip<'f>, step: usize, offset: Interval) -> Self {
        let mut expansion = Self::new(flip, None);
        let operand = expansion.of(flip.evaluator.tape.steps[step].a);
        expansion.solved = Some((step, operand.plus(1.0, &Laurent::number(offset))));
        expansion
    }

    /// Encloses the real value of `step`.
    pub fn enclose(&mut self, step: usize) -> Interval {
        let polynomial = self.of(step);
        self.value(&polynomial)
    }

    fn range(&self, step: usize) -> Interval {
        let variable = self.variables.iter().find(|variable| variable.0 == step);
        variable.map_or_else(|| self.flip.real(step), |variable| variable.1)
    }

    fn value(&self, polynomial: &Laurent) -> Interval {
        polynomial.value(&|step| self.range(step))
    }

    fn of(&mut self, index: usize) -> Laurent {
        if let Some(known) = self.expanded.iter().find(|known| known.0 == index) {
            return known.1.clone();
        }
        let evaluator = self.flip.evaluator;
        let (tape, slot) = (evaluator.tape, &evaluator.slots[index]);
        if let Some(known) = tape.constants.get(index) {
            return Laurent::number(known.real());
        }
        let is_opaque = index < tape.first_operation()
            || index + LOOK_BACK < self.flip.first
            || slot.is_forced
            || tape.steps[index].is_argument
            || self.solved.as_ref().is_some_and(|solved| solved.0 == index);
        let most_terms = MOST_TERMS[usize::from(self.solved.is_some())];
        let polynomial = match if is_opaque { None } else { self.expand(index) } {
            Some(short) if short.len() <= most_terms && short.degree() <= MOST_DEGREE => short,
            _ => self.variable(index, self.flip.real(index)),
        };
        self.expanded.push((index, polynomial.clone()));
        polynomial
    }

    /// Two calls of a function on the same arguments have one real value.
    fn variable(&mut self, index: usize, range: Interval) -> Laurent {
        let tape = self.flip.evaluator.tape;
        let twin = self
            .variables
            .iter()
            .find(|variable| tape.are_twins(variable.0, index));
        let step = twin.map_or(index, |twin| twin.0);
        if twin.is_none() {
            self.variables.push((index, range));
        }
        match &self.solved {
            Some((solved, value)) if *solved == step => value.clone(),
            _ => Laurent::power(step, 1),
        }
    }

    fn expand(&mut self, index: usize) -> Option<Laurent> {
        let step = &self.flip.evaluator.tape.steps[index];
        if !(step.kind.is_arithmetic() || matches!(step.kind, Kind::Unary(_) | Kind::Binary(_))) {
            return None;
        }
        let (a, b) = (self.of(step.a), self.of(step.b));
        let scaled = |factor: f64| Laurent::number(Interval::ZERO).plus(factor, &a);
        Some(match step.kind {
            Kind::Convert => a,
            Kind::Neg => scaled(-1.0),
            Kind::Add => a.plus(1.0, &b),
            Kind::Sub | Kind::Zero => a.plus(-1.0, &b),
            Kind::Mul | Kind::Square => a.times(&b),
            Kind::MulAdd => a.times(&b).plus(1.0, &self.of(step.c)),
            Kind::Div => a.over(&b, step.b),
            Kind::Unary(Unary::Powi(3)) => a.times(&a).times(&a),
            Kind::Unary(Unary::Abs) => match (self.signed, self.flip.real(step.a).sign()) {
                (Some((size, sign)), _) if size == index => scaled(sign),
                (_, sign) if sign.lo == sign.hi => scaled(sign.lo),
                _ => self.function(index, step, &a, &b),
            },
            Kind::Binary(function @ (Binary::Min | Binary::Max)) => {
                let extreme = |lead: Interval| match function {
                    Binary::Min => lead.min(Interval::ZERO),
                    _ => lead.max(Interval::ZERO),
                };
                // It is `b` plus the extreme of `a - b` and zero, and likewise from `a`.
                let difference = a.clone().plus(-1.0, &b);
                let lead = self.value(&difference);
                if extreme(-lead) == Interval::ZERO {
                    a
                } else if extreme(lead) == Interval::ZERO
                    || difference.is_number()
                    || self.is_thin(index, lead)
                {
                    b.plus(1.0, &Laurent::number(extreme(lead)))
                } else {
                    return None;
                }
            }
            _ => self.function(index, step, &a, &b),
        })
    }

    fn is_thin(&self, index: usize, range: Interval) -> bool {
        range.width() <= THIN * self.flip.evaluator.slots[index].range.width()
    }

    fn function(&mut self, index: usize, step: &Step, a: &Laurent, b: &Laurent) -> Laurent {
        let within = |range: Interval, at: usize| {
            let both = range.intersect(self.flip.real(at));
            if both.is_empty() {
                range
            } else {
                both
            }
        };
        let (x, y) = (within(self.value(a), step.a), within(self.value(b), step.b));
        let range = within(step.kind.real(x, y, x), index);
        if (a.is_number() && b.is_number()) || self.is_thin(index, range) {
            Laurent::number(range)
        } else {
            self.variable(index, range)
        }
    }
}
