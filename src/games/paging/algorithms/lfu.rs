//! Least frequently used: evict the page with the fewest requests since it was loaded, and of those
//! the least recent. Old favourites never leave, so it is not competitive (Sleator and Tarjan).

use std::collections::BTreeMap;

use super::policy::{Needs, Policy, charged};
use crate::games::paging::{Cache, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "lfu",
        summary: "Evicts the page with the fewest requests since it was loaded; of those, the least recent.",
        randomized: false,
        bound: "unbounded",
        source: "Sleator and Tarjan (1985)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lfu", "steps": 100}"#,
    },
    build: |setup| charged(setup, Needs { bytes_a_page: 96.0, work_a_step: 150.0 }, Lfu::default()),
};

/// How often a page was requested, and when last.
type Usage = (u64, u64);

#[derive(Clone, Default)]
struct Lfu {
    usage: Vec<Usage>,
    slots: BTreeMap<Usage, usize>,
    now: u64,
}

impl Lfu {
    fn count(&mut self, slot: usize, requests: u64) {
        self.now += 1;
        self.usage[slot] = (requests, self.now);
        self.slots.insert(self.usage[slot], slot);
    }
}

impl Policy for Lfu {
    fn hit(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.slots.remove(&self.usage[slot]);
        self.count(slot, self.usage[slot].0 + 1);
    }

    fn load(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.usage.push((0, 0));
        self.count(slot, 1);
    }

    fn replace(&mut self, _: &Turn<'_, Paging>, _: &mut dyn Coins) -> usize {
        let slot = self.slots.pop_first().map_or(0, |(_, slot)| slot);
        self.count(slot, 1);
        slot
    }

    fn memory(&self, _: &Cache) -> Memory {
        Memory::Unbounded("its request counts")
    }
}
