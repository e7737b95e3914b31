//! Expressions that name a place: variables, fields, elements and dereferences.

use crate::lower::library::pointer::is_pointer;
use crate::lower::library::types::{content, ARRAY_VEC};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::location::{part, Access, Location};
use crate::lower::values::memory::Place;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, Definition};
use std::rc::Rc;
use syn::{Expr, ExprField, ExprUnary, Item, Member, UnOp};

impl<'a> Machine<'a> {
    pub fn locate(
        &mut self,
        expr: &'a Expr,
        access: Access,
        expected: &Ty<'a>,
    ) -> Run<'a, Location<'a>> {
        let expr = self.unwrapped(expr)?;
        match expr {
            Expr::Path(_)
            | Expr::Field(_)
            | Expr::Index(_)
            | Expr::Unary(ExprUnary {
                op: UnOp::Deref(_), ..
            }) => self.nested(At::Expr(expr), |this| {
                this.locate_here(expr, access, expected)
            }),
            _ => Ok(Location::Temporary(self.eval(expr, expected)?)),
        }
    }

    /// As [`locate`](Self::locate), for the expression that is being evaluated.
    pub fn locate_here(
        &mut self,
        expr: &'a Expr,
        access: Access,
        expected: &Ty<'a>,
    ) -> Run<'a, Location<'a>> {
        match expr {
            Expr::Path(path) => self.locate_path(path),
            Expr::Field(field) => self.field(field, access),
            Expr::Index(index) => self.index(index, access),
            Expr::Unary(unary) => {
                let pointer = self.locate(&unary.expr, access, &Ty::Any)?;
                match self.read(&pointer)? {
                    value if is_pointer(&value) => self.pointee(&value, access, expected),
                    Value::Record(..) => self.overloaded_target(pointer, access),
                    value @ (Value::Choice(_) | Value::Unknown(_)) => {
                        self.mismatch("a reference", &value)
                    }
                    value => Ok(target(&value).unwrap_or(pointer)),
                }
            }
            _ => Ok(Location::Temporary(self.eval(expr, expected)?)),
        }
    }

    /// `*pointer`, for a reference or a type that has `Deref`.
    pub fn target(&mut self, pointer: Location<'a>, access: Access) -> Run<'a, Location<'a>> {
        match target(&self.read(&pointer)?) {
            Some(target) => Ok(target),
            None => self.overloaded_target(pointer, access),
        }
    }

    /// Whether `*` on the value calls an `impl` in source.
    pub(super) fn has_target(&mut self, value: &Value<'a>) -> Run<'a, bool> {
        let ty = self.type_of(value)?;
        Ok(self.target_type(&ty)?.is_some())
    }

    /// Whether the current code may name this field, if the struct has it.
    pub fn is_field_visible(&self, shape: &Shape<'a>, name: &str) -> bool {
        let Adt::Defined(Definition {
            item: Item::Struct(item),
            scope,
        }) = &shape.adt
        else {
            return true;
        };
        let index = shape.fields.iter().position(|own| own == name);
        let field = index.and_then(|index| item.fields.iter().nth(index));
        field.is_some_and(|field| {
            self.known
                .names
                .is_visible(&field.vis, scope, &self.context.scope)
        })
    }

    /// Whether `base.name` is a field of what the value at `base` dereferences to.
    fn is_behind_target(
        &mut self,
        field: &'a ExprField,
        value: &Value<'a>,
        name: &str,
    ) -> Run<'a, bool> {
        let Value::Record(shape, _) = value else {
            return Ok(false);
        };
        if !self.is_field_visible(shape, name) {
            return self.has_target(value);
        }
        // A type parameter has no fields, whatever type it stands for.
        let is_bounded = |this: &mut Self| this.bound_traits().iter().any(|of| of.is("Deref"));
        if !(self.has_opaque_types || self.context.is_generic() && is_bounded(self))
            || !self.has_target(value)?
        {
            return Ok(false);
        }
        match self
            .statically(|this| this.static_type(&field.base))
            .as_ref()
            .map(|ty| ty.peeled().0)
        {
            Some(Ty::Adt(..)) => Ok(false),
            _ => self.refuse(
                format!("cannot tell whether `Deref` leads to the field `{name}`"),
                format!("write `(*x).{name}`"),
            ),
        }
    }

    pub(super) fn overloaded_target(
        &mut self,
        pointer: Location<'a>,
        access: Access,
    ) -> Run<'a, Location<'a>> {
        let value = self.read(&pointer)?;
        if content(&value, &[ARRAY_VEC]).is_some() {
            let location = match pointer {
                Location::Temporary(_) => Location::Place(self.writable(pointer)?),
                _ => pointer,
            };
            return part(location, &value, 0).map_or_else(|| self.mismatch("a vector", &value), Ok);
        }
        drop(value);
        let name = if access == Access::Write {
            "deref_mut"
        } else {
            "deref"
        };
        let reference = self
            .borrow(pointer, access)
            .and_then(|pointer| self.call_operator(name, vec![pointer]))?;
        target(&reference).map_or_else(|| self.mismatch("a reference", &reference), Ok)
    }

    pub fn read(&self, location: &Location<'a>) -> Run<'a> {
        match location {
            Location::Place(place) => self.load(place),
            Location::Temporary(value) | Location::Frozen(value) => Ok(value.clone()),
        }
    }

    /// Follows references, and returns where they end and what is there.
    pub fn follow(&mut self, mut location: Location<'a>) -> Run<'a, (Location<'a>, Value<'a>)> {
        loop {
            let value = self.read(&location)?;
            match target(&value) {
                Some(next) => location = next,
                None => return Ok((location, value)),
            }
            self.spend(1)?;
        }
    }

    /// What is behind all the references of `value`.
    pub fn peel(&mut self, value: Value<'a>) -> Run<'a> {
        if value.is_reference() {
            Ok(self.follow(Location::Temporary(value))?.1)
        } else {
            Ok(value)
        }
    }

    /// What is behind one reference; anything else stands for itself, as a box or vector does.
    pub fn dereference(&self, value: Value<'a>) -> Run<'a> {
        match value {
            Value::Shared(target) => Ok(Value::clone(&target)),
            Value::Mutable(place) => self.load(&place),
            other => Ok(other),
        }
    }

    pub fn writable(&mut self, location: Location<'a>) -> Run<'a, Place> {
        match location {
            Location::Place(place) => Ok(place),
            Location::Temporary(value) => Ok(self.memory.push(None, value)),
            Location::Frozen(_) => self.refuse(
                "cannot follow a change through a shared reference",
                "borrow the place first, as in `let item = &mut v[i];`",
            ),
        }
    }

    pub fn borrow(&mut self, location: Location<'a>, access: Access) -> Run<'a> {
        match access {
            Access::Read => Ok(self.read(&location)?.shared()),
            Access::Write => Ok(Value::Mutable(Rc::new(self.writable(location)?))),
        }
    }

    fn field(&mut self, field: &'a ExprField, access: Access) -> Run<'a, Location<'a>> {
        let base = self.locate(&field.base, access, &Ty::Any)?;
        self.field_at(base, field, access)
    }

    /// The place that `field` names, given the one that its left side does.
    pub(super) fn field_at(
        &mut self,
        base: Location<'a>,
        field: &'a ExprField,
        access: Access,
    ) -> Run<'a, Location<'a>> {
        let (mut base, mut value) = self.follow(base)?;
        let name = member_name(&field.member);
        while self.is_behind_target(field, &value, &name)? {
            let target = self.overloaded_target(base, access)?;
            (base, value) = self.follow(target)?;
        }
        let index = match &value {
            Value::Record(shape, _) if shape.adt.is_union() && shape.variant != name => {
                return self.union_field(base, &value, &name, access)
            }
            Value::Record(shape, _) => shape.fields.iter().position(|own| *own == name),
            Value::Tuple(_) => name.parse().ok(),
            Value::Range(range) if access == Access::Read => {
                let bound = if name == "start" {
                    &range.start
                } else {
                    &range.end
                };
                return bound.clone().map_or_else(
                    || self.mismatch("a bounded range", &value),
                    |bound| Ok(Location::Frozen(bound)),
                );
            }
            _ => None,
        };
        match index.and_then(|index| part(base, &value, index)) {
            Some(location) => Ok(location),
            None => self.mismatch(&format!("a value with the field `{name}`"), &value),
        }
    }
}

/// What `value` points to, if it is a reference.
pub(super) fn target<'a>(value: &Value<'a>) -> Option<Location<'a>> {
    match value {
        Value::Shared(target) => Some(Location::Frozen(Value::clone(target))),
        Value::Mutable(place) => Some(Location::Place(Place::clone(place))),
        _ => None,
    }
}

pub(crate) fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => scope::text(name),
        Member::Unnamed(position) => position.index.to_string(),
    }
}
