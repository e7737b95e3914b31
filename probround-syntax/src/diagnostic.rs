//! An error or warning, in parts that the attribute and the command each render in their own way.

use crate::gather::Gather;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use std::fmt;

/// A message about the user's source, in which a place is a `P`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic<P = Extent> {
    /// What the message is about.
    pub place: P,
    /// The cause, in one line.
    pub message: String,
    /// Other places that matter.
    pub labels: Box<[Label<P>]>,
    /// Further facts.
    pub notes: Vec<String>,
    /// What to do.
    pub help: Vec<String>,
    /// Whether the cause is that the source file is unknown or out of date, as it can be in an editor.
    pub lacks_source: bool,
}

/// A run of tokens. A stable compiler cannot join their spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The first token.
    pub start: Span,
    /// The last token.
    pub end: Span,
}

/// A further place that a [`Diagnostic`] points at.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label<P = Extent> {
    /// The place.
    pub place: P,
    /// What is said of it.
    pub text: String,
}

impl<P> Diagnostic<P> {
    /// A message with no notes yet.
    pub fn new(place: impl Into<P>, message: impl Into<String>) -> Self {
        Self {
            place: place.into(),
            message: message.into(),
            labels: Box::new([]),
            notes: Vec::new(),
            help: Vec::new(),
            lacks_source: false,
        }
    }

    /// Adds another place that matters.
    #[must_use]
    pub fn label(mut self, place: P, text: impl Into<String>) -> Self {
        let mut labels = self.labels.into_vec();
        labels.push(Label {
            place,
            text: text.into(),
        });
        self.labels = labels.into();
        self
    }

    /// Adds a fact.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Adds advice.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// The message, then a line for each label, note and piece of advice. What `locate` makes of a
    /// label's place follows its line.
    pub fn render(&self, locate: impl Fn(&P) -> String) -> String {
        let mut text = self.message.clone();
        for label in &self.labels {
            text += &format!("\nnote: {}{}", label.text, locate(&label.place));
        }
        for note in &self.notes {
            text += &format!("\nnote: {note}");
        }
        for help in &self.help {
            text += &format!("\nhelp: {help}");
        }
        text
    }

    /// The same message with its places in another form.
    pub fn map<Q>(self, locate: impl Fn(P) -> Q) -> Diagnostic<Q> {
        let Self {
            place,
            message,
            labels,
            notes,
            help,
            lacks_source,
        } = self;
        let label = |Label { place, text }| Label {
            place: locate(place),
            text,
        };
        let labels = labels.into_vec().into_iter().map(label).gather().into();
        Diagnostic {
            place: locate(place),
            message,
            labels,
            notes,
            help,
            lacks_source,
        }
    }
}

impl Diagnostic {
    pub(crate) fn at(tokens: &dyn ToTokens, message: impl Into<String>) -> Self {
        Self::new(Extent::of(tokens), message)
    }

    /// Names the choice that `written` was probably meant to be, or else all of them.
    pub(crate) fn suggest(self, written: &str, choices: &[&str]) -> Self {
        self.help(match nearest(written, choices.iter().copied()) {
            Some(choice) => format!("did you mean `{choice}`?"),
            None => format!("expected one of `{}`", choices.join("`, `")),
        })
    }
}

impl<P> fmt::Display for Diagnostic<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(|_| String::new()))
    }
}

impl std::error::Error for Diagnostic {}

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        Self::new(error.span(), error.to_string())
    }
}

impl Extent {
    /// From the first of `tokens` to the last; the whole attribute if there are none.
    pub fn of(tokens: &dyn ToTokens) -> Self {
        let tokens: TokenStream = tokens.to_token_stream();
        let mut spans = tokens.into_iter().map(|token| token.span());
        let start = spans.next().unwrap_or_else(Span::call_site);
        Self {
            start,
            end: spans.last().unwrap_or(start),
        }
    }

    /// All of it as one span outside a macro; its first token inside one.
    pub fn span(self) -> Span {
        self.start.join(self.end).unwrap_or(self.start)
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self {
            start: span,
            end: span,
        }
    }
}

/// The choice that `written` looks like a misspelling of.
pub(crate) fn nearest<'a>(
    written: &str,
    choices: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let written = written.to_lowercase();
    choices
        .into_iter()
        .map(|choice| {
            (
                strsim::jaro_winkler(&written, &choice.to_lowercase()),
                choice,
            )
        })
        .filter(|(likeness, _)| *likeness > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, choice)| choice)
}
