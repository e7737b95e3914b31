//! Sorting.
//!
//! With a total order, every stable sort gives one result. A comparison that is no such order, as
//! `if a < b { Less } else { Greater }` is not, gives what the algorithm happens to. For a short
//! slice the standard library's is an insertion sort, stable or not, and that is followed exactly.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use probround_core::Condition;

/// The longest slice that the standard library sorts by insertion.
const SHORT: usize = 20;

/// Gives the `Ordering` of two elements.
type Compare<'r, 'a> = &'r dyn Fn(&mut Machine<'a>, &Value<'a>, &Value<'a>) -> Run<'a>;

impl<'a> Machine<'a> {
    /// Sorts `elements` as `call` does, if it is of a sort.
    pub(super) fn sort(
        &mut self,
        elements: &mut [Value<'a>],
        call: &Call<'_, 'a>,
    ) -> Run<'a, bool> {
        let is_stable = !call.name.contains("_unstable");
        let by = call.name.replace("_unstable", "");
        if !matches!(
            (by.as_str(), call.arguments.len()),
            ("sort", 0) | ("sort_by" | "sort_by_key", 1)
        ) {
            return Ok(false);
        }
        let compare = &|this: &mut Self, a: &Value<'a>, b: &Value<'a>| {
            let (mut a, mut b) = (a.clone().shared(), b.clone().shared());
            if let Some(function) = call.arguments.first() {
                if by == "sort_by" {
                    return this.call(function, vec![a, b], &Ty::Any);
                }
                a = this.call(function, vec![a], &Ty::Any)?;
                b = this.call(function, vec![b], &Ty::Any)?;
            }
            // These sorts ask only whether one is less than the other.
            let is_less = this.operate(Operator::Less, a, b)?;
            let is_less = this.truth(is_less)?;
            this.ordering_of(is_less)
        };
        self.without_effects("the order of this sort", |this| {
            let keys = this.keys(elements, compare)?;
            // Unless the elements are the keys, an unstable sort shows what it does with a tie.
            let is_short = elements.len() <= SHORT;
            if keys.is_some_and(|keys| is_stable || is_short || are_own_keys(&keys, elements)) {
                return this.exchange_sort(elements, compare);
            }
            this.insertion_sort(elements, compare)?;
            if is_short {
                return Ok(());
            }
            this.check_sorted(elements, compare, is_stable)
        })?;
        Ok(true)
    }

    /// `select_nth_unstable_by`, which leaves all but one of the `elements` in no known order.
    pub(super) fn select(
        &mut self,
        elements: &mut [Value<'a>],
        rank: usize,
        function: &Value<'a>,
    ) -> Run<'a, ()> {
        let compare = &|this: &mut Self, a: &Value<'a>, b: &Value<'a>| {
            this.call(
                function,
                vec![a.clone().shared(), b.clone().shared()],
                &Ty::Any,
            )
        };
        let refusal = self.refusal(
            "the result of this selection depends on its algorithm",
            "sort the slice, or select among floats by `total_cmp` and use only the one selected",
        );
        self.without_effects("the order of this selection", |this| {
            match this.keys(elements, compare)? {
                Some(keys) if are_own_keys(&keys, elements) => {
                    this.exchange_sort(elements, compare)
                }
                _ => Err(refusal.clone().into()),
            }
        })?;
        let unknown = Value::unknown(self.type_of(&elements[rank])?, refusal);
        elements[..rank].fill(unknown.clone());
        elements[rank + 1..].fill(unknown);
        Ok(())
    }

    /// `Less` where `is_less` holds, and `Greater` elsewhere.
    pub(super) fn ordering_of(&mut self, is_less: Condition) -> Run<'a> {
        let less = self.variant(Adt::Ordering, "Less", None)?;
        let greater = self.variant(Adt::Ordering, "Greater", None)?;
        self.merge(is_less, &less, &greater)
    }

    /// A number for each element, if `compare` is seen to give the order of those numbers.
    fn keys(
        &mut self,
        elements: &[Value<'a>],
        compare: Compare<'_, 'a>,
    ) -> Run<'a, Option<Vec<Value<'a>>>> {
        let mut keys: Vec<Value<'a>> = Vec::new();
        let mut is_descending = None;
        for (index, pair) in elements.windows(2).enumerate() {
            for (a, b) in [(0, 1), (1, 0)] {
                let ordering = compare(self, &pair[a], &pair[b])?;
                let Some([_, x, y]) = self
                    .models
                    .last_ordering
                    .take()
                    .filter(|[last, ..]| is_same(last, &ordering))
                else {
                    return Ok(None);
                };
                // The first comparison cannot tell which key is whose, and either reading will do
                // until a third element shows the direction.
                let mut found = if a == 0 { [x, y] } else { [y, x] };
                if index == 1 && is_descending.is_none() {
                    is_descending = Some(!keys[1].is(&found[0]));
                    if is_descending == Some(true) {
                        keys.swap(0, 1);
                    }
                }
                if is_descending == Some(true) {
                    found.swap(0, 1);
                }
                for (place, key) in (index..).zip(found) {
                    match keys.get(place) {
                        Some(known) if !known.is(&key) => return Ok(None),
                        Some(_) => {}
                        None => keys.push(key),
                    }
                }
            }
        }
        Ok(Some(keys))
    }

    /// Swaps neighbours that are out of order. Each swap depends on one comparison, which the
    /// analyzer follows more tightly than an insertion.
    fn exchange_sort(
        &mut self,
        elements: &mut [Value<'a>],
        compare: Compare<'_, 'a>,
    ) -> Run<'a, ()> {
        for end in 1..elements.len() {
            for index in (1..=end).rev() {
                // This is the library's question. `Greater` the other way round may mean a tie.
                let ordering = compare(self, &elements[index], &elements[index - 1])?;
                let swaps = self.sift(&ordering, "Less")?.is_variant;
                if swaps == Condition::Known(false) {
                    break;
                }
                self.swap_if(swaps, elements, index)?;
            }
        }
        Ok(())
    }

    fn insertion_sort(
        &mut self,
        elements: &mut [Value<'a>],
        compare: Compare<'_, 'a>,
    ) -> Run<'a, ()> {
        let origin = self.origin("comparison");
        for end in 1..elements.len() {
            let (inserted, mut moves) = (elements[end].clone(), Condition::Known(true));
            for index in (1..=end).rev() {
                let ordering = compare(self, &inserted, &elements[index - 1])?;
                let is_less = self.sift(&ordering, "Less")?.is_variant;
                moves = self.builder.and(moves, is_less, origin);
                if moves == Condition::Known(false) {
                    break;
                }
                self.swap_if(moves, elements, index)?;
            }
        }
        Ok(())
    }

    fn swap_if(
        &mut self,
        swaps: Condition,
        elements: &mut [Value<'a>],
        index: usize,
    ) -> Run<'a, ()> {
        let (a, b) = (&elements[index - 1], &elements[index]);
        (elements[index - 1], elements[index]) =
            (self.merge(swaps, b, a)?, self.merge(swaps, a, b)?);
        Ok(())
    }

    /// Counts a run as a failure unless each pair of `elements` compares as if one key had sorted
    /// them, so that any algorithm gives this order.
    fn check_sorted(
        &mut self,
        elements: &[Value<'a>],
        compare: Compare<'_, 'a>,
        allows_ties: bool,
    ) -> Run<'a, ()> {
        let origin = self.origin("comparison");
        let is_less = |this: &mut Self, a: usize, b: usize| {
            let ordering = compare(this, &elements[a], &elements[b])?;
            Run::Ok(this.sift(&ordering, "Less")?.is_variant)
        };
        let mut rises = Vec::new();
        for later in 1..elements.len() {
            rises.push(is_less(self, later - 1, later)?);
            let mut has_risen = Condition::Known(!allows_ties);
            for earlier in (0..later).rev() {
                has_risen = self.builder.or(has_risen, rises[earlier], origin);
                let (up, down) = (
                    is_less(self, earlier, later)?,
                    is_less(self, later, earlier)?,
                );
                let flat = self.builder.not(up, origin);
                let agrees = self.builder.select_condition(has_risen, up, flat, origin);
                let holds =
                    self.builder
                        .select_condition(down, Condition::Known(false), agrees, origin);
                if holds == Condition::Known(false) {
                    return self.refuse(
                        "the result of this sort depends on its algorithm",
                        "use `sort_by` with a total order, such as `a.total_cmp(b)`",
                    );
                }
                self.builder.require(holds, origin);
            }
        }
        Ok(())
    }
}

fn are_own_keys<'a>(keys: &[Value<'a>], elements: &[Value<'a>]) -> bool {
    keys.iter().zip(elements).all(|(a, b)| a.is(b))
}

/// Whether two orderings are certain to be equal.
fn is_same<'a>(a: &Value<'a>, b: &Value<'a>) -> bool {
    match (a, b) {
        (Value::Record(a, _), Value::Record(b, _)) => a.variant == b.variant,
        _ => a.is(b),
    }
}
