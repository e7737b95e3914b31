//! Loops, and the blocks that `break` can leave.

mod draws;
mod unreached;
mod unrolling;

pub(crate) use unrolling::Unrolling;

use super::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use probround_core::Condition;
use syn::{Block, Expr, ExprForLoop, Label, Lifetime};

impl<'a> Machine<'a> {
    /// Runs `body` as the target of `break`, and tells it the target's number.
    pub fn breakable(
        &mut self,
        label: Option<&'a Label>,
        is_loop: bool,
        body: &mut dyn FnMut(&mut Self, usize) -> Run<'a>,
    ) -> Run<'a> {
        let id = self.loops.len();
        self.loops.push((label.map(|label| &label.name), is_loop));
        let result = self.catch(Target::Break(id), &mut |this| body(this, id));
        self.loops.truncate(id);
        result
    }

    /// The number of the loop or block that a `break` or `continue` names.
    pub fn loop_named(&self, label: Option<&Lifetime>) -> Run<'a, usize> {
        let is_it = |&(own, is_loop): &(Option<&Lifetime>, bool)| match label {
            Some(label) => own.is_some_and(|own| own.ident == label.ident),
            None => is_loop,
        };
        self.loops.iter().rposition(is_it).map_or_else(
            || self.refuse("there is no such loop", "check the label"),
            Ok,
        )
    }

    pub fn for_loop(&mut self, expr: &'a ExprForLoop) -> Run<'a> {
        let items = self.value(&expr.expr)?;
        let items = self.nested(At::Expr(&expr.expr), |this| this.iterate(items))?;
        self.breakable(expr.label.as_ref(), true, &mut |this, id| {
            this.each(&items, &mut |this, item| {
                let turn = &mut |this: &mut Self| {
                    this.bind(&expr.pat, item.clone())?;
                    this.block(&expr.body, &Ty::Any)
                };
                this.catch(Target::Continue(id), turn).map(drop)
            })?;
            Ok(Value::Unit)
        })
    }

    /// `while`, or `loop` if there is no condition.
    pub fn while_loop(
        &mut self,
        label: Option<&'a Label>,
        condition: Option<&'a Expr>,
        body: &'a Block,
    ) -> Run<'a> {
        let departures = self.departures.len();
        self.breakable(label, true, &mut |this, id| loop {
            this.check_open_exits(departures)?;
            this.catch(Target::Continue(id), &mut |this| {
                let goes_on =
                    condition.map_or(Ok(Condition::Known(true)), |expr| this.condition(expr))?;
                if goes_on != Condition::Known(true) {
                    this.branch(goes_on, &mut |_| Ok(Value::Unit), &mut |this| {
                        this.exit(Target::Break(id), Value::Unit)
                    })?;
                }
                this.block(body, &Ty::Any)
            })?;
        })
    }
}
