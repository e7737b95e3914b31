//! Splits an FPCore precondition into a box and the conditions that cut it.

use std::collections::HashMap;
use std::ops::Range;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use probround_core::Real;

use super::ends::End;
use super::linear::Linear;
use super::number;
use super::ranges::Ranges;
use super::tree::{Expr, Formula, Kind, Let, Word};

/// The most linear conditions that are kept. Knowing fewer is always safe.
const MAX_FACTS: usize = 32;
/// How far apart two terms of a chain such as `(< 0 x y 1)` are still compared.
const REACH: usize = 8;

#[derive(Default)]
pub struct Precondition {
    pub ranges: Ranges,
    /// The conditions that the ranges do not express.
    pub others: Vec<Range<usize>>,
    /// Functions of several inputs that those conditions keep from being negative.
    pub facts: Vec<Linear>,
    /// What each name means, innermost last; `None` if it is not linear.
    names: HashMap<String, Vec<Option<Linear>>>,
}

/// One side of a comparison.
enum Term {
    Linear(Linear),
    /// The absolute value of this.
    Size(Linear),
    Other,
}

impl Precondition {
    pub fn of(formula: &Formula) -> Self {
        let mut precondition = Precondition::default();
        if let Some(condition) = &formula.precondition {
            for Word { text, .. } in formula.arguments.iter().map(|argument| &argument.name) {
                precondition
                    .names
                    .insert(text.clone(), vec![Some(Linear::input(text))]);
            }
            precondition.clause(condition);
            precondition.ranges.complete(&precondition.facts);
        }
        precondition
    }

    fn clause(&mut self, clause: &Expr) {
        let is_box = match &clause.kind {
            Kind::Name(name) => name.eq_ignore_ascii_case("true"),
            Kind::Let(binding) => return self.inside(binding, |this| this.clause(&binding.body)),
            Kind::Call(operator, operands) => match operator.text.as_str() {
                "and" => return operands.iter().for_each(|operand| self.clause(operand)),
                "<" | "<=" => self.ascending(operands.iter()),
                ">" | ">=" => self.ascending(operands.iter().rev()),
                "==" => self.ascending(operands.iter()) & self.ascending(operands.iter().rev()),
                "or" => return self.either(clause, operands),
                "not" => match &operands[..] {
                    [Expr {
                        kind: Kind::Call(test, sides),
                        ..
                    }] if sides.len() == 2 => match test.text.as_str() {
                        "<" | "<=" => self.ascending(sides.iter().rev()),
                        ">" | ">=" => self.ascending(sides.iter()),
                        _ => false,
                    },
                    _ => false,
                },
                _ => false,
            },
            _ => false,
        };
        if !is_box {
            self.others.push(clause.span.clone());
        }
    }

    /// Learns the least box that holds every alternative.
    fn either(&mut self, clause: &Expr, alternatives: &[Expr]) {
        let known = (
            std::mem::take(&mut self.ranges),
            std::mem::take(&mut self.facts),
            self.others.len(),
        );
        let boxes = alternatives.iter().map(|alternative| {
            self.clause(alternative);
            self.ranges.complete(&std::mem::take(&mut self.facts));
            std::mem::take(&mut self.ranges)
        });
        let hull = boxes.reduce(Ranges::hull).unwrap_or_default();
        (self.ranges, self.facts) = (known.0, known.1);
        self.ranges.intersect(hull);
        self.others.truncate(known.2);
        self.others.push(clause.span.clone());
    }

    /// Learns that each term is at most the later ones, and tells whether ranges say all of that.
    fn ascending<'a>(&mut self, terms: impl Iterator<Item = &'a Expr>) -> bool {
        let terms: Vec<_> = terms.map(|term| self.term(term)).collect();
        let mut is_box = true;
        for (at, low) in terms.iter().enumerate() {
            for high in terms[at + 1..].iter().take(REACH) {
                is_box &= match (low, high) {
                    (Term::Linear(low), Term::Linear(high)) => self.at_most(low, "-", high),
                    (Term::Size(low), Term::Linear(high)) => {
                        self.at_most(low, "-", high) & self.at_most(low, "+", high)
                    }
                    (Term::Linear(low), Term::Size(_)) => {
                        low.as_number().is_some_and(|low| !low.is_positive())
                    }
                    _ => false,
                };
            }
        }
        is_box
    }

    /// Learns that `high - low`, or with `"+"` that `high + low`, is not negative.
    fn at_most(&mut self, low: &Linear, operator: &str, high: &Linear) -> bool {
        high.apply(operator, low)
            .is_some_and(|gap| self.not_negative(gap))
    }

    fn term(&mut self, expr: &Expr) -> Term {
        let term = match &expr.kind {
            Kind::Call(function, operands)
                if operands.len() == 1 && ["fabs", "abs"].contains(&&*function.text) =>
            {
                self.linear(&operands[0])
                    .map(|inner| match inner.as_number() {
                        Some(number) => Term::Linear(Linear::number(number.abs())),
                        None => Term::Size(inner),
                    })
            }
            _ => self.linear(expr).map(Term::Linear),
        };
        term.unwrap_or(Term::Other)
    }

    fn not_negative(&mut self, gap: Linear) -> bool {
        let Some((name, slope)) = gap.terms.first_key_value() else {
            return !gap.constant.is_negative();
        };
        if gap.terms.len() > 1 {
            if self.facts.len() < MAX_FACTS {
                self.facts.push(gap);
            }
            return false;
        }
        self.ranges.bound(name, slope, &gap.constant);
        true
    }

    fn inside<T>(&mut self, binding: &Let, body: impl FnOnce(&mut Self) -> T) -> T {
        let mut waiting = Vec::new();
        for (name, value) in &binding.bindings {
            waiting.push((name, self.linear(value)));
            if binding.sequential {
                self.bind(std::mem::take(&mut waiting));
            }
        }
        self.bind(waiting);
        let result = body(self);
        for (name, _) in &binding.bindings {
            self.names.get_mut(&name.text).and_then(Vec::pop);
        }
        result
    }

    fn bind(&mut self, values: Vec<(&Word, Option<Linear>)>) {
        for (name, value) in values {
            self.names.entry(name.text.clone()).or_default().push(value);
        }
    }

    fn linear(&mut self, expr: &Expr) -> Option<Linear> {
        let exactly = |number: Real| Linear::number(number.as_ratio().clone());
        match &expr.kind {
            Kind::Number(text) => number::parse(text).ok().map(exactly),
            Kind::Name(name) => match self.names.get(name).and_then(|meanings| meanings.last()) {
                Some(meaning) => meaning.clone(),
                None => number::named(name).map(exactly),
            },
            Kind::Let(binding) => self.inside(binding, |this| this.linear(&binding.body)),
            Kind::Call(operator, operands) => {
                let operands: Vec<_> = operands
                    .iter()
                    .map(|operand| self.linear(operand))
                    .collect::<Option<_>>()?;
                call(operator, &operands)
            }
            _ => None,
        }
    }
}

fn call(operator: &Word, operands: &[Linear]) -> Option<Linear> {
    match (operator.text.as_str(), operands) {
        ("-", [only]) => Linear::number(BigRational::zero()).apply("-", only),
        ("/", [only]) => Linear::number(BigRational::one()).apply("/", only),
        ("+" | "-" | "*" | "/", [first, rest @ ..]) if !rest.is_empty() => {
            rest.iter().try_fold(first.clone(), |left, right| {
                left.apply(&operator.text, right)
            })
        }
        ("ref", [array, indices @ ..]) => {
            let indices = indices
                .iter()
                .map(|index| Some(format!("[{}]", index.as_number()?)));
            Some(Linear::input(
                &(array.terms.first_key_value()?.0.clone()
                    + &indices.collect::<Option<String>>()?),
            ))
        }
        _ => {
            let spelt = |operand: &Linear| {
                Some(Expr {
                    kind: Kind::Number(operand.as_number()?.to_string()),
                    span: 0..0,
                })
            };
            let kind = Kind::Call(
                operator.clone(),
                operands.iter().map(spelt).collect::<Option<_>>()?,
            );
            match End::of(&Expr { kind, span: 0..0 }).ok()? {
                End::Finite(number) => Some(Linear::number(number.as_ratio().clone())),
                End::Other(_) => None,
            }
        }
    }
}
