//! The kinds of fragment that a macro's variable can match, and where one starts and ends.

use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, grammar, inside, kind_at, symbol_at, Kind, Token};

/// What a variable can match.
#[derive(Clone, Copy)]
pub enum Specifier {
    Tree,
    Ident,
    Lifetime,
    /// Before the 2024 edition, `_` and `const` start no `expr`.
    OldExpr,
    /// A pattern with no `|` outside brackets.
    OnePattern,
    /// The kind of fragment with this symbol.
    Fragment(Symbol),
}

pub(super) fn specifier(name: &str, edition: u16) -> Option<Specifier> {
    Some(Specifier::Fragment(match name {
        "tt" => return Some(Specifier::Tree),
        "ident" => return Some(Specifier::Ident),
        "lifetime" => return Some(Specifier::Lifetime),
        "expr" if edition >= 2024 => EXPR,
        "expr" | "expr_2021" => return Some(Specifier::OldExpr),
        "pat" if edition >= 2021 => PAT,
        "pat" | "pat_param" => return Some(Specifier::OnePattern),
        "ty" => TY,
        "literal" => LITERAL,
        "path" => PATH_FRAGMENT,
        "block" => BLOCK,
        "meta" => META,
        "item" => ITEM,
        "stmt" => STMT,
        "vis" => VIS,
        _ => return None,
    }))
}

/// Whether the compiler commits to a fragment at this token.
pub(super) fn may_start(specifier: Specifier, tokens: &[Token], at: usize) -> bool {
    let (kind, symbol) = (kind_at(tokens, at), symbol_at(tokens, at));
    let (is_word, is_literal) = (matches!(kind, Kind::Word), matches!(kind, Kind::Literal));
    let starts_type = || match symbol {
        PAREN | BRACKET | NOT | STAR | AND | AND_AND | QUESTION | LESS | SHIFT_LEFT | PATH | TY
        | PATH_FRAGMENT | UNDERSCORE | FOR | IMPL | FN | UNSAFE | EXTERN => true,
        _ => grammar::is_name(tokens, at) || matches!(kind, Kind::Lifetime),
    };
    let holds = |specifier| {
        let inner = inside(tokens, at);
        may_start(specifier, inner, 0) && end_of(specifier, inner, 0) == Some(inner.len())
    };
    match specifier {
        _ if symbol == CLOSE => false,
        Specifier::Tree => true,
        Specifier::Ident => is_word && symbol != UNDERSCORE,
        Specifier::Lifetime => matches!(kind, Kind::Lifetime),
        Specifier::Fragment(VIS) if symbol == ANY_FRAGMENT => true,
        _ if symbol == ANY_FRAGMENT => holds(specifier),
        Specifier::OldExpr => {
            grammar::starts_expression(tokens, at) && symbol != LET && symbol != CONST
        }
        Specifier::Fragment(EXPR) => {
            symbol == UNDERSCORE || (grammar::starts_expression(tokens, at) && symbol != LET)
        }
        Specifier::Fragment(PAT) if symbol == OR => true,
        Specifier::Fragment(PAT) | Specifier::OnePattern => {
            let starts = matches!(
                symbol,
                PAREN
                    | BRACKET
                    | AND
                    | AND_AND
                    | MINUS
                    | DOT_DOT
                    | ELLIPSIS
                    | DOT_DOT_EQUAL
                    | PATH
                    | LESS
                    | SHIFT_LEFT
                    | EXPR..=PAT | META
            );
            starts || is_word || is_literal
        }
        Specifier::Fragment(TY) => starts_type(),
        Specifier::Fragment(LITERAL) if symbol == EXPR => holds(specifier),
        Specifier::Fragment(LITERAL) => {
            is_literal || matches!(symbol, MINUS | TRUE | FALSE | LITERAL)
        }
        Specifier::Fragment(PATH_FRAGMENT | META) => {
            is_word || matches!(symbol, PATH | EXPR..=PAT | META | STMT)
        }
        Specifier::Fragment(BLOCK) => matches!(symbol, BRACE | BLOCK | STMT | EXPR | LITERAL),
        Specifier::Fragment(VIS) => {
            is_word || matches!(symbol, COMMA | EXPR..=VIS) || starts_type()
        }
        Specifier::Fragment(_) => true,
    }
}

/// The `>>` of which only the first half closes a bracket of the type that starts at `at`.
pub(super) fn shared_angle(tokens: &[Token], mut at: usize) -> Option<usize> {
    while at < tokens.len() {
        at = match symbol_at(tokens, at) {
            LESS | SHIFT_LEFT => match grammar::closing_angle(tokens, at) {
                (end, true) => end,
                (end, false) => {
                    return (symbol_at(tokens, end - 1) == SHIFT_RIGHT).then_some(end - 1)
                }
            },
            _ => after(tokens, at),
        };
    }
    None
}

pub(super) fn end_of(specifier: Specifier, tokens: &[Token], at: usize) -> Option<usize> {
    let symbol = symbol_at(tokens, at);
    let pattern = |last| {
        grammar::until(
            tokens,
            at,
            &[FAT_ARROW, COMMA, EQUAL, IF, IN, SEMICOLON, last],
        )
    };
    match specifier {
        Specifier::Tree | Specifier::Ident | Specifier::Lifetime => Some(after(tokens, at)),
        Specifier::OldExpr | Specifier::Fragment(EXPR) => grammar::expression(tokens, at),
        Specifier::OnePattern => Some(pattern(OR)),
        Specifier::Fragment(PAT) => Some(pattern(COMMA)),
        Specifier::Fragment(TY) => grammar::ty(tokens, at, true),
        Specifier::Fragment(LITERAL) => Some(after(tokens, at + usize::from(symbol == MINUS))),
        Specifier::Fragment(PATH_FRAGMENT) => grammar::path(tokens, at, true),
        Specifier::Fragment(BLOCK) => grammar::block(tokens, at),
        Specifier::Fragment(VIS) if symbol == ANY_FRAGMENT => {
            let inner = inside(tokens, at);
            let is_one = grammar::visibility(inner, 0) == inner.len();
            Some(if is_one { after(tokens, at) } else { at })
        }
        Specifier::Fragment(VIS) => Some(grammar::visibility(tokens, at)),
        Specifier::Fragment(META | ITEM) if matches!(symbol, ANY_FRAGMENT | META) => {
            Some(after(tokens, at))
        }
        Specifier::Fragment(META) if symbol == UNSAFE => Some(after(tokens, at + 1)),
        Specifier::Fragment(META) => {
            let end = grammar::path(tokens, at, false)?;
            match symbol_at(tokens, end) {
                EQUAL => grammar::expression(tokens, end + 1),
                PAREN..=BRACE => Some(after(tokens, end)),
                _ => Some(end),
            }
        }
        Specifier::Fragment(ITEM) => grammar::item(tokens, at),
        Specifier::Fragment(_) => grammar::statement(tokens, at),
    }
}
