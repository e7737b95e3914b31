//! Where brackets, attributes, paths and types end.

use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, inside, kind_at, symbol_at, Kind, Token};

/// Whether a name or a path's keyword is at `at`.
pub fn is_name(tokens: &[Token], at: usize) -> bool {
    matches!(kind_at(tokens, at), Kind::Word) && !matches!(tokens[at].symbol, AS..=UNDERSCORE)
}

pub fn is_group(tokens: &[Token], at: usize) -> bool {
    matches!(symbol_at(tokens, at), PAREN..=BRACE)
}

/// Whether the group at `at` holds the arguments or the rules of a macro.
pub fn is_arguments(tokens: &[Token], at: usize) -> bool {
    let is_call = at >= 2 && tokens[at - 1].symbol == NOT && is_name(tokens, at - 2);
    is_group(tokens, at) && (is_call || (at >= 3 && tokens[at - 3].symbol == MACRO_RULES))
}

/// The first of `ends` from `at` on that is outside brackets, or else the end of the group.
pub fn until(tokens: &[Token], mut at: usize, ends: &[Symbol]) -> usize {
    while symbol_at(tokens, at) != CLOSE && !ends.contains(&tokens[at].symbol) {
        at = after(tokens, at);
    }
    at
}

/// As [`until`], where every `<` opens generic arguments.
pub fn until_in_types(tokens: &[Token], mut at: usize, ends: &[Symbol]) -> usize {
    while symbol_at(tokens, at) != CLOSE && !ends.contains(&tokens[at].symbol) {
        at = match tokens[at].symbol {
            LESS | SHIFT_LEFT | LEFT_ARROW => closing_angle(tokens, at).0,
            _ => after(tokens, at),
        };
    }
    at
}

/// The index after the `>` that matches the `<` at `at`, and whether that is a whole token.
pub fn closing_angle(tokens: &[Token], mut at: usize) -> (usize, bool) {
    let mut depth = 0;
    loop {
        let symbol = symbol_at(tokens, at);
        depth += match symbol {
            LESS | LEFT_ARROW => 1,
            SHIFT_LEFT => 2,
            GREATER | GREATER_EQUAL => -1,
            SHIFT_RIGHT | SHIFT_RIGHT_EQUAL => -2,
            CLOSE | SEMICOLON => return (at, false),
            _ => 0,
        };
        at = after(tokens, at);
        if depth <= 0 {
            return (at, depth == 0 && matches!(symbol, GREATER | SHIFT_RIGHT));
        }
    }
}

pub(super) fn angles(tokens: &[Token], at: usize) -> Option<usize> {
    let (end, is_whole) = closing_angle(tokens, at);
    is_whole.then_some(end)
}

pub(super) fn expect(tokens: &[Token], at: usize, symbol: Symbol) -> Option<usize> {
    (symbol_at(tokens, at) == symbol).then(|| after(tokens, at))
}

pub(super) fn skip(tokens: &[Token], at: usize, symbol: Symbol) -> usize {
    expect(tokens, at, symbol).unwrap_or(at)
}

pub fn block(tokens: &[Token], at: usize) -> Option<usize> {
    matches!(symbol_at(tokens, at), BRACE | BLOCK | ANY_FRAGMENT).then(|| after(tokens, at))
}

pub fn attributes(tokens: &[Token], mut at: usize) -> usize {
    while symbol_at(tokens, at) == POUND && symbol_at(tokens, at + 1) == BRACKET {
        at = after(tokens, at + 1);
    }
    at
}

pub fn visibility(tokens: &[Token], at: usize) -> usize {
    match symbol_at(tokens, at) {
        VIS => after(tokens, at),
        PUB if symbol_at(tokens, at + 1) == PAREN => {
            let inner = inside(tokens, at + 1);
            match (symbol_at(inner, 0), inner.len()) {
                (IN, _) | (CRATE | SELF | SUPER, 1) => after(tokens, at + 1),
                _ => at + 1,
            }
        }
        PUB => at + 1,
        _ => at,
    }
}

/// A path. Only in a type can `<` or `(` follow a name directly.
pub fn path(tokens: &[Token], mut at: usize, is_type: bool) -> Option<usize> {
    if let LESS | SHIFT_LEFT = symbol_at(tokens, at) {
        at = angles(tokens, at)?;
    }
    at = skip(tokens, at, PATH);
    loop {
        if let ANY_FRAGMENT | TY | PATH_FRAGMENT = symbol_at(tokens, at) {
            return Some(after(tokens, at));
        } else if !is_name(tokens, at) {
            return None;
        }
        at += 1;
        let has_colons = symbol_at(tokens, at) == PATH;
        let next = at + usize::from(has_colons);
        match symbol_at(tokens, next) {
            LESS | SHIFT_LEFT | LEFT_ARROW if is_type || has_colons => at = angles(tokens, next)?,
            PAREN if is_type => at = after(tokens, next),
            _ => {}
        }
        match expect(tokens, at, PATH) {
            Some(next) => at = next,
            None => return Some(at),
        }
    }
}

/// A type, which is a list of bounds only if `allows_plus`.
pub fn ty(tokens: &[Token], mut at: usize, allows_plus: bool) -> Option<usize> {
    let mut is_bound = false;
    loop {
        let symbol = symbol_at(tokens, at);
        let is_lifetime = matches!(kind_at(tokens, at), Kind::Lifetime);
        let end = match symbol {
            _ if is_lifetime && is_bound => at + 1,
            _ if is_lifetime => {
                at += 1;
                continue;
            }
            AND | AND_AND | STAR | MUT | CONST | QUESTION | UNSAFE | DYN | IMPL | EXTERN => {
                let has_abi = symbol == EXTERN && symbol_at(tokens, at + 1) != FN;
                at += 1 + usize::from(has_abi);
                continue;
            }
            FOR => {
                at = angles(tokens, at + 1)?;
                continue;
            }
            USE => angles(tokens, at + 1)?,
            FN => expect(tokens, at + 1, PAREN)?,
            PAREN | BRACKET | NOT | UNDERSCORE => return Some(after(tokens, at)),
            ANY_FRAGMENT | TY => return Some(after(tokens, at)),
            _ => path(tokens, at, true)?,
        };
        match symbol_at(tokens, end) {
            NOT if is_group(tokens, end + 1) => return Some(after(tokens, end + 1)),
            ARROW if symbol_at(tokens, end - 1) == CLOSE => is_bound = false,
            PLUS if allows_plus => is_bound = true,
            _ => return Some(end),
        }
        at = end + 1;
    }
}
