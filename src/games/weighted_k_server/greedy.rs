//! Greedy: make the cheapest move. A light server can be kept running between two points for ever
//! while a heavy one stands idle, so the ratio is unbounded.

use super::WeightedKServer;
use crate::games::metric::{Moves, Servers};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Game, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<WeightedKServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "greedy",
        summary: "Moves the server whose weight times distance is least.",
        randomized: false,
        bound: "unbounded",
        source: "folklore",
        parameters: &[],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "weighted_k_server", "metric": {"kind": "circle", "points": 8}, "servers": [0, 4], "weights": [1, 2.5]}, "algorithm": "greedy", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Greedy)),
};

#[derive(Clone)]
struct Greedy;

impl Algorithm<WeightedKServer> for Greedy {
    fn serve(&mut self, turn: Turn<'_, WeightedKServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        Ok(turn.game.simple_action(turn.state, turn.request))
    }

    fn bound(&self, _: &WeightedKServer, _: Terms) -> Option<f64> {
        None
    }

    fn memory(&self, _: &WeightedKServer, _: &Servers) -> Memory {
        Memory::Finite(Vec::new())
    }
}
