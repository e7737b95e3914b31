//! Turns a diagnostic into tokens that make the compiler print it.
//!
//! On stable Rust a macro can give a message one span only. So that one mistake stays one error,
//! the other places are quoted in the message's text, each with a `file:line:column` to follow.

use crate::quotation::Quotation;
use probround_syntax::{Diagnostic, Extent};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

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
    diagnostic.render(|place| Quotation::of_span(place.start).to_string())
}
