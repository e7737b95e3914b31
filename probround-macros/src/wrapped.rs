//! A function that `#[tracing::instrument]` or `#[no_panic]` has already rewritten.
//!
//! Both put the body inside code of their own, which computes nothing. So the function is analyzed as
//! its file has it.

use crate::function::Function;
use crate::host::Home;
use crate::places::{flattened, position, read};
use proc_macro2::TokenTree;

/// Each attribute, and a name that only its output has.
const WRAPPERS: [(&str, &str); 2] = [
    ("instrument", "__tracing_attr_span"),
    ("no_panic", "__NoPanic"),
];

/// The other attributes that may come before ours.
const HARMLESS: [&str; 10] = [
    "allow",
    "cfg",
    "cold",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "inline",
    "must_use",
    "track_caller",
];

/// The name of the attribute that has rewritten the function, if it is one of the wrappers.
pub fn wrapper(function: &Function) -> Option<&'static str> {
    flattened(function.code()).iter().find_map(|token| {
        let is_sign = |sign| matches!(token, TokenTree::Ident(name) if name == sign);
        let (name, _) = WRAPPERS.iter().find(|(_, sign)| is_sign(sign))?;
        Some(*name)
    })
}

/// The function as it is written, if it is known that only wrappers have changed it.
pub fn original(function: &Function, home: &Home) -> Option<Function> {
    let (file, at) = home.file.as_ref()?;
    let written = file.function_at(*at)?;
    let earlier = written
        .attributes
        .iter()
        .take_while(|text| !text.contains("round_off"));
    let is_wrapper = |name: &str| {
        WRAPPERS
            .iter()
            .any(|(own, _)| name.rsplit(':').next() == Some(own))
    };
    let mut has_wrapper = false;
    for text in earlier {
        // With several attributes in one `cfg_attr`, the name has a comma and is not known.
        let inner = text.strip_prefix("cfg_attr(").map(without_predicate);
        let name = inner.unwrap_or(text).split(['(', ')', '=']).next()?;
        has_wrapper |= is_wrapper(name);
        if !is_wrapper(name) && !HARMLESS.contains(&name) {
            return None;
        }
    }
    wrapper(function).filter(|_| has_wrapper)?;

    let tokens = flattened(function.code());
    let (mut text, name) = (None, function.signature.ident.span());
    let starts: Vec<_> = tokens
        .iter()
        .map(|token| token.span().unwrap())
        .map(|span| (span.line(), span.column()))
        .collect();
    let code = file.tokens(&written, &mut |place| {
        let text = text.get_or_insert_with(|| read(&place.path).unwrap_or_default());
        let start = position(text, place.bytes.start).map(|own| (own.line, own.column + 1));
        let same = starts.iter().position(|own| Some(*own) == start);
        // The location alone is taken, so that all names are of one expansion.
        same.map_or(name, |index| name.located_at(tokens[index].span()))
    })?;
    Function::parse(code).ok()
}

/// What follows the first comma that is outside brackets.
fn without_predicate(arguments: &str) -> &str {
    let mut depth = 0;
    let is_end = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    };
    arguments.split_once(is_end).map_or("", |(_, rest)| rest)
}
