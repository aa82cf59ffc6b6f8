//! Least recently used, blind to the weights. It misses at most k/(k - h + 1) times as often as the
//! optimum (Sleator and Tarjan), so it pays at most that times the spread of the weights.

use super::WeightedPaging;
use crate::games::paging::recency::Recency;
use crate::games::paging::{Cache, Service};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Pattern, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<WeightedPaging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "lru",
        summary: "Evicts the least recently used page, whatever it weighs.",
        randomized: false,
        bound: "k/(k - h + 1) times the largest weight over the smallest",
        source: "Sleator and Tarjan (1985)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "weighted_paging", "k": 3, "weights": [1, 2, 4, 8, 3]}, "algorithm": "lru", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Lru::default())),
};

#[derive(Clone, Default)]
struct Lru(Recency);

impl Algorithm<WeightedPaging> for Lru {
    fn serve(&mut self, turn: Turn<'_, WeightedPaging>, _: &mut dyn Coins) -> Result<Service, Invalid> {
        Ok(self.0.serve(turn.state, *turn.request))
    }

    fn bound(&self, game: &WeightedPaging, _: Terms) -> Option<f64> {
        let spread = game.weights.iter().max()?.ratio(*game.weights.iter().min()?)?;
        Some(spread * game.best_ratio())
    }

    fn memory(&self, _: &WeightedPaging, cache: &Cache) -> Memory {
        Memory::Finite(self.0.words(cache))
    }

    fn pattern(&self, _: &WeightedPaging, cache: &Cache) -> Option<Pattern> {
        Some(Pattern::of(self.0.words(cache)))
    }

    fn ignores_slots(&self) -> bool {
        true
    }
}
