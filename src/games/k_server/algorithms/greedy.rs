//! Greedy: move the nearest server. Two close points, asked for in turn, keep one server running
//! for ever while the optimum brings a second, so its ratio is unbounded.

use crate::games::k_server::KServer;
use crate::games::metric::{Moves, Servers};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Game, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "greedy",
        summary: "Moves the nearest server.",
        randomized: false,
        bound: "unbounded",
        source: "folklore",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "circle", "points": 12}, "servers": [0, 4, 8]}, "algorithm": "greedy", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Greedy)),
};

#[derive(Clone)]
struct Greedy;

impl Algorithm<KServer> for Greedy {
    fn serve(&mut self, turn: Turn<'_, KServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        Ok(turn.game.simple_action(turn.state, turn.request))
    }

    fn bound(&self, game: &KServer, _: Terms) -> Option<f64> {
        (game.k() == 1).then_some(1.0)
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        Memory::Finite(Vec::new())
    }
}
