//! Reads generic arguments and lengths, and supplies the defaults of those that are left out.

use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::ty::{Ty, Unseen};
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use crate::scope::{self, Definition};
use quote::ToTokens;
use std::rc::Rc;
use syn::{
    AngleBracketedGenericArguments, ConstParam, Expr, GenericArgument, GenericParam, Generics,
    Item, PathArguments, PathSegment, TypeParam,
};

impl<'a> Machine<'a> {
    pub fn written_length(&mut self, expr: &'a Expr) -> Run<'a, Ty<'a>> {
        self.const_argument(expr, &Ty::Number(Numeric::USIZE))
    }

    /// A length or const argument. One that is not known is refused only if it is needed.
    fn const_argument(&mut self, expr: &'a Expr, declared: &Ty<'a>) -> Run<'a, Ty<'a>> {
        let generic = match self.unwrapped(expr)? {
            Expr::Infer(_) => Some(Ty::hole()),
            Expr::Path(path) => path
                .path
                .get_ident()
                .and_then(|name| self.context.generic(&scope::text(name)))
                .cloned(),
            _ => None,
        };
        if let Some(generic) = generic {
            return Ok(generic);
        }
        // Variables are out of sight in a type.
        let value = self.within(self.context.clone(), |this| {
            let value = this.eval(expr, declared)?;
            match declared {
                Ty::Any => Ok(value),
                _ => this.coerce(value, declared),
            }
        });
        match value {
            Ok(Value::Int(int))
                if !self.known.types.root(int.ty).is_primitive() && depends_on_width(expr) =>
            {
                Ok(unseen(self.refusal(
                    "the value of this const argument depends on its type",
                    "give a literal in it a suffix, such as `1u8`",
                )))
            }
            Ok(Value::Int(int)) => Ok(Ty::Const(int.value)),
            Ok(Value::Bool(probround_core::Condition::Known(holds))) => Ok(Ty::Const(holds.into())),
            Ok(_) => Ok(Ty::Any),
            Err(Stop::Refused(refusal)) => Ok(unseen(*refusal)),
            Err(exit) => Err(exit),
        }
    }

    pub fn arguments(
        &mut self,
        written: Option<&'a AngleBracketedGenericArguments>,
    ) -> Run<'a, Vec<Ty<'a>>> {
        let mut types = Vec::new();
        for argument in written.iter().flat_map(|list| &list.args) {
            match argument {
                GenericArgument::Type(ty) => types.push(self.ty(ty)?),
                GenericArgument::Const(expr) => types.push(self.const_argument(expr, &Ty::Any)?),
                _ => {}
            }
        }
        Ok(types)
    }

    pub fn arguments_of(&mut self, segment: Option<&'a PathSegment>) -> Run<'a, Vec<Ty<'a>>> {
        match segment.map(|segment| &segment.arguments) {
            Some(PathArguments::AngleBracketed(list)) => self.arguments(Some(list)),
            _ => Ok(Vec::new()),
        }
    }

    /// The generic arguments of a written type, with the defaults of those that are left out.
    /// For a trait, `own` is `Self`.
    pub fn with_defaults(
        &mut self,
        definition: &Definition<'a>,
        mut arguments: Vec<Ty<'a>>,
        own: Option<&Ty<'a>>,
    ) -> Run<'a, Vec<Ty<'a>>> {
        let Some(generics) = generics_of(definition.item) else {
            return Ok(arguments);
        };
        let parameters = generics
            .params
            .iter()
            .filter(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
        for parameter in parameters.skip(arguments.len()) {
            let mut context = self.context_of(&definition.scope, definition.name());
            context.instantiate(generics, &arguments);
            if let Some(own) = own {
                context.define("Self".to_owned(), own.clone());
            }
            arguments.push(self.reading(context, |this| match parameter {
                GenericParam::Type(TypeParam {
                    default: Some((_, ty)),
                    ..
                }) => this.ty(ty),
                GenericParam::Const(ConstParam {
                    default: Some((_, value)),
                    ..
                }) => this.const_argument(value, &Ty::Any),
                _ => Ok(Ty::hole()),
            })?);
        }
        Ok(arguments)
    }
}

/// Whether bits that a narrow type drops could show in the result. Without these operations they
/// leave it out of the type's range, which is refused.
fn depends_on_width(expr: &Expr) -> bool {
    let text = expr.to_token_stream().to_string();
    let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
    has(&["<<", "!"]) && has(&[">>", "/", "%", "if ", "match ", "."])
}

pub(super) fn generics_of(item: &Item) -> Option<&Generics> {
    match item {
        Item::Struct(item) => Some(&item.generics),
        Item::Enum(item) => Some(&item.generics),
        Item::Type(item) => Some(&item.generics),
        Item::Trait(item) => Some(&item.generics),
        Item::Union(item) => Some(&item.generics),
        _ => None,
    }
}

/// A type or length that is refused wherever it is needed.
pub(crate) fn unseen<'a>(refusal: Refusal) -> Ty<'a> {
    Ty::Unseen(Rc::new(Unseen {
        alias: None,
        refusal,
    }))
}
