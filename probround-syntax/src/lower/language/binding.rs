//! The variables that a pattern gives.

use super::pattern::place_of;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::location::{Access, Location};
use crate::lower::values::memory::Name;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::scope;
use probround_core::Condition;
use syn::{Expr, Pat, PatIdent};

/// Where a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    /// It must match, as in a plain `let`.
    Irrefutable,
    Refutable,
    /// In an arm whose guard runs once for each case of an `|` that matches.
    Guarded,
}

/// How a part of a pattern binds.
#[derive(Clone, Copy)]
struct Mode {
    setting: Setting,
    /// Whether a reference was passed on the way to it, so that a plain name borrows.
    borrows: bool,
}

impl<'a> Machine<'a> {
    /// What `patterns` are matched against: the place that `expr` names if they have a `ref mut`,
    /// and otherwise its value.
    pub fn scrutinee(
        &mut self,
        expr: &'a Expr,
        patterns: &[&Pat],
        expected: &Ty<'a>,
    ) -> Run<'a, Location<'a>> {
        match patterns.iter().any(|pattern| may_bind_mutably(pattern)) {
            true => self.locate(expr, Access::Write, expected),
            false => self.eval(expr, expected).map(Location::Temporary),
        }
    }

    /// Tests what is at `location`, and binds the pattern's variables unless it surely does not
    /// match. A guard is left to the caller.
    pub fn try_bind(&mut self, pattern: &'a Pat, location: Location<'a>) -> Run<'a, Condition> {
        let (pattern, setting) = match pattern {
            Pat::Guard(guarded) => (&*guarded.pat, Setting::Guarded),
            _ => (pattern, Setting::Refutable),
        };
        let matches = self.test(pattern, &self.read(&location)?)?;
        self.unrolling.note_test(matches);
        if matches != Condition::Known(false) {
            self.bind_at(
                pattern,
                location,
                Mode {
                    setting,
                    borrows: false,
                },
            )?;
        }
        Ok(matches)
    }

    /// Binds the variables of a pattern that matches.
    pub fn bind(&mut self, pattern: &'a Pat, value: Value<'a>) -> Run<'a, ()> {
        self.bind_place(pattern, Location::Temporary(value))
    }

    /// As [`bind`](Self::bind), for what is at `location`.
    pub fn bind_place(&mut self, pattern: &'a Pat, location: Location<'a>) -> Run<'a, ()> {
        self.bind_at(
            pattern,
            location,
            Mode {
                setting: Setting::Irrefutable,
                borrows: false,
            },
        )
    }

    fn bind_at(&mut self, pattern: &'a Pat, location: Location<'a>, mut mode: Mode) -> Run<'a, ()> {
        self.nested(place_of(pattern, self.at), |this| {
            let parts = match pattern {
                Pat::Ident(name) => return this.bind_name(name, location, mode),
                Pat::Paren(inner) => vec![(&*inner.pat, location)],
                Pat::Type(typed) => {
                    let (value, ty) = (this.read(&location)?, this.ty(&typed.ty)?);
                    vec![(&*typed.pat, Location::Temporary(this.coerce(value, &ty)?))]
                }
                Pat::Reference(reference) => {
                    mode.borrows = false;
                    let target = match this.read(&location)? {
                        Value::Mutable(place) => Location::Place((*place).clone()),
                        other => Location::Frozen(this.dereference(other)?),
                    };
                    vec![(&*reference.pat, target)]
                }
                Pat::Or(cases) => {
                    let cases: Vec<_> = cases.cases.iter().gather();
                    return this.bind_cases(&cases, &location, mode);
                }
                Pat::Wild(_) | Pat::Rest(_) | Pat::Lit(_) | Pat::Range(_) | Pat::Path(_) => {
                    return Ok(())
                }
                _ => {
                    mode.borrows |= this.read(&location)?.is_reference();
                    let (mut location, mut value) = this.follow(location)?;
                    if let Value::Choice(_) = value {
                        value = this.narrow(pattern, &value)?;
                        if let Value::Choice(_) = value {
                            return this.bind_each_case(pattern, &location, &value, mode);
                        }
                        location = location.of_case(&value);
                    }
                    match this.destructure(pattern, &location, &value)? {
                        Some(parts) => parts,
                        None => return this.mismatch("a value that fits this pattern", &value),
                    }
                }
            };
            parts
                .into_iter()
                .try_for_each(|(pattern, part)| this.bind_at(pattern, part, mode))
        })
    }

    fn bind_name(&mut self, name: &'a PatIdent, location: Location<'a>, mode: Mode) -> Run<'a, ()> {
        if mode.setting != Setting::Irrefutable && self.named_constant(name)?.is_some() {
            return Ok(());
        }
        let value = match (&name.by_ref, &name.mutability) {
            (None, None) if mode.borrows => location.clone().into_item(),
            (None, _) => self.read(&location)?,
            (Some(_), None) => self.read(&location)?.shared(),
            (Some(_), Some(_)) => self.borrow(location.clone(), Access::Write)?,
        };
        let own = Name {
            text: scope::variable_name(&name.ident).into(),
            span: name.ident.span(),
            binder: address(name),
        };
        self.memory.push(Some(own), value);
        match &name.subpat {
            Some((_, inner)) => self.bind_at(inner, location, mode),
            None => Ok(()),
        }
    }

    /// Binds the first of the `cases` of an `|` that matches.
    fn bind_cases(
        &mut self,
        cases: &[&'a Pat],
        location: &Location<'a>,
        mut mode: Mode,
    ) -> Run<'a, ()> {
        let (value, origin) = (self.read(location)?, self.origin("pattern"));
        let mut possible = Vec::new();
        for &case in cases {
            let matches = self.test(case, &value)?;
            if matches != Condition::Known(false) {
                possible.push((case, matches));
            }
        }
        if mode.setting == Setting::Irrefutable {
            mode.setting = Setting::Refutable;
        }
        let mut bound = Vec::new();
        for (index, &(case, matches)) in possible.iter().enumerate().rev() {
            for &(later, also) in &possible[index + 1..] {
                let both = self.builder.and(matches, also, origin);
                if mode.setting == Setting::Guarded
                    && both != Condition::Known(false)
                    && !self.are_distinct(case, later)?
                {
                    return self.refuse(
                        "several of these cases may match, and the guard runs for each",
                        "write one arm for each case",
                    );
                }
            }
            let own = self.bound_by(&mut |this| this.bind_at(case, location.clone(), mode))?;
            bound = self.either_bound(matches, own, &bound)?;
        }
        self.declare(bound)
    }

    /// Whether the two patterns are of different variants, so that no value matches both.
    fn are_distinct(&mut self, a: &'a Pat, b: &'a Pat) -> Run<'a, bool> {
        let path = |pattern: &'a Pat| match pattern {
            Pat::TupleStruct(tuple) => Some(&tuple.path),
            Pat::Struct(record) => Some(&record.path),
            _ => None,
        };
        let Some((a, b)) = path(a).zip(path(b)) else {
            return Ok(false);
        };
        Ok(self.named_shape(a)?.variant != self.named_shape(b)?.variant)
    }

    /// Binds a pattern that several cases of `value` match, as `[first, ..]` does several lengths.
    fn bind_each_case(
        &mut self,
        pattern: &'a Pat,
        location: &Location<'a>,
        value: &Value<'a>,
        mode: Mode,
    ) -> Run<'a, ()> {
        let Value::Choice(choice) = value else {
            return self.bind_at(pattern, location.of_case(value), mode);
        };
        let mut side =
            |side| self.bound_by(&mut |this| this.bind_each_case(pattern, location, side, mode));
        let (then, otherwise) = (side(&choice.then)?, side(&choice.otherwise)?);
        let bound = self.either_bound(choice.condition, then, &otherwise)?;
        self.declare(bound)
    }

    /// The variables that `bind` declares, which are taken out of scope again.
    fn bound_by(&mut self, bind: &mut dyn FnMut(&mut Self) -> Run<'a, ()>) -> Run<'a, Bound<'a>> {
        let first = self.memory.len();
        bind(self)?;
        let mut bound = Vec::new();
        for variable in &self.memory.variables[first..] {
            if let Some(name) = &variable.name {
                bound.push((name.clone(), self.load(&variable.place())?));
            }
        }
        self.memory.hide(first);
        Ok(bound)
    }

    fn either_bound(
        &mut self,
        condition: Condition,
        mut then: Bound<'a>,
        otherwise: &Bound<'a>,
    ) -> Run<'a, Bound<'a>> {
        for (name, value) in &mut then {
            if let Some((_, other)) = otherwise.iter().find(|(own, _)| own.text == name.text) {
                *value = self.merge(condition, value, other)?;
            }
        }
        Ok(then)
    }

    fn declare(&mut self, bound: Bound<'a>) -> Run<'a, ()> {
        for (name, value) in bound {
            self.memory.push(Some(name), value);
        }
        Ok(())
    }
}

/// Variables with their values.
type Bound<'a> = Vec<(Name, Value<'a>)>;

fn may_bind_mutably(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(name) => {
            (name.by_ref.is_some() && name.mutability.is_some())
                || name
                    .subpat
                    .as_ref()
                    .is_some_and(|(_, inner)| may_bind_mutably(inner))
        }
        Pat::Guard(inner) => may_bind_mutably(&inner.pat),
        Pat::Paren(inner) => may_bind_mutably(&inner.pat),
        Pat::Type(inner) => may_bind_mutably(&inner.pat),
        Pat::Or(syn::PatOr { cases, .. }) => cases.iter().any(may_bind_mutably),
        Pat::Slice(syn::PatSlice { elems, .. })
        | Pat::Tuple(syn::PatTuple { elems, .. })
        | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => elems.iter().any(may_bind_mutably),
        Pat::Struct(record) => record
            .fields
            .iter()
            .any(|field| may_bind_mutably(&field.pat)),
        _ => false,
    }
}
