//! The library functions that are understood.

use super::numeric::Numeric;

/// A free function that has a model.
pub(crate) enum Function {
    /// A function of `libm`, as the method that it equals and the type that it takes.
    Libm(&'static str, Numeric),
    /// A standard method, such as `Float::sqrt` or `std::cmp::min`.
    Method(String),
    /// A function whose type is that of its result, such as `Default::default` or `num_traits::zero`.
    OfResult(String),
    /// A free function of `num_traits`.
    NumTraits(String),
    /// A function of `std::arch`.
    Intrinsic(String),
    /// `iter::from_fn`, or `iter::repeat_with` if the items are not optional.
    Generate(bool),
    /// A function such as `cmp::max_by`, as the method of iterators that it equals on a pair.
    OfPair(String),
    Discriminant,
    Transmute,
    /// `bytemuck::cast`, which panics unless the two sizes are equal.
    Cast,
    SizeOf,
    Empty,
    InclusiveRange,
    ArrayFromFn,
    /// A function that gives its argument back, such as `black_box`.
    Identity,
    Boxed,
    Drop,
    Successors,
    Zip,
    Once,
    Repeat,
    Replace,
    Swap,
    Take,
}
