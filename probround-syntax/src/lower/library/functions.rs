//! Calls of the functions of `std`, `libm` and `num_traits` that are understood.

use super::names::libm;
use super::types::{float_category, ARRAY_VEC, MAYBE_UNINIT};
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
            | ["std", "ptr", name @ ("read" | "read_unaligned" | "write" | "write_unaligned")] => {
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

    /// `Type::name(arguments)` from the standard library or `num_traits`.
    pub fn standard_function(
        &mut self,
        ty: &Ty<'a>,
        name: &str,
        mut arguments: Vec<Value<'a>>,
        expected: &Ty<'a>,
    ) -> Run<'a> {
        match (ty.filled(), name, &arguments[..]) {
            (Ty::Hole(_), _, []) => return self.needs_type(),
            (Ty::Adt(Adt::Library(owner @ (ARRAY_VEC | MAYBE_UNINIT)), _), ..) => {
                self.take_hint(ty, expected)?;
                let made = match *owner {
                    ARRAY_VEC => self.array_vec_function(ty, name, &arguments)?,
                    _ => self.uninit_function(&ty.part(0), name, &arguments)?,
                };
                if let Some(made) = made {
                    return Ok(made);
                }
            }
            (ty, "default", []) => return self.default(ty),
            (_, "try_from", [value]) => return self.try_convert(value.clone(), ty),
            (Ty::Number(number), ..) => {
                if let Some(value) = self.number_function(*number, name, &arguments, expected)? {
                    return Ok(value);
                }
            }
            (Ty::Array(_), "new", []) | (Ty::Array(_), "with_capacity", [_]) => {
                return Ok(self.empty_vector())
            }
            (Ty::Array(_), "from_iter", [items]) => {
                let items = self.iterate(items.clone())?;
                return self
                    .collected(&items)
                    .and_then(|items| self.coerce(items, ty));
            }
            (Ty::Array(_), "from_slice" | "from_buf" | "from_vec", [items]) => {
                return self
                    .peel(items.clone())
                    .and_then(|items| self.clone_of(items));
            }
            (Ty::Tuple(_), "from", [Value::Array(parts)]) => {
                return self.coerce(Value::Tuple(parts.clone()), ty)
            }
            (Ty::Array(_), "from", [Value::Tuple(parts)]) => {
                return self.coerce(Value::Array(parts.clone()), ty)
            }
            (_, "from", [value]) => {
                return self
                    .peel(value.clone())
                    .and_then(|value| self.coerce(value, ty))
            }
            _ => {}
        }
        if !arguments.is_empty() {
            let receiver = self.type_of(&arguments[0])?;
            if self.fits(&receiver, ty)? {
                arguments[0] = self.coerce(arguments[0].clone(), ty)?;
                return self.call_standard(name, arguments, expected);
            }
        }
        let help = match name.contains(char::is_lowercase) {
            true => "only this file is followed: move the definition here, or write it out",
            false => "state its value with `given(...)`",
        };
        Err(self.unseen(format!("cannot see `{name}`"), help).into())
    }

    /// A function of a float or integer type that takes no receiver.
    fn number_function(
        &mut self,
        ty: Numeric,
        name: &str,
        arguments: &[Value<'a>],
        expected: &Ty<'a>,
    ) -> Run<'a, Option<Value<'a>>> {
        let is_float = self.known.types.is_float(ty);
        if self.context.unseen_bound.is_some() {
            self.check_float_library(name)?;
        }
        let source = name.strip_prefix("from_").and_then(Numeric::named);
        let value = match (name, arguments, source) {
            ("from_bits", [bits], _) if is_float => {
                let unsigned = Ty::Number(self.bits_type(ty));
                let bits = self.coerce(bits.clone(), &unsigned)?;
                self.with_same_bits(&bits, ty)?
            }
            ("neg_zero", [], _) if is_float => self.exact_float(-0.0, ty),
            ("zero", [], _) => self.small_number(0, ty)?,
            ("one", [], _) => self.small_number(1, ty)?,
            // `NumCast::from` and `FromPrimitive`
            ("from", [value], _) if matches!(expected.filled(), Ty::Adt(Adt::Option, _)) => {
                self.checked_cast(value, ty)?
            }
            (_, [value], Some(source)) => {
                let value = self.coerce(value.clone(), &Ty::Number(source))?;
                self.checked_cast(&value, ty)?
            }
            ("from", [value], _) => self.convert_from(value, ty)?,
            (
                "epsilon" | "infinity" | "neg_infinity" | "nan" | "max_value" | "min_value"
                | "min_positive_value",
                [],
                _,
            ) => {
                return self
                    .primitive_constant(ty, &name.trim_end_matches("_value").to_uppercase());
            }
            (_, [], _) if is_float => return self.named_float(name, ty),
            _ => return Ok(None),
        };
        Ok(Some(value))
    }
}
