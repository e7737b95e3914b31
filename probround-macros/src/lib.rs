//! The `round_off` attribute. Depend on [probround](https://docs.rs/probround), which re-exports
//! and documents it, rather than on this crate.

mod build;
mod cache;
mod checks;
mod constant;
mod expand;
mod fallback;
mod function;
mod host;
mod invocation;
mod message;
mod places;
mod quotation;
mod trail;
mod wrapped;

use proc_macro::TokenStream;

// The re-export in `probround` carries the documentation.
#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn round_off(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::expand(options.into(), item.into()).into()
}
