//! What kind of item starts somewhere, and where it ends.

use super::parts::{
    attributes, expect, is_group, is_name, path, skip, until, until_in_types, visibility,
};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, kind_at, symbol_at, Kind, Token};

/// The index of the arguments, if a call of a macro starts at `at`.
pub fn macro_call(tokens: &[Token], at: usize) -> Option<usize> {
    let group = expect(tokens, path(tokens, at, false)?, NOT)?;
    is_group(tokens, group).then_some(group)
}

/// The index of the keyword that tells the kind of an item, if one starts after its attributes at
/// `at`. A call of a macro has none.
pub fn keyword(tokens: &[Token], at: usize) -> Option<usize> {
    let mut at = visibility(tokens, at);
    loop {
        let has_abi = matches!(kind_at(tokens, at + 1), Kind::Literal | Kind::Fragment);
        let abi_end = if has_abi {
            after(tokens, at + 1)
        } else {
            at + 1
        };
        at = match (symbol_at(tokens, at), symbol_at(tokens, at + 1)) {
            (CONST | STATIC, BRACE | BLOCK | OR | OR_OR | MOVE) => return None,
            (CONST | ASYNC | SAFE, FN | UNSAFE | ASYNC | EXTERN | STATIC)
            | (DEFAULT, FN | UNSAFE | ASYNC | EXTERN | CONST | TYPE | IMPL)
            | (UNSAFE, FN | EXTERN | IMPL | TRAIT | AUTO | STATIC | MOD)
            | (AUTO, TRAIT) => at + 1,
            (EXTERN, _) if symbol_at(tokens, abi_end) == FN => abi_end,
            (UNION, _) if is_name(tokens, at + 1) => return Some(at),
            (MACRO_RULES, NOT) if !is_group(tokens, at + 2) => return Some(at),
            (CONST | ENUM | EXTERN | FN | IMPL | MOD | STATIC | STRUCT | TRAIT | TYPE | USE, _) => {
                return Some(at)
            }
            _ => return None,
        };
    }
}

pub fn item(tokens: &[Token], start: usize) -> Option<usize> {
    let at = attributes(tokens, start);
    if symbol_at(tokens, at) == ITEM {
        return Some(after(tokens, at));
    }
    let last = match keyword(tokens, at) {
        None => macro_call(tokens, at)?,
        Some(keyword) => match tokens[keyword].symbol {
            MACRO_RULES => keyword + 3,
            CONST | STATIC | TYPE | USE => until(tokens, keyword, &[SEMICOLON]),
            _ => until_in_types(tokens, keyword, &[SEMICOLON, BRACE, BLOCK]),
        },
    };
    match symbol_at(tokens, last) {
        PAREN | BRACKET => Some(skip(tokens, after(tokens, last), SEMICOLON)),
        SEMICOLON | BRACE | BLOCK => Some(after(tokens, last)),
        _ => None,
    }
}
