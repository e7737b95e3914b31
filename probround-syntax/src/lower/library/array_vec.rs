//! `arrayvec::ArrayVec`: a vector that panics when it outgrows the capacity in its type.

use super::standard_method::Call;
use super::types::{content, record, ARRAY_VEC};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::list::List;
use crate::lower::values::location::{self, Location};
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Range, Value};
use crate::lower::{limits, Refusal};
use std::rc::Rc;

impl<'a> Machine<'a> {
    /// The `ArrayVec` of type `ty` that holds `elements`.
    pub(super) fn array_vec(&mut self, ty: &Ty<'a>, elements: Value<'a>) -> Run<'a> {
        let types = vec![Ty::array(ty.part(0), Ty::Unsized)];
        let vector = record(ARRAY_VEC, ty.parts(), types, vec![elements]);
        self.check_capacity(&vector).map(|()| vector)
    }

    /// `ArrayVec::name(arguments)`
    pub(super) fn array_vec_function(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let elements = match (name, arguments) {
            ("new" | "new_const" | "default", []) => {
                // If later code gives the capacity, the next run knows it from here on.
                if ty.part(1).is_unknown() {
                    if let Ok(awaited) = self.await_type(self.untyped()) {
                        self.coerce(awaited, ty)?;
                    }
                }
                Value::Array(List::new())
            }
            ("from", [array @ Value::Array(elements)]) => {
                self.equate(&ty.part(1), &Ty::Const(elements.len() as i128))?;
                array.clone()
            }
            ("from_iter", [items]) => self
                .iterate(items.clone())
                .and_then(|items| self.collected(&items))?,
            _ => return Ok(None),
        };
        self.array_vec(ty, elements).map(Some)
    }

    /// Has the runs in which `vector` is too long panic. If only later code decides its capacity,
    /// its length is kept until then.
    fn check_capacity(&mut self, vector: &Value<'a>) -> Run<'a, ()> {
        let Some(([element, capacity], elements)) = content(vector, &[ARRAY_VEC]) else {
            return self.mismatch("an `ArrayVec`", vector);
        };
        self.split(elements, &mut |this, array| {
            let Value::Array(list) = array else {
                return this.mismatch("a vector", array);
            };
            if let Some(first) = list.get(0) {
                let ty = this.type_of(first)?;
                this.equate(&ty, element)?;
            }
            match capacity.filled() {
                Ty::Const(capacity) if list.len() as i128 > *capacity => return this.panic(),
                Ty::Const(_) => {}
                _ => {
                    let refusal = this.refusal(
                        "cannot tell that this fits the capacity of the `ArrayVec`",
                        "name the capacity where it is made, as in `ArrayVec::<f32, 4>::new()`",
                    );
                    this.models
                        .capacities
                        .push((capacity.clone(), list.len(), refusal));
                }
            }
            Ok(Value::Unit)
        })
        .map(drop)
    }

    /// Checks the lengths of the vectors whose capacities were not known when they grew.
    pub(super) fn check_capacities(&self) -> Result<(), Refusal> {
        for (capacity, len, refusal) in &self.models.capacities {
            if *len > 0
                && !matches!(capacity.filled(), Ty::Const(capacity) if *len as i128 <= *capacity)
            {
                return Err(refusal.clone());
            }
        }
        Ok(())
    }

    pub(super) fn array_vec_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        // The arguments may have changed it since it was first read.
        let vector = self.read(&call.location)?;
        let (Some(([_, capacity], elements)), Some(location)) = (
            content(&vector, &[ARRAY_VEC]),
            location::part(call.location.clone(), &vector, 0),
        ) else {
            return Ok(None);
        };
        // Each length grows on its own, so that only one that is too long panics.
        if let (Value::Choice(_), Location::Place(place)) = (elements, &location) {
            if GROWS.contains(&call.name) || call.name.starts_with("try_") {
                let grown = self.split(elements, &mut |this, array| {
                    this.store(place, array.clone())?;
                    this.standard_method(call.clone())
                });
                return grown.map(Some);
            }
        }
        let forward = |this: &mut Self, name, arguments: &[Value<'a>]| {
            let result = this.standard_method(Call {
                name,
                location: location.clone(),
                receiver: elements.clone(),
                arguments: arguments.to_vec(),
                ..call.clone()
            })?;
            if let (Location::Place(place), true) = (&call.location, GROWS.contains(&name)) {
                this.check_capacity(&this.load(place)?)?;
            }
            Run::Ok(result)
        };
        let capacity = |this: &mut Self| match capacity.filled() {
            Ty::Const(capacity) => this.allocate(*capacity).map(Value::usize),
            // A guess, which serves only to reach the code that gives the capacity.
            _ => {
                let unmet = (capacity.clone(), usize::MAX, this.untyped());
                this.models.capacities.push(unmet);
                Ok(Value::usize(limits::ELEMENTS))
            }
        };
        let room = |this: &mut Self| {
            let (capacity, len) = (capacity(this)?, forward(this, "len", &[])?);
            this.operate(Operator::Sub, capacity, len)
        };
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("capacity", []) => capacity(self)?,
            ("remaining_capacity", []) => room(self)?,
            ("is_full", []) => {
                room(self).and_then(|room| self.operate(Operator::Equal, room, Value::usize(0)))?
            }
            ("try_push" | "try_extend_from_slice", [added]) => {
                let (name, count) = match call.name {
                    "try_push" => ("push", Value::usize(1)),
                    _ => (
                        "extend",
                        self.call_standard("len", vec![added.clone()], &Ty::Any)?,
                    ),
                };
                let fits =
                    room(self).and_then(|room| self.operate(Operator::LessOrEqual, count, room))?;
                let fits = self.truth(fits)?;
                self.branch(
                    fits,
                    &mut |this| {
                        forward(this, name, &call.arguments)?;
                        this.variant(Adt::Result, "Ok", Some(Value::Unit))
                    },
                    &mut |this| this.variant(Adt::Result, "Err", Some(Value::Text)),
                )?
            }
            ("into_inner", []) => {
                let is_full = self.call_standard("is_full", vec![vector.clone()], &Ty::Any)?;
                let (is_full, len) = (self.truth(is_full)?, capacity(self)?);
                let array = &mut |this: &mut Self| {
                    let whole = Range {
                        start: None,
                        end: Some(len.clone()),
                        is_inclusive: false,
                    };
                    let array = this.element_of_choice(elements, &Value::Range(Rc::new(whole)))?;
                    this.variant(Adt::Result, "Ok", Some(array))
                };
                self.branch(is_full, array, &mut |this| {
                    this.variant(Adt::Result, "Err", Some(vector.clone()))
                })?
            }
            ("deref", []) => forward(self, "as_slice", &[])?,
            ("deref_mut", []) => forward(self, "as_mut_slice", &[])?,
            // A temporary that grows would have to be checked too.
            (name, _) if GROWS.contains(&name) && !matches!(location, Location::Place(_)) => {
                return Ok(None)
            }
            (name, arguments) => forward(self, name, arguments)?,
        }))
    }
}

/// The methods that may make the vector longer.
const GROWS: [&str; 3] = ["push", "insert", "extend"];
