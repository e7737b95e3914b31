//! `=` and the compound assignments.

use super::operator::is_overloaded;
use super::place::member_name;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::deferred::is_typed_by_use;
use crate::lower::values::at::At;
use crate::lower::values::list::List;
use crate::lower::values::location;
use crate::lower::values::location::{Access, Location};
use crate::lower::values::memory::Place;
use crate::lower::values::operator::Operator;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::cell::RefCell;
use syn::{Expr, ExprAssign, ExprBinary};

/// What is done at the left side of an assignment.
type Change<'r, 'a> = &'r dyn Fn(&mut Machine<'a>, Location<'a>) -> Run<'a>;

impl<'a> Machine<'a> {
    pub fn assignment(&mut self, assign: &'a ExprAssign) -> Run<'a> {
        let ty = self.variable_type(&assign.left)?;
        let value = self.eval(&assign.right, &ty)?;
        self.assign(&assign.left, value).map(|()| Value::Unit)
    }

    /// `a += b` and the like.
    ///
    /// Rust evaluates the right side first if it sees that both are numbers, and else the left. The
    /// order shows only if the left side has an index, a call or a reference, and one side changes what the other
    /// reads.
    pub fn compound_assignment(&mut self, operator: Operator, binary: &'a ExprBinary) -> Run<'a> {
        let is_fixed = is_variable(&binary.left)
            && (matches!(*binary.left, Expr::Path(_)) || !may_assign(&binary.right));
        let start = (!is_fixed).then(|| self.memory.values.clone());
        let expected = match is_typed_by_use(&binary.right) && is_variable(&binary.left) {
            true => self
                .value(&binary.left)
                .and_then(|left| self.operand_type(operator, &binary.left, &left))?,
            false => Ty::Any,
        };
        let right = self.eval(&binary.right, &expected)?;
        let before = match start {
            Some(start) if !self.is_unchanged(&start, &self.memory.values.clone())? => Some(start),
            _ => None,
        };
        let may_be_call = self.may_be_opaque() || right.is_reference() || is_overloaded(&right);
        let between =
            RefCell::new((!is_variable(&binary.left)).then(|| self.memory.values.clone()));
        self.at_target(&binary.left, &|this, target| {
            let between = between.take();
            if may_be_call || is_overloaded(&this.read(&target)?) {
                if let Some(before) = &before {
                    this.check_order(&binary.left, &target, before.clone())?;
                }
                if let Some(between) = between {
                    if !matches!(*binary.right, Expr::Lit(_))
                        && !this.is_unchanged(&between, &this.memory.values.clone())?
                    {
                        return this.refuse(
                            "the left side may change what the right side reads",
                            "give its index a `let` of its own",
                        );
                    }
                }
            } else {
                drop(between);
            }
            this.operate_in_place(operator, target, right.clone())
        })
    }

    /// Refuses `left` unless it also leads to `target` in the state `before` the right side.
    fn check_order(
        &mut self,
        left: &'a Expr,
        target: &Location<'a>,
        mut before: List<Value<'a>>,
    ) -> Run<'a, ()> {
        // The right side may have left temporaries.
        (before.len()..self.memory.len()).for_each(|_| before.push(Value::Unit));
        let now = std::mem::replace(&mut self.memory.values, before);
        let variables = self.memory.len();
        let earlier = self.without_effects("the left side of this assignment", |this| {
            this.locate(left, Access::Write, &Ty::Any)
        })?;
        self.memory.truncate(variables);
        self.memory.values = now;
        match (earlier, target) {
            (Location::Place(a), Location::Place(b)) if a == *b => Ok(()),
            _ => self.refuse(
                "the right side changes where this assigns to",
                "give the right side a `let` of its own",
            ),
        }
    }

    /// Replaces the value at `place` with one of the same type.
    pub fn overwrite(&mut self, place: &Place, value: Value<'a>) -> Run<'a, ()> {
        let old = self.load(place)?;
        self.same_type(&old, &value)?;
        drop(old);
        self.store(place, value)
    }

    /// Assigns to the left side of `=`, which may destructure.
    fn assign(&mut self, target: &'a Expr, value: Value<'a>) -> Run<'a, ()> {
        let targets: Vec<_> = match self.unwrapped(target)? {
            Expr::Infer(_) => return Ok(()),
            Expr::Tuple(tuple) => tuple.elems.iter().gather(),
            Expr::Call(record) => record.args.iter().gather(),
            Expr::Array(array) => array.elems.iter().gather(),
            Expr::Struct(record) => {
                for field in &record.fields {
                    let name = member_name(&field.member);
                    let part = match &value {
                        Value::Record(shape, parts) => shape
                            .fields
                            .iter()
                            .position(|own| *own == name)
                            .and_then(|index| parts.get(index)),
                        _ => None,
                    };
                    let Some(part) = part else {
                        return self.mismatch(&format!("a value with the field `{name}`"), &value);
                    };
                    self.nested(self.at, |this| this.assign(&field.expr, part.clone()))?;
                }
                return Ok(());
            }
            _ => {
                return self
                    .at_target(target, &|this, location| {
                        let Location::Place(place) = location else {
                            return this.refuse(
                                "cannot follow this assignment",
                                "assign to a variable, or to a part of one",
                            );
                        };
                        this.overwrite(&place, value.clone()).map(|()| Value::Unit)
                    })
                    .map(drop);
            }
        };
        let rest = targets
            .iter()
            .position(|target| matches!(target, Expr::Range(_)));
        let fits = |parts: &&List<Value<'a>>| match rest {
            Some(_) => parts.len() + 1 >= targets.len(),
            None => parts.len() == targets.len(),
        };
        let Some(parts) = value.parts().filter(fits) else {
            return self.mismatch(&format!("{} values", targets.len()), &value);
        };
        for (index, target) in targets.iter().enumerate() {
            let part = match rest {
                Some(rest) if index == rest => None,
                Some(rest) if index > rest => parts.get(parts.len() + index - targets.len()),
                _ => parts.get(index),
            };
            if let Some(part) = part {
                self.nested(self.at, |this| this.assign(target, part.clone()))?;
            }
        }
        Ok(())
    }

    /// Runs `change` on each place that `target` may be, since an index may depend on the inputs.
    fn at_target(&mut self, target: &'a Expr, change: Change<'_, 'a>) -> Run<'a> {
        let operator = self.at;
        let change =
            &|this: &mut Self, location| this.nested(operator, |this| change(this, location));
        let element = match self.unwrapped(target)? {
            Expr::Index(element) => element,
            Expr::Field(field) if !is_variable(target) => {
                return self.nested(At::Expr(target), |this| {
                    this.at_target(&field.base, &|this, base| {
                        let location = this.field_at(base, field, Access::Write)?;
                        change(this, location)
                    })
                })
            }
            _ => {
                let location = self.locate(target, Access::Write, &Ty::Any)?;
                return change(self, location);
            }
        };
        self.nested(At::Expr(target), |this| {
            this.at_target(&element.expr, &|this, base| {
                let index = this.value(&element.index)?;
                if let Some(done) = this.change_in_each_case(&base, &index, change)? {
                    return Ok(done);
                }
                if !matches!(index, Value::Choice(_) | Value::SymbolicInt(_)) {
                    let location = this.element(base, index, Access::Write)?;
                    return change(this, location);
                }
                let (base, array) = this.follow(base)?;
                let Value::Array(elements) = &array else {
                    return this.mismatch("an array or slice", &array);
                };
                this.split_index(&index, elements.len(), &|this, index| match location::part(
                    base.clone(),
                    &array,
                    index,
                ) {
                    Some(location) => change(this, location),
                    None => this.panic(),
                })
            })
        })
    }

    /// The type of `target` if it is a variable or a field of one.
    fn variable_type(&mut self, target: &'a Expr) -> Run<'a, Ty<'a>> {
        if !is_variable(target) {
            return Ok(Ty::Any);
        }
        self.value(target).and_then(|old| self.type_of(&old))
    }
}

/// Whether `expr` is a variable or a field of one, which has no effect to evaluate.
fn is_variable(mut expr: &Expr) -> bool {
    loop {
        expr = match expr {
            Expr::Field(field) => &field.base,
            Expr::Unary(unary) => &unary.expr,
            other => return matches!(other, Expr::Path(_)),
        };
    }
}

/// Whether an assignment may be written in `expr`. Nothing else can make a reference point elsewhere
/// while what it pointed to is borrowed.
fn may_assign(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Lit(_) | Expr::Path(_) => {}
            Expr::Binary(both) => pending.extend([&*both.left, &*both.right]),
            Expr::Index(part) => pending.extend([&*part.expr, &*part.index]),
            Expr::Call(call) => pending.extend(call.args.iter().chain([&*call.func])),
            Expr::MethodCall(call) => pending.extend(call.args.iter().chain([&*call.receiver])),
            Expr::Field(field) => pending.push(&field.base),
            Expr::Paren(inner) => pending.push(&inner.expr),
            Expr::Unary(inner) => pending.push(&inner.expr),
            _ => return true,
        }
    }
    false
}
