//! Where an expression or a statement ends.

use super::items::{item, keyword, macro_call};
use super::parts::{
    angles, attributes, block, expect, is_group, is_name, path, ty, until, until_in_types,
};
use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, kind_at, symbol_at, Kind, Token};

/// How deep conditions such as `if if a { b } else { c } { .. }` may nest.
const MAX_DEPTH: usize = 64;

pub fn starts_expression(tokens: &[Token], at: usize) -> bool {
    match symbol_at(tokens, at) {
        BREAK
        | CONST
        | CONTINUE
        | FALSE
        | FOR
        | IF
        | LET
        | LOOP
        | MATCH
        | MOVE
        | RETURN
        | STATIC
        | TRUE
        | UNSAFE
        | WHILE
        | MINUS..=POUND
        | PAREN..=BRACE
        | ANY_FRAGMENT
        | EXPR
        | LITERAL
        | PATH_FRAGMENT
        | BLOCK => true,
        _ => is_name(tokens, at) || matches!(kind_at(tokens, at), Kind::Literal | Kind::Lifetime),
    }
}

pub fn expression(tokens: &[Token], at: usize) -> Option<usize> {
    operands(tokens, at, 0)
}

/// An expression. Inside `depth` conditions, braces after a path are no struct's.
fn operands(tokens: &[Token], mut at: usize, depth: usize) -> Option<usize> {
    let has_operand =
        |at| starts_expression(tokens, at) && (depth == 0 || symbol_at(tokens, at) != BRACE);
    loop {
        at = attributes(tokens, at);
        let next = symbol_at(tokens, at + 1);
        let (is_whole, end) = match symbol_at(tokens, at) {
            MINUS | STAR | AND | AND_AND | NOT | MUT | MOVE | STATIC => (false, at + 1),
            RAW if matches!(next, CONST | MUT) => (false, at + 2),
            ASYNC if matches!(next, MOVE | OR | OR_OR) => (false, at + 1),
            FOR if next == LESS => (false, angles(tokens, at + 1)?),
            LET => (false, expect(tokens, until(tokens, at, &[EQUAL]), EQUAL)?),
            DOT_DOT | DOT_DOT_EQUAL | RETURN | BREAK | CONTINUE => {
                let end = at + 1 + usize::from(matches!(kind_at(tokens, at + 1), Kind::Lifetime));
                (!has_operand(end), end)
            }
            symbol @ (OR | OR_OR) => {
                let last = if symbol == OR {
                    until(tokens, at + 1, &[OR])
                } else {
                    at
                };
                match expect(tokens, last + 1, ARROW) {
                    Some(result) => (true, block(tokens, ty(tokens, result, true)?)?),
                    None => (false, last + 1),
                }
            }
            _ if starts_block(tokens, at) => (true, block_expression(tokens, at, depth)?),
            PAREN | BRACKET | TRUE | FALSE | UNDERSCORE | EXPR | LITERAL => {
                (true, after(tokens, at))
            }
            _ if matches!(kind_at(tokens, at), Kind::Literal) => (true, at + 1),
            _ => {
                let end = path(tokens, at, false)?;
                match symbol_at(tokens, end) {
                    NOT if is_group(tokens, end + 1) => (true, after(tokens, end + 1)),
                    BRACE if depth == 0 => (true, after(tokens, end)),
                    _ => (true, end),
                }
            }
        };
        at = end;
        if is_whole {
            at = suffixes(tokens, at)?;
            match symbol_at(tokens, at) {
                PLUS..=SHIFT_LEFT => at += 1,
                DOT_DOT | DOT_DOT_EQUAL => {}
                _ => return Some(at),
            }
        }
    }
}

/// The calls, fields, indices and casts after an operand.
fn suffixes(tokens: &[Token], mut at: usize) -> Option<usize> {
    loop {
        at = match symbol_at(tokens, at) {
            QUESTION | PAREN | BRACKET => after(tokens, at),
            DOT if symbol_at(tokens, at + 1) == CLOSE => return None,
            DOT if symbol_at(tokens, at + 2) == PATH => angles(tokens, at + 3)?,
            DOT => after(tokens, at + 1),
            AS => ty(tokens, at + 1, false)?,
            _ => return Some(at),
        };
    }
}

fn starts_block(tokens: &[Token], at: usize) -> bool {
    match symbol_at(tokens, at) {
        BRACE | BLOCK | IF | MATCH | WHILE | FOR | LOOP | UNSAFE | CONST => true,
        ASYNC => symbol_at(tokens, at + 1) == BRACE,
        _ => matches!(kind_at(tokens, at), Kind::Lifetime),
    }
}

/// An expression that ends in a block, and so needs no semicolon as a statement.
fn block_expression(tokens: &[Token], mut at: usize, depth: usize) -> Option<usize> {
    let condition = |at| (depth < MAX_DEPTH).then(|| operands(tokens, at, depth + 1))?;
    if let Kind::Lifetime = kind_at(tokens, at) {
        at += 2;
    }
    loop {
        let symbol = symbol_at(tokens, at);
        let body = match symbol {
            IF | MATCH | WHILE => condition(at + 1)?,
            FOR => condition(until(tokens, at, &[IN]) + 1)?,
            LOOP | UNSAFE | CONST | ASYNC => at + 1,
            _ => at,
        };
        at = block(tokens, body)?;
        if symbol != IF || symbol_at(tokens, at) != ELSE {
            return Some(at);
        }
        at += 1;
    }
}

/// A statement, without the semicolon after a `let` or an expression.
pub fn statement(tokens: &[Token], start: usize) -> Option<usize> {
    let at = attributes(tokens, start);
    let end = match symbol_at(tokens, at) {
        STMT | ITEM => return Some(after(tokens, at)),
        LET => {
            let end = until_in_types(tokens, at, &[EQUAL, SEMICOLON, COMMA]);
            let Some(value) = expect(tokens, end, EQUAL) else {
                return Some(until(tokens, end, &[SEMICOLON, COMMA]));
            };
            let end = expression(tokens, value)?;
            return expect(tokens, end, ELSE).map_or(Some(end), |at| block(tokens, at));
        }
        _ if keyword(tokens, at).is_some() => return item(tokens, at),
        _ if starts_block(tokens, at) => block_expression(tokens, at, 0)?,
        _ => match macro_call(tokens, at) {
            Some(group) if tokens[group].symbol == BRACE => after(tokens, group),
            _ => return expression(tokens, at),
        },
    };
    match symbol_at(tokens, end) {
        DOT | QUESTION => expression(tokens, at),
        _ => Some(end),
    }
}
