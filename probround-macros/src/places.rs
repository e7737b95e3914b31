//! Finds the file and line of a token that the compiler gives no position.
//!
//! A macro cannot make a span for a place in another file. It can only reuse those of its input. So,
//! for a message that points into a helper, the function is lowered again a few times. Each time, a
//! token gets the span that stands for one digit of its number, and the spans that come out spell that
//! number.

use crate::function::Function;
use crate::host::{at_home, Home};
use probround_syntax::scope::{Place, Position};
use proc_macro2::{Span, TokenStream, TokenTree};
use std::path::Path;

/// The most spans that serve as digits.
const MAX_BASE: usize = 512;

/// The place of each of the spans that `lower` gives. It must give the same each time.
pub fn of_helpers(
    function: &Function,
    options: &TokenStream,
    lower: &dyn Fn(&Home) -> Vec<Span>,
) -> Vec<Option<Place>> {
    let (mut digits, mut names) = (Vec::new(), Vec::new());
    for token in flattened([options.clone(), function.code()].into_iter().collect()) {
        let span = Span::call_site().located_at(token.span());
        if digits.len() < MAX_BASE && !names.contains(&identity(span)) {
            names.push(identity(span));
            digits.push(span);
        }
    }
    let (base, mut weight, mut numbers) = (digits.len(), 1, Vec::new());
    let mut places = (base < 2).then(Vec::new);
    while places.is_none() {
        let digits = digits.clone();
        let mint = Box::new(move |number| digits[number / weight % base]);
        places = at_home((function, options), mint, &mut |home| {
            let spans = lower(home);
            numbers.resize(spans.len(), Some(0));
            for (number, span) in numbers.iter_mut().zip(spans) {
                let (span, so_far) = (identity(span), *number);
                *number = names
                    .iter()
                    .position(|name| *name == span)
                    .and_then(|digit| Some(so_far? + digit * weight));
            }
            let is_last = weight * base >= home.codebase.numbered();
            is_last.then(|| {
                numbers
                    .iter()
                    .map(|number| home.codebase.place((*number)?))
                    .collect()
            })
        });
        weight *= base;
    }
    places.unwrap_or_default()
}

/// The place in its file of a token of the function itself, for an editor, which gives none.
pub fn in_function(function: &Function, home: &Home, span: Span) -> Option<Place> {
    let (file, position) = home.file.as_ref()?;
    let mut places = Vec::new();
    file.tokens(&file.function_at(*position)?, &mut |place| {
        places.push(place);
        Span::call_site()
    })?;
    // The two lists split operators differently, so they are matched by their characters.
    let (mut before, span) = (0, identity(span));
    let mut tokens = flattened(function.code()).into_iter();
    let wanted = loop {
        let token = tokens.next()?;
        let text = match &token {
            TokenTree::Group(_) => String::new(),
            leaf => leaf.to_string(),
        };
        if identity(token.span()) == span {
            break text;
        }
        before += text.len();
    };
    let text = read(&places.first()?.path)?;
    places.into_iter().find(|place| {
        let own = text.get(place.bytes.clone()).unwrap_or_default();
        let len = if matches!(own, "(" | ")" | "[" | "]" | "{" | "}") {
            0
        } else {
            own.len()
        };
        let is_it = before == 0 && own.starts_with(&wanted) && (len == 0) == wanted.is_empty();
        before = before.wrapping_sub(len);
        is_it
    })
}

/// `file:line:column`
pub fn shown(place: &Place) -> Option<String> {
    let Position { line, column } = position(&read(&place.path)?, place.bytes.start)?;
    Some(format!("{}:{line}:{}", shown_path(&place.path), column + 1))
}

/// The path from the current folder, if it is in that.
pub fn shown_path(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(here)
        .unwrap_or(path)
        .display()
        .to_string()
}

pub fn position(text: &str, offset: usize) -> Option<Position> {
    let before = text.get(..offset)?;
    Some(Position {
        line: before.split('\n').count(),
        column: before.rsplit('\n').next()?.chars().count(),
    })
}

/// The text of a file, in which the bytes of a [`Place`] are counted.
pub fn read(path: &Path) -> Option<String> {
    Some(
        std::fs::read_to_string(path)
            .ok()?
            .trim_start_matches('\u{feff}')
            .to_owned(),
    )
}

/// Every token and group, in the order in which they start.
pub fn flattened(tokens: TokenStream) -> Vec<TokenTree> {
    let (mut all, mut levels) = (Vec::new(), vec![tokens.into_iter()]);
    while let Some(level) = levels.last_mut() {
        match level.next() {
            Some(token) => {
                if let TokenTree::Group(group) = &token {
                    levels.push(group.stream().into_iter());
                }
                all.push(token);
            }
            None => drop(levels.pop()),
        }
    }
    all
}

/// What tells spans apart. A stable compiler cannot compare them.
fn identity(span: Span) -> String {
    format!("{span:?}")
}
