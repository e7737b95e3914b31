//! Ranges, as intervals and as iterators.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::{Iter, Source, ENDLESS};
use crate::lower::values::operator::Operator;
use crate::lower::values::stream::Stream;
use crate::lower::values::value::{Range, Value};
use probround_core::Condition;

impl<'a> Machine<'a> {
    /// The methods that a range has beside those of an iterator.
    pub(super) fn range_method(
        &mut self,
        range: &Range<'a>,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        Ok(match (call.name, &call.arguments[..], &range.start) {
            ("contains", [item], _) => Some(Value::Bool(self.is_within(item, range)?)),
            ("start", [], start) => start.clone().map(Value::shared),
            ("end", [], _) => range.end.clone().map(Value::shared),
            ("into_inner", [], Some(start)) => {
                range.end.clone().map(|end| Value::pair(start.clone(), end))
            }
            ("is_empty", [], Some(start)) => {
                let has_start = self.is_within(start, range)?;
                Some(self.invert(false, Value::Bool(has_start))?)
            }
            _ => None,
        })
    }

    /// The integers of a range. Where float comparisons decide an end, each of its values is tried.
    pub(super) fn integers(&mut self, range: &Range<'a>) -> Run<'a, Iter<'a>> {
        let between = |this: &mut Self, start: &Value<'a>, end: Option<&Value<'a>>| {
            this.integers(&Range {
                start: Some(start.clone()),
                end: end.cloned(),
                ..*range
            })
            .map(Value::from)
        };
        let cases = match (&range.start, range.end.as_ref()) {
            (Some(start @ Value::Choice(_)), end) => {
                self.split(start, &mut |this, start| between(this, start, end))?
            }
            (Some(start), Some(end @ Value::Choice(_))) => {
                self.split(end, &mut |this, end| between(this, start, Some(end)))?
            }
            (Some(start @ Value::SymbolicInt(_)), end)
            | (Some(start @ Value::Int(_)), end @ Some(Value::SymbolicInt(_))) => {
                let rest = Range {
                    start: None,
                    end: end.cloned(),
                    ..*range
                };
                return Ok(Iter::streaming(Stream::Counted(start.clone(), rest)));
            }
            (Some(Value::Int(start)), end) => {
                let len = match end {
                    Some(end) => self
                        .integer_of(end, start.ty)?
                        .saturating_sub(start.value)
                        .saturating_add(range.is_inclusive.into()),
                    None => ENDLESS,
                };
                return Ok(Iter {
                    first: start.value,
                    ..Iter::new(Source::Integers(start.ty), len)
                });
            }
            (start, _) => {
                return self.mismatch("an integer", start.as_ref().unwrap_or(&Value::Unit))
            }
        };
        self.iterate(cases)
    }

    /// The item `next` of a count that stays `within` a range, as an `Option`, and its successor.
    pub(super) fn count_on(
        &mut self,
        next: Value<'a>,
        within: &Range<'a>,
    ) -> Run<'a, [Value<'a>; 2]> {
        let (goes_on, none) = (self.is_within(&next, within)?, self.option(None)?);
        if goes_on == Condition::Known(false) {
            return Ok([none, next]);
        }
        let one = self
            .scalar_type(&next)
            .and_then(|ty| self.small_number(1, ty))?;
        let some = self.option(Some(next.clone()))?;
        Ok([
            self.merge(goes_on, &some, &none)?,
            self.operate(Operator::Add, next, one)?,
        ])
    }
}
