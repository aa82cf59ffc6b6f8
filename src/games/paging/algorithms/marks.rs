//! Marking algorithms. A requested page is marked, only unmarked pages are evicted,
//! and a miss with every page marked starts a new phase by erasing the marks. Each misses at
//! most k times a phase, so its ratio is at most k/(k - h + 1).

use super::policy::{Policy, as_set};
use crate::games::paging::{Cache, Paging};
use crate::games::{Coins, Memory, Terms, Turn};

/// What sets one marking algorithm apart.
pub(super) trait Choice: Clone + Send + Sync + 'static {
    /// Picks one of the unmarked slots.
    fn choose(&mut self, marks: &Marks, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize;

    /// A bound that the choice adds to the one all marking algorithms have.
    fn bound(_game: &Paging, _terms: Terms) -> f64 {
        f64::INFINITY
    }
}

#[derive(Clone, Default)]
pub(super) struct Marking<C> {
    marks: Marks,
    choice: C,
}

impl<C: Choice> Policy for Marking<C> {
    fn hit(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.marks.mark(slot);
    }

    fn load(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.marks.slots.push(slot as u32);
        self.marks.place_of.push(slot as u32);
    }

    fn replace(&mut self, turn: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize {
        if self.marks.unmarked == 0 {
            self.marks.unmarked = turn.game.k;
        }
        let slot = self.choice.choose(&self.marks, turn, coins);
        self.marks.mark(slot);
        slot
    }

    fn bound(&self, game: &Paging, terms: Terms) -> Option<f64> {
        Some(C::bound(game, terms).min(game.deterministic_ratio()))
    }

    fn memory(&self, cache: &Cache) -> Memory {
        Memory::Finite(as_set(cache, self.marks.unmarked().iter().map(|&slot| slot as usize)))
    }
}

/// The slots, with the unmarked ones first.
#[derive(Clone, Default)]
pub(super) struct Marks {
    slots: Vec<u32>,
    place_of: Vec<u32>,
    unmarked: usize,
}

impl Marks {
    pub(super) fn is_marked(&self, slot: usize) -> bool {
        self.place_of[slot] as usize >= self.unmarked
    }

    fn mark(&mut self, slot: usize) {
        if !self.is_marked(slot) {
            self.unmarked -= 1;
            let other = self.slots[self.unmarked] as usize;
            self.slots.swap(self.place_of[slot] as usize, self.unmarked);
            self.place_of.swap(slot, other);
        }
    }

    pub(super) fn unmarked(&self) -> &[u32] {
        &self.slots[..self.unmarked]
    }
}
