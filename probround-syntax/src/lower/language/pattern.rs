//! Whether a value matches a pattern.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::location::Location;
use crate::lower::values::operator::Operator;
use crate::lower::values::span;
use crate::lower::values::value::{Range, Value};
use probround_core::Condition;
use syn::{Pat, PatIdent, RangeLimits};

impl<'a> Machine<'a> {
    /// What a choice is, given that it matches `pattern`.
    pub(super) fn narrow(&mut self, pattern: &'a Pat, value: &Value<'a>) -> Run<'a> {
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
                        &Range {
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

    pub fn is_within(&mut self, value: &Value<'a>, range: &Range<'a>) -> Run<'a, Condition> {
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
    pub(super) fn named_constant(&mut self, name: &'a PatIdent) -> Run<'a, Option<Value<'a>>> {
        if name.by_ref.is_some() || name.mutability.is_some() || name.subpat.is_some() {
            return Ok(None);
        }
        self.known
            .arena
            .path_of(&name.ident)
            .map_or(Ok(None), |path| self.pattern_constant(path))
    }
}

pub(super) fn place_of<'a>(pattern: &'a Pat, around: At<'a>) -> At<'a> {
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
