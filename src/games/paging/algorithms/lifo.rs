//! Last in, first out: evict the page that was loaded last. The first k - 1 pages never leave, so
//! it is not competitive (Sleator and Tarjan).

use super::policy::{Needs, Policy, charged, in_order};
use crate::games::paging::{Cache, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "lifo",
        summary: "Evicts the page that was loaded last.",
        randomized: false,
        bound: "unbounded",
        source: "Sleator and Tarjan (1985)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lifo", "steps": 100}"#,
    },
    build: |setup| charged(setup, Needs { bytes_a_page: 0.0, work_a_step: 5.0 }, Lifo),
};

#[derive(Clone)]
struct Lifo;

impl Policy for Lifo {
    fn replace(&mut self, turn: &Turn<'_, Paging>, _: &mut dyn Coins) -> usize {
        turn.game.k - 1
    }

    fn memory(&self, cache: &Cache) -> Memory {
        Memory::Finite(in_order(cache, cache.is_full().then(|| cache.len() - 1)))
    }
}
