//! Integers that depend on the inputs, such as `x as usize` or a count of positive samples.
//!
//! The program holds one as a double. Its bounds keep it small enough for `+`, `-` and `*` to be
//! exact, and a run in which it would leave its type, and so panic or wrap, counts as a failure.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::symbolic_int::{SymbolicInt, LARGEST};
use crate::lower::values::value::{Int, Value};
use probround_core::{Binary, Comparison, Condition, Distribution, Family, Format, Unary};

impl<'a> Machine<'a> {
    /// Any kind of integer, as a double.
    pub fn symbolic(&mut self, value: &Value<'a>) -> Run<'a, SymbolicInt> {
        match value {
            Value::SymbolicInt(int) => Ok(**int),
            Value::Int(Int { value, ty }) if value.unsigned_abs() <= LARGEST.unsigned_abs() => {
                Ok(SymbolicInt {
                    node: self.double(*value as f64),
                    ty: *ty,
                    least: *value,
                    greatest: *value,
                })
            }
            Value::Int(_) => self.too_large(),
            Value::Choice(choice) => self.nested(self.at, |this| {
                this.select_symbolic(choice.condition, &choice.then, &choice.otherwise)
            }),
            _ => self.mismatch("an integer", value),
        }
    }

    pub fn select_symbolic(
        &mut self,
        condition: Condition,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a, SymbolicInt> {
        let (a, b, origin) = (self.symbolic(a)?, self.symbolic(b)?, self.origin("branch"));
        self.known.types.unify(a.ty, b.ty);
        let node = self.builder.select(condition, a.node, b.node, origin);
        Ok(SymbolicInt {
            node,
            ty: a.ty,
            least: a.least.min(b.least),
            greatest: a.greatest.max(b.greatest),
        })
    }

    /// An input that may be any integer in a range. The program takes it for any float there, which
    /// covers those. Other distributions say nothing of integers.
    pub fn ranging_integer(
        &mut self,
        name: &str,
        range: Distribution,
        ty: Numeric,
    ) -> Run<'a, Option<Value<'a>>> {
        let Family::Range { lo, hi } = range.family() else {
            return Ok(None);
        };
        let (least, greatest, size) = (lo.ceil() as i128, hi.floor() as i128, hi.max(-lo));
        if least > greatest {
            return Ok(None);
        } else if size > LARGEST as f64 {
            return self.too_large();
        }
        self.integer(Some(least), ty)?;
        self.integer(Some(greatest), ty)?;
        // Where singles hold them all, the analyzer should see that a cast to one is exact.
        let (format, origin) = (
            if size <= 16_777_216.0 {
                Format::F32
            } else {
                Format::F64
            },
            self.origin("input"),
        );
        let input = self.builder.input(name, format, range, origin);
        Ok(Some(
            SymbolicInt {
                node: self.builder.convert(input, Format::F64, origin),
                ty,
                least,
                greatest,
            }
            .into(),
        ))
    }

    /// `float as ty`, which truncates and then saturates.
    pub fn truncated(&mut self, float: probround_core::Value, ty: Numeric) -> Run<'a> {
        let origin = self.origin("conversion");
        self.builder.is_finite(float, origin);
        let double = self.builder.convert(float, Format::F64, origin);
        let mut node = self.builder.unary(Unary::Trunc, double, origin);
        let (least, greatest) = self.saturation(ty)?;
        for (function, limit) in [(Binary::Max, least), (Binary::Min, greatest)] {
            if let Some(limit) = limit {
                let limit = self.double(limit as f64);
                node = self.builder.binary(function, node, limit, origin);
            }
        }
        self.confined(SymbolicInt {
            node,
            ty,
            least: least.unwrap_or(i128::MIN),
            greatest: greatest.unwrap_or(i128::MAX),
        })
    }

    /// `int`, in the runs in which it fits its type on every target.
    pub fn confined(&mut self, int: SymbolicInt) -> Run<'a> {
        let (least, greatest) = self.portable_bounds(int.ty, int.least, int.greatest)?;
        self.within_bounds(int, least.max(-LARGEST), greatest.min(LARGEST))
            .map(Value::from)
    }

    /// `int`, in the runs in which it is from `least` to `greatest`.
    pub fn within_bounds(
        &mut self,
        int: SymbolicInt,
        least: i128,
        greatest: i128,
    ) -> Run<'a, SymbolicInt> {
        let origin = self.origin("integer");
        for (is_needed, limit, is_upper) in [
            (int.least < least, least, false),
            (int.greatest > greatest, greatest + 1, true),
        ] {
            if is_needed {
                let is_below = self.is_below(int, limit);
                let fits = if is_upper {
                    is_below
                } else {
                    self.builder.not(is_below, origin)
                };
                self.builder.require(fits, origin);
                self.builder.require_agreement(fits, origin);
            }
        }
        if int.least > greatest || int.greatest < least {
            return self.panic();
        }
        Ok(SymbolicInt {
            least: int.least.max(least),
            greatest: int.greatest.min(greatest),
            ..int
        })
    }

    /// `int < limit`. The test is half way between two integers, where the slack that the
    /// analyzer allows for rounding cannot seem to flip it.
    pub fn is_below(&mut self, int: SymbolicInt, limit: i128) -> Condition {
        if int.greatest < limit || int.least >= limit {
            return Condition::Known(int.greatest < limit);
        }
        let (limit, origin) = (self.double(limit as f64 - 0.5), self.origin("comparison"));
        self.builder
            .compare(Comparison::Less, int.node, limit, origin)
    }

    /// Runs `each` on every position that `index` may be. A run in which it is `len` or more panics.
    pub fn split_index(
        &mut self,
        index: &Value<'a>,
        len: usize,
        each: &dyn Fn(&mut Self, usize) -> Run<'a>,
    ) -> Run<'a> {
        if !matches!(index, Value::SymbolicInt(_)) {
            return self.split(index, &mut |this, index| match this.count(index)? {
                index if index < len => each(this, index),
                _ => this.panic(),
            });
        }
        self.origin("indexing");
        let int = self.symbolic(index)?;
        self.known.types.unify(int.ty, Numeric::USIZE);
        let int = self.within_bounds(int, 0, len as i128 - 1)?;
        self.bisect(int, &|this, index| each(this, index as usize))
    }

    /// Runs `each` on every value within the bounds of `int`.
    pub fn bisect(
        &mut self,
        int: SymbolicInt,
        each: &dyn Fn(&mut Self, i128) -> Run<'a>,
    ) -> Run<'a> {
        if int.least == int.greatest {
            return each(self, int.least);
        }
        let middle = (int.least + int.greatest + 1).div_euclid(2);
        let is_low = self.is_below(int, middle);
        let half = |this: &mut Self, half| this.nested(this.at, |this| this.bisect(half, each));
        self.branch(
            is_low,
            &mut |this| {
                half(
                    this,
                    SymbolicInt {
                        greatest: middle - 1,
                        ..int
                    },
                )
            },
            &mut |this| {
                half(
                    this,
                    SymbolicInt {
                        least: middle,
                        ..int
                    },
                )
            },
        )
    }

    pub fn double(&mut self, number: f64) -> probround_core::Value {
        let origin = self.origin("integer");
        self.builder.float(number, Format::F64, origin)
    }

    fn too_large<T>(&self) -> Run<'a, T> {
        self.refuse(
            "this integer is too large to be combined with one that depends on the inputs",
            "compute it in floats",
        )
    }
}
