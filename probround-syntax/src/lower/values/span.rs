//! The one token that stands for a piece of syntax in a message.
//!
//! `Spanned::span` prints the whole tree, which takes time and stack in proportion to its size.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Path};

pub(crate) fn of_path(path: &Path) -> Span {
    path.segments
        .last()
        .map_or_else(Span::call_site, |segment| segment.ident.span())
}

pub(crate) fn of_expr(mut expr: &Expr) -> Span {
    loop {
        expr = match expr {
            Expr::Call(call) => &call.func,
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            Expr::Array(array) => return array.bracket_token.span.join(),
            Expr::Assign(assign) => return assign.eq_token.span,
            Expr::Binary(binary) => return binary.op.span(),
            Expr::Block(block) => return block.block.brace_token.span.open(),
            Expr::Cast(cast) => return cast.as_token.span,
            Expr::Closure(closure) => return closure.inputs_begin.span,
            Expr::Field(field) => return field.member.span(),
            Expr::ForLoop(for_loop) => return for_loop.for_token.span,
            Expr::If(branch) => return branch.if_token.span,
            Expr::Index(index) => return index.bracket_token.span.join(),
            Expr::Let(binding) => return binding.let_token.span,
            Expr::Lit(literal) => return literal.lit.span(),
            Expr::Loop(endless) => return endless.loop_token.span,
            Expr::Macro(call) => return of_path(&call.mac.path),
            Expr::Match(branch) => return branch.match_token.span,
            Expr::MethodCall(call) => return call.method.span(),
            Expr::Path(path) => return of_path(&path.path),
            Expr::Range(range) => return range.limits.span(),
            Expr::Reference(reference) => return reference.and_token.span,
            Expr::Repeat(array) => return array.bracket_token.span.join(),
            Expr::Return(exit) => return exit.return_token.span,
            Expr::Struct(record) => return of_path(&record.path),
            Expr::Try(attempt) => return attempt.question_token.span,
            Expr::Tuple(tuple) => return tuple.paren_token.span.join(),
            Expr::Unary(unary) => return unary.op.span(),
            Expr::While(while_loop) => return while_loop.while_token.span,
            other => return other.span(),
        };
    }
}

/// The attributes that are written before `expr`.
pub(crate) fn attributes(expr: &Expr) -> &[Attribute] {
    macro_rules! attributes_of {
        ($($variant:ident)*) => {
            match expr {
                $(Expr::$variant(inner) => &inner.attrs,)*
                _ => &[],
            }
        };
    }
    attributes_of!(
        Array Assign Binary Block Break Call Cast Closure Const Continue Field ForLoop Group If
        Index Infer Let Lit Loop Macro Match MethodCall Paren Path Range Reference Repeat Return
        Struct Try Tuple Unary Unsafe While
    )
}
