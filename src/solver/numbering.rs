//! Numbers for distinct things, from 0 in the order in which they come.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::rows::Rows;

/// Numbers keys of one size.
///
/// An `IndexSet` would do, but keeps a hash and a wider index for each of millions of small keys.
pub(crate) struct Numbering<K> {
    pub keys: Vec<K>,
    index: Index,
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    /// Bytes for each key, with the slack of growing tables.
    pub(crate) const BYTES: usize = 2 * size_of::<K>() + 12;

    pub(crate) fn starting_with(first: K) -> Self {
        let mut numbering = Self { keys: Vec::new(), index: Index::default() };
        numbering.number(first);
        numbering
    }

    pub(crate) fn find(&self, key: &K) -> Option<u32> {
        self.index.find(key, |number| &self.keys[number])
    }

    #[inline]
    pub(crate) fn number(&mut self, key: K) -> u32 {
        self.find(&key).unwrap_or_else(|| {
            self.keys.push(key);
            self.index.add(|number| &self.keys[number])
        })
    }
}

/// Numbers lists of any length, holding each only once.
pub(crate) struct RowNumbering<T> {
    pub rows: Rows<T>,
    index: Index,
}

impl<T: Copy + Eq + Hash> RowNumbering<T> {
    /// Bytes for each row beside its items.
    pub(crate) const OVERHEAD: usize = 24;

    pub(crate) fn new() -> Self {
        Self { rows: Rows::default(), index: Index::default() }
    }

    pub(crate) fn find(&self, row: &[T]) -> Option<u32> {
        self.index.find(row, |number| &self.rows[number])
    }

    /// The number of `row`, and whether it is new.
    pub(crate) fn number(&mut self, row: &[T]) -> (u32, bool) {
        if let Some(number) = self.find(row) {
            return (number, false);
        }
        self.rows.push(row.iter().copied());
        (self.index.add(|number| &self.rows[number]), true)
    }
}

/// A hash table of numbers alone. Each call brings `key_of`, which looks up a number's key.
#[derive(Default)]
struct Index {
    numbers: HashTable<u32>,
    hasher: RandomState,
}

impl Index {
    #[inline]
    fn find<'k, K: Eq + Hash + ?Sized + 'k>(&self, key: &K, key_of: impl Fn(usize) -> &'k K) -> Option<u32> {
        self.numbers.find(self.hasher.hash_one(key), |&number| key_of(number as usize) == key).copied()
    }

    /// Enters the next number, whose key is new, and returns it.
    fn add<'k, K: Hash + ?Sized + 'k>(&mut self, key_of: impl Fn(usize) -> &'k K) -> u32 {
        let hash = |number: &u32| self.hasher.hash_one(key_of(*number as usize));
        let number = self.numbers.len() as u32;
        self.numbers.insert_unique(hash(&number), number, hash);
        number
    }
}
