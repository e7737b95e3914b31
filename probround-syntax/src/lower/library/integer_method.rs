//! Methods of integers that are known.

use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::value::{Int, Value};

impl<'a> Machine<'a> {
    /// Calls the standard method `name` on `int`, if it is one of those supported.
    pub fn integer_method(
        &mut self,
        name: &str,
        int: Int,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let ty = match name.rsplit('_').next() {
            Some("pow" | "left" | "right" | "shl" | "shr") => Numeric::U32,
            Some("signed") => self.with_sign(int.ty, 'i'),
            _ => int.ty,
        };
        let others: Vec<i128> = arguments
            .iter()
            .map(|argument| self.integer_of(argument, ty))
            .try_gather()?;
        if let Some((mode @ ("checked" | "saturating" | "wrapping" | "overflowing"), operation)) =
            name.split_once('_')
        {
            return self.past_the_type(mode, operation, int, &others);
        }
        let (a, mut ty) = (int.value, int.ty);
        let truth = |holds| Ok(Some(Value::bool(holds)));
        let value = match (name, &others[..]) {
            ("signum", []) => Some(a.signum()),
            ("min", &[b]) => Some(a.min(b)),
            ("max", &[b]) => Some(a.max(b)),
            ("clamp", &[lo, hi]) => (lo <= hi).then(|| a.clamp(lo, hi)),
            ("midpoint", &[b]) => a.checked_add(b).map(|sum| sum / 2),
            ("isqrt", []) => a.checked_isqrt(),
            ("div_ceil", &[b]) if a >= 0 && b > 0 => Some(a / b + i128::from(a % b != 0)),
            ("next_multiple_of", &[b]) if a >= 0 && b > 0 => a.checked_add((b - a % b) % b),
            ("next_power_of_two", []) => a
                .cast_unsigned()
                .checked_next_power_of_two()
                .and_then(|power| power.try_into().ok()),
            ("unsigned_abs", []) | ("abs_diff", [_]) => {
                ty = self.with_sign(ty, 'u');
                a.checked_sub(others.first().copied().unwrap_or(0))
                    .and_then(i128::checked_abs)
            }
            ("ilog2" | "ilog10", []) | ("ilog", [_]) => {
                ty = Numeric::U32;
                let base = others.first().copied().or(name[4..].parse().ok());
                base.and_then(|base| a.checked_ilog(base)).map(i128::from)
            }
            ("is_positive", []) => return truth(a > 0),
            ("is_negative", []) => return truth(a < 0),
            ("is_power_of_two", []) => return truth(a.cast_unsigned().is_power_of_two()),
            ("is_multiple_of", &[b]) => return truth(a.checked_rem(b).unwrap_or(a) == 0),
            ("cmp", [_]) => return self.ordering(&Value::Int(int), &arguments[0]).map(Some),
            _ => match exact(name, a, &others) {
                Some(value) => value,
                None => return self.bit_method(name, int, &others),
            },
        };
        self.integer(value, ty).map(Some)
    }

    /// The type of the width of `ty` whose name starts with `sign`.
    pub(super) fn with_sign(&mut self, ty: Numeric, sign: char) -> Numeric {
        let name = self.known.types.settle_used(ty).name();
        Numeric::named(&format!("{sign}{}", &name[1..])).unwrap_or(ty)
    }

    /// The methods that treat an integer as a pattern of bits.
    fn bit_method(&mut self, name: &str, int: Int, others: &[i128]) -> Run<'a, Option<Value<'a>>> {
        const STARTS: [&str; 6] = [
            "cast_",
            "count_",
            "leading_",
            "reverse_",
            "rotate_",
            "trailing_",
        ];
        if !STARTS.iter().any(|start| name.starts_with(start)) {
            return Ok(None);
        }
        let width = self.width(int.ty)?;
        let unused = 128 - width.bits;
        let pattern = int.value.cast_unsigned() << unused >> unused;
        let count = |count: u32| (u128::from(count), Numeric::U32);
        let (value, ty) = match (name, others) {
            ("count_ones", []) => count(pattern.count_ones()),
            ("count_zeros", []) => count(width.bits - pattern.count_ones()),
            ("leading_zeros", []) => count(pattern.leading_zeros() - unused),
            ("trailing_zeros", []) => count(pattern.trailing_zeros().min(width.bits)),
            ("reverse_bits", []) => (pattern.reverse_bits() >> unused, int.ty),
            ("cast_signed", []) => (pattern, self.with_sign(int.ty, 'i')),
            ("cast_unsigned", []) => (pattern, self.with_sign(int.ty, 'u')),
            ("rotate_left" | "rotate_right", &[by]) => {
                let by = if name == "rotate_left" { by } else { -by }.rem_euclid(width.bits.into())
                    as u32;
                (
                    pattern << by | pattern.unbounded_shr(width.bits - by),
                    int.ty,
                )
            }
            _ => return Ok(None),
        };
        // These two look only at the bits that a positive number has in any width.
        if !(int.value >= (name == "trailing_zeros").into()
            && matches!(name, "count_ones" | "trailing_zeros"))
        {
            self.fixed_width(int.ty)?;
        }
        self.wrapped(value.cast_signed(), ty).map(Some)
    }

    /// A method such as `checked_add`, whose `mode` says what it gives if the type is too small.
    fn past_the_type(
        &mut self,
        mode: &str,
        operation: &str,
        int: Int,
        others: &[i128],
    ) -> Run<'a, Option<Value<'a>>> {
        let (a, ty, width) = (int.value, int.ty, self.width(int.ty)?);
        let value = match (
            exact(operation.trim_end_matches("_signed"), a, others),
            mode,
            operation,
            others,
        ) {
            (Some(Some(value)), ..) => value,
            (Some(None), "checked", _, [0]) => return self.option(None).map(Some),
            // No type that wraps here is wider than an `i128`, so that keeps its low bits.
            (Some(None), "wrapping", "mul", &[b]) if width.is_fixed => a.wrapping_mul(b),
            (Some(None), ..) => return self.overflow(),
            (None, "wrapping", "shl", &[by]) => a << (by % i128::from(self.fixed_width(ty)?.bits)),
            (None, "wrapping", "shr", &[by]) => a >> (by % i128::from(self.fixed_width(ty)?.bits)),
            (None, ..) => return Ok(None),
        };
        // The remainder of the least integer by -1 counts as an overflow, as its quotient does.
        let fits = width.holds(value)
            && !(operation.starts_with("rem") && a == width.min() && others == [-1]);
        Ok(Some(match mode {
            "checked" => {
                let content = fits.then(|| self.wrapped(value, ty)).transpose()?;
                self.option(content)?
            }
            "saturating" => self.wrapped(value.clamp(width.min(), width.max()), ty)?,
            "wrapping" => self.wrapped(value, ty)?,
            _ => Value::pair(self.wrapped(value, ty)?, Value::bool(!fits)),
        }))
    }
}

/// The result of an arithmetic `operation` in a type that has no ends, if an `i128` holds it.
fn exact(operation: &str, a: i128, others: &[i128]) -> Option<Option<i128>> {
    Some(match (operation, others) {
        ("abs", []) => a.checked_abs(),
        ("neg", []) => a.checked_neg(),
        ("add", &[b]) => a.checked_add(b),
        ("sub", &[b]) => a.checked_sub(b),
        ("mul", &[b]) => a.checked_mul(b),
        ("div", &[b]) => a.checked_div(b),
        ("rem", &[b]) => a.checked_rem(b),
        ("div_euclid", &[b]) => a.checked_div_euclid(b),
        ("rem_euclid", &[b]) => a.checked_rem_euclid(b),
        ("pow", &[b]) => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        _ => return None,
    })
}
