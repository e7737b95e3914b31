//! Patterns: whether a value matches, and the variables that it then gives.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::{address, At};
use crate::lower::values::location::Location;
use crate::lower::values::memory::Name;
use crate::lower::values::operator::Operator;
use crate::lower::values::span;
use crate::lower::values::value::Value;
use crate::scope;
use probround_core::Condition;
use syn::{Pat, PatIdent, RangeLimits};

/// Where a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    /// It must match, as in a plain `let`.
    Irrefutable,
    Refutable,
    /// In an arm whose guard runs once for each case of an `|` that matches.
    Guarded,
}

impl<'a> Machine<'a> {
    /// Tests `value`, and binds the pattern's variables unless it surely does not match. A guard
    /// is left to the caller.
    pub fn try_bind(&mut self, pattern: &'a Pat, value: Value<'a>) -> Run<'a, Condition> {
        let (pattern, setting) = match pattern {
            Pat::Guard(guarded) => (&*guarded.pat, Setting::Guarded),
            _ => (pattern, Setting::Refutable),
        };
        let matches = self.test(pattern, &value)?;
        if matches != Condition::Known(false) {
            self.bind_at(pattern, Location::Temporary(value), setting)?;
        }
        Ok(matches)
    }

    /// Binds the variables of a pattern that matches.
    pub fn bind(&mut self, pattern: &'a Pat, value: Value<'a>) -> Run<'a, ()> {
        self.bind_at(pattern, Location::Temporary(value), Setting::Irrefutable)
    }

    /// A location that is not temporary was reached through a reference, and so binds as one.
    fn bind_at(
        &mut self,
        pattern: &'a Pat,
        location: Location<'a>,
        setting: Setting,
    ) -> Run<'a, ()> {
        self.nested(place_of(pattern, self.at), |this| {
            let parts = match pattern {
                Pat::Ident(name)
                    if setting != Setting::Irrefutable && this.named_constant(name)?.is_some() =>
                {
                    return Ok(())
                }
                Pat::Ident(name) => {
                    let value = match (&name.by_ref, &name.mutability) {
                        (None, None) => location.clone().into_item(),
                        (None, Some(_)) => this.read(&location)?,
                        (Some(_), None) => this.read(&location)?.shared(),
                        (Some(_), Some(_)) if matches!(location, Location::Place(_)) => {
                            location.clone().into_item()
                        }
                        (Some(_), Some(_)) => {
                            return this.refuse(
                                "`ref mut` is not supported",
                                "match on `&mut value`, and leave `ref mut` out",
                            )
                        }
                    };
                    this.memory.push(
                        Some(Name {
                            text: scope::variable_name(&name.ident).into(),
                            span: name.ident.span(),
                            binder: address(name),
                        }),
                        value,
                    );
                    name.subpat
                        .iter()
                        .map(|(_, inner)| (&**inner, location.clone()))
                        .gather()
                }
                Pat::Paren(inner) => vec![(&*inner.pat, location)],
                Pat::Type(typed) => {
                    let (value, ty) = (this.read(&location)?, this.ty(&typed.ty)?);
                    vec![(&*typed.pat, Location::Temporary(this.coerce(value, &ty)?))]
                }
                Pat::Reference(reference) => {
                    let target = this.dereference(this.read(&location)?)?;
                    vec![(&*reference.pat, Location::Temporary(target))]
                }
                Pat::Or(cases) => {
                    return this.bind_case(cases.cases.iter().gather(), &location, setting)
                }
                Pat::Wild(_) | Pat::Rest(_) | Pat::Lit(_) | Pat::Range(_) | Pat::Path(_) => {
                    return Ok(())
                }
                _ => {
                    let (location, value) = this.follow(location)?;
                    let (location, value) = match (&value, location) {
                        (Value::Choice(_), location) => {
                            let value = this.narrow(pattern, &value)?;
                            let is_owned = matches!(location, Location::Temporary(_));
                            (
                                if is_owned {
                                    Location::Temporary(value.clone())
                                } else {
                                    Location::Frozen(value.clone())
                                },
                                value,
                            )
                        }
                        (_, location) => (location, value),
                    };
                    match this.destructure(pattern, &location, &value)? {
                        Some(parts) => parts,
                        None => return this.mismatch("a value that fits this pattern", &value),
                    }
                }
            };
            parts
                .into_iter()
                .try_for_each(|(pattern, part)| this.bind_at(pattern, part, setting))
        })
    }

    fn bind_case(
        &mut self,
        cases: Vec<&'a Pat>,
        location: &Location<'a>,
        setting: Setting,
    ) -> Run<'a, ()> {
        let (value, variables) = (self.read(location)?, self.memory.len());
        for (index, &case) in cases.iter().enumerate() {
            let matches = self.test(case, &value)?;
            if matches != Condition::Known(false) {
                if setting == Setting::Guarded {
                    for later in &cases[index + 1..] {
                        if self.test(later, &value)? != Condition::Known(false) {
                            return self.refuse(
                                "several of these cases may match, and the guard runs for each",
                                "write one arm for each case",
                            );
                        }
                    }
                }
                let inner = if setting == Setting::Guarded {
                    setting
                } else {
                    Setting::Refutable
                };
                self.bind_at(case, location.clone(), inner)?;
                if matches != Condition::Known(true) && self.memory.len() > variables {
                    return self.refuse(
                        "a float comparison decides which case binds this",
                        "write one arm for each case",
                    );
                }
                break;
            }
        }
        Ok(())
    }

    /// What a choice is, given that it matches `pattern`.
    fn narrow(&mut self, pattern: &'a Pat, value: &Value<'a>) -> Run<'a> {
        let Value::Choice(choice) = value else {
            return Ok(value.clone());
        };
        let mut sides = Vec::new();
        for side in [&choice.then, &choice.otherwise] {
            if self.test(pattern, side)? != Condition::Known(false) {
                sides.push(self.nested(self.at, |this| this.narrow(pattern, side))?);
            }
        }
        match &sides[..] {
            [then, otherwise] => self.merge(choice.condition, then, otherwise),
            _ => Ok(sides.pop().unwrap_or_else(|| value.clone())),
        }
    }

    /// Whether `value` matches.
    pub fn test(&mut self, pattern: &'a Pat, value: &Value<'a>) -> Run<'a, Condition> {
        self.nested(place_of(pattern, self.at), |this| {
            let value = this.peel(value.clone())?;
            let origin = this.origin("pattern");
            let constant = match pattern {
                Pat::Wild(_) | Pat::Rest(_) => return Ok(Condition::Known(true)),
                Pat::Paren(inner) => return this.test(&inner.pat, &value),
                Pat::Type(typed) => return this.test(&typed.pat, &value),
                Pat::Reference(reference) => return this.test(&reference.pat, &value),
                Pat::Ident(name) => match (this.named_constant(name)?, &name.subpat) {
                    (Some(constant), _) => constant,
                    (None, Some((_, inner))) => return this.test(inner, &value),
                    (None, None) => return Ok(Condition::Known(true)),
                },
                Pat::Lit(literal) => this.literal(&literal.lit)?,
                Pat::Path(path) => this.item_value(path.qself.as_ref(), &path.path)?,
                Pat::Or(cases) => {
                    return cases
                        .cases
                        .iter()
                        .try_fold(Condition::Known(false), |any, case| {
                            let matches = this.test(case, &value)?;
                            Ok(this.builder.or(any, matches, origin))
                        });
                }
                Pat::Range(range) => {
                    let start = range
                        .start
                        .as_ref()
                        .map(|start| this.value(start))
                        .transpose()?;
                    let end = range.end.as_ref().map(|end| this.value(end)).transpose()?;
                    let is_inclusive = matches!(range.limits, RangeLimits::Closed(_));
                    return this.is_within(
                        &value,
                        &crate::lower::values::value::Range {
                            start,
                            end,
                            is_inclusive,
                        },
                    );
                }
                _ => return this.test_parts(pattern, &value),
            };
            this.is_equal(&value, &constant, false)
        })
    }

    fn test_parts(&mut self, pattern: &'a Pat, value: &Value<'a>) -> Run<'a, Condition> {
        let origin = self.origin("pattern");
        if let Value::Choice(choice) = value {
            let (then, otherwise) = (
                self.test(pattern, &choice.then)?,
                self.test(pattern, &choice.otherwise)?,
            );
            return Ok(self
                .builder
                .select_condition(choice.condition, then, otherwise, origin));
        }
        let Some(parts) = self.destructure(pattern, &Location::Temporary(value.clone()), value)?
        else {
            return Ok(Condition::Known(false));
        };
        parts
            .into_iter()
            .try_fold(Condition::Known(true), |all, (pattern, part)| {
                let matches = self.test(pattern, &self.read(&part)?)?;
                Ok(self.builder.and(all, matches, origin))
            })
    }

    pub fn is_within(
        &mut self,
        value: &Value<'a>,
        range: &crate::lower::values::value::Range<'a>,
    ) -> Run<'a, Condition> {
        let upper = if range.is_inclusive {
            Operator::LessOrEqual
        } else {
            Operator::Less
        };
        let origin = self.origin("comparison");
        let mut all = Condition::Known(true);
        let tests = [
            range
                .start
                .as_ref()
                .map(|start| (Operator::LessOrEqual, start, value)),
            range.end.as_ref().map(|end| (upper, value, end)),
        ];
        for (operator, a, b) in tests.into_iter().flatten() {
            // The second comparison is made only if the first holds.
            let holds = self.without_effects("this comparison", |this| {
                this.operate(operator, a.clone(), b.clone())
            })?;
            let holds = self.truth(holds)?;
            all = self.builder.and(all, holds, origin);
        }
        Ok(all)
    }

    /// The const or unit variant that a lone name in a refutable pattern stands for.
    fn named_constant(&mut self, name: &'a PatIdent) -> Run<'a, Option<Value<'a>>> {
        if name.by_ref.is_some() || name.mutability.is_some() || name.subpat.is_some() {
            return Ok(None);
        }
        self.known
            .arena
            .path_of(&name.ident)
            .map_or(Ok(None), |path| self.pattern_constant(path))
    }
}

fn place_of<'a>(pattern: &'a Pat, around: At<'a>) -> At<'a> {
    let span = match pattern {
        Pat::Ident(name) => name.ident.span(),
        Pat::Lit(literal) => literal.lit.span(),
        Pat::Path(path) => span::of_path(&path.path),
        Pat::Struct(record) => span::of_path(&record.path),
        Pat::TupleStruct(tuple) => span::of_path(&tuple.path),
        _ => return around,
    };
    At::token(span, pattern)
}
