//! A place in a file, as the text of a message shows it.

use crate::{host, places};
use probround_syntax::scope::Place;
use proc_macro2::Span;
use std::fmt;

/// The most characters quoted on either side of a token.
const CONTEXT: usize = 40;

/// It is displayed on lines of its own: the address and, if the file could be read, the marked line.
pub struct Quotation {
    file: String,
    source: Option<String>,
    line: usize,
    /// Counted from 1.
    column: usize,
    /// The column after the token, unless that goes on past its line.
    end: Option<usize>,
}

impl Quotation {
    pub fn of_span(span: Span) -> Self {
        let (source, span) = (host::source(span), span.unwrap());
        Self {
            file: span.file(),
            source,
            line: span.line(),
            column: span.column(),
            end: (span.end().line() == span.line()).then(|| span.end().column()),
        }
    }

    pub fn of_place(place: &Place) -> Option<Self> {
        let source = places::read(&place.path)?;
        let start = places::position(&source, place.bytes.start)?;
        let end = places::position(&source, place.bytes.end).filter(|end| end.line == start.line);
        let here = std::env::current_dir().unwrap_or_default();
        let path = place.path.strip_prefix(here).unwrap_or(&place.path);
        Some(Self {
            file: path.display().to_string(),
            source: Some(source),
            line: start.line,
            column: start.column + 1,
            end: end.map(|end| end.column + 1),
        })
    }

    /// `file:line:column`
    pub fn address(&self) -> String {
        format!("{}:{}:{}", self.file, self.line, self.column)
    }

    /// The spaces under the number of the line.
    pub fn margin(&self) -> String {
        " ".repeat(self.line.to_string().len())
    }

    fn marked_line(&self) -> Option<(String, String)> {
        let source = self.source.as_ref()?.trim_start_matches('\u{feff}');
        let line = source.lines().nth(self.line.checked_sub(1)?)?;
        let line: Vec<char> = line.replace('\t', " ").chars().collect();
        let start = self.column.checked_sub(1)?;
        let end = self.end.map_or(line.len(), |end| end - 1);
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
}

impl fmt::Display for Quotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = self.margin();
        write!(f, "\n{margin}--> {}", self.address())?;
        match self.marked_line() {
            Some((line, marks)) => write!(f, "\n{} | {line}\n{margin} | {marks}", self.line),
            None => Ok(()),
        }
    }
}
