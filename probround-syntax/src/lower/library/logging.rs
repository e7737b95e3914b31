//! The macros of `log` and `tracing`.
//!
//! They evaluate their arguments only if a logger wants them, so those must have no effect.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::span;
use crate::lower::values::value::Value;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::{Expr, Macro};

/// Whether `path` is that of a macro that logs, or that makes a span.
pub(super) fn is_logging(path: &[String]) -> bool {
    let [root, .., name] = path else { return false };
    matches!(root.as_str(), "log" | "tracing")
        && matches!(
            name.trim_end_matches("_span"),
            "trace" | "debug" | "info" | "warn" | "error" | "log" | "event" | "span"
        )
}

impl<'a> Machine<'a> {
    pub(super) fn logging(&mut self, call: &'a Macro) -> Run<'a> {
        let parse = || {
            let values = values(call.tokens.clone());
            syn::parse2(quote::quote_spanned!(span::of_path(&call.path)=> [#values])).ok()
        };
        let Some(Expr::Array(arguments)) = self.known.arena.get_or_make(call, parse) else {
            return self.unreadable_arguments();
        };
        self.known.types.doubt();
        self.without_effects("this logging call", |this| {
            for argument in &arguments.elems {
                let value = match argument {
                    Expr::Assign(named) => &named.right,
                    _ => argument,
                };
                // A name cannot have an effect, and may be a level or a target that is not modelled.
                if !matches!(value, Expr::Path(_)) {
                    this.value(value)?;
                }
            }
            Ok(Value::Text)
        })
    }
}

/// The arguments as a list of expressions, without the syntax that only these macros have:
/// `target:` and its like, `;`, braces around fields, and the marks `?`, `%` and `:?`.
fn values(arguments: TokenStream) -> TokenStream {
    let is = |token: Option<&TokenTree>, marks: &str| matches!(token, Some(TokenTree::Punct(punct)) if marks.contains(punct.as_char()));
    let (tokens, mut kept): (Vec<_>, Vec<TokenTree>) = (arguments.into_iter().gather(), Vec::new());
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let (is_first, next) = (
            kept.is_empty() || is(kept.last(), ","),
            tokens.get(index + 1),
        );
        let is_label = is(next, ":") && !is(tokens.get(index + 2), ":");
        match token {
            TokenTree::Punct(punct) if punct.as_char() == ';' => {
                kept.push(proc_macro2::Punct::new(',', Spacing::Alone).into());
            }
            _ if is(Some(token), "?%") && (is_first || is(kept.last(), "=")) => {}
            TokenTree::Ident(name) if is_first && is_label => {
                if ["target", "parent", "name", "logger"]
                    .iter()
                    .any(|label| name == label)
                {
                    index += 1;
                } else {
                    kept.push(token.clone());
                    index += 2;
                }
            }
            TokenTree::Group(fields) if is_first && fields.delimiter() == Delimiter::Brace => {
                kept.extend(values(fields.stream()));
                kept.pop_if(|last| is(Some(last), ","));
            }
            _ => kept.push(token.clone()),
        }
        index += 1;
    }
    kept.into_iter().collect()
}
