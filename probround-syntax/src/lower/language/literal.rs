//! Literals, and the other numbers that stand for themselves.

use crate::float_limit::float_limit;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::at::address;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::value::{Float, Value};
use probround_core::Real;
use syn::Lit;

impl<'a> Machine<'a> {
    pub fn literal(&mut self, literal: &'a Lit) -> Run<'a> {
        let (digits, suffix) = match literal {
            Lit::Float(float) => (float.base10_digits(), float.suffix()),
            Lit::Int(int) => (int.base10_digits(), int.suffix()),
            Lit::Bool(truth) => return Ok(Value::bool(truth.value)),
            Lit::Byte(byte) => {
                return self.integer(
                    Some(byte.value().into()),
                    Numeric::named("u8").unwrap_or(Numeric::U32),
                )
            }
            _ => return Ok(Value::Text),
        };
        let ty = self.literal_type(literal, suffix)?;
        if !self.known.types.is_float(ty) {
            return self.integer(digits.parse().ok(), ty);
        }
        self.written_float(address(literal), ty, |this| {
            if suffix.is_empty() {
                let help = format!("give it a suffix: `{digits}f32` or `{digits}f64`");
                let refusal = this.refusal("cannot tell the type of this literal", help);
                this.known.types.if_unsettled(ty, refusal, true);
            }
            match Real::parse(digits) {
                Ok(number) => Ok((number, format!("literal `{}`", abbreviated(digits)))),
                Err(error) => this.refuse(error.to_string(), "write it with fewer digits"),
            }
        })
    }

    pub fn literal_type(&mut self, literal: &'a Lit, suffix: &str) -> Run<'a, Numeric> {
        if suffix.is_empty() {
            return Ok(self
                .known
                .types
                .variable(address(literal), matches!(literal, Lit::Float(_))));
        }
        Numeric::named(suffix).map_or_else(
            || {
                self.refuse(
                    format!("the type `{suffix}` is not supported"),
                    "use `f32` or `f64`",
                )
            },
            Ok,
        )
    }

    /// A constant of `std::f32::consts` or `std::f64::consts`.
    pub fn named_float(&mut self, name: &str, ty: Numeric) -> Run<'a, Option<Value<'a>>> {
        let Some(number) = Real::named(name) else {
            return Ok(None);
        };
        self.written_float(self.at.address(), ty, |_| {
            Ok((number, format!("constant `{name}`")))
        })
        .map(Some)
    }

    /// The number that the syntax at `node` always stands for, which is `read` once.
    fn written_float(
        &mut self,
        node: usize,
        ty: Numeric,
        read: impl FnOnce(&mut Self) -> Run<'a, (Real, String)>,
    ) -> Run<'a> {
        let primitive = self.known.types.settle(ty);
        let key = (node, usize::from(primitive == Numeric::F32));
        if let Some(&float) = self.literals.get(&key) {
            return Ok(Value::Float(float));
        }
        let (number, description) = read(self)?;
        let origin = self.origin(description);
        let float = Float {
            node: self.builder.literal(&number, primitive.format(), origin),
            ty,
        };
        self.literals.insert(key, float);
        Ok(Value::Float(float))
    }

    /// A float that means the same in both computations.
    pub fn exact_float(&mut self, value: f64, ty: Numeric) -> Value<'a> {
        let (format, origin) = (
            self.known.types.settle(ty).format(),
            self.origin("constant"),
        );
        Value::Float(Float {
            node: self.builder.float(value, format, origin),
            ty,
        })
    }

    /// Zero or one, as a float or an integer.
    pub fn small_number(&mut self, value: u8, ty: Numeric) -> Run<'a> {
        if self.known.types.is_float(ty) {
            Ok(self.exact_float(value.into(), ty))
        } else {
            self.integer(Some(value.into()), ty)
        }
    }

    /// An associated const of a primitive type, such as `f32::EPSILON`.
    pub fn primitive_constant(&mut self, ty: Numeric, name: &str) -> Run<'a, Option<Value<'a>>> {
        if !self.known.types.is_float(ty) {
            return self.integer_constant(ty, name);
        }
        let is_single = self.known.types.settle(ty) == Numeric::F32;
        let integer = match name {
            "RADIX" => Some((2, 2, Numeric::U32)),
            "DIGITS" => Some((6, 15, Numeric::U32)),
            "MANTISSA_DIGITS" => Some((24, 53, Numeric::U32)),
            "MIN_EXP" => Some((-125, -1021, Numeric::I32)),
            "MAX_EXP" => Some((128, 1024, Numeric::I32)),
            "MIN_10_EXP" => Some((-37, -307, Numeric::I32)),
            "MAX_10_EXP" => Some((38, 308, Numeric::I32)),
            _ => None,
        };
        if let Some((single, double, ty)) = integer {
            return self
                .integer(Some(if is_single { single } else { double }), ty)
                .map(Some);
        }
        Ok(float_limit(name, is_single).map(|value| self.exact_float(value, ty)))
    }
}

fn abbreviated(digits: &str) -> String {
    match digits.get(..24).filter(|start| start.len() < digits.len()) {
        Some(start) => format!("{start}..."),
        None => digits.to_owned(),
    }
}
