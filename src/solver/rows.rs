//! Many short lists in one allocation.

use std::ops::{Index, Range};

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
