//! What the compiler is left to check or report. None of it becomes run-time code.
//!
//! The attribute cannot tell whether it stands in a module or in an `impl`, where `const _` is not
//! allowed. So checks go inside the emitted const, and inside the function only if they must.

use crate::message;
use probround_syntax::lower::Assertion;
use probround_syntax::{Diagnostic, Placement};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The checks of one function, by where they can stand.
#[derive(Default)]
pub struct Checks {
    /// Items, which can stand in any block.
    pub items: TokenStream,
    /// Statements that mention `Self`, which an item cannot see. They belong in the function, since
    /// an associated const is evaluated only if it is used.
    pub statements: TokenStream,
}

impl Checks {
    pub fn new(
        assertions: &[Assertion],
        warning: Option<&Diagnostic>,
        placement: Placement,
    ) -> Self {
        let mut checks = Self::default();
        checks.items.extend(warning.map(message::warning));
        for Assertion {
            condition,
            message,
            span,
            details,
            ..
        } in assertions
        {
            let span = generated_at(*span);
            let test = respanned(condition.clone(), span);
            let message = respanned(details.clone().unwrap_or(quote!(#message)), span);
            let test = quote_spanned!(span=> ::core::assert!(#test, "{}", #message));
            if !mentions_self(condition.clone()) {
                checks.items.extend(quote!(const _: () = #test;));
            } else if placement.has_concrete_self {
                // A length is evaluated with the types, so even by `cargo check`.
                checks.statements.extend(quote!(let _: [(); { #test; 0 }];));
            } else {
                // This waits until the function is compiled, and so still comes before any call.
                checks.statements.extend(quote!(const { #test };));
            }
        }
        checks
    }
}

/// A span that errors show at `place`, but that lints skip as the work of a macro. Unlike an
/// `allow`, this cannot clash with the user's `forbid`.
pub fn generated_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

pub fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |mut token: TokenTree| {
        match &token {
            // It names the crate that its span comes from.
            TokenTree::Ident(name) if name == "$crate" => return token,
            TokenTree::Group(group) => {
                token = Group::new(group.delimiter(), respanned(group.stream(), span)).into();
            }
            _ => {}
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}

fn mentions_self(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == "Self",
        TokenTree::Group(group) => mentions_self(group.stream()),
        _ => false,
    })
}
