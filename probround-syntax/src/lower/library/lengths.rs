//! Vectors whose length a float comparison decides, such as the roots that a solver returns.
//!
//! One is a choice among arrays in which each length occurs once, so a loop that pushes under a
//! test makes no more cases than there are lengths. Likewise each position of an iterator occurs once.

use super::types::{content, ARRAY_VEC};
use crate::lower::limits;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::{self, Access, Location};
use crate::lower::values::memory::Place;
use crate::lower::values::value::{Choice, Value};
use probround_core::Condition;
use std::rc::Rc;

/// What a vector holds if it has one length, and whether it has.
struct Case<'a> {
    len: usize,
    holds: Condition,
    array: Value<'a>,
}

impl<'a> Machine<'a> {
    /// The vector that is `a` where `condition` holds and else `b`, unless it has too many lengths.
    pub fn merge_lengths(
        &mut self,
        condition: Condition,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let mut cases = self.joined_cases(condition, a, b)?;
        let Some(last) = cases.pop().filter(|_| cases.len() < limits::ALTERNATIVES) else {
            return Ok(None);
        };
        let mut value = last.array;
        for (count, case) in cases.into_iter().rev().enumerate() {
            value = Value::Choice(Rc::new(Choice {
                condition: case.holds,
                then: case.array,
                otherwise: value,
                alternatives: count + 2,
            }));
        }
        Ok(Some(value))
    }

    fn cases(&mut self, vector: &Value<'a>) -> Run<'a, Vec<Case<'a>>> {
        match vector {
            Value::Array(_) | Value::Iter(_) => Ok(vec![Case {
                len: vector.parts().map_or(0, |elements| elements.len()),
                holds: Condition::Known(true),
                array: vector.clone(),
            }]),
            Value::Choice(choice) => {
                self.joined_cases(choice.condition, &choice.then, &choice.otherwise)
            }
            _ => self.mismatch("a vector", vector),
        }
    }

    /// The cases of a choice between `a` and `b`, longest first.
    fn joined_cases(
        &mut self,
        condition: Condition,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a, Vec<Case<'a>>> {
        let origin = self.origin("branch");
        let (mut cases, mut others) = (self.cases(a)?, self.cases(b)?);
        self.spend(cases.len() + others.len())?;
        let never = Condition::Known(false);
        for case in &mut cases {
            let mut otherwise = never;
            let is_alike = |other: &Case<'a>| match case.array {
                Value::Array(_) => other.len == case.len,
                _ => other.array.is(&case.array),
            };
            if let Some(index) = others.iter().position(is_alike) {
                let other = others.remove(index);
                case.array = self.merge(condition, &case.array, &other.array)?;
                otherwise = other.holds;
            }
            case.holds = self
                .builder
                .select_condition(condition, case.holds, otherwise, origin);
        }
        for mut other in others {
            other.holds = self
                .builder
                .select_condition(condition, never, other.holds, origin);
            let index = cases.partition_point(|case| case.len > other.len);
            cases.insert(index, other);
        }
        Ok(cases)
    }

    /// `vector[index]`. A run in which the vector is too short panics.
    pub fn element_of_choice(&mut self, vector: &Value<'a>, index: &Value<'a>) -> Run<'a> {
        self.split(vector, &mut |this, array| {
            let len = array.parts().map_or(0, |elements| elements.len());
            let fits = match index {
                Value::Int(index) => index.value < len as i128,
                Value::Range(range) => this
                    .bounds(range, len)?
                    .is_some_and(|(start, count)| start.saturating_add(count) <= len),
                _ => true,
            };
            if !fits {
                return this.panic();
            }
            let element =
                this.element(Location::Frozen(array.clone()), index.clone(), Access::Read)?;
            this.read(&element)
        })
    }

    /// Runs `change` on `vector[index]`, if the vector at `location` has several lengths.
    pub fn change_in_each_case(
        &mut self,
        location: &Location<'a>,
        index: &Value<'a>,
        change: &dyn Fn(&mut Self, Location<'a>) -> Run<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let (mut location, mut vector) = self.follow(location.clone())?;
        if content(&vector, &[ARRAY_VEC]).is_some() {
            location = self.target(location, Access::Write)?;
            vector = self.read(&location)?;
        }
        if !matches!(
            (&vector, vector.sample()),
            (Value::Choice(_), Value::Array(_))
        ) {
            return Ok(None);
        }
        self.split(&vector, &mut |this, array| {
            let len = array.parts().map_or(0, |elements| elements.len());
            this.split_index(index, len, &|this, index| match location::part(
                location.of_case(array),
                array,
                index,
            ) {
                Some(element) => change(this, element),
                None => this.panic(),
            })
        })
        .map(Some)
    }

    /// `vector` with `item` at its end.
    pub(super) fn pushed(&mut self, vector: Value<'a>, item: Value<'a>) -> Run<'a> {
        match vector {
            Value::Array(mut elements) => {
                self.append(&mut elements, item)?;
                Ok(Value::Array(elements))
            }
            Value::Choice(_) => self.split(&vector, &mut |this, array| {
                this.pushed(array.clone(), item.clone())
            }),
            Value::Unknown(_) => Ok(vector),
            _ => self.mismatch("a vector", &vector),
        }
    }

    /// Pushes `item` onto the vector at `place`.
    pub(super) fn push_at(&mut self, place: &Place, item: Value<'a>) -> Run<'a, ()> {
        let vector = self.load(place)?;
        // With no other copy left, the elements grow in place.
        self.store(place, Value::Unit)?;
        let vector = self.pushed(vector, item)?;
        self.store(place, vector)
    }
}
