//! Runs every meaning that a call may have, and accepts it if they all record the same operations.

use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::at::address;
use crate::lower::values::candidate::{Candidate, Provider};
use crate::lower::values::value::Value;
use probround_core::Condition;
use syn::Stmt;

impl<'a> Machine<'a> {
    /// Runs each of several candidates, and gives their result if it is the same.
    pub(super) fn agreed(
        &mut self,
        name: &str,
        candidates: &[Candidate<'a>],
        run: &mut dyn FnMut(&mut Self, &Candidate<'a>) -> Run<'a>,
    ) -> Run<'a> {
        if let [only] = candidates {
            return run(self, only);
        }
        let mut agreed: Option<Value<'a>> = None;
        let site = self.at.address();
        // A function that only makes this very call cannot be what the call means, and still return.
        let forwards = self.undecided.contains(&site)
            && candidates.iter().any(|own| matches!(own.provider, Provider::BuiltIn))
            && self.context.function.is_some_and(|(_, body)| matches!(&body.stmts[..], [Stmt::Expr(only, None)] if address(only) == site));
        self.undecided.push(site);
        let mut outcome = Ok(true);
        for candidate in candidates {
            if forwards && !candidate.is_library {
                continue;
            }
            outcome = self
                .without_effects("one meaning of this call", |this| run(this, candidate))
                .and_then(|value| {
                    let is_same = agreed
                        .as_ref()
                        .map_or(Ok(true), |first| self.is_same(first, &value));
                    agreed.get_or_insert(value);
                    is_same
                });
            if !matches!(outcome, Ok(true)) {
                break;
            }
        }
        self.undecided.pop();
        match (outcome, agreed) {
            (Ok(true), Some(value)) => Ok(value),
            (Err(Stop::Refused(refusal)), _) if self.is_exhausted() => Err(Stop::Refused(refusal)),
            _ => self.undecidable(name),
        }
    }

    pub(super) fn undecidable<T>(&self, name: &str) -> Run<'a, T> {
        self.refuse(
            format!("cannot tell which `{name}` this is"),
            format!("name the trait or the type, as in `Trait::{name}(x)`, and give literals a suffix such as `0.5f32`"),
        )
    }

    /// Whether two values come from the same operations.
    fn is_same(&mut self, a: &Value<'a>, b: &Value<'a>) -> Run<'a, bool> {
        let mut inner = |a, b| self.nested(self.at, |this| this.is_same(a, b));
        Ok(match (a, b) {
            (Value::Shared(a), Value::Shared(b)) => inner(a, b)?,
            (Value::Choice(a), Value::Choice(b)) => {
                inner(&a.then, &b.then)?
                    && inner(&a.otherwise, &b.otherwise)?
                    && self.is_same_condition(a.condition, b.condition)
            }
            (Value::Record(a, _), Value::Record(b, _)) if !a.is_like(b) => false,
            (Value::Float(a), Value::Float(b)) => self.builder.is_same(a.node, b.node),
            (Value::Int(a), Value::Int(b)) => {
                a.value == b.value && self.known.types.root(a.ty) == self.known.types.root(b.ty)
            }
            (Value::Bool(a), Value::Bool(b)) => self.is_same_condition(*a, *b),
            _ => match a.parts().zip(b.parts()) {
                Some((x, y)) if std::mem::discriminant(a) == std::mem::discriminant(b) => {
                    let mut is_same = x.len() == y.len();
                    for (x, y) in x.iter().zip(y.iter()) {
                        is_same = is_same && inner(x, y)?;
                    }
                    is_same
                }
                _ => a.is(b),
            },
        })
    }

    fn is_same_condition(&self, a: Condition, b: Condition) -> bool {
        match (a, b) {
            (Condition::Unknown(a), Condition::Unknown(b)) => self.builder.is_same(a, b),
            _ => a == b,
        }
    }
}
