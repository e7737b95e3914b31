//! Finds what must change in a copied file, in tokens, since macros hold types too.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

/// The tokens of a file. A first line such as `#!/usr/bin/env cargo` counts as spaces.
pub fn lex(text: &str) -> Option<Vec<TokenTree>> {
    let start = code_start(text);
    (" ".repeat(start) + &text[start..]).parse().ok().map(trees)
}

/// The first byte after any shebang line.
pub fn code_start(text: &str) -> usize {
    let has_shebang = text
        .strip_prefix("#!")
        .is_some_and(|rest| !rest.trim_start().starts_with('['));
    text.find('\n')
        .filter(|_| has_shebang)
        .map_or(0, |end| end + 1)
}

/// Whether the token is this word or punctuation mark.
pub fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(mark) => text.len() == 1 && text.starts_with(mark.as_char()),
        _ => false,
    }
}

pub fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

/// What a file holds.
#[derive(Default)]
pub struct Contents {
    /// Where an attribute can be put on each struct, enum and union.
    pub types: Vec<usize>,
    /// The path and arguments of each attribute that is named `round_off`.
    pub attributes: Vec<Range<usize>>,
    /// Whether the attribute is imported under another name.
    pub has_alias: bool,
    /// Each string that may name a file.
    pub strings: Vec<String>,
    /// The name in each `mod name;`.
    pub modules: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    /// The rules of a `macro_rules!`, each of which has code after its arrow.
    Rules,
    /// The arguments or the pattern of a macro, where an added attribute may break the match.
    Arguments,
    Attribute,
}

impl Contents {
    pub fn of(tokens: &[TokenTree]) -> Self {
        let mut contents = Contents::default();
        contents.scan(tokens, Within::Code);
        contents
    }

    fn scan(&mut self, tokens: &[TokenTree], within: Within) {
        for (at, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            match (token, after) {
                (TokenTree::Group(group), _) => {
                    self.scan(&trees(group.stream()), inner(within, before))
                }
                (TokenTree::Literal(literal), _) => {
                    let text = literal.to_string();
                    if text.contains('"') && !text.contains(char::is_whitespace) {
                        self.strings
                            .extend(text.split('"').nth(1).map(str::to_owned));
                    }
                }
                (_, [next, ..]) if is(token, "round_off") => {
                    self.has_alias |= is(next, "as");
                    if within == Within::Attribute && is_group(next, Delimiter::Parenthesis) {
                        let first = before
                            .iter()
                            .rposition(|token| is(token, ","))
                            .map_or(0, |comma| comma + 1);
                        self.attributes.push(
                            tokens[first].span().byte_range().start..next.span().byte_range().end,
                        );
                    }
                }
                (_, [name, end, ..]) if is(token, "mod") && is(end, ";") => {
                    self.modules.push(name.to_string())
                }
                _ if within == Within::Code && declares_type(token, after) => {
                    self.types
                        .push(tokens[at - visibility(before)].span().byte_range().start);
                }
                _ => {}
            }
        }
    }
}

/// What the brackets after `before` hold.
fn inner(outer: Within, before: &[TokenTree]) -> Within {
    match (outer, before) {
        (_, [.., hash]) if is(hash, "#") => Within::Attribute,
        (Within::Rules, [.., arrow]) if is(arrow, ">") => Within::Code,
        (Within::Rules, _) => Within::Arguments,
        (Within::Code, [.., word, bang, _] | [.., word, bang, _, _])
            if is(word, "macro_rules") && is(bang, "!") =>
        {
            Within::Rules
        }
        (Within::Code, [.., TokenTree::Ident(name), bang]) if is(bang, "!") && name != "cfg_if" => {
            Within::Arguments
        }
        _ => outer,
    }
}

fn declares_type(keyword: &TokenTree, after: &[TokenTree]) -> bool {
    let rest = match after {
        [dollar, _, rest @ ..] if is(dollar, "$") => rest,
        [TokenTree::Ident(_), rest @ ..] => rest,
        _ => return false,
    };
    // Elsewhere `union` is an ordinary name.
    let has_body = rest
        .first()
        .is_some_and(|next| is(next, "<") || is_group(next, Delimiter::Brace));
    is(keyword, "struct") || is(keyword, "enum") || (is(keyword, "union") && has_body)
}

/// How many of the last tokens are a visibility, or may stand for one in a macro.
fn visibility(before: &[TokenTree]) -> usize {
    match before {
        [.., word] if is(word, "pub") => 1,
        [.., first, _] if is(first, "pub") || is(first, "$") => 2,
        [.., dollar, TokenTree::Group(_), TokenTree::Punct(_)] if is(dollar, "$") => 3,
        _ => 0,
    }
}
