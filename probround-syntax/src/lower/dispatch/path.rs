//! What a path in an expression or pattern stands for.

use super::outside::standard_enum;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::standard::standard_type;
use crate::lower::values::callable::Callable;
use crate::lower::values::location::Location;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::traits::{Bound, Trait};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, segments, Definition, Meaning, Namespace};
use std::rc::Rc;
use syn::{ExprPath, Item, Path, PathSegment, QSelf};

impl<'a> Machine<'a> {
    pub fn locate_path(&mut self, expr: &'a ExprPath) -> Run<'a, Location<'a>> {
        if let (None, Some(name)) = (&expr.qself, expr.path.get_ident()) {
            if let Some(place) = self.variable(name)? {
                return Ok(Location::Place(place));
            }
        }
        self.item_value(expr.qself.as_ref(), &expr.path)
            .map(Location::Temporary)
    }

    /// The const, function or variant that a path names.
    pub fn item_value(&mut self, qself: Option<&'a QSelf>, path: &'a Path) -> Run<'a> {
        let Some(last) = path.segments.last() else {
            return self.needs_type();
        };
        if let Some(qself) = qself {
            if qself.position == 0 {
                return self.member_of(last, &|this| this.ty(&qself.ty));
            }
            if qself.position + 1 == path.segments.len() {
                let bound = self.qualified_bound(qself, path, false)?;
                return self.trait_item(bound, last, None);
            }
            let name = scope::text(&path.segments[qself.position].ident);
            return self.member_of(last, &|this| {
                let bound = this.qualified_bound(qself, path, true)?;
                this.project(&bound, &name)
            });
        }
        if let Some(value) = self.given(path)? {
            return Ok(value);
        }
        let owner = path.segments.iter().nth_back(1);
        let value = match (self.generic_root(path), path.segments.len()) {
            (Some(ty), 1) => return self.generic_value(&ty, path),
            (Some(_), 2) => {
                self.member_of(last, &|this| Ok(this.generic_root(path).unwrap_or(Ty::Any)))?
            }
            (Some(_), 3) => {
                let names = segments(path);
                return self.member_of(last, &|this| this.associated_type(&names[0], &names[1]));
            }
            (Some(_), _) => return self.needs_type(),
            (None, _) => match self.resolve(path, Namespace::Values)? {
                Meaning::Item(definition, rest) if rest.is_empty() => {
                    self.defined_value(definition, last)?
                }
                Meaning::Item(definition, rest) if rest.len() > 1 => {
                    return self.refuse(
                        format!(
                            "cannot see `{}` in `{}`",
                            rest.join("::"),
                            definition.name()
                        ),
                        "name the type itself",
                    )
                }
                Meaning::Item(definition, _) if matches!(definition.item, Item::Trait(_)) => {
                    let bound = self.trait_in_path(Trait::Defined(definition), owner)?;
                    return self.trait_item(bound, last, None);
                }
                // An import may have renamed a variant.
                Meaning::Item(definition, rest) => {
                    let ty = self.inferred_type(
                        definition.clone(),
                        owner
                            .filter(|own| !own.arguments.is_none())
                            .or(Some(last).filter(|_| has_variant(&definition, &rest[0]))),
                    )?;
                    match self.variant_value(&ty, &rest[0])? {
                        Some(variant) => variant,
                        None => self.associated(ty, last, &|this| {
                            this.inferred_type(definition.clone(), owner)
                        })?,
                    }
                }
                Meaning::Outside(outside) => return self.outside_value(outside, path, last),
                Meaning::Module(_) => return Err(self.unseen_item(path).into()),
            },
        };
        if self.rigid.is_none() {
            self.assert_const(path, &value);
        }
        Ok(value)
    }

    /// The variant, const or function `last` of the type that `written` reads.
    fn member_of(
        &mut self,
        last: &'a PathSegment,
        written: &dyn Fn(&mut Self) -> Run<'a, Ty<'a>>,
    ) -> Run<'a> {
        let ty = written(self)?;
        if let Some(variant) = self.variant_value(&ty, &scope::text(&last.ident))? {
            // Of a type parameter, the name is a trait's const or function.
            let is_concrete =
                |this: &mut Self| Ok(!matches!(written(this)?.filled(), Ty::Rigid(_)));
            if !self.context.is_generic() || self.statically(is_concrete) == Some(true) {
                return Ok(variant);
            }
        }
        self.associated(ty, last, written)
    }

    fn variant_value(&mut self, ty: &Ty<'a>, name: &str) -> Run<'a, Option<Value<'a>>> {
        match ty.filled() {
            Ty::Adt(Adt::Defined(own), _) if !has_variant(own, name) => Ok(None),
            _ => self.constructor(ty, name),
        }
    }

    /// The bound of `Trait::name` or `Trait::<A>::name`, whose `Self` is still to be found.
    pub(super) fn trait_in_path(
        &mut self,
        of: Trait<'a>,
        segment: Option<&'a PathSegment>,
    ) -> Run<'a, Bound<'a>> {
        match self.arguments_of(segment)? {
            arguments if arguments.is_empty() => Ok(self.open_bound(of, Ty::hole())),
            arguments => self.bound_with(of, Ty::hole(), arguments),
        }
    }

    /// A const parameter, or `Self` as a constructor.
    fn generic_value(&mut self, ty: &Ty<'a>, path: &'a Path) -> Run<'a> {
        match ty.filled() {
            Ty::Const(value) => {
                let declared = self.context.const_type(&segments(path).concat());
                match declared.map(|declared| self.ty(declared)).transpose()? {
                    Some(Ty::Bool) => Ok(Value::bool(*value != 0)),
                    Some(Ty::Number(ty)) => self.integer(Some(*value), ty),
                    _ => self.needs_type(),
                }
            }
            Ty::Unseen(unseen) => Err(unseen.refusal.clone().into()),
            _ => match self.constructor(ty, "")? {
                Some(constructor) => Ok(constructor),
                None => {
                    let name = segments(path).concat();
                    let help = format!(
                        "state it with `given({name} = 4)`, or with `len(...)` for an array \
                        of that length"
                    );
                    self.refuse(format!("the value of `{name}` is not known"), help)
                }
            },
        }
    }

    fn defined_value(&mut self, definition: Definition<'a>, last: &'a PathSegment) -> Run<'a> {
        match definition.item {
            Item::Fn(function) => {
                let arguments = self.arguments_of(Some(last))?;
                Ok(Callable::Function(function, definition.scope, arguments).into())
            }
            Item::Struct(_) => {
                let ty = self.inferred_type(definition, Some(last))?;
                self.constructor(&ty, "")?
                    .map_or_else(|| self.needs_type(), Ok)
            }
            _ => self.constant(&definition),
        }
    }

    /// A variant or struct that has no fields, or else the function that makes one.
    pub(super) fn constructor(&mut self, ty: &Ty<'a>, variant: &str) -> Run<'a, Option<Value<'a>>> {
        Ok(match self.shape(ty, variant)? {
            Some(shape) if shape.fields.is_empty() => Some(self.construct(shape, Vec::new())?),
            Some(shape) => Some(Callable::Constructor(shape).into()),
            None => None,
        })
    }

    /// The struct or variant that a literal or pattern names.
    pub fn named_shape(&mut self, path: &'a Path) -> Run<'a, Rc<Shape<'a>>> {
        let (ty, variant) = match self.generic_root(path) {
            Some(ty) => {
                let mut names = segments(path);
                let is_variant = matches!((ty.filled(), &names[..]), (Ty::Adt(Adt::Defined(own), _), [_, name]) if has_variant(own, name));
                let is_standard = matches!(
                    ty.filled(),
                    Ty::Adt(Adt::Option | Adt::Result | Adt::Ordering, _)
                );
                match names.len() {
                    1 => (ty, None),
                    2 if is_variant || is_standard => (ty, names.pop()),
                    _ => (
                        self.associated_type(&names[0], &names[1])?,
                        names.get(2).cloned(),
                    ),
                }
            }
            None => match self.resolve(path, Namespace::Types)? {
                Meaning::Item(definition, mut rest) => {
                    let segment = path
                        .segments
                        .iter()
                        .find(|segment| !segment.arguments.is_none());
                    (self.inferred_type(definition, segment)?, rest.pop())
                }
                Meaning::Outside(mut outside) => {
                    let ty = standard_enum(&outside)
                        .and_then(|adt| standard_type(&["std".to_owned(), adt.name()], &[]));
                    (ty.unwrap_or(Ty::Any), outside.pop())
                }
                Meaning::Module(_) => (Ty::Any, None),
            },
        };
        match (self.shape(&ty, &variant.unwrap_or_default())?, ty.filled()) {
            (Some(shape), _) => Ok(shape),
            (None, Ty::Unseen(unseen)) => Err(unseen.refusal.clone().into()),
            (None, _) => Err(self
                .unseen(
                    format!("cannot see the type `{}`", segments(path).join("::")),
                    "use a type whose source can be read",
                )
                .into()),
        }
    }

    /// The const or variant that a lone name in a pattern stands for, unless it binds a variable.
    pub fn pattern_constant(&mut self, path: &'a Path) -> Run<'a, Option<Value<'a>>> {
        let is_variable = match self.resolve(path, Namespace::Values)? {
            Meaning::Item(definition, _) => matches!(definition.item, Item::Fn(_)),
            _ => !segments(path).concat().starts_with(char::is_uppercase),
        };
        if is_variable {
            return Ok(None);
        }
        self.item_value(None, path).map(Some)
    }
}

/// Whether the item is an enum with this variant.
fn has_variant(definition: &Definition<'_>, variant: &str) -> bool {
    matches!(definition.item, Item::Enum(item) if item.variants.iter().any(|own| scope::text(&own.ident) == variant))
}
