//! Reads types as they are written.

use super::arguments::generics_of;
use super::bounds::is_no_number;
use super::standard::standard_type;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::context::{anonymous_name, is_plain, Context};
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
    Item, Path, PathSegment, PointerMutability, ReturnType, Type, TypeImplTrait, TypeTraitObject,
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
