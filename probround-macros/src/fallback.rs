//! What is emitted when there is no threshold, so that the function's users see no further errors.

use crate::function::Function;
use crate::invocation::Invocation;
use crate::{constant, host, message};
use probround_core::Format;
use probround_syntax::options::ConstName;
use probround_syntax::Diagnostic;
use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use std::cmp::Ordering;

const DOC: &str = "The round-off threshold, which only a successful build can tell.";

/// The function and its const. An editor that cannot supply the source is shown no error for that,
/// and whoever only depends on the crate is shown none at all.
pub fn expand(invocation: &Invocation, format: Option<Format>, error: &Diagnostic) -> TokenStream {
    let Invocation {
        function,
        options,
        placement,
    } = invocation;
    let is_silent = (error.lacks_source && host::is_editor()) || host::is_dependency();
    let error = (!is_silent).then(|| message::error(error));
    let (ident, name) = (
        &function.signature.ident,
        ConstName::salvage(options.clone()),
    );
    let has_room = name.has_room(*placement);
    let rest = match name.for_function(ident).filter(|_| has_room) {
        Some(name) => {
            let format = format.unwrap_or_else(|| likely_format(function, options));
            // With the error as its value, the const fails no assertion that the user has on it.
            let value = error.unwrap_or_else(|| constant::value(f64::INFINITY, format));
            Some(constant::item(function, name, DOC, format, &value))
        }
        None => error,
    };
    let function = function.emit("", &TokenStream::new());
    quote!(#function #rest)
}

/// The float type that is named most in the nearest text that has one.
fn likely_format(function: &Function, options: &TokenStream) -> Format {
    let favourite = |text: String| match text
        .matches("f32")
        .count()
        .cmp(&text.matches("f64").count())
    {
        Ordering::Greater => Some(Format::F32),
        Ordering::Equal if !text.contains("f64") => None,
        _ => Some(Format::F64),
    };
    let signature = &function.signature;
    [
        signature.output.to_token_stream(),
        signature.inputs.to_token_stream(),
        options.clone(),
    ]
    .iter()
    .find_map(|tokens| favourite(tokens.to_string()))
    .or_else(|| favourite(host::source(signature.ident.span())?))
    .unwrap_or(Format::F32)
}
