//! The piece of source that is being evaluated.

use super::span;
use proc_macro2::Span;
use syn::Expr;

/// The piece of source that is being evaluated.
#[derive(Clone, Copy)]
pub(crate) enum At<'a> {
    Expr(&'a Expr),
    /// A token, and the address of the syntax around it.
    Token(Span, usize),
}

impl At<'_> {
    pub fn token<T>(span: Span, node: &T) -> Self {
        Self::Token(span, address(node))
    }

    pub fn span(self) -> Span {
        match self {
            Self::Expr(expr) => span::of_expr(expr),
            Self::Token(span, _) => span,
        }
    }

    pub fn address(self) -> usize {
        match self {
            Self::Expr(expr) => address(expr),
            Self::Token(_, address) => address,
        }
    }
}

/// Identifies a piece of syntax. All syntax outlives all runs, and nothing is output in this order.
pub(crate) fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node) as usize
}
