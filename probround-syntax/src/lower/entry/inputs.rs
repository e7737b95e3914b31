//! Makes the arguments of the annotated function from `dist(...)` and `len(...)`.
//!
//! What has no entry becomes an unknown value, which is an error only if the function reads it.

use super::part::Part;
use crate::diagnostic::nearest;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run, Stop};
use crate::lower::values::at::{address, At};
use crate::lower::values::list::List;
use crate::lower::values::memory::Place;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Range, Value};
use crate::lower::Refusal;
use crate::options::{self, DistEntry, Step};
use crate::scope::{self, Table};
use std::rc::Rc;

/// What the arguments have been found to be.
#[derive(Default)]
pub(crate) struct Arguments<'a> {
    /// The argument for each parameter, with its type.
    pub values: Vec<(Value<'a>, Ty<'a>)>,
    /// Each place behind a `&mut`, with what it held at first.
    pub borrowed: Vec<(Place, Value<'a>)>,
    /// The names of the parameters.
    names: Vec<String>,
    /// The entries of `dist(...)` that describe something, by address.
    pub applied: Table<()>,
}

impl<'a> Machine<'a> {
    /// The argument for the variable `name`, which is what is being evaluated.
    pub fn argument(&mut self, name: &str, ty: &Ty<'a>, arguments: &mut Arguments<'a>) -> Run<'a> {
        arguments.names.push(name.to_owned());
        self.origin(format_args!("input `{name}`"));
        self.input(&Part::root(name, self.options), ty, arguments)
    }

    pub fn input(
        &mut self,
        part: &Part<'a>,
        ty: &Ty<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        if let Some(variable) = part.variable {
            let (name, part) = (scope::text(variable), part.entered());
            return self.nested(At::token(variable.span(), variable), |this| {
                this.origin(format_args!("input `{name}`"));
                arguments.names.push(name);
                this.input(&part, ty, arguments)
            });
        }
        self.nested(self.at, |this| match ty.filled() {
            Ty::Reference {
                is_mutable: false,
                target,
            } => Ok(this.input(part, target, arguments)?.shared()),
            Ty::Reference { target, .. } => {
                let value = this.input(part, target, arguments)?;
                let place = this.memory.push(None, value.clone());
                arguments.borrowed.push((place.clone(), value));
                Ok(Value::Mutable(Rc::new(place)))
            }
            Ty::Array(_) => this.array_input(part, ty, arguments),
            _ if part.length().is_some() && !matches!(ty.filled(), Ty::Unseen(_)) => {
                let span = part
                    .length()
                    .map_or(this.at.span(), |length| length.place.extent.span());
                Err(
                    Refusal::new(span, format!("`{}` is not a slice", part.name))
                        .with_help("remove it from `len(...)`")
                        .into(),
                )
            }
            Ty::Range {
                is_inclusive,
                bound,
            } => {
                let ends = this.field_inputs(
                    part,
                    &["start", "end"].map(str::to_owned),
                    &[Ty::clone(bound), Ty::clone(bound)],
                    arguments,
                )?;
                Ok(Value::Range(Rc::new(Range {
                    start: ends.get(0).cloned(),
                    end: ends.get(1).cloned(),
                    is_inclusive: *is_inclusive,
                })))
            }
            Ty::Tuple(types) if types.is_empty() => Ok(Value::Unit),
            Ty::Tuple(types) => {
                let fields: Vec<_> = (0..types.len()).map(|index| index.to_string()).gather();
                this.field_inputs(part, &fields, types, arguments)
                    .map(Value::Tuple)
            }
            Ty::Adt(Adt::Defined(_), _) => match this.shape(ty, "") {
                Ok(Some(shape)) => this
                    .field_inputs(part, &shape.fields, &shape.types, arguments)
                    .map(|fields| Value::Record(shape, fields)),
                Ok(None) => this.scalar_input(part, ty, arguments),
                Err(Stop::Refused(refusal)) => unusable(part, ty, *refusal),
                Err(exit) => Err(exit),
            },
            _ => this.scalar_input(part, ty, arguments),
        })
    }

    fn field_inputs(
        &mut self,
        part: &Part<'a>,
        fields: &[String],
        types: &[Ty<'a>],
        arguments: &mut Arguments<'a>,
    ) -> Run<'a, List<Value<'a>>> {
        for place in part.deeper() {
            let step = &place.steps[part.depth];
            if !matches!(step, Step::Field(name) if fields.contains(name)) {
                let help = match nearest(
                    step.to_string().trim_start_matches('.'),
                    fields.iter().map(String::as_str),
                ) {
                    Some(field) => format!("did you mean `{}.{field}`?", part.name),
                    None => format!("its fields are `{}`", fields.join("`, `")),
                };
                return Err(no_such_part(part, place).with_help(help).into());
            }
        }
        let parts = fields.iter().zip(types).map(|(name, ty)| {
            self.input(
                &part.step(&Step::Field(name.clone()), fields.len()),
                ty,
                arguments,
            )
        });
        Ok(parts.try_gather()?.into())
    }

    fn array_input(
        &mut self,
        part: &Part<'a>,
        ty: &Ty<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        let (name, stated) = (&part.name, part.length());
        let len = match (ty.part(1).filled(), stated) {
            (Ty::Const(len), Some(stated)) if *len != stated.len as i128 => {
                let refusal = Refusal::new(
                    stated.place.extent.span(),
                    format!("`{name}` has {len} elements"),
                );
                return Err(refusal.with_help("remove it from `len(...)`").into());
            }
            (Ty::Const(len), None) => *len,
            (len, Some(stated)) => {
                self.take_hint(len, &Ty::Const(stated.len as i128))?;
                self.assume(format!(
                    "`{name}` has {} element{}",
                    stated.len,
                    if stated.len == 1 { "" } else { "s" }
                ));
                stated.len as i128
            }
            (Ty::Unseen(unseen), None) => return unusable(part, ty, unseen.refusal.clone()),
            _ => {
                return unusable(
                    part,
                    ty,
                    self.refusal(
                        format!("the length of `{name}` is not known"),
                        format!("state it, as in `len({name} = 16)`"),
                    ),
                )
            }
        };
        let (len, element) = (self.allocate(len)?, ty.part(0));
        if let Some(place) = part
            .deeper()
            .find(|place| !matches!(place.steps[part.depth], Step::Index(index) if index < len))
        {
            return Err(no_such_part(part, place)
                .with_help(format!("it has {len} elements, from `{name}[0]` on"))
                .into());
        }
        let elements = (0..len)
            .map(|index| self.input(&part.step(&Step::Index(index), len), &element, arguments));
        Ok(Value::Array(elements.try_gather()?.into()))
    }

    /// Refuses entries that name no parameter, or that describe nothing in it.
    pub fn check_entries(&mut self, arguments: &Arguments<'a>) -> Run<'a, ()> {
        let options = self.options;
        for place in options
            .dist
            .iter()
            .map(|entry| &entry.place)
            .chain(options.len.iter().map(|length| &length.place))
        {
            if !arguments.names.contains(&place.root) {
                let help = match nearest(&place.root, arguments.names.iter().map(String::as_str)) {
                    Some(name) => format!("did you mean `{name}`?"),
                    None if arguments.names.is_empty() => {
                        "the function has no parameters".to_owned()
                    }
                    None => format!("the parameters are `{}`", arguments.names.join("`, `")),
                };
                return Err(Refusal::new(
                    place.extent.span(),
                    format!("there is no parameter `{}`", place.root),
                )
                .with_help(help)
                .into());
            }
        }
        let is_whole = |entry: &DistEntry| {
            options.dist.iter().any(|other| {
                other.place.root == entry.place.root
                    && other.place.steps.len() > entry.place.steps.len()
            })
        };
        let is_empty = |entry: &DistEntry| {
            options
                .len
                .iter()
                .any(|length| length.len == 0 && length.place.root == entry.place.root)
        };
        match options.dist.iter().find(|entry| {
            arguments.applied.get(&address(*entry)).is_none()
                && !is_whole(entry)
                && !is_empty(entry)
        }) {
            Some(entry) => {
                self.at = At::token(entry.place.extent.span(), entry);
                self.refuse(
                    format!("`{}` has nothing that this can describe", entry.place),
                    "a distribution is for floats; fix an integer, `bool` or enum by its own entry",
                )
            }
            None => Ok(()),
        }
    }
}

/// A part that cannot be described: an error at once if the attribute tries to, and else if it is read.
pub(crate) fn unusable<'a>(part: &Part<'a>, ty: &Ty<'a>, refusal: Refusal) -> Run<'a> {
    if part.own_entry().is_some() || part.deeper().next().is_some() || part.length().is_some() {
        return Err(refusal.into());
    }
    Ok(Value::unknown(ty.clone(), refusal))
}

pub(crate) fn no_such_part(part: &Part<'_>, place: &options::Place) -> Refusal {
    Refusal::new(
        place.extent.span(),
        format!("`{}` has no part `{}`", part.name, place.steps[part.depth]),
    )
}
