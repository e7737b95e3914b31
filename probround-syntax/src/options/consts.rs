//! The parts of an option's number that only Rust can tell, such as `MAX_SPEED` or `1 << 10`.

use super::{Given, Options};
use crate::assertion::{stale, Assertion};
use crate::diagnostic::{Diagnostic, Extent};
use crate::scope::{segments, Doubt, Meaning, Names, Namespace, Scope, Surroundings};
use probround_core::{Format, Inputs};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, ToTokens};
use std::cell::{OnceCell, RefCell};
use syn::{Expr, ExprLit, FnArg, Lit, Pat, Path, Signature, UnOp};

/// The annotated function, as a place in which Rust can be run. The lowering implements it.
pub(crate) trait Function {
    fn signature(&self) -> &Signature;

    fn surroundings(&self) -> &Surroundings<'_>;

    /// The value of `written` if it is a constant number, and what the compiler is to confirm of it.
    fn number(
        &self,
        written: &Expr,
        options: &Options,
    ) -> Result<(Option<f64>, Vec<Assertion>), Diagnostic>;

    fn kind(&self, written: &Expr, options: &Options) -> Kind;
}

/// What kind of value a constant expression has.
pub(crate) enum Kind {
    /// The variant of this name, which has no fields.
    Variant(String),
    Other,
    /// Its value cannot be found.
    Unseen,
}

/// Evaluates constant expressions as if they stood in the annotated function.
#[derive(Default)]
pub(super) struct Consts<'a> {
    /// Absent for options that belong to no function.
    pub function: Option<&'a dyn Function>,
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
        let Some(function) = self.function else {
            return true;
        };
        if self.given(path).is_some() {
            return false;
        }
        let written = segments(path);
        let file = OnceCell::new();
        let names = Names::new(&function.signature().ident, function.surroundings(), &file);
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
        let function = self.function.ok_or_else(not_constant)?;
        if is_parameter(function.signature(), written) {
            let name = written.to_token_stream();
            return Err(Diagnostic::at(
                written,
                format!("an option cannot depend on the input `{name}`"),
            )
            .help("make inputs that depend on each other with `args`, as in `args = |x: f32, step: f32| (x, x + step)`"));
        }

        let (number, assertions) = function.number(written, &self.options())?;
        self.assertions.borrow_mut().extend(assertions);
        number.ok_or_else(not_constant)
    }

    /// What `written` is, if it is the name of a const.
    pub fn kind(&self, written: &Expr) -> Kind {
        match self.function {
            Some(function) => function.kind(written, &self.options()),
            None => Kind::Unseen,
        }
    }

    /// The options that say what names mean, and no others.
    fn options(&self) -> Options {
        Options {
            given: self.given.clone(),
            precision: self.precision,
            ..Options::parse(TokenStream::new()).expect("every option has a default")
        }
    }
}

fn is_parameter(signature: &Signature, written: &Expr) -> bool {
    signature.inputs.iter().any(|input| match (input, written) {
        (FnArg::Typed(typed), Expr::Path(name)) => {
            matches!(&*typed.pat, Pat::Ident(parameter) if name.path.is_ident(&parameter.ident))
        }
        _ => false,
    })
}
