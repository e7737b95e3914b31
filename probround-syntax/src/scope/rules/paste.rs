//! The one procedural macro that has a model: `paste!`, which joins the words in `[< >]` into a name.
//! Numeric crates use it inside `macro_rules!` to name what they write for each type.

use crate::scope::tokens::symbol::*;
use crate::scope::tokens::{after, inside, link, plain, symbol_at, Kind, Token};

/// The crates that define it, and its names in them.
const CRATES: [&str; 2] = ["paste", "pastey"];
const NAMES: [&str; 2] = ["paste", "item"];

pub fn is_paste(krate: &str, name: &str) -> bool {
    CRATES.contains(&krate) && NAMES.contains(&name)
}

/// Its output, unless a name has parts other than words, digits, `:lower` and `:upper`.
pub fn pasted(tokens: &[Token], symbols: &mut Symbols) -> Option<Vec<Token>> {
    let (mut output, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        match inside(tokens, at) {
            [first, parts @ .., last]
                if [tokens[at].symbol, first.symbol, last.symbol] == [BRACKET, LESS, GREATER] =>
            {
                let name = joined(&plain(parts), symbols)?;
                output.push(tokens[at].with(Kind::Word, symbols.of(&name)));
                at = after(tokens, at);
            }
            _ => {
                output.push(tokens[at]);
                at += 1;
            }
        }
    }
    link(&mut output);
    Some(output)
}

fn joined(parts: &[Token], symbols: &Symbols) -> Option<String> {
    let (mut name, mut at) = (String::new(), 0);
    while at < parts.len() {
        let mut part = symbols.text(parts[at].symbol).to_owned();
        at += 1;
        while symbol_at(parts, at) == COLON {
            match symbols.text(symbol_at(parts, at + 1)) {
                "lower" => part.make_ascii_lowercase(),
                "upper" => part.make_ascii_uppercase(),
                _ => return None,
            }
            at += 2;
        }
        name += &part;
    }
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    (!name.is_empty() && name.bytes().all(is_plain)).then_some(name)
}
