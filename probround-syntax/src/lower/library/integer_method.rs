//! Methods of integers that are known.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::value::{Int, Value};
use crate::lower::values::word::ones;

impl<'a> Machine<'a> {
    /// Calls the standard method `name` on `int`, if it is one of those supported.
    pub fn integer_method(
        &mut self,
        name: &str,
        int: Int,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let takes_count = matches!(name, "pow" | "rotate_left" | "rotate_right");
        let ty = if takes_count { Numeric::U32 } else { int.ty };
        let others: Vec<i128> = arguments
            .iter()
            .map(|argument| self.integer_of(argument, ty))
            .try_gather()?;
        let a = int.value;
        let exact = |b: i128| match name.rsplit('_').next() {
            Some("add") => a.checked_add(b),
            Some("sub") => a.checked_sub(b),
            Some("div") => a.checked_div(b),
            _ => a.checked_mul(b),
        };
        let value = match (name, &others[..]) {
            ("abs", []) => a.checked_abs(),
            ("signum", []) => Some(a.signum()),
            ("min", &[b]) => Some(a.min(b)),
            ("max", &[b]) => Some(a.max(b)),
            ("clamp", &[lo, hi]) => (lo <= hi).then(|| a.clamp(lo, hi)),
            ("pow", &[b]) => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
            ("div_euclid", &[b]) => a.checked_div_euclid(b),
            ("rem_euclid", &[b]) => a.checked_rem_euclid(b),
            ("div_ceil", &[b]) if a >= 0 && b > 0 => Some(a / b + i128::from(a % b != 0)),
            ("abs_diff", &[b]) if !self.width(ty)?.is_signed => Some((a - b).abs()),
            ("unsigned_abs", []) | ("abs_diff", [_]) => {
                let unsigned = Numeric::named(
                    &self
                        .known
                        .types
                        .settle_used(ty)
                        .name()
                        .replacen('i', "u", 1),
                )
                .unwrap_or(ty);
                return self
                    .integer(
                        a.checked_sub(others.first().copied().unwrap_or(0))
                            .and_then(i128::checked_abs),
                        unsigned,
                    )
                    .map(Some);
            }
            ("wrapping_neg", []) => return self.wrapped(a.wrapping_neg(), ty).map(Some),
            ("rotate_left" | "rotate_right", &[by]) => {
                let bits = self.bit_count(int.ty)?;
                let by = if name == "rotate_left" { by } else { -by }.rem_euclid(bits.into());
                let pattern = a.cast_unsigned() & u128::from(ones(bits));
                let rotated = pattern << by | pattern >> (i128::from(bits) - by);
                return self.wrapped(rotated.cast_signed(), int.ty).map(Some);
            }
            ("isqrt", []) => a.checked_isqrt(),
            ("is_positive" | "is_negative", []) => {
                return Ok(Some(Value::bool(
                    a != 0 && (a > 0) == (name == "is_positive"),
                )))
            }
            ("leading_zeros" | "reverse_bits", []) if a >= 0 => {
                if !self.width(ty)?.is_fixed {
                    return self.target_dependent();
                }
                let unused = 128 - self.width(ty)?.bits;
                return match name {
                    "leading_zeros" => {
                        self.integer(Some((a.leading_zeros() - unused).into()), Numeric::U32)
                    }
                    _ => self.wrapped(a.reverse_bits() >> unused, ty),
                }
                .map(Some);
            }
            ("next_power_of_two", []) => a
                .cast_unsigned()
                .checked_next_power_of_two()
                .and_then(|power| power.try_into().ok()),
            ("is_power_of_two", []) => {
                return Ok(Some(Value::bool(a.cast_unsigned().is_power_of_two())))
            }
            ("is_multiple_of", &[b]) => {
                return Ok(Some(Value::bool(a.checked_rem(b).unwrap_or(a) == 0)))
            }
            ("ilog2", []) => {
                return self
                    .integer(a.checked_ilog2().map(i128::from), Numeric::U32)
                    .map(Some)
            }
            ("trailing_zeros", []) if a != 0 => {
                return self
                    .integer(Some(a.trailing_zeros().into()), Numeric::U32)
                    .map(Some)
            }
            ("count_ones", []) if a >= 0 => {
                return self
                    .integer(Some(a.count_ones().into()), Numeric::U32)
                    .map(Some)
            }
            ("cmp", [_]) => return self.ordering(&Value::Int(int), &arguments[0]).map(Some),
            ("wrapping_add" | "wrapping_sub" | "wrapping_mul", &[b]) => {
                // No type that wraps here is wider than an `i128`, so that keeps its low bits.
                let low_bits = exact(b)
                    .or((name == "wrapping_mul" && self.width(ty)?.is_fixed)
                        .then(|| a.wrapping_mul(b)));
                return low_bits
                    .map_or_else(|| self.overflow(), Ok)
                    .and_then(|value| self.wrapped(value, ty))
                    .map(Some);
            }
            ("saturating_add" | "saturating_sub" | "saturating_mul", &[b]) => {
                let (Some(value), width) = (exact(b), self.width(ty)?) else {
                    return self.overflow();
                };
                return self
                    .wrapped(value.clamp(width.min(), width.max()), ty)
                    .map(Some);
            }
            ("checked_div", [0]) => return self.option(None).map(Some),
            ("checked_add" | "checked_sub" | "checked_mul" | "checked_div", &[b]) => {
                let (Some(value), width) = (exact(b), self.width(ty)?) else {
                    return self.overflow();
                };
                let content = width
                    .holds(value)
                    .then(|| self.wrapped(value, ty))
                    .transpose()?;
                return self.option(content).map(Some);
            }
            _ => return Ok(None),
        };
        self.integer(value, int.ty).map(Some)
    }
}
