//! The types of libraries that are modelled and not read: SIMD vectors, pointers, `MaybeUninit`,
//! `ArrayVec` and `SmallVec`.

use crate::gather::Gather;
use crate::lower::values::list::List;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use std::rc::Rc;

pub(crate) const ARRAY_VEC: &str = "ArrayVec";
const CATEGORY: &str = "FpCategory";
pub(crate) const MAYBE_UNINIT: &str = "MaybeUninit";

/// Each SIMD vector, with the type and number of its lanes. x86 has one type for all integers.
const VECTORS: [(&str, &str, usize); 15] = [
    ("__m128", "f32", 4),
    ("__m128d", "f64", 2),
    ("__m128i", "i32", 4),
    ("__m256", "f32", 8),
    ("__m256d", "f64", 4),
    ("__m256i", "i32", 8),
    ("float32x2_t", "f32", 2),
    ("float32x4_t", "f32", 4),
    ("float64x2_t", "f64", 2),
    ("int32x2_t", "i32", 2),
    ("int32x4_t", "i32", 4),
    ("int64x2_t", "i64", 2),
    ("uint32x2_t", "u32", 2),
    ("uint32x4_t", "u32", 4),
    ("uint64x2_t", "u64", 2),
];

/// The modelled type with this path.
pub(crate) fn library_type<'a>(path: &[String], arguments: &[Ty<'a>]) -> Option<Ty<'a>> {
    let names: Vec<&str> = path.iter().map(String::as_str).gather();
    let argument = |index: usize| arguments.get(index).cloned().unwrap_or_else(Ty::hole);
    Some(match names[..] {
        ["std", "arch", "x86" | "x86_64" | "aarch64", name] => {
            // The parser takes a const argument for a type.
            if let Some(value) = super::simd::constant(name) {
                return Some(Ty::Const(value));
            }
            let (name, ..) = VECTORS.iter().find(|(own, ..)| *own == name)?;
            Ty::Adt(Adt::Library(name), Rc::new([]))
        }
        ["std", "mem", MAYBE_UNINIT] => Ty::Adt(Adt::Library(MAYBE_UNINIT), Rc::new([argument(0)])),
        ["arrayvec", ARRAY_VEC] => {
            Ty::Adt(Adt::Library(ARRAY_VEC), Rc::new([argument(0), argument(1)]))
        }
        ["std", "num", CATEGORY] => Ty::Adt(Adt::Library(CATEGORY), Rc::new([])),
        // It moves to the heap when it is full, so it behaves as a `Vec`.
        ["smallvec", "SmallVec"] => match argument(0).parts() {
            [element, _] => Ty::array(element.clone(), Ty::Unsized),
            _ => Ty::array(Ty::hole(), Ty::Unsized),
        },
        _ => return None,
    })
}

/// The type and number of the lanes, if `adt` is a SIMD vector.
pub(super) fn lanes_of(adt: &Adt<'_>) -> Option<(Numeric, usize)> {
    let Adt::Library(name) = adt else { return None };
    let (_, lane, count) = VECTORS.iter().find(|(own, ..)| own == name)?;
    Some((Numeric::named(lane)?, *count))
}

/// The SIMD vector of x86, or else of NEON, that has these lanes.
pub(super) fn vector_of(is_x86: bool, lane: Numeric, count: usize) -> Option<&'static str> {
    VECTORS
        .iter()
        .find(|own| (own.0.starts_with('_'), own.1, own.2) == (is_x86, lane.name(), count))
        .map(|own| own.0)
}

/// The type that [`vector_of`] names.
pub(super) fn vector_type<'a>(is_x86: bool, lane: Numeric, count: usize) -> Option<Ty<'a>> {
    vector_of(is_x86, lane, count).map(|name| Ty::Adt(Adt::Library(name), Rc::new([])))
}

/// A value of the modelled type `name`, with numbered fields of these `types`.
pub(super) fn record<'a>(
    name: &'static str,
    arguments: &[Ty<'a>],
    types: Vec<Ty<'a>>,
    fields: Vec<Value<'a>>,
) -> Value<'a> {
    let shape = Shape {
        adt: Adt::Library(name),
        arguments: arguments.into(),
        variant: String::new(),
        fields: (0..types.len()).map(|index| index.to_string()).gather(),
        types,
    };
    Value::Record(Rc::new(shape), List::from(fields))
}

/// A variant of `std::num::FpCategory`.
pub(super) fn float_category<'a>(variant: &str) -> Value<'a> {
    let shape = Shape {
        adt: Adt::Library(CATEGORY),
        arguments: Rc::new([]),
        variant: variant.to_owned(),
        fields: Vec::new(),
        types: Vec::new(),
    };
    Value::Record(Rc::new(shape), List::new())
}

/// The elements of `value` as an array, if it is a SIMD vector or an `ArrayVec`.
pub(crate) fn as_list<'a>(value: &Value<'a>) -> Option<Value<'a>> {
    match value {
        Value::Record(shape, lanes) if lanes_of(&shape.adt).is_some() => {
            Some(Value::Array(lanes.clone()))
        }
        _ => content(value, &[ARRAY_VEC]).map(|(_, elements)| elements.clone()),
    }
}

/// The type arguments and the only field of `value`, if it is of one of the modelled types `names`.
pub(crate) fn content<'v, 'a>(
    value: &'v Value<'a>,
    names: &[&str],
) -> Option<(&'v [Ty<'a>], &'v Value<'a>)> {
    match value {
        Value::Record(shape, fields) if matches!(shape.adt, Adt::Library(own) if names.contains(&own)) => {
            Some((&shape.arguments, fields.get(0)?))
        }
        _ => None,
    }
}
