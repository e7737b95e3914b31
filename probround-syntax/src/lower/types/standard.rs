//! The primitive and standard types.

use crate::lower::library::types::library_type;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use std::rc::Rc;

/// The primitive or standard type with this path.
pub(crate) fn standard_type<'a>(path: &[String], arguments: &[Ty<'a>]) -> Option<Ty<'a>> {
    if let Some(ty) = library_type(path, arguments) {
        return Some(ty);
    }
    let (name, module) = path.split_last()?;
    if module.first().is_some_and(|root| root != "std") {
        return None;
    }
    let argument = |index: usize| arguments.get(index).cloned().unwrap_or_else(Ty::hole);
    Some(match name.as_str() {
        "bool" => Ty::Bool,
        "c_float" if !module.is_empty() => Ty::Number(Numeric::F32),
        // It is an `f32` on AVR, so `precision` has to say.
        "c_double" => return None,
        "PhantomData" if !module.is_empty() => Ty::Tuple(Rc::new([])),
        "Range" | "RangeInclusive" if !module.is_empty() => Ty::Range {
            is_inclusive: name != "Range",
            bound: Rc::new(argument(0)),
        },
        "VecDeque" if !module.is_empty() => Ty::array(argument(0), Ty::Unsized),
        "Vec" => Ty::array(argument(0), Ty::Unsized),
        "Box" if matches!(argument(0), Ty::Array(_)) => argument(0),
        "Option" => Ty::option(argument(0)),
        "Result" => Ty::Adt(Adt::Result, Rc::new([argument(0), argument(1)])),
        "Ordering" if !module.is_empty() => Ty::Adt(Adt::Ordering, Rc::new([])),
        "str" | "char" | "String" | "Box" => Ty::Any,
        name => {
            return Numeric::named(name)
                .map(Ty::Number)
                .or((!module.is_empty()).then_some(Ty::Any))
        }
    })
}
