//! A list that only grows, and whose copies share what they have in common.

use std::sync::Arc;

const PART: usize = 256;

/// A copy takes one count for each part; the first push to it then copies the last part alone.
#[derive(Clone)]
pub(crate) struct History<T> {
    /// All but the last are full.
    parts: Vec<Arc<Vec<T>>>,
    len: usize,
}

impl<T: Clone> History<T> {
    pub(crate) fn new() -> Self {
        Self { parts: Vec::new(), len: 0 }
    }

    pub(crate) fn push(&mut self, item: T) {
        if self.len.is_multiple_of(PART) {
            self.parts.push(Arc::default());
        }
        Arc::make_mut(&mut self.parts[self.len / PART]).push(item);
        self.len += 1;
    }

    /// The items from index `start` on.
    pub(crate) fn since(&self, start: usize) -> impl Iterator<Item = &T> {
        (start..self.len).map(|index| &self.parts[index / PART][index % PART])
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }
}
