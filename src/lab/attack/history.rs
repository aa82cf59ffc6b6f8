//! The phases that led to a position. Positions with a common past share it.

use std::rc::Rc;

use super::program::Program;
use super::recency::Rank;

#[derive(Clone, Default)]
pub(super) struct History(Option<Rc<Entry>>);

pub(super) struct Entry {
    pub ranks: Vec<Rank>,
    pub program: Program,
    earlier: History,
}

impl History {
    pub(super) fn then(&self, ranks: Vec<Rank>, program: Program) -> Self {
        Self(Some(Rc::new(Entry { ranks, program, earlier: self.clone() })))
    }

    pub(super) fn last(&self) -> Option<&Entry> {
        self.0.as_deref()
    }

    /// Oldest first.
    pub(super) fn entries(&self) -> Vec<&Entry> {
        let mut entries = Vec::from_iter(std::iter::successors(self.last(), |entry| entry.earlier.last()));
        entries.reverse();
        entries
    }

    pub(super) fn ranks(&self) -> Vec<Rank> {
        self.entries().into_iter().flat_map(|entry| &entry.ranks).copied().collect()
    }
}

impl Drop for History {
    /// In a loop: recursion would overflow the stack on a long history.
    fn drop(&mut self) {
        while let Some(mut entry) = self.0.take().and_then(Rc::into_inner) {
            self.0 = entry.earlier.0.take();
        }
    }
}
