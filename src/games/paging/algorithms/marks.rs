//! The marks of a marking algorithm. A requested page is marked, only unmarked pages are evicted,
//! and a miss with every page marked starts a new phase by erasing the marks.

use super::policy::as_set;
use crate::games::Memory;
use crate::games::paging::Cache;

/// The slots, with the unmarked ones first.
#[derive(Clone, Default)]
pub(super) struct Marks {
    slots: Vec<u32>,
    place_of: Vec<u32>,
    unmarked: usize,
}

impl Marks {
    /// Adds the next slot, marked.
    pub(super) fn add(&mut self, slot: usize) {
        self.slots.push(slot as u32);
        self.place_of.push(slot as u32);
    }

    pub(super) fn is_marked(&self, slot: usize) -> bool {
        self.place_of[slot] as usize >= self.unmarked
    }

    pub(super) fn mark(&mut self, slot: usize) {
        if !self.is_marked(slot) {
            self.unmarked -= 1;
            let other = self.slots[self.unmarked] as usize;
            self.slots.swap(self.place_of[slot] as usize, self.unmarked);
            self.place_of.swap(slot, other);
        }
    }

    /// Erases the marks if every page has one, and tells whether it did.
    pub(super) fn renew(&mut self) -> bool {
        let over = self.unmarked == 0;
        if over {
            self.unmarked = self.slots.len();
        }
        over
    }

    pub(super) fn unmarked(&self) -> &[u32] {
        &self.slots[..self.unmarked]
    }

    pub(super) fn memory(&self, cache: &Cache) -> Memory {
        Memory::Finite(as_set(cache, self.unmarked().iter().map(|&slot| slot as usize)))
    }
}
