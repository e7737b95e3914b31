//! `PartialOrd` and `Ord`: the standard and derived ones, and the methods that they provide.

use super::standard_method::Call;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::{Adt, Shape};
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use probround_core::Condition;

impl<'a> Machine<'a> {
    /// `a < b` or the like, for a type that has no such method in source.
    pub fn is_ordered(&mut self, operator: Operator, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        // A derived order of one number is that number's.
        if let (Value::Record(shape, fields), Some(x @ Value::Float(_)), Some(y)) =
            (a, a.at(&[0]), b.at(&[0]))
        {
            if shape.variant.is_empty() && fields.len() == 1 && shape.adt.derives("PartialOrd") {
                self.same_type(a, b)?;
                return self.float_operation(operator, x, y);
            }
        }
        let names: &[&str] = match operator {
            Operator::Less => &["Less"],
            Operator::LessOrEqual => &["Less", "Equal"],
            Operator::Greater => &["Greater"],
            _ => &["Greater", "Equal"],
        };
        let ordering = self.compared(a, b, false)?;
        self.is_among(&ordering, names).map(Value::Bool)
    }

    /// Whether an `Option<Ordering>` is one of these orderings.
    fn is_among(&mut self, ordering: &Value<'a>, names: &[&str]) -> Run<'a, Condition> {
        let (some, origin) = (self.sift(ordering, "Some")?, self.origin("comparison"));
        let mut any = Condition::Known(false);
        if let Some(ordering) = some.variant.as_ref().and_then(|some| some.at(&[0])) {
            for name in names {
                let is_it = self.sift(ordering, name)?.is_variant;
                any = self.builder.or(any, is_it, origin);
            }
        }
        Ok(self.builder.and(some.is_variant, any, origin))
    }

    /// `Ord::cmp`
    pub(super) fn total_order(&mut self, a: &Value<'a>, b: &Value<'a>) -> Run<'a> {
        let ordering = self.compared(a, b, true)?;
        let some = self.sift(&ordering, "Some")?.variant;
        match some.as_ref().and_then(|some| some.at(&[0])) {
            Some(ordering) => Ok(ordering.clone()),
            None => self.mismatch("an ordering", &ordering),
        }
    }

    /// `partial_cmp`, or `Some` of `cmp` if `is_total`.
    fn compared(&mut self, a: &Value<'a>, b: &Value<'a>, is_total: bool) -> Run<'a> {
        let (a, b) = (self.peel(a.clone())?, self.peel(b.clone())?);
        let (owner, method) = match is_total {
            true => ("Ord", "cmp"),
            false => ("PartialOrd", "partial_cmp"),
        };
        let ordering = match (a.sample(), b.sample()) {
            (Value::Int(_) | Value::SymbolicInt(_), _) => self.ordering(&a, &b)?,
            (Value::Float(_), _) => {
                let ordering = self.float_method("partial_cmp", &a, &[b])?;
                return ordering.map_or_else(|| self.no_method(method, &a), Ok);
            }
            (Value::Bool(_), _) => {
                let (a, b) = (self.cast(&a, Numeric::U32)?, self.cast(&b, Numeric::U32)?);
                self.ordering(&a, &b)?
            }
            (Value::Unit, _) => self.variant(Adt::Ordering, "Equal", None)?,
            (Value::Record(shape, _), _) if !shape.adt.derives(owner) => {
                let (ty, other) = (self.type_of(&a)?, [self.type_of(&b)?]);
                let parameters = &other[..usize::from(!is_total)];
                let arguments = vec![a.clone().shared(), b.shared()];
                match self.call_for(&ty, owner, parameters, method, arguments)? {
                    Some(ordering) if is_total => ordering,
                    Some(ordering) => return Ok(ordering),
                    None => return self.no_method(method, &a),
                }
            }
            _ => {
                self.same_type(&a, &b)?;
                return self.split(&a, &mut |this, a| {
                    this.split(&b, &mut |this, b| this.lexicographic(a, b, 0, is_total))
                });
            }
        };
        self.option(Some(ordering))
    }

    /// The order of the variants of `a` and `b`, then of their parts from `index` on, then of their
    /// lengths.
    fn lexicographic(
        &mut self,
        a: &Value<'a>,
        b: &Value<'a>,
        index: usize,
        is_total: bool,
    ) -> Run<'a> {
        let (Some(x), Some(y)) = (a.parts(), b.parts()) else {
            return self.mismatch("numbers, or tuples, arrays or structs of them", a);
        };
        let ranks = match (a, b, x.get(index).zip(y.get(index))) {
            (Value::Record(a, _), Value::Record(b, _), _) if !a.is_like(b) => {
                if x.len() + y.len() > 0 {
                    // A `None` may not know what it would hold, and rustc gives that to the other.
                    self.known.types.doubt();
                }
                (self.rank(a)?, self.rank(b)?)
            }
            (.., None) => (x.len() as i128, y.len() as i128),
            (.., Some((x, y))) => {
                self.check_no_own_operators(x)?;
                return self.nested(self.at, |this| {
                    let first = this.compared(x, y, is_total)?;
                    let is_tie = this.is_among(&first, &["Equal"])?;
                    this.branch(
                        is_tie,
                        &mut |this| this.lexicographic(a, b, index + 1, is_total),
                        &mut |_| Ok(first.clone()),
                    )
                });
            }
        };
        let name = format!("{:?}", ranks.0.cmp(&ranks.1));
        let ordering = self.variant(Adt::Ordering, &name, None)?;
        self.option(Some(ordering))
    }

    /// Refuses a part for which it matters whether `<` or `partial_cmp` is called.
    fn check_no_own_operators(&mut self, part: &Value<'a>) -> Run<'a, ()> {
        let ty = self.type_of(part)?;
        if let Value::Record(..) = self.peel(part.clone())?.sample() {
            for name in ["lt", "le", "gt", "ge"] {
                if self.written_impl(&ty, "PartialOrd", name)? {
                    return self.refuse(
                        format!("a part of this has its own `{name}`, which may be called"),
                        "compare the parts one by one",
                    );
                }
            }
        }
        Ok(())
    }

    /// Where a variant comes in the order of its enum.
    fn rank(&mut self, shape: &Shape<'a>) -> Run<'a, i128> {
        match (&shape.adt, shape.variant.as_str()) {
            (Adt::Option | Adt::Result, name) => Ok(matches!(name, "Some" | "Err").into()),
            _ => self.discriminant(shape),
        }
    }

    /// The methods of the `Ordering` that is this `variant`.
    pub(super) fn ordering_method(
        &mut self,
        variant: &str,
        call: &Call<'_, 'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        Ok(Some(match (call.name, &call.arguments[..], variant) {
            ("is_lt", ..) => Value::bool(variant == "Less"),
            ("is_le", ..) => Value::bool(variant != "Greater"),
            ("is_gt", ..) => Value::bool(variant == "Greater"),
            ("is_ge", ..) => Value::bool(variant != "Less"),
            ("is_eq", ..) => Value::bool(variant == "Equal"),
            ("is_ne", ..) => Value::bool(variant != "Equal"),
            ("reverse", [], "Less") => self.variant(Adt::Ordering, "Greater", None)?,
            ("reverse", [], "Greater") => self.variant(Adt::Ordering, "Less", None)?,
            ("then", [next], "Equal") => next.clone(),
            ("then_with", [next], "Equal") => self.call(next, Vec::new(), &Ty::Any)?,
            ("reverse" | "then" | "then_with", ..) => call.receiver.clone(),
            _ => return Ok(None),
        }))
    }

    /// The methods of the two traits, for anything but a float.
    pub(super) fn order_method(&mut self, call: &Call<'_, 'a>) -> Run<'a, Option<Value<'a>>> {
        let own = match call.is_borrowed {
            true => call.location.clone().into_item(),
            false => call.receiver.clone(),
        };
        let pick = |this: &mut Self, [a, b]: [&Value<'a>; 2], operator, then, otherwise| {
            let holds = this.operate(operator, a.clone(), b.clone())?;
            let holds = this.truth(holds)?;
            this.merge(holds, then, otherwise)
        };
        // `cmp::max` and `cmp::min` call the method, which source may define.
        if let ("max" | "min", Value::Record(..), [other]) =
            (call.name, &call.receiver, &call.arguments[..])
        {
            let (ty, arguments) = (self.type_of(&own)?, vec![own.clone(), other.clone()]);
            if let Some(result) = self.call_for(&ty, "Ord", &[], call.name, arguments)? {
                return Ok(Some(result));
            }
        }
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("partial_cmp", [other]) => self.compared(&own, other, false)?,
            ("cmp", [other]) => self.total_order(&own, other)?,
            ("max", [other]) => pick(self, [other, &own], Operator::Less, &own, other)?,
            ("min", [other]) => pick(self, [other, &own], Operator::Less, other, &own)?,
            _ => return Ok(None),
        }))
    }
}
