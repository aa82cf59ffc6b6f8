//! Greedy dual: a request sets its page's credit to its weight. To make room, take the least credit
//! from every cached page and evict one that has none left, the lowest page in a tie. Its ratio is
//! k/(k - h + 1) (Young).

use std::collections::BTreeMap;

use super::WeightedPaging;
use crate::games::paging::{Cache, Page, Service};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<WeightedPaging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "greedy_dual",
        summary: "Gives a requested page credit equal to its weight, charges all pages alike, and evicts \
                  the first to run out.",
        randomized: false,
        bound: "k/(k - h + 1)",
        source: "Young (1994)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "weighted_paging", "k": 3, "weights": [1, 2, 4, 8, 3]}, "algorithm": "greedy_dual", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(GreedyDual::default())),
};

#[derive(Clone, Default)]
struct GreedyDual {
    /// Of each cached page, in millionths.
    credits: BTreeMap<Page, i64>,
}

impl Algorithm<WeightedPaging> for GreedyDual {
    fn serve(&mut self, turn: Turn<'_, WeightedPaging>, _: &mut dyn Coins) -> Result<Service, Invalid> {
        let Turn { game, state: cache, request: &request, .. } = turn;
        let service = cache.on_demand(request, || {
            let poorest = self.credits.iter().map(|(&page, &credit)| (credit, page)).min();
            let (rent, victim) = poorest.unwrap_or((0, request));
            self.credits.remove(&victim);
            self.credits.values_mut().for_each(|credit| *credit -= rent);
            victim
        });
        self.credits.insert(request, game.weight(request).millionths());
        Ok(service)
    }

    fn bound(&self, game: &WeightedPaging, _: Terms) -> Option<f64> {
        Some(game.best_ratio())
    }

    fn memory(&self, _: &WeightedPaging, _: &Cache) -> Memory {
        Memory::Finite(self.credits.iter().flat_map(|(page, &credit)| [page.0, credit as u64]).collect())
    }
}
