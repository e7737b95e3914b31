//! Two real computations that differ in the outcome of one jump, followed to the outputs.
//!
//! Before that step both are the [forced](super::followed) program, and after it neither is forced.
//! The forced pass encloses both, since it allows every outcome.

use super::algebra::Expansion;
use super::wrap::Wrap;
use super::{Flip, MOST_REVISITED};
use crate::bound::Evaluator;
use crate::numbers::interval::{add_up, div_up, lesser, mul_up, Interval};
use crate::tape::{Kind, Step};
use crate::{Binary, Unary};

const ZERO: Interval = Interval::ZERO;
const ONE: Interval = Interval::ONE;

/// How many sums after an integer part are enclosed by algebra.
const MOST_EXPANDED: usize = 3;

/// A step's value in the two computations.
#[derive(Clone, Copy)]
struct Sides {
    ranges: [Interval; 2],
    /// The second less the first is a number of `shift`, plus a whole multiple of one of `period`.
    shift: Interval,
    period: Interval,
}

impl Sides {
    /// Encloses the second less the first.
    fn change(&self) -> Interval {
        let apart = self.ranges[1] - self.ranges[0];
        let both = apart.intersect(self.shift);
        if self.period != ZERO || both.is_empty() {
            apart
        } else {
            both
        }
    }

    /// Encloses the change, less a whole multiple of a number of `period`.
    fn modulo(&self, period: Interval) -> Interval {
        let rest = |x: Interval| match libm::round(x.mid() / period.mid()) {
            count if count.is_finite() => x - period.scale(count),
            _ => x,
        };
        if self.period == ZERO {
            return rest(self.change());
        }
        // Its own period occurs at most this often, and each time leaves a rest.
        let count = div_up(
            add_up(self.change().mag(), self.shift.mag()),
            self.period.mig(),
        );
        rest(self.shift).widen(mul_up(count, rest(self.period).mag()))
    }

    /// The shift and the period of a sum with `other`.
    fn plus(&self, other: &Self) -> (Interval, Interval) {
        match (self.period == ZERO, other.period == ZERO) {
            (_, true) => (self.shift + other.shift, self.period),
            (true, _) => (self.shift + other.shift, other.period),
            _ => (self.shift + other.modulo(self.period), self.period),
        }
    }

    /// The shift and the period of a product with `other`.
    fn times(&self, other: &Self) -> (Interval, Interval) {
        match (self.is_same(), other.is_same()) {
            (_, true) => (self.shift * other.ranges[0], self.period * other.ranges[0]),
            (true, _) => other.times(self),
            _ => (
                self.change() * other.ranges[1] + self.ranges[0] * other.change(),
                ZERO,
            ),
        }
    }

    fn is_same(&self) -> bool {
        self.shift == ZERO && self.period == ZERO
    }
}

struct Follower<'e> {
    evaluator: &'e Evaluator<'e>,
    source: usize,
    flip: Option<&'e Flip<'e>>,
    /// Past an integer part, each side by algebra, and for how many more sums. No interval shows
    /// that `x - x.floor()` is next to 1 on one side and to 0 on the other.
    expansions: Vec<Expansion<'e>>,
    sums_left: usize,
    /// From the source on, the steps that may differ.
    moved: Vec<Option<Sides>>,
}

/// For each output, how far the two outcomes of the forced step `source` can put it apart.
pub(super) fn gaps(evaluator: &Evaluator<'_>, source: usize) -> Vec<f64> {
    let steps = &*evaluator.tape.steps;
    let flip = match steps[source].kind {
        Kind::Select => Flip::of(evaluator, source, steps.len()),
        _ => Some(Flip::at_jump(evaluator, source)),
    };
    let mut expansions = Vec::new();
    if let (Some(flip), Some(below)) = (&flip, offset_below_jump(evaluator, &steps[source])) {
        for offset in [below, below + ONE] {
            expansions.push(Expansion::beside_jump(
                flip,
                source,
                offset.widen(flip.distance),
            ));
        }
    }
    let mut follower = Follower {
        evaluator,
        source,
        flip: flip.as_ref(),
        expansions,
        sums_left: MOST_EXPANDED,
        moved: Vec::with_capacity(steps.len() - source),
    };
    follower
        .moved
        .push(Some(follower.at_source(&steps[source])));
    for (index, step) in steps.iter().enumerate().skip(source + 1) {
        let is_moved =
            follower.is_moved(step.a) || follower.is_moved(step.b) || follower.is_moved(step.c);
        // An argument is the same float in both.
        let sides = (is_moved && !step.is_argument).then(|| follower.next(index, step));
        follower
            .moved
            .push(sides.filter(|sides| !sides.is_same() && sides.change() != ZERO));
    }
    let gap = |&output: &usize| lesser(follower.sides(output).change().mag(), f64::INFINITY);
    evaluator.tape.outputs.iter().map(gap).collect()
}

/// An integer part less its operand, just below a jump.
fn offset_below_jump(evaluator: &Evaluator<'_>, step: &Step) -> Option<Interval> {
    let (Kind::Unary(function), operand) = (step.kind, evaluator.slots[step.a].range) else {
        return None;
    };
    Some(match function {
        Unary::Floor => -ONE,
        Unary::Trunc if operand.lo >= 0.0 => -ONE,
        Unary::Ceil => ZERO,
        Unary::Trunc if operand.hi <= 0.0 => ZERO,
        Unary::Round | Unary::RoundTiesEven => Interval::point(-0.5),
        _ => return None,
    })
}

impl Follower<'_> {
    fn is_moved(&self, step: usize) -> bool {
        step >= self.source && matches!(self.moved.get(step - self.source), Some(Some(_)))
    }

    fn sides(&self, step: usize) -> Sides {
        if let Some(Some(sides)) = step
            .checked_sub(self.source)
            .and_then(|at| self.moved.get(at))
        {
            return *sides;
        }
        let range = match &self.flip {
            Some(flip) => flip.real(step),
            None => self.evaluator.range_if_any(step),
        };
        Sides {
            ranges: [range; 2],
            shift: ZERO,
            period: ZERO,
        }
    }

    fn at_source(&self, step: &Step) -> Sides {
        let slots = &*self.evaluator.slots;
        let (slot, a, b) = (
            &slots[self.source],
            slots[step.a].range,
            slots[step.b].range,
        );
        let (ranges, shift) = match step.kind {
            Kind::Select => match Wrap::of(self.evaluator.tape, step) {
                Some(Wrap { base, offsets, .. }) => {
                    let base = self.sides(base).ranges[0];
                    (
                        [base + offsets[0], base + offsets[1]],
                        offsets[1] - offsets[0],
                    )
                }
                None => {
                    let ranges = [self.sides(step.a).ranges[0], self.sides(step.b).ranges[0]];
                    let by_algebra = self
                        .flip
                        .as_ref()
                        .and_then(|flip| flip.gap_by_algebra(step));
                    (ranges, -by_algebra.unwrap_or(Interval::ENTIRE))
                }
            },
            Kind::Unary(function) if function.to_integer().is_some() => ([slot.range; 2], ONE),
            // A remainder falls from its period to zero, or for a negative operand from zero.
            kind => {
                let period = if kind == Kind::Unary(Unary::Fract) {
                    ONE
                } else {
                    b.abs()
                };
                let is_euclidean = kind == Kind::Binary(Binary::RemEuclid);
                let ends = match (a.lo >= 0.0 || is_euclidean, a.hi <= 0.0) {
                    (true, _) => [period, ZERO],
                    (_, true) => [ZERO, -period],
                    _ => [period.hull(ZERO), (-period).hull(ZERO)],
                };
                (
                    ends.map(|end| end.widen(slot.error_bound.absolute)),
                    -period,
                )
            }
        };
        Sides {
            ranges,
            shift,
            period: ZERO,
        }
    }

    fn next(&mut self, index: usize, step: &Step) -> Sides {
        let (a, b, c) = (self.sides(step.a), self.sides(step.b), self.sides(step.c));
        let mut ranges = [self.evaluator.range_if_any(index); 2];
        let is_expanded =
            step.kind.is_sum() && self.sums_left > 0 && index - self.source < MOST_REVISITED;
        self.sums_left -= usize::from(is_expanded);
        for (side, range) in ranges.iter_mut().enumerate() {
            let mut closer = step
                .kind
                .real(a.ranges[side], b.ranges[side], c.ranges[side])
                .intersect(*range);
            if let Some(expansion) = self.expansions.get_mut(side).filter(|_| is_expanded) {
                closer = closer.intersect(expansion.enclose(index));
            }
            if closer.lo <= closer.hi {
                *range = closer;
            }
        }
        let (shift, period) = match self.evaluator.slots[index].failure {
            None => self.shift(step, [a, b, c]),
            Some(_) => (Interval::ENTIRE, ZERO),
        };
        let is_known = shift.is_bounded() && period.is_bounded();
        let mut sides = Sides {
            ranges,
            shift,
            period,
        };
        if !is_known || period == ZERO {
            sides.period = ZERO;
            sides.shift = if is_known {
                sides.change()
            } else {
                ranges[1] - ranges[0]
            };
        }
        sides
    }

    /// The shift and the period of a step's result.
    fn shift(&self, step: &Step, [a, b, c]: [Sides; 3]) -> (Interval, Interval) {
        let both = |sides: &Sides| sides.ranges[0].hull(sides.ranges[1]);
        // A remainder of two numbers of one sign is the same if they are whole periods apart.
        let remainder = |period: Interval, is_signed: bool| match a.modulo(period) {
            ZERO if !is_signed || both(&a).lo >= 0.0 || both(&a).hi <= 0.0 => (ZERO, ZERO),
            rest => (rest, period),
        };
        let local = match step.kind {
            Kind::Convert => return (a.shift, a.period),
            Kind::Neg => return (-a.shift, a.period),
            Kind::Zero => return (ZERO, ZERO),
            Kind::Add => return a.plus(&b),
            Kind::Sub => {
                return a.plus(&Sides {
                    ranges: b.ranges.map(|range| -range),
                    shift: -b.shift,
                    ..b
                })
            }
            Kind::Mul => return a.times(&b),
            Kind::Square => return (a.change() * (a.ranges[0] + a.ranges[1]), ZERO),
            Kind::MulAdd => {
                let ((shift, period), ranges) = (
                    a.times(&b),
                    [0, 1].map(|side| a.ranges[side] * b.ranges[side]),
                );
                return Sides {
                    ranges,
                    shift,
                    period,
                }
                .plus(&c);
            }
            Kind::Div if b.is_same() => return (a.shift / b.ranges[0], a.period / b.ranges[0]),
            Kind::Div => {
                let quotient = a.ranges[0] / b.ranges[0];
                return ((a.change() - quotient * b.change()) / b.ranges[1], ZERO);
            }
            Kind::Unary(Unary::Sin | Unary::Cos) => {
                return (
                    Interval::within(a.modulo(Interval::PI.scale(2.0)).mag()),
                    ZERO,
                )
            }
            Kind::Unary(Unary::Fract) => return remainder(ONE, true),
            Kind::Binary(function @ (Binary::Rem | Binary::RemEuclid)) if b.is_same() => {
                return remainder(b.ranges[0].abs(), function == Binary::Rem)
            }
            Kind::Select => {
                return match Wrap::of(self.evaluator.tape, step) {
                    // Whichever arm each side takes, it is the base plus one of the two offsets.
                    Some(wrap) if !self.is_moved(wrap.limit) => {
                        let period = wrap.offsets[1] - wrap.offsets[0];
                        (self.sides(wrap.base).modulo(period), period)
                    }
                    _ if c.is_same() => (a.change().hull(b.change()), ZERO),
                    _ => (Interval::ENTIRE, ZERO),
                };
            }
            Kind::Unary(function) => function.local(both(&a)).ok(),
            Kind::Binary(function) => function.local(both(&a), both(&b)).ok(),
            _ => None,
        };
        match local {
            Some(local) if !local.jumps => (local.da * a.change() + local.db * b.change(), ZERO),
            _ => (Interval::ENTIRE, ZERO),
        }
    }
}
