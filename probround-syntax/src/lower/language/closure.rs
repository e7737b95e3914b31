//! Closures: what they capture, and how they are run.

use super::branch::Target;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::callable::Callable;
use crate::lower::values::closure::Closure;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;
use syn::{ExprClosure, ReturnType};

impl<'a> Machine<'a> {
    pub fn closure(&mut self, expr: &'a ExprClosure) -> Run<'a> {
        if expr.asyncness.is_some() {
            return self.refuse(
                "`async` closures are not supported",
                "move the arithmetic to a plain function",
            );
        }
        // Its types come from where it is used, or it may never run.
        self.known.types.doubt();
        let visible: Vec<_> = self
            .visible()
            .filter(|variable| variable.name.is_some())
            .cloned()
            .gather();
        self.spend(2 + visible.len() / 2)?;
        let mut closure = Closure {
            expr,
            context: self.context.clone(),
            owned: Vec::new(),
        };
        if expr.capture.is_some() {
            let copies = visible.iter().rev().filter_map(|variable| {
                variable
                    .name
                    .clone()
                    .zip(self.memory.get(&variable.place()))
            });
            closure.owned = copies.gather();
        }
        closure.context.captured = if expr.capture.is_some() {
            Rc::new([])
        } else {
            visible.into()
        };
        Ok(Callable::Closure(closure).into())
    }

    pub fn run_closure(
        &mut self,
        closure: &Closure<'a>,
        arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let expr = closure.expr;
        if arguments.len() != expr.inputs.len() {
            return self.wrong_count(expr.inputs.len());
        }
        self.spend(closure.owned.len() / 4)?;
        let first = self.memory.len();
        self.within(closure.context.clone(), |this| {
            this.context.returns = match &expr.output {
                ReturnType::Type(_, ty) => this.ty(ty)?,
                ReturnType::Default => expected.clone(),
            };
            for (name, value) in &closure.owned {
                this.memory.push(Some(name.clone()), value.clone());
            }
            let (before, returns) = (
                this.memory.values.window(first, closure.owned.len()),
                this.context.returns.clone(),
            );
            let before = before.filter(|_| !closure.owned.is_empty());
            let result = this.catch(Target::Return, &mut |this| {
                for (pattern, value) in expr.inputs.iter().zip(&arguments) {
                    this.bind(pattern, value.clone())?;
                }
                this.eval(&expr.body, &returns)
            });
            let now = this.memory.values.window(first, closure.owned.len());
            this.memory.truncate(first);
            let value = result?;
            if let (Some(before), Some(now)) = (before, now) {
                if !this.is_unchanged(&before, &now)? {
                    this.at = At::token(expr.inputs_begin.span, expr);
                    return this.refuse(
                        "this `move` closure changes its own copy of a variable",
                        "leave `move` out, or use a `for` loop",
                    );
                }
            }
            match returns {
                Ty::Any => Ok(value),
                _ => this.returned(value, &returns),
            }
        })
    }
}
