//! Integers that are known. Arithmetic is exact, and overflow is refused.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::value::{Int, Value};
use crate::lower::Refusal;

/// The signedness and width of an integer type. `usize` is given its greatest usual width.
#[derive(Clone, Copy)]
pub(crate) struct Width {
    pub is_signed: bool,
    pub bits: u32,
    /// Whether the width is the same on every target, and all its values fit an `i128`.
    pub is_fixed: bool,
}

impl Width {
    fn of(primitive: Numeric) -> Self {
        let name = primitive.name();
        let bits = name[1..].parse().ok();
        Self {
            is_signed: name.starts_with('i'),
            bits: bits.unwrap_or(64),
            is_fixed: bits.is_some() && name != "u128",
        }
    }

    pub fn max(self) -> i128 {
        i128::MAX >> 127u32.saturating_sub(self.bits - u32::from(self.is_signed))
    }

    pub fn min(self) -> i128 {
        if self.is_signed {
            -self.max() - 1
        } else {
            0
        }
    }

    pub fn holds(self, value: i128) -> bool {
        self.min() <= value && value <= self.max()
    }

    /// The width on a 32-bit target.
    pub fn narrowest(self) -> Self {
        Self {
            bits: if self.is_fixed || self.bits != 64 {
                self.bits
            } else {
                32
            },
            ..self
        }
    }

    /// The value with the same low bits, if that is the same on every target.
    fn wrap(self, value: i128) -> Option<i128> {
        if !self.is_fixed {
            return self.narrowest().holds(value).then_some(value);
        }
        let high = value << (128 - self.bits);
        Some(if self.is_signed {
            high >> (128 - self.bits)
        } else {
            (high.cast_unsigned() >> (128 - self.bits)).cast_signed()
        })
    }
}

impl<'a> Machine<'a> {
    /// The result of checked arithmetic, which has to fit `ty`.
    pub fn integer(&mut self, value: Option<i128>, ty: Numeric) -> Run<'a> {
        let Some(value) = value else {
            return self.overflow();
        };
        let root = self.known.types.root(ty);
        if value < 0 || value > i8::MAX.into() {
            if !root.is_primitive() {
                let index = self
                    .extremes
                    .iter()
                    .position(|&(ty, extreme, _)| ty == root && (extreme < 0) == (value < 0));
                match index {
                    None => self.extremes.push((root, value, self.overflowed())),
                    Some(index) if self.extremes[index].1.unsigned_abs() < value.unsigned_abs() => {
                        self.extremes[index] = (root, value, self.overflowed())
                    }
                    Some(_) => {}
                }
                self.spend(self.extremes.len() / 32)?;
            } else if !Width::of(root).holds(value) {
                return self.overflow();
            }
        }
        Ok(Value::Int(Int { value, ty }))
    }

    /// Checks the integers and vectors whose types were not known when they were computed.
    pub fn check_extremes(&self) -> Result<(), Refusal> {
        self.check_capacities()?;
        let mut extremes = self.extremes.iter();
        match extremes
            .find(|(ty, value, _)| !Width::of(self.known.types.outcome(*ty)).holds(*value))
        {
            Some((.., refusal)) => Err(refusal.clone()),
            None => Ok(()),
        }
    }

    fn overflowed(&self) -> Refusal {
        self.refusal(
            "this integer arithmetic overflows or divides by zero",
            "use a wider type, stated with a suffix such as `1u64`",
        )
    }

    pub fn overflow<T>(&self) -> Run<'a, T> {
        Err(self.overflowed().into())
    }

    /// The integer of type `ty` with the low bits of `value`.
    pub fn wrapped(&mut self, value: i128, ty: Numeric) -> Run<'a> {
        let value = match self.width(ty)?.wrap(value) {
            Some(value) => Some(value),
            None => self.fixed_width(ty)?.wrap(value),
        };
        self.integer(value, ty)
    }

    /// The width of `ty` in this build. That of `usize` is known only if the target is.
    pub(super) fn fixed_width(&mut self, ty: Numeric) -> Run<'a, Width> {
        let (width, names) = (self.width(ty)?, &self.known.names);
        let is_wide = || names.holds(&self.context.scope, "target_pointer_width", "64");
        if width.is_fixed || (width.bits == 64 && is_wide() == Some(true)) {
            return Ok(Width {
                is_fixed: true,
                ..width
            });
        }
        self.target_dependent()
    }

    /// The width of `ty`, for a result that depends on it.
    pub fn width(&mut self, ty: Numeric) -> Run<'a, Width> {
        if !self.known.types.root(ty).is_primitive() {
            let refusal = self.refusal(
                "cannot tell the type of this integer",
                "give it a suffix, such as `1u32`",
            );
            self.known.types.if_unsettled(ty, refusal, true);
        }
        Ok(Width::of(self.known.types.settle_used(ty)))
    }

    pub fn target_dependent<T>(&self) -> Run<'a, T> {
        self.refuse(
            "this depends on the width of its integer type",
            "use a type of at most 64 bits on every target, such as `u32` or `i64`",
        )
    }

    /// A truncated float converted by `as`, which saturates.
    pub fn saturated(&mut self, float: f64, ty: Numeric) -> Run<'a> {
        let width = self.width(ty)?;
        self.wrapped((float as i128).clamp(width.min(), width.max()), ty)
    }

    /// The ends at which a cast from a float to `ty` saturates, of those that a double holds with
    /// room to spare and that are the same on every target.
    pub fn saturation(&mut self, ty: Numeric) -> Run<'a, (Option<i128>, Option<i128>)> {
        let width = self.width(ty)?;
        let is_narrow = width.bits <= 32;
        Ok((
            (is_narrow || !width.is_signed).then_some(width.min()),
            is_narrow.then_some(width.max()),
        ))
    }

    /// What `ty` holds on every target, for an integer from `least` to `greatest`.
    pub fn portable_bounds(
        &mut self,
        ty: Numeric,
        least: i128,
        greatest: i128,
    ) -> Run<'a, (i128, i128)> {
        let root = self.known.types.root(ty);
        if !root.is_primitive() {
            self.integer(Some(least), ty)?;
            return self.integer(Some(greatest), ty).map(|_| (least, greatest));
        }
        let width = Width::of(root).narrowest();
        Ok((width.min(), width.max()))
    }

    /// `ty::try_from(value)`
    pub fn checked_conversion(&mut self, value: i128, ty: Numeric) -> Run<'a> {
        if self.width(ty)?.holds(value) {
            let converted = self.wrapped(value, ty)?;
            return self.variant(Adt::Result, "Ok", Some(converted));
        }
        self.variant(Adt::Result, "Err", Some(Value::Text))
    }

    /// The value of an integer of type `ty`.
    pub fn integer_of(&mut self, value: &Value<'a>, ty: Numeric) -> Run<'a, i128> {
        match value {
            Value::Int(int) if self.known.types.unify(int.ty, ty) => Ok(int.value),
            _ => self.mismatch("a known integer", value),
        }
    }

    pub fn integer_constant(&mut self, ty: Numeric, name: &str) -> Run<'a, Option<Value<'a>>> {
        let (width, own) = (self.width(ty)?, ty);
        let (value, ty) = match name {
            "MAX" => (width.max(), ty),
            "MIN" => (width.min(), ty),
            "BITS" => (width.bits.into(), Numeric::U32),
            _ => return Ok(None),
        };
        if value != 0 {
            self.fixed_width(own)?;
        }
        self.integer(Some(value), ty).map(Some)
    }

    pub fn integer_operation(&mut self, operator: Operator, a: Int, b: Int) -> Run<'a> {
        if let Operator::Shl | Operator::Shr = operator {
            return self.shift(operator, a, b.value);
        }
        let (ty, a, b) = (a.ty, a.value, self.integer_of(&Value::Int(b), a.ty)?);
        let value = match operator {
            Operator::Equal => return Ok(Value::bool(a == b)),
            Operator::NotEqual => return Ok(Value::bool(a != b)),
            Operator::Less => return Ok(Value::bool(a < b)),
            Operator::LessOrEqual => return Ok(Value::bool(a <= b)),
            Operator::Greater => return Ok(Value::bool(a > b)),
            Operator::GreaterOrEqual => return Ok(Value::bool(a >= b)),
            Operator::Add => a.checked_add(b),
            Operator::Sub => a.checked_sub(b),
            Operator::Mul => a.checked_mul(b),
            Operator::Div => a.checked_div(b),
            Operator::Rem => a.checked_rem(b),
            Operator::BitAnd => Some(a & b),
            Operator::BitOr => Some(a | b),
            Operator::BitXor | Operator::Shl | Operator::Shr => Some(a ^ b),
        };
        self.integer(value, ty)
    }

    fn shift(&mut self, operator: Operator, a: Int, by: i128) -> Run<'a> {
        let root = self.known.types.root(a.ty);
        let bits = if root.is_primitive() {
            Width::of(root).bits
        } else {
            127
        };
        let Some(by) = u32::try_from(by).ok().filter(|&by| by < bits) else {
            return self.overflow();
        };
        if !root.is_primitive() {
            // This fits the type, once it is known, only if the shift is less than its width.
            self.integer(Some(1 << by.saturating_sub(1)), a.ty)?;
        }
        match operator {
            Operator::Shr => self.integer(Some(a.value >> by), a.ty),
            _ if root.is_primitive() && Width::of(root).is_fixed => {
                self.wrapped(a.value << by, a.ty)
            }
            _ => self.integer(
                2i128
                    .checked_pow(by)
                    .and_then(|factor| a.value.checked_mul(factor)),
                a.ty,
            ),
        }
    }
}
