//! Evaluates an expression by its kind.

use super::branch::Target;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::list::List;
use crate::lower::values::location::Access;
use crate::lower::values::span;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{typical, Range, Value};
use crate::scope;
use probround_core::Condition;
use std::rc::Rc;
use syn::{Attribute, Expr, ExprArray, ExprRange, ExprRepeat, ExprTuple, RangeLimits, UnOp};

impl<'a> Machine<'a> {
    pub fn value(&mut self, expr: &'a Expr) -> Run<'a> {
        self.eval(expr, &Ty::Any)
    }

    /// `expected` is the type that the surroundings give `expr`, where that is known beforehand.
    pub fn eval(&mut self, expr: &'a Expr, expected: &Ty<'a>) -> Run<'a> {
        let expr = self.unwrapped(expr)?;
        let result = self.nested(At::Expr(expr), |this| this.eval_here(expr, expected));
        if let Ok(Value::Bool(outcome)) = result {
            self.unrolling.note_test(outcome);
        }
        match expr {
            Expr::Binary(_) | Expr::Call(_) | Expr::MethodCall(_) | Expr::Unary(_) => {
                self.past_awaited(result)
            }
            _ => result,
        }
    }

    /// `expr` without its parentheses, visible or not, and expanded if it calls a macro in sight.
    pub fn unwrapped(&mut self, mut expr: &'a Expr) -> Run<'a, &'a Expr> {
        loop {
            self.unconditional(span::attributes(expr))?;
            expr = match expr {
                Expr::Paren(paren) => &paren.expr,
                Expr::Group(group) => &group.expr,
                Expr::Macro(call) => match self.expanded(&call.mac, false)? {
                    Some(output) => output,
                    None => return Ok(expr),
                },
                _ => return Ok(expr),
            };
        }
    }

    /// Refuses code that a `cfg` may leave out.
    pub fn unconditional(&mut self, attributes: &'a [Attribute]) -> Run<'a, ()> {
        if !scope::is_conditional(attributes) {
            return Ok(());
        }
        self.at = At::token(span::of_path(attributes[0].path()), &attributes[0]);
        self.refuse(
            "cannot tell whether `cfg` keeps this",
            "put the `cfg` on whole functions, and annotate each version",
        )
    }

    fn eval_here(&mut self, expr: &'a Expr, expected: &Ty<'a>) -> Run<'a> {
        match expr {
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Binary(_) => self.binary(expr),
            Expr::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => {
                self.unary(unary, expected)
            }
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) => self
                .locate_here(expr, Access::Read, expected)
                .and_then(|location| self.read(&location)),
            Expr::Call(call) => self.call_expr(call, &self.type_of_call(expr, expected)),
            Expr::MethodCall(call) => self.method_call(call, &self.type_of_call(expr, expected)),
            Expr::Cast(cast) => self.cast_expr(cast, expected),
            Expr::Block(block) if block.label.is_none() => self.block(&block.block, expected),
            Expr::If(branch) => self.if_else(branch, expected),
            Expr::ForLoop(for_loop) => self.for_loop(for_loop),
            _ => self.eval_uncommon(expr, expected),
        }
    }

    /// Kept apart so that its temporaries do not take stack at every level of a deep expression.
    fn eval_uncommon(&mut self, expr: &'a Expr, expected: &Ty<'a>) -> Run<'a> {
        match expr {
            Expr::Array(array) => self.array(array, expected),
            Expr::Assign(assign) => self.assignment(assign),
            Expr::Block(block) => self.breakable(block.label.as_ref(), false, &mut |this, _| {
                this.block(&block.block, expected)
            }),
            Expr::Break(exit) => {
                let value = exit
                    .expr
                    .as_ref()
                    .map_or(Ok(Value::Unit), |value| self.value(value))?;
                self.exit(Target::Break(self.loop_named(exit.label.as_ref())?), value)
            }
            Expr::Closure(closure) => self.closure(closure),
            Expr::Const(block) => self.block(&block.block, expected),
            Expr::Continue(exit) => self.exit(
                Target::Continue(self.loop_named(exit.label.as_ref())?),
                Value::Unit,
            ),
            Expr::Loop(endless) => self.while_loop(endless.label.as_ref(), None, &endless.body),
            Expr::Macro(call) => self.macro_call(&call.mac, expected),
            Expr::Match(branch) => self.match_expr(branch, expected),
            Expr::RawAddr(raw) => self.raw_borrow(raw),
            Expr::Range(range) => self.range(range),
            Expr::Reference(reference) => {
                let access = if reference.mutability.is_some() {
                    Access::Write
                } else {
                    Access::Read
                };
                let location = self.locate(&reference.expr, access, &expected.part(0))?;
                self.borrow(location, access)
            }
            Expr::Repeat(repeat) => self.repeat(repeat, expected),
            Expr::Return(exit) => {
                let returns = self.context.returns.clone();
                let value = exit
                    .expr
                    .as_ref()
                    .map_or(Ok(Value::Unit), |value| self.eval(value, &returns))?;
                let value = self.returned(value, &returns)?;
                self.exit(Target::Return, value)
            }
            Expr::Struct(record) => self.struct_literal(record, expected),
            Expr::Try(attempt) => self
                .eval(&attempt.expr, &Ty::option(expected.clone()))
                .and_then(|value| self.question_mark(&value)),
            Expr::Tuple(tuple) => self.tuple(tuple, expected),
            Expr::Unsafe(block) => self.block(&block.block, expected),
            Expr::While(while_loop) => self.while_loop(
                while_loop.label.as_ref(),
                Some(&while_loop.cond),
                &while_loop.body,
            ),
            Expr::Let(_) => self.refuse(
                "a `let` cannot follow a float comparison in one condition",
                "nest it in an `if` of its own",
            ),
            _ => self.refuse(
                "this kind of expression is not supported",
                "move the arithmetic to a plain function, and annotate that",
            ),
        }
    }

    pub fn truth(&mut self, value: Value<'a>) -> Run<'a, Condition> {
        match self.peel(value)? {
            Value::Bool(condition) => Ok(condition),
            other => self.mismatch("a `bool`", &other),
        }
    }

    fn tuple(&mut self, tuple: &'a ExprTuple, expected: &Ty<'a>) -> Run<'a> {
        if tuple.elems.is_empty() {
            return Ok(Value::Unit);
        }
        let parts = tuple
            .elems
            .iter()
            .enumerate()
            .map(|(index, part)| self.eval(part, &expected.part(index)));
        Ok(Value::Tuple(parts.try_gather()?.into()))
    }

    fn array(&mut self, array: &'a ExprArray, expected: &Ty<'a>) -> Run<'a> {
        if array.elems.is_empty() {
            return Ok(self.empty_vector(expected));
        }
        self.allocate(array.elems.len() as i128)?;
        let (mut elements, expected) = (List::new(), expected.part(0));
        for element in &array.elems {
            let element = self.eval(element, &expected)?;
            self.append(&mut elements, element)?;
        }
        Ok(Value::Array(elements))
    }

    /// Adds an element of the same type as the others.
    pub fn append(&mut self, elements: &mut List<Value<'a>>, element: Value<'a>) -> Run<'a, ()> {
        if let Some(first) = typical(elements) {
            self.same_type(first, &element)?;
        }
        if elements.len() == crate::lower::limits::ELEMENTS {
            self.allocate(elements.len() as i128 + 1)?;
        }
        elements.push(element);
        Ok(())
    }

    fn repeat(&mut self, repeat: &'a ExprRepeat, expected: &Ty<'a>) -> Run<'a> {
        let element = self.eval(&repeat.expr, &expected.part(0))?;
        let len = match &*repeat.len {
            Expr::Infer(_) => self.length(expected)?,
            len => {
                let len = self.value(len).and_then(|len| self.count(&len))?;
                self.allocate(len as i128)?
            }
        };
        Ok(Value::Array(vec![element; len].into()))
    }

    fn range(&mut self, range: &'a ExprRange) -> Run<'a> {
        let start = range
            .start
            .as_ref()
            .map(|start| self.value(start))
            .transpose()?;
        let end = range.end.as_ref().map(|end| self.value(end)).transpose()?;
        if let (Some(start), Some(end)) = (&start, &end) {
            self.same_type(start, end)?;
        }
        let is_inclusive = matches!(range.limits, RangeLimits::Closed(_));
        Ok(Value::Range(Rc::new(Range {
            start,
            end,
            is_inclusive,
        })))
    }
}
