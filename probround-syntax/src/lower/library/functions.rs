//! Calls of the functions of `std`, `libm` and `num_traits` that are understood.

use super::names::libm;
use super::types::float_category;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::callable::Callable;
use crate::lower::values::function::Function;
use crate::lower::values::iter::Iter;
use crate::lower::values::list::List;
use crate::lower::values::location::Location;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::stream::Stream;
use crate::lower::values::trait_table::LibraryTrait;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::{Range, Value};
use std::rc::Rc;
use syn::Path;

/// The types of the first parameters of `function`, as far as its name tells them.
pub(crate) fn parameter_types<'a>(function: &Function) -> Vec<Ty<'a>> {
    match function {
        Function::Libm("ldexp", ty) => vec![Ty::Number(*ty), Ty::Number(Numeric::I32)],
        Function::Libm(_, ty) => vec![Ty::Number(*ty); 3],
        Function::Intrinsic(name) => super::simd::parameter_types(name),
        _ => Vec::new(),
    }
}

impl<'a> Machine<'a> {
    /// The const or function at `path`, if it is understood and belongs to no type.
    pub fn library_value(
        &mut self,
        path: &[String],
        written: &'a Path,
    ) -> Run<'a, Option<Value<'a>>> {
        let names: Vec<&str> = path.iter().map(String::as_str).gather();
        let function = match names[..] {
            ["std", float, "consts", name] | [float, "consts", name] => {
                return Numeric::named(float).map_or(Ok(None), |ty| self.named_float(name, ty));
            }
            ["libm", name] => match libm(name) {
                Some((method, ty)) => Function::Libm(method, ty),
                None => {
                    return self.refuse(
                        format!("`libm::{name}` is not supported"),
                        "write it with the supported functions",
                    )
                }
            },
            ["std", "array", "from_fn"] => Function::ArrayFromFn,
            ["std", "iter", "once"] => Function::Once,
            ["std", "hint", "black_box"] | ["std", "convert", "identity"] => Function::Identity,
            ["Box", "new"] => Function::Boxed,
            ["drop"] | ["std", "mem", "drop"] => Function::Drop,
            ["std", "marker", "PhantomData"] => return Ok(Some(Value::Unit)),
            ["std", "iter", "successors"] => Function::Successors,
            ["std", "iter", "zip"] => Function::Zip,
            ["std", "iter", "repeat" | "repeat_n"] => Function::Repeat,
            ["std", "mem", "replace"] => Function::Replace,
            ["std", "mem", "swap"] => Function::Swap,
            ["std", "mem", "take"] => Function::Take,
            ["std", "mem", "transmute"] => Function::Transmute,
            ["size_of"] | ["std", "mem", "size_of"] => Function::SizeOf,
            ["std", "iter", "empty"] => Function::Empty,
            ["std", "iter", name @ ("from_fn" | "repeat_with")] => {
                Function::Generate(name == "from_fn")
            }
            ["std", "ops", "RangeInclusive", "new"] => Function::InclusiveRange,
            ["std", "num", "FpCategory", name] => return Ok(Some(float_category(name))),
            ["std", "arch", "x86" | "x86_64" | "aarch64", name] => {
                Function::Intrinsic(name.to_owned())
            }
            ["std", "cmp", name @ ("min" | "max")]
            | ["std", "ptr", name @ ("read" | "read_unaligned" | "read_volatile" | "write" | "write_unaligned")] => {
                Function::Method(name.to_owned())
            }
            ["num_traits" | "num", name @ ("abs" | "abs_sub" | "signum" | "pow" | "clamp" | "clamp_min" | "clamp_max")]
            | ["num_traits" | "num", "sign" | "pow", name @ ("abs" | "abs_sub" | "signum" | "pow")] => {
                Function::NumTraits(name.to_owned())
            }
            ["num_traits" | "num", name @ ("zero" | "one")]
            | ["num_traits", "identities", name @ ("zero" | "one")] => {
                Function::OfResult(name.to_owned())
            }
            ["num_traits" | "num", .., "cast"] => Function::OfResult("from".to_owned()),
            [.., owner, name] if LibraryTrait::at(&path[..path.len() - 1]).is_some() => {
                if matches!(
                    owner,
                    "Default"
                        | "From"
                        | "NumCast"
                        | "Zero"
                        | "One"
                        | "FloatConst"
                        | "FromPrimitive"
                ) {
                    Function::OfResult(name.to_owned())
                } else {
                    Function::Method(name.to_owned())
                }
            }
            _ => return Ok(None),
        };
        let with_arguments = written
            .segments
            .iter()
            .rfind(|segment| !segment.arguments.is_none());
        let is_converted_to = matches!(&function, Function::Method(name) if name == "into");
        let types = self.arguments_of(if is_converted_to {
            with_arguments
        } else {
            written.segments.last()
        })?;
        Ok(Some(Callable::Library(function, types).into()))
    }

    /// Whether `callable` converts from any float, so that a literal argument is an `f64`.
    pub fn takes_any_number(&self, callable: &Callable<'a>, expected: &Ty<'a>) -> bool {
        matches!(callable, Callable::Library(Function::OfResult(name), _) if name == "from")
            && matches!(expected.filled(), Ty::Adt(Adt::Option, _))
    }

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
            (Function::Boxed, [value @ (Value::Float(_) | Value::Int(_) | Value::Array(_))])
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
            (Function::SizeOf, []) if !types.is_empty() => {
                let blank = self.blank(&types[0])?;
                Ok(Value::usize(self.layout(&blank)?.size))
            }
            (Function::Libm("abs_sub", ty), [x, _]) => {
                self.coerce(x.clone(), &Ty::Number(*ty))?;
                self.call_standard("abs_sub", arguments, expected)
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
