//! Reads types as they are written.

use super::bounds::is_no_number;
use super::standard::standard_type;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::at::At;
use crate::lower::values::context::{anonymous_name, is_plain, Context};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::predicates::trait_paths;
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
    Item, Path, PathArguments, PathSegment, PointerMutability, ReturnType, Type, TypeImplTrait,
    TypeParam, TypeTraitObject,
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
                Ty::array(self.ty(&array.elem)?, self.written_length(&array.len)?)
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
            Type::Path(named) => match (&named.qself, named.path.segments.last()) {
                (None, _) => self.named_type(&named.path)?,
                (Some(qself), Some(last))
                    if qself.position > 0 && qself.position + 1 == named.path.segments.len() =>
                {
                    let bound = self.qualified_bound(qself, &named.path, true)?;
                    self.project(&bound, &scope::text(&last.ident))?
                }
                _ => Ty::Any,
            },
            Type::Ptr(pointer) => {
                let is_mutable = matches!(pointer.mutability, PointerMutability::Mut(_));
                let name = if is_mutable { "*mut" } else { "*const" };
                Ty::Adt(Adt::Library(name), Rc::new([self.ty(&pointer.elem)?]))
            }
            Type::ImplTrait(anonymous) => self.anonymous_type(anonymous),
            Type::TraitObject(object) => self.dyn_type(object),
            Type::Macro(_) | Type::Verbatim(_) => Ty::Any,
            _ => self.untracked(),
        })
    }

    fn untracked(&self) -> Ty<'a> {
        if self.is_matching {
            Ty::Untracked
        } else {
            Ty::Any
        }
    }

    fn anonymous_type(&mut self, written: &'a TypeImplTrait) -> Ty<'a> {
        let is_among = |context: &Context<'a>| {
            context
                .anonymous_parameters()
                .iter()
                .any(|own| std::ptr::eq(*own, written))
        };
        if let Some(frame) = &self.rigid {
            return Ty::Rigid(if is_among(frame) {
                anonymous_name(written).into()
            } else {
                "".into()
            });
        }
        let paths = trait_paths(&written.bounds);
        self.has_opaque_types |= !is_among(&self.context) && !is_function_or_iterator(&paths);
        // It makes the function generic, though no name stands for it.
        self.context.define(String::new(), Ty::Any);
        paths.into_iter().for_each(|path| self.check_trait(path));
        Ty::Any
    }

    fn dyn_type(&mut self, written: &'a TypeTraitObject) -> Ty<'a> {
        let paths = trait_paths(&written.bounds);
        if self.is_matching {
            return if self.is_disguised {
                Ty::Any
            } else {
                Ty::Untracked
            };
        }
        let is_opaque = !is_function_or_iterator(&paths);
        self.has_opaque_types |= is_opaque;
        self.is_disguised |= is_opaque;
        for path in paths {
            self.check_trait(path);
            let of = self.trait_named(path);
            if !self.known.dyn_traits.contains(&of) {
                self.known.dyn_traits.push(of);
            }
        }
        Ty::Any
    }

    /// The standard type at this path. A box is held as its content.
    pub fn outside_type(&mut self, path: &[String], arguments: &[Ty<'a>]) -> Option<Ty<'a>> {
        let ty = standard_type(path, arguments)?;
        if path
            .last()
            .is_some_and(|name| matches!(name.as_str(), "Box" | "Rc" | "Arc"))
        {
            self.is_disguised |= !self.is_matching;
            if self.is_matching || self.rigid.is_some() {
                return Some(if self.is_disguised {
                    Ty::Any
                } else {
                    Ty::Untracked
                });
            }
        }
        Some(if matches!(ty, Ty::Any) {
            self.untracked()
        } else {
            ty
        })
    }

    pub fn return_type(&mut self, written: &'a ReturnType) -> Run<'a, Ty<'a>> {
        match written {
            ReturnType::Type(_, ty) => self.ty(ty),
            ReturnType::Default => Ok(Ty::Any),
        }
    }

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
                2 => {
                    let names = segments(path);
                    self.associated_type(&names[0], &names[1])
                }
                _ => Ok(Ty::Any),
            };
        }
        let arguments = self.arguments_of(path.segments.last())?;
        match self.lookup(path, Namespace::Types) {
            Ok(Meaning::Item(definition, rest)) if rest.is_empty() => {
                let arguments = self.with_defaults(&definition, arguments, None)?;
                self.defined_type(definition, &arguments)
            }
            Ok(Meaning::Outside(outside)) => match self.outside_type(&outside, &arguments) {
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
            "if it is an alias of a float, add `precision = f32` or `precision = f64`",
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

    pub fn defined_type(
        &mut self,
        definition: Definition<'a>,
        arguments: &[Ty<'a>],
    ) -> Run<'a, Ty<'a>> {
        let Some(generics) =
            generics_of(definition.item).filter(|_| !matches!(definition.item, Item::Trait(_)))
        else {
            return Ok(Ty::Any);
        };
        let mut context = self.context_of(&definition.scope, definition.name());
        let all = context.instantiate(generics, arguments);
        match definition.item {
            Item::Type(alias) => self.reading(context, |this| this.ty(&alias.ty)),
            _ => Ok(Ty::Adt(Adt::Defined(definition), all.into())),
        }
    }

    /// The type that `segment` names in an expression or pattern, where arguments that are left
    /// out are inferred, unless some are given.
    pub fn inferred_type(
        &mut self,
        definition: Definition<'a>,
        segment: Option<&'a PathSegment>,
    ) -> Run<'a, Ty<'a>> {
        let mut arguments = self.arguments_of(segment)?;
        if !arguments.is_empty() {
            arguments = self.with_defaults(&definition, arguments, None)?;
        }
        self.defined_type(definition, &arguments)
    }
}

/// Whether the first trait is one that no number or struct is taken for.
fn is_function_or_iterator(traits: &[&Path]) -> bool {
    traits
        .first()
        .and_then(|path| path.segments.last())
        .is_some_and(is_no_number)
}

/// Whether bits that a narrow type drops could show in the result. Without these operations they
/// leave it out of the type's range, which is refused.
fn depends_on_width(expr: &Expr) -> bool {
    let text = expr.to_token_stream().to_string();
    let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
    has(&["<<", "!"]) && has(&[">>", "/", "%", "if ", "match ", "."])
}

fn generics_of(item: &Item) -> Option<&Generics> {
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
