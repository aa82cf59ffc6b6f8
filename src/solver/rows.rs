//! Many short lists in one allocation, and numbers for the distinct ones.

use std::hash::{BuildHasher, Hash};
use std::ops::{Index, Range};

use foldhash::fast::RandomState;
use serde::{Deserialize, Serialize, Serializer};

/// Stands for no state, edge or choice.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "Vec<Vec<T>>")]
pub(crate) struct Rows<T> {
    items: Vec<T>,
    /// Row i is `bounds[i]..bounds[i + 1]`.
    bounds: Vec<usize>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0] }
    }
}

impl<T> Rows<T> {
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The items of all rows, in order.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    /// Where a row lies among [`Rows::items`].
    pub(crate) fn span(&self, row: usize) -> Range<usize> {
        self.bounds[row]..self.bounds[row + 1]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|row| &self[row])
    }

    /// Adds an item to the row after the last, which [`Rows::end_row`] completes.
    pub(crate) fn add(&mut self, item: T) {
        self.items.push(item);
    }

    pub(crate) fn end_row(&mut self) {
        self.bounds.push(self.items.len());
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.end_row();
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [T] {
        let span = self.span(row);
        &mut self.items[span]
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.span(row)]
    }
}

impl<T> From<Vec<Vec<T>>> for Rows<T> {
    fn from(lists: Vec<Vec<T>>) -> Self {
        let mut rows = Self::default();
        lists.into_iter().for_each(|list| rows.push(list));
        rows
    }
}

impl<T: Serialize> Serialize for Rows<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// Numbers distinct rows from 0 in the order they come, holding each only once.
pub(crate) struct RowNumbering<T> {
    pub rows: Rows<T>,
    /// An open-addressed table of row numbers, at most half full.
    slots: Vec<u32>,
    hasher: RandomState,
}

impl<T: Copy + Eq + Hash> RowNumbering<T> {
    /// Bytes for each row beside its items.
    pub(crate) const OVERHEAD: usize = 24;

    pub(crate) fn new() -> Self {
        Self { rows: Rows::default(), slots: vec![NONE; 16], hasher: RandomState::default() }
    }

    /// The number of `row`, and whether it is new.
    pub(crate) fn number(&mut self, row: &[T]) -> (u32, bool) {
        let slot = self.slot(row);
        if self.slots[slot] != NONE {
            return (self.slots[slot], false);
        }
        let number = self.rows.len() as u32;
        self.slots[slot] = number;
        self.rows.push(row.iter().copied());
        if 2 * self.rows.len() > self.slots.len() {
            self.slots = vec![NONE; 2 * self.slots.len()];
            for known in 0..self.rows.len() {
                let slot = self.slot(&self.rows[known]);
                self.slots[slot] = known as u32;
            }
        }
        (number, true)
    }

    pub(crate) fn find(&self, row: &[T]) -> Option<u32> {
        Some(self.slots[self.slot(row)]).filter(|&number| number != NONE)
    }

    fn slot(&self, row: &[T]) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = self.hasher.hash_one(row) as usize & mask;
        while self.slots[slot] != NONE && self.rows[self.slots[slot] as usize] != *row {
            slot = (slot + 1) & mask;
        }
        slot
    }
}

/// Numbers distinct small keys from 0 in the order they come.
pub(crate) struct Numbering<K> {
    pub keys: Vec<K>,
    numbers: foldhash::HashMap<K, u32>,
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    /// Bytes for each key, with the slack of a growing table.
    pub(crate) const BYTES: usize = 3 * size_of::<K>() + 12;

    pub(crate) fn starting_with(first: K) -> Self {
        Self { keys: vec![first], numbers: [(first, 0)].into_iter().collect() }
    }

    pub(crate) fn find(&self, key: &K) -> Option<u32> {
        self.numbers.get(key).copied()
    }

    #[inline]
    pub(crate) fn number(&mut self, key: K) -> u32 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() as u32 - 1
        })
    }
}
