//! Methods of integers that depend on the inputs.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::symbolic_int::{SymbolicInt, LARGEST};
use crate::lower::values::value::{Int, Value};
use probround_core::{Binary, Condition};

/// The methods that take a divisor of the receiver's type.
const DIVISIONS: [&str; 4] = ["div_euclid", "rem_euclid", "div_ceil", "is_multiple_of"];

impl<'a> Machine<'a> {
    pub fn symbolic_method(
        &mut self,
        name: &str,
        receiver: &Value<'a>,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let origin = self.origin(format_args!("`{name}`"));
        let a = self.symbolic(receiver)?;
        let number = |value| Value::Int(Int { value, ty: a.ty });
        let compared = |this: &mut Self, operator, a: &Value<'a>, b: &Value<'a>| {
            this.symbolic_operation(operator, a, b).map(Some)
        };
        let divisor = match arguments {
            [Value::Int(Int {
                value: divisor @ 1..=LARGEST,
                ty,
            })] if DIVISIONS.contains(&name) => {
                self.known.types.unify(a.ty, *ty);
                Some(*divisor)
            }
            _ => None,
        };
        let result = match (name, arguments, divisor) {
            ("min", [b], _) => self.symbolic_extreme(Binary::Min, a, b)?,
            ("max", [b], _) => self.symbolic_extreme(Binary::Max, a, b)?,
            ("clamp", [least, greatest], _) => {
                let is_valid = self.symbolic_operation(Operator::LessOrEqual, least, greatest)?;
                let is_valid = self.truth(is_valid)?;
                self.builder.require(is_valid, origin);
                self.clamped(a, least, greatest)?
            }
            ("signum", [], _) => self.clamped(a, &number(-1), &number(1))?,
            ("abs", [], _) => self.magnitude(a),
            ("unsigned_abs", [], _) | ("abs_diff", [_], _) => {
                let b = self.symbolic(arguments.first().unwrap_or(&number(0)))?;
                self.known.types.unify(a.ty, b.ty);
                let gap = self.difference(a, b);
                SymbolicInt {
                    ty: self.with_sign(a.ty, 'u'),
                    ..self.magnitude(gap)
                }
            }
            ("div_euclid", _, Some(divisor)) => self.floor_division(a, divisor)?.0,
            ("rem_euclid", _, Some(divisor)) => self.floor_division(a, divisor)?.1,
            ("div_ceil", _, Some(divisor)) => {
                let less = self.symbolic(&number(1 - divisor))?;
                let raised = self.difference(a, less);
                self.floor_division(raised, divisor)?.0
            }
            ("pow", [exponent @ Value::Int(_)], _) => {
                let mut power = number(1);
                for _ in 0..self.integer_of(exponent, Numeric::U32)? {
                    self.spend(1)?;
                    power = self.symbolic_operation(Operator::Mul, &power, receiver)?;
                }
                return Ok(Some(power));
            }
            ("is_negative", [], _) => return compared(self, Operator::Less, receiver, &number(0)),
            ("is_positive", [], _) => {
                return compared(self, Operator::Greater, receiver, &number(0))
            }
            ("is_multiple_of", _, Some(divisor)) => {
                let rest = self.floor_division(a, divisor)?.1.into();
                return compared(self, Operator::Equal, &rest, &number(0));
            }
            (_, [b], _) => return self.symbolic_past_the_type(name, a, b),
            _ => return Ok(None),
        };
        self.confined(result).map(Some)
    }

    /// A method such as `saturating_sub`, which says what it gives if the type is too small.
    fn symbolic_past_the_type(
        &mut self,
        name: &str,
        a: SymbolicInt,
        b: &Value<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let Some((mode, operation @ ("add" | "sub" | "mul"))) = name.split_once('_') else {
            return Ok(None);
        };
        let b = self.symbolic(b)?;
        self.known.types.unify(a.ty, b.ty);
        let exact = Operator::named(operation).map(|operator| self.unconfined(operator, a, b));
        let Some(exact) = exact.transpose()?.flatten() else {
            return Ok(None);
        };
        let mut exact = self.within_bounds(exact, -LARGEST, LARGEST)?;
        Ok(Some(match mode {
            "checked" => {
                let fits = self.fits_type(exact, a.ty)?;
                let some = &mut |this: &mut Self| {
                    let content = this.confined(exact)?;
                    this.option(Some(content))
                };
                self.branch(fits, some, &mut |this| this.option(None))?
            }
            "saturating" => {
                let (least, greatest) = self.saturation(a.ty)?;
                for (function, limit) in [(Binary::Max, least), (Binary::Min, greatest)] {
                    if let Some(value) = limit {
                        exact = self.symbolic_extreme(
                            function,
                            exact,
                            &Value::Int(Int { value, ty: a.ty }),
                        )?;
                    }
                }
                self.confined(exact)?
            }
            "wrapping" => self.cast_symbolic(exact, a.ty)?,
            _ => return Ok(None),
        }))
    }

    /// `ty::try_from(int)`
    pub(super) fn symbolic_conversion(&mut self, int: SymbolicInt, ty: Numeric) -> Run<'a> {
        let fits = self.fits_type(int, ty)?;
        let converted = &mut |this: &mut Self| {
            let content = this.confined(SymbolicInt { ty, ..int })?;
            this.variant(Adt::Result, "Ok", Some(content))
        };
        self.branch(fits, converted, &mut |this| {
            this.variant(Adt::Result, "Err", Some(Value::Text))
        })
    }

    /// Whether `ty` holds `int` on the widest target. Confining it then fails the runs in which that
    /// depends on the target.
    fn fits_type(&mut self, int: SymbolicInt, ty: Numeric) -> Run<'a, Condition> {
        let (width, origin) = (self.width(ty)?, self.origin("comparison"));
        let is_under = self.is_below(int, width.min());
        let is_in_reach = self.is_below(int, width.max().saturating_add(1));
        Ok(self
            .builder
            .select_condition(is_under, Condition::Known(false), is_in_reach, origin))
    }

    fn clamped(
        &mut self,
        a: SymbolicInt,
        least: &Value<'a>,
        greatest: &Value<'a>,
    ) -> Run<'a, SymbolicInt> {
        let raised = self.symbolic_extreme(Binary::Max, a, least)?;
        self.symbolic_extreme(Binary::Min, raised, greatest)
    }

    fn symbolic_extreme(
        &mut self,
        function: Binary,
        a: SymbolicInt,
        b: &Value<'a>,
    ) -> Run<'a, SymbolicInt> {
        let (b, origin) = (self.symbolic(b)?, self.origin("integer arithmetic"));
        self.known.types.unify(a.ty, b.ty);
        let pick = if function == Binary::Min {
            i128::min
        } else {
            i128::max
        };
        Ok(SymbolicInt {
            node: self.builder.binary(function, a.node, b.node, origin),
            least: pick(a.least, b.least),
            greatest: pick(a.greatest, b.greatest),
            ..a
        })
    }
}
