//! The standard macros that numeric code uses. One that is neither standard nor in sight could
//! do anything, and is refused.

use super::logging::is_logging;
use super::names;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::operator::Operator;
use crate::lower::values::span;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, segments, Meaning, Namespace};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Expr, Macro, Stmt, StmtMacro};

impl<'a> Machine<'a> {
    pub fn macro_statement(&mut self, call: &'a StmtMacro, expected: &Ty<'a>) -> Run<'a> {
        let value = self.nested(At::token(span::of_path(&call.mac.path), call), |this| {
            if scope::is_conditional(&call.attrs)
                && this.standard_macro(&call.mac)?.contains("assert")
            {
                return this.without_effects("this assertion under `cfg`", |this| {
                    this.macro_call(&call.mac, expected)
                });
            }
            this.unconditional(&call.attrs)?;
            match this.expanded(&call.mac, true)? {
                Some(Expr::Block(output)) if has_items(&output.block.stmts) => this.refuse_items(),
                Some(Expr::Block(output)) => this.statements(&output.block.stmts, expected),
                _ => this.macro_call(&call.mac, expected),
            }
        })?;
        Ok(if call.semi_token.is_some() {
            Value::Unit
        } else {
            value
        })
    }

    /// The items that a macro writes are in scope in its whole block, even if the call is not reached.
    pub fn write_no_items(&mut self, statements: &'a [Stmt]) -> Run<'a, ()> {
        for statement in statements {
            let Stmt::Macro(call) = statement else {
                continue;
            };
            self.nested(
                At::token(span::of_path(&call.mac.path), call),
                |this| match this.expanded(&call.mac, true) {
                    Ok(Some(Expr::Block(output))) if has_items(&output.block.stmts) => {
                        this.refuse_items()
                    }
                    Ok(Some(Expr::Block(output))) => this.write_no_items(&output.block.stmts),
                    _ => Ok(()),
                },
            )?;
        }
        Ok(())
    }

    fn refuse_items<T>(&self) -> Run<'a, T> {
        self.refuse(
            "items that a macro writes inside a function are not followed",
            "call the macro outside the function",
        )
    }

    /// The name of the standard macro that `call` is of, or else an empty one.
    pub fn standard_macro(&mut self, call: &'a Macro) -> Run<'a, String> {
        let Meaning::Outside(mut path) = self.resolve(&call.path, Namespace::Macros)? else {
            return Ok(String::new());
        };
        if is_logging(&path) {
            return Ok("log".to_owned());
        } else if path == ["smallvec", "smallvec"] {
            return Ok("vec".to_owned());
        }
        let name = path.pop().filter(|name| names::is_standard_macro(name));
        Ok(name
            .filter(|_| path.is_empty() || path == ["std"])
            .unwrap_or_default())
    }

    pub fn macro_call(&mut self, call: &'a Macro, expected: &Ty<'a>) -> Run<'a> {
        let name = self.standard_macro(call)?;
        match name.as_str() {
            "panic" | "unreachable" | "todo" | "unimplemented" => self.panic(),
            "vec" | "matches" => {
                let expr = self.expansion(call, &name)?;
                let value = self.eval(expr, expected)?;
                // Unlike an array, `vec![x; n]` clones.
                match expr {
                    Expr::Repeat(_) => self.clone_of(value),
                    _ => Ok(value),
                }
            }
            "assert" | "assert_eq" | "assert_ne" => self.assertion(call, &name),
            "debug_assert" | "debug_assert_eq" | "debug_assert_ne" => {
                self.without_effects("this debug assertion", |this| this.assertion(call, &name))
            }
            "log" => self.logging(call),
            "stringify" | "concat" | "module_path" => Ok(Value::Text),
            "dbg" => match self.macro_arguments(call)?[..] {
                [value] => self.eval(value, expected),
                _ => self.wrong_count(1),
            },
            "format" | "print" | "println" | "eprint" | "eprintln" => {
                for argument in self.macro_arguments(call)? {
                    self.value(if let Expr::Assign(named) = argument {
                        &named.right
                    } else {
                        argument
                    })?;
                }
                Ok(if name == "format" {
                    Value::Text
                } else {
                    Value::Unit
                })
            }
            "cfg" => self.refuse(
                "cannot tell what `cfg!` gives",
                "put `#[cfg]` on whole functions, and annotate each version",
            ),
            _ => self.unfollowed_macro(call),
        }
    }

    pub fn unfollowed_macro<T>(&mut self, call: &'a Macro) -> Run<'a, T> {
        self.at = At::token(span::of_path(&call.path), call);
        let message = format!(
            "the macro `{}!` is not followed",
            segments(&call.path).join("::")
        );
        Err(self
            .unseen(
                message,
                "use a `macro_rules!` macro whose source can be read, or write out what it expands to",
            )
            .into())
    }

    /// A run that fails an assertion returns no result, and so counts as a failure.
    fn assertion(&mut self, call: &'a Macro, name: &str) -> Run<'a> {
        let operator = [("_eq", Operator::Equal), ("_ne", Operator::NotEqual)]
            .into_iter()
            .find(|(end, _)| name.ends_with(end));
        let origin = self.origin("assertion");
        // The message is not evaluated, and may decide a type.
        self.known.types.doubt();
        let holds = match (operator, &self.macro_arguments(call)?[..]) {
            (None, [condition, ..]) => self.value(condition)?,
            (Some((_, operator)), [left, right, ..]) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                self.operate(operator, left, right)?
            }
            _ => return self.wrong_count(1 + usize::from(operator.is_some())),
        };
        match self.truth(holds)? {
            probround_core::Condition::Known(false) => self.panic(),
            holds => {
                self.builder.require(holds, origin);
                Ok(Value::Unit)
            }
        }
    }

    fn macro_arguments(&mut self, call: &'a Macro) -> Run<'a, Vec<&'a Expr>> {
        match self.expansion(call, "vec")? {
            Expr::Array(array) => Ok(array.elems.iter().gather()),
            _ => self.unreadable_arguments(),
        }
    }

    /// The call as an expression: a `match` for `matches!`, and otherwise an array of its arguments.
    fn expansion(&mut self, call: &'a Macro, name: &str) -> Run<'a, &'a Expr> {
        let parse = || {
            let tokens = &call.tokens;
            let span = span::of_path(&call.path);
            syn::parse2(if name == "matches" {
                as_match(tokens.clone())
            } else {
                quote::quote_spanned!(span=> [#tokens])
            })
            .ok()
        };
        self.known
            .arena
            .get_or_make(call, parse)
            .map_or_else(|| self.unreadable_arguments(), Ok)
    }

    pub(super) fn unreadable_arguments<T>(&self) -> Run<'a, T> {
        self.refuse(
            "cannot read the arguments of this macro",
            "pass it plain expressions",
        )
    }
}

fn as_match(arguments: TokenStream) -> TokenStream {
    let is_comma =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    let mut tokens = arguments.into_iter();
    let value: TokenStream = tokens
        .by_ref()
        .take_while(|token| !is_comma(token))
        .collect();
    let mut pattern: Vec<TokenTree> = tokens.gather();
    pattern.pop_if(|token| is_comma(token));
    quote!(match (#value) { #(#pattern)* => true, _ => false })
}

fn has_items(statements: &[Stmt]) -> bool {
    statements.iter().any(|own| matches!(own, Stmt::Item(_)))
}
