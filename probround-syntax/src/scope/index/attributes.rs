//! Evaluates `cfg`, and reads what the other attributes of an item say of it.

use super::{CrateId, Index};
use crate::scope::build::is_set_by_compiler;
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, grammar, inside, plain, split, symbol_at, Token};

pub const MACRO_USE: u8 = 1;
pub const MACRO_EXPORT: u8 = 2;
pub const LOCAL_INNER_MACROS: u8 = 4;
/// It has an attribute that may be a macro.
pub const REWRITTEN: u8 = 8;
pub const DERIVES: u8 = 16;
pub const NO_STD: u8 = 32;
/// A `cfg` that cannot be known decides which file it has.
pub const UNKNOWN_PATH: u8 = 64;

/// Attributes that leave the meaning of an item alone, by their first or last segment.
const INERT: &str = "allow automatically_derived bench cfg clippy cold coverage deny deprecated \
    derive diagnostic doc expect export_name forbid ignore inline instrument link_section \
    macro_use must_use no_implicit_prelude no_mangle no_panic non_exhaustive path repr round_off \
    rust_analyzer rustfmt should_panic target_feature test track_caller unsafe warn wasm_bindgen";

pub fn is_inert(name: &str) -> bool {
    name == "inline" || name == "must_use" || INERT.split(' ').any(|inert| inert == name)
}

/// What the attributes of an item say, with those of the calls that wrote it.
#[derive(Clone, Default)]
pub struct Attributes {
    pub is_off: bool,
    /// Whether a `cfg` that cannot be known may leave it out.
    pub is_maybe: bool,
    /// The options that keep it in, as they are shown to the user.
    pub conditions: Vec<Symbol>,
    pub flags: u8,
    /// The literal of `#[path]`.
    pub path: Symbol,
}

impl Index {
    /// Adds the attributes that start at `at`, outer or else inner ones, and gives the index after them.
    pub(super) fn read_attributes(
        &mut self,
        krate: CrateId,
        (tokens, mut at): (&[Token], usize),
        is_inner: bool,
        into: &mut Attributes,
    ) -> usize {
        while symbol_at(tokens, at) == POUND && (symbol_at(tokens, at + 1) == NOT) == is_inner {
            let group = at + 1 + is_inner as usize;
            let meta = inside(tokens, group);
            if !into.is_off && symbol_at(meta, 0) != DOC {
                let flags = into.flags;
                self.attribute(krate, &plain(meta), true, into);
                // Macros cannot be inner attributes.
                into.flags &= if is_inner { flags | !REWRITTEN } else { !0 };
            }
            at = after(tokens, group);
        }
        at
    }

    fn attribute(
        &mut self,
        krate: CrateId,
        meta: &[Token],
        is_certain: bool,
        into: &mut Attributes,
    ) {
        let end = grammar::path(meta, 0, false).unwrap_or(0);
        let (name, arguments) = (symbol_at(meta, 0), inside(meta, end));
        let holds = match self.symbols.text(name) {
            "cfg" => self.evaluate(krate, arguments, &mut into.conditions),
            "test" | "bench" if end == 1 => {
                let test = self.symbols.of("test");
                self.option(krate, test, NONE)
            }
            "cfg_attr" => {
                let parts = split(arguments);
                // Most add only lints and docs, and are not worth a question to the build.
                let mut probe = Attributes::default();
                for part in parts.iter().skip(1) {
                    self.attribute(krate, part, false, &mut probe);
                }
                if probe.is_maybe || probe.flags != 0 {
                    let holds = self.evaluate(krate, parts[0], &mut Vec::new());
                    for part in parts.iter().skip(1).filter(|_| holds != Some(false)) {
                        self.attribute(krate, part, is_certain && holds.is_some(), into);
                    }
                }
                return;
            }
            other => {
                into.flags |= match other {
                    "macro_use" => MACRO_USE,
                    "macro_export" if arguments.is_empty() => MACRO_EXPORT,
                    "macro_export" => MACRO_EXPORT | LOCAL_INNER_MACROS,
                    "derive" => DERIVES,
                    "no_std" => NO_STD,
                    "path" if !is_certain => UNKNOWN_PATH,
                    "path" if into.path == NONE => {
                        into.path = symbol_at(meta, 2);
                        0
                    }
                    _ if is_inert(other)
                        || is_inert(self.symbols.text(symbol_at(meta, end.wrapping_sub(1)))) =>
                    {
                        0
                    }
                    _ => REWRITTEN,
                };
                return;
            }
        };
        into.is_off |= is_certain && holds == Some(false);
        into.is_maybe |= holds.is_none() || (holds == Some(false) && !is_certain);
    }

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
    pub(super) fn assume(&mut self, krate: CrateId, predicate: &[Token], outcome: bool) {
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
}

/// The value of a string literal that has no escapes.
fn plain_string(literal: &str) -> Option<&str> {
    let value = literal.strip_prefix('"')?.strip_suffix('"')?;
    (!value.contains('\\')).then_some(value)
}
