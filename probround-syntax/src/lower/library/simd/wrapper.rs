//! How inputs and results of modelled types are described.
//!
//! A struct that only wraps a SIMD vector, and whose `Deref` views it as named fields, is described
//! by those fields. Lanes past them are padding: unknown in an input, and no part of a result.

use crate::lower::library::types::{lanes_of, ARRAY_VEC};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// The type that describes an input of type `ty`, if that is another.
    pub fn stand_in_type(&mut self, ty: &Ty<'a>) -> Run<'a, Option<Ty<'a>>> {
        let Ty::Adt(adt, _) = ty.filled() else {
            return Ok(None);
        };
        Ok(match (adt, lanes_of(adt)) {
            (_, Some((lane, count))) => Some(Ty::array(Ty::Number(lane), Ty::Const(count as i128))),
            (Adt::Library(ARRAY_VEC), _) => Some(Ty::array(ty.part(0), Ty::Unsized)),
            _ => match self.shape(ty, "") {
                Ok(Some(shape)) if wraps_vector(&shape) => self.viewed_type(ty)?,
                _ => None,
            },
        })
    }

    /// The value of type `ty` that `stand_in` describes.
    pub fn rebuilt(&mut self, stand_in: Value<'a>, ty: &Ty<'a>) -> Run<'a> {
        match (&stand_in, ty.filled()) {
            (Value::Unknown(unknown), _) => Ok(Value::unknown(ty.clone(), unknown.refusal.clone())),
            (_, Ty::Adt(Adt::Library(ARRAY_VEC), _)) => self.array_vec(ty, stand_in),
            _ => self.reinterpret(&stand_in, ty),
        }
    }

    /// The part of `value` that is a result, if that is not all of it.
    pub fn visible_part(&mut self, value: &Value<'a>) -> Run<'a, Option<Value<'a>>> {
        // A mask is judged as the integer that it is.
        if let Some(word) = value.bits() {
            let ty = self.scalar_type(value)?;
            if self.known.types.is_float(ty) {
                let ty = self.bits_type(ty);
                let integer = self.value_of_word(word, ty)?;
                return Ok(integer.bits().is_none().then_some(integer));
            }
        }
        if !matches!(value, Value::Record(shape, _) if wraps_vector(shape)) {
            return Ok(None);
        }
        let ty = self.type_of(value)?;
        let viewed = self.viewed_type(&ty)?;
        viewed
            .map(|viewed| self.reinterpret(value, &viewed))
            .transpose()
    }

    /// The target of the type's `Deref`, if that only views its first lanes.
    fn viewed_type(&mut self, ty: &Ty<'a>) -> Run<'a, Option<Ty<'a>>> {
        let blank = self.blank(ty)?;
        let Some(view) = self.call_for(ty, "Deref", &[], "deref", vec![blank.clone().shared()])?
        else {
            return Ok(None);
        };
        let view = self.peel(view)?;
        let (all, seen) = (self.layout(&blank)?.numbers, self.layout(&view)?.numbers);
        let is_view = seen
            .iter()
            .zip(&all)
            .all(|(seen, own)| seen.value.is(&own.value));
        is_view.then(|| self.type_of(&view)).transpose()
    }
}

fn wraps_vector(shape: &Shape<'_>) -> bool {
    let is_vector = |ty: &Ty<'_>| matches!(ty.filled(), Ty::Adt(adt, _) if lanes_of(adt).is_some());
    matches!((&shape.adt, &shape.types[..]), (Adt::Defined(_), [only]) if is_vector(only))
        && shape.variant.is_empty()
}
