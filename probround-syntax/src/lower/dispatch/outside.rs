//! Paths that lead out of the source, to a library that is modelled or to nothing that is known.

use crate::lower::machine::{Machine, Run};
use crate::lower::types::standard::standard_type;
use crate::lower::values::shape::Adt;
use crate::lower::values::traits::Trait;
use crate::lower::values::ty::Ty;
use crate::scope::{self, segments, Meaning, Namespace};
use syn::{Expr, ExprPath, Path, PathSegment};

impl<'a> Machine<'a> {
    pub(super) fn outside_value(
        &mut self,
        outside: Vec<String>,
        path: &'a Path,
        last: &'a PathSegment,
    ) -> Run<'a> {
        let Some((name, owner)) = outside.split_last() else {
            return Err(self.unseen_item(path).into());
        };
        let segment = path.segments.iter().nth_back(1);
        self.is_disguised |= owner
            .last()
            .is_some_and(|own| matches!(own.as_str(), "Box" | "Rc" | "Arc"));
        let standard = self.library_value(&outside, path)?;
        if let (of @ Trait::Library(_), Some(_)) = (Trait::outside(owner), segment) {
            let bound = self.trait_in_path(of, segment)?;
            return self.trait_item(bound, last, standard);
        }
        if let Some(value) = standard {
            // A macro that is not read may define a `PI` that hides the one of a glob import.
            if path.get_ident().is_some() && self.rigid.is_none() {
                self.assert_const(path, &value);
            }
            return Ok(value);
        }
        if let Some(adt) = standard_enum(&outside) {
            let arguments =
                self.arguments_of(path.segments.iter().find(|own| !own.arguments.is_none()))?;
            let ty = standard_type(&["std".to_owned(), adt.name()], &arguments).unwrap_or(Ty::Any);
            return self
                .constructor(&ty, name)?
                .map_or_else(|| self.needs_type(), Ok);
        }
        let read = |this: &mut Self| -> Run<'a, Option<Ty<'a>>> {
            let arguments = this.arguments_of(segment)?;
            Ok(standard_type(owner, &arguments))
        };
        let ty = match read(self)? {
            Some(Ty::Any) => return Err(self.unseen_item(path).into()),
            Some(ty) => ty,
            // `Real::sqrt` and `Real::EPSILON`, where `Real` is an alias that was not found.
            None if self.options.precision.is_some()
                && path.segments.len() > 1
                && crate::lower::library::names::is_float_member(name) =>
            {
                self.unseen_type(path, path.segments.len() - 1)?
            }
            None => return Err(self.unseen_item(path).into()),
        };
        // An import may have renamed a const such as `std::f32::EPSILON`.
        if let (Ty::Number(number), true) =
            (&ty, *name != scope::text(&last.ident) || segment.is_none())
        {
            return self
                .primitive_constant(*number, name)?
                .ok_or_else(|| self.unseen_item(path).into());
        }
        self.associated(ty, last, &|this| Ok(read(this)?.unwrap_or(Ty::Any)))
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
            format!("state its value with `given({name} = ...)`")
        } else {
            "call a function whose source can be read, or take its result as a parameter".to_owned()
        };
        self.unseen(format!("cannot see `{name}`"), help)
    }
}

/// The enum of a standard variant such as `Some` or `std::cmp::Ordering::Less`.
pub(super) fn standard_enum<'a>(path: &[String]) -> Option<Adt<'a>> {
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
