//! An input that is an enum or a `bool`: one variant if an entry names it, and otherwise any of them.

use super::inputs::Arguments;
use super::part::Part;
use crate::diagnostic::nearest;
use crate::gather::Gather;
use crate::lower::library::names;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::{address, At};
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Choice, Value};
use crate::lower::{limits, Refusal};
use crate::options::{DistEntry, Draw};
use crate::scope::{self, Meaning, Namespace, Scope};
use probround_core::{Comparison, Distribution, Family, Format};
use std::rc::Rc;
use syn::Item;

/// The enums and `bool`s among the inputs that no entry names. One is left unknown until a run is
/// refused for reading it. So one that is never read adds no input, and a recursive type is no trouble.
#[derive(Default)]
pub(crate) struct UnnamedEnums {
    /// Those that are read, by [`Part::family`].
    read: Vec<String>,
    /// The others that the runs have met, each with the message of its refusal.
    unread: Vec<(String, String)>,
}

impl UnnamedEnums {
    /// Whether `refusal` is for reading one of them. If so, the next run makes its variants.
    pub fn learn(&mut self, refusal: &Refusal) -> bool {
        let mut unread = std::mem::take(&mut self.unread).into_iter();
        let found = unread.find(|(_, message)| *message == refusal.message);
        self.read.extend(found.clone().map(|(family, _)| family));
        found.is_some() && self.read.len() <= limits::ENUM_INPUTS
    }
}

impl<'a> Machine<'a> {
    pub fn enum_input(
        &mut self,
        part: &Part<'a>,
        adt: &Adt<'a>,
        ty: &Ty<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        let variants = variant_names(adt);
        if let Some(entry) = part.entry {
            if let Some(variant) = self.named_variant(part, entry, adt, &variants)? {
                arguments.applied.insert(address(entry), ());
                return self.variant_input(&part.in_fixed_variant(), ty, variant, arguments);
            }
        }
        let (example, family) = (format!("{}::{}", adt.name(), variants[0]), part.family());
        if !part.is_named() {
            if let Some(refusal) = self.unless_read(part, &example, arguments) {
                return arguments.unusable(part, ty, refusal);
            }
        }
        let mut values = Vec::new();
        for variant in &variants {
            values.push(self.variant_input(&part.in_variant(variant), ty, variant, arguments)?);
        }
        if values.len() > 1 {
            self.assume(format!("`{family}` may be any variant of `{}`", adt.name()));
        }
        self.any_of(part, &values)
    }

    /// A `bool` that no entry fixes.
    pub fn any_bool(&mut self, part: &Part<'a>, arguments: &mut Arguments<'a>) -> Run<'a> {
        if let Some(refusal) = self.unless_read(part, "true", arguments) {
            return Ok(Value::unknown(Ty::Bool, refusal));
        }
        self.assume(format!("`{}` may be `true` or `false`", part.family()));
        Ok(match self.any_of(part, &[true, false].map(Value::bool))? {
            Value::Choice(choice) => Value::Bool(choice.condition),
            only => only,
        })
    }

    /// The refusal that stands in for `part` until a run has read it. `example` is a value of it.
    fn unless_read(
        &self,
        part: &Part<'a>,
        example: &str,
        arguments: &mut Arguments<'a>,
    ) -> Option<Refusal> {
        let (enums, family) = (&mut arguments.enums, part.family());
        if enums.read.contains(&family) {
            return None;
        }
        let refusal = self.refusal(
            format!("`{family}` is one enum or `bool` too many among the inputs"),
            format!("fix it in `dist(...)`, as in `{} = {example}`", part.name),
        );
        enums.unread.push((family, refusal.message.clone()));
        Some(refusal)
    }

    /// The variant of this enum that `entry` names, if it does.
    fn named_variant<'v>(
        &mut self,
        part: &Part<'a>,
        entry: &DistEntry,
        adt: &Adt<'a>,
        variants: &'v [String],
    ) -> Run<'a, Option<&'v str>> {
        let Draw::Variant(path) = &entry.draw else {
            return Ok(None);
        };
        let Some((name, owner)) = path.split_last() else {
            return Ok(None);
        };
        let found = variants.iter().find(|variant| *variant == name);
        if found.is_some() && self.may_name(owner, adt) {
            return Ok(found.map(String::as_str));
        }
        if part.own_entry().is_none() || part.may_be_absent() {
            return Ok(None);
        }
        let help = match nearest(name, variants.iter().map(String::as_str)) {
            Some(variant) => format!("did you mean `{}::{variant}`?", adt.name()),
            None => format!("its variants are `{}`", variants.join("`, `")),
        };
        let message = format!("`{}` is no variant of `{}`", entry.draw, adt.name());
        Err(Refusal::new(entry.extent.span(), message)
            .with_help(help)
            .into())
    }

    /// Whether `path` may be this enum. It need not be in scope beside the function.
    fn may_name(&self, path: &[String], adt: &Adt<'a>) -> bool {
        if path
            .last()
            .is_none_or(|last| *last == adt.name() || last == "Self")
        {
            return true;
        }
        let known = &self.known.names;
        match known.resolve(&Scope::Home, path, Namespace::Types, names::exports) {
            Ok(Meaning::Item(definition, _)) => {
                matches!(definition.item, Item::Type(_)) || Adt::Defined(definition) == *adt
            }
            _ => false,
        }
    }

    fn variant_input(
        &mut self,
        part: &Part<'a>,
        ty: &Ty<'a>,
        variant: &str,
        arguments: &mut Arguments<'a>,
    ) -> Run<'a> {
        let Some(shape) = self.shape(ty, variant)? else {
            return self.needs_type();
        };
        let fields = self.field_inputs(part, &shape.fields, &shape.types, arguments)?;
        Ok(Value::Record(shape, fields))
    }

    /// One of `values`. A `range` input picks it, so the threshold holds whichever it is.
    fn any_of(&mut self, part: &Part<'a>, values: &[Value<'a>]) -> Run<'a> {
        let (lo, hi) = (0.0, (values.len() - 1) as f64);
        let (Ok(range), [_, _, ..]) = (Distribution::new(Family::Range { lo, hi }), values) else {
            return Ok(values[0].clone());
        };
        // The parameter's own address stands for its floats.
        let at = At::Token(self.at.span(), self.at.address() + 1);
        self.nested(at, |this| {
            let name = format!("variant of `{}`", part.family());
            let origin = this.origin(name);
            let name = format!("variant of {}", part.label());
            let number = this.builder.input(name, Format::F32, range, origin);
            let number = this.builder.argument(number, origin);
            Ok(this.picked(number, 0, values))
        })
    }

    /// The one of `values` whose position, counted from `first`, is nearest to `number`.
    fn picked(
        &mut self,
        number: probround_core::Value,
        first: usize,
        values: &[Value<'a>],
    ) -> Value<'a> {
        if let [only] = values {
            return only.clone();
        }
        let (low, high) = values.split_at(values.len() / 2);
        let (middle, origin) = (first + low.len(), self.origin("variant"));
        let limit = self.builder.float(middle as f64 - 0.5, Format::F32, origin);
        Value::Choice(Rc::new(Choice {
            condition: self
                .builder
                .compare(Comparison::Less, number, limit, origin),
            then: self.picked(number, first, low),
            otherwise: self.picked(number, middle, high),
            alternatives: values.len(),
        }))
    }
}

pub(super) fn is_enum(adt: &Adt<'_>) -> bool {
    !variant_names(adt).is_empty()
}

/// The variants in the order of their declaration. What is no enum has none.
fn variant_names(adt: &Adt<'_>) -> Vec<String> {
    let standard: &[&str] = match adt {
        Adt::Option => &["None", "Some"],
        Adt::Result => &["Ok", "Err"],
        Adt::Ordering => &["Less", "Equal", "Greater"],
        Adt::Defined(scope::Definition {
            item: Item::Enum(item),
            ..
        }) => {
            let variants = item.variants.iter();
            return variants.map(|variant| scope::text(&variant.ident)).gather();
        }
        _ => &[],
    };
    standard.iter().map(|&name| name.to_owned()).gather()
}
