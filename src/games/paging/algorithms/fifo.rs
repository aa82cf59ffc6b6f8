//! First in, first out: evict the page that was loaded earliest. A counter that cycles over the
//! slots is all it needs. Its ratio is k/(k - h + 1) (Sleator and Tarjan).

use super::policy::{Needs, Policy, around, charged, in_order};
use crate::games::paging::{Cache, Paging};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Coins, Memory, Pattern, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "fifo",
        summary: "Evicts the page that was loaded earliest.",
        randomized: false,
        bound: "k/(k - h + 1)",
        source: "Sleator and Tarjan (1985)",
        parameters: &[],
        memory_bits: Some("log k"),
        random_bits: Some("0"),
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "fifo", "steps": 100}"#,
    },
    build: |setup| charged(setup, Needs { bytes_a_page: 0.0, work_a_step: 10.0 }, Fifo { hand: 0 }),
};

#[derive(Clone)]
struct Fifo {
    hand: usize,
}

impl Policy for Fifo {
    fn replace(&mut self, turn: &Turn<'_, Paging>, _: &mut dyn Coins) -> usize {
        let oldest = self.hand;
        self.hand = (oldest + 1) % turn.game.k;
        oldest
    }

    fn bound(&self, game: &Paging, _: Terms) -> Option<f64> {
        Some(game.deterministic_ratio())
    }

    fn memory(&self, cache: &Cache) -> Memory {
        Memory::Finite(in_order(cache, around(cache, self.hand)))
    }

    fn pattern(&self, cache: &Cache) -> Option<Pattern> {
        Some(Pattern::of(in_order(cache, around(cache, self.hand))))
    }

    fn ignores_slots(&self) -> bool {
        true
    }
}
