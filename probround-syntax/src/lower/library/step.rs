//! The methods that take one item of an iterator, and leave it with the others.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location::{self, Access, Location};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::stream::Stream;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// Calls one of them, or one that only looks at `iter`, if `call` is.
    pub(super) fn step(
        &mut self,
        iter: &Iter<'a>,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        // What is left of a temporary is never used, so its later items need not be made.
        let is_last_use =
            iter.stream().is_some() && matches!(call.location, Location::Temporary(_));
        let skipped = match (call.name, &call.arguments[..], iter.chunked()) {
            ("remainder" | "into_remainder", [], Some((location, size))) => {
                let array = self.read(location)?;
                let len = array.parts().map_or(0, List::len);
                let rest = location::window(location.clone(), &array, len - len % size, len % size);
                return Ok(rest.map(Location::into_item));
            }
            ("len", [], _) if iter.stream().is_none() && !iter.is_irregular => {
                return self.integer(Some(iter.len), Numeric::USIZE).map(Some)
            }
            ("next_if", [test], _) => return self.next_if(test, call).map(Some),
            ("next" | "nth", ..) if is_last_use => return Ok(None),
            ("next_back" | "nth_back", ..) if iter.is_irregular => return Ok(None),
            ("next" | "peek" | "next_back", [], _) => 0,
            ("nth" | "nth_back", [skipped], _) => self.count(skipped)? as i128,
            _ => return Ok(None),
        };
        let place = self.writable(call.location.clone())?;
        let is_backward = call.name.ends_with("_back");
        let iter = match is_backward {
            true => self.trimmed(iter.clone(), call.name)?,
            false => iter.clone(),
        };
        let iter = match iter.stream() {
            Some(Stream::Either(Value::Choice(_))) => iter,
            None if call.name == "next" => iter,
            _ => self.by_position(iter, call.name, &|_, iter| Ok(iter))?,
        };
        if is_backward && iter.is_irregular {
            return self.only_forward(call.name);
        }
        if let Some(Stream::Either(cases)) = iter.stream() {
            let result = self.split(cases, &mut |this, items| {
                let items = this.iterate(items.clone())?;
                this.store(&place, items.into())?;
                let receiver = Location::Place(place.clone()).into_item();
                let arguments = [vec![receiver], call.arguments.clone()].concat();
                this.call_standard(call.name, arguments, &Ty::Any)
            });
            return result.map(Some);
        }
        let (index, rest) = match (call.name, iter.len - 1 - skipped) {
            ("peek", _) => (0, iter.clone()),
            ("next_back" | "nth_back", index) => (index, iter.clone().take(index.max(0))),
            _ => (skipped, iter.clone().skip(skipped + 1)),
        };
        let mut item = (0..iter.len)
            .contains(&index)
            .then(|| self.item(&iter, index))
            .transpose()?;
        let mut rest = rest.into();
        if call.name == "peek" {
            item = item.map(Value::shared);
        } else if iter.is_irregular && item.is_none() {
            rest = Iter::streaming(Stream::Spent).into();
        }
        self.store(&place, rest)?;
        self.option(item).map(Some)
    }

    fn next_if(&mut self, test: &Value<'a>, call: &Call<'_, 'a>) -> Run<'a> {
        let receiver = self.borrow(call.location.clone(), Access::Write)?;
        let next = self.call_standard("peek", vec![receiver.clone()], &Ty::Any)?;
        let passes = self.call_standard("is_some_and", vec![next, test.clone()], &Ty::Any)?;
        let passes = self.truth(passes)?;
        self.branch(
            passes,
            &mut |this| this.call_standard("next", vec![receiver.clone()], &Ty::Any),
            &mut |this| this.option(None),
        )
    }
}
