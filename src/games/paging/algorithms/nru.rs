//! Not recently used, with one bit a slot, as in processors' caches (in the form that Jaleel, Theobald,
//! Steely and Emer describe). A request sets its slot's bit. The victim is in the first slot whose bit
//! is clear; if there is none, all the bits are cleared first. That makes it a marking algorithm, so
//! its ratio is k/(k - h + 1).

use super::policy::{Needs, Policy, charged, in_order, memory_of};
use crate::games::paging::{Cache, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Pattern, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "nru",
        summary: "Evicts from the first slot that was not used since all the slots last had been.",
        randomized: false,
        bound: "k/(k - h + 1)",
        source: "Jaleel, Theobald, Steely and Emer (2010)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 4}, "algorithm": "nru", "steps": 100}"#,
    },
    build: |setup| charged(setup, Needs { bytes_a_page: 2.0, work_a_step: 20.0 }, Nru::default()),
};

#[derive(Clone, Default)]
struct Nru {
    used: Vec<bool>,
    /// Every slot before this one is used, so no search need look there.
    start: usize,
}

impl Nru {
    fn state(&self, cache: &Cache) -> Pattern {
        let rest = self.used.iter().map(|&bit| bit.into()).collect();
        Pattern { items: in_order(cache, 0..cache.len()).into(), rest }
    }
}

impl Policy for Nru {
    fn hit(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.used[slot] = true;
    }

    fn load(&mut self, _: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.used.push(true);
    }

    fn replace(&mut self, _: &Turn<'_, Paging>, _: &mut dyn Coins) -> usize {
        let unused = (self.start..self.used.len()).find(|&slot| !self.used[slot]);
        if unused.is_none() {
            self.used.fill(false);
        }
        let slot = unused.unwrap_or(0);
        (self.used[slot], self.start) = (true, slot + 1);
        slot
    }

    fn bound(&self, game: &Paging, _: Terms) -> Option<f64> {
        Some(game.deterministic_ratio())
    }

    fn memory(&self, cache: &Cache) -> Memory {
        memory_of(self.state(cache))
    }

    fn pattern(&self, cache: &Cache) -> Option<Pattern> {
        Some(self.state(cache))
    }

    fn ignores_slots(&self) -> bool {
        true
    }
}
