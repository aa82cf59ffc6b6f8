//! Flush when full: a miss on a full cache empties it. Even so its ratio is k/(k - h + 1)
//! (Karlin, Manasse, Rudolph and Sleator).

use super::policy::{Needs, charged};
use crate::games::paging::{Cache, Paging, Service};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Pattern, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<Paging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "fwf",
        summary: "Empties a full cache on a miss.",
        randomized: false,
        bound: "k/(k - h + 1)",
        source: "Karlin, Manasse, Rudolph and Sleator (1988)",
        parameters: &[],
        memory_bits: Some("log k"),
        random_bits: Some("0"),
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "fwf", "steps": 100}"#,
    },
    build: |setup| charged(setup, Needs { bytes_a_page: 16.0, work_a_step: 50.0 }, FlushWhenFull),
};

#[derive(Clone)]
struct FlushWhenFull;

impl Algorithm<Paging> for FlushWhenFull {
    fn serve(&mut self, turn: Turn<'_, Paging>, _: &mut dyn Coins) -> Result<Service, Invalid> {
        let cache = turn.state;
        let miss = !cache.contains(*turn.request);
        let evicted = if miss && cache.is_full() { cache.pages().collect() } else { Default::default() };
        Ok(Service { miss, evicted })
    }

    fn bound(&self, game: &Paging, _: Terms) -> Option<f64> {
        Some(game.deterministic_ratio())
    }

    fn memory(&self, _: &Paging, _: &Cache) -> Memory {
        Memory::Finite(Vec::new())
    }

    fn pattern(&self, _: &Paging, cache: &Cache) -> Option<Pattern> {
        Some(Pattern::of(cache.pages().map(|page| page.0)))
    }

    fn ignores_slots(&self) -> bool {
        true
    }
}
