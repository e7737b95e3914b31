//! The `args` option, which makes the arguments out of independent draws.

use super::spelling::spelling;
use super::value::value;
use crate::diagnostic::Diagnostic;
use quote::ToTokens;
use syn::{Expr, Meta, Pat};

/// `args = |x: f32, step: f32| (x, x + step)`, or `args = close_pair`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Args {
    /// The closure or the function's path, as Rust on one line.
    pub text: String,
    pub(crate) maker: Expr,
}

impl Args {
    pub(super) fn parse(option: &Meta) -> Result<Self, Diagnostic> {
        let maker = value(option)?;
        match maker {
            Expr::Closure(closure) => {
                let is_untyped = |input: &&Pat| !matches!(input, Pat::Type(_));
                if let Some(input) = closure.inputs.iter().find(is_untyped) {
                    let name = spelling(input.to_token_stream());
                    return Err(Diagnostic::at(input, format!("`{name}` needs a type"))
                        .help(format!("write it out, as in `{name}: f32`")));
                }
            }
            Expr::Path(_) => {}
            other => {
                return Err(
                    Diagnostic::at(other, "expected a closure, or the name of a function")
                        .help("write it as in `args = |x: f32, step: f32| (x, x + step)`"),
                )
            }
        }
        Ok(Self {
            text: spelling(maker.to_token_stream()),
            maker: maker.clone(),
        })
    }
}
