//! A list that grows behind a shared reference, and whose values never move.

use crate::gather::Gather;
use std::cell::{Cell, OnceCell};

/// Row `n` has room for `2^n` values.
pub struct Shelf<T> {
    rows: [OnceCell<Vec<OnceCell<Box<T>>>>; 32],
    len: Cell<usize>,
}

impl<T> Shelf<T> {
    pub fn new() -> Self {
        Self {
            rows: Default::default(),
            len: Cell::new(0),
        }
    }

    /// Gives the value's index, and the value.
    pub fn push(&self, value: T) -> (usize, &T) {
        let index = self.len.replace(self.len.get() + 1);
        (index, self.slot(index).get_or_init(|| Box::new(value)))
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.slot(index).get().map(|value| &**value)
    }

    fn slot(&self, index: usize) -> &OnceCell<Box<T>> {
        let row = (index + 1).ilog2() as usize;
        let slots =
            self.rows[row].get_or_init(|| (0..1usize << row).map(|_| OnceCell::new()).gather());
        &slots[index + 1 - (1 << row)]
    }
}
