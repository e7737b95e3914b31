//! Follows the pattern of a parameter such as `(x, y): (f32, f32)`, whose variables the entries name.

use crate::lower::language::place::member_name;
use crate::options::Step;
use syn::punctuated::Punctuated;
use syn::{Pat, PatIdent, Token};

/// The variable that `pattern` gives the whole value.
pub(super) fn variable(pattern: &Pat) -> Option<&PatIdent> {
    match bare(pattern) {
        Pat::Ident(name) => Some(name),
        _ => None,
    }
}

/// The pattern for one of a value's `count` parts, and the part's position in it if it is a
/// `rest @ ..`.
pub(super) fn for_part<'p>(
    pattern: &'p Pat,
    step: &Step,
    count: usize,
) -> Option<(&'p Pat, Option<usize>)> {
    let position = match step {
        Step::Index(index) => Some(*index),
        Step::Field(name) => name.parse().ok(),
        Step::Every => None,
    };
    match (bare(pattern), step) {
        (Pat::Ident(name), _) => for_part(&name.subpat.as_ref()?.1, step, count),
        (Pat::Tuple(tuple), _) => by_position(&tuple.elems, position?, count),
        (Pat::TupleStruct(tuple), _) => by_position(&tuple.elems, position?, count),
        (Pat::Slice(slice), _) => by_position(&slice.elems, position?, count),
        (Pat::Struct(record), Step::Field(name)) => {
            let mut fields = record.fields.iter();
            let field = fields.find(|field| member_name(&field.member) == *name)?;
            Some((&*field.pat, None))
        }
        _ => None,
    }
}

fn by_position(
    patterns: &Punctuated<Pat, Token![,]>,
    position: usize,
    count: usize,
) -> Option<(&Pat, Option<usize>)> {
    let rest = patterns.iter().position(|pattern| match pattern {
        Pat::Ident(PatIdent {
            subpat: Some((_, inner)),
            ..
        }) => matches!(**inner, Pat::Rest(_)),
        other => matches!(other, Pat::Rest(_)),
    });
    let (index, within) = match rest {
        Some(rest) if position >= rest => match (patterns.len() + position).checked_sub(count) {
            Some(index) if index > rest => (index, None),
            _ => (rest, Some(position - rest)),
        },
        _ => (position, None),
    };
    Some((patterns.iter().nth(index)?, within))
}

/// `pattern` without what leaves the value's parts as they are.
fn bare(mut pattern: &Pat) -> &Pat {
    loop {
        pattern = match pattern {
            Pat::Paren(inner) => &inner.pat,
            Pat::Reference(inner) => &inner.pat,
            Pat::Type(inner) => &inner.pat,
            other => return other,
        }
    }
}
