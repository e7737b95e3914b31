//! Pairs the parts of a pattern with those of a value.

use super::place::member_name;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::At;
use crate::lower::values::location;
use crate::lower::values::location::Location;
use crate::lower::values::shape::Shape;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::{Pat, PatIdent};

/// Patterns for the parts of a value, each with where its part is.
type Parts<'a> = Vec<(&'a Pat, Location<'a>)>;

impl<'a> Machine<'a> {
    /// Pairs the subpatterns with the parts of `value`, unless its variant or length is another.
    pub fn destructure(
        &mut self,
        pattern: &'a Pat,
        location: &Location<'a>,
        value: &Value<'a>,
    ) -> Run<'a, Option<Parts<'a>>> {
        let is_like = |shape: Rc<Shape<'a>>, own: &Shape<'a>| shape.is_like(own);
        let patterns: Vec<&'a Pat> = match (pattern, value) {
            (Pat::Tuple(_), Value::Unit) => return Ok(Some(Vec::new())),
            (Pat::Tuple(tuple), Value::Tuple(_)) => tuple.elems.iter().gather(),
            (Pat::Slice(slice), Value::Array(_)) => slice.elems.iter().gather(),
            (Pat::TupleStruct(tuple), Value::Record(own, _))
                if is_like(self.named_shape(&tuple.path)?, own) =>
            {
                tuple.elems.iter().gather()
            }
            (Pat::Struct(record), Value::Record(own, _))
                if is_like(self.named_shape(&record.path)?, own) =>
            {
                let mut parts = Vec::new();
                for field in &record.fields {
                    self.unconditional(&field.attrs)?;
                    let index = own
                        .fields
                        .iter()
                        .position(|name| *name == member_name(&field.member));
                    parts.push(
                        index
                            .and_then(|index| location::part(location.clone(), value, index))
                            .map(|part| (&*field.pat, part)),
                    );
                }
                return Ok(parts.into_iter().collect());
            }
            (Pat::TupleStruct(_) | Pat::Struct(_), Value::Record(..)) => return Ok(None),
            // `let (a, b);` declares variables that have no value yet.
            (Pat::Tuple(tuple), Value::Unknown(unknown))
                if matches!(unknown.ty, Ty::Hole(_) | Ty::Tuple(_)) =>
            {
                let part = |index| {
                    Value::unknown(
                        unknown
                            .ty
                            .parts()
                            .get(index)
                            .cloned()
                            .unwrap_or_else(Ty::hole),
                        unknown.refusal.clone(),
                    )
                };
                return Ok(Some(
                    tuple
                        .elems
                        .iter()
                        .enumerate()
                        .map(|(index, pattern)| (pattern, Location::Temporary(part(index))))
                        .gather(),
                ));
            }
            (Pat::Tuple(_) | Pat::Slice(_) | Pat::TupleStruct(_) | Pat::Struct(_), _) => {
                return self.mismatch("a value that fits this pattern", value)
            }
            _ => {
                self.at = At::token(pattern.span(), pattern);
                return self.refuse(
                    "this kind of pattern is not supported",
                    "write the test as an `if`",
                );
            }
        };
        Ok(in_order(&patterns, location, value))
    }
}

/// Pairs patterns, of which one may be `..` or `rest @ ..`, with the parts of `value`.
fn in_order<'a>(
    patterns: &[&'a Pat],
    location: &Location<'a>,
    value: &Value<'a>,
) -> Option<Parts<'a>> {
    let is_rest = |pattern: &&Pat| match pattern {
        Pat::Ident(PatIdent {
            subpat: Some((_, inner)),
            ..
        }) => matches!(**inner, Pat::Rest(_)),
        other => matches!(other, Pat::Rest(_)),
    };
    let (len, rest) = (value.parts()?.len(), patterns.iter().position(is_rest));
    let skipped = match rest {
        Some(_) => (len + 1).checked_sub(patterns.len())?,
        None => (len == patterns.len()).then_some(0)?,
    };
    let part = |index: usize| match rest {
        Some(rest) if index == rest => location::window(location.clone(), value, rest, skipped),
        Some(rest) if index > rest => location::part(location.clone(), value, index + skipped - 1),
        _ => location::part(location.clone(), value, index),
    };
    patterns
        .iter()
        .enumerate()
        .map(|(index, &pattern)| Some((pattern, part(index)?)))
        .collect()
}
