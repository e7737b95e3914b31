//! Unary and binary operators.

use crate::lower::machine::{Machine, Run};
use crate::lower::types::deferred::is_typed_by_use;
use crate::lower::values::at::At;
use crate::lower::values::location::{Access, Location};
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Int, Value};
use probround_core::Condition;
use syn::{BinOp, Expr, ExprBinary, ExprLit, ExprUnary, Lit, UnOp};

impl<'a> Machine<'a> {
    /// A long sum is a tree that leans left, so that side is walked by a loop.
    pub fn binary(&mut self, expr: &'a Expr) -> Run<'a> {
        let mut spine = Vec::new();
        let mut first = expr;
        while let Expr::Binary(binary) = first {
            match Operator::of(&binary.op) {
                Some((operator, true)) if spine.is_empty() => {
                    return self.compound_assignment(operator, binary)
                }
                Some((_, true)) => break,
                operator => spine.push((first, binary, operator)),
            }
            first = self.unwrapped(&binary.left)?;
        }
        let mut left = self.value(first)?;
        while let Some((expr, binary, operator)) = spine.pop() {
            self.at = At::Expr(expr);
            left = if let Some((operator, _)) = operator {
                let right = self.right_operand(operator, binary, &left)?;
                self.operate(operator, left, right)?
            } else {
                let (left, decisive) = (self.truth(left)?, matches!(binary.op, BinOp::Or(_)));
                Value::Bool(
                    self.short_circuit(left, decisive, &mut |this| this.value(&binary.right))?,
                )
            };
        }
        Ok(left)
    }

    /// An operand such as `Zero::zero()` gets its type from the left side.
    fn right_operand(
        &mut self,
        operator: Operator,
        binary: &'a ExprBinary,
        left: &Value<'a>,
    ) -> Run<'a> {
        let right = self.unwrapped(&binary.right)?;
        let expected = match is_typed_by_use(right) && !matches!(left, Value::Unknown(_)) {
            true => self.operand_type(operator, &binary.left, left)?,
            false => Ty::Any,
        };
        let value = self.eval(right, &expected)?;
        if let Value::Unknown(unknown) = &value {
            if matches!(unknown.ty.filled(), Ty::Hole(_)) {
                unknown
                    .ty
                    .fill(self.operand_type(operator, &binary.left, left)?);
            }
        }
        Ok(value)
    }

    pub fn operate_in_place(
        &mut self,
        operator: Operator,
        target: Location<'a>,
        right: Value<'a>,
    ) -> Run<'a> {
        let (target, left) = self.follow(target)?;
        if is_overloaded(&left) || is_overloaded(&self.peel(right.clone())?) {
            let target = self.borrow(target, Access::Write)?;
            return self.call_operator(
                &format!("{}_assign", operator.method()),
                vec![target, right],
            );
        }
        let (result, place) = (self.operate(operator, left, right)?, self.writable(target)?);
        self.store(&place, result).map(|()| Value::Unit)
    }

    pub fn operate(&mut self, operator: Operator, left: Value<'a>, right: Value<'a>) -> Run<'a> {
        if let (Value::Float(_), Value::Float(_)) = (&left, &right) {
            return self.float_operation(operator, &left, &right);
        }
        let (a, b) = (self.peel(left.clone())?, self.peel(right.clone())?);
        if is_overloaded(&a) || is_overloaded(&b) {
            if !is_comparison(operator) {
                return self.call_operator(operator.method(), vec![left, right]);
            }
            if let Some(result) = self.written_comparison(operator, left.clone(), right.clone())? {
                return Ok(result);
            }
        }
        match (operator, &a, &b) {
            _ if a.bits().is_some() || b.bits().is_some() => self.bit_operation(operator, &a, &b),
            (Operator::Equal, ..) => self.is_equal(&a, &b, true).map(Value::Bool),
            (Operator::NotEqual, ..) => {
                let (is_equal, origin) = (self.is_equal(&a, &b, true)?, self.origin("comparison"));
                Ok(Value::Bool(self.builder.not(is_equal, origin)))
            }
            (_, Value::Int(a), Value::Int(b)) => self.integer_operation(operator, *a, *b),
            (_, Value::Bool(a), Value::Bool(b)) => self.bool_operation(operator, *a, *b),
            (_, Value::Unknown(_), _) => self.mismatch("a number", &a),
            (_, _, Value::Unknown(_)) => self.mismatch("a number", &b),
            (_, Value::SymbolicInt(_), _) | (_, _, Value::SymbolicInt(_))
                if !is_overloaded(&a) && !is_overloaded(&b) =>
            {
                self.symbolic_operation(operator, &a, &b)
            }
            (_, Value::Choice(_), _) => self.split(&a, &mut |this, a| {
                this.operate(operator, a.clone(), right.clone())
            }),
            (_, _, Value::Choice(_)) => self.split(&b, &mut |this, b| {
                this.operate(operator, left.clone(), b.clone())
            }),
            _ if is_overloaded(&a) || is_overloaded(&b) => self.is_ordered(operator, &a, &b),
            _ => self.float_operation(operator, &a, &b),
        }
    }

    /// A comparison by a method in source. The library passes it on from two references to their targets.
    fn written_comparison(
        &mut self,
        operator: Operator,
        mut a: Value<'a>,
        mut b: Value<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let owner = if matches!(operator, Operator::Equal | Operator::NotEqual) {
            "PartialEq"
        } else {
            "PartialOrd"
        };
        loop {
            let (own, other) = (self.type_of(&a)?, self.type_of(&b)?);
            let operands = vec![a.clone().shared(), b.clone().shared()];
            let result = self.call_for(&own, owner, &[other], operator.method(), operands)?;
            if result.is_some() || !(a.is_reference() && b.is_reference()) {
                return Ok(result);
            }
            (a, b) = (self.dereference(a)?, self.dereference(b)?);
        }
    }

    fn bool_operation(&mut self, operator: Operator, a: Condition, b: Condition) -> Run<'a> {
        let origin = self.origin("comparison");
        let opposite = self.builder.not(b, origin);
        let [no, yes] = [false, true].map(Condition::Known);
        Ok(Value::Bool(match operator {
            Operator::BitAnd => self.builder.and(a, b, origin),
            Operator::BitOr => self.builder.or(a, b, origin),
            Operator::BitXor => self.builder.select_condition(a, opposite, b, origin),
            Operator::Equal => self.builder.select_condition(a, b, opposite, origin),
            Operator::Less => self.builder.select_condition(a, no, b, origin),
            Operator::LessOrEqual => self.builder.select_condition(a, b, yes, origin),
            Operator::Greater => self.builder.and(a, opposite, origin),
            Operator::GreaterOrEqual => self.builder.or(a, opposite, origin),
            _ => return self.mismatch("a number", &Value::Bool(a)),
        }))
    }

    /// `a == b` if `is_operator`, and otherwise whether `a` matches the constant pattern `b`.
    pub fn is_equal(
        &mut self,
        a: &Value<'a>,
        b: &Value<'a>,
        is_operator: bool,
    ) -> Run<'a, Condition> {
        let (a, b) = (self.peel(a.clone())?, self.peel(b.clone())?);
        let origin = self.origin("comparison");
        let inner = |this: &mut Self, a: &Value<'a>, b: &Value<'a>| {
            this.nested(this.at, |this| this.is_equal(a, b, is_operator))
        };
        let result = match (&a, &b) {
            (Value::Unit, Value::Unit) => Value::bool(true),
            (Value::Int(a), Value::Int(b)) => self.integer_operation(Operator::Equal, *a, *b)?,
            (Value::Bool(a), Value::Bool(b)) => self.bool_operation(Operator::Equal, *a, *b)?,
            _ if a.bits().is_some() => self.bit_operation(Operator::Equal, &a, &b)?,
            (Value::Unknown(_), _) => return self.mismatch("a known value", &a),
            (Value::SymbolicInt(_), _) | (_, Value::SymbolicInt(_)) => {
                self.symbolic_operation(Operator::Equal, &a, &b)?
            }
            (Value::Choice(_), _) => {
                self.split(&a, &mut |this, a| inner(this, a, &b).map(Value::Bool))?
            }
            (_, Value::Choice(_)) => {
                self.split(&b, &mut |this, b| inner(this, &a, b).map(Value::Bool))?
            }
            (Value::Record(shape, _), _)
                if is_operator
                    && !(shape.adt.derives("PartialEq")
                        && matches!(&b, Value::Record(other, _) if other.adt == shape.adt)) =>
            {
                self.call_operator("eq", vec![a.clone().shared(), b.clone().shared()])?
            }
            _ => match a.parts().zip(b.parts()) {
                Some((x, y)) => {
                    self.same_type(&a, &b)?;
                    let is_other_variant = matches!((&a, &b), (Value::Record(a, _), Value::Record(b, _)) if !a.is_like(b));
                    if is_other_variant && x.len() + y.len() > 0 {
                        // A `None` may not know what it would hold, and rustc gives that to the other.
                        self.known.types.doubt();
                    }
                    let mut all = Condition::Known(!is_other_variant && x.len() == y.len());
                    for (x, y) in x.iter().zip(y.iter()).take_while(|_| !is_other_variant) {
                        let ty = self.type_of(x)?;
                        if is_operator && self.written_impl(&ty, "PartialEq", "ne")? {
                            return self.refuse(
                                "the library may compare these parts by their own `ne`",
                                "compare them one by one",
                            );
                        }
                        let is_equal = inner(self, x, y)?;
                        all = self.builder.and(all, is_equal, origin);
                    }
                    Value::Bool(all)
                }
                None => self.float_operation(Operator::Equal, &a, &b)?,
            },
        };
        self.truth(result)
    }

    pub fn unary(&mut self, unary: &'a ExprUnary, expected: &Ty<'a>) -> Run<'a> {
        let is_negation = matches!(unary.op, UnOp::Neg(_));
        if let (
            true,
            Expr::Lit(ExprLit {
                lit: literal @ Lit::Int(digits),
                ..
            }),
        ) = (is_negation, self.unwrapped(&unary.expr)?)
        {
            // The least integer has no positive counterpart.
            let ty = self.literal_type(literal, digits.suffix())?;
            if !self.known.types.is_float(ty) {
                return self.integer(
                    digits
                        .base10_parse::<i128>()
                        .ok()
                        .and_then(i128::checked_neg),
                    ty,
                );
            }
        }
        let operand = self.eval(
            &unary.expr,
            if matches!(expected, Ty::Number(_)) {
                expected
            } else {
                &Ty::Any
            },
        )?;
        self.invert(is_negation, operand)
    }

    /// `-operand` or `!operand`.
    pub fn invert(&mut self, is_negation: bool, operand: Value<'a>) -> Run<'a> {
        let origin = self.origin("negation");
        match self.peel(operand.clone())? {
            value @ Value::Float(_) => {
                let ([node], ty) = self.operands([&value])?;
                Ok(Value::Float(Float {
                    node: self.builder.neg(node, origin),
                    ty,
                }))
            }
            Value::Bool(condition) => Ok(Value::Bool(self.builder.not(condition, origin))),
            value if value.bits().is_some() && !is_negation => self.bit_not(&value),
            Value::Int(int) if is_negation => self.integer(int.value.checked_neg(), int.ty),
            Value::Int(int) => self.wrapped(!int.value, int.ty),
            value @ Value::SymbolicInt(_) if is_negation => {
                let minus_one = Value::Int(Int {
                    value: -1,
                    ty: self.symbolic(&value)?.ty,
                });
                self.symbolic_operation(Operator::Mul, &value, &minus_one)
            }
            value @ Value::Choice(_) if !is_overloaded(&value) => self
                .split(&value, &mut |this, value| {
                    this.invert(is_negation, value.clone())
                }),
            Value::Record(..) | Value::Choice(_) => {
                self.call_operator(if is_negation { "neg" } else { "not" }, vec![operand])
            }
            value => self.mismatch("a number", &value),
        }
    }
}

/// Whether operators on the value come from an `impl`.
pub(crate) fn is_overloaded(value: &Value<'_>) -> bool {
    match value {
        Value::Choice(choice) => is_overloaded(&choice.then),
        Value::Unknown(unknown) => matches!(unknown.ty.filled(), Ty::Adt(Adt::Defined(_), _)),
        _ => value.parts().is_some(),
    }
}

fn is_comparison(operator: Operator) -> bool {
    matches!(operator.method(), "eq" | "ne" | "lt" | "le" | "gt" | "ge")
}
