//! The methods that compare the elements of a slice, and change none.
//!
//! The library stops comparing once it has its answer, so a comparison must have no effect.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::list::List;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use probround_core::Condition;

/// Gives the `Ordering` of the element at an index against what is sought.
type Probe<'r, 'a> = &'r dyn Fn(&mut Machine<'a>, usize) -> Run<'a>;

impl<'a> Machine<'a> {
    /// Calls one of them, if `call` is.
    pub(super) fn search_slice(
        &mut self,
        elements: &List<Value<'a>>,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        const STARTS: &str =
            "binary_search contains ends_with is_sorted partition_point starts_with";
        if !STARTS.split(' ').any(|start| call.name.starts_with(start)) {
            return Ok(None);
        }
        self.spend(elements.len() / 2)?;
        self.without_effects("this comparison", |this| {
            this.searched(&elements.to_vec(), call)
        })
    }

    fn searched(
        &mut self,
        elements: &[Value<'a>],
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let (len, origin) = (elements.len(), self.origin("comparison"));
        let element = |index: usize| elements[index].clone().shared();
        let apply = |this: &mut Self, function: Option<&Value<'a>>, index| match function {
            Some(function) => this.call(function, vec![element(index)], &Ty::Any),
            None => Ok(element(index)),
        };
        let as_result = &|this: &mut Self, index, is_found| {
            let name = if is_found { "Ok" } else { "Err" };
            this.variant(Adt::Result, name, Some(Value::usize(index)))
        };
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("contains", [wanted]) => {
                let mut any = Condition::Known(false);
                for element in elements {
                    let is_equal = self.is_equal(element, wanted, true)?;
                    any = self.builder.or(any, is_equal, origin);
                }
                Value::Bool(any)
            }
            ("starts_with" | "ends_with", [wanted]) => {
                let Value::Array(part) = self.peel(wanted.clone())? else {
                    return Ok(None);
                };
                let count = part.len().min(len);
                let start = if call.name == "ends_with" {
                    len - count
                } else {
                    0
                };
                let own = Value::Array(elements[start..][..count].to_vec().into());
                Value::Bool(self.is_equal(wanted, &own, true)?)
            }
            ("is_sorted" | "is_sorted_by" | "is_sorted_by_key", function) => {
                let mut all = Condition::Known(true);
                for index in 1..len {
                    let holds = if let ("is_sorted_by", [compare]) = (call.name, function) {
                        self.call(compare, vec![element(index - 1), element(index)], &Ty::Any)?
                    } else {
                        let a = apply(self, function.first(), index - 1)?;
                        let b = apply(self, function.first(), index)?;
                        self.operate(Operator::LessOrEqual, a, b)?
                    };
                    let holds = self.truth(holds)?;
                    all = self.builder.and(all, holds, origin);
                }
                Value::Bool(all)
            }
            ("partition_point", [test]) => {
                let probe = |this: &mut Self, index| {
                    let is_before =
                        apply(this, Some(test), index).and_then(|holds| this.truth(holds))?;
                    this.ordering_of(is_before)
                };
                self.binary_search((0, len), &probe, &|_, index, _| Ok(Value::usize(index)))?
            }
            ("binary_search_by", [compare]) => self.binary_search(
                (0, len),
                &|this, index| apply(this, Some(compare), index),
                as_result,
            )?,
            ("binary_search" | "binary_search_by_key", [wanted, key @ ..]) => {
                let probe = |this: &mut Self, index| {
                    apply(this, key.first(), index).and_then(|own| this.total_order(&own, wanted))
                };
                self.binary_search((0, len), &probe, as_result)?
            }
            _ => return Ok(None),
        }))
    }

    /// Searches `size` elements from `base` on, and has `answer` make the result from an index and
    /// whether the element there is the one sought. The probes are those of the standard library,
    /// which decide the result where several elements match, or where they are not in order.
    fn binary_search(
        &mut self,
        (base, size): (usize, usize),
        probe: Probe<'_, 'a>,
        answer: &dyn Fn(&mut Self, usize, bool) -> Run<'a>,
    ) -> Run<'a> {
        if size == 0 {
            return answer(self, 0, false);
        }
        let half = size / 2;
        let ordering = probe(self, base + half)?;
        if size == 1 {
            return self.split(&ordering, &mut |this, ordering| match ordering {
                Value::Record(shape, _) => answer(
                    this,
                    base + usize::from(shape.variant == "Less"),
                    shape.variant == "Equal",
                ),
                _ => this.mismatch("an `Ordering`", ordering),
            });
        }
        let is_past = self.sift(&ordering, "Greater")?.is_variant;
        let from = |this: &mut Self, base| {
            this.nested(this.at, |this| {
                this.binary_search((base, size - half), probe, answer)
            })
        };
        self.branch(is_past, &mut |this| from(this, base), &mut |this| {
            from(this, base + half)
        })
    }
}
