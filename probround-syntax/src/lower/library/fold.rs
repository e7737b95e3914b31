//! The consumers that combine the items of an iterator into one value.

use super::standard_method::Call;
use crate::lower::language::branch::Target;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::stream::{Stage, Stream};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

/// Combines a running result with an item.
type Step<'r, 'a> = &'r mut dyn FnMut(&mut Machine<'a>, Value<'a>, Value<'a>) -> Run<'a>;

impl<'a> Machine<'a> {
    /// Folds without asking that the running result keeps its type.
    pub(super) fn accumulate(
        &mut self,
        iter: &Iter<'a>,
        start: Value<'a>,
        step: Step<'_, 'a>,
    ) -> Run<'a> {
        // It is kept in memory, where the branches of a stream join it.
        let slot = self.memory.push(None, start);
        self.each_folded(iter, &mut |this, item| {
            let so_far = this.load(&slot)?;
            this.store(&slot, Value::Unit)?;
            let next = step(this, so_far, item)?;
            this.store(&slot, next)
        })?;
        self.load(&slot)
    }

    /// `try_fold`, or `try_for_each` if there is no `start`.
    pub(super) fn try_fold(
        &mut self,
        iter: &Iter<'a>,
        start: Option<&Value<'a>>,
        function: &Value<'a>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let mut ty = expected.clone();
        self.breakable(None, false, &mut |this, id| {
            let slot = this
                .memory
                .push(None, start.cloned().unwrap_or(Value::Unit));
            this.each(iter, &mut |this, item| {
                let mut arguments = vec![this.load(&slot)?, item];
                arguments.drain(..usize::from(start.is_none()));
                let result = this.call(function, arguments, expected)?;
                ty = this.type_of(&result)?;
                let next = this.or_exit(&result, Target::Break(id))?;
                this.overwrite(&slot, next)
            })?;
            let total = Some(this.load(&slot)?);
            match ty.filled() {
                Ty::Adt(Adt::Option, _) => this.option(total),
                Ty::Adt(Adt::Result, _) => this.variant(Adt::Result, "Ok", total),
                _ => this.needs_type(),
            }
        })
    }

    pub(super) fn fold(
        &mut self,
        iter: &Iter<'a>,
        start: Value<'a>,
        step: Step<'_, 'a>,
    ) -> Run<'a> {
        self.accumulate(iter, start, &mut |this, so_far, item| {
            let ty = this.type_of(&so_far)?;
            step(this, so_far, item).and_then(|next| this.coerce(next, &ty))
        })
    }

    pub(super) fn reduce(&mut self, iter: Iter<'a>, step: Step<'_, 'a>) -> Run<'a> {
        if iter.stream().is_none() && iter.len > 0 {
            let first = self.item(&iter, 0)?;
            let total = self.fold(&iter.skip(1), first, step)?;
            return self.option(Some(total));
        }
        let none = self.option(None)?;
        self.accumulate(&iter, none, &mut |this, so_far, item| {
            let total = this.split(&so_far, &mut |this, so_far| match so_far
                .parts()
                .and_then(|fields| fields.get(0))
            {
                Some(so_far) => step(this, so_far.clone(), item.clone()),
                None => Ok(item.clone()),
            })?;
            this.option(Some(total))
        })
    }

    /// The one of two items that `min` or `max` keeps: of equals, the first and the last.
    pub(super) fn extreme(
        &mut self,
        name: &str,
        ordering: &Value<'a>,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Run<'a> {
        let greater = self.variant(Adt::Ordering, "Greater", None)?;
        let is_greater = self.is_equal(ordering, &greater, false)?;
        if name.starts_with("max") {
            self.merge(is_greater, &a, &b)
        } else {
            self.merge(is_greater, &b, &a)
        }
    }

    /// `sum` or `product`, which start from the neutral number and work from left to right.
    pub(super) fn total(
        &mut self,
        iter: &Iter<'a>,
        operator: Operator,
        call: &Call<'_, 'a>,
    ) -> Run<'a> {
        self.origin(format_args!("`{}`", call.name));
        let is_number = |value: &Value<'a>| value.sample().parts().is_none();
        let step = &mut |this: &mut Self, so_far, item: Value<'a>| match this.peel(item.clone())? {
            other if !is_number(&other) => this.mismatch("a number", &other),
            _ => this.operate(operator, so_far, item),
        };
        // Source may say how its own types add up to a number, too.
        let has_own_items = !iter.calls
            && iter.len > 0
            && !is_number(&self.item(iter, 0).and_then(|item| self.peel(item))?);
        if has_own_items || matches!(call.expected.filled(), Ty::Adt(..)) {
            return self.own_total(iter, call);
        }
        if let Some(ty) = self.number_type(&call.expected)? {
            let neutral = match operator {
                Operator::Add if self.known.types.is_float(ty) => self.exact_float(-0.0, ty),
                _ => self.small_number((operator == Operator::Mul).into(), ty)?,
            };
            return self.accumulate(iter, neutral, step);
        }
        // The neutral number changes nothing, so the first item can start, and give the type.
        let numbers = Iter::streaming(Stream::Staged(iter.clone(), Stage::Copied));
        match self.reduce(numbers, step)? {
            Value::Record(_, total)
                if matches!(total.get(0), Some(Value::Float(_) | Value::Int(_))) =>
            {
                Ok(total.get(0).cloned().unwrap_or(Value::Unit))
            }
            _ => self.needs_type(),
        }
    }

    /// Calls an `impl Sum` or `impl Product` in source, which the type of the items chooses.
    fn own_total(&mut self, iter: &Iter<'a>, call: &Call<'_, 'a>) -> Run<'a> {
        let owner = if call.name == "sum" { "Sum" } else { "Product" };
        if matches!(call.expected.filled(), Ty::Any | Ty::Hole(_)) {
            return self.needs_type();
        }
        let (item, arguments) = (self.item_type(iter)?, vec![iter.clone().into()]);
        match self.call_for(&call.expected, owner, &[item], call.name, arguments)? {
            Some(total) => Ok(total),
            None => self.refuse(
                format!("cannot see the `impl {owner}` that this calls"),
                "write it as a `fold` or a `for` loop",
            ),
        }
    }

    /// The type of the items, if there are any. The first is made, and its effects are undone.
    fn item_type(&mut self, iter: &Iter<'a>) -> Run<'a, Ty<'a>> {
        let (before, mut ty) = (self.memory.values.clone(), Ty::Any);
        self.breakable(None, false, &mut |this, id| {
            this.each(iter, &mut |this, item| {
                ty = this.type_of(&item)?;
                this.exit(Target::Break(id), Value::Unit)
            })?;
            Ok(Value::Unit)
        })?;
        self.memory.values = before;
        Ok(ty)
    }
}
