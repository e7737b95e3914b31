//! What was taken for granted in reading a function, for the compiler to confirm.

#[cfg(test)]
mod sentence;
pub(crate) mod stale;

use proc_macro2::{Span, TokenStream};

/// A fact for the expansion to check at compile time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assertion {
    /// A constant `bool` expression whose names resolve next to the annotated function.
    /// It may mention `Self`, but no generic parameter.
    pub condition: TokenStream,
    /// What to tell the user when it is false. Plain text, not a format string.
    pub message: String,
    /// The option or name that the fact came from.
    pub span: Span,
    /// A constant `&str` expression that says more than `message`, from values that only the
    /// compiler knows. It names nothing that `condition` does not.
    pub details: Option<TokenStream>,
}

impl Assertion {
    pub(crate) fn new(condition: TokenStream, message: String, span: Span) -> Self {
        Self {
            condition,
            message,
            span,
            details: None,
        }
    }
}
