//! Calls of the free functions that have a model.

use crate::lower::machine::{Machine, Run};
use crate::lower::values::function::Function;
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location::Location;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::stream::Stream;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Range, Value};
use std::rc::Rc;

impl<'a> Machine<'a> {
    pub fn call_library(
        &mut self,
        function: &Function,
        types: &[Ty<'a>],
        arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        match (function, &arguments[..]) {
            (Function::Libm("ldexp", ty), [x, exponent]) => {
                let limit = if *ty == Numeric::F32 { 126 } else { 1022 };
                let exponent = self.integer_of(exponent, Numeric::I32)?;
                if exponent.abs() > limit {
                    return self.refuse(
                        format!("a scaling by more than 2^{limit} is not supported"),
                        "scale in two steps",
                    );
                }
                let factor =
                    self.exact_float(f64::from_bits(((1023 + exponent) as u64) << 52), *ty);
                self.float_operation(Operator::Mul, x, &factor)
            }
            // A box stands for its content, so that must have no `*` of its own.
            (
                Function::Boxed,
                [value @ (Value::Float(_) | Value::Int(_) | Value::Array(_) | Value::Callable(_))],
            )
            | (Function::Identity, [value]) => Ok(value.clone()),
            (Function::Intrinsic(name), _) => self.intrinsic(name, types, arguments),
            (Function::NumTraits(name), _) => self.num_traits_function(name, &arguments),
            (Function::Generate(is_optional), [function]) => {
                self.known.types.doubt();
                Ok(Iter::streaming(Stream::Generated(function.clone(), *is_optional)).into())
            }
            (Function::Empty, []) => Ok(Iter::owning(List::new()).into()),
            (Function::InclusiveRange, [start, end]) => {
                self.same_type(start, end)?;
                Ok(Value::Range(Rc::new(Range {
                    start: Some(start.clone()),
                    end: Some(end.clone()),
                    is_inclusive: true,
                })))
            }
            (Function::Transmute, [value]) => self.transmute(value, types, expected),
            (Function::Cast, [value]) => {
                let result = self.transmute(value, types, expected)?;
                match self.layout(&result)?.size == self.layout(value)?.size {
                    true => Ok(result),
                    false => self.panic(),
                }
            }
            (Function::SizeOf, []) if !types.is_empty() => {
                let blank = self.blank(&types[0])?;
                Ok(Value::usize(self.layout(&blank)?.size))
            }
            (Function::Libm("abs_sub", ty), [x, _]) => {
                self.coerce(x.clone(), &Ty::Number(*ty))?;
                self.call_standard("abs_sub", arguments, expected)
            }
            (Function::Libm("modf", ty), [x]) => {
                let x = self.coerce(x.clone(), &Ty::Number(*ty))?;
                let fraction = self.call_standard("fract", vec![x.clone()], &Ty::Any)?;
                Ok(Value::pair(
                    self.call_standard("copysign", vec![fraction, x.clone()], &Ty::Any)?,
                    self.call_standard("trunc", vec![x], &Ty::Any)?,
                ))
            }
            (Function::OfPair(name), [a, b, order]) => {
                self.same_type(a, b)?;
                let both = Iter::owning(vec![a.clone(), b.clone()].into()).into();
                let chosen = self.call_standard(name, vec![both, order.clone()], &Ty::Any)?;
                self.call_standard("unwrap", vec![chosen], &Ty::Any)
            }
            // All that can be done with one is to compare it with another.
            (Function::Discriminant, [value]) => {
                let value = self.dereference(value.clone())?;
                self.split(
                    &value,
                    &mut |this, variant| match (variant, variant.as_case()) {
                        (Value::Record(..), Some(case)) => Ok(Value::usize(case)),
                        _ => this.mismatch("a variant of an enum", variant),
                    },
                )
            }
            (Function::Drop, [_]) => Ok(Value::Unit),
            (Function::Successors, [first, next]) => {
                self.known.types.doubt();
                Ok(Iter::streaming(Stream::Successors(first.clone(), next.clone())).into())
            }
            (Function::Zip, [first, second]) => {
                let first = self.iterate(first.clone())?;
                self.call_standard("zip", vec![first.into(), second.clone()], expected)
            }
            (Function::Repeat, [item, count]) => Ok(Iter::repeat(self.clone_of(item.clone())?)
                .take(self.count(count)? as i128)
                .into()),
            (Function::Libm(method, ty), [x, rest @ ..]) => {
                let x = self.coerce(x.clone(), &Ty::Number(*ty))?;
                self.float_method(method, &x, rest)?
                    .map_or_else(|| self.no_method(method, &x), Ok)
            }
            (Function::Method(name), [source])
                if name.starts_with("read") && source.is_reference() =>
            {
                self.dereference(source.clone())
            }
            (Function::Method(name), _) if name == "into" && !types.is_empty() => {
                self.call_standard(name, arguments, &types[0])
            }
            (Function::Method(name), _) => self.call_standard(name, arguments, expected),
            (Function::OfResult(name), _) => {
                let is_checked = name.starts_with("from")
                    && matches!(expected.filled(), Ty::Adt(Adt::Option, _));
                match types
                    .last()
                    .cloned()
                    .unwrap_or_else(|| {
                        if is_checked {
                            expected.part(0)
                        } else {
                            expected.clone()
                        }
                    })
                    .filled()
                {
                    Ty::Any | Ty::Hole(_) => self.await_type(self.untyped()),
                    ty => self.call_associated(ty, name, None, arguments, expected),
                }
            }
            (Function::ArrayFromFn, [function]) => {
                let ty = Ty::array(Ty::hole(), Ty::hole());
                if let [element, len, ..] = types {
                    self.equate(&ty, &Ty::array(element.clone(), len.clone()))?;
                }
                self.take_hint(&ty, expected)?;
                if matches!(ty.part(1).filled(), Ty::Hole(_)) {
                    return self.await_type(self.untyped());
                }
                let indices = (0..self.length(&ty)?).map(Value::usize).collect();
                let array = self.map_array(&indices, function, &ty.part(0))?;
                self.coerce(array, &ty)
            }
            (Function::Once, [item]) => Ok(Iter::repeat(item.clone()).take(1).into()),
            (Function::Repeat, [item]) => Ok(Iter::repeat(self.clone_of(item.clone())?).into()),
            (Function::Replace, [target, new]) => self.replace(target, new.clone()),
            (Function::Take, [target]) => {
                let ty = self.type_of(target)?.part(0);
                if matches!(ty, Ty::Array(_)) {
                    return self.refuse(
                        "`take` of an array or vector is not supported",
                        "use `replace`",
                    );
                }
                let default = self.default(&ty)?;
                self.replace(target, default)
            }
            (Function::Swap, [a, b]) => {
                let old = self.replace(a, self.dereference(b.clone())?)?;
                self.replace(b, old).map(|_| Value::Unit)
            }
            _ => self.refuse(
                "this function is not supported with these arguments",
                "write out what it does",
            ),
        }
    }

    fn replace(&mut self, target: &Value<'a>, new: Value<'a>) -> Run<'a> {
        let Value::Mutable(place) = target else {
            return self.mismatch("a mutable reference", target);
        };
        let old = self.read(&Location::Place((**place).clone()))?;
        self.overwrite(place, new).map(|()| old)
    }
}
