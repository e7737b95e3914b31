//! Structs and enums.

use super::place::member_name;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::list::List;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use crate::scope::{self, Definition, Meaning, Namespace};
use std::rc::Rc;
use syn::{Attribute, ExprStruct, Field, Item};

impl<'a> Machine<'a> {
    /// The shape of the struct `ty`, for an empty `variant`, or of that variant of the enum `ty`.
    pub fn shape(&mut self, ty: &Ty<'a>, variant: &str) -> Run<'a, Option<Rc<Shape<'a>>>> {
        let Ty::Adt(adt, arguments) = ty.filled() else {
            return Ok(None);
        };
        let numbered = |types: Vec<Ty<'a>>| {
            (
                (0..types.len()).map(|index| index.to_string()).gather(),
                types,
            )
        };
        let (fields, types) = match (adt, variant) {
            (Adt::Option, "Some") | (Adt::Result, "Ok") => numbered(vec![ty.part(0)]),
            (Adt::Result, "Err") => numbered(vec![ty.part(1)]),
            (Adt::Option, "None") | (Adt::Ordering, "Less" | "Equal" | "Greater") => {
                numbered(Vec::new())
            }
            (Adt::Defined(definition), _) => {
                let (generics, fields) = match definition.item {
                    Item::Struct(item) if variant.is_empty() => {
                        (&item.generics, item.fields.iter().gather())
                    }
                    Item::Enum(item) => match item
                        .variants
                        .iter()
                        .find(|own| scope::text(&own.ident) == variant)
                    {
                        Some(variant) => {
                            self.unconditional(&variant.attrs)?;
                            (&item.generics, variant.fields.iter().gather())
                        }
                        None => return Ok(None),
                    },
                    // A union is held as a variant that has only the field that was written.
                    Item::Union(item) => {
                        let is_it = |own: &&Field| {
                            own.ident
                                .as_ref()
                                .is_some_and(|own| scope::text(own) == variant)
                        };
                        match item.fields.named.iter().find(is_it) {
                            Some(field) => (&item.generics, vec![field]),
                            None => return Ok(None),
                        }
                    }
                    _ => return Ok(None),
                };
                self.check_drop(ty, false)?;
                let mut context = self.context_of(&definition.scope, definition.name());
                context.instantiate(generics, arguments);
                context.define("Self".to_owned(), ty.clone());
                self.reading(context, |this| this.fields(fields))?
            }
            _ => return Ok(None),
        };
        let (adt, arguments, variant) = (adt.clone(), Rc::clone(arguments), variant.to_owned());
        Ok(Some(Rc::new(Shape {
            adt,
            arguments,
            variant,
            fields,
            types,
        })))
    }

    fn fields(&mut self, fields: Vec<&'a Field>) -> Run<'a, (Vec<String>, Vec<Ty<'a>>)> {
        let (mut names, mut types) = (Vec::new(), Vec::new());
        for field in fields {
            self.unconditional(&field.attrs)?;
            names.push(
                field
                    .ident
                    .as_ref()
                    .map_or_else(|| names.len().to_string(), scope::text),
            );
            types.push(self.ty(&field.ty)?);
        }
        Ok((names, types))
    }

    /// Refuses a type whose destructor could write through a reference, or a pointer if it `may_point`.
    fn check_drop(&mut self, ty: &Ty<'a>, may_point: bool) -> Run<'a, ()> {
        let Ty::Adt(Adt::Defined(definition), _) = ty.filled() else {
            return Ok(());
        };
        let has_lifetime = match definition.item {
            Item::Struct(item) => item.generics.lifetimes().next().is_some(),
            Item::Enum(item) => item.generics.lifetimes().next().is_some(),
            _ => false,
        };
        let is_owned = |ty: &Ty<'a>| matches!(ty.filled(), Ty::Number(_) | Ty::Const(_) | Ty::Bool);
        let may_borrow = (may_point || has_lifetime || !ty.parts().iter().all(is_owned))
            && !scope::derives(definition.item, "Copy");
        if may_borrow && self.written_impl(ty, "Drop", "drop")? {
            let message = format!(
                "`{}` has a destructor, which is not followed",
                definition.name()
            );
            return self.refuse(message, "do its work in a method that is called by name");
        }
        Ok(())
    }

    pub fn construct(&mut self, shape: Rc<Shape<'a>>, fields: Vec<Value<'a>>) -> Run<'a> {
        if fields.len() != shape.types.len() {
            return self.wrong_count(shape.types.len());
        }
        if self.models.has_writing_pointer {
            self.check_drop(
                &Ty::Adt(shape.adt.clone(), Rc::clone(&shape.arguments)),
                true,
            )?;
        }
        let fields = fields
            .into_iter()
            .zip(&shape.types)
            .map(|(value, ty)| self.coerce(value, ty));
        let fields = List::from(fields.try_gather()?);
        Ok(Value::Record(shape, fields))
    }

    /// A variant of a standard enum.
    pub fn variant(&mut self, adt: Adt<'a>, variant: &str, content: Option<Value<'a>>) -> Run<'a> {
        let parameters = match adt {
            Adt::Option => 1,
            Adt::Result => 2,
            _ => 0,
        };
        let ty = Ty::Adt(adt, (0..parameters).map(|_| Ty::hole()).gather().into());
        match self.shape(&ty, variant)? {
            Some(shape) => self.construct(shape, content.into_iter().gather()),
            None => self.mismatch("an `Option` or `Result`", &Value::Unit),
        }
    }

    pub fn option(&mut self, content: Option<Value<'a>>) -> Run<'a> {
        self.variant(
            Adt::Option,
            if content.is_some() { "Some" } else { "None" },
            content,
        )
    }

    pub fn struct_literal(&mut self, expr: &'a ExprStruct, expected: &Ty<'a>) -> Run<'a> {
        let shape = match self.union_shape(expr)? {
            Some(shape) => shape,
            None => self.named_shape(&expr.path)?,
        };
        let ty = Ty::Adt(shape.adt.clone(), Rc::clone(&shape.arguments));
        self.take_hint(&ty, expected)?;
        let mut fields = vec![None; shape.fields.len()];
        for field in &expr.fields {
            self.unconditional(&field.attrs)?;
            let name = member_name(&field.member);
            let Some(index) = shape.fields.iter().position(|own| *own == name) else {
                return self.refuse(
                    format!("`{}` has no field `{name}`", shape.adt.name()),
                    "check its definition",
                );
            };
            fields[index] = Some(self.eval(&field.expr, &shape.types[index])?);
        }
        let rest = match &expr.rest {
            Some(rest) => self
                .eval(rest, &ty)
                .and_then(|rest| self.coerce(rest, &ty))?,
            None => Value::Unit,
        };
        let inherited = |index: usize| rest.parts().and_then(|parts| parts.get(index)).cloned();
        let fields = fields
            .into_iter()
            .enumerate()
            .map(|(index, field)| field.or_else(|| inherited(index)).ok_or(()));
        match fields.try_gather() {
            Ok(fields) => self.construct(shape, fields),
            Err(()) => self.mismatch("the remaining fields", &rest),
        }
    }

    /// The shape of what `expr` makes, if that is a union.
    fn union_shape(&mut self, expr: &'a ExprStruct) -> Run<'a, Option<Rc<Shape<'a>>>> {
        let (Some(field), 1) = (expr.fields.first(), expr.fields.len()) else {
            return Ok(None);
        };
        let ty = match (
            self.generic_root(&expr.path),
            self.lookup(&expr.path, Namespace::Types),
        ) {
            (Some(ty), _) => ty,
            (_, Ok(Meaning::Item(definition, _))) if matches!(definition.item, Item::Union(_)) => {
                let arguments = self.arguments_of(expr.path.segments.last())?;
                self.defined_type(definition, &arguments)?
            }
            _ => return Ok(None),
        };
        match ty.filled() {
            Ty::Adt(adt, _) if adt.is_union() => self.shape(&ty, &member_name(&field.member)),
            _ => Ok(None),
        }
    }

    /// The number that a variant without fields is cast to.
    pub fn discriminant(&mut self, shape: &Shape<'a>) -> Run<'a, i128> {
        let Adt::Defined(
            definition @ Definition {
                item: Item::Enum(item),
                ..
            },
        ) = &shape.adt
        else {
            return match shape.variant.as_str() {
                "Less" => Ok(-1),
                "Equal" => Ok(0),
                "Greater" => Ok(1),
                _ => self.refuse("this cast is not supported", "write it as a `match`"),
            };
        };
        self.within(
            self.context_of(&definition.scope, definition.name()),
            |this| {
                let (mut number, ty) = (-1, Ty::Number(discriminant_type(&item.attrs)));
                for variant in &item.variants {
                    this.unconditional(&variant.attrs)?;
                    number = match variant
                        .discriminant
                        .as_ref()
                        .map(|(_, stated)| {
                            this.eval(stated, &ty)
                                .and_then(|value| this.coerce(value, &ty))
                        })
                        .transpose()?
                    {
                        Some(Value::Int(stated)) => stated.value,
                        Some(other) => return this.mismatch("an integer", &other),
                        None => i128::saturating_add(number, 1),
                    };
                    if scope::text(&variant.ident) == shape.variant {
                        break;
                    }
                }
                Ok(number)
            },
        )
    }

    /// The length of the array type `ty`, for an array that is about to be made.
    pub fn length(&mut self, ty: &Ty<'a>) -> Run<'a, usize> {
        match ty.part(1).filled() {
            Ty::Const(len) => self.allocate(*len),
            Ty::Unseen(unseen) => Err(unseen.refusal.clone().into()),
            _ => self.needs_type(),
        }
    }

    pub fn needs_type<T>(&self) -> Run<'a, T> {
        Err(self.untyped().into())
    }

    pub fn untyped(&self) -> Refusal {
        Refusal {
            lacks_type: true,
            ..self.refusal(
                "cannot tell the type of this",
                "give it a `let` of its own with a full type, as in `let a: [f32; 4] = ...;`",
            )
        }
    }
}

/// The integer type that the `repr` of an enum names, or else `isize`.
fn discriminant_type(attributes: &[Attribute]) -> Numeric {
    let named = attributes.iter().find_map(|attribute| {
        let list = attribute
            .meta
            .require_list()
            .ok()
            .filter(|list| list.path.is_ident("repr"))?;
        list.tokens
            .clone()
            .into_iter()
            .find_map(|hint| Numeric::named(&hint.to_string()))
    });
    named.unwrap_or(Numeric::ISIZE)
}
