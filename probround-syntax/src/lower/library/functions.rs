//! The paths of the consts and functions of `std`, `libm` and `num_traits` that are understood.

use super::names::libm;
use super::types::float_category;
use crate::gather::Gather;
use crate::lower::machine::{Machine, Run};
use crate::lower::values::callable::Callable;
use crate::lower::values::function::Function;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::shape::Adt;
use crate::lower::values::trait_table::LibraryTrait;
use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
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
            ["libm", "Libm", name] => {
                let types = self.arguments_of(written.segments.iter().nth_back(1))?;
                match (libm(name), types.first().map(Ty::filled)) {
                    (Some((method, _)), Some(Ty::Number(ty))) => Function::Libm(method, *ty),
                    _ => return Ok(None),
                }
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
            ["std", "cmp", name @ ("max_by" | "min_by" | "max_by_key" | "min_by_key")] => {
                Function::OfPair(name.to_owned())
            }
            ["std", "mem", "discriminant"] => Function::Discriminant,
            ["std", "mem", "replace"] => Function::Replace,
            ["std", "mem" | "ptr", "swap"] => Function::Swap,
            ["std", "mem", "take"] => Function::Take,
            ["bytemuck", "cast" | "must_cast"] => Function::Cast,
            ["std", "mem", "transmute"] => Function::Transmute,
            ["size_of"] | ["std", "mem", "size_of"] => Function::SizeOf,
            ["std", "iter", "empty"] => Function::Empty,
            ["std", "iter", name @ ("from_fn" | "repeat_with")] => {
                Function::Generate(name == "from_fn")
            }
            ["std", "ops", "RangeInclusive", "new"] => Function::InclusiveRange,
            ["std", "num", "FpCategory", name] => return Ok(Some(float_category(name))),
            ["std", "arch", "x86" | "x86_64" | "aarch64", name] => {
                if let Some(value) = super::simd::constant(name) {
                    return self.integer(Some(value), Numeric::I32).map(Some);
                }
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
}
