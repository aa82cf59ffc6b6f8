//! One side of a search: Dijkstra's labels and queue, cleared in constant time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::space::{Index, NONE};

/// Longer than any path, and still safe to add to another.
pub(super) const FAR: i128 = i128::MAX / 4;

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub distance: i128,
    pub column: Index,
    /// The neighbour on the way to this side's own end.
    pub via: Index,
}

#[derive(Clone, Default)]
pub(super) struct Frontier {
    pub labels: Vec<Label>,
    pub settled: u64,
    /// A column's place in `labels`, believed only if that label names the column.
    slots: Vec<Index>,
    /// Among equals the newest column comes first, since the other side is near the present.
    queue: BinaryHeap<(Reverse<i128>, Index)>,
}

impl Frontier {
    pub(super) fn reset(&mut self, columns: Index) {
        self.slots.resize(columns as usize, NONE);
        self.labels.clear();
        self.queue.clear();
        self.settled = 0;
    }

    #[inline]
    pub(super) fn label(&self, column: Index) -> Option<&Label> {
        self.labels.get(self.slots[column as usize] as usize).filter(|label| label.column == column)
    }

    #[inline]
    pub(super) fn distance(&self, column: Index) -> i128 {
        self.label(column).map_or(FAR, |label| label.distance)
    }

    /// Records a way to `column`, and tells whether it is the shortest yet.
    #[inline]
    pub(super) fn reach(&mut self, column: Index, distance: i128, via: Index) -> bool {
        let label = Label { distance, column, via };
        match self.label(column) {
            Some(known) if known.distance <= distance => return false,
            Some(_) => self.labels[self.slots[column as usize] as usize] = label,
            None => {
                self.slots[column as usize] = self.labels.len() as Index;
                self.labels.push(label);
            }
        }
        self.queue.push((Reverse(distance), column));
        true
    }

    /// The distance of the nearest column that is not settled.
    pub(super) fn radius(&mut self) -> i128 {
        while let Some(&(Reverse(distance), column)) = self.queue.peek() {
            if distance == self.distance(column) {
                return distance;
            }
            self.queue.pop();
        }
        FAR
    }

    /// Settles the column that [`Frontier::radius`] has just measured.
    pub(super) fn settle(&mut self) -> Option<(i128, Index)> {
        self.settled += 1;
        self.queue.pop().map(|(Reverse(distance), column)| (distance, column))
    }

    /// The columns from `column` to this side's own end.
    pub(super) fn trail(&self, column: Index) -> impl Iterator<Item = Index> {
        std::iter::successors(Some(column), |&at| {
            self.label(at).map(|label| label.via).filter(|&via| via != NONE)
        })
    }
}
