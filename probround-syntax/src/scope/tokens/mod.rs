//! Tokens that are plain data.
//!
//! The compiler's tokens die with each run of the attribute, and those that it lexes from a text have
//! no position. So files are indexed and macros are expanded in this form, and only the items that a
//! function needs are converted for the parser.

pub mod convert;
pub mod extent;
pub mod grammar;
pub mod lex;
pub mod symbol;

use std::ops::{Deref, Range};
use std::sync::Arc;
use symbol::{Symbol, CLOSE, COMMA, NONE};

/// Stands between a name and the mark of the macro that wrote it. It may be part of an identifier,
/// but no one writes it.
pub const MARK: &str = "\u{b7}\u{b7}";

/// The `file` of a token that was converted from the compiler's. Its `start` numbers its span.
pub const LIVE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub enum Kind {
    Word,
    Lifetime,
    Literal,
    /// An operator, of one or more characters.
    Punct,
    Open,
    /// Opens the invisible brackets around what a macro's variable matched.
    Fragment,
    Close,
    /// Braces and all that is in them, which is lexed when it is needed.
    Deferred,
}

/// A word was written with `r#`.
pub const IS_RAW: u8 = 1;
/// A `#` stands for a doc comment.
pub const IS_COMMENT: u8 = 2;
/// Deferred braces may hold an `impl` block.
pub const HAS_IMPL: u8 = 4;
/// Deferred braces may hold a call of a macro.
pub const HAS_CALL: u8 = 8;
/// Deferred braces may hold an inner attribute.
pub const HAS_INNER_ATTRIBUTE: u8 = 16;

/// One of a flat list, in which a group is its opener, its contents and a closer.
#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub flags: u8,
    pub symbol: Symbol,
    /// What tells a variable that a macro wrote from others of its name.
    pub mark: Symbol,
    /// How many tokens it spans: one, unless it opens a group.
    pub len: u32,
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Token {
    /// Another token in the same place.
    pub fn with(self, kind: Kind, symbol: Symbol) -> Self {
        Self {
            kind,
            symbol,
            flags: 0,
            mark: NONE,
            len: 1,
            ..self
        }
    }

    pub fn closer(self) -> Self {
        self.with(Kind::Close, CLOSE)
    }
}

/// A part of a shared list of tokens.
#[derive(Clone, Default)]
pub struct Tokens {
    all: Arc<Vec<Token>>,
    range: Range<usize>,
}

impl Tokens {
    pub fn part(&self, range: Range<usize>) -> Self {
        Self {
            all: Arc::clone(&self.all),
            range: self.range.start + range.start..self.range.start + range.end,
        }
    }
}

impl From<Vec<Token>> for Tokens {
    fn from(tokens: Vec<Token>) -> Self {
        Self {
            range: 0..tokens.len(),
            all: Arc::new(tokens),
        }
    }
}

impl Deref for Tokens {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.all[self.range.start..self.range.end]
    }
}

/// The symbol at `at`. Past the end there are only closers.
pub fn symbol_at(tokens: &[Token], at: usize) -> Symbol {
    if at < tokens.len() {
        tokens[at].symbol
    } else {
        CLOSE
    }
}

pub fn kind_at(tokens: &[Token], at: usize) -> Kind {
    if at < tokens.len() {
        tokens[at].kind
    } else {
        Kind::Close
    }
}

/// The index after the token or group at `at`.
pub fn after(tokens: &[Token], at: usize) -> usize {
    if at < tokens.len() {
        at + tokens[at].len as usize
    } else {
        at + 1
    }
}

/// The contents of the group at `at`, and nothing if none opens there.
pub fn inside(tokens: &[Token], at: usize) -> &[Token] {
    match kind_at(tokens, at) {
        Kind::Open | Kind::Fragment => &tokens[at + 1..after(tokens, at) - 1],
        _ => &[],
    }
}

/// The parts between the commas that are outside brackets.
pub fn split(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
    while at < tokens.len() {
        if tokens[at].symbol == COMMA {
            parts.push(&tokens[start..at]);
            start = at + 1;
        }
        at = after(tokens, at);
    }
    if start < tokens.len() {
        parts.push(&tokens[start..]);
    }
    parts
}

pub fn mentions(tokens: &[Token], symbol: Symbol) -> bool {
    let mut at = 0;
    while at < tokens.len() && tokens[at].symbol != symbol {
        at += 1;
    }
    at < tokens.len()
}

/// Gives each group of balanced tokens its length.
pub fn link(tokens: &mut [Token]) {
    let (mut open, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        match tokens[at].kind {
            Kind::Open | Kind::Fragment => open.push(at),
            Kind::Close => {
                if let Some(opener) = open.pop() {
                    tokens[opener].len = (at + 1 - opener) as u32;
                }
            }
            _ => {}
        }
        at += 1;
    }
}

/// The tokens without the invisible brackets of fragments.
pub fn plain(tokens: &[Token]) -> Vec<Token> {
    let (mut kept, mut closers, mut at) = (Vec::new(), Vec::new(), 0);
    while at < tokens.len() {
        match tokens[at].kind {
            Kind::Fragment => closers.push(after(tokens, at) - 1),
            Kind::Close if closers.last() == Some(&at) => closers.truncate(closers.len() - 1),
            _ => kept.push(tokens[at]),
        }
        at += 1;
    }
    if kept.len() < tokens.len() {
        link(&mut kept);
    }
    kept
}
