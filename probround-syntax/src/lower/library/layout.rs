//! Where the numbers of a value lie in memory, so that it can be read as another type.
//!
//! Only layouts that Rust guarantees and that are the same on every target are followed, and a
//! number is only ever read as one of its own size, so byte order plays no part.

use super::types::{lanes_of, record, MAYBE_UNINIT};
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::location::Location;
use crate::lower::values::memory::Place;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use syn::{Item, Meta};

/// The numbers of a value, by rising offset. Sizes are in bytes.
pub(super) struct Layout<'a> {
    pub numbers: Vec<Number<'a>>,
    pub size: usize,
    align: usize,
}

pub(super) struct Number<'a> {
    offset: usize,
    size: usize,
    /// The fields and indices that lead to it.
    path: Vec<usize>,
    ty: Numeric,
    pub value: Value<'a>,
}

impl<'a> Machine<'a> {
    pub(super) fn layout(&mut self, value: &Value<'a>) -> Run<'a, Layout<'a>> {
        let mut layout = Layout {
            numbers: Vec::new(),
            size: 0,
            align: 1,
        };
        let (parts, is_ordered) = match value {
            Value::Unit => return Ok(layout),
            Value::Array(parts) => (parts, true),
            Value::Tuple(parts) => (parts, false),
            Value::Record(shape, parts) => {
                let is_ordered;
                (is_ordered, layout.align) = self.representation(shape)?;
                (parts, is_ordered)
            }
            _ => {
                let ty = self.scalar_type(value)?;
                let size = self.bit_count(ty)? as usize / 8;
                (layout.size, layout.align) = (size, size);
                layout.numbers.push(Number {
                    offset: 0,
                    size,
                    path: Vec::new(),
                    ty,
                    value: value.clone(),
                });
                return Ok(layout);
            }
        };
        for (index, part) in parts.iter().enumerate() {
            let part = self.nested(self.at, |this| this.layout(part))?;
            if !is_ordered && layout.size > 0 && part.size > 0 {
                return self.unknown_layout(&value.describe());
            }
            let start = self.padded(layout.size, part.align)?;
            for mut number in part.numbers {
                number.offset += start;
                number.path.insert(0, index);
                layout.numbers.push(number);
            }
            (layout.size, layout.align) = (start + part.size, layout.align.max(part.align));
        }
        layout.size = self.padded(layout.size, layout.align)?;
        Ok(layout)
    }

    fn padded(&self, size: usize, align: usize) -> Run<'a, usize> {
        // Some targets align a number of 8 bytes to 4.
        if align == 8 && !size.is_multiple_of(align) {
            return self.unknown_layout("a struct with padding");
        }
        Ok(size.next_multiple_of(align))
    }

    /// Whether the fields are in their written order, and the least alignment.
    fn representation(&mut self, shape: &Shape<'a>) -> Run<'a, (bool, usize)> {
        let is_vector = |ty: &Ty<'a>| matches!(ty.parts(), [_, Ty::Unsized]);
        let attributes = match (&shape.adt, lanes_of(&shape.adt)) {
            (_, Some((lane, count))) => {
                return Ok((true, count * self.bit_count(lane)? as usize / 8))
            }
            (Adt::Library(MAYBE_UNINIT), _) => return Ok((true, 1)),
            (Adt::Defined(definition), _) if !shape.types.iter().any(is_vector) => {
                match definition.item {
                    Item::Struct(item) => Some(&item.attrs),
                    _ => None,
                }
            }
            _ => None,
        };
        let (mut is_ordered, mut align, mut is_known) = (false, 1, attributes.is_some());
        for attribute in attributes.into_iter().flatten() {
            let Meta::List(list) = &attribute.meta else {
                continue;
            };
            let text = || list.tokens.to_string().replace(' ', "");
            if list.path.is_ident("cfg_attr") {
                is_known &= !text().contains("repr(");
            } else if list.path.is_ident("repr") {
                for hint in text().split_terminator(',') {
                    let bytes = hint
                        .strip_prefix("align(")
                        .and_then(|rest| rest.trim_end_matches(')').parse::<usize>().ok());
                    is_ordered |= hint == "C";
                    is_known &= bytes.is_some() || matches!(hint, "C" | "transparent");
                    align = align.max(bytes.unwrap_or(1));
                }
            }
        }
        if !is_known {
            return self.unknown_layout(&format!("`{}`", shape.adt.name()));
        }
        Ok((is_ordered, align))
    }

    fn unknown_layout<T>(&self, what: &str) -> Run<'a, T> {
        self.refuse(
            format!("cannot tell how {what} is laid out in memory"),
            "use arrays and `#[repr(C)]` structs of numbers, or copy the fields one by one",
        )
    }

    /// A value of type `ty` whose numbers have not been written yet.
    pub(super) fn blank(&mut self, ty: &Ty<'a>) -> Run<'a> {
        let blanks = |this: &mut Self, types: &[Ty<'a>]| {
            let blank = |ty| this.nested(this.at, |this| this.blank(ty));
            types.iter().map(blank).try_gather()
        };
        match ty.filled() {
            Ty::Number(_) => Ok(Value::unknown(
                ty.clone(),
                self.refusal(
                    "this may read padding, or memory that has not been written",
                    "give it a value first",
                ),
            )),
            Ty::Tuple(parts) if parts.is_empty() => Ok(Value::Unit),
            Ty::Tuple(parts) => Ok(Value::Tuple(blanks(self, parts)?.into())),
            Ty::Array(_) => {
                let types = vec![ty.part(0); self.length(ty)?];
                Ok(Value::Array(blanks(self, &types)?.into()))
            }
            Ty::Adt(adt @ Adt::Library(name), arguments) => {
                let types = match lanes_of(adt) {
                    Some((lane, count)) => vec![Ty::Number(lane); count],
                    None if *name == MAYBE_UNINIT => arguments.to_vec(),
                    None => return self.unknown_layout(&format!("`{name}`")),
                };
                let fields = blanks(self, &types)?;
                Ok(record(name, arguments, types, fields))
            }
            Ty::Any | Ty::Hole(_) => self.needs_type(),
            _ => match self.shape(ty, "")? {
                Some(shape) => {
                    let fields = blanks(self, &shape.types)?;
                    Ok(Value::Record(shape, fields.into()))
                }
                None => self.unknown_layout("this type"),
            },
        }
    }

    /// The layout of as much of `value` as its first `size` bytes need.
    fn leading_layout(&mut self, value: &Value<'a>, size: usize) -> Run<'a, Layout<'a>> {
        if let (Value::Array(elements), Some(first)) = (value, value.at(&[0])) {
            let count = size.div_ceil(self.layout(first)?.size.max(1));
            if let Some(leading) = elements.window(0, count) {
                return self.layout(&Value::Array(leading));
            }
        }
        self.layout(value)
    }

    /// The number of `layout` that lies just where `number` does, unless that is padding.
    fn counterpart<'l>(
        &self,
        layout: &'l Layout<'a>,
        number: &Number<'a>,
    ) -> Run<'a, Option<&'l Number<'a>>> {
        let index = layout
            .numbers
            .partition_point(|own| own.offset + own.size <= number.offset);
        match layout.numbers.get(index) {
            Some(own) if (own.offset, own.size) == (number.offset, number.size) => Ok(Some(own)),
            Some(own) if own.offset < number.offset + number.size => self.refuse(
                "this reads a number as one of another size",
                "convert it with `as`",
            ),
            _ => Ok(None),
        }
    }

    /// The first bytes of `value` as a `ty`. Numbers past its end are unknown.
    pub fn reinterpret(&mut self, value: &Value<'a>, ty: &Ty<'a>) -> Run<'a> {
        let mut result = self.blank(ty)?;
        let target = self.layout(&result)?;
        let source = self.leading_layout(value, target.size)?;
        for number in &target.numbers {
            if let (Some(own), Some(slot)) = (
                self.counterpart(&source, number)?,
                result.at_mut(&number.path),
            ) {
                *slot = self.with_same_bits(&own.value, number.ty)?;
            }
        }
        Ok(result)
    }

    /// `transmute::<types>(value)`. A reference becomes a view of what it borrows.
    pub(super) fn transmute(
        &mut self,
        value: &Value<'a>,
        types: &[Ty<'a>],
        expected: &Ty<'a>,
    ) -> Run<'a> {
        let target = match types {
            [source, target] => {
                self.coerce(value.clone(), source)?;
                self.take_hint(target, expected).map(|()| target)?
            }
            _ => expected,
        };
        match (value, target.filled()) {
            (
                Value::Mutable(place),
                Ty::Reference {
                    is_mutable: true,
                    target,
                },
            ) => self.overlay(place, target).map(Location::into_item),
            (Value::Shared(_) | Value::Mutable(_), Ty::Reference { target, .. }) => {
                self.read_through(value, target).map(Value::shared)
            }
            _ => self.reinterpret(value, target),
        }
    }

    /// Writes `value` over the first bytes of what is at `place`.
    pub(super) fn write_over(&mut self, place: &Place, value: &Value<'a>) -> Run<'a, ()> {
        let source = self.layout(value)?;
        let target = self.leading_layout(&self.load(place)?, source.size)?;
        if target.size < source.size {
            return self.past_the_end();
        }
        for number in &source.numbers {
            if let Some(own) = self.counterpart(&target, number)? {
                let value = self.with_same_bits(&number.value, own.ty)?;
                self.store(&place.clone().at(&own.path), value)?;
            }
        }
        Ok(())
    }

    /// The first bytes at `place` as a `ty` that can be written to.
    pub(super) fn overlay(&mut self, place: &Place, ty: &Ty<'a>) -> Run<'a, Location<'a>> {
        let frame = self.blank(ty)?;
        let target = self.layout(&frame)?;
        let source = self.leading_layout(&self.load(place)?, target.size)?;
        let mut homes = Vec::new();
        for number in &target.numbers {
            match self.counterpart(&source, number)? {
                Some(own) if self.known.types.unify(own.ty, number.ty) => {
                    homes.push((number.path.clone(), place.clone().at(&own.path)));
                }
                Some(_) => {
                    return self.refuse(
                        "this writes to a number as one of another type",
                        "use `to_bits` and `from_bits`",
                    )
                }
                None => return self.past_the_end(),
            }
        }
        Ok(Location::Place(self.memory.view(frame, homes)))
    }

    pub(super) fn past_the_end<T>(&self) -> Run<'a, T> {
        self.refuse(
            "this goes past the end of what the pointer was made from",
            "make the pointer from the whole array or slice, and check its length",
        )
    }
}
