//! Gives one spelling to operations that have the same bits, in floats and over the reals.

use super::{key, Simplifier};
use crate::program::Known;
use crate::tape::{Kind, Step};
use crate::{Binary, Comparison, Node, Unary};

impl Simplifier<'_> {
    /// The draft of an operation, with no double negation, and none inside an extreme.
    pub(super) fn without_negations(
        &mut self,
        kind: Kind,
        operands: [usize; 3],
        node: &Node,
    ) -> usize {
        match (
            kind,
            self.negative_of(operands[0]),
            self.negative_of(operands[1]),
        ) {
            (Kind::Neg, Some(a), _) => a,
            // Which of two zeros an extreme returns is left open.
            (Kind::Binary(function @ (Binary::Min | Binary::Max)), Some(a), Some(b)) => {
                let opposite = match function {
                    Binary::Min => Binary::Max,
                    _ => Binary::Min,
                };
                let extreme = self.share(Kind::Binary(opposite), [a, b, a], node);
                self.share(Kind::Neg, [extreme; 3], node)
            }
            _ => self.share(kind, operands, node),
        }
    }

    /// [`Draft::is_size`](super::Draft::is_size) of a new step.
    pub(super) fn is_size(&self, step: &Step, known: Option<Known>) -> bool {
        let of = |place: usize| self.drafts[place].is_size;
        match (step.kind, known) {
            (_, Some(known)) => known.stored >= 0.0 && known.real().lo >= 0.0,
            (Kind::Square | Kind::Unary(Unary::Abs) | Kind::Binary(Binary::Hypot), _) => true,
            // The root of a negative number is NaN, which a maximum would replace.
            (Kind::Unary(Unary::Sqrt), _) => of(step.a),
            (Kind::Add | Kind::Mul, _) => of(step.a) && of(step.b),
            (Kind::MulAdd, _) => (step.a == step.b || (of(step.a) && of(step.b))) && of(step.c),
            _ => false,
        }
    }

    /// Whether `place.max(limit)` is `place`, because that is a size and the limit is a plain zero.
    pub(super) fn is_idle_floor(&self, place: usize, limit: usize) -> bool {
        let is_zero = |known: Known| known.is_exact() && known.stored.to_bits() == 0;
        self.drafts[place].is_size && self.drafts[limit].known.is_some_and(is_zero)
    }

    fn negative_of(&self, place: usize) -> Option<usize> {
        let step = &self.drafts[place].step;
        matches!(step.kind, Kind::Neg).then_some(step.a)
    }

    /// The first step whose square has the same bits as that of `place`.
    pub(super) fn unsigned(&self, mut place: usize, node: &Node) -> usize {
        while node.known.is_none() {
            let step = &self.drafts[place].step;
            place = match step.kind {
                Kind::Neg | Kind::Unary(Unary::Abs) => step.a,
                Kind::Sub => {
                    let key = key([step.b, step.a, step.b], &step.format);
                    let flipped = self.shared.get(&(Kind::Sub, key));
                    return flipped.map_or(place, |&flipped| flipped.min(place));
                }
                _ => break,
            };
        }
        place
    }

    /// The draft of `if test { a } else { b }`. A choice between the two numbers compared is a
    /// minimum or maximum, which does not jump.
    pub(super) fn selection(&mut self, test: usize, a: usize, b: usize, node: &Node) -> usize {
        let Step {
            kind,
            a: low,
            b: high,
            ..
        } = self.drafts[test].step;
        if let Kind::Compare(Comparison::Less | Comparison::LessOrEqual) = kind {
            if (low, high) == (a, b) {
                return self.share(Kind::Binary(Binary::Min), [a, b, a], node);
            } else if (low, high) == (b, a) {
                return self.share(Kind::Binary(Binary::Max), [a, b, a], node);
            } else if (a == low && self.is_clamp(b, high, Binary::Min, low))
                || (a == high && self.is_clamp(b, low, Binary::Max, high))
            {
                return b;
            } else if (b == high && self.is_clamp(a, low, Binary::Min, high))
                || (b == low && self.is_clamp(a, high, Binary::Max, low))
            {
                return a;
            }
        }
        self.share(Kind::Select, [a, b, test], node)
    }

    /// Whether `place` is the constant `limit` wherever `value` is at it or past it: it is
    /// `function(value, limit)`, under other constant limits that are then idle.
    fn is_clamp(&self, mut place: usize, value: usize, function: Binary, limit: usize) -> bool {
        let Some(known) = self.drafts[limit]
            .known
            .filter(|known| known.stored.is_finite())
        else {
            return false;
        };
        loop {
            let Step {
                kind: kind @ Kind::Binary(_),
                a,
                b,
                ..
            } = self.drafts[place].step
            else {
                return false;
            };
            let (inner, own) = if self.drafts[b].known.is_some() {
                (a, b)
            } else {
                (b, a)
            };
            if (kind, inner, own) == (Kind::Binary(function), value, limit) {
                return true;
            }
            let other = self.drafts[own]
                .known
                .filter(|other| other.stored.is_finite());
            let is_idle = match (kind, other) {
                (Kind::Binary(Binary::Min), Some(other)) => known.compare(Comparison::Less, other),
                (Kind::Binary(Binary::Max), Some(other)) => other.compare(Comparison::Less, known),
                _ => None,
            };
            if is_idle != Some(true) {
                return false;
            }
            place = inner;
        }
    }
}
