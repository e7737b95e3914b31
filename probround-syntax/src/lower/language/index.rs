//! Indexing, of arrays and of the types that have `Index`.

use super::place::target;
use crate::lower::library::types::{content, ARRAY_VEC};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::{part, window, Access, Location};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::traits::{Bound, Fit, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Range, Value};
use syn::ExprIndex;

impl<'a> Machine<'a> {
    pub(super) fn index(&mut self, expr: &'a ExprIndex, access: Access) -> Run<'a, Location<'a>> {
        let base = self.locate(&expr.expr, access, &Ty::Any)?;
        let index = self.value(&expr.index)?;
        self.element(base, index, access)
    }

    /// `base[index]`
    pub fn element(
        &mut self,
        base: Location<'a>,
        index: Value<'a>,
        access: Access,
    ) -> Run<'a, Location<'a>> {
        let (base, value) = self.follow(base)?;
        let len = match &value {
            Value::Array(elements) => elements.len(),
            Value::Choice(_)
                if access == Access::Read && matches!(value.sample(), Value::Array(_)) =>
            {
                return self.element_of_choice(&value, &index).map(Location::Frozen)
            }
            Value::Record(..)
                if content(&value, &[ARRAY_VEC]).is_some()
                    || (!self.is_indexed(&value, &index)? && self.has_target(&value)?) =>
            {
                let target = self.overloaded_target(base, access)?;
                return self.nested(self.at, |this| this.element(target, index, access));
            }
            Value::Record(..) => {
                let name = if access == Access::Write {
                    "index_mut"
                } else {
                    "index"
                };
                let reference = self
                    .borrow(base, access)
                    .and_then(|base| self.call_operator(name, vec![base, index]))?;
                return target(&reference)
                    .map_or_else(|| self.mismatch("a reference", &reference), Ok);
            }
            _ => return self.mismatch("an array or slice", &value),
        };
        let found = match &index {
            Value::Range(range) if access == Access::Read && varying_end(range).is_some() => {
                Some(Location::Frozen(self.varying_window(&value, len, range)?))
            }
            Value::Range(range) => self
                .bounds(range, len)?
                .and_then(|(start, len)| window(base, &value, start, len)),
            Value::Choice(_) | Value::SymbolicInt(_) if access == Access::Read => {
                let element = |index| {
                    value
                        .parts()
                        .and_then(|elements| elements.get(index))
                        .cloned()
                };
                Some(Location::Frozen(self.split_index(
                    &index,
                    len,
                    &|this, index| element(index).map_or_else(|| this.panic(), Ok),
                )?))
            }
            _ => part(base, &value, self.count(&index)?),
        };
        found.map_or_else(|| self.out_of_bounds(len), Ok)
    }

    /// `array[range]`, for each value of the ends that depend on the inputs.
    fn varying_window(&mut self, array: &Value<'a>, len: usize, range: &Range<'a>) -> Run<'a> {
        let Some((side, end)) = varying_end(range) else {
            let part = self
                .bounds(range, len)?
                .and_then(|(start, len)| array.parts()?.window(start, len));
            return part.map_or_else(|| self.panic(), |part| Ok(Value::Array(part)));
        };
        self.split_index(end, len + 1, &|this, at| {
            let mut ends = [range.start.clone(), range.end.clone()];
            ends[side] = Some(Value::usize(at));
            let [start, end] = ends;
            this.varying_window(
                array,
                len,
                &Range {
                    start,
                    end,
                    ..*range
                },
            )
        })
    }

    /// Whether the value's own type may have `Index`.
    fn is_indexed(&mut self, value: &Value<'a>, index: &Value<'a>) -> Run<'a, bool> {
        let types = vec![self.type_of(value)?, self.type_of(index)?];
        Ok(self.holds(&Bound {
            of: Trait::library("Index"),
            types,
        })? != Fit::No)
    }

    pub fn out_of_bounds<T>(&self, len: usize) -> Run<'a, T> {
        self.refuse(
            format!("this is out of bounds for a length of {len}"),
            "check the index, and the length given in `len(...)`",
        )
    }

    /// The start and length of `range` as a subslice of `len` elements, unless it is reversed.
    pub fn bounds(&mut self, range: &Range<'a>, len: usize) -> Run<'a, Option<(usize, usize)>> {
        let start = range
            .start
            .as_ref()
            .map_or(Ok(0), |start| self.count(start))?;
        let end = range.end.as_ref().map_or(Ok(len), |end| self.count(end))?;
        Ok(end
            .saturating_add(range.is_inclusive.into())
            .checked_sub(start)
            .map(|len| (start, len)))
    }

    /// The value of a `usize`.
    pub fn count(&mut self, value: &Value<'a>) -> Run<'a, usize> {
        let count = self.integer_of(value, Numeric::USIZE)?;
        usize::try_from(count).or_else(|_| {
            self.refuse(
                format!("{count} is not a valid `usize`"),
                "check the arithmetic that leads here",
            )
        })
    }
}

/// The first end of `range` that depends on the inputs, and which of the two it is.
fn varying_end<'r, 'a>(range: &'r Range<'a>) -> Option<(usize, &'r Value<'a>)> {
    [&range.start, &range.end]
        .into_iter()
        .enumerate()
        .find_map(|(side, end)| match end {
            Some(end @ (Value::Choice(_) | Value::SymbolicInt(_))) => Some((side, end)),
            _ => None,
        })
}
