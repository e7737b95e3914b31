//! A vector that is cheap to copy, slice and change.
//!
//! Each branch copies the whole state. Sharing chunks keeps a loop that fills a long array under a
//! condition from taking quadratic time.

use crate::gather::Gather;
use std::rc::Rc;

const CHUNK: usize = 64;

#[derive(Clone)]
pub(crate) struct List<T> {
    chunks: Rc<Vec<Rc<Vec<T>>>>,
    start: usize,
    len: usize,
}

impl<T: Clone> List<T> {
    pub fn new() -> Self {
        Self {
            chunks: Rc::default(),
            start: 0,
            len: 0,
        }
    }

    /// An empty list that remembers `item` as an example of what it may hold.
    pub fn like(item: T) -> Self {
        Self {
            chunks: Rc::new(vec![Rc::new(vec![item])]),
            start: 0,
            len: 0,
        }
    }

    /// The first item or, in an empty list, an example or one that it once held.
    pub fn example(&self) -> Option<&T> {
        self.chunks.get(self.start / CHUNK)?.get(self.start % CHUNK)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        let at = self.start + index;
        if index < self.len {
            Some(&self.chunks[at / CHUNK][at % CHUNK])
        } else {
            None
        }
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let at = self.start + index;
        if index < self.len {
            Some(&mut Rc::make_mut(&mut Rc::make_mut(&mut self.chunks)[at / CHUNK])[at % CHUNK])
        } else {
            None
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        (0..self.len).filter_map(|index| self.get(index))
    }

    pub fn to_vec(&self) -> Vec<T> {
        self.iter().cloned().gather()
    }

    pub fn push(&mut self, item: T) {
        let at = self.start + self.len;
        let chunks = Rc::make_mut(&mut self.chunks);
        if at / CHUNK == chunks.len() {
            chunks.push(Rc::default());
        }
        let chunk = Rc::make_mut(&mut chunks[at / CHUNK]);
        if at % CHUNK == chunk.len() {
            chunk.push(item);
        } else {
            chunk[at % CHUNK] = item;
        }
        self.len += 1;
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// The `len` items from `start`, if there are that many.
    pub fn window(&self, start: usize, len: usize) -> Option<Self> {
        let chunks = Rc::clone(&self.chunks);
        (start.checked_add(len)? <= self.len).then(|| Self {
            chunks,
            start: self.start + start,
            len,
        })
    }

    /// The positions at which the two lists may hold different items.
    pub fn differences(&self, other: &Self) -> Vec<usize> {
        let len = self.len.min(other.len);
        if self.start != other.start {
            return (0..len).gather();
        }
        let mut positions = Vec::new();
        let mut index = if Rc::ptr_eq(&self.chunks, &other.chunks) {
            len
        } else {
            0
        };
        while index < len {
            let chunk = (self.start + index) / CHUNK;
            let end = len.min((chunk + 1) * CHUNK - self.start);
            if !Rc::ptr_eq(&self.chunks[chunk], &other.chunks[chunk]) {
                positions.extend(index..end);
            }
            index = end;
        }
        positions
    }
}

impl<T: Clone> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::new();
        for item in items {
            list.push(item);
        }
        list
    }
}

impl<T: Clone> From<Vec<T>> for List<T> {
    fn from(items: Vec<T>) -> Self {
        Self::from_iter(items)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_leaves_copies_alone_and_touches_one_chunk() {
        let original: List<usize> = (0..1000).collect();
        let mut changed = original.clone();
        *changed.get_mut(70).unwrap() = 0;
        assert_eq!((original.get(70), changed.get(70)), (Some(&70), Some(&0)));
        assert_eq!(
            original.differences(&changed),
            (64..128).collect::<Vec<_>>()
        );
    }

    #[test]
    fn a_window_grows_without_changing_its_source() {
        let source: List<usize> = (0..100).collect();
        let mut window = source.window(62, 2).unwrap();
        window.push(7);
        assert_eq!(window.iter().copied().collect::<Vec<_>>(), [62, 63, 7]);
        assert_eq!(source.get(64), Some(&64));
        assert!(source.window(99, 2).is_none());
    }
}
