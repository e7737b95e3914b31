//! Arithmetic on integers that depend on the inputs.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::symbolic_int::{SymbolicInt, LARGEST};
use crate::lower::values::value::Value;
use probround_core::{Condition, Unary};

impl<'a> Machine<'a> {
    pub fn symbolic_operation(
        &mut self,
        operator: Operator,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a> {
        self.origin("integer arithmetic");
        let written = [a, b];
        let (a, b) = (self.symbolic(a)?, self.symbolic(b)?);
        if !matches!(operator, Operator::Shl | Operator::Shr) {
            self.known.types.unify(a.ty, b.ty);
        }
        if let Some(result) = self.unconfined(operator, a, b)? {
            return self.confined(result);
        } else if let Some(holds) = self.compare_symbolic(operator, a, b) {
            return Ok(Value::Bool(holds));
        }
        // Anything else is done for each value of an operand.
        match written {
            [a, b @ Value::SymbolicInt(_)] => {
                self.split_likely(b, &|this, b| this.operate(operator, a.clone(), b.clone()))
            }
            [a, b] => self.split_likely(a, &|this, a| this.operate(operator, a.clone(), b.clone())),
        }
    }

    /// The result of an arithmetic `operator`, which may not fit its type.
    pub(super) fn unconfined(
        &mut self,
        operator: Operator,
        a: SymbolicInt,
        b: SymbolicInt,
    ) -> Run<'a, Option<SymbolicInt>> {
        let origin = self.origin("integer arithmetic");
        let known = (b.least == b.greatest).then_some(b.least);
        Ok(Some(match (operator, known) {
            (Operator::Add, _) => SymbolicInt {
                node: self.builder.add(a.node, b.node, origin),
                least: a.least + b.least,
                greatest: a.greatest + b.greatest,
                ..a
            },
            (Operator::Sub, _) => self.difference(a, b),
            (Operator::Mul, _) => {
                let (p, q) = (a.least * b.least, a.least * b.greatest);
                let (r, s) = (a.greatest * b.least, a.greatest * b.greatest);
                SymbolicInt {
                    node: self.builder.mul(a.node, b.node, origin),
                    least: p.min(q).min(r.min(s)),
                    greatest: p.max(q).max(r.max(s)),
                    ..a
                }
            }
            (Operator::Div, Some(divisor @ 1..)) => self.truncated_division(a, divisor)?.0,
            (Operator::Rem, Some(divisor @ 1..)) => self.truncated_division(a, divisor)?.1,
            // A shift by the type's width or more panics.
            (Operator::Shr, Some(by @ 0..=50))
                if by < 8 || by < self.width(a.ty)?.narrowest().bits.into() =>
            {
                self.floor_division(a, 1 << by)?.0
            }
            (Operator::BitAnd, Some(mask @ 0..)) if mask & (mask + 1) == 0 => {
                self.floor_division(a, mask + 1)?.1
            }
            _ => return Ok(None),
        }))
    }

    /// `int as ty`. A narrow unsigned type keeps the low bits; with any other it has to fit.
    pub fn cast_symbolic(&mut self, mut int: SymbolicInt, ty: Numeric) -> Run<'a> {
        if self.known.types.root(ty).is_primitive() {
            let width = self.width(ty)?;
            let fits = width.holds(int.least) && width.holds(int.greatest);
            if !fits && !width.is_signed && width.bits <= 16 {
                int = self.floor_division(int, width.max() + 1)?.1;
            }
        }
        self.confined(SymbolicInt { ty, ..int })
    }

    pub(super) fn difference(&mut self, a: SymbolicInt, b: SymbolicInt) -> SymbolicInt {
        let origin = self.origin("integer arithmetic");
        SymbolicInt {
            node: self.builder.sub(a.node, b.node, origin),
            least: a.least - b.greatest,
            greatest: a.greatest - b.least,
            ..a
        }
    }

    /// Rust's `/` and `%`, which are those of the magnitude with the sign of `a`.
    fn truncated_division(
        &mut self,
        a: SymbolicInt,
        divisor: i128,
    ) -> Run<'a, (SymbolicInt, SymbolicInt)> {
        if a.least >= 0 {
            return self.floor_division(a, divisor);
        }
        let (is_negative, magnitude) = (self.is_below(a, 0), self.magnitude(a));
        let (quotient, remainder) = self.floor_division(magnitude, divisor)?;
        let origin = self.origin("integer arithmetic");
        let mut signed = |size: SymbolicInt| {
            let opposite = self.builder.neg(size.node, origin);
            SymbolicInt {
                node: self
                    .builder
                    .select(is_negative, opposite, size.node, origin),
                least: -size.greatest.min(-a.least),
                greatest: size.greatest.min(a.greatest.max(0)),
                ..a
            }
        };
        Ok((signed(quotient), signed(remainder)))
    }

    pub(super) fn magnitude(&mut self, a: SymbolicInt) -> SymbolicInt {
        let origin = self.origin("integer arithmetic");
        SymbolicInt {
            node: self.builder.unary(Unary::Abs, a.node, origin),
            least: 0,
            greatest: a.greatest.max(-a.least),
            ..a
        }
    }

    /// The quotient rounded down, and what remains. With a half added, the exact quotient is
    /// further from any integer than its rounding error.
    pub(super) fn floor_division(
        &mut self,
        a: SymbolicInt,
        divisor: i128,
    ) -> Run<'a, (SymbolicInt, SymbolicInt)> {
        let a = self.within_bounds(a, -LARGEST / 2, LARGEST / 2)?;
        let (half, by, origin) = (
            self.double(0.5),
            self.double(divisor as f64),
            self.origin("integer arithmetic"),
        );
        let shifted = self.builder.add(a.node, half, origin);
        let ratio = self.builder.div(shifted, by, origin);
        let node = self.builder.unary(Unary::Floor, ratio, origin);
        let multiple = self.builder.mul(node, by, origin);
        let remainder = SymbolicInt {
            node: self.builder.sub(a.node, multiple, origin),
            least: 0,
            greatest: divisor - 1,
            ..a
        };
        Ok((
            SymbolicInt {
                node,
                least: a.least.div_euclid(divisor),
                greatest: a.greatest.div_euclid(divisor),
                ..a
            },
            remainder,
        ))
    }

    fn compare_symbolic(
        &mut self,
        operator: Operator,
        a: SymbolicInt,
        b: SymbolicInt,
    ) -> Option<Condition> {
        let (gap, limit) = if b.least == b.greatest {
            (a, b.least)
        } else {
            (self.difference(a, b), 0)
        };
        let (is_less, is_at_most) = (self.is_below(gap, limit), self.is_below(gap, limit + 1));
        let origin = self.origin("comparison");
        Some(match operator {
            Operator::Less => is_less,
            Operator::LessOrEqual => is_at_most,
            Operator::Greater => self.builder.not(is_at_most, origin),
            Operator::GreaterOrEqual => self.builder.not(is_less, origin),
            Operator::Equal => {
                self.builder
                    .select_condition(is_less, Condition::Known(false), is_at_most, origin)
            }
            Operator::NotEqual => {
                let is_equal = self.compare_symbolic(Operator::Equal, a, b)?;
                self.builder.not(is_equal, origin)
            }
            _ => return None,
        })
    }
}
