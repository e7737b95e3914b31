//! The names that `std`, `libm` and `num_traits` are known to have.

use crate::gather::Gather;
use crate::lower::values::numeric::Numeric;
use crate::lower::values::operator::Operator;
use crate::lower::values::shape::Adt;
use crate::lower::values::ty::Ty;
use probround_core::Real;

/// The `f64` functions of `libm` whose names are not those of the methods.
const RENAMED: [(&str, &str); 15] = [
    ("ldexp", "ldexp"),
    ("scalbn", "ldexp"),
    ("expm1", "exp_m1"),
    ("fabs", "abs"),
    ("fdim", "abs_sub"),
    ("fma", "mul_add"),
    ("fmax", "max"),
    ("fmin", "min"),
    ("fmod", "rem"),
    ("log", "ln"),
    ("log1p", "ln_1p"),
    ("pow", "powf"),
    ("rint", "round_ties_even"),
    ("roundeven", "round_ties_even"),
    ("sincos", "sin_cos"),
];

const SAME_NAME: &str =
    "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp \
    exp10 exp2 floor hypot log10 log2 modf round sin sinh sqrt tan tanh trunc";

fn lists(words: &'static str, word: &str) -> Option<&'static str> {
    words.split(' ').find(|own| *own == word)
}

/// The method that a function of `libm` equals, and its float type.
pub(crate) fn libm(name: &str) -> Option<(&'static str, Numeric)> {
    let double = |name: &str| {
        RENAMED
            .iter()
            .find(|(own, _)| *own == name)
            .map(|(_, method)| *method)
            .or(lists(SAME_NAME, name))
    };
    let single = || double(name.strip_suffix('f')?).map(|method| (method, Numeric::F32));
    double(name)
        .map(|method| (method, Numeric::F64))
        .or_else(single)
}

/// Whether the module at `path` has `name`, as far as that is known.
pub(crate) fn exports(path: &[String], name: &str) -> Option<bool> {
    let names: Vec<&str> = path.iter().map(String::as_str).gather();
    match names[..] {
        ["std", "f32" | "f64", "consts"] => Some(Real::named(name).is_some()),
        ["std", "cmp", "Ordering"] => Some(matches!(name, "Less" | "Equal" | "Greater")),
        ["std", "ops"] => Some(
            Operator::named(&name.to_lowercase().replace("assign", "")).is_some()
                && name.starts_with(char::is_uppercase)
                || matches!(name, "Neg" | "Range" | "RangeInclusive"),
        ),
        ["std", "f32" | "f64"] => {
            Some(name == "consts" || (is_float_member(name) && !name.contains(char::is_lowercase)))
        }
        ["std", "arch", architecture] => super::simd::exports(architecture, name),
        ["std", "num", "FpCategory"] => Some(matches!(
            name,
            "Nan" | "Infinite" | "Zero" | "Subnormal" | "Normal"
        )),
        ["libm"] => (name == "Libm" || libm(name).is_some()).then_some(true),
        _ => None,
    }
}

/// Whether the standard library has an inherent function of this name for a `kind` of type, which
/// is the first word of a line of `inherent.txt`. `None` if that depends on the compiler's version,
/// or on more than the kind.
pub(crate) fn is_inherent_to(kind: &str, name: &str) -> Option<bool> {
    let line = include_str!("inherent.txt")
        .lines()
        .find(|line| line.split(' ').next() == Some(kind))?;
    for (start, _) in line.match_indices(name) {
        let (before, after) = (&line[..start], &line[start + name.len()..]);
        match after.chars().next().filter(|_| before.ends_with(' ')) {
            Some('?') => return None,
            Some(' ') => return Some(true),
            None if before.ends_with(' ') => return Some(true),
            _ => {}
        }
    }
    Some(false)
}

/// Whether the standard type `ty` has an inherent function of this name, in a crate that links
/// `std`. `None` if that is not certain. An array has those of its slice, and may be a vector.
pub(crate) fn has_inherent(ty: &Ty<'_>, name: &str) -> Option<bool> {
    let kinds: &[&str] = match ty.filled() {
        Ty::Number(number) => match number.name().chars().next() {
            Some('f') => &["float"],
            Some('i') => &["signed"],
            Some('u') => &["unsigned"],
            _ => &["float", "signed", "unsigned"],
        },
        Ty::Bool => &["bool"],
        Ty::Array(_) => match is_inherent_to("slice", name)? {
            true => return Some(true),
            false => &["slice", "array", "Vec", "VecDeque"],
        },
        Ty::Range { is_inclusive, .. } if *is_inclusive => &["RangeInclusive"],
        Ty::Range { .. } => &["Range"],
        Ty::Adt(Adt::Option, _) => &["Option"],
        Ty::Adt(Adt::Result, _) => &["Result"],
        Ty::Adt(Adt::Ordering, _) => &["Ordering"],
        Ty::Tuple(_) | Ty::Reference { .. } => return Some(false),
        _ => return None,
    };
    let answer = is_inherent_to(kinds[0], name);
    answer.filter(|_| {
        kinds[1..]
            .iter()
            .all(|kind| is_inherent_to(kind, name) == answer)
    })
}

/// Whether a method of this name may take `&mut self`.
pub(crate) fn is_changing(name: &str) -> bool {
    const STARTS: &str = "append clear clone_from copy_from copy_within dedup drain extend fill \
        get_or_insert insert make_contiguous next nth pop push remove replace resize retain \
        reverse rotate_ select_nth set_ sort split_off swap take truncate try_extend try_push";
    name.ends_with("_mut")
        || name.ends_with("_assign")
        || STARTS.split(' ').any(|start| name.starts_with(start))
}

/// Whether the first type in the turbofish of this method is that of its result.
pub(crate) fn is_about_result(name: &str) -> bool {
    lists("cast collect partition product sum to_int_unchecked", name).is_some()
}

/// Whether it is one of the standard macros that are understood.
pub(crate) fn is_standard_macro(name: &str) -> bool {
    let names =
        "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq debug_assert_ne eprint \
        eprintln format matches module_path panic print println stringify todo unimplemented unreachable vec";
    lists(names, name).is_some()
}

/// Whether floats have this method even without `std`.
pub(crate) fn is_core_method(name: &str) -> bool {
    is_inherent_to("core-float", name) == Some(true)
}

/// Whether `f32` has a function or const of this name.
pub(crate) fn is_float_member(name: &str) -> bool {
    is_inherent_to("float", name) == Some(true)
        || lists(
            "from default EPSILON MAX MIN MIN_POSITIVE INFINITY NEG_INFINITY NAN",
            name,
        )
        .is_some()
}
