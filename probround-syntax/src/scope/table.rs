//! A map that is cheap to compile, and quick without optimization.
//!
//! Every user builds this crate, and each distinct `BTreeMap` or `HashMap` adds thousands of lines
//! to that build.

use std::borrow::Borrow;

/// Values by key, which is usually the address of some syntax.
pub(crate) struct Table<V, K = usize> {
    keys: Keys<K>,
    /// In the order in which their keys were first given.
    pub values: Vec<V>,
}

/// Numbers each key by when it was first given. Tables with one type of key share this code.
struct Keys<K> {
    keys: Vec<K>,
    /// Positions in `keys`, each in the first slot from its hash on that was free. At least half
    /// the slots stay free, so every search ends.
    slots: Vec<Option<usize>>,
}

/// What a [`Table`] can look up. A key and its borrowed form have the same hash.
pub(crate) trait Key: PartialEq {
    fn hash(&self) -> usize;
}

impl<V, K> Default for Table<V, K> {
    fn default() -> Self {
        let keys = Keys {
            keys: Vec::new(),
            slots: vec![None; 4],
        };
        Self {
            keys,
            values: Vec::new(),
        }
    }
}

impl<V, K: Key> Table<V, K> {
    pub fn get<Q: Key + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.keys.slots[self.keys.slot(key)]?])
    }

    /// In the order of [`values`](Self::values).
    pub fn keys(&self) -> &[K] {
        &self.keys.keys
    }

    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let position = self.keys.insert(key);
        if position == self.values.len() {
            self.values.push(make());
        }
        &mut self.values[position]
    }

    /// Sets the value of `key`, and tells whether it had none.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        let position = self.keys.insert(key);
        let is_new = position == self.values.len();
        if is_new {
            self.values.push(value);
        } else {
            self.values[position] = value;
        }
        is_new
    }
}

impl<K: Key> Keys<K> {
    /// The slot that holds `key`, or else the free one that would.
    fn slot<Q: Key + ?Sized>(&self, key: &Q) -> usize
    where
        K: Borrow<Q>,
    {
        let mut slot = key.hash() % self.slots.len();
        while matches!(self.slots[slot], Some(position) if self.keys[position].borrow() != key) {
            slot = (slot + 1) % self.slots.len();
        }
        slot
    }

    /// The position of `key`, which is the last if it is new.
    fn insert(&mut self, key: K) -> usize {
        if 2 * self.keys.len() == self.slots.len() {
            self.slots = vec![None; 2 * self.slots.len()];
            for position in 0..self.keys.len() {
                let slot = self.slot(&self.keys[position]);
                self.slots[slot] = Some(position);
            }
        }
        let slot = self.slot(&key);
        if let Some(position) = self.slots[slot] {
            return position;
        }
        self.slots[slot] = Some(self.keys.len());
        self.keys.push(key);
        self.keys.len() - 1
    }
}

/// Fibonacci hashing, which spreads addresses that are evenly spaced.
impl Key for usize {
    fn hash(&self) -> usize {
        (*self as u64)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .swap_bytes() as usize
    }
}

impl Key for (usize, usize) {
    fn hash(&self) -> usize {
        (self.0.hash() ^ self.1).hash()
    }
}

impl Key for str {
    fn hash(&self) -> usize {
        let (bytes, mut hash, mut at) = (self.as_bytes(), 0usize, 0);
        while at < bytes.len() {
            hash = hash.wrapping_mul(131) ^ bytes[at] as usize;
            at += 1;
        }
        hash.hash()
    }
}

impl Key for String {
    fn hash(&self) -> usize {
        self.as_str().hash()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    #[test]
    fn a_table_agrees_with_a_standard_map() {
        let (mut table, mut map) = (Table::default(), BTreeMap::new());
        for value in 0..5_000usize {
            let key = format!("x{}", value * value % 1_999);
            assert_eq!(table.get(key.as_str()), map.get(&key));
            assert_eq!(
                table.insert(key.clone(), value),
                map.insert(key, value).is_none()
            );
        }
        assert_eq!(table.values.len(), map.len());
    }
}
