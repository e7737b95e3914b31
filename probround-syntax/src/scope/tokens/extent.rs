//! Finds where a token, a comment or a pair of braces ends in a text.

use super::{HAS_CALL, HAS_IMPL, HAS_INNER_ATTRIBUTE};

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
pub(super) fn skip_braces(text: &str, mut at: usize) -> Option<(usize, u8)> {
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
        !matches!(before, b':' | b'>' | b'&' | b'<')
    }
}

pub(super) fn byte_at(bytes: &[u8], at: usize) -> u8 {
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

pub(super) fn end_of_word(bytes: &[u8], mut at: usize) -> usize {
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
pub(super) fn space(text: &str) -> usize {
    let first = text
        .chars()
        .next()
        .filter(|_| starts_space(text.as_bytes()));
    first.map_or(0, char::len_utf8)
}

pub(super) fn end_of_number(bytes: &[u8], start: usize) -> usize {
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
pub(super) fn is_character(text: &str, at: usize) -> bool {
    let mut characters = text[at..].chars();
    characters.next() == Some('\\') || characters.next() == Some('\'')
}

pub(super) fn end_of_quoted(bytes: &[u8], mut at: usize, quote: u8) -> usize {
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
pub(super) fn end_of_prefixed(text: &str, start: usize) -> Option<usize> {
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

pub(super) fn end_of_comment(text: &str, start: usize) -> usize {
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

/// Whether the text of a file may start with an inner attribute, after its comments.
pub fn has_inner_attributes(text: &str) -> bool {
    let (bytes, mut at) = (text.as_bytes(), 0);
    loop {
        at = match (byte_at(bytes, at), byte_at(bytes, at + 1)) {
            (b' ' | b'\t'..=b'\r', _) => at + 1,
            (b'/', b'/' | b'*') => end_of_comment(text, at),
            (first, second) => return (first == b'#' && second != b'[') || first >= 0x80,
        };
    }
}
