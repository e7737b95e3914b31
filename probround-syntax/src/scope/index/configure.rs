//! Applies `cfg` and `cfg_attr` to the tokens of an item, at any depth.

use super::{CrateId, EntryId, Index};
use crate::scope::tokens::lex::Braces;
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{
    after, grammar, inside, link, mentions, plain, split, symbol_at, Kind, Token,
};

/// What the things between a pair of brackets are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    /// Statements, items, expressions or the fields of a struct's value.
    Code,
    Arms,
    /// Parameters, variants or the fields of a type.
    Declarations,
}

struct Configuration<'c> {
    index: &'c mut Index,
    krate: CrateId,
    conditions: &'c mut Vec<Symbol>,
    output: Vec<Token>,
}

impl Index {
    pub(in crate::scope) fn configured_entry(
        &mut self,
        entry: EntryId,
        conditions: &mut Vec<Symbol>,
    ) -> Option<Vec<Token>> {
        let tokens = self.entries[entry].tokens.clone();
        self.configured(self.crate_of(entry), &tokens, conditions)
    }

    /// The tokens with all their braces lexed, and without docs or what `cfg` leaves out. A `cfg` that
    /// cannot be known stays.
    pub(in crate::scope) fn configured(
        &mut self,
        krate: CrateId,
        tokens: &[Token],
        conditions: &mut Vec<Symbol>,
    ) -> Option<Vec<Token>> {
        let tokens = self.lexed(tokens)?;
        if !mentions(&tokens, POUND) {
            return Some(tokens);
        }
        let mut configuration = Configuration {
            index: self,
            krate,
            conditions,
            output: Vec::new(),
        };
        configuration.list(&tokens, List::Code)?;
        link(&mut configuration.output);
        Some(configuration.output)
    }

    /// The tokens with all their braces lexed.
    pub(in crate::scope) fn lexed(&mut self, tokens: &[Token]) -> Option<Vec<Token>> {
        let mut all = Vec::new();
        for &token in tokens {
            if let Kind::Deferred = token.kind {
                all.push(Token {
                    end: token.start + 1,
                    ..token.with(Kind::Open, BRACE)
                });
                all.append(&mut self.lex_inside(token, Braces::Lexed)?);
                all.push(Token {
                    start: token.end - 1,
                    ..token.closer()
                });
            } else {
                all.push(token);
            }
        }
        link(&mut all);
        Some(all)
    }
}

impl Configuration<'_> {
    fn list(&mut self, tokens: &[Token], list: List) -> Option<()> {
        // Whether the next group holds the fields, variants or parameters of an item.
        let (mut at, mut declares) = (0, false);
        while at < tokens.len() {
            let (token, end) = (tokens[at], after(tokens, at));
            match (token.symbol, token.kind) {
                (POUND, _) if symbol_at(tokens, at + 1) == BRACKET => {
                    at = self.attributed(tokens, at, list)?;
                    continue;
                }
                (POUND, _) if symbol_at(tokens, at + 1) == NOT => {
                    let (start, meta) = (self.output.len(), inside(tokens, at + 2));
                    // One that turns its block off stays, for the lowering to refuse.
                    if !self.attribute(token, meta)? || self.output.len() > start {
                        self.output.truncate(start);
                        self.output
                            .extend_from_slice(&tokens[at..after(tokens, at + 2)]);
                    }
                    at = after(tokens, at + 2);
                    continue;
                }
                (_, Kind::Open | Kind::Fragment) if !grammar::is_arguments(tokens, at) => {
                    let inner = inside(tokens, at);
                    let inner_list = if declares || list == List::Declarations {
                        List::Declarations
                    } else if grammar::until(inner, 0, &[FAT_ARROW]) < inner.len() {
                        List::Arms
                    } else {
                        List::Code
                    };
                    self.output.push(token);
                    self.list(inner, inner_list)?;
                    self.output.push(tokens[end - 1]);
                    declares &= token.symbol > BRACE;
                }
                (STRUCT | ENUM | FN | UNION, _) if grammar::is_name(tokens, at + 1) => {
                    // The generics may have groups of their own.
                    let generics = match symbol_at(tokens, at + 2) {
                        LESS => grammar::closing_angle(tokens, at + 2).0,
                        _ => at + 2,
                    };
                    self.output.extend_from_slice(&tokens[at..at + 2]);
                    if let [first, parameters @ .., last] = &tokens[at + 2..generics] {
                        self.output.push(*first);
                        self.list(parameters, List::Declarations)?;
                        self.output.push(*last);
                    }
                    (at, declares) = (generics, true);
                    continue;
                }
                (symbol, _) => {
                    declares &= symbol != SEMICOLON;
                    self.output.extend_from_slice(&tokens[at..end]);
                }
            }
            at = end;
        }
        Some(())
    }

    /// Deals with the attributes at `at`, and gives the index after them, or else after what they
    /// turn off.
    fn attributed(&mut self, tokens: &[Token], mut at: usize, list: List) -> Option<usize> {
        let (first, head) = (self.output.len(), grammar::attributes(tokens, at));
        let is_assertion = grammar::macro_call(tokens, head).is_some_and(|group| {
            let name = self.index.symbols.text(tokens[group - 2].symbol);
            matches!(
                name.trim_start_matches("debug_"),
                "assert" | "assert_eq" | "assert_ne"
            )
        });
        while at < head {
            let (known, end) = (self.conditions.len(), after(tokens, at + 1));
            let is_kept = self.attribute(tokens[at], inside(tokens, at + 1))?;
            // An assertion under `cfg` is not relied on, so that the const is the same without it.
            if is_assertion {
                self.conditions.truncate(known);
                self.output.extend_from_slice(&tokens[at..end]);
            }
            if !is_kept {
                self.output.truncate(first);
                return end_of_element(tokens, head, list);
            }
            at = end;
        }
        Some(head)
    }

    /// Writes what is left of one attribute, and tells whether it keeps what it is on.
    fn attribute(&mut self, pound: Token, written: &[Token]) -> Option<bool> {
        let meta = plain(written);
        match symbol_at(&meta, 0) {
            DOC => return Some(true),
            CFG => {
                if let Some(holds) =
                    self.index
                        .evaluate(self.krate, inside(&meta, 1), self.conditions)
                {
                    return Some(holds);
                }
            }
            CFG_ATTR => {
                let parts = split(inside(&meta, 1));
                if let Some(holds) =
                    self.index
                        .evaluate(self.krate, parts.first()?, &mut Vec::new())
                {
                    for part in parts[1..].iter().filter(|_| holds) {
                        if !self.attribute(pound, part)? {
                            return Some(false);
                        }
                    }
                    return Some(true);
                }
            }
            _ => {}
        }
        self.output
            .extend_from_slice(&[pound, pound.with(Kind::Open, BRACKET)]);
        self.output.extend_from_slice(&meta);
        self.output.push(pound.closer());
        Some(true)
    }
}

/// The index after the element of a list that starts at `at`, and after its comma or semicolon.
fn end_of_element(tokens: &[Token], at: usize, list: List) -> Option<usize> {
    let end = match list {
        List::Declarations => {
            let end = grammar::until_in_types(tokens, at, &[COMMA, EQUAL]);
            match symbol_at(tokens, end) {
                EQUAL => grammar::expression(tokens, end + 1)?,
                _ => end,
            }
        }
        List::Arms => grammar::statement(tokens, grammar::until(tokens, at, &[FAT_ARROW]) + 1)?,
        List::Code
            if symbol_at(tokens, at + 1) == COLON && !matches!(tokens[at].kind, Kind::Lifetime) =>
        {
            grammar::expression(tokens, at + 2)?
        }
        List::Code => grammar::statement(tokens, at)?,
    };
    Some(end + usize::from(matches!(symbol_at(tokens, end), COMMA | SEMICOLON)))
}
