//! Blocks, statements, `if` and `match`.

use crate::gather::Gather;
use crate::lower::library::names;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::at::{address, At};
use crate::lower::values::location::Location;
use crate::lower::values::memory::Name;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::Scope;
use probround_core::Condition;
use std::rc::Rc;
use syn::{Arm, BinOp, Block, Expr, ExprBinary, ExprIf, ExprMatch, Item, Local, Pat, Stmt};

impl<'a> Machine<'a> {
    pub fn block(&mut self, block: &'a Block, expected: &Ty<'a>) -> Run<'a> {
        let variables = self.memory.len();
        let outer = self.enter_items(block)?;
        let mut result = self.statements(&block.stmts, expected);
        if let Err(Stop::Exit(_)) = result {
            result = self.write_no_items(&block.stmts).and(result);
        }
        self.memory.truncate(variables);
        if let Some(outer) = outer {
            self.context.scope = outer;
        }
        result
    }

    /// Brings the block's items into scope, if it has any, and returns the scope around it.
    fn enter_items(&mut self, block: &'a Block) -> Run<'a, Option<Scope<'a>>> {
        if !block.stmts.iter().any(|own| matches!(own, Stmt::Item(_))) {
            return Ok(None);
        }
        let inner = Scope::Block(Rc::new((&block.stmts, self.context.scope.clone())));
        if self.checked.insert(address(block), ()) {
            let is_hidden = |name: &Name| {
                self.known
                    .names
                    .declares(&inner, &name.text, names::exports)
            };
            let hidden = self
                .visible()
                .filter_map(|variable| variable.name.clone())
                .find(is_hidden);
            if let Some(name) = hidden {
                self.at = At::token(block.brace_token.span.open(), block);
                return self.refuse(
                    format!("an item of this block hides the variable `{}`", name.text),
                    "rename one of them",
                );
            }
        }
        Ok(Some(std::mem::replace(&mut self.context.scope, inner)))
    }

    pub fn statements(&mut self, statements: &'a [Stmt], expected: &Ty<'a>) -> Run<'a> {
        let mut value = Value::Unit;
        for (index, statement) in statements.iter().enumerate() {
            let expected = if index + 1 == statements.len() {
                expected
            } else {
                &Ty::Any
            };
            value = match statement {
                Stmt::Local(local) => self
                    .nested(At::token(local.let_token.span, local), |this| {
                        this.local(local)
                    })?,
                Stmt::Item(Item::Macro(rules)) => {
                    self.define_macro(rules);
                    value
                }
                Stmt::Item(_) => value,
                Stmt::Expr(expr, None) => self.eval(expr, expected)?,
                Stmt::Expr(expr, Some(_)) => self.value(expr).map(|_| Value::Unit)?,
                // One that writes nothing leaves the block's value to the one before, as in `cfg_if!`.
                Stmt::Macro(call) => match self.macro_statement(call, expected)? {
                    Value::Unit if call.semi_token.is_none() => value,
                    own => own,
                },
            };
        }
        Ok(value)
    }

    fn local(&mut self, local: &'a Local) -> Run<'a> {
        self.unconditional(&local.attrs)?;
        let (pattern, ty) = match &local.pat {
            Pat::Type(typed) => (&*typed.pat, Some(self.ty(&typed.ty)?)),
            pattern => (pattern, None),
        };
        let Some(init) = &local.init else {
            self.note_local(local);
            let refusal = self.refusal(
                "this variable may be used before it has a value",
                "give it a value where it is declared",
            );
            return self
                .bind(
                    pattern,
                    Value::unknown(ty.unwrap_or_else(Ty::hole), refusal),
                )
                .map(|()| Value::Unit);
        };
        let expected = ty.clone().unwrap_or_else(|| implied_type(local));
        let mut location = self.scrutinee(&init.expr, &[pattern], &expected)?;
        if let Some(ty) = &ty {
            let value = self.coerce(self.read(&location)?, ty)?;
            if let Location::Temporary(own) = &mut location {
                *own = value;
            }
        }
        if let Some((_, diverge)) = &init.diverge {
            let matches = self.test(pattern, &self.read(&location)?)?;
            self.branch(matches, &mut |_| Ok(Value::Unit), &mut |this| {
                this.value(diverge)
            })?;
        }
        self.note_local(local);
        self.bind_place(pattern, location).map(|()| Value::Unit)
    }

    /// Evaluates the condition of an `if` or `while`, whose `let`s leave their variables in scope.
    pub fn condition(&mut self, expr: &'a Expr) -> Run<'a, Condition> {
        let expr = self.unwrapped(expr)?;
        self.nested(At::Expr(expr), |this| match expr {
            Expr::Let(binding) => {
                let location = this.scrutinee(&binding.expr, &[&binding.pat], &Ty::Any)?;
                this.try_bind(&binding.pat, location)
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                match this.condition(&both.left)? {
                    Condition::Known(true) => this.condition(&both.right),
                    left => this.short_circuit(left, false, &mut |this| this.value(&both.right)),
                }
            }
            _ => this.value(expr).and_then(|value| this.truth(value)),
        })
    }

    pub fn if_else(&mut self, expr: &'a ExprIf, expected: &Ty<'a>) -> Run<'a> {
        if let (Expr::Macro(call), None) = (&*expr.cond, &expr.else_branch) {
            // Checks that only some builds make. A run that fails them counts as a failure in all.
            if self.standard_macro(&call.mac)? == "cfg" {
                return self.without_effects("this code under `cfg!`", |this| {
                    this.block(&expr.then_branch, expected)
                });
            }
        }
        let variables = self.memory.len();
        let result = self.chain(&conditions(&expr.cond), expr, variables, expected);
        self.memory.truncate(variables);
        result
    }

    /// Runs an `if` from the first of `conditions` on. The `else` sees only so many `variables`.
    fn chain(
        &mut self,
        conditions: &[&'a Expr],
        expr: &'a ExprIf,
        variables: usize,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let [first, rest @ ..] = conditions else {
            return self.block(&expr.then_branch, expected);
        };
        let condition = self.condition(first)?;
        self.branch(
            condition,
            &mut |this| this.chain(rest, expr, variables, expected),
            &mut |this| {
                this.memory.hide(variables);
                match &expr.else_branch {
                    Some((_, otherwise)) => this.eval(otherwise, expected),
                    None => Ok(Value::Unit),
                }
            },
        )
    }

    pub fn match_expr(&mut self, expr: &'a ExprMatch, expected: &Ty<'a>) -> Run<'a> {
        let patterns: Vec<_> = expr.arms.iter().map(|arm| &arm.pat).gather();
        let location = self.scrutinee(&expr.expr, &patterns, &Ty::Any)?;
        self.match_arms(&location, &expr.arms, expected)
    }

    fn match_arms(&mut self, value: &Location<'a>, arms: &'a [Arm], expected: &Ty<'a>) -> Run<'a> {
        let variables = self.memory.len();
        let result = self.first_match(value, arms, expected);
        self.memory.truncate(variables);
        result
    }

    fn first_match(&mut self, value: &Location<'a>, arms: &'a [Arm], expected: &Ty<'a>) -> Run<'a> {
        let variables = self.memory.len();
        for (index, arm) in arms.iter().enumerate() {
            self.unconditional(&arm.attrs)?;
            let rest = &arms[index + 1..];
            let condition = match &arm.pat {
                Pat::Guard(guarded) => match self.try_bind(&arm.pat, value.clone())? {
                    Condition::Known(true) => self.condition(&guarded.guard)?,
                    matches => {
                        self.short_circuit(matches, false, &mut |this| this.value(&guarded.guard))?
                    }
                },
                pattern => self.try_bind(pattern, value.clone())?,
            };
            if condition == Condition::Known(false) {
                self.known.types.doubt();
                self.memory.truncate(variables);
            } else if rest.is_empty() {
                // The compiler has checked that one arm matches.
                return self.eval(&arm.body, expected);
            } else {
                return self.branch(
                    condition,
                    &mut |this| this.eval(&arm.body, expected),
                    &mut |this| {
                        this.memory.hide(variables);
                        this.nested(this.at, |this| this.match_arms(value, rest, expected))
                    },
                );
            }
        }
        self.panic()
    }
}

/// The parts of a condition that are tested one inside the other, so that each `let` among them
/// binds for what follows.
fn conditions(mut condition: &Expr) -> Vec<&Expr> {
    let (mut parts, mut needed, mut rest) = (Vec::new(), 0, condition);
    while let Expr::Binary(
        both @ ExprBinary {
            op: BinOp::And(_), ..
        },
    ) = rest
    {
        parts.push(&*both.right);
        rest = &both.left;
        if let Expr::Let(_) = *both.right {
            (needed, condition) = (parts.len(), rest);
        }
    }
    parts.truncate(needed);
    parts.push(condition);
    parts.reverse();
    parts
}

/// The array type that a `let` with a pattern such as `[a, b]` gives its value.
fn implied_type<'a>(local: &Local) -> Ty<'a> {
    let is_plain = |element: &Pat| {
        !matches!(
            element,
            Pat::Rest(_)
                | Pat::Ident(syn::PatIdent {
                    subpat: Some(_),
                    ..
                })
        )
    };
    match (&local.pat, &local.init) {
        (Pat::Slice(slice), Some(init))
            if init.diverge.is_none() && slice.elems.iter().all(is_plain) =>
        {
            Ty::array(Ty::Any, Ty::Const(slice.elems.len() as i128))
        }
        (Pat::Tuple(tuple), Some(init))
            if tuple.elems.iter().all(is_plain)
                && matches!(&*init.expr, Expr::MethodCall(call) if call.method == "into") =>
        {
            Ty::Tuple(vec![Ty::Any; tuple.elems.len()].into())
        }
        _ => Ty::Any,
    }
}
