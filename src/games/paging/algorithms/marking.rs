//! Random marking: evict an unmarked page chosen uniformly (Fiat, Karp, Luby, McGeoch, Sleator and
//! Young). Against an oblivious adversary its ratio is 2 H_k - 1 (Achlioptas, Chrobak and Noga).
//! Whatever the coins, it misses at most k times a phase, like every marking algorithm.

use super::marks::Marks;
use super::policy::{Policy, seat};
use crate::games::paging::{Cache, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "marking",
        summary: "Marks requested pages and evicts an unmarked one chosen uniformly. Also called RMARK and RFWF.",
        randomized: true,
        bound: "2 H_k - 1 against an oblivious adversary; k/(k - h + 1) against any",
        source: "Fiat, Karp, Luby, McGeoch, Sleator and Young (1991); Achlioptas, Chrobak and Noga (2000)",
        parameters: &[],
        memory_bits: Some("k"),
        random_bits: Some("log k"),
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "marking", "model": "oblivious", "steps": 100}"#,
    },
    build: |setup| seat(setup, 16.0, 20.0, Marking::default()),
};

#[derive(Clone, Default)]
struct Marking(Marks);

impl Policy for Marking {
    fn hit(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.0.mark(slot);
    }

    fn load(&mut self, slot: usize, _: &Turn<'_, Paging>, _: &mut dyn Coins) {
        self.0.add(slot);
    }

    fn replace(&mut self, _: &Turn<'_, Paging>, coins: &mut dyn Coins) -> usize {
        self.0.renew();
        let unmarked = self.0.unmarked();
        let slot = unmarked[coins.below(unmarked.len())] as usize;
        self.0.mark(slot);
        slot
    }

    fn bound(&self, game: &Paging, terms: Terms) -> Option<f64> {
        let hidden = if terms.model.is_blind() { 2.0 * game.harmonic_number() - 1.0 } else { f64::INFINITY };
        Some(hidden.min(game.deterministic_ratio()))
    }

    fn memory(&self, cache: &Cache) -> Memory {
        self.0.memory(cache)
    }
}
