//! Why a function was not lowered.

use super::Helper;
use proc_macro2::Span;

/// Code that cannot be modelled, or options that do not fit it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// Whether a real build would be refused too.
    pub kind: RefusalKind,
    /// A token of the annotated function or its attribute.
    pub span: Span,
    /// The cause, in one line.
    pub message: String,
    /// The nearest way to make it work.
    pub help: Option<String>,
    /// Set when the cause lies outside the annotated function; `span` is then the call that leads there.
    pub helper: Option<Box<Helper>>,
    /// Whether the cause is a type that is not known yet.
    pub(crate) lacks_type: bool,
}

/// What a [`Refusal`] depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefusalKind {
    /// The code or the options have to change.
    Code,
    /// A name needed the source file, which is unknown, unreadable or out of date, as it can be in
    /// an editor.
    NoSource,
}

impl Refusal {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            kind: RefusalKind::Code,
            span,
            message: message.into(),
            help: None,
            helper: None,
            lacks_type: false,
        }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }
}
