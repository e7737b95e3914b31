//! What the models remember during one run.

use crate::lower::values::ty::Ty;
use crate::lower::values::value::Value;
use crate::lower::values::word::Word;
use crate::lower::Refusal;
use crate::scope::Table;

#[derive(Default)]
pub(crate) struct Models<'a> {
    /// The bits of the floats that logic on bits has made, by their place in the program.
    pub(super) words: Table<Word>,
    /// The latest ordering of two numbers, and those numbers.
    pub(super) last_ordering: Option<[Value<'a>; 3]>,
    /// Whether the iterator that is being used up may be asked to `fold`, and not for `next`.
    pub(super) is_folding: bool,
    /// Whether a pointer has been made from a `&mut`, so that a type without a lifetime may borrow.
    pub has_writing_pointer: bool,
    /// How often such a pointer has been used.
    pub(super) pointer_uses: usize,
    /// How often an iterator from source has been asked for an item.
    pub(super) own_pulls: usize,
    /// The capacities that were not known when a vector reached a length, with what to say if it
    /// does not fit.
    pub(super) capacities: Vec<(Ty<'a>, usize, Refusal)>,
}
