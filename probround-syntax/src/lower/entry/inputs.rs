//! Makes the arguments of the annotated function from `dist(...)` and `len(...)`.
//!
//! What has no entry becomes an unknown value, which is an error only if the function reads it.

use super::enum_input::{is_enum, UnnamedEnums};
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
use crate::options::{self, Step};
use crate::scope::{self, Table};
use std::rc::Rc;

/// What the arguments have been found to be.
pub(crate) struct Arguments<'a> {
    /// The places behind the `&mut`s.
    pub borrowed: Vec<Place>,
    /// The names of the parameters that entries can describe.
    pub names: Vec<String>,
    /// The entries of `dist(...)` that describe something, by address.
    pub applied: Table<()>,
    /// For each entry, by address, the first part that it might have described but cannot.
    pub obstacles: Table<Refusal>,
    /// The draws so far for the `unit()` that is being made.
    pub direction: Option<Vec<probround_core::Value>>,
    /// How many parameters `args` has.
    pub draws: usize,
    pub enums: UnnamedEnums,
    /// The argument for each parameter, with its type.
    pub values: Vec<(Value<'a>, Ty<'a>)>,
}

impl<'a> Arguments<'a> {
    pub fn new(enums: UnnamedEnums) -> Self {
        Self {
            borrowed: Vec::new(),
            names: Vec::new(),
            applied: Table::default(),
            obstacles: Table::default(),
            direction: None,
            draws: 0,
            enums,
            values: Vec::new(),
        }
    }

    /// A part that cannot be described. That is an error at once if the attribute names the part,
    /// and otherwise only if it is read.
    pub fn unusable(&mut self, part: &Part<'a>, ty: &Ty<'a>, refusal: Refusal) -> Run<'a> {
        if part.is_named() && !part.may_be_absent() {
            return Err(refusal.into());
        }
        for entry in [part.entry, part.floats].into_iter().flatten() {
            self.obstacles
                .get_or_insert_with(address(entry), || refusal.clone());
        }
        Ok(Value::unknown(ty.clone(), refusal))
    }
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
        if let Some(stand_in) = self.stand_in_type(ty)? {
            let value = self.nested(self.at, |this| this.input(part, &stand_in, arguments))?;
            return self.rebuilt(value, ty);
        }
        self.nested(self.at, |this| match (part.direction(), ty.filled()) {
            // Each vector in a list of vectors is a direction of its own.
            (Some(_), Ty::Array(_))
                if !matches!(ty.part(0).filled(), Ty::Number(_) | Ty::Unseen(_)) =>
            {
                this.plain_input(part, ty, arguments)
            }
            (None, _) | (_, Ty::Reference { .. }) => this.plain_input(part, ty, arguments),
            (Some(_), Ty::Adt(adt, _)) if is_enum(adt) => this.plain_input(part, ty, arguments),
            (Some(entry), _) => this.direction_input(part, entry, ty, arguments),
        })
    }

    fn plain_input(
        &mut self,
        part: &Part<'a>,
        ty: &Ty<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        match ty.filled() {
            Ty::Reference {
                is_mutable: false,
                target,
            } => Ok(self.input(part, target, arguments)?.shared()),
            Ty::Reference { target, .. } => {
                let value = self.input(part, target, arguments)?;
                let place = self.memory.push(None, value);
                arguments.borrowed.push(place.clone());
                Ok(Value::Mutable(Rc::new(place)))
            }
            Ty::Array(_) => self.array_input(part, ty, arguments),
            _ if part.length().is_some()
                && !part.may_be_absent()
                && !matches!(ty.filled(), Ty::Unseen(_)) =>
            {
                let span = part
                    .length()
                    .map_or(self.at.span(), |length| length.place.extent.span());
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
                let ends = self.field_inputs(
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
                self.field_inputs(part, &fields, types, arguments)
                    .map(Value::Tuple)
            }
            Ty::Adt(adt, _) if is_enum(adt) => self.enum_input(part, adt, ty, arguments),
            Ty::Adt(Adt::Defined(_), _) => match self.shape(ty, "") {
                Ok(Some(shape)) => self
                    .field_inputs(part, &shape.fields, &shape.types, arguments)
                    .map(|fields| Value::Record(shape, fields)),
                Ok(None) => self.scalar_input(part, ty, arguments),
                Err(Stop::Refused(refusal)) => arguments.unusable(part, ty, *refusal),
                Err(exit) => Err(exit),
            },
            _ => self.scalar_input(part, ty, arguments),
        }
    }

    pub fn field_inputs(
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
                    None if fields.is_empty() => "it has no fields".to_owned(),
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
                    "`{}` has {} element{}",
                    stated.place,
                    stated.len,
                    if stated.len == 1 { "" } else { "s" }
                ));
                stated.len as i128
            }
            (Ty::Unseen(unseen), None) => {
                return arguments.unusable(part, ty, unseen.refusal.clone())
            }
            _ => {
                return arguments.unusable(
                    part,
                    ty,
                    self.refusal(
                        format!("the length of `{name}` is not known"),
                        format!("state it, as in `len({} = 16)`", part.family()),
                    ),
                )
            }
        };
        let (len, element) = (self.allocate(len)?, ty.part(0));
        let is_missing = |place: &&options::Place| match place.steps[part.depth] {
            Step::Index(index) => index >= len,
            Step::Every => false,
            Step::Field(_) => true,
        };
        if let Some(place) = part.deeper().find(is_missing) {
            return Err(no_such_part(part, place)
                .with_help(format!(
                    "it has {len} elements, from `{name}[0]` on, and `{name}[..]` stands for each"
                ))
                .into());
        }
        let elements = (0..len)
            .map(|index| self.input(&part.step(&Step::Index(index), len), &element, arguments));
        Ok(Value::Array(elements.try_gather()?.into()))
    }
}

pub(crate) fn no_such_part(part: &Part<'_>, place: &options::Place) -> Refusal {
    Refusal::new(
        place.extent.span(),
        format!("`{}` has no part `{}`", part.name, place.steps[part.depth]),
    )
}
