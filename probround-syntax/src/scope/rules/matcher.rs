//! Matches the arguments of a call against one rule, in the way of the compiler.
//!
//! All the positions that the pattern may have reached advance together, a token at a time. A
//! fragment is parsed as soon as its first token could start one, and that choice is never undone.

use super::fragment::{end_of, may_start, shared_angle, specifier, Specifier};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, inside, symbol_at, Token, IS_COMMENT};
use std::ops::Range;

/// One step of a pattern, in which repetitions are jumps.
enum Step {
    Token(Symbol),
    Variable(usize),
    Enter {
        variables: Range<usize>,
        depth: usize,
        /// Where to go on after no turn at all, if that is allowed.
        skip: Option<usize>,
    },
    /// The end of a turn. Another starts at `again`, after the separator if there is one.
    Leave {
        again: Option<usize>,
        separator: Symbol,
    },
    End,
}

pub struct Variable {
    pub name: Symbol,
    pub specifier: Specifier,
    depth: usize,
}

#[derive(Default)]
pub struct Pattern {
    steps: Vec<Step>,
    pub variables: Vec<Variable>,
}

/// What a variable has matched, with a level for each repetition around it.
pub enum Bound {
    One(Range<usize>),
    Many(Vec<Bound>),
}

pub enum Outcome {
    Mismatch,
    /// A type ends in the middle of the `>>` at this index, which has to be split first.
    Split(usize),
    Match {
        bindings: Vec<Bound>,
        /// Whether it took a fragment of the compiler's, whose kind is not known.
        is_guess: bool,
    },
}

/// A step that was passed, with the tokens that it took and the index of the event before it.
type Event = (usize, Range<usize>, usize);

/// The separator and the operator after the `$(...)` that ends before `at`, and the index after them.
pub fn repetition(tokens: &[Token], at: usize) -> Option<(Option<Token>, Symbol, usize)> {
    match (symbol_at(tokens, at), symbol_at(tokens, at + 1)) {
        (operator @ (STAR | PLUS | QUESTION), _) => Some((None, operator, at + 1)),
        (_, operator @ (STAR | PLUS)) => Some((Some(tokens[at]), operator, at + 2)),
        _ => None,
    }
}

impl Pattern {
    pub fn parse(tokens: &[Token], edition: u16, symbols: &Symbols) -> Option<Self> {
        let mut pattern = Self::default();
        pattern.add(tokens, 0, edition, symbols)?;
        pattern.steps.push(Step::End);
        Some(pattern)
    }

    fn add(
        &mut self,
        tokens: &[Token],
        depth: usize,
        edition: u16,
        symbols: &Symbols,
    ) -> Option<()> {
        let mut at = 0;
        while at < tokens.len() {
            at = match (tokens[at].symbol, symbol_at(tokens, at + 1)) {
                (POUND, next) if tokens[at].flags & IS_COMMENT != 0 => {
                    after(tokens, at + 1 + usize::from(next == NOT))
                }
                (DOLLAR, PAREN) => {
                    let (separator, operator, end) = repetition(tokens, after(tokens, at + 1))?;
                    let (enter, first) = (self.steps.len(), self.variables.len());
                    self.steps.push(Step::End);
                    self.add(inside(tokens, at + 1), depth + 1, edition, symbols)?;
                    self.steps.push(Step::Leave {
                        again: (operator != QUESTION).then_some(enter + 1),
                        separator: separator.map_or(NONE, |token| token.symbol),
                    });
                    self.steps[enter] = Step::Enter {
                        variables: first..self.variables.len(),
                        depth,
                        skip: (operator != PLUS).then_some(self.steps.len()),
                    };
                    end
                }
                (DOLLAR, name) if symbol_at(tokens, at + 2) == COLON => {
                    self.steps.push(Step::Variable(self.variables.len()));
                    self.variables.push(Variable {
                        name,
                        specifier: specifier(symbols.text(symbol_at(tokens, at + 3)), edition)?,
                        depth,
                    });
                    at + 4
                }
                (symbol, _) => {
                    self.steps.push(Step::Token(symbol));
                    at + 1
                }
            };
        }
        Some(())
    }

    /// Gives `None` if the work runs out, or the compiler would reject the call.
    pub fn matches(&self, tokens: &[Token], work: &mut usize) -> Option<Outcome> {
        let mut events: Vec<Event> = vec![(0, 0..0, 0)];
        // Each position is a step and the last event on the way to it.
        let (mut current, mut next) = (vec![(0, 0)], Vec::new());
        let (mut at, mut is_guess) = (0, false);
        loop {
            let symbol = if at < tokens.len() {
                tokens[at].symbol
            } else {
                NONE
            };
            let mut fragment = None;
            while let Some((step, last)) = current.pop() {
                *work = work.checked_sub(1)?;
                match &self.steps[step] {
                    Step::Token(needed) if *needed == symbol => next.push((step + 1, last)),
                    Step::Variable(index) => {
                        let specifier = self.variables[*index].specifier;
                        if may_start(specifier, tokens, at)
                            && fragment.replace((specifier, step, last)).is_some()
                        {
                            return None;
                        }
                    }
                    Step::Enter { skip, .. } => {
                        events.push((step, 0..0, last));
                        current.push((step + 1, events.len() - 1));
                        if let Some(skip) = skip {
                            current.push((*skip, events.len() - 1));
                        }
                    }
                    Step::Leave { again, separator } => {
                        current.push((step + 1, last));
                        match *again {
                            Some(again) if *separator == NONE => current.push((again, last)),
                            Some(again) if *separator == symbol => next.push((again, last)),
                            _ => {}
                        }
                    }
                    Step::End if at == tokens.len() => {
                        let bindings = self.bindings(&events, last);
                        return Some(Outcome::Match { bindings, is_guess });
                    }
                    Step::Token(_) | Step::End => {}
                }
            }
            match (fragment, next.is_empty()) {
                (None, true) => return Some(Outcome::Mismatch),
                (None, false) => {
                    std::mem::swap(&mut current, &mut next);
                    at += 1;
                }
                (Some((specifier, step, last)), true) => {
                    let Some(end) =
                        end_of(specifier, tokens, at).filter(|&end| end <= tokens.len())
                    else {
                        let is_type = matches!(specifier, Specifier::Fragment(TY | PATH_FRAGMENT));
                        return shared_angle(tokens, at)
                            .filter(|_| is_type)
                            .map(Outcome::Split);
                    };
                    is_guess |= symbol == ANY_FRAGMENT && !matches!(specifier, Specifier::Tree);
                    events.push((step, at..end, last));
                    current.push((step + 1, events.len() - 1));
                    at = end;
                }
                (Some(_), false) => return None,
            }
        }
    }

    /// Replays the events that lead to `last`.
    fn bindings(&self, events: &[Event], mut last: usize) -> Vec<Bound> {
        let mut history = Vec::new();
        while last > 0 {
            history.push(last);
            last = events[last].2;
        }
        let mut bindings = Vec::new();
        while let Some(event) = history.pop() {
            let (step, tokens, _) = &events[event];
            match &self.steps[*step] {
                Step::Variable(index) => {
                    let depth = self.variables[*index].depth;
                    bind(&mut bindings, *index, depth, Bound::One(tokens.clone()));
                }
                Step::Enter {
                    variables, depth, ..
                } => {
                    for index in variables.clone() {
                        bind(&mut bindings, index, *depth, Bound::Many(Vec::new()));
                    }
                }
                _ => {}
            }
        }
        bindings
    }
}

/// Adds to the latest turn of a variable at this depth. Variables are first bound in their order.
fn bind(mut turns: &mut Vec<Bound>, mut index: usize, depth: usize, bound: Bound) {
    for _ in 0..depth {
        let Some(Bound::Many(inner)) = turns.get_mut(index) else {
            return;
        };
        index = inner.len().wrapping_sub(1);
        turns = inner;
    }
    turns.push(bound);
}
