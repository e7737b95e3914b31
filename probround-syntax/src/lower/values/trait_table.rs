//! The traits of `std` and `num_traits`, whose source is not read: what each requires and declares.

use super::traits::Takes;
use crate::scope::Table;
use std::sync::OnceLock;

pub(crate) struct LibraryTrait {
    /// A module of `std`, `prelude` for the traits that are always in scope, or `num_traits`.
    module: &'static str,
    pub name: &'static str,
    pub parameters: Parameters,
    supertraits: &'static str,
    /// Each has a sign for how it takes `self`: none for by value, `&`, `!` for `&mut`, `:` for not
    /// at all, and `?` for not at all and returning `Option<Self>`. Types start with `=`.
    members: &'static str,
}

/// What a trait's type parameters stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parameters {
    None,
    /// This many arguments after the receiver. They default to `Self`.
    Operands(usize),
    /// What the argument after the receiver refers to. It defaults to `Self`.
    Compared,
    /// The only argument.
    Source,
    /// The result.
    Target,
    /// What the result refers to.
    Lent,
    /// The items of an iterator. It defaults to `Self`.
    Items,
}

macro_rules! traits {
    ($($module:ident $name:ident $($kind:ident $($count:literal)?)? : $supertraits:literal $members:expr;)*) => {
        [$(LibraryTrait {
            module: stringify!($module),
            name: stringify!($name),
            parameters: traits!(@ $($kind $($count)?)?),
            supertraits: $supertraits,
            members: $members,
        }),*]
    };
    (@) => { Parameters::None };
    (@ $kind:ident $($count:literal)?) => { Parameters::$kind $(($count))? };
}

/// What `Float`, `FloatCore` and `Real` share, and then `$more`.
macro_rules! real_members {
    ($($more:literal)*) => {
        concat!(
            ":min_value :min_positive_value :epsilon :max_value floor ceil round trunc fract abs \
            signum is_sign_positive is_sign_negative recip powi to_degrees to_radians max min ",
            $($more),*
        )
    };
}

static TRAITS: &[LibraryTrait] = &traits! {
    ops Add Operands 1: "" "add =Output";
    ops Sub Operands 1: "" "sub =Output";
    ops Mul Operands 1: "" "mul =Output";
    ops Div Operands 1: "" "div =Output";
    ops Rem Operands 1: "" "rem =Output";
    ops BitAnd Operands 1: "" "bitand =Output";
    ops BitOr Operands 1: "" "bitor =Output";
    ops BitXor Operands 1: "" "bitxor =Output";
    ops Shl Operands 1: "" "shl =Output";
    ops Shr Operands 1: "" "shr =Output";
    ops Neg: "" "neg =Output";
    ops Not: "" "not =Output";
    ops AddAssign Operands 1: "" "!add_assign";
    ops SubAssign Operands 1: "" "!sub_assign";
    ops MulAssign Operands 1: "" "!mul_assign";
    ops DivAssign Operands 1: "" "!div_assign";
    ops RemAssign Operands 1: "" "!rem_assign";
    ops BitAndAssign Operands 1: "" "!bitand_assign";
    ops BitOrAssign Operands 1: "" "!bitor_assign";
    ops BitXorAssign Operands 1: "" "!bitxor_assign";
    ops ShlAssign Operands 1: "" "!shl_assign";
    ops ShrAssign Operands 1: "" "!shr_assign";
    ops Index Operands 1: "" "&index =Output";
    ops IndexMut Operands 1: "Index" "!index_mut";
    ops Deref: "" "&deref =Target";
    ops DerefMut: "Deref" "!deref_mut";
    prelude Clone: "" "&clone !clone_from";
    prelude Copy: "Clone" "";
    prelude Default: "" ":default";
    prelude Drop: "" "";
    prelude Sized: "" "";
    prelude Send: "" "";
    prelude Sync: "" "";
    prelude Unpin: "" "";
    prelude Fn: "FnMut" "";
    prelude FnMut: "FnOnce" "";
    prelude FnOnce: "" "=Output";
    prelude PartialEq Compared: "" "&eq &ne";
    prelude Eq: "PartialEq" "";
    prelude PartialOrd Compared: "PartialEq" "&partial_cmp &lt &le &gt &ge";
    prelude Ord: "Eq PartialOrd" "&cmp max min clamp";
    prelude From Source: "" ":from";
    prelude Into Target: "" "into";
    prelude TryFrom Source: "" ":try_from =Error";
    prelude TryInto Items: "" "try_into =Error";
    prelude AsRef Lent: "" "&as_ref";
    prelude AsMut Lent: "" "!as_mut";
    prelude ToOwned: "" "&to_owned &clone_into =Owned";
    prelude ToString: "" "&to_string";
    prelude IntoIterator: "" "into_iter =Item =IntoIter";
    prelude FromIterator Items: "" ":from_iter";
    prelude Extend Items: "" "!extend";
    prelude Iterator: "" "=Item !next &size_hint count last !nth step_by chain zip map for_each \
        filter filter_map enumerate peekable skip_while take_while map_while skip take scan \
        flat_map flatten fuse inspect !by_ref collect partition !try_fold !try_for_each fold \
        reduce !all !any !find !find_map !position !rposition max min max_by_key max_by \
        min_by_key min_by rev unzip copied cloned cycle sum product cmp partial_cmp eq ne lt le \
        gt ge is_sorted is_sorted_by is_sorted_by_key";
    prelude DoubleEndedIterator: "Iterator" "!next_back !nth_back !try_rfold rfold !rfind";
    prelude ExactSizeIterator: "Iterator" "&len";
    iter Sum Items: "" ":sum";
    iter Product Items: "" ":product";
    borrow Borrow Lent: "" "&borrow";
    borrow BorrowMut Lent: "Borrow" "!borrow_mut";
    fmt Debug: "" "&fmt";
    fmt Display: "" "&fmt";
    hash Hash: "" "&hash";
    num_traits Zero: "Add" ":zero !set_zero &is_zero";
    num_traits One: "Mul" ":one !set_one &is_one";
    num_traits ConstZero: "Zero" ":ZERO";
    num_traits ConstOne: "One" ":ONE";
    num_traits Bounded: "" ":min_value :max_value";
    num_traits NumOps Operands 2: "Add Sub Mul Div Rem" "";
    num_traits NumAssignOps Operands 1: "AddAssign SubAssign MulAssign DivAssign RemAssign" "";
    num_traits Num: "PartialEq Zero One NumOps" "";
    num_traits NumAssign: "Num NumAssignOps" "";
    num_traits Signed: "Num Neg" "&abs &abs_sub &signum &is_positive &is_negative";
    num_traits Unsigned: "Num" "";
    num_traits PrimInt: "Num Copy NumCast Bounded Ord Not BitAnd BitOr BitXor" "count_ones \
        count_zeros leading_zeros trailing_zeros rotate_left rotate_right swap_bytes pow";
    num_traits ToPrimitive: "" "&to_f32 &to_f64 &to_isize &to_i8 &to_i16 &to_i32 &to_i64 &to_i128 \
        &to_usize &to_u8 &to_u16 &to_u32 &to_u64 &to_u128";
    num_traits FromPrimitive: "" "?from_f32 ?from_f64 ?from_isize ?from_i8 ?from_i16 ?from_i32 \
        ?from_i64 ?from_i128 ?from_usize ?from_u8 ?from_u16 ?from_u32 ?from_u64 ?from_u128";
    num_traits NumCast: "ToPrimitive" "?from";
    num_traits AsPrimitive Target: "Copy" "as_";
    num_traits Inv: "" "inv =Output";
    num_traits Pow Operands 1: "" "pow =Output";
    num_traits MulAdd Operands 2: "" "mul_add =Output";
    num_traits MulAddAssign Operands 2: "" "!mul_add_assign";
    num_traits Euclid: "Div Rem" "&div_euclid &rem_euclid &div_rem_euclid";
    num_traits TotalOrder: "" "&total_cmp";
    num_traits FloatConst: "" ":E :FRAC_1_PI :FRAC_1_SQRT_2 :FRAC_2_PI :FRAC_2_SQRT_PI :FRAC_PI_2 \
        :FRAC_PI_3 :FRAC_PI_4 :FRAC_PI_6 :FRAC_PI_8 :LN_10 :LN_2 :LOG10_E :LOG2_E :PI :SQRT_2 \
        :TAU :LOG10_2 :LOG2_10";
    num_traits Float: "Num Copy NumCast PartialOrd Neg" real_members!(
        ":nan :infinity :neg_infinity :neg_zero is_nan is_infinite is_finite is_normal \
        is_subnormal classify integer_decode clamp copysign mul_add powf sqrt exp exp2 ln log \
        log2 log10 abs_sub cbrt hypot sin cos tan asin acos atan atan2 sin_cos exp_m1 ln_1p sinh \
        cosh tanh asinh acosh atanh");
    num_traits FloatCore: "Num Copy NumCast PartialOrd Neg" real_members!(
        ":nan :infinity :neg_infinity :neg_zero is_nan is_infinite is_finite is_normal \
        is_subnormal classify integer_decode clamp");
    num_traits Real: "Num Copy NumCast PartialOrd Neg" real_members!(
        "mul_add powf sqrt exp exp2 ln log log2 log10 abs_sub cbrt hypot sin cos tan asin acos \
        atan atan2 sin_cos exp_m1 ln_1p sinh cosh tanh asinh acosh atanh");
    num_traits NumRef: "Num" "";
};

impl PartialEq for LibraryTrait {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl LibraryTrait {
    /// The traits that have a function or const of this name.
    pub fn declaring(name: &str) -> Vec<&'static Self> {
        static INDEX: OnceLock<Table<Vec<&'static LibraryTrait>, String>> = OnceLock::new();
        let index = INDEX.get_or_init(|| {
            let mut index = Table::default();
            for own in TRAITS {
                for member in own.members.split(' ').filter(|own| !own.starts_with('=')) {
                    let name = member.trim_start_matches(['&', '!', ':', '?']).to_owned();
                    index.get_or_insert_with(name, Vec::new).push(own);
                }
            }
            index
        });
        index.get(name).cloned().unwrap_or_default()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        TRAITS.iter().find(|own| own.name == name)
    }

    /// The trait at this path. A bare name is of the prelude, or of a glob that could not be read.
    pub fn at(path: &[String]) -> Option<&'static Self> {
        let own = Self::named(path.last()?)?;
        (path.len() == 1 || own.is_under(&path[0])).then_some(own)
    }

    pub fn root(&self) -> &'static str {
        if self.is_numeric() {
            self.module
        } else {
            "std"
        }
    }

    fn is_under(&self, root: &str) -> bool {
        root == self.root() || (root == "num" && self.is_numeric())
    }

    /// Whether it is of `num_traits`.
    pub fn is_numeric(&self) -> bool {
        self.module == "num_traits"
    }

    pub fn is_operator(&self) -> bool {
        self.module == "ops"
    }

    pub fn is_in_prelude(&self) -> bool {
        self.module == "prelude"
    }

    /// Whether an import of this path, which ends in `*` for a glob, brings the trait into scope.
    pub fn is_imported_by(&self, path: &[String]) -> bool {
        match path {
            [root, module, last] if last == "*" && root == "std" => module == self.module,
            [root, .., last] if last == "*" => self.is_numeric() && self.is_under(root),
            _ => Self::at(path) == Some(self),
        }
    }

    pub fn supertraits(&self) -> Vec<&'static Self> {
        let mut found = Vec::new();
        for name in self.supertraits.split(' ') {
            found.extend(Self::named(name));
        }
        found
    }

    /// The sign before the member of this name.
    fn sign(&self, name: &str) -> Option<&'static str> {
        let mut signs = self
            .members
            .split(' ')
            .filter_map(|own| own.strip_suffix(name));
        signs.find(|sign| matches!(*sign, "" | "&" | "!" | ":" | "?" | "="))
    }

    /// How the function or const of this name takes `self`, if the trait declares one.
    pub fn takes(&self, name: &str) -> Option<Takes> {
        match self.sign(name)? {
            "" => Some(Takes::Value),
            "&" => Some(Takes::Shared),
            "!" => Some(Takes::Mutable),
            "=" => None,
            _ => Some(Takes::Nothing),
        }
    }

    pub fn has_type(&self, name: &str) -> bool {
        self.sign(name) == Some("=")
    }

    /// Whether the function of this name returns `Option<Self>`.
    pub fn is_checked(&self, name: &str) -> bool {
        self.sign(name) == Some("?")
    }

    /// How many type parameters it has.
    pub fn arity(&self) -> usize {
        match self.parameters {
            Parameters::None => 0,
            Parameters::Operands(count) => count,
            _ => 1,
        }
    }
}
