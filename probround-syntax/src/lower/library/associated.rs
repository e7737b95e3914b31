//! The functions of standard types that are called through the type, as `Vec::new` is.

use super::types::{ARRAY_VEC, MAYBE_UNINIT};
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// `Type::name(arguments)` from the standard library or `num_traits`.
    pub fn standard_function(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        mut arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        match (ty.filled(), name, &arguments[..]) {
            (Ty::Hole(_), _, []) => return self.needs_type(),
            (Ty::Adt(Adt::Library(owner @ (ARRAY_VEC | MAYBE_UNINIT)), _), ..) => {
                self.take_hint(ty, expected)?;
                let made = match *owner {
                    ARRAY_VEC => self.array_vec_function(ty, name, &arguments)?,
                    _ => self.uninit_function(&ty.part(0), name, &arguments)?,
                };
                if let Some(made) = made {
                    return Ok(made);
                }
            }
            (ty, "default", []) => return self.default(ty),
            (_, "try_from", [value]) => return self.try_convert(value.clone(), ty),
            (Ty::Number(number), ..) => {
                if let Some(value) = self.number_function(*number, name, &arguments, expected)? {
                    return Ok(value);
                }
            }
            (Ty::Array(_), "new", []) | (Ty::Array(_), "with_capacity", [_]) => {
                self.take_hint(ty, expected)?;
                return Ok(self.empty_vector(ty));
            }
            (Ty::Array(_), "from_iter", [items]) => {
                let items = self.iterate(items.clone())?;
                return self
                    .collected(&items)
                    .and_then(|items| self.coerce(items, ty));
            }
            (Ty::Array(_), "from_slice" | "from_buf" | "from_vec", [items]) => {
                return self
                    .peel(items.clone())
                    .and_then(|items| self.clone_of(items));
            }
            (Ty::Tuple(_), "from", [Value::Array(parts)]) => {
                return self.coerce(Value::Tuple(parts.clone()), ty)
            }
            (Ty::Array(_), "from", [Value::Tuple(parts)]) => {
                return self.coerce(Value::Array(parts.clone()), ty)
            }
            (Ty::Reference { .. }, "from", [value]) => return self.coerce(value.clone(), ty),
            (Ty::Adt(Adt::Option, _), "from", [value @ (Value::Float(_) | Value::Int(_))]) => {
                let some = self.option(Some(value.clone()))?;
                return self.coerce(some, ty);
            }
            (_, "from", [value]) => {
                return self
                    .peel(value.clone())
                    .and_then(|value| self.coerce(value, ty))
            }
            _ => {}
        }
        if !arguments.is_empty() {
            let receiver = self.type_of(&arguments[0])?;
            if self.fits(&receiver, ty)? {
                arguments[0] = self.coerce(arguments[0].clone(), ty)?;
                return self.call_standard(name, arguments, expected);
            }
        }
        let help = match name.contains(char::is_lowercase) {
            true => "call a function whose source can be read, or write it out",
            false => "state its value with `given(...)`",
        };
        Err(self.unseen(format!("cannot see `{name}`"), help).into())
    }

    /// A function of a float or integer type that takes no receiver.
    fn number_function(
        &mut self,
        ty: Numeric,
        name: &str,
        arguments: &[Value<'a>],
        expected: &Ty<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let is_float = self.known.types.is_float(ty);
        if self.context.unseen_bound.is_some() {
            self.check_float_library(name)?;
        }
        let source = name.strip_prefix("from_").and_then(Numeric::named);
        let value = match (name, arguments, source) {
            ("from_bits", [bits], _) if is_float => {
                let unsigned = Ty::Number(self.bits_type(ty));
                let bits = self.coerce(bits.clone(), &unsigned)?;
                self.with_same_bits(&bits, ty)?
            }
            ("neg_zero", [], _) if is_float => self.exact_float(-0.0, ty),
            ("zero", [], _) => self.small_number(0, ty)?,
            ("one", [], _) => self.small_number(1, ty)?,
            // `NumCast::from` and `FromPrimitive`
            ("from", [value], _) if matches!(expected.filled(), Ty::Adt(Adt::Option, _)) => {
                self.checked_cast(value, ty)?
            }
            (_, [value], Some(source)) => {
                let value = self.coerce(value.clone(), &Ty::Number(source))?;
                self.checked_cast(&value, ty)?
            }
            ("from", [value], _) => self.convert_from(value, ty)?,
            (
                "epsilon" | "infinity" | "neg_infinity" | "nan" | "max_value" | "min_value"
                | "min_positive_value",
                [],
                _,
            ) => {
                return self
                    .primitive_constant(ty, &name.trim_end_matches("_value").to_uppercase());
            }
            (_, [], _) if is_float => return self.named_float(name, ty),
            _ => return Ok(None),
        };
        Ok(Some(value))
    }
}
