//! What `num_traits` adds to the methods and functions of the standard library, as of version 0.2.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;

impl<'a> Machine<'a> {
    /// A method that `num_traits` gives numbers, or that it provides for any type.
    pub(super) fn num_traits_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let x = &call.receiver;
        let is_float = matches!(x, Value::Float(_));
        let is_number = is_float || matches!(x.sample(), Value::Int(_) | Value::SymbolicInt(_));
        let method = |this: &mut Self, name, arguments: &[Value<'a>]| {
            this.call_standard(
                name,
                [std::slice::from_ref(x), arguments].concat(),
                &Ty::Any,
            )
        };
        let target = call.name.strip_prefix("to_").and_then(Numeric::named);
        let new = match (call.name, &call.arguments[..], target) {
            ("set_zero", [], _) => self.identity("Zero", x)?,
            ("set_one", [], _) => self.identity("One", x)?,
            ("mul_add_assign", [_, _], _) if is_number => method(self, "mul_add", &call.arguments)?,
            (name, arguments, _) => {
                return Ok(Some(match (name, arguments, target) {
                    ("is_one", [], _) => self
                        .identity("One", x)
                        .and_then(|one| self.operate(Operator::Equal, x.clone(), one))?,
                    _ if !is_number => return Ok(None),
                    ("is_zero", [], _) => self
                        .identity("Zero", x)
                        .and_then(|zero| self.operate(Operator::Equal, x.clone(), zero))?,
                    (_, [], Some(target)) => self.checked_cast(x, target)?,
                    ("as_", [], _) => match self.number_type(&call.expected)? {
                        Some(target) => self.cast(x, target)?,
                        None => self.await_type(self.untyped())?,
                    },
                    ("abs_sub", [y], _) => {
                        let (y, zero) = (self.peel(y.clone())?, self.identity("Zero", x)?);
                        let is_zero = self.operate(Operator::LessOrEqual, x.clone(), y.clone())?;
                        let is_zero = self.truth(is_zero)?;
                        self.branch(is_zero, &mut |_| Ok(zero.clone()), &mut |this| {
                            this.operate(Operator::Sub, x.clone(), y.clone())
                        })?
                    }
                    ("div_rem_euclid", [_], _) => Value::pair(
                        method(self, "div_euclid", arguments)?,
                        method(self, "rem_euclid", arguments)?,
                    ),
                    ("mul_add", [a, b], _) if !is_float => {
                        let product = self.operate(Operator::Mul, x.clone(), a.clone())?;
                        self.operate(Operator::Add, product, b.clone())?
                    }
                    _ if !is_float => return Ok(None),
                    ("inv", [], _) => method(self, "recip", &[])?,
                    ("is_positive", [], _) => method(self, "is_sign_positive", &[])?,
                    ("is_negative", [], _) => method(self, "is_sign_negative", &[])?,
                    ("pow", [exponent], _) => {
                        let (exponent, ty) = (self.peel(exponent.clone())?, self.scalar_type(x)?);
                        let (name, ty) = match exponent {
                            Value::Float(_) => ("powf", ty),
                            _ => ("powi", Numeric::I32),
                        };
                        let exponent = self.convert_from(&exponent, ty)?;
                        method(self, name, &[exponent])?
                    }
                    _ => return Ok(None),
                }));
            }
        };
        let place = self.writable(call.location.clone())?;
        self.overwrite(&place, new).map(|()| Some(Value::Unit))
    }

    /// `Zero::zero()` or `One::one()`, of the type of `like`.
    fn identity(&mut self, owner: &str, like: &Value<'a>) -> Run<'a> {
        let (ty, name) = (self.type_of(like)?, owner.to_lowercase());
        if let Ty::Number(number) = ty.filled() {
            return self.small_number((owner == "One").into(), *number);
        }
        self.call_for(&ty, owner, &[], &name, Vec::new())?
            .map_or_else(|| self.no_method(&name, like), Ok)
    }

    /// `NumCast::from(value)`: `None` if an integer type cannot hold it.
    pub(super) fn checked_cast(&mut self, value: &Value<'a>, target: Numeric) -> Run<'a> {
        let value = &self.peel(value.clone())?;
        let some = &mut |this: &mut Self| {
            let converted = this.cast(value, target)?;
            this.option(Some(converted))
        };
        if !matches!(
            value.sample(),
            Value::Float(_) | Value::Int(_) | Value::SymbolicInt(_)
        ) {
            return self.mismatch("a float or an integer", value);
        } else if self.known.types.is_float(target) {
            return some(self);
        }
        let width = self.width(target)?;
        let fits = match value {
            Value::Choice(_) => {
                return self.split(value, &mut |this, value| this.checked_cast(value, target))
            }
            Value::Int(int) => Value::bool(width.holds(int.value)),
            // The cast counts a run in which it does not fit as a failure, unless it wraps.
            Value::SymbolicInt(int) => {
                self.within_bounds(**int, width.min(), width.max().min(int.greatest))?;
                Value::bool(true)
            }
            _ => {
                // As a double, any float is exact. Where a limit is not, the cast fails long before.
                let double = self.cast(value, Numeric::F64)?;
                let [below, above] = [width.min() as f64 - 1.0, width.max() as f64 + 1.0]
                    .map(|limit| self.exact_float(limit, Numeric::F64));
                let lowest = if width.is_signed && width.bits > 32 {
                    Operator::LessOrEqual
                } else {
                    Operator::Less
                };
                let is_above = self.float_operation(lowest, &below, &double)?;
                let is_below = self.float_operation(Operator::Less, &double, &above)?;
                if !width.is_fixed {
                    // Past the narrowest width, the answer depends on the target.
                    let narrow = self.exact_float(width.narrowest().max() as f64, Numeric::F64);
                    let size = self.call_standard("abs", vec![double], &Ty::Any)?;
                    let is_small = self.float_operation(Operator::LessOrEqual, &size, &narrow)?;
                    let (is_small, origin) = (self.truth(is_small)?, self.origin("conversion"));
                    self.builder.require(is_small, origin);
                }
                self.operate(Operator::BitAnd, is_above, is_below)?
            }
        };
        let fits = self.truth(fits)?;
        self.branch(fits, some, &mut |this| this.option(None))
    }

    /// The free function `name`, for any type that has the operators.
    pub(super) fn num_traits_function(&mut self, name: &str, arguments: &[Value<'a>]) -> Run<'a> {
        let limited = |this: &mut Self, operator, limit: &Value<'a>, otherwise: &Value<'a>| {
            let is_past = this.operate(operator, arguments[0].clone(), limit.clone())?;
            let is_past = this.truth(is_past)?;
            this.merge(is_past, limit, otherwise)
        };
        match (name, arguments) {
            ("clamp", [Value::Float(_) | Value::Int(_) | Value::SymbolicInt(_), ..]) => {
                self.call_standard(name, arguments.to_vec(), &Ty::Any)
            }
            ("clamp", [x, least, greatest]) => {
                let lowered = limited(self, Operator::Greater, greatest, x)?;
                limited(self, Operator::Less, least, &lowered)
            }
            ("clamp_min", [x, least]) => limited(self, Operator::Less, least, x),
            ("clamp_max", [x, greatest]) => limited(self, Operator::Greater, greatest, x),
            ("pow", [base, exponent]) => self
                .count(exponent)
                .and_then(|exponent| self.power(base.clone(), exponent)),
            (_, [x, ..]) => {
                let (ty, borrowed) = (
                    self.type_of(x)?,
                    arguments.iter().map(|x| x.clone().shared()),
                );
                match self.call_for(&ty, "Signed", &[], name, borrowed.collect())? {
                    Some(result) => Ok(result),
                    None => self.call_standard(name, arguments.to_vec(), &Ty::Any),
                }
            }
            _ => self.wrong_count(1),
        }
    }

    /// A power by repeated squaring, from the exponent's lowest bit up.
    fn power(&mut self, mut square: Value<'a>, mut exponent: usize) -> Run<'a> {
        let mut product = None;
        while exponent > 0 {
            square = self.clone_of(square)?;
            if exponent % 2 == 1 {
                product = Some(match product {
                    Some(product) => self.operate(Operator::Mul, product, square.clone())?,
                    None => square.clone(),
                });
            }
            exponent /= 2;
            if exponent > 0 {
                square = self.operate(Operator::Mul, square.clone(), square)?;
            }
        }
        product.map_or_else(|| self.identity("One", &square), Ok)
    }
}
