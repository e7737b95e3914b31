//! What a path in an expression or pattern stands for.

use super::candidates::ANY_TRAIT;
use crate::lower::machine::{Machine, Run};
use crate::lower::types::written::standard_type;
use crate::lower::values::at::address;
use crate::lower::values::callable::Callable;
use crate::lower::values::location::Location;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::{self, segments, Definition, Meaning, Namespace};
use std::rc::Rc;
use syn::{Expr, ExprPath, Item, Path, PathSegment, QSelf};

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
        let name = scope::text(&last.ident);
        if let Some(qself) = qself {
            let ty = self.ty(&qself.ty)?;
            let through = qself
                .position
                .checked_sub(1)
                .and_then(|index| path.segments.get(index));
            return self.associated(
                ty,
                name,
                through.map(|segment| scope::text(&segment.ident)),
                last,
            );
        }
        if let Some(value) = self.given(path)? {
            return Ok(value);
        }
        let value = match (self.generic_root(path), path.segments.len()) {
            (Some(ty), 1) => return self.generic_value(&ty, path),
            (Some(ty), 2) => {
                let is_parameter = self.context.is_inherited || path.segments[0].ident != "Self";
                let through = (is_parameter && matches!(ty.filled(), Ty::Adt(..)))
                    .then(|| ANY_TRAIT.to_owned());
                self.associated(ty, name, through, last)?
            }
            (Some(_), len) => match self.associated_type(path)? {
                ty @ (Ty::Adt(..) | Ty::Number(_)) if len == 3 => {
                    return self.associated(ty, name, None, last)
                }
                _ => {
                    return self.refuse(
                        "this associated type is not followed",
                        "name the type itself",
                    )
                }
            },
            (None, _) => match self.resolve(path, Namespace::Values)? {
                Meaning::Item(definition, rest) if rest.is_empty() => {
                    self.defined_value(definition, last)?
                }
                Meaning::Item(
                    definition @ Definition {
                        item: Item::Trait(_),
                        ..
                    },
                    _,
                ) => self.associated(Ty::hole(), name, Some(definition.name()), last)?,
                Meaning::Item(definition, mut rest) => {
                    let arguments = self.arguments_of(path.segments.iter().nth_back(1))?;
                    let ty = self.defined_type(definition, &arguments)?;
                    self.associated(ty, rest.remove(0), None, last)?
                }
                Meaning::Outside(outside) => return self.outside_value(outside, path, last),
                Meaning::Module(_) => return Err(self.unseen_item(path).into()),
            },
        };
        self.assert_const(path, &value);
        Ok(value)
    }

    /// A const parameter, or `Self` as a constructor.
    fn generic_value(&mut self, ty: &Ty<'a>, path: &'a Path) -> Run<'a> {
        match ty.filled() {
            Ty::Const(value) => {
                let ty = self.known.types.variable(address(path), false);
                self.integer(Some(*value), ty)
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
        let arguments = self.arguments_of(Some(last))?;
        match definition.item {
            Item::Fn(function) => {
                Ok(Callable::Function(function, definition.scope, arguments).into())
            }
            Item::Struct(_) => {
                let ty = self.defined_type(definition, &arguments)?;
                self.constructor(&ty, "")?
                    .map_or_else(|| self.needs_type(), Ok)
            }
            _ => self.constant(&definition),
        }
    }

    /// A variant or struct that has no fields, or else the function that makes one.
    fn constructor(&mut self, ty: &Ty<'a>, variant: &str) -> Run<'a, Option<Value<'a>>> {
        Ok(match self.shape(ty, variant)? {
            Some(shape) if shape.fields.is_empty() => Some(self.construct(shape, Vec::new())?),
            Some(shape) => Some(Callable::Constructor(shape).into()),
            None => None,
        })
    }

    /// `Type::name`, or `<Type as Trait>::name` where `through` is the trait.
    fn associated(
        &mut self,
        ty: Ty<'a>,
        name: String,
        through: Option<String>,
        last: &'a PathSegment,
    ) -> Run<'a> {
        if let (Ty::Adt(..), None) = (ty.filled(), &through) {
            if let Some(variant) = self.constructor(&ty, &name)? {
                return Ok(variant);
            }
        }
        let ty = match self.number_type(&ty)? {
            Some(number) => Ty::Number(number),
            None => ty,
        };
        let standard = match &ty {
            Ty::Number(number) => self.primitive_constant(*number, &name)?,
            _ => None,
        };
        match (
            self.associated_const(&ty, &name, through.as_deref())?,
            standard,
        ) {
            (Some(_), Some(_)) if self.context.is_generic() && through.is_none() => self.refuse(
                format!("`{name}` is a const of both the float and a trait in this file"),
                format!("name the trait, as in `<T as Trait>::{name}`"),
            ),
            (Some(value), _) if through.is_some() => Ok(value),
            (_, Some(value)) if through.is_none() => Ok(value),
            (Some(value), _) => Ok(value),
            _ => {
                let arguments = self.arguments_of(Some(last))?;
                Ok(Callable::Associated {
                    ty,
                    name,
                    through,
                    arguments,
                }
                .into())
            }
        }
    }

    fn outside_value(
        &mut self,
        outside: Vec<String>,
        path: &'a Path,
        last: &'a PathSegment,
    ) -> Run<'a> {
        let Some((name, owner)) = outside.split_last() else {
            return Err(self.unseen_item(path).into());
        };
        if let Some(value) = self.library_value(&outside, path)? {
            // A macro from another file may define a `PI` that hides the one of a glob import.
            if path.get_ident().is_some() {
                self.assert_const(path, &value);
            }
            return Ok(value);
        }
        if let Some(adt) = standard_enum(&outside) {
            let ty = standard_type(&["std".to_owned(), adt.name()], &[]).unwrap_or(Ty::Any);
            return self.associated(ty, name.clone(), None, last);
        }
        let arguments = self.arguments_of(path.segments.iter().nth_back(1))?;
        let ty = match standard_type(owner, &arguments) {
            Some(Ty::Any) => return Err(self.unseen_item(path).into()),
            Some(ty) => ty,
            // `Real::sqrt` and `Real::EPSILON`, where `Real` is an alias from elsewhere.
            None if self.options.precision.is_some()
                && path.segments.len() > 1
                && crate::lower::library::names::is_float_member(name) =>
            {
                self.unseen_type(path, path.segments.len() - 1)?
            }
            None => return Err(self.unseen_item(path).into()),
        };
        self.associated(ty, name.clone(), None, last)
    }

    /// Whether `expr` is spelt as a variant without fields, of an enum from another file.
    pub fn is_foreign_variant(&mut self, expr: &'a Expr) -> bool {
        let Expr::Path(ExprPath {
            qself: None, path, ..
        }) = expr
        else {
            return false;
        };
        scope::is_spelt_as_variant(&segments(path))
            && self.generic_root(path).is_none()
            && matches!(
                self.lookup(path, Namespace::Values),
                Ok(Meaning::Outside(_))
            )
    }

    pub fn unseen_item(&self, path: &Path) -> crate::lower::Refusal {
        let name = segments(path).join("::");
        if name.starts_with("std::") || name.starts_with("core::") {
            return self.refusal(
                format!("`{name}` is not supported"),
                "write it out with floats, integers, arrays and plain references",
            );
        }
        let is_const = path
            .segments
            .last()
            .is_some_and(|last| !last.ident.to_string().contains(char::is_lowercase));
        let help = if is_const {
            format!("state its value with `given({name} = ...)`, or define it in this file")
        } else {
            "only this file is followed: move the definition here, or take \
                its result as a parameter"
                .to_owned()
        };
        self.unseen(format!("cannot see `{name}`"), help)
    }

    /// The struct or variant that a literal or pattern names.
    pub fn named_shape(&mut self, path: &'a Path) -> Run<'a, Rc<Shape<'a>>> {
        let (ty, variant) = match self.generic_root(path) {
            Some(ty) => match self.associated_type(path)? {
                own @ Ty::Adt(..) => (
                    own,
                    path.segments
                        .get(2)
                        .map(|variant| scope::text(&variant.ident)),
                ),
                _ => (
                    ty,
                    path.segments
                        .get(1)
                        .map(|variant| scope::text(&variant.ident)),
                ),
            },
            None => match self.resolve(path, Namespace::Types)? {
                Meaning::Item(definition, mut rest) => {
                    let arguments = self.arguments_of(
                        path.segments
                            .iter()
                            .find(|segment| !segment.arguments.is_none()),
                    )?;
                    (self.defined_type(definition, &arguments)?, rest.pop())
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
                    "define it in this file",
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

/// The enum of a standard variant such as `Some` or `std::cmp::Ordering::Less`.
fn standard_enum<'a>(path: &[String]) -> Option<Adt<'a>> {
    let (variant, owner) = path.split_last()?;
    let is_standard = owner
        .first()
        .is_none_or(|root| matches!(root.as_str(), "std" | "Option" | "Result"));
    match variant.as_str() {
        "Some" | "None" if is_standard => Some(Adt::Option),
        "Ok" | "Err" if is_standard => Some(Adt::Result),
        "Less" | "Equal" | "Greater" if is_standard && !owner.is_empty() => Some(Adt::Ordering),
        _ => None,
    }
}
