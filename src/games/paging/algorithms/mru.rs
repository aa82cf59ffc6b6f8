//! Most recently used: evict the page of the previous request. It is optimal on a loop over the
//! pages, but two pages asked for in turn make it miss for ever.

use super::policy::{Needs, Policy, charged, in_order};
use crate::games::paging::{Cache, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "mru",
        summary: "Evicts the most recently used page.",
        randomized: false,
        bound: "unbounded",
        source: "folklore",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "mru", "steps": 100}"#,
    },
    build: |setup| charged(setup, Needs { bytes_a_page: 0.0, work_a_step: 5.0 }, Mru { latest: 0 }),
};

#[derive(Clone)]
struct Mru {
    latest: usize,
}

impl Policy for Mru {
    fn hit(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.latest = slot;
    }

    fn load(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.latest = slot;
    }

    fn replace(&mut self, _: &Turn<'_, Paging>, _: &mut dyn Coins) -> usize {
        self.latest
    }

    fn memory(&self, cache: &Cache) -> Memory {
        Memory::Finite(in_order(cache, cache.is_full().then_some(self.latest)))
    }
}
