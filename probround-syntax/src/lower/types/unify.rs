//! Finds the types of values, and records which types are the same.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::{Access, Location};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::{Ty, Unseen};
use crate::lower::values::value::{typical, Float, Int, Value};
use crate::lower::Assertion;
use quote::quote;
use std::cell::OnceCell;
use std::rc::Rc;

/// Whether comparing two types also records what they have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Try,
    Record,
}

impl<'a> Machine<'a> {
    pub fn type_of(&mut self, value: &Value<'a>) -> Run<'a, Ty<'a>> {
        let mut inner = |value: &Value<'a>| self.nested(self.at, |this| this.type_of(value));
        Ok(match value {
            Value::Float(float) => Ty::Number(float.ty),
            Value::Int(int) => Ty::Number(int.ty),
            Value::SymbolicInt(whole) => Ty::Number(whole.ty),
            Value::Bool(_) => Ty::Bool,
            Value::Unit => Ty::Tuple(Rc::new([])),
            Value::Tuple(parts) => Ty::Tuple(parts.iter().map(inner).try_gather()?.into()),
            // The elements were given one type when they were put there.
            Value::Array(elements) => Ty::array(
                typical(elements).map_or(Ok(Ty::Any), inner)?,
                Ty::Const(elements.len() as i128),
            ),
            Value::Record(shape, _) => Ty::Adt(shape.adt.clone(), Rc::clone(&shape.arguments)),
            Value::Shared(target) => inner(target)?.reference(false),
            Value::Mutable(place) => {
                let target = self.load(place)?;
                self.nested(self.at, |this| this.type_of(&target))?
                    .reference(true)
            }
            Value::Choice(choice) => match inner(&choice.then)? {
                // The cases differ in length.
                Ty::Array(parts) => Ty::array(parts[0].clone(), Ty::Unsized),
                ty => ty,
            },
            Value::Unknown(unknown) => unknown.ty.clone(),
            Value::Range(range) => {
                let bound = range
                    .start
                    .as_ref()
                    .or(range.end.as_ref())
                    .map_or(Ok(Ty::Any), inner)?;
                Ty::Range {
                    is_inclusive: range.is_inclusive,
                    bound: Rc::new(bound),
                }
            }
            Value::Text | Value::Iter(_) | Value::Callable(_) => Ty::Any,
        })
    }

    /// Records that `value` has the type `ty`, and drops references that deref coercion drops.
    pub fn coerce(&mut self, mut value: Value<'a>, ty: &Ty<'a>) -> Run<'a> {
        let own = self.type_of(&value)?;
        if value.is_reference()
            && matches!(ty.filled(), Ty::Adt(Adt::Library("*const" | "*mut"), _))
        {
            return self.cast_pointer(&value, ty);
        }
        if let (
            Ty::Adt(Adt::Defined(_) | Adt::Library(_), _),
            1..,
            Ty::Reference { is_mutable, .. },
        ) = (own.peeled().0, own.peeled().1, ty.filled())
        {
            if !self.fits(&own, ty)? && self.target_type(own.peeled().0)?.is_some() {
                let access = if *is_mutable {
                    Access::Write
                } else {
                    Access::Read
                };
                let (location, _) = self.follow(Location::Temporary(value))?;
                let target = self.target(location, access)?.into_item();
                return self.nested(self.at, |this| this.coerce(target, ty));
            }
        }
        self.equate(&own, ty)?;
        // A literal whose type is written has that type from here on, for rustc too.
        match (&mut value, ty.filled()) {
            (
                Value::Float(Float { ty: own, .. }) | Value::Int(Int { ty: own, .. }),
                Ty::Number(written),
            ) if written.is_primitive() => *own = *written,
            _ => {}
        }
        let ((_, depth), (target, needed)) = (own.peeled(), ty.peeled());
        if needed > 0 && !matches!(target, Ty::Any | Ty::Unseen(_)) {
            for _ in needed..depth {
                value = self.dereference(value)?;
            }
            if let (
                Value::Mutable(place),
                Ty::Reference {
                    is_mutable: false, ..
                },
            ) = (&value, ty.filled())
            {
                value = self.load(place)?.shared();
            }
        }
        Ok(value)
    }

    pub fn same_type(&mut self, a: &Value<'a>, b: &Value<'a>) -> Run<'a, ()> {
        let (a, b) = (self.type_of(a)?, self.type_of(b)?);
        self.equate(&a, &b)
    }

    /// Records that the two are one type.
    pub fn equate(&mut self, a: &Ty<'a>, b: &Ty<'a>) -> Run<'a, ()> {
        if self.unify(a, b, Mode::Record)? {
            return Ok(());
        }
        self.refuse(
            "the types here do not match, as far as they can be followed",
            "if the code compiles, write the conversion out, and give literals a \
                suffix such as `0.5f32`",
        )
    }

    /// Takes what a hint says about `ty`, if the two can be one type.
    pub fn take_hint(&mut self, ty: &Ty<'a>, hint: &Ty<'a>) -> Run<'a, ()> {
        if !matches!(hint, Ty::Any) && self.fits(ty, hint)? {
            self.unify(ty, hint, Mode::Record)?;
        }
        Ok(())
    }

    /// Whether the two can be one type, references aside.
    pub fn fits(&mut self, a: &Ty<'a>, b: &Ty<'a>) -> Run<'a, bool> {
        self.unify(a, b, Mode::Try)
    }

    fn unify(&mut self, a: &Ty<'a>, b: &Ty<'a>, mode: Mode) -> Run<'a, bool> {
        let (a, b) = (a.filled(), b.filled());
        let is_alike = match (a, b) {
            (Ty::Number(a), Ty::Number(b)) if mode == Mode::Try => {
                return Ok(self.known.types.can_unify(*a, *b))
            }
            (Ty::Number(a), Ty::Number(b)) => return Ok(self.known.types.unify(*a, *b)),
            (Ty::Hole(hole), other) | (other, Ty::Hole(hole)) => {
                if mode == Mode::Record
                    && !matches!(other, Ty::Any | Ty::Untracked)
                    && !self.contains(other, hole)?
                {
                    hole.get_or_init(|| other.clone());
                } else if mode == Mode::Record {
                    self.known.types.doubt();
                }
                return Ok(true);
            }
            (Ty::Reference { .. }, Ty::Reference { .. }) => true,
            (Ty::Reference { target, .. }, other) | (other, Ty::Reference { target, .. }) => {
                return self.nested(self.at, |this| this.unify(target, other, mode));
            }
            (Ty::Unseen(unseen), Ty::Number(number)) | (Ty::Number(number), Ty::Unseen(unseen))
                if mode == Mode::Record && self.known.types.is_float(*number) =>
            {
                let float = match self.known.types.root(*number) {
                    Numeric::F32 | Numeric::F64 if self.options.precision.is_none() => *number,
                    _ => self.float_behind(unseen)?,
                };
                return Ok(self.known.types.unify(float, *number));
            }
            (Ty::Any | Ty::Unseen(_) | Ty::Untracked, _)
            | (_, Ty::Any | Ty::Unseen(_) | Ty::Untracked) => {
                if mode == Mode::Record {
                    self.known.types.doubt();
                }
                return Ok(true);
            }
            // A slice may get another length, while an `impl` is for one length only.
            (Ty::Const(a), Ty::Const(b)) => mode == Mode::Record || a == b,
            (Ty::Const(_) | Ty::Unsized, Ty::Const(_) | Ty::Unsized) | (Ty::Bool, Ty::Bool) => true,
            (Ty::Array(_), Ty::Array(_)) | (Ty::Range { .. }, Ty::Range { .. }) => true,
            (Ty::Tuple(a), Ty::Tuple(b)) => a.len() == b.len(),
            (Ty::Adt(a, _), Ty::Adt(b, _)) => a == b,
            _ => false,
        };
        for (a, b) in a.parts().iter().zip(b.parts()) {
            if !is_alike || !self.nested(self.at, |this| this.unify(a, b, mode))? {
                return Ok(false);
            }
        }
        Ok(is_alike)
    }

    fn contains(&mut self, ty: &Ty<'a>, hole: &Rc<OnceCell<Ty<'a>>>) -> Run<'a, bool> {
        if let Ty::Hole(other) = ty.filled() {
            return Ok(Rc::ptr_eq(hole, other));
        }
        for part in ty.parts() {
            if self.nested(self.at, |this| this.contains(part, hole))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes an alias from elsewhere for the float that `precision` names, and has that asserted.
    pub fn float_behind(&mut self, unseen: &Unseen) -> Run<'a, Numeric> {
        let (Some(float), Some((path, span))) = (self.precision(), &unseen.alias) else {
            return Err(unseen.refusal.clone().into());
        };
        let (name, size) = (
            path.to_string().replace(' ', ""),
            if float == Numeric::F32 { 4usize } else { 8 },
        );
        self.assertions
            .get_or_insert_with(format!("type {name}"), || Assertion {
                condition: quote!({ let _: #path = 0.0; ::core::mem::size_of::<#path>() == #size }),
                message: format!(
                    "`{name}` is not `{}`, which `precision` says it is",
                    float.name()
                ),
                span: *span,
                details: None,
            });
        Ok(float)
    }

    /// A noun phrase for messages.
    pub fn describe_type(&self, ty: &Ty<'a>) -> String {
        match ty.peeled().0 {
            Ty::Adt(adt, _) => format!("`{}`", adt.name()),
            Ty::Number(number) => format!("`{}`", self.known.types.outcome(*number).name()),
            Ty::Bool => "`bool`".to_owned(),
            Ty::Array(_) => "an array or slice".to_owned(),
            Ty::Tuple(_) => "a tuple".to_owned(),
            _ => "this type".to_owned(),
        }
    }

    /// The float or integer type that `ty` is, if it is one.
    pub fn number_type(&mut self, ty: &Ty<'a>) -> Run<'a, Option<Numeric>> {
        match ty.filled() {
            Ty::Number(number) => Ok(Some(*number)),
            Ty::Unseen(unseen) => self.float_behind(unseen).map(Some),
            _ => Ok(None),
        }
    }
}
