//! Finds where a type, an expression or an item ends, without parsing it.
//!
//! Each function takes the index at which one starts and gives the index after it. They are exact
//! for valid Rust, and need not be for anything else, since the compiler rejects that.

use super::symbol::*;
use super::{after, inside, kind_at, symbol_at, Kind, Token};

/// How deep conditions such as `if if a { b } else { c } { .. }` may nest.
const MAX_DEPTH: usize = 64;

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

fn angles(tokens: &[Token], at: usize) -> Option<usize> {
    let (end, is_whole) = closing_angle(tokens, at);
    is_whole.then_some(end)
}

fn expect(tokens: &[Token], at: usize, symbol: Symbol) -> Option<usize> {
    (symbol_at(tokens, at) == symbol).then(|| after(tokens, at))
}

fn skip(tokens: &[Token], at: usize, symbol: Symbol) -> usize {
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
