//! Splits a text into tokens. The loops are plain, since they run unoptimized over whole crates.

use super::extent::{
    byte_at, end_of_comment, end_of_number, end_of_prefixed, end_of_quoted, end_of_word,
    is_character, operator, skip_braces, space,
};
use super::symbol::{self, Symbol, Symbols};
use super::{link, Kind, Token, IS_COMMENT, IS_RAW};
use std::ops::Range;

/// How deep brackets may nest, which bounds all recursion over tokens.
const MAX_DEPTH: usize = 1000;

/// Whether to lex what is in braces. That of a macro always is.
#[derive(Clone, Copy)]
pub enum Braces {
    Deferred,
    Lexed,
}

/// The tokens of these bytes of a file, unless its brackets do not match or a character is stray.
pub fn lex(
    text: &str,
    file: u32,
    range: Range<usize>,
    braces: Braces,
    symbols: &mut Symbols,
) -> Option<Vec<Token>> {
    let text = &text[..range.end];
    let (bytes, mut at) = (text.as_bytes(), range.start);
    let mut tokens: Vec<Token> = Vec::new();
    // The closers that are awaited, and how many of them belong to a macro.
    let (mut awaited, mut in_macro) = (Vec::new(), 0);
    while at < bytes.len() {
        let (start, byte) = (at, bytes[at]);
        at += 1;
        if let b' ' | b'\t'..=b'\r' = byte {
            continue;
        }
        let mut flags = 0;
        let (kind, symbol) = match byte {
            b'/' if matches!(byte_at(bytes, at), b'/' | b'*') => {
                at = end_of_comment(text, start);
                if in_macro > 0 {
                    push_doc(&bytes[start..at], placed(file, start, at), &mut tokens);
                }
                continue;
            }
            b'(' | b'[' | b'{' => {
                let count = tokens.len();
                let before = |back| super::symbol_at(&tokens, count.wrapping_sub(back));
                let is_macro = in_macro > 0 || before(1) == symbol::NOT || before(2) == symbol::NOT;
                let is_deferred = byte == b'{' && !is_macro && before(1) != symbol::PATH;
                if is_deferred && matches!(braces, Braces::Deferred) {
                    (at, flags) = skip_braces(text, at)?;
                    (Kind::Deferred, symbol::BRACE)
                } else if awaited.len() == MAX_DEPTH {
                    return None;
                } else {
                    in_macro += usize::from(is_macro);
                    let (closer, symbol) = match byte {
                        b'(' => (b')', symbol::PAREN),
                        b'[' => (b']', symbol::BRACKET),
                        _ => (b'}', symbol::BRACE),
                    };
                    awaited.push(closer);
                    (Kind::Open, symbol)
                }
            }
            b')' | b']' | b'}' => {
                if awaited.pop()? != byte {
                    return None;
                }
                in_macro = in_macro.saturating_sub(1);
                (Kind::Close, symbol::CLOSE)
            }
            b'\'' if !is_character(text, at) => {
                at = end_of_word(bytes, at + 2 * usize::from(text[at..].starts_with("r#")));
                (Kind::Lifetime, symbols.of(&text[start..at]))
            }
            b'"' | b'\'' | b'0'..=b'9' => {
                at = match byte {
                    b'0'..=b'9' => end_of_number(bytes, start),
                    _ => end_of_word(bytes, end_of_quoted(bytes, at, byte)),
                };
                (Kind::Literal, symbols.of(&text[start..at]))
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.. => {
                if let Some(end) = end_of_prefixed(text, start) {
                    at = end;
                    (Kind::Literal, symbols.of(&text[start..at]))
                } else if let Some(len @ 1..) = (byte >= 0x80).then(|| space(&text[start..])) {
                    at = start + len;
                    continue;
                } else {
                    let is_raw = byte == b'r' && byte_at(bytes, at) == b'#';
                    let first = if is_raw { start + 2 } else { start };
                    flags = if is_raw { IS_RAW } else { 0 };
                    at = end_of_word(bytes, first);
                    (Kind::Word, word(&text[first..at], is_raw, symbols)?)
                }
            }
            b'\\' | b'`' | 0..=0x1f | 0x7f => return None,
            _ => {
                at = start + operator(&bytes[start..]);
                (Kind::Punct, symbols.of(&text[start..at]))
            }
        };
        tokens.push(Token {
            kind,
            flags,
            symbol,
            ..placed(file, start, at)
        });
    }
    link(&mut tokens);
    awaited.is_empty().then_some(tokens)
}

pub fn placed(file: u32, start: usize, end: usize) -> Token {
    Token {
        kind: Kind::Punct,
        flags: 0,
        symbol: symbol::NONE,
        mark: symbol::NONE,
        len: 1,
        file,
        start: start as u32,
        end: end as u32,
    }
}

fn word(text: &str, is_raw: bool, symbols: &mut Symbols) -> Option<Symbol> {
    match text.as_bytes() {
        [] | [b'0'..=b'9', ..] => None,
        _ if !text.is_ascii() => symbols.normalized(text),
        _ if is_raw => Some(symbols.name(text)),
        _ => Some(symbols.of(text)),
    }
}

/// A macro sees a doc comment as an attribute. Its text decides nothing.
fn push_doc(comment: &[u8], place: Token, tokens: &mut Vec<Token>) {
    let is_inner = match comment {
        [_, _, b'!', ..] => true,
        [_, b'/', b'/', b'/', ..] | [_, b'*', b'*', b'*' | b'/', ..] => return,
        [_, b'/', b'/', ..] | [_, b'*', b'*', ..] => false,
        _ => return,
    };
    tokens.push(Token {
        flags: IS_COMMENT,
        ..place.with(Kind::Punct, symbol::POUND)
    });
    if is_inner {
        tokens.push(place.with(Kind::Punct, symbol::NOT));
    }
    tokens.extend_from_slice(&[
        place.with(Kind::Open, symbol::BRACKET),
        place.with(Kind::Word, symbol::DOC),
        place.with(Kind::Punct, symbol::EQUAL),
        place.with(Kind::Literal, symbol::EMPTY_STRING),
        place.closer(),
    ]);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str, braces: Braces) -> Vec<&str> {
        let mut symbols = Symbols::new(|text| Some(text.to_owned()));
        let tokens = lex(text, 0, 0..text.len(), braces, &mut symbols).unwrap();
        let bytes = |token: &Token| &text[token.start as usize..token.end as usize];
        tokens.iter().map(bytes).collect()
    }

    #[test]
    fn brackets_in_literals_and_comments_do_not_count() {
        let braces = "{ '}' '\\'' \"\\\"}\" r#\"\"}\"# b'}' /* /* } */ } */ &'a r#fn // }\n }";
        let text = format!("{braces}\u{2028}é");
        assert_eq!(texts(&text, Braces::Deferred), [braces, "é"]);
        assert_eq!(
            texts(&text, Braces::Lexed).join(" "),
            "{ '}' '\\'' \"\\\"}\" r#\"\"}\"# b'}' & 'a r#fn } é"
        );
    }

    #[test]
    fn numbers_end_where_the_compiler_ends_them() {
        let text = "1.-2 1..2 1.max 1.5e-3f32-1 0x1e-2 1e+9 1usize-1 2f32.abs x.0.1 a<<=b";
        assert_eq!(
            texts(text, Braces::Lexed).join(" "),
            "1. - 2 1 .. 2 1 . max 1.5e-3f32 - 1 0x1e - 2 1e+9 1usize - 1 2f32 . abs x . 0.1 a <<= b"
        );
    }
}
