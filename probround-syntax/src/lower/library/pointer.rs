//! Raw pointers, unions and `MaybeUninit`, as SIMD code uses them to view one type as another.
//!
//! A pointer holds the reference that it was made from, so it reaches only what that does.

use super::standard_method::Call;
use super::types::{content, record, MAYBE_UNINIT};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::{self, Access, Location};
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;
use syn::{ExprRawAddr, PointerMutability};

const POINTERS: [&str; 2] = ["*const", "*mut"];

pub(crate) fn is_pointer(value: &Value<'_>) -> bool {
    content(value, &POINTERS).is_some()
}

impl<'a> Machine<'a> {
    /// A pointer to a `target`, at the start of what `reference` borrows.
    pub(super) fn pointer(
        &mut self,
        reference: Value<'a>,
        target: Ty<'a>,
        is_mutable: bool,
    ) -> Value<'a> {
        self.models.has_writing_pointer |= matches!(reference, Value::Mutable(_));
        let name = POINTERS[usize::from(is_mutable)];
        record(name, &[target], vec![Ty::Any], vec![reference])
    }

    /// The reference that a pointer was made from, and the type that it now points to. A reference
    /// may stand for a pointer.
    fn origin_of(&mut self, value: &Value<'a>) -> Run<'a, (Value<'a>, Ty<'a>)> {
        match content(value, &POINTERS) {
            Some((target, reference)) if reference.is_reference() => {
                self.models.pointer_uses += usize::from(matches!(reference, Value::Mutable(_)));
                Ok((reference.clone(), target[0].clone()))
            }
            Some((_, reference)) => self.mismatch("a reference", reference),
            None if value.is_reference() => Ok((value.clone(), self.type_of(value)?.part(0))),
            None => self.mismatch("a pointer or reference", value),
        }
    }

    /// `value as ty`, for a pointer type.
    pub fn cast_pointer(&mut self, value: &Value<'a>, ty: &Ty<'a>) -> Run<'a> {
        let (reference, own) = self.origin_of(value)?;
        // A reference can only become a pointer to its own type, or to its first element.
        if value.is_reference() && !matches!(own.filled(), Ty::Array(_)) {
            self.take_hint(&ty.part(0), &own)?;
        }
        let is_mutable = matches!(ty.filled(), Ty::Adt(Adt::Library("*mut"), _));
        Ok(self.pointer(reference, ty.part(0), is_mutable))
    }

    /// `&raw mut place`. A shared one is refused, since it would see later writes to the place.
    pub fn raw_borrow(&mut self, expr: &'a ExprRawAddr) -> Run<'a> {
        if let PointerMutability::Const(_) = expr.mutability {
            return self.refuse(
                "`&raw const` is not supported",
                "cast a reference to a pointer",
            );
        }
        let location = self.locate(&expr.expr, Access::Write, &Ty::Any)?;
        let reference = self.borrow(location, Access::Write)?;
        let (_, target) = self.origin_of(&reference)?;
        Ok(self.pointer(reference, target, true))
    }

    /// `*pointer`, which is hoped to be of the type `expected`.
    pub fn pointee(
        &mut self,
        pointer: &Value<'a>,
        access: Access,
        expected: &Ty<'a>,
    ) -> Run<'a, Location<'a>> {
        let (reference, target) = self.origin_of(pointer)?;
        if matches!(target.filled(), Ty::Hole(_)) {
            self.take_hint(&target, expected)?;
        }
        match (&reference, access) {
            (Value::Mutable(place), Access::Write) => self.overlay(place, &target),
            _ => self.read_through(&reference, &target).map(Location::Frozen),
        }
    }

    /// Notes that a function takes `pointer` as one to a `target`, which may give literals their type.
    pub(super) fn points_to(&mut self, pointer: &Value<'a>, target: &Ty<'a>) -> Run<'a, ()> {
        let (_, own) = self.origin_of(pointer)?;
        self.take_hint(&own, target)
    }

    /// Reads a `ty` from where `pointer` points.
    pub(super) fn read_through(&mut self, pointer: &Value<'a>, ty: &Ty<'a>) -> Run<'a> {
        let (reference, _) = self.origin_of(pointer)?;
        let source = self.dereference(reference)?;
        self.reinterpret(&source, ty)
    }

    /// Writes `value` to where `pointer` points.
    pub(super) fn write_through(&mut self, pointer: &Value<'a>, value: &Value<'a>) -> Run<'a> {
        let (reference, _) = self.origin_of(pointer)?;
        let Value::Mutable(place) = &reference else {
            return self.mismatch("a pointer that was made from a `&mut`", pointer);
        };
        self.write_over(place, value).map(|()| Value::Unit)
    }

    pub(super) fn pointer_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let (reference, target) = self.origin_of(&call.receiver)?;
        let is_mutable = content(&call.receiver, &["*mut"]).is_some();
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("cast", []) => {
                let target = match call.expected.filled() {
                    Ty::Adt(Adt::Library("*const" | "*mut"), target) => target[0].clone(),
                    _ => Ty::hole(),
                };
                self.pointer(reference, target, is_mutable)
            }
            ("cast_const" | "cast_mut", []) => self.pointer(reference, target, !is_mutable),
            ("read" | "read_unaligned" | "read_volatile", []) => {
                self.read_through(&reference, &target)?
            }
            ("write" | "write_unaligned", [value]) => {
                let value = self.coerce(value.clone(), &target)?;
                self.write_through(&reference, &value)?
            }
            ("add", [count]) => {
                let size = self.blank(&target).and_then(|one| self.layout(&one))?.size;
                let bytes = self.count(count)?.saturating_mul(size);
                let rest = self.advanced(reference, bytes)?;
                self.pointer(rest, target, is_mutable)
            }
            _ => return Ok(None),
        }))
    }

    /// What is left of the array that `reference` borrows, after so many `bytes`.
    fn advanced(&mut self, reference: Value<'a>, bytes: usize) -> Run<'a> {
        let (location, array) = self.follow(Location::Temporary(reference))?;
        let (Value::Array(elements), Some(first)) = (&array, array.at(&[0])) else {
            return self.past_the_end();
        };
        let size = self.layout(first)?.size.max(1);
        let left = elements.len().checked_sub(bytes / size);
        left.filter(|_| bytes.is_multiple_of(size))
            .and_then(|left| location::window(location, &array, bytes / size, left))
            .map_or_else(|| self.past_the_end(), |rest| Ok(rest.into_item()))
    }

    /// The field `name` of the union `value` at `location`, which last had another field written.
    pub fn union_field(
        &mut self,
        location: Location<'a>,
        value: &Value<'a>,
        name: &str,
        access: Access,
    ) -> Run<'a, Location<'a>> {
        let ty = self.type_of(value)?;
        let (Some(shape), Some(written)) = (self.shape(&ty, name)?, value.at(&[0])) else {
            return self.mismatch(&format!("a value with the field `{name}`"), value);
        };
        match (location, access) {
            (Location::Place(place), Access::Write) => {
                self.overlay(&place.part(0), &shape.types[0])
            }
            (Location::Temporary(_), _) => self
                .reinterpret(written, &shape.types[0])
                .map(Location::Temporary),
            _ => self
                .reinterpret(written, &shape.types[0])
                .map(Location::Frozen),
        }
    }

    /// `MaybeUninit::<ty>::name(arguments)`
    pub(super) fn uninit_function(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let content = match (name, arguments) {
            ("uninit", []) => self.blank(ty)?,
            ("new", [value]) => self.coerce(value.clone(), ty)?,
            _ => return Ok(None),
        };
        let types = vec![ty.clone()];
        Ok(Some(record(
            MAYBE_UNINIT,
            &types.clone(),
            types,
            vec![content],
        )))
    }

    pub(super) fn uninit_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let Some(([ty], value)) = content(&call.receiver, &[MAYBE_UNINIT]) else {
            return Ok(None);
        };
        let borrowed = |this: &mut Self| {
            let place = this.writable(call.location.clone())?.part(0);
            Run::Ok(Rc::new(place))
        };
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("assume_init", []) => value.clone(),
            ("assume_init_ref", []) => value.clone().shared(),
            ("as_ptr", []) => self.pointer(value.clone().shared(), ty.clone(), false),
            ("as_mut_ptr", []) => {
                let place = borrowed(self)?;
                self.pointer(Value::Mutable(place), ty.clone(), true)
            }
            ("write", [new]) => {
                let place = borrowed(self)?;
                self.overwrite(&place, new.clone())?;
                Value::Mutable(place)
            }
            _ => return Ok(None),
        }))
    }
}
