//! Runs the constant expressions of the options, as if each were the annotated function's body.

use super::runs::lower;
use crate::diagnostic::{Diagnostic, Extent};
use crate::lower::{Assertion, Lowered, Picture, Refusal};
use crate::options::{Function, Kind, Options};
use crate::scope::Surroundings;
use probround_core::{Format, Op, Program, Unary, Value};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::punctuated::Punctuated;
use syn::{Block, Expr, ReturnType, Signature, Stmt};

impl Options {
    /// Parses what stands inside the `#[round_off(...)]` of the function with this signature.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse), if a const that an option names cannot be seen, and if the
    /// function's own const has no place to stand.
    pub fn of_function(
        tokens: TokenStream,
        signature: &Signature,
        surroundings: &Surroundings<'_>,
    ) -> Result<Self, Diagnostic> {
        Self::parse_for(
            tokens,
            &Annotated {
                signature,
                surroundings,
            },
        )
    }
}

struct Annotated<'a> {
    signature: &'a Signature,
    surroundings: &'a Surroundings<'a>,
}

impl Function for Annotated<'_> {
    fn signature(&self) -> &Signature {
        self.signature
    }

    fn surroundings(&self) -> &Surroundings<'_> {
        self.surroundings
    }

    fn number(
        &self,
        written: &Expr,
        options: &Options,
    ) -> Result<(Option<f64>, Vec<Assertion>), Diagnostic> {
        let span = Extent::of(written).start;
        let value = quote_spanned!(span=> (#written) as ::core::primitive::f64);
        let lowered = self.lowered(span, value, options)?;
        Ok((constant_result(&lowered.program), lowered.assertions))
    }

    fn kind(&self, written: &Expr, options: &Options) -> Kind {
        let span = Extent::of(written).start;
        // The float gives the function a result to bound.
        let value = quote_spanned!(span=> (0f64, #written));
        let Ok(Picture::List(_, mut pair)) = self
            .lowered(span, value, options)
            .map(|lowered| lowered.call.result)
        else {
            return Kind::Unseen;
        };
        match pair.pop() {
            Some(Picture::Record {
                variant, fields, ..
            }) if fields.is_empty() && !variant.is_empty() => Kind::Variant(variant),
            _ => Kind::Other,
        }
    }
}

impl Annotated<'_> {
    /// Lowers `fn name() { value }`, in the place of the annotated function.
    fn lowered(
        &self,
        span: Span,
        value: TokenStream,
        options: &Options,
    ) -> Result<Lowered, Refusal> {
        let Ok(value) = syn::parse2(value) else {
            return Err(Refusal::new(span, "expected a constant number"));
        };
        let signature = Signature {
            inputs: Punctuated::new(),
            output: ReturnType::Default,
            ..self.signature.clone()
        };
        let body = Block {
            brace_token: syn::token::Brace(span),
            stmts: vec![Stmt::Expr(value, None)],
        };
        lower(&signature, &body, options, self.surroundings)
    }
}

/// The result of a program without inputs, if it needs only operations that IEEE 754 pins down.
fn constant_result(program: &Program) -> Option<f64> {
    let mut values: Vec<Option<f64>> = Vec::new();
    for node in program.nodes() {
        let of = |operand: Value| values[operand.index()];
        let double = || {
            Some(match node.op {
                Op::Constant(position) => program.constants()[position].stored,
                Op::Convert(a) => of(a)?,
                Op::Neg(a) => -of(a)?,
                Op::Add(a, b) => of(a)? + of(b)?,
                Op::Sub(a, b) => of(a)? - of(b)?,
                Op::Mul(a, b) => of(a)? * of(b)?,
                Op::Div(a, b) => of(a)? / of(b)?,
                Op::Unary(Unary::Abs, a) => of(a)?.abs(),
                Op::Unary(Unary::Sqrt, a) => of(a)?.sqrt(),
                _ => return None,
            })
        };
        // For these operations, going through a double changes no `f32` result.
        values.push(match node.format == Format::F32 {
            true => double().map(|value| f64::from(value as f32)),
            false => double(),
        });
    }
    values[program.outputs()[0].index()]
}
