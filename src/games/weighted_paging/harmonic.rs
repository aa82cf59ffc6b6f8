//! Harmonic: evict a page with probability proportional to 1/weight. Its ratio is k/(k - h + 1),
//! also against an adversary that sees the cache and serves its own requests (Raghavan and Snir,
//! Theorem 7).

use super::WeightedPaging;
use crate::games::k_server::faces_online_adversary;
use crate::games::paging::{Cache, Service};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<WeightedPaging> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "harmonic",
        summary: "Evicts a random page, with probability proportional to 1/weight.",
        randomized: true,
        bound: "k/(k - h + 1), against an adaptive online adversary",
        source: "Raghavan and Snir (1989)",
        parameters: &[],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "weighted_paging", "k": 3, "weights": [1, 2, 4, 8, 3]}, "algorithm": "harmonic", "model": "oblivious", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Harmonic)),
};

#[derive(Clone)]
struct Harmonic;

impl Algorithm<WeightedPaging> for Harmonic {
    fn serve(&mut self, turn: Turn<'_, WeightedPaging>, coins: &mut dyn Coins) -> Result<Service, Invalid> {
        let Turn { game, state: cache, request: &request, .. } = turn;
        Ok(cache.on_demand(request, || {
            let chances: Vec<f64> = cache.pages().map(|page| 1.0 / game.weight(page).to_f64()).collect();
            cache.page_in(coins.weighted(&chances))
        }))
    }

    fn bound(&self, game: &WeightedPaging, terms: Terms) -> Option<f64> {
        faces_online_adversary(terms).then(|| game.best_ratio())
    }

    fn memory(&self, _: &WeightedPaging, _: &Cache) -> Memory {
        Memory::Finite(Vec::new())
    }
}
