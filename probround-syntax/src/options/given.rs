//! The entries of `given(...)`.

use super::spelling::{is_camel_case, spelling};
use super::value::{assignments, list, ungrouped};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use proc_macro2::{TokenStream, TokenTree};
use quote::{quote_spanned, ToTokens};
use std::fmt;
use syn::{Expr, Meta, Path, Type};

/// A generic parameter, or a const that cannot be seen: `path::K = 1.11`.
#[derive(Clone, Debug)]
pub(crate) struct Given {
    /// The const or parameter, as the function spells it.
    pub path: Path,
    /// Its value, which is left as Rust to be read like the const's own definition.
    pub value: Expr,
    /// The same tokens as a type, if they can be one.
    pub ty: Option<Type>,
}

impl Given {
    pub fn new(path: Path, value: Expr) -> Self {
        let ty = syn::parse2(value.to_token_stream()).ok();
        Self { path, value, ty }
    }

    pub fn text(&self) -> String {
        spelling(self.value.to_token_stream())
    }
}

pub(super) fn parse(option: &Meta) -> Result<Vec<Given>, Diagnostic> {
    let entries = assignments(
        with_turbofish(list(option)?),
        "path::K = 1.5",
        ConstPath::parse,
    )?;
    Ok(entries
        .into_iter()
        .map(|(ConstPath(path), value)| Given::new(path, value))
        .gather())
}

/// Writes `Vec3<f32>` as `Vec3::<f32>`, which is an expression too.
fn with_turbofish(tokens: TokenStream) -> TokenStream {
    let (mut written, mut follows_type) = (TokenStream::new(), false);
    for token in tokens {
        if follows_type && matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '<') {
            written.extend(quote_spanned!(token.span()=> ::));
        }
        follows_type = matches!(&token, TokenTree::Ident(name) if is_camel_case(&name.to_string()));
        token.to_tokens(&mut written);
    }
    written
}

/// The left side of an entry of `given(...)`.
struct ConstPath(Path);

impl ConstPath {
    fn parse(written: &Expr) -> Result<Self, Diagnostic> {
        match ungrouped(written) {
            Expr::Path(name) if name.qself.is_none() => Ok(Self(name.path.clone())),
            other => Err(Diagnostic::at(
                other,
                "expected the path of a const, such as `path::K`",
            )),
        }
    }
}

impl fmt::Display for ConstPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.to_token_stream().to_string().replace(' ', ""))
    }
}
