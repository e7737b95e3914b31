//! Decides whether a bound holds: by an `impl` in source, a derive, or the library's own.

use super::stated::Wanted;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::predicates::{bindings, predicates};
use crate::lower::values::shape::Adt;
use crate::lower::values::trait_table::{LibraryTrait, Parameters};
use crate::lower::values::traits::{Bound, Fit, Trait};
use crate::lower::values::ty::Ty;
use crate::scope;
use syn::Generics;

/// The traits that `derive` knows. A tuple, an array or an `Option` has one if its parts do.
const STRUCTURAL: [&str; 9] = [
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
];

impl<'a> Machine<'a> {
    pub fn holds(&mut self, bound: &Bound<'a>) -> Run<'a, Fit> {
        let mut fit = match bound.types[0].filled() {
            Ty::Rigid(name) => self.is_assumed(name, bound)?,
            _ => Fit::No,
        };
        if fit != Fit::Yes {
            fit = fit.max(self.nested(self.at, |this| this.built_in(bound))?);
        }
        if fit != Fit::Yes {
            fit = fit.max(self.impls_for(bound)?.fit);
        }
        // A `where` clause such as `Vector<T>: Trait` holds whatever the `impl`s say of `T`.
        if fit == Fit::No && self.may_be_assumed(&bound.of) {
            return Ok(Fit::Maybe);
        }
        Ok(fit)
    }

    /// Whether the bound holds for any arguments of its trait, which are all holes.
    pub fn has_trait(&mut self, bound: &Bound<'a>) -> Run<'a, Fit> {
        let mut fit = self.holds(bound)?;
        if fit == Fit::Maybe && bound.types.len() > 1 && !self.is_disguised {
            for block in self.impls_for(bound)?.impls.iter() {
                fit = fit.max(self.try_impl(block, &bound.types[..1]).0);
            }
        }
        Ok(fit)
    }

    /// Whether all the bounds of `generics` hold in the current context. A parameter among `own`
    /// that only a binding such as `Output = T` decides is filled.
    pub fn bounds_hold(&mut self, generics: &'a Generics, own: &[Ty<'a>]) -> Run<'a, Fit> {
        let mut fit = Fit::Yes;
        for (subject, path) in predicates(generics) {
            let subject = self.subject(subject)?;
            let bound = self.bound(path, subject)?;
            fit = fit.min(self.holds(&bound)?);
            if bound.types[1..].iter().any(Ty::is_unknown) {
                fit = fit.min(Fit::Maybe);
            }
            for binding in bindings(path) {
                if fit != Fit::No {
                    let actual = self.project(&bound, &scope::text(&binding.ident))?;
                    let written = self.ty(&binding.ty)?;
                    fit = fit.min(self.matches(&written, &actual, own)?);
                }
            }
            if fit == Fit::No {
                break;
            }
        }
        Ok(fit)
    }

    /// Whether the bounds of the type parameter `name` state `bound`.
    fn is_assumed(&mut self, name: &str, bound: &Bound<'a>) -> Run<'a, Fit> {
        let Some(stated) = self.assumed(name, &Wanted::Trait(&bound.of))? else {
            return Ok(Fit::Maybe);
        };
        let mut best = Fit::No;
        for own in stated {
            let mut fit = Fit::Yes;
            for (own, actual) in own.bound.types.iter().zip(&bound.types).skip(1) {
                if !matches!(actual.filled(), Ty::Hole(_)) {
                    fit = fit.min(self.matches(own, actual, &[])?);
                }
            }
            best = best.max(fit);
        }
        Ok(best)
    }

    /// Whether a derive or the library makes the bound hold.
    pub fn built_in(&mut self, bound: &Bound<'a>) -> Run<'a, Fit> {
        let (own, ty) = match &bound.of {
            Trait::Defined(_) => return Ok(Fit::No),
            Trait::Other(_) => return Ok(Fit::Maybe),
            Trait::Library(own) => (*own, bound.types[0].filled()),
        };
        if let Some(fit) = self.by_blanket_impl(own, &bound.types)? {
            return Ok(fit);
        }
        let is_structural = STRUCTURAL.contains(&own.name);
        Ok(match ty {
            Ty::Any | Ty::Hole(_) | Ty::Unseen(_) => Fit::Maybe,
            Ty::Number(number) => self.number_has(*number, own, &bound.types[1..]),
            Ty::Rigid(_) => Fit::No,
            Ty::Reference { is_mutable, target } => match own.name {
                "Clone" | "Copy" => Fit::of(!is_mutable),
                "Deref" => Fit::Yes,
                "DerefMut" => Fit::of(*is_mutable),
                "Default" | "Drop" | "Index" | "IndexMut" | "Extend" => Fit::No,
                name if name.ends_with("Assign") || (name.ends_with("Iterator") && !is_mutable) => {
                    Fit::No
                }
                _ if own.is_numeric() || own.is_operator() => match target.filled() {
                    Ty::Adt(Adt::Defined(_), _) | Ty::Rigid(_) | Ty::Reference { .. } => Fit::No,
                    Ty::Number(number) if own.is_operator() && !is_mutable => {
                        self.number_has(*number, own, &bound.types[1..])
                    }
                    _ if own.is_operator() || matches!(own.name, "Inv" | "Pow") => Fit::Maybe,
                    _ => Fit::No,
                },
                name => self
                    .has(target, name)?
                    .min(if is_structural && own.arity() == 0 {
                        Fit::Yes
                    } else {
                        Fit::Maybe
                    }),
            },
            Ty::Adt(adt @ Adt::Defined(_), _) if !is_structural || !adt.derives(own.name) => {
                Fit::No
            }
            Ty::Adt(Adt::Defined(_) | Adt::Option, _) | Ty::Tuple(_) if is_structural => {
                let mut fit = match bound.types.get(1) {
                    Some(other) if !other.is_unknown() => self.matches(ty, other, &[])?,
                    _ => Fit::Yes,
                };
                let is_derived = matches!(ty, Ty::Adt(Adt::Defined(_), _));
                for part in ty.parts() {
                    // `None` is a default of any `Option`, and a derive asks nothing of a const.
                    if !matches!(part.filled(), Ty::Const(_))
                        && (is_derived || own.name != "Default")
                    {
                        fit = fit.min(self.has(part, own.name)?);
                    }
                }
                fit
            }
            Ty::Untracked | Ty::Range { .. } if own.name.ends_with("Iterator") => Fit::Maybe,
            _ if own.is_numeric() || own.name.ends_with("Iterator") && own.arity() == 0 => Fit::No,
            _ => Fit::Maybe,
        })
    }

    /// Whether `ty` has the library's trait of this name, for some arguments.
    fn has(&mut self, ty: &Ty<'a>, name: &str) -> Run<'a, Fit> {
        let bound = self.open_bound(Trait::library(name), ty.clone());
        self.holds(&bound)
    }

    /// The answer for a trait that the library implements for all types with certain bounds.
    fn by_blanket_impl(&mut self, own: &LibraryTrait, types: &[Ty<'a>]) -> Run<'a, Option<Fit>> {
        let ty = types[0].filled();
        let is_plain = matches!(ty.peeled().0, Ty::Adt(Adt::Defined(_), _) | Ty::Rigid(_));
        let is_number = matches!(ty, Ty::Number(_));
        Ok(Some(match (own.name, types.get(1)) {
            ("Sized", _) if !matches!(ty, Ty::Array(_)) && !self.is_disguised => Fit::Yes,
            ("Send" | "Sync" | "Unpin", _) if is_number => Fit::Yes,
            ("Into" | "Borrow" | "BorrowMut", Some(other)) if other.is_unknown() => Fit::Yes,
            ("Sized" | "Send" | "Sync" | "Unpin" | "Borrow" | "BorrowMut", _) => Fit::Maybe,
            ("TryFrom" | "TryInto" | "ToString" | "ToOwned", _) => Fit::Maybe,
            ("Into", Some(target)) => {
                let types = vec![target.clone(), ty.clone()];
                let of = Trait::library("From");
                self.holds(&Bound { of, types })?
            }
            ("From", Some(source)) => match (ty, source.filled(), self.matches(ty, source, &[])?) {
                (_, _, Fit::Yes) => Fit::Yes,
                (Ty::Number(target), Ty::Number(source), Fit::No) => {
                    match [*source, *target].map(|number| self.known.types.root(number)) {
                        [Numeric::F32, Numeric::F64] => Fit::Yes,
                        [source, _]
                            if self.known.types.is_float(source)
                                && source != Numeric::F32
                                && source.is_primitive() =>
                        {
                            Fit::No
                        }
                        _ => Fit::Maybe,
                    }
                }
                (Ty::Rigid(_), _, fit) => fit,
                (_, _, fit) if matches!(ty.peeled().0, Ty::Adt(Adt::Defined(_), _)) => fit,
                // The library converts a type of the source only by wrapping it.
                (Ty::Adt(Adt::Option, _) | Ty::Untracked, ..) => Fit::Maybe,
                (_, source, fit) if matches!(source.peeled().0, Ty::Adt(Adt::Defined(_), _)) => fit,
                _ => Fit::Maybe,
            },
            ("IntoIterator", _) if is_plain || is_number => self.has(ty, "Iterator")?,
            ("IntoIterator", _) => Fit::Maybe,
            ("Real", _) if !is_number => self.has(ty, "Float")?,
            ("NumOps" | "NumAssignOps" | "NumAssign" | "NumRef", _) if !is_number => Fit::Maybe,
            _ => return Ok(None),
        }))
    }

    fn number_has(&self, number: Numeric, own: &LibraryTrait, arguments: &[Ty<'a>]) -> Fit {
        let types = &self.known.types;
        let (is_float, root) = (types.is_float(number), types.root(number));
        let is_unsigned = root.name().starts_with('u');
        let mut fit = match own.name {
            "Float" | "FloatCore" | "FloatConst" | "Real" | "Inv" | "TotalOrder" => {
                Fit::of(is_float)
            }
            "Eq" | "Ord" | "Hash" | "PrimInt" | "Not" => Fit::of(!is_float),
            name if name.starts_with("Bit") || name.starts_with("Sh") => Fit::of(!is_float),
            "Neg" | "Signed" | "Unsigned" if !is_float && !root.is_primitive() => Fit::Maybe,
            "Neg" | "Signed" => Fit::of(!is_unsigned),
            "Unsigned" => Fit::of(is_unsigned),
            "Index" | "IndexMut" | "Deref" | "DerefMut" | "Drop" | "Extend" | "AsRef" | "AsMut" => {
                Fit::No
            }
            name if name.starts_with("Fn") || name.ends_with("Iterator") => Fit::No,
            _ => Fit::Yes,
        };
        let is_mixed = own.name.starts_with("Sh") || own.name == "Pow";
        for argument in arguments {
            fit = fit.min(match argument.peeled() {
                (Ty::Hole(_), 0) => Fit::Yes,
                (Ty::Number(_), 0) if own.parameters == Parameters::Target => Fit::Yes,
                (Ty::Number(other), 0) if types.root(*other) == root && !is_mixed => Fit::Yes,
                (Ty::Number(other), 1) if types.root(*other) == root && own.is_operator() => {
                    Fit::of(argument.references() == [false])
                }
                (Ty::Number(other), _) if is_mixed || types.can_unify(*other, root) => Fit::Maybe,
                (Ty::Any | Ty::Hole(_) | Ty::Unseen(_), _) => Fit::Maybe,
                _ => Fit::No,
            });
        }
        fit
    }
}
