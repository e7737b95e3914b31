//! Reads types as they are written.

use super::bounds::is_no_number;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::at::At;
use crate::lower::values::context::is_plain;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::span;
use crate::lower::values::ty::{Ty, Unseen};
use crate::lower::values::value::Value;
use crate::lower::Refusal;
use crate::scope::{self, segments, Definition, Meaning, Namespace};
use quote::ToTokens;
use std::rc::Rc;
use syn::{
    AngleBracketedGenericArguments, ConstParam, Expr, GenericArgument, GenericParam, Generics,
    Item, Path, PathArguments, PathSegment, ReturnType, Type, TypeImplTrait, TypeParam,
    TypeParamBound, TypeTraitObject,
};

impl<'a> Machine<'a> {
    pub fn ty(&mut self, written: &'a Type) -> Run<'a, Ty<'a>> {
        let at = match written {
            Type::Path(named) => At::token(span::of_path(&named.path), named),
            _ => self.at,
        };
        self.nested(at, |this| this.ty_here(written))
    }

    fn ty_here(&mut self, written: &'a Type) -> Run<'a, Ty<'a>> {
        Ok(match written {
            Type::Group(inner) => self.ty(&inner.elem)?,
            Type::Paren(inner) => self.ty(&inner.elem)?,
            Type::Infer(_) => Ty::hole(),
            Type::Array(array) => {
                Ty::array(self.ty(&array.elem)?, self.const_argument(&array.len)?)
            }
            Type::Slice(slice) => Ty::array(self.ty(&slice.elem)?, Ty::Unsized),
            Type::Reference(reference) => self
                .ty(&reference.elem)?
                .reference(reference.mutability.is_some()),
            Type::Tuple(tuple) => Ty::Tuple(
                tuple
                    .elems
                    .iter()
                    .map(|part| self.ty(part))
                    .try_gather()?
                    .into(),
            ),
            Type::Path(named) if named.qself.is_none() => self.named_type(&named.path)?,
            Type::ImplTrait(TypeImplTrait { bounds, .. })
            | Type::TraitObject(TypeTraitObject { bounds, .. }) => {
                self.has_opaque_types |= match bounds.first() {
                    Some(TypeParamBound::Trait(bound)) => {
                        !bound.path.segments.last().is_some_and(is_no_number)
                    }
                    _ => true,
                };
                // It makes the function generic, though no name stands for it.
                self.context.define(String::new(), Ty::Unsized);
                self.check_traits(bounds).map(|()| Ty::Any)?
            }
            _ => Ty::Any,
        })
    }

    pub fn return_type(&mut self, written: &'a ReturnType) -> Run<'a, Ty<'a>> {
        match written {
            ReturnType::Type(_, ty) => self.ty(ty),
            ReturnType::Default => Ok(Ty::Any),
        }
    }

    /// A length or const argument. One that is not known is refused only if it is needed.
    fn const_argument(&mut self, expr: &'a Expr) -> Run<'a, Ty<'a>> {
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
        match self.within(self.context.clone(), |this| this.value(expr)) {
            Ok(Value::Int(int)) => Ok(Ty::Const(int.value)),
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
                GenericArgument::Const(expr) => types.push(self.const_argument(expr)?),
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

    /// The generic parameter or `Self` that starts `path`.
    pub fn generic_root(&self, path: &Path) -> Option<Ty<'a>> {
        if self.context.generics.is_empty() || path.leading_colon.is_some() {
            return None;
        }
        self.context
            .generic(&scope::text(&path.segments.first()?.ident))
            .cloned()
    }

    fn named_type(&mut self, path: &'a Path) -> Run<'a, Ty<'a>> {
        if let Some(generic) = self.generic_root(path) {
            return match path.segments.len() {
                1 => Ok(generic),
                2 => self.associated_type(path),
                _ => Ok(Ty::Any),
            };
        }
        let arguments = self.arguments_of(path.segments.last())?;
        match self.lookup(path, Namespace::Types) {
            Ok(Meaning::Item(definition, rest)) if rest.is_empty() => {
                let arguments = self.with_defaults(&definition, arguments)?;
                self.defined_type(definition, &arguments)
            }
            Ok(Meaning::Outside(outside)) => match standard_type(&outside, &arguments) {
                Some(ty) => Ok(ty),
                None => self.unseen_type(path, path.segments.len()),
            },
            // A module named `f32` does not hide the type.
            Ok(Meaning::Module(_)) => Ok(standard_type(&segments(path), &[]).unwrap_or(Ty::Any)),
            Ok(Meaning::Item(..)) => Ok(Ty::Any),
            Err(doubt) => Ok(self.possible_alias(
                path,
                path.segments.len(),
                self.doubtful(&segments(path).join("::"), doubt),
            )),
        }
    }

    /// The type that the first `len` segments of `path` name, which the file does not define.
    pub fn unseen_type(&mut self, path: &'a Path, len: usize) -> Run<'a, Ty<'a>> {
        let names = segments(path);
        let names = &names[..names.len() - (path.segments.len() - len)];
        // The parser takes a const argument such as `N` for a type.
        let as_const = self.known.names.resolve(
            &self.context.scope,
            names,
            Namespace::Values,
            crate::lower::library::names::exports,
        );
        if let Ok(Meaning::Item(
            definition @ Definition {
                item: Item::Const(_),
                ..
            },
            _,
        )) = as_const
        {
            if let Value::Int(int) = self.constant(&definition)? {
                return Ok(Ty::Const(int.value));
            }
        }
        let refusal = self.unseen(
            format!("cannot see the type `{}`", names.join("::")),
            "define it in this file; or, if it is an alias of a float, add `precision = \
                f32` or `precision = f64`",
        );
        Ok(self.possible_alias(path, len, refusal))
    }

    fn possible_alias(&self, path: &'a Path, len: usize, refusal: Refusal) -> Ty<'a> {
        let alias = Path {
            leading_colon: path.leading_colon,
            segments: path.segments.iter().take(len).cloned().collect(),
        };
        let is_plain = is_plain(&alias) && !alias.is_ident("Self");
        let can_assert = is_plain && self.means_the_same_at_home(&alias, Namespace::Types);
        let alias = can_assert.then(|| (alias.to_token_stream(), refusal.span));
        Ty::Unseen(Rc::new(Unseen { alias, refusal }))
    }

    /// The generic arguments of a written type, with the defaults of those that are left out.
    fn with_defaults(
        &mut self,
        definition: &Definition<'a>,
        mut arguments: Vec<Ty<'a>>,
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
            arguments.push(self.within(context, |this| match parameter {
                GenericParam::Type(TypeParam {
                    default: Some((_, ty)),
                    ..
                }) => this.ty(ty),
                GenericParam::Const(ConstParam {
                    default: Some((_, value)),
                    ..
                }) => this.const_argument(value),
                _ => Ok(Ty::hole()),
            })?);
        }
        Ok(arguments)
    }

    pub fn defined_type(
        &mut self,
        definition: Definition<'a>,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        let Some(generics) = generics_of(definition.item) else {
            return Ok(Ty::Any);
        };
        let mut context = self.context_of(&definition.scope, definition.name());
        let all = context.instantiate(generics, arguments);
        self.within(context, |this| {
            let Item::Type(alias) = definition.item else {
                return Ok(Ty::Adt(Adt::Defined(definition), all.into()));
            };
            this.ty(&alias.ty)
        })
    }

    /// The `Self::Output` or the like that `path` starts with, as the current `impl` block defines it.
    pub fn associated_type(&mut self, path: &'a Path) -> Run<'a, Ty<'a>> {
        let names = segments(path);
        let (Some(owner), [root, name, ..]) = (self.context.owner, &names[..]) else {
            return Ok(Ty::Any);
        };
        let members = self.members(name);
        let own = members.iter().find(|member| {
            member
                .owner
                .as_ref()
                .is_some_and(|own| std::ptr::eq(own.header, owner))
        });
        match own.map(|member| (member.item, &member.scope)) {
            Some((Ok(Item::Type(alias)), scope)) if root == "Self" => {
                let mut context = self.context_of(scope, name.clone());
                (context.generics, context.owner) =
                    (Rc::clone(&self.context.generics), Some(owner));
                self.within(context, |this| this.ty(&alias.ty))
            }
            _ => Ok(Ty::Any),
        }
    }
}

fn generics_of(item: &Item) -> Option<&Generics> {
    match item {
        Item::Struct(item) => Some(&item.generics),
        Item::Enum(item) => Some(&item.generics),
        Item::Type(item) => Some(&item.generics),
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

/// The primitive or standard type with this path.
pub(crate) fn standard_type<'a>(path: &[String], arguments: &[Ty<'a>]) -> Option<Ty<'a>> {
    let (name, module) = path.split_last()?;
    if module.first().is_some_and(|root| root != "std") {
        return None;
    }
    let argument = |index: usize| arguments.get(index).cloned().unwrap_or_else(Ty::hole);
    Some(match name.as_str() {
        "bool" => Ty::Bool,
        "c_float" if !module.is_empty() => Ty::Number(Numeric::F32),
        // It is an `f32` on AVR, so `precision` has to say.
        "c_double" => return None,
        "PhantomData" if !module.is_empty() => Ty::Tuple(Rc::new([])),
        "Range" | "RangeInclusive" if !module.is_empty() => Ty::Range {
            is_inclusive: name != "Range",
            bound: Rc::new(argument(0)),
        },
        "VecDeque" if !module.is_empty() => Ty::array(argument(0), Ty::Unsized),
        "Vec" => Ty::array(argument(0), Ty::Unsized),
        "Box" if matches!(argument(0), Ty::Array(_)) => argument(0),
        "Option" => Ty::option(argument(0)),
        "Result" => Ty::Adt(Adt::Result, Rc::new([argument(0), argument(1)])),
        "Ordering" if !module.is_empty() => Ty::Adt(Adt::Ordering, Rc::new([])),
        "str" | "char" | "String" | "Box" => Ty::Any,
        name => {
            return Numeric::named(name)
                .map(Ty::Number)
                .or((!module.is_empty()).then_some(Ty::Any))
        }
    })
}
