//! Operations on floats, which become operations of the program.

use super::types::float_category;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::value::{Float, Value};
use probround_core::{Binary, Builder, Comparison, Condition, Format, Unary};

impl<'a> Machine<'a> {
    /// The program's values for floats of one type, and that type.
    pub fn operands<const N: usize>(
        &mut self,
        values: [&Value<'a>; N],
    ) -> Run<'a, ([probround_core::Value; N], Numeric)> {
        let Value::Float(first) = *values[0] else {
            return self.not_a_float(values[0], &values);
        };
        let mut nodes = [first.node; N];
        // Plain loops: this runs for every operation, unoptimized.
        let mut index = 1;
        while index < N {
            let Value::Float(float) = *values[index] else {
                return self.not_a_float(values[index], &values);
            };
            if !self.known.types.unify(first.ty, float.ty) {
                return self.refuse(
                    "this mixes `f32` and `f64`",
                    "convert one side with `as`, or give literals a suffix",
                );
            }
            nodes[index] = float.node;
            index += 1;
        }
        let format = self.known.types.settle_used(first.ty).format();
        while index > 0 {
            index -= 1;
            // Only after a wrong guess at a type, and then the run is repeated.
            if self.builder.format(nodes[index]) != format {
                let origin = self.origin("conversion");
                nodes[index] = self.builder.convert(nodes[index], format, origin);
            }
        }
        Ok((nodes, first.ty))
    }

    fn not_a_float<T>(&mut self, value: &Value<'a>, all: &[&Value<'a>]) -> Run<'a, T> {
        if let Value::Int(int) = value {
            self.known.types.unify(int.ty, Numeric::F64);
            return self.refuse(
                "expected a float, found an integer",
                format!("write `{}.0`, or convert it with `as`", int.value),
            );
        }
        self.mismatch(
            "a float",
            all.iter()
                .find(|value| matches!(value, Value::Unknown(_)))
                .unwrap_or(&value),
        )
    }

    pub fn float_operation(&mut self, operator: Operator, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        let origin = self.origin(match operator {
            Operator::Add => "addition",
            Operator::Sub => "subtraction",
            Operator::Mul => "multiplication",
            Operator::Div => "division",
            Operator::Rem => "remainder",
            _ => "comparison",
        });
        let ([a, b], ty) = self.operands([a, b])?;
        let mut compare =
            |comparison, a, b| Ok(Value::Bool(self.builder.compare(comparison, a, b, origin)));
        let node = match operator {
            Operator::Equal => return compare(Comparison::Equal, a, b),
            Operator::NotEqual => {
                let is_equal = self.builder.compare(Comparison::Equal, a, b, origin);
                return Ok(Value::Bool(self.builder.not(is_equal, origin)));
            }
            Operator::Less => return compare(Comparison::Less, a, b),
            Operator::LessOrEqual => return compare(Comparison::LessOrEqual, a, b),
            Operator::Greater => return compare(Comparison::Less, b, a),
            Operator::GreaterOrEqual => return compare(Comparison::LessOrEqual, b, a),
            Operator::Add => self.builder.add(a, b, origin),
            Operator::Sub => self.builder.sub(a, b, origin),
            Operator::Mul => self.builder.mul(a, b, origin),
            Operator::Div => self.builder.div(a, b, origin),
            Operator::Rem => self.builder.binary(Binary::Rem, a, b, origin),
            _ => {
                return self.refuse(
                    "this operator does not apply to floats",
                    "use `+`, `-`, `*`, `/` or `%`",
                )
            }
        };
        Ok(Value::Float(Float { node, ty }))
    }

    /// Calls the standard method `name` on `x`, if there is one. The arguments are no references.
    pub fn float_method(
        &mut self,
        name: &str,
        x: &Value<'a>,
        arguments: &[Value<'a>],
    ) -> Run<'a, Option<Value<'a>>> {
        let origin = self.origin(format_args!("`{name}`"));
        let ([node], ty) = self.operands([x])?;
        let float = |node| Value::Float(Float { node, ty });
        Ok(Some(match (name, arguments) {
            ("powi", [exponent]) => self.split_likely(exponent, &|this, exponent| {
                let exponent = this.integer_of(exponent, Numeric::I32)?;
                let exponent = i32::try_from(exponent).or_else(|_| this.overflow())?;
                Ok(float(this.builder.unary(
                    Unary::Powi(exponent),
                    node,
                    origin,
                )))
            })?,
            ("sin_cos", []) => {
                let [sin, cos] = [Unary::Sin, Unary::Cos]
                    .map(|function| float(self.builder.unary(function, node, origin)));
                Value::pair(sin, cos)
            }
            ("is_finite", []) => Value::bool(self.builder.is_finite(node, origin)),
            ("is_infinite", []) => Value::bool(!self.builder.is_finite(node, origin)),
            ("is_nan", []) => {
                // A run in which it is NaN already counts as a failure after this.
                self.builder.is_finite(node, origin);
                Value::bool(false)
            }
            ("is_sign_negative", []) => Value::Bool(self.builder.is_sign_negative(node, origin)),
            ("is_sign_positive", []) => {
                let is_negative = self.builder.is_sign_negative(node, origin);
                Value::Bool(self.builder.not(is_negative, origin))
            }
            ("to_bits", []) => {
                let bits = self.bits_type(ty);
                self.with_same_bits(x, bits)?
            }
            ("classify", []) => self.category(x, ty)?,
            ("is_normal" | "is_subnormal", []) => {
                let category = self.category(x, ty)?;
                let wanted = if name == "is_normal" {
                    "Normal"
                } else {
                    "Subnormal"
                };
                Value::Bool(self.sift(&category, wanted)?.is_variant)
            }
            ("partial_cmp" | "total_cmp", [other]) => {
                // A NaN has an order of its own, or none, which the real computation never gives.
                for node in self.operands([x, other])?.0 {
                    self.builder.is_finite(node, origin);
                }
                if name == "total_cmp" {
                    return self.total_ordering(x, other).map(Some);
                }
                let ordering = self.ordering(x, other)?;
                self.option(Some(ordering))?
            }
            // The standard library rounds the exact mean once. So does this, unless it overflows.
            ("midpoint", [other]) => {
                let (sum, half) = (
                    self.float_operation(Operator::Add, x, other)?,
                    self.exact_float(0.5, ty),
                );
                self.float_operation(Operator::Mul, &sum, &half)?
            }
            ("div_euclid", [divisor]) => float(self.euclidean_quotient(x, divisor)?),
            _ if Builder::method_arity(name) != Some(arguments.len() + 1) => return Ok(None),
            _ => {
                let mut nodes = vec![node];
                for argument in arguments {
                    nodes.push(self.operands([x, argument])?.0[1]);
                }
                nodes[0] = self.operands([x])?.0[0];
                return Ok(self.builder.method(name, &nodes, origin).map(float));
            }
        }))
    }

    /// `classify`, which over the reals compares the size with zero and the least normal float.
    fn category(&mut self, x: &Value<'a>, ty: Numeric) -> Run<'a> {
        let (([node], _), origin) = (self.operands([x])?, self.origin("`classify`"));
        if !self.builder.is_finite(node, origin) {
            return Ok(float_category("Infinite"));
        }
        let node = self.builder.unary(Unary::Abs, node, origin);
        let least = match self.builder.format(node) {
            Format::F32 => f32::MIN_POSITIVE.into(),
            _ => f64::MIN_POSITIVE,
        };
        let mut category = float_category("Normal");
        for (operator, limit, name) in [
            (Operator::Less, least, "Subnormal"),
            (Operator::LessOrEqual, 0.0, "Zero"),
        ] {
            let limit = self.exact_float(limit, ty);
            let is_it =
                self.float_operation(operator, &Value::Float(Float { node, ty }), &limit)?;
            let is_it = self.truth(is_it)?;
            category = self.merge(is_it, &float_category(name), &category)?;
        }
        Ok(category)
    }

    /// The truncated quotient, moved one step away where the remainder is negative.
    fn euclidean_quotient(
        &mut self,
        a: &Value<'a>,
        b: &Value<'a>,
    ) -> Run<'a, probround_core::Value> {
        let (([a, b], _), origin) = (self.operands([a, b])?, self.origin("`div_euclid`"));
        let builder = &mut self.builder;
        let [zero, up, down] =
            [0.0, 1.0, -1.0].map(|number| builder.float(number, builder.format(a), origin));
        let (quotient, remainder) = (
            builder.div(a, b, origin),
            builder.binary(Binary::Rem, a, b, origin),
        );
        let [is_negative, is_forward] = [(remainder, zero), (zero, b)]
            .map(|(a, b)| builder.compare(Comparison::Less, a, b, origin));
        let (truncated, step) = (
            builder.unary(Unary::Trunc, quotient, origin),
            builder.select(is_forward, down, up, origin),
        );
        let moved = builder.add(truncated, step, origin);
        Ok(builder.select(is_negative, moved, truncated, origin))
    }

    /// How two finite floats compare when a negative zero is less than a positive one.
    fn total_ordering(&mut self, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        let ((nodes, _), origin) = (self.operands([a, b])?, self.origin("comparison"));
        let [x, y] = nodes.map(|node| self.builder.is_sign_negative(node, origin));
        let [less, equal, greater] =
            ["Less", "Equal", "Greater"].map(|name| self.variant(Adt::Ordering, name, None));
        let (less, equal, greater) = (less?, equal?, greater?);
        let (if_negative, if_positive) = (
            self.merge(y, &equal, &less)?,
            self.merge(y, &greater, &equal)?,
        );
        let by_sign = self.merge(x, &if_negative, &if_positive)?;
        self.ordering_or(a, b, by_sign)
    }

    /// How two numbers compare.
    pub fn ordering(&mut self, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        let equal = self.variant(Adt::Ordering, "Equal", None)?;
        self.ordering_or(a, b, equal)
    }

    /// How two numbers compare, with this `ordering` for equal ones.
    fn ordering_or(&mut self, a: &Value<'a>, b: &Value<'a>, mut ordering: Value<'a>) -> Run<'a> {
        for (operator, name) in [(Operator::Greater, "Greater"), (Operator::Less, "Less")] {
            let holds = self.operate(operator, a.clone(), b.clone())?;
            let holds: Condition = self.truth(holds)?;
            let variant = self.variant(Adt::Ordering, name, None)?;
            ordering = self.merge(holds, &variant, &ordering)?;
        }
        self.models.last_ordering = Some([ordering.clone(), a.clone(), b.clone()]);
        Ok(ordering)
    }
}
