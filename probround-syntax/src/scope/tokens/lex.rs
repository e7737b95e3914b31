//! Splits a text into tokens. The loops are plain, since they run unoptimized over whole crates.

use super::symbol::{self, Symbol, Symbols};
use super::{link, Kind, Token, HAS_CALL, HAS_IMPL, HAS_INNER_ATTRIBUTE, IS_COMMENT, IS_RAW};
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

/// The length of the operator that `bytes` start with.
pub fn operator(bytes: &[u8]) -> usize {
    match bytes {
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] | [b'.', b'.', b'.' | b'=', ..] => 3,
        [b'!' | b'%' | b'&' | b'*' | b'+' | b'-' | b'/' | b'<'..=b'>' | b'^' | b'|', b'=', ..]
        | [b'-' | b'=' | b'>', b'>', ..]
        | [b'<', b'-' | b'<', ..]
        | [b'&', b'&', ..]
        | [b'|', b'|', ..]
        | [b'.', b'.', ..]
        | [b':', b':', ..] => 2,
        _ => 1,
    }
}

/// The end of the braces whose contents start at `at`, and what they may hold.
fn skip_braces(text: &str, mut at: usize) -> Option<(usize, u8)> {
    let (bytes, mut depth, mut flags) = (text.as_bytes(), 1usize, 0);
    let len = bytes.len();
    while at < len {
        let byte = bytes[at];
        at += 1;
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some((at, flags)),
            b'}' => depth -= 1,
            b'/' if matches!(byte_at(bytes, at), b'/' | b'*') => at = end_of_comment(text, at - 1),
            b'"' => at = end_of_string(text, at),
            b'\'' if is_character(text, at) => at = end_of_quoted(bytes, at, byte),
            b'!' if bytes[at - 2] == b'#' => flags |= HAS_INNER_ATTRIBUTE,
            b'!' if byte_at(bytes, at) != b'=' => flags |= HAS_CALL,
            b'p' if bytes[at - 2] == b'm' && starts_impl(bytes, at) => flags |= HAS_IMPL,
            _ => {}
        }
    }
    None
}

/// Whether the `l` of an `impl` is at `at`, and nothing before it on its line makes that a type.
fn starts_impl(bytes: &[u8], at: usize) -> bool {
    let is_word = at > 3
        && bytes[at - 3..].starts_with(b"impl")
        && !is_word_byte(bytes[at - 4])
        && !is_word_byte(byte_at(bytes, at + 1));
    is_word && {
        let before = bytes[at - 4 - usize::from(at > 4 && bytes[at - 4] == b' ')];
        !matches!(before, b':' | b'>' | b'(' | b',' | b'&' | b'<')
    }
}

fn byte_at(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() {
        bytes[at]
    } else {
        0
    }
}

/// Whether the byte can be part of an identifier, a keyword or a number.
pub fn is_word_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
}

fn end_of_word(bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() {
        match bytes[at] {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => at += 1,
            0x80.. if !starts_space(&bytes[at..]) => at += 1,
            _ => break,
        }
    }
    at
}

/// Whether `bytes` start with one of the five characters of white space that are not ASCII.
fn starts_space(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xc2, 0x85, ..] | [0xe2, 0x80, 0x8e | 0x8f | 0xa8 | 0xa9, ..]
    )
}

/// The length of the white space character that `text` starts with, if it is not ASCII.
fn space(text: &str) -> usize {
    let first = text
        .chars()
        .next()
        .filter(|_| starts_space(text.as_bytes()));
    first.map_or(0, char::len_utf8)
}

fn end_of_number(bytes: &[u8], start: usize) -> usize {
    let mut at = end_of_word(bytes, start);
    if matches!(byte_at(bytes, start + 1), b'x' | b'o' | b'b') {
        return at;
    }
    let next = byte_at(bytes, at + 1);
    let is_point = next.is_ascii_digit() || !(next == b'.' || is_word_byte(next));
    if byte_at(bytes, at) == b'.' && is_point && matches!(bytes[at - 1], b'0'..=b'9' | b'_') {
        // The digits of a suffix such as `f32` start no fraction.
        if !bytes[start..at].iter().any(u8::is_ascii_alphabetic) {
            at = end_of_word(bytes, at + 1);
        }
    }
    let has_sign = matches!(
        bytes[at - 2.min(at - start)..],
        [b'0'..=b'9' | b'_', b'e' | b'E', b'+' | b'-', ..]
    );
    if has_sign && at - start > 1 {
        at = end_of_word(bytes, at + 1);
    }
    at
}

/// Tells `'a'` and `'\n'` from the lifetime `'a`, given where the first quote ends.
fn is_character(text: &str, at: usize) -> bool {
    let mut characters = text[at..].chars();
    characters.next() == Some('\\') || characters.next() == Some('\'')
}

fn end_of_quoted(bytes: &[u8], mut at: usize, quote: u8) -> usize {
    while at < bytes.len() && bytes[at] != quote {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

/// The end of the string, raw or not, whose contents start at `at`.
fn end_of_string(text: &str, at: usize) -> usize {
    let before = text[..at - 1].trim_end_matches('#');
    if !before.ends_with('r') {
        return end_of_quoted(text.as_bytes(), at, b'"');
    }
    let closer = format!("\"{}", &text[before.len()..at - 1]);
    let length = text[at..].find(&closer);
    length.map_or(text.len(), |length| at + length + closer.len())
}

/// The end of a literal such as `b'a'` or `r#"a"#`, if one begins at `start`.
fn end_of_prefixed(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = start + matches!(bytes[start], b'b' | b'c') as usize;
    if byte_at(bytes, at) == b'r' {
        at += 1;
        while byte_at(bytes, at) == b'#' {
            at += 1;
        }
    }
    match byte_at(bytes, at) {
        b'"' => Some(end_of_string(text, at + 1)),
        b'\'' if at == start + 1 && bytes[start] == b'b' => {
            Some(end_of_quoted(bytes, at + 1, b'\''))
        }
        _ => None,
    }
}

fn end_of_comment(text: &str, start: usize) -> usize {
    let (bytes, mut at, mut depth) = (text.as_bytes(), start + 2, 1);
    if bytes[start + 1] == b'/' {
        return text[at..].find('\n').map_or(text.len(), |len| at + len);
    }
    while depth > 0 && at < bytes.len() {
        let change = match (bytes[at], byte_at(bytes, at + 1)) {
            (b'/', b'*') => 1,
            (b'*', b'/') => -1,
            _ => 0,
        };
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    at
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
