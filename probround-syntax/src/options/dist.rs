//! The entries of `dist(...)`.

use super::{assignments, distribution, number, ungrouped, Consts, Kind, Place, Step};
use crate::diagnostic::{Diagnostic, Extent};
use crate::gather::Gather;
use crate::scope::segments;
use probround_core::{Distribution, Family, Real};
use proc_macro2::TokenStream;
use std::fmt;
use syn::{Expr, ExprLit, Lit, Path};

/// What is known of one input, or of a part of one: `p.z = uniform(1, 2)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DistEntry {
    /// The input. No two entries have the same place; the longest that leads to a float applies.
    pub place: Place,
    /// Its values.
    pub draw: Draw,
    /// Where `draw` is written.
    pub extent: Extent,
    /// A name such as `Axis::X` that has no value as a const, in case it is no variant either.
    pub(crate) as_const: Option<Expr>,
}

/// How an input gets its value. Its `Display` is the attribute's spelling.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Draw {
    /// From a distribution or a range.
    From(Distribution),
    /// `unit()`: its floats together are a uniformly random direction.
    Unit,
    /// It is always this number, which is finite. The input may be a float or an integer.
    Number(Real),
    /// It is always `true`, or always `false`.
    Bool(bool),
    /// It is always the variant with this path, such as `Mode::Fast` or `None`. Its fields are
    /// described by entries of their own.
    Variant(Vec<String>),
}

/// Parses what stands inside `dist(...)`, such as `x = uniform(-1, 1), y = 2.0`.
pub(super) fn parse(tokens: TokenStream, consts: &Consts) -> Result<Vec<DistEntry>, Diagnostic> {
    let mut entries = Vec::new();
    for (place, draw) in assignments(tokens, "x = uniform(-1, 1)", Place::parse)? {
        add_entries(place, &draw, consts, &mut entries)?;
    }
    Ok(entries)
}

/// Adds the entry for `place`. `x = Some(2.0)` is short for the two entries `x = Some, x.0 = 2.0`.
fn add_entries(
    place: Place,
    written: &Expr,
    consts: &Consts,
    entries: &mut Vec<DistEntry>,
) -> Result<(), Diagnostic> {
    let is_taken =
        |entry: &DistEntry| entry.place.root == place.root && entry.place.steps == place.steps;
    if entries.iter().any(is_taken) {
        return Err(
            Diagnostic::new(place.extent, format!("`{place}` is listed twice"))
                .help("remove one of the entries"),
        );
    }
    let (mut fields, mut as_const) = (Vec::new(), None);
    let draw = match variant_path(written, &mut fields) {
        Some(path) if fields.is_empty() && may_be_const(&path) => {
            let draw;
            (draw, as_const) = const_or_variant(written, path, consts)?;
            draw
        }
        Some(path) => Draw::Variant(path),
        None => Draw::parse(written, consts)?,
    };
    if place.is_default() && !matches!(draw, Draw::From(_) | Draw::Number(_)) {
        return Err(Diagnostic::at(
            written,
            format!("`_` stands for single floats, so it cannot be `{draw}`"),
        )
        .help(format!("name each input that is, as in `x = {draw}`")));
    }
    entries.push(DistEntry {
        place: place.clone(),
        draw,
        extent: Extent::of(written),
        as_const,
    });
    for (step, field) in fields {
        let mut place = place.clone();
        place.steps.push(step);
        place.extent = Extent::of(field);
        add_entries(place, field, consts, entries)?;
    }
    Ok(())
}

/// The path of the variant that `written` is spelt as. What it says of the fields goes to `fields`.
fn variant_path<'e>(written: &'e Expr, fields: &mut Vec<(Step, &'e Expr)>) -> Option<Vec<String>> {
    match ungrouped(written) {
        Expr::Path(name) if name.qself.is_none() => spelt_as_variant(&name.path),
        Expr::Call(call) => {
            let path = variant_path(&call.func, fields)?;
            let numbered = call.args.iter().enumerate();
            fields.extend(
                numbered
                    .map(|(index, field)| (Step::Field(index.to_string()), field))
                    .gather(),
            );
            Some(path)
        }
        Expr::Struct(record) => {
            let path = spelt_as_variant(&record.path)?;
            for field in &record.fields {
                fields.push((Step::of_member(&field.member), &field.expr));
            }
            Some(path)
        }
        _ => None,
    }
}

fn spelt_as_variant(path: &Path) -> Option<Vec<String>> {
    let path = segments(path);
    let is_variant = match &path[..] {
        [name] => matches!(&**name, "None" | "Some" | "Ok" | "Err"),
        [.., owner, name] => [owner, name]
            .iter()
            .all(|name| name.starts_with(char::is_uppercase)),
        [] => false,
    };
    is_variant.then_some(path)
}

/// Whether the spelling is that of `Limits::MAX` as much as that of `Axis::X`.
fn may_be_const(path: &[String]) -> bool {
    path.last()
        .is_some_and(|name| !name.contains(char::is_lowercase))
}

/// Tells the two by the value. An enum need not be in scope, so a name without one is a variant.
fn const_or_variant(
    written: &Expr,
    mut path: Vec<String>,
    consts: &Consts,
) -> Result<(Draw, Option<Expr>), Diagnostic> {
    Ok(match consts.kind(written) {
        Kind::Variant(variant) => {
            path.pop();
            path.push(variant);
            (Draw::Variant(path), None)
        }
        Kind::Other => (Draw::parse(written, consts)?, None),
        Kind::Unseen => match Draw::parse(written, consts) {
            Ok(number) => (number, None),
            Err(_) => (Draw::Variant(path), Some(written.clone())),
        },
    })
}

impl Draw {
    /// Whether it has a distribution, rather than a range or one value.
    pub fn is_random(&self) -> bool {
        match self {
            Self::From(distribution) => !matches!(distribution.family(), Family::Range { .. }),
            other => matches!(other, Self::Unit),
        }
    }

    fn parse(written: &Expr, consts: &Consts) -> Result<Self, Diagnostic> {
        let is_unit =
            |name: &Expr| matches!(ungrouped(name), Expr::Path(name) if name.path.is_ident("unit"));
        match ungrouped(written) {
            Expr::Lit(ExprLit {
                lit: Lit::Bool(value),
                ..
            }) => Ok(Self::Bool(value.value)),
            Expr::Lit(ExprLit {
                lit: Lit::Str(text),
                ..
            }) => Err(
                Diagnostic::at(text, "expected a distribution, found a string")
                    .help("remove the quotes"),
            ),
            Expr::Array(_) | Expr::Repeat(_) | Expr::Tuple(_) | Expr::Struct(_) => {
                Err(Diagnostic::at(
                    written,
                    "expected one distribution or number for all the parts",
                )
                .help("a part can have its own entry, as in `m[0] = 1.0` or `p.z = uniform(1, 2)`"))
            }
            Expr::Call(call) if is_unit(&call.func) && call.args.is_empty() => Ok(Self::Unit),
            Expr::Call(call) if is_unit(&call.func) => {
                Err(Diagnostic::at(call, "`unit` takes no parameters")
                    .help("write `unit()`: the input's type gives the number of floats"))
            }
            other if is_unit(other) => {
                Err(Diagnostic::at(other, "`unit` needs its parentheses").help("write `unit()`"))
            }
            other if distribution::is_meant_as_distribution(other) => {
                distribution::parse(other, consts).map(Self::From)
            }
            other => {
                distribution::check_not_bare(other)?;
                number::real(other, consts).map(Self::Number)
            }
        }
    }
}

impl fmt::Display for Draw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::From(distribution) => distribution.fmt(f),
            Self::Unit => f.write_str("unit()"),
            Self::Number(real) => f.write_str(&crate::figure::plain(real.to_f64())),
            Self::Bool(value) => value.fmt(f),
            Self::Variant(path) => f.write_str(&path.join("::")),
        }
    }
}
