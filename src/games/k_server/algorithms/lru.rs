//! Least recently used: move the server that has gone longest without serving a request. On a
//! uniform metric this is paging's LRU, with ratio k/(k - h + 1) (Sleator and Tarjan).

use super::order_of_use::OrderOfUse;
use crate::games::k_server::KServer;
use crate::games::metric::{Moves, Servers};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "lru",
        summary: "Moves the least recently used server.",
        randomized: false,
        bound: "k/(k - h + 1) on uniform metrics only",
        source: "Sleator and Tarjan (1985)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "uniform", "points": 5}, "servers": [0, 1, 2]}, "algorithm": "lru", "steps": 100}"#,
    },
    build: |setup| Ok(Box::new(Lru(OrderOfUse::new(setup.game)))),
};

#[derive(Clone)]
struct Lru(OrderOfUse);

impl Algorithm<KServer> for Lru {
    fn serve(&mut self, turn: Turn<'_, KServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        Ok(self.0.serve(turn.game, turn.state, *turn.request, |_| false))
    }

    fn bound(&self, game: &KServer, _: Terms) -> Option<f64> {
        super::order_of_use::paging_ratio(game)
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        self.0.memory()
    }
}
