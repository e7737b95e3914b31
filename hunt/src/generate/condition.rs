//! Random conditions, and choices on them.

use super::{Generator, Term};
use crate::reference::Id;

/// A Rust condition with its meaning.
pub(super) struct Condition {
    pub text: String,
    pub id: Id,
}

impl Generator {
    /// A choice on `first`: between unrelated arms, or between arms that meet where it flips.
    pub(super) fn branch_on(&mut self, first: &Term, depth: usize) -> Term {
        let edge = self.edge(first, depth);
        let condition = self.comparison(first, &edge);
        let (then, otherwise) = match self.random.below(4) {
            0 => (first.clone(), edge),
            1 => {
                let past = self.operator("-", first, &edge);
                let other = if self.random.chance(0.5) {
                    self.operator("-", &edge, first)
                } else {
                    self.literal(0.0, first.width)
                };
                (self.operation_on(&past, 0), other)
            }
            2 => (self.any_constant(first.width), self.partner(first, depth)),
            _ => (self.operation_on(first, 0), self.partner(first, depth)),
        };
        self.choice(&condition, &then, &otherwise)
    }

    pub(super) fn choice(&mut self, condition: &Condition, then: &Term, otherwise: &Term) -> Term {
        let (test, a, b) = (&condition.text, &then.text, &otherwise.text);
        let text = match self.random.below(6) {
            0 => format!("(match {test} {{ true => {a}, false => {b} }})"),
            _ => format!("(if {test} {{ {a} }} else {{ {b} }})"),
        };
        Term {
            text,
            width: then.width,
            id: self.apply("if", &[condition.id, then.id, otherwise.id]),
        }
    }

    /// Something to compare `term` with.
    fn edge(&mut self, term: &Term, depth: usize) -> Term {
        match self.random.below(5) {
            0 => self.literal(0.0, term.width),
            1 | 2 => self.literal_near(term),
            _ => self.partner(term, depth),
        }
    }

    pub(super) fn test(&mut self, operator: &'static str, a: &Term, b: &Term) -> Condition {
        let Term { text, id, .. } = self.operator(operator, a, b);
        Condition { text, id }
    }

    /// Any comparison of `a` and `b`, perhaps as a part of a larger condition.
    pub(super) fn comparison(&mut self, a: &Term, b: &Term) -> Condition {
        let operator = self
            .random
            .pick(&["<", "<=", ">", ">=", "<", "<=", ">", ">=", "==", "!="]);
        let Term { text, id, .. } = self.operator(operator, a, b);
        if self.random.chance(0.8) {
            return Condition { text, id };
        }
        let (other, no, yes) = (self.condition(), self.constant(0.0), self.constant(1.0));
        let (text, arms) = match self.random.below(3) {
            0 => (format!("({text} && {})", other.text), [id, other.id, no]),
            1 => (format!("({text} || {})", other.text), [id, yes, other.id]),
            _ => (format!("!{text}"), [id, no, yes]),
        };
        Condition {
            text,
            id: self.apply("if", &arms),
        }
    }

    pub(super) fn condition(&mut self) -> Condition {
        let depth = self.random.below(2);
        let left = self.expression(self.width, depth);
        let right = self.edge(&left, 0);
        self.comparison(&left, &right)
    }
}
