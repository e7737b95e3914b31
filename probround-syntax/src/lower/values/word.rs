//! The bits of a float or a mask, and the logic on them that SIMD code uses in place of branches.

use probround_core::Condition;
use std::rc::Rc;

/// Up to 64 bits that may depend on the inputs.
#[derive(Clone, PartialEq)]
pub(crate) enum Word {
    /// `(source & keep) ^ flip`: each bit is constant, or the source's own, or its opposite.
    Masked {
        source: Source,
        keep: u64,
        flip: u64,
    },
    /// The first where the condition holds, and the second elsewhere.
    Select(Condition, Rc<[Word; 2]>),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Source {
    Float(probround_core::Value),
    /// The bits of a float, moved so many places toward the low end, in a word of any width.
    Moved(probround_core::Value, i32),
    /// A float without a fraction as an `i32`, or `i32::MIN` if it does not fit.
    Integer(probround_core::Value),
    /// Two words of 32 bits, the low one first.
    Halves(Rc<[Word; 2]>),
    /// Bits of which nothing is known. Two such sources need not be the same.
    Opaque,
}

/// An operation on bits, which treats each position alone.
pub(crate) type Logic = fn(u64, u64) -> u64;

/// The word whose low `bits` bits are set.
pub(crate) fn ones(bits: u32) -> u64 {
    u64::MAX >> (64 - bits)
}

/// `word`, moved `by` places toward its low end, or toward the other if that is negative.
pub(crate) fn moved(word: u64, by: i32) -> u64 {
    match by {
        0.. => word.unbounded_shr(by.unsigned_abs()),
        _ => word.unbounded_shl(by.unsigned_abs()),
    }
}

impl Source {
    /// The float whose bits these are, and how far they have been moved.
    pub fn float(&self) -> Option<(probround_core::Value, i32)> {
        match *self {
            Self::Float(node) => Some((node, 0)),
            Self::Moved(node, by) => Some((node, by)),
            _ => None,
        }
    }

    /// Whether an equal source is certain to have the same bits.
    fn is_definite(&self) -> bool {
        match self {
            Self::Halves(halves) => halves.iter().all(Word::is_definite),
            _ => *self != Self::Opaque,
        }
    }
}

impl Word {
    fn is_definite(&self) -> bool {
        match self {
            Self::Masked { source, keep, .. } => *keep == 0 || source.is_definite(),
            Self::Select(_, arms) => arms.iter().all(Self::is_definite),
        }
    }

    pub fn known(flip: u64) -> Self {
        Self::masked(Source::Opaque, 0, flip)
    }

    /// All the `bits` of `source`.
    pub fn of(source: Source, bits: u32) -> Self {
        Self::masked(source, ones(bits), 0)
    }

    pub fn masked(source: Source, keep: u64, flip: u64) -> Self {
        let source = if keep == 0 { Source::Opaque } else { source };
        Self::Masked { source, keep, flip }
    }

    pub fn constant(&self) -> Option<u64> {
        match self {
            Self::Masked { keep: 0, flip, .. } => Some(*flip),
            _ => None,
        }
    }

    pub fn select(condition: Condition, then: Self, otherwise: Self) -> Self {
        match condition {
            Condition::Known(false) => otherwise,
            Condition::Unknown(_) if then != otherwise => {
                Self::Select(condition, Rc::new([then, otherwise]))
            }
            _ => then,
        }
    }

    /// How many words without a condition it chooses among.
    pub fn cases(&self) -> usize {
        match self {
            Self::Masked { .. } => 1,
            Self::Select(_, arms) => arms[0].cases() + arms[1].cases(),
        }
    }

    /// The word with `change` made to the source, `keep` and `flip` of each of its cases.
    pub fn map(&self, change: &mut dyn FnMut(&Source, u64, u64) -> Self) -> Self {
        match self {
            Self::Masked { source, keep, flip } => change(source, *keep, *flip),
            Self::Select(condition, arms) => {
                Self::select(*condition, arms[0].map(change), arms[1].map(change))
            }
        }
    }

    /// The low and the high 32 bits.
    pub fn halves(&self) -> [Self; 2] {
        match self {
            Self::Select(condition, arms) => {
                let ([a, b], [c, d]) = (arms[0].halves(), arms[1].halves());
                [
                    Self::select(*condition, a, c),
                    Self::select(*condition, b, d),
                ]
            }
            Self::Masked {
                source: Source::Halves(halves),
                keep: u64::MAX,
                flip: 0,
            } => (**halves).clone(),
            Self::Masked { keep, flip, .. } => [0, 32].map(|start| {
                Self::masked(
                    Source::Opaque,
                    keep >> start & ones(32),
                    flip >> start & ones(32),
                )
            }),
        }
    }

    /// The word, given that `condition` has this outcome.
    fn given(&self, condition: Condition, holds: bool) -> Self {
        match self {
            Self::Masked { .. } => self.clone(),
            Self::Select(own, arms) if *own == condition => arms[usize::from(!holds)].clone(),
            Self::Select(own, arms) => Self::select(
                *own,
                arms[0].given(condition, holds),
                arms[1].given(condition, holds),
            ),
        }
    }

    /// `logic(self, other)`. A condition that both have is decided alike in both, which is how
    /// `(a & mask) | (b & !mask)` becomes a choice between `a` and `b`.
    pub fn combine(&self, other: &Self, logic: Logic) -> Self {
        match (self, other) {
            (Self::Select(condition, _), _) | (_, Self::Select(condition, _)) => {
                let arm = |holds| {
                    self.given(*condition, holds)
                        .combine(&other.given(*condition, holds), logic)
                };
                Self::select(*condition, arm(true), arm(false))
            }
            (
                Self::Masked { source, keep, flip },
                Self::Masked {
                    source: other,
                    keep: other_keep,
                    flip: other_flip,
                },
            ) => {
                // The result where each source's bit is 0 or 1.
                let at = |a: u64, b: u64| logic((a & keep) ^ flip, (b & other_keep) ^ other_flip);
                let [neither, first, second, both] = [at(0, 0), at(!0, 0), at(0, !0), at(!0, !0)];
                let source = if *keep == 0 { other } else { source };
                if *other_keep == 0 || (source == other && source.is_definite()) {
                    return Self::masked(source.clone(), neither ^ both, neither);
                }
                let varies = (neither ^ first) | (neither ^ second) | (neither ^ both);
                Self::masked(Source::Opaque, varies, neither)
            }
        }
    }
}
