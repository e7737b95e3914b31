//! The parts of an option's number that only Rust can tell, such as `MAX_SPEED` or `1 << 10`.

use super::{Given, Options};
use crate::diagnostic::{Diagnostic, Extent};
use crate::lower::{lower, stale, Assertion, Lowered, Picture, Refusal};
use crate::scope::{segments, Doubt, Meaning, Names, Namespace, Scope, Surroundings};
use probround_core::{Format, Inputs, Op, Program, Unary, Value};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use std::cell::{OnceCell, RefCell};
use syn::punctuated::Punctuated;
use syn::{Block, Expr, ExprLit, FnArg, Lit, Pat, Path, ReturnType, Signature, Stmt, UnOp};

/// Evaluates constant expressions as if they stood in the annotated function.
#[derive(Default)]
pub(super) struct Consts<'a> {
    /// Absent for options that belong to no function.
    pub function: Option<(&'a Signature, &'a Surroundings<'a>)>,
    pub given: Vec<Given>,
    pub precision: Option<Format>,
    pub inputs: Inputs,
    /// What the compiler is to confirm of the values found so far.
    pub assertions: RefCell<Vec<Assertion>>,
}

impl Consts<'_> {
    /// Whether `path`, spelt like a constant of the standard library, is that one. A user's `TAU`
    /// may well be a time constant.
    pub fn is_standard(&self, path: &Path, standard: f64) -> bool {
        let Some((signature, surroundings)) = self.function else {
            return true;
        };
        if self.given(path).is_some() {
            return false;
        }
        let written = segments(path);
        let file = OnceCell::new();
        let names = Names::new(&signature.ident, surroundings, &file);
        match names.resolve(&Scope::Home, &written, Namespace::Values, |_, _| None) {
            Ok(Meaning::Outside(meant)) if meant == written => {
                match &written[..] {
                    [_] => self.confirm_if_in_scope(path, standard),
                    [module, _] if module == "consts" => self.confirm(path, standard),
                    _ => {}
                }
                true
            }
            Ok(Meaning::Outside(meant)) if meant[0] == "std" && meant.last() == written.last() => {
                self.confirm(path, standard);
                true
            }
            // The name is in scope, and the compiler can tell which import supplies it.
            Err(Doubt::Glob) => {
                self.confirm(path, standard);
                true
            }
            _ => false,
        }
    }

    /// Has the compiler confirm that `path` is the standard constant, of either width. That also
    /// keeps an import that serves the attribute alone from counting as unused.
    fn confirm(&self, path: &Path, standard: f64) {
        let bits = (standard as f32).to_bits();
        self.assert_standard(
            path,
            quote!((#path as ::core::primitive::f32).to_bits() == #bits),
        );
    }

    /// As [`confirm`](Self::confirm), for a name that needs no import but that a glob or a macro
    /// may supply unseen. As a pattern it is that const if there is one, and else matches anything.
    fn confirm_if_in_scope(&self, name: &Path, standard: f64) {
        // With no suffix, the value takes the width of the const.
        let value = match standard {
            f64::INFINITY => quote!(1.0 / 0.0),
            f64::NEG_INFINITY => quote!(-1.0 / 0.0),
            finite => Literal::f64_unsuffixed(finite).into_token_stream(),
        };
        // Clippy objects to the digits, and builds nothing. An `allow` could clash with a `forbid`.
        let condition = quote!({
            #[cfg(not(clippy))]
            let is_standard = match #value { #name => true, _ => false };
            #[cfg(clippy)]
            let is_standard = true;
            is_standard
        });
        self.assert_standard(name, condition);
    }

    fn assert_standard(&self, path: &Path, condition: TokenStream) {
        let name = segments(path).join("::");
        let message = format!(
            "`{name}` is not the standard constant: state its value with `given({name} = ...)`"
        );
        let assertion = Assertion::new(condition, message, Extent::of(path).start);
        self.assertions.borrow_mut().push(assertion);
    }

    /// The float literal that `given(...)` states for `path`. Nothing in an option shows the width
    /// of the const, so the compiler is left to give the literal that type.
    pub fn stated_float(&self, path: &Path) -> Option<&Expr> {
        let given = self.given(path)?;
        let stated = &given.value;
        let size = match stated {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => &*unary.expr,
            other => other,
        };
        let Expr::Lit(ExprLit {
            lit: Lit::Float(literal),
            ..
        }) = size
        else {
            return None;
        };
        if !literal.suffix().is_empty() {
            return None;
        }
        let assertion = stale::assertion(
            path,
            stale::Stated::Float(given.text()),
            quote!([#path, #stated][1].to_bits() == #path.to_bits()),
            Extent::of(path).start,
        );
        self.assertions.borrow_mut().push(assertion);
        Some(stated)
    }

    fn given(&self, path: &Path) -> Option<&Given> {
        let written = segments(path);
        self.given
            .iter()
            .find(|given| segments(&given.path) == written)
    }

    /// The value that Rust gives `written`.
    pub fn value(&self, written: &Expr) -> Result<f64, Diagnostic> {
        let not_constant = || {
            Diagnostic::at(written, "expected a constant number")
                .help("use literals, consts and `+ - * /`, as in `2.0 * PI`")
        };
        let (signature, _) = self.function.ok_or_else(not_constant)?;
        if is_parameter(signature, written) {
            let name = written.to_token_stream();
            return Err(Diagnostic::at(
                written,
                format!("an option cannot depend on the input `{name}`"),
            )
            .help("make inputs that depend on each other with `args`, as in `args = |x: f32, step: f32| (x, x + step)`"));
        }

        let span = Extent::of(written).start;
        let lowered = self.lowered(
            span,
            quote_spanned!(span=> (#written) as ::core::primitive::f64),
        )?;
        self.assertions.borrow_mut().extend(lowered.assertions);
        constant_result(&lowered.program).ok_or_else(not_constant)
    }

    /// The shape of the value of `written`, whatever its type.
    pub fn picture(&self, written: &Expr) -> Result<Picture, Refusal> {
        let span = Extent::of(written).start;
        // The float gives the function a result to bound.
        match self
            .lowered(span, quote_spanned!(span=> (0f64, #written)))?
            .call
            .result
        {
            Picture::List(_, mut pair) => Ok(pair.pop().unwrap_or(Picture::Unknown)),
            _ => Ok(Picture::Unknown),
        }
    }

    /// Lowers `fn name() { value }`, in the place of the annotated function.
    fn lowered(&self, span: Span, value: TokenStream) -> Result<Lowered, Refusal> {
        let (Some((signature, surroundings)), Ok(value), Ok(plain)) =
            (self.function, syn::parse2(value), Options::parse(quote!()))
        else {
            return Err(Refusal::new(span, "expected a constant number"));
        };
        let signature = Signature {
            inputs: Punctuated::new(),
            output: ReturnType::Default,
            ..signature.clone()
        };
        let body = Block {
            brace_token: syn::token::Brace(span),
            stmts: vec![Stmt::Expr(value, None)],
        };
        let options = Options {
            given: self.given.clone(),
            precision: self.precision,
            ..plain
        };
        lower(&signature, &body, &options, surroundings)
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

fn is_parameter(signature: &Signature, written: &Expr) -> bool {
    signature.inputs.iter().any(|input| match (input, written) {
        (FnArg::Typed(typed), Expr::Path(name)) => {
            matches!(&*typed.pat, Pat::Ident(parameter) if name.path.is_ident(&parameter.ident))
        }
        _ => false,
    })
}
