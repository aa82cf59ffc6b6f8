//! Harmonic: move a server with probability inversely proportional to the cost of its move.
//! With equal weights it is the rule of Raghavan and Snir; with others no ratio is proven.

use super::WeightedKServer;
use crate::games::metric::{Moves, Servers};
use crate::games::{
    Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Cost, Game, Invalid, Memory, Terms, Turn,
};

pub(super) const ENTRY: AlgorithmEntry<WeightedKServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "harmonic",
        summary: "Moves a server with probability proportional to 1/(weight times distance).",
        randomized: true,
        bound: "none proven for unequal weights",
        source: "after Raghavan and Snir (1989)",
        parameters: &[],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "weighted_k_server", "metric": {"kind": "circle", "points": 6}, "servers": [0, 3], "weights": [1, 4]}, "algorithm": "harmonic", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Harmonic)),
};

#[derive(Clone)]
struct Harmonic;

impl Algorithm<WeightedKServer> for Harmonic {
    fn serve(&mut self, turn: Turn<'_, WeightedKServer>, coins: &mut dyn Coins) -> Result<Moves, Invalid> {
        let prices: Vec<Cost> = turn.game.prices(turn.state, *turn.request).collect();
        if prices.contains(&Cost::ZERO) {
            return Ok(turn.game.simple_action(turn.state, turn.request));
        }
        let odds: Vec<f64> = prices.iter().map(|price| 1.0 / price.to_f64()).collect();
        Ok(Moves::one(coins.weighted(&odds), *turn.request))
    }

    fn bound(&self, _: &WeightedKServer, _: Terms) -> Option<f64> {
        None
    }

    fn memory(&self, _: &WeightedKServer, _: &Servers) -> Memory {
        Memory::Finite(Vec::new())
    }
}
