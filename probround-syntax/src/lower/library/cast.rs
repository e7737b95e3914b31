//! Conversions between numbers: `as`, `from` and `into`.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Float, Value};
use syn::{Expr, ExprCast, Stmt, UnOp};

impl<'a> Machine<'a> {
    pub fn cast_expr(&mut self, cast: &'a ExprCast, expected: &Ty<'a>) -> Run<'a> {
        let (value, ty) = (self.value(&cast.expr)?, self.ty(&cast.ty)?);
        self.take_hint(&ty, expected)?;
        let Some(target) = self.number_type(&ty)? else {
            return match ty.filled() {
                Ty::Reference { .. } | Ty::Bool => self.coerce(value, &ty),
                Ty::Adt(Adt::Library("*const" | "*mut"), _) => self.cast_pointer(&value, &ty),
                _ => self.refuse(
                    "this cast is not supported",
                    "cast to a float, integer or pointer type by name",
                ),
            };
        };
        if let Value::Float(Float { ty, .. })
        | Value::Int(crate::lower::values::value::Int { ty, .. }) = value
        {
            // rustc gives a lone literal the type that it is cast to, where it can.
            if ends_in_literal(&cast.expr) && self.known.types.can_unify(ty, target) {
                self.known.types.unify(ty, target);
            }
        }
        self.settle_closed(&cast.expr, &value);
        self.cast(&value, target)
    }

    /// Gives `value` the type `f64` if it has none and `expr` is only literals, for a place where
    /// nothing around `expr` has a say.
    pub fn settle_closed(&mut self, expr: &'a Expr, value: &Value<'a>) {
        if let Value::Float(float) = value {
            if !self.known.types.root(float.ty).is_primitive() && is_closed(expr) {
                self.known.types.unify(float.ty, Numeric::F64);
            }
        }
    }

    /// `value as target`
    pub fn cast(&mut self, value: &Value<'a>, target: Numeric) -> Run<'a> {
        let origin = self.origin("conversion");
        let node = match (value, self.known.types.is_float(target)) {
            (Value::Float(_), true) => {
                let ([node], _) = self.operands([value])?;
                self.builder
                    .convert(node, self.known.types.settle_used(target).format(), origin)
            }
            (Value::Int(int), true) => self.builder.integer(
                int.value,
                self.known.types.settle_used(target).format(),
                origin,
            ),
            (Value::Float(_), false) => return self.truncate(value, target),
            (Value::Int(int), false) => return self.wrapped(int.value, target),
            (Value::SymbolicInt(int), true) => {
                // The double may be a negative zero, which no integer converts to.
                let zero = self.builder.float(0.0, probround_core::Format::F64, origin);
                let signed = self.builder.add(int.node, zero, origin);
                self.builder.convert(
                    signed,
                    self.known.types.settle_used(target).format(),
                    origin,
                )
            }
            (Value::SymbolicInt(int), false) => return self.cast_symbolic(**int, target),
            (Value::Record(shape, _), false) => {
                return self
                    .discriminant(shape)
                    .and_then(|value| self.wrapped(value, target))
            }
            (Value::Bool(condition), _) => {
                return self.branch(
                    *condition,
                    &mut |this| this.small_number(1, target),
                    &mut |this| this.small_number(0, target),
                );
            }
            (Value::Choice(_), _) => {
                return self.split(value, &mut |this, value| this.cast(value, target))
            }
            (Value::Unknown(_), false) if value.bits().is_some() => {
                let own = self.scalar_type(value)?;
                if self.known.types.is_float(own) {
                    return self.mismatch("a number", value);
                }
                return self.moved_bits(value, 0, target);
            }
            _ => return self.mismatch("a number", value),
        };
        Ok(Value::Float(Float { node, ty: target }))
    }

    /// A float as an integer, which is known if both computations agree on it.
    fn truncate(&mut self, value: &Value<'a>, target: Numeric) -> Run<'a> {
        let ([node], _) = self.operands([value])?;
        match self
            .builder
            .known(node)
            .map(|(float, lo, hi)| [float, lo, hi].map(f64::trunc))
        {
            Some([float, lo, hi]) if float == lo && float == hi => self.saturated(float, target),
            _ => self.truncated(node, target),
        }
    }

    /// `From::from` for a float or integer type.
    pub fn convert_from(&mut self, value: &Value<'a>, target: Numeric) -> Run<'a> {
        // Among floats, only `f32` converts to `f32`.
        if let (Value::Float(float), Numeric::F32) = (value, self.known.types.root(target)) {
            self.known.types.unify(float.ty, target);
        }
        self.cast(value, target)
    }

    /// `ty::try_from(value)`, for an integer or an array.
    pub fn try_convert(&mut self, value: Value<'a>, ty: &Ty<'a>) -> Run<'a> {
        let (target, depth) = ty.peeled();
        match (self.peel(value.clone())?, target) {
            (Value::Int(int), Ty::Number(target)) if !self.known.types.is_float(*target) => {
                self.checked_conversion(int.value, *target)
            }
            (Value::SymbolicInt(int), Ty::Number(target))
                if !self.known.types.is_float(*target) =>
            {
                self.symbolic_conversion(*int, *target)
            }
            (cases @ Value::Choice(_), Ty::Number(_)) => {
                self.split(&cases, &mut |this, case| this.try_convert(case.clone(), ty))
            }
            (Value::Array(elements), Ty::Array(_)) if elements.len() == self.length(target)? => {
                let array = self.coerce(
                    if depth == 0 {
                        Value::Array(elements)
                    } else {
                        value
                    },
                    ty,
                )?;
                self.variant(Adt::Result, "Ok", Some(array))
            }
            (Value::Array(elements), Ty::Array(_)) => self.out_of_bounds(elements.len()),
            (_, Ty::Any | Ty::Hole(_)) => self.needs_type(),
            (value, _) => self.mismatch("a known integer or a slice", &value),
        }
    }

    /// `value.into()`
    pub fn convert_into(&mut self, value: Value<'a>, expected: &Ty<'a>) -> Run<'a> {
        match (&value, expected.filled()) {
            (Value::Text, _) => Ok(value),
            (Value::Float(_), Ty::Any | Ty::Hole(_)) => {
                let target = self.known.types.variable(self.at.address(), true);
                let refusal = self.refusal(
                    "cannot tell what this converts to",
                    "write `f64::from(...)`, or use `as`",
                );
                self.known.types.if_unsettled(target, refusal, false);
                self.convert_from(&value, target)
            }
            (_, Ty::Any | Ty::Hole(_)) => self.await_type(self.refusal(
                "cannot tell what this converts to",
                "name the type, as in `f64::from(...)`",
            )),
            _ => self.call_associated(expected, "from", None, vec![value], expected),
        }
    }
}

/// Whether `expr` is a literal, perhaps negated or at the end of a block.
fn ends_in_literal(mut expr: &Expr) -> bool {
    loop {
        expr = match expr {
            Expr::Lit(_) => return true,
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            Expr::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => &unary.expr,
            Expr::Block(syn::ExprBlock { block, .. })
            | Expr::Unsafe(syn::ExprUnsafe { block, .. })
            | Expr::Const(syn::ExprConst { block, .. }) => match block.stmts.last() {
                Some(Stmt::Expr(tail, None)) => tail,
                _ => return false,
            },
            _ => return false,
        };
    }
}

/// Whether `expr` is made of literals and operators alone.
fn is_closed(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Lit(_) => {}
            Expr::Group(group) => pending.push(&group.expr),
            Expr::Paren(paren) => pending.push(&paren.expr),
            Expr::Unary(unary) => pending.push(&unary.expr),
            Expr::Binary(binary) => pending.extend([&*binary.left, &*binary.right]),
            _ => return false,
        }
    }
    true
}
