//! Evaluates the predicates of `cfg`.

use super::{Crate, CrateId, EntryId, Index};
use crate::scope::build::is_set_by_compiler;
use crate::scope::tokens::lex::{lex, Braces};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{inside, split, symbol_at, Token};

impl Index {
    /// Whether a predicate of `cfg` holds. The options that decide that are added to `conditions`.
    pub(in crate::scope) fn evaluate(
        &mut self,
        krate: CrateId,
        predicate: &[Token],
        conditions: &mut Vec<Symbol>,
    ) -> Option<bool> {
        let name = symbol_at(predicate, 0);
        let value = match symbol_at(predicate, 1) {
            CLOSE | COMMA if matches!(name, TRUE | FALSE) => return Some(name == TRUE),
            CLOSE | COMMA => NONE,
            EQUAL => symbol_at(predicate, 2),
            PAREN => return self.combine(krate, name, inside(predicate, 1), conditions),
            _ => return None,
        };
        let holds = self.option(krate, name, value)?;
        let mut shown = self.symbols.text(name).to_owned();
        if value != NONE {
            shown = format!("{shown} = {}", self.symbols.text(value));
        }
        if holds {
            conditions.push(self.symbols.of(&shown));
        } else if !matches!(shown.as_str(), "test" | "doc" | "docsrs" | "miri") {
            conditions.push(self.symbols.of(&format!("not({shown})")));
        }
        Some(holds)
    }

    fn combine(
        &mut self,
        krate: CrateId,
        operator: Symbol,
        operands: &[Token],
        conditions: &mut Vec<Symbol>,
    ) -> Option<bool> {
        let decisive = match self.symbols.text(operator) {
            "not" => {
                return self
                    .evaluate(krate, operands, conditions)
                    .map(|holds| !holds)
            }
            "any" => true,
            "all" => false,
            _ => return None,
        };
        let (first, mut result) = (conditions.len(), Some(!decisive));
        for operand in split(operands) {
            let own = conditions.len();
            match self.evaluate(krate, operand, conditions) {
                Some(holds) if holds == decisive => {
                    conditions.drain(first..own);
                    return Some(decisive);
                }
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }

    /// Whether one option is set. Its value is a string literal, if it has one.
    pub(in crate::scope) fn option(
        &mut self,
        krate: CrateId,
        name: Symbol,
        value: Symbol,
    ) -> Option<bool> {
        let (own, text) = (&self.crates[krate], self.symbols.text(name));
        let is_of_target = |name: &str| is_set_by_compiler(name) && name != "debug_assertions";
        let mut may_be_implied = false;
        for &(other, other_value, holds) in &own.assumed {
            if (other, other_value) == (name, value) {
                return Some(holds);
            }
            may_be_implied |=
                other == name || (is_of_target(text) && is_of_target(self.symbols.text(other)));
        }
        let value = match value {
            NONE => None,
            literal => Some(plain_string(self.symbols.text(literal))?),
        };
        // Another target changes the other options of the target, and a feature may enable others.
        let holds = self.build.holds(&own.key, text, value);
        holds.filter(|&holds| !may_be_implied || (holds && text == "feature"))
    }

    /// Adds assumptions to the crate until `predicate` has this outcome.
    fn assume(&mut self, krate: CrateId, predicate: &[Token], outcome: bool) {
        let (name, next) = (symbol_at(predicate, 0), symbol_at(predicate, 1));
        if self.evaluate(krate, predicate, &mut Vec::new()) == Some(outcome) {
            return;
        } else if next != PAREN {
            let value = if next == EQUAL {
                symbol_at(predicate, 2)
            } else {
                NONE
            };
            return self.crates[krate].assumed.push((name, value, outcome));
        }
        let mut operands = split(inside(predicate, 1));
        let operator = self.symbols.text(name);
        if (operator == "any") == outcome {
            operands.truncate(1);
        }
        let outcome = outcome != (operator == "not");
        for operand in operands {
            self.assume(krate, operand, outcome);
        }
    }

    /// Whether a `cfg` that cannot be known may leave `entry` out of a build that has `from`.
    pub(in crate::scope) fn is_in_doubt(&self, mut entry: EntryId, from: EntryId) -> bool {
        loop {
            let own = &self.entries[entry];
            let holds_from = own
                .body
                .is_some_and(|body| self.is_within(self.entries[from].region, body));
            let outer = self.regions[own.region].owner;
            if entry == from || holds_from {
                return false;
            } else if own.attributes.is_maybe || outer == entry {
                return own.attributes.is_maybe;
            }
            entry = outer;
        }
    }

    /// The crate, or else a variant of it, in which none of these predicates of `cfg` is false.
    pub(in crate::scope) fn assuming(&mut self, krate: CrateId, predicates: &[String]) -> CrateId {
        for text in predicates {
            let tokens =
                lex(text, 0, 0..text.len(), Braces::Lexed, &mut self.symbols).unwrap_or_default();
            if self.evaluate(krate, &tokens, &mut Vec::new()) == Some(false) {
                return self.variant(krate, predicates);
            }
        }
        krate
    }

    fn variant(&mut self, krate: CrateId, predicates: &[String]) -> CrateId {
        let (key, unit) = (
            self.crates[krate].key.clone(),
            self.crates[krate].unit.clone(),
        );
        let variant = self.add_crate(key, unit);
        for text in predicates {
            let tokens =
                lex(text, 0, 0..text.len(), Braces::Lexed, &mut self.symbols).unwrap_or_default();
            self.assume(variant, &tokens, true);
        }
        let new = &self.crates[variant];
        let is_alike = |own: &Crate| own.key == new.key && own.assumed == new.assumed;
        self.crates.iter().position(is_alike).unwrap_or(variant)
    }
}

/// The value of a string literal that has no escapes.
fn plain_string(literal: &str) -> Option<&str> {
    let value = literal.strip_prefix('"')?.strip_suffix('"')?;
    (!value.contains('\\')).then_some(value)
}
