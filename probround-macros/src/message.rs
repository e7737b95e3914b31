//! Turns a diagnostic into tokens that make the compiler print it.
//!
//! On stable Rust a macro can give a message one span only. So that one mistake stays one error,
//! the other places are quoted in the message's text, each with a `file:line:column` to follow.

use crate::expand::Invocation;
use crate::{host, places};
use probround_syntax::{Diagnostic, Extent};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// The most characters quoted on either side of a token.
const CONTEXT: usize = 40;

/// A call of `compile_error!`, which can stand for an item or an expression.
pub fn error(diagnostic: &Diagnostic) -> TokenStream {
    let Extent { start, end } = diagnostic.place;
    let text = text(diagnostic);
    let argument = quote_spanned!(end=> { #text });
    quote_spanned!(start=> ::core::compile_error! #argument)
}

/// An item that warns. A deprecation is the only warning with a free text that stable Rust has.
pub fn warning(diagnostic: &Diagnostic) -> TokenStream {
    let text = text(diagnostic);
    let name = quote_spanned!(diagnostic.place.start=> OVER_BUDGET);
    let declared = quote_spanned!(Span::call_site()=> #[deprecated = #text] const OVER_BUDGET);
    quote::quote!(const _: () = { #declared: () = (); #name };)
}

fn text(diagnostic: &Diagnostic) -> String {
    diagnostic.render(|place| {
        let (span, source) = (place.start.unwrap(), host::source(place.start));
        let end = (span.end().line() == span.line()).then(|| span.end().column());
        quotation(
            &span.file(),
            source.as_deref(),
            (span.line(), span.column()),
            end,
        )
    })
}

/// The diagnostic, with its other places already in its text if the macro runs in an editor. There a
/// span has no position, so its token is looked for in the function's file.
pub fn for_host(diagnostic: &Diagnostic, invocation: &Invocation) -> Diagnostic {
    if !host::is_editor() {
        return diagnostic.clone();
    }
    let text = diagnostic.render(|place| in_editor(invocation, place.start).unwrap_or_default());
    Diagnostic::new(diagnostic.place, text)
}

fn in_editor(invocation: &Invocation, span: Span) -> Option<String> {
    let (function, mint) = (&invocation.function, Box::new(|_| Span::call_site()));
    let place = host::at_home((function, &invocation.options), mint, &mut |home| {
        places::in_function(function, home, span)
    })?;
    let source = places::read(&place.path)?;
    let start = places::position(&source, place.bytes.start)?;
    let end = places::position(&source, place.bytes.end).filter(|end| end.line == start.line);
    let (file, start) = (
        places::shown_path(&place.path),
        (start.line, start.column + 1),
    );
    Some(quotation(
        &file,
        Some(&source),
        start,
        end.map(|end| end.column + 1),
    ))
}

/// A place and, if the file could be read, its line with the token marked. Columns count from 1, and a
/// token that goes on past its line has no `end`.
fn quotation(
    file: &str,
    source: Option<&str>,
    (number, column): (usize, usize),
    end: Option<usize>,
) -> String {
    let margin = " ".repeat(number.to_string().len());
    let place = format!("\n{margin}--> {file}:{number}:{column}");
    let line = source.and_then(|source| {
        source
            .trim_start_matches('\u{feff}')
            .lines()
            .nth(number.checked_sub(1)?)
    });
    match line.and_then(|line| marked_line(line, column, end)) {
        Some((line, marks)) => format!("{place}\n{number} | {line}\n{margin} | {marks}"),
        None => place,
    }
}

fn marked_line(line: &str, column: usize, end: Option<usize>) -> Option<(String, String)> {
    let line: Vec<char> = line.replace('\t', " ").chars().collect();
    let start = column.checked_sub(1)?;
    let end = end.map_or(line.len(), |end| end - 1);
    let width = end.checked_sub(start)?.clamp(1, CONTEXT);

    let (from, to) = (
        start.saturating_sub(CONTEXT),
        line.len().min(start + width + CONTEXT),
    );
    let cut = |is_cut| if is_cut { "..." } else { "" };
    let (before, after) = (cut(from > 0), cut(to < line.len()));
    let shown: String = line.get(from..to)?.iter().collect();
    let marks = " ".repeat(before.len() + start - from) + &"^".repeat(width);
    Some((format!("{before}{shown}{after}"), marks))
}
