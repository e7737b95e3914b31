//! Compares types without recording anything, to find which `impl`s may apply.
//!
//! An answer of `Yes` or `No` is rustc's. Whatever a run cannot know gives `Maybe`.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::shape::Adt;
use crate::lower::values::traits::Fit;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope::Head;
use std::fmt::Write;
use std::rc::Rc;

/// Past this length a type gets no key, since a type can double in size with each step.
const LONGEST_KEY: usize = 2_000;

impl<'a> Machine<'a> {
    /// Whether `actual` is the type `pattern`. Only the holes in `own` are filled on the way.
    pub fn matches(&mut self, pattern: &Ty<'a>, actual: &Ty<'a>, own: &[Ty<'a>]) -> Run<'a, Fit> {
        if let Ty::Hole(hole) = pattern.filled() {
            let is_it = |ty: &Ty<'a>| matches!(ty, Ty::Hole(own) if Rc::ptr_eq(own, hole));
            if own.iter().any(is_it)
                && !is_it(actual.peeled().0)
                && hole.set(actual.clone()).is_ok()
            {
                return Ok(Fit::Yes);
            }
        }
        let (pattern, actual) = (pattern.filled(), actual.filled());
        let mut fit = self.heads_match(pattern, actual);
        for (pattern, actual) in pattern.parts().iter().zip(actual.parts()) {
            if fit != Fit::No {
                fit = fit.min(self.nested(self.at, |this| this.matches(pattern, actual, own))?);
            }
        }
        Ok(fit)
    }

    fn heads_match(&self, pattern: &Ty<'a>, actual: &Ty<'a>) -> Fit {
        let maybe_if = |holds: bool| Fit::of(holds).min(Fit::Maybe);
        match (pattern, actual) {
            (Ty::Hole(a), Ty::Hole(b)) if Rc::ptr_eq(a, b) => Fit::Yes,
            (Ty::Hole(_) | Ty::Any, _) | (_, Ty::Hole(_) | Ty::Any | Ty::Unseen(_)) => Fit::Maybe,
            // It may be an alias of a float, or a length, but not a type whose source is read.
            (Ty::Unseen(_), Ty::Number(number)) => {
                maybe_if(self.options.precision.is_some() && self.known.types.is_float(*number))
            }
            (Ty::Unseen(_), Ty::Const(_) | Ty::Untracked) => Fit::Maybe,
            (Ty::Untracked, Ty::Untracked) => Fit::Maybe,
            (Ty::Rigid(a), Ty::Rigid(b)) if a.is_empty() || b.is_empty() => Fit::Maybe,
            (Ty::Rigid(a), Ty::Rigid(b)) => Fit::of(a == b),
            (Ty::Number(a), Ty::Number(b)) => {
                let types = &self.known.types;
                if types.root(*a) == types.root(*b) {
                    Fit::Yes
                } else {
                    maybe_if(types.can_unify(*a, *b))
                }
            }
            (Ty::Reference { is_mutable: a, .. }, Ty::Reference { is_mutable: b, .. }) => {
                Fit::of(a == b)
            }
            (
                Ty::Range {
                    is_inclusive: a, ..
                },
                Ty::Range {
                    is_inclusive: b, ..
                },
            ) => maybe_if(a == b),
            // A value does not show whether it is an array, a slice or a vector.
            (Ty::Array(_), Ty::Array(_)) => Fit::Maybe,
            (Ty::Unsized, Ty::Const(_) | Ty::Unsized) | (Ty::Bool, Ty::Bool) => Fit::Yes,
            (Ty::Const(a), Ty::Const(b)) => Fit::of(a == b),
            // A `PhantomData` is held as `()`, whatever its argument.
            (Ty::Tuple(a), Ty::Tuple(b)) if a.is_empty() && b.is_empty() => Fit::Maybe,
            (Ty::Tuple(a), Ty::Tuple(b)) => Fit::of(a.len() == b.len()),
            (Ty::Adt(a, _), Ty::Adt(b, _)) => Fit::of(a == b),
            _ => Fit::No,
        }
    }

    /// The type of `value`, where text, iterators and functions are known to be no other type.
    pub fn exact_type(&mut self, value: &Value<'a>) -> Run<'a, Ty<'a>> {
        let ty = self.type_of(value)?;
        if !matches!(ty.peeled().0, Ty::Any)
            || matches!(self.peel(value.clone())?, Value::Unknown(_))
        {
            return Ok(ty);
        }
        let references = ty.references();
        Ok(references.into_iter().rfold(Ty::Untracked, Ty::reference))
    }

    pub fn head(&self, ty: &Ty<'a>) -> Head<'a> {
        match ty.peeled().0 {
            // The value may stand for a box or a `dyn`, whose `impl`s are listed apart from its own.
            _ if self.is_disguised => Head::Any,
            Ty::Adt(Adt::Defined(definition), _) => Head::Defined(definition.clone()),
            Ty::Adt(Adt::Option, _) => Head::Builtin("Option"),
            Ty::Adt(Adt::Result, _) => Head::Builtin("Result"),
            Ty::Number(number) => match self.known.types.root(*number) {
                root if root.is_primitive() => Head::Builtin(root.name()),
                _ => Head::Any,
            },
            Ty::Bool => Head::Builtin("bool"),
            Ty::Array(_) => Head::Builtin("[]"),
            Ty::Tuple(parts) if !parts.is_empty() => Head::Builtin("()"),
            Ty::Untracked | Ty::Rigid(_) | Ty::Range { .. } | Ty::Adt(Adt::Ordering, _) => {
                Head::Builtin("other")
            }
            _ => Head::Any,
        }
    }

    /// A text that two questions share only if [`matches`](Self::matches) treats their types alike.
    pub fn key(&self, question: usize, types: &[Ty<'a>]) -> Option<String> {
        let frame = self.rigid.as_ref().map_or(0, |frame| frame.address());
        let mut key = format!("{question:x} {frame:x} {}", self.is_disguised);
        let mut pending: Vec<&Ty<'a>> = Vec::new();
        pending.extend(types);
        while let Some(ty) = pending.pop() {
            let ty = ty.filled();
            let _ = match ty {
                Ty::Number(number) => match self.known.types.root(*number) {
                    root if root.is_primitive() => write!(key, " {}", root.name()),
                    root => write!(key, " {root:?}"),
                },
                Ty::Adt(Adt::Defined(own), _) => write!(key, " @{:x}", address(own.item)),
                Ty::Adt(adt, parts) => write!(key, " {}{}", adt.name(), parts.len()),
                Ty::Const(value) => write!(key, " {value}"),
                Ty::Tuple(parts) => write!(key, " ({}", parts.len()),
                Ty::Reference { is_mutable, .. } => write!(key, " &{is_mutable}"),
                Ty::Range { is_inclusive, .. } => write!(key, " ..{is_inclusive}"),
                Ty::Rigid(name) => write!(key, " <{name}"),
                Ty::Array(_) => key.write_str(" ["),
                Ty::Unsized => key.write_str(" ]"),
                Ty::Bool => key.write_str(" b"),
                Ty::Untracked => key.write_str(" u"),
                Ty::Unseen(_) => key.write_str(" !"),
                Ty::Any | Ty::Hole(_) => key.write_str(" ?"),
            };
            if key.len() > LONGEST_KEY {
                return None;
            }
            pending.extend(ty.parts());
        }
        Some(key)
    }
}
