//! Prints code on one line, spaced much as `rustfmt` does, and alike in the macro and the command.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// The words after which an operand starts.
const KEYWORDS: &str = "as break else for if in let match move mut return while";

/// What has just been printed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// An opening bracket, a prefix, `.` or `::`, which the next token follows at once.
    Tight,
    /// Something that can end an operand.
    Operand,
    /// A name that starts with a capital, after which `<` opens generic arguments.
    TypeName,
    /// An infix operator, a separator or a keyword.
    Loose,
}

pub(super) fn spelling(tokens: TokenStream) -> String {
    let (mut text, mut last) = (String::new(), Last::Tight);
    let (mut in_bars, mut angles) = (false, 0);
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let follows_operand = matches!(last, Last::Operand | Last::TypeName);
        let (piece, is_spaced, next) = match token {
            TokenTree::Group(group) => {
                let inside = spelling(group.stream());
                let (piece, is_spaced) = match group.delimiter() {
                    Delimiter::Brace => (format!("{{ {inside} }}"), true),
                    Delimiter::Bracket => (format!("[{inside}]"), !follows_operand),
                    Delimiter::None if !inside.contains(' ') => (inside, true),
                    _ => (format!("({inside})"), !follows_operand),
                };
                (piece, is_spaced, Last::Operand)
            }
            TokenTree::Punct(mut punct) => {
                let mut operator = punct.as_char().to_string();
                while let (Spacing::Joint, Some(TokenTree::Punct(more))) =
                    (punct.spacing(), tokens.peek())
                {
                    if angles > 0 && operator == ">" || !continues(&operator, more.as_char()) {
                        break;
                    }
                    punct = more.clone();
                    operator.push(punct.as_char());
                    tokens.next();
                }
                let (is_spaced, next) = match &*operator {
                    "," | ";" | ":" => (false, Last::Loose),
                    "." | "::" | ".." | "..=" => (!follows_operand, Last::Tight),
                    "?" => (false, Last::Operand),
                    "!" if follows_operand => (false, Last::Tight),
                    "|" if in_bars || !follows_operand => {
                        in_bars = !in_bars;
                        (in_bars, if in_bars { Last::Tight } else { Last::Loose })
                    }
                    "<" if last == Last::TypeName || text.ends_with("::") => {
                        angles += 1;
                        (false, Last::Tight)
                    }
                    ">" if angles > 0 => {
                        angles -= 1;
                        (false, Last::Operand)
                    }
                    "-" | "!" | "*" | "&" | "'" if !follows_operand => (true, Last::Tight),
                    _ => (true, Last::Loose),
                };
                (operator, is_spaced, next)
            }
            word => {
                let word = word.to_string();
                let next = match KEYWORDS.split(' ').any(|keyword| keyword == word) {
                    true => Last::Loose,
                    false if is_camel_case(&word) => Last::TypeName,
                    false => Last::Operand,
                };
                (word, true, next)
            }
        };
        if is_spaced && last != Last::Tight {
            text.push(' ');
        }
        text += &piece;
        last = next;
    }
    text
}

/// Whether `word` is spelt as a type is, and not as a const or a variable.
pub(super) fn is_camel_case(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase)
}

/// Whether `next` belongs to the operator that starts with `start`.
fn continues(start: &str, next: char) -> bool {
    let whole = format!("{start}{next}");
    let is_doubled = matches!(&*whole, "::" | ".." | "&&" | "||" | "<<" | ">>");
    is_doubled || matches!(&*whole, "->" | "=>") || (next == '=' && !matches!(start, "," | ";"))
}

#[test]
fn code_keeps_its_usual_spacing() {
    for code in [
        "|x: f32, step: f32| (x, x + step)",
        "|o: P, d: [P; 4]| d.map(|p| [o[0] + p[0], -o[1] * -p[1]])",
        "|v: Vec<Option<f32>>| -> f32 { let s = v.iter().sum::<f32>(); if !(s <= 1.0) { s } else { 0.5 } }",
        "|| (0..4).map(|i| i as f32 / 3.0).collect::<Vec<_>>()",
        "shapes::close_pair",
    ] {
        assert_eq!(spelling(code.parse().unwrap()), code);
    }
}
