//! Closures: what they capture, and how they are run.
//!
//! Rust captures places: a variable, a field, or what a reference points to, each by borrow or by
//! move, and in ways that differ between editions. None of that has to be worked out, because the
//! borrow checker lets no other code write to a borrowed place while the closure lives. So a part
//! of a variable that other code has written is one that the closure moved, reached through, or
//! does not use, and in each case the closure goes on seeing what it held at first.

use super::branch::Target;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::callable::Callable;
use crate::lower::values::closure::{Capture, Closure};
use crate::lower::values::context::Context;
use crate::lower::values::memory::{Place, Variable};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use std::cell::{Cell, RefCell};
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
        Ok(self.capturing(expr, self.context.clone(), visible, expr.capture.is_some()))
    }

    /// The closure that sees the `visible` variables, of which the innermost comes first.
    fn capturing(
        &mut self,
        expr: &'a ExprClosure,
        mut context: Context<'a>,
        visible: Vec<Variable>,
        is_move: bool,
    ) -> Value<'a> {
        let mut captures = Vec::new();
        for variable in visible.iter().rev() {
            let place = variable.place();
            if let (Some(name), Some(value)) = (variable.name.clone(), self.memory.get(&place)) {
                self.memory.watch(&place);
                captures.push(Capture {
                    name,
                    place,
                    value,
                    foreign_writes: RefCell::default(),
                    own_writes: RefCell::default(),
                });
            }
        }
        context.captured = if is_move { Rc::new([]) } else { visible.into() };
        let last_run = Cell::new(self.memory.time);
        Callable::Closure(Closure {
            expr,
            context,
            is_move,
            captures,
            last_run,
        })
        .into()
    }

    /// `function` for a caller that owns it and makes all its calls from here. A `move` closure
    /// gets variables for its copies, so that what one call writes to them the next one reads.
    pub fn with_state(&mut self, function: &Value<'a>) -> Run<'a> {
        let closure = match function {
            Value::Callable(callable) => match &**callable {
                Callable::Closure(closure) if closure.is_move => closure,
                _ => return Ok(function.clone()),
            },
            _ => return Ok(function.clone()),
        };
        self.spend(closure.captures.len() / 2)?;
        let first = self.memory.len();
        for capture in &closure.captures {
            self.memory
                .push(Some(capture.name.clone()), capture.value.clone());
        }
        let copies = self.memory.variables[first..]
            .iter()
            .rev()
            .cloned()
            .gather();
        self.memory.hide(first);
        Ok(self.capturing(closure.expr, closure.context.clone(), copies, false))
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
        self.spend(closure.captures.len() / 4)?;
        for argument in &arguments {
            // The caller could lend it, so the closure has not borrowed it.
            if let Value::Mutable(place) = argument {
                self.memory.note_write(place);
            }
        }
        let first = self.memory.len();
        self.within(closure.context.clone(), |this| {
            this.context.returns = match &expr.output {
                ReturnType::Type(_, ty) => this.ty(ty)?,
                ReturnType::Default => expected.clone(),
            };
            let (copies, returns) = (this.open(closure), this.context.returns.clone());
            let result = this.catch(Target::Return, &mut |this| {
                for (pattern, value) in expr.inputs.iter().zip(&arguments) {
                    this.bind(pattern, value.clone())?;
                }
                this.eval(&expr.body, &returns)
            });
            let closed = this.close(closure, &copies);
            this.memory.truncate(first);
            let value = result?;
            closed?;
            match returns {
                Ty::Any => Ok(value),
                _ => this.returned(value, &returns),
            }
        })
    }

    /// Brings the closure's variables into scope. For each, returns the copy that the closure is to
    /// use, unless it can use the variable itself.
    fn open(&mut self, closure: &Closure<'a>) -> Vec<Option<Place>> {
        let has_news = self.memory.time > closure.last_run.get();
        let mut copies = Vec::new();
        for capture in &closure.captures {
            let is_owned = closure.is_move || self.memory.writes(&capture.place).is_none();
            if has_news && !is_owned {
                self.note_writes(&capture.place, closure, &capture.foreign_writes);
            }
            let seen = match is_owned {
                true => Some(capture.value.clone()),
                false => self.seen_by(capture),
            };
            copies.push(seen.map(|value| {
                let copy = self.memory.push(Some(capture.name.clone()), value);
                self.memory.watch(&copy);
                copy
            }));
        }
        if !closure.is_move && self.memory.len() > self.context.floor {
            // Each copy takes its variable's place in the order in which names hide each other.
            let mut variables = self.context.captured.to_vec();
            for (capture, copy) in closure.captures.iter().zip(&copies) {
                let Some(copy) = copy else { continue };
                if let Some(own) = variables
                    .iter_mut()
                    .find(|own| own.place() == capture.place)
                {
                    own.move_to(copy);
                }
            }
            self.memory.hide(self.context.floor);
            self.context.captured = variables.into();
        }
        copies
    }

    /// What a closure sees of a living variable, if that is not what the variable holds.
    fn seen_by(&self, capture: &Capture<'a>) -> Option<Value<'a>> {
        let foreign = capture.foreign_writes.borrow();
        if foreign.is_empty() {
            return None;
        }
        let mut value = self.memory.get(&capture.place)?;
        for path in foreign.iter() {
            match (value.at_mut(path), capture.value.at(path)) {
                (Some(part), Some(first)) => *part = first.clone(),
                _ => value = capture.value.clone(),
            }
        }
        // Both may write to one part only on different arms of a branch.
        if overlap(&foreign, &capture.own_writes.borrow()) {
            value = Value::unknown(Ty::Any, self.contested(capture));
        }
        Some(value)
    }

    /// Carries what a run of the closure wrote to its `copies` over to the variables.
    fn close(&mut self, closure: &Closure<'a>, copies: &[Option<Place>]) -> Run<'a, ()> {
        if self.memory.time == closure.last_run.get() {
            return Ok(());
        }
        for (capture, copy) in closure.captures.iter().zip(copies) {
            let Some(copy) = copy else {
                self.note_writes(&capture.place, closure, &capture.own_writes);
                continue;
            };
            let written = RefCell::default();
            self.note_writes(copy, closure, &written);
            let written = written.into_inner();
            if written.is_empty() {
                continue;
            }
            let (before, now) = (vec![capture.value.clone()], vec![self.load(copy)?]);
            if closure.is_move || self.memory.writes(&capture.place).is_none() {
                if !self.is_unchanged(&before.into(), &now.into())? {
                    self.at = At::token(closure.expr.inputs_begin.span, closure.expr);
                    return self.refuse(
                        "this `move` closure changes its own copy of a variable",
                        "leave `move` out, or use a `for` loop",
                    );
                }
            } else if overlap(&written, &capture.foreign_writes.borrow()) {
                return Err(self.contested(capture).into());
            } else {
                for path in &written {
                    let part = self.load(&copy.clone().at(path))?;
                    self.store(&capture.place.clone().at(path), part)?;
                }
                self.note_writes(copy, closure, &capture.own_writes);
            }
        }
        closure.last_run.set(self.memory.time);
        Ok(())
    }

    /// Adds to `paths` the writes to `place` since the closure last ran.
    fn note_writes(&self, place: &Place, closure: &Closure<'a>, paths: &RefCell<Vec<Vec<usize>>>) {
        for write in self.memory.writes(place).unwrap_or_default() {
            if write.time > closure.last_run.get() && !paths.borrow().contains(&write.path) {
                paths.borrow_mut().push(write.path.clone());
            }
        }
    }

    fn contested(&self, capture: &Capture<'a>) -> Refusal {
        self.refusal(
            format!(
                "both this closure and the code around it change `{}`",
                capture.name.text
            ),
            "pass it to the closure as an argument",
        )
    }
}

/// Whether a path of `a` leads into one of `b`, or the other way round.
fn overlap(a: &[Vec<usize>], b: &[Vec<usize>]) -> bool {
    a.iter()
        .any(|a| b.iter().any(|b| a.starts_with(b) || b.starts_with(a)))
}
