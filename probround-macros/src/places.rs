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
) -> Option<Vec<Option<Place>>> {
    let (mut digits, mut names) = (Vec::new(), Vec::new());
    for token in flattened([options.clone(), function.code()].into_iter().collect()) {
        let span = Span::call_site().located_at(token.span());
        if digits.len() < MAX_BASE && !names.contains(&identity(span)) && !is_elsewhere(span) {
            names.push(identity(span));
            digits.push(span);
        }
    }
    let base = Some(digits.len()).filter(|&base| base > 1)?;
    let (mut weight, mut numbers, mut count, mut places) = (1, Vec::new(), None, None);
    while places.is_none() {
        let digits = digits.clone();
        let mint = Box::new(move |number| digits[number / weight % base]);
        let numbered = at_home((function, options), mint, &mut |home| {
            let spans = lower(home);
            numbers.resize(spans.len(), Some(0));
            for (number, span) in numbers.iter_mut().zip(spans) {
                let (span, so_far) = (identity(span), *number);
                *number = names
                    .iter()
                    .position(|name| *name == span)
                    .and_then(|digit| Some(so_far? + digit * weight));
            }
            if weight * base >= home.codebase.numbered() {
                let place = |number: &Option<usize>| home.codebase.place((*number)?);
                places = Some(numbers.iter().map(place).collect());
            }
            home.codebase.numbered()
        });
        // The digits of runs that read different code would spell the number of some other token.
        if *count.get_or_insert(numbered) != numbered {
            return None;
        }
        weight *= base;
    }
    places
}

/// Whether this is the span that the tokens of other code have in an ordinary run.
pub fn is_elsewhere(span: Span) -> bool {
    identity(span) == identity(Span::call_site())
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
