//! Harmonic: move a server with probability proportional to 1/d(s, r). On k + 1 points its ratio is
//! at most k(k + 1), and with two servers at most 6, against an adversary that serves its own
//! requests (Raghavan and Snir, Corollary 16 and Theorem 18).

use crate::games::k_server::{KServer, on_demand};
use crate::games::metric::{Moves, Servers};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Cost, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "harmonic",
        summary: "Moves a random server, with probability proportional to 1/distance.",
        randomized: true,
        bound: "at most k(k + 1) on k + 1 points or for k <= 2, against an adaptive online adversary",
        source: "Raghavan and Snir (1989)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "circle", "points": 12}, "servers": [0, 4, 8]}, "algorithm": "harmonic", "model": "oblivious", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Harmonic)),
};

#[derive(Clone)]
struct Harmonic;

impl Algorithm<KServer> for Harmonic {
    fn serve(&mut self, turn: Turn<'_, KServer>, coins: &mut dyn Coins) -> Result<Moves, Invalid> {
        let Turn { game, state, request: &request, .. } = turn;
        Ok(on_demand(state, request, || {
            let distances: Vec<Cost> = game.distances(state, request).collect();
            // A server at distance zero has infinite weight.
            distances.iter().position(|&distance| distance == Cost::ZERO).unwrap_or_else(|| {
                coins.weighted(&distances.iter().map(|distance| 1.0 / distance.to_f64()).collect::<Vec<_>>())
            })
        }))
    }

    fn bound(&self, game: &KServer, terms: Terms) -> Option<f64> {
        let proven = super::faces_online_adversary(terms) && (game.has_one_hole() || game.k() <= 2);
        proven.then(|| (game.k() * (game.k() + 1)) as f64)
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        Memory::Finite(Vec::new())
    }
}
