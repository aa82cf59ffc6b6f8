//! LRU with lookahead: move the least recently used server whose point is not in the lookahead, or
//! the least recent of all if every point is. On a uniform metric, with strong lookahead l <= k -
//! 2, its ratio is k - l (Albers). Without lookahead it is LRU.

use super::order_of_use::OrderOfUse;
use crate::games::k_server::KServer;
use crate::games::metric::{Moves, Servers};
use crate::games::{
    Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, LookaheadKind, Memory, Terms, Turn,
};

pub(super) const ENTRY: AlgorithmEntry<KServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "lru_lookahead",
        summary: "Moves the least recently used server whose point is not in the lookahead.",
        randomized: false,
        bound: "k - l with strong lookahead l <= k - 2, on uniform metrics only",
        source: "Albers (1997)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "k_server", "metric": {"kind": "uniform", "points": 6}, "servers": [0, 1, 2, 3]}, "algorithm": "lru_lookahead", "lookahead": {"kind": "strong", "size": 2}, "steps": 100}"#,
    },
    build: |setup| Ok(Box::new(LruLookahead(OrderOfUse::new(setup.game)))),
};

#[derive(Clone)]
struct LruLookahead(OrderOfUse);

impl Algorithm<KServer> for LruLookahead {
    fn serve(&mut self, turn: Turn<'_, KServer>, _: &mut dyn Coins) -> Result<Moves, Invalid> {
        Ok(self.0.serve(turn.game, turn.state, *turn.request, |point| turn.ahead.contains(&point)))
    }

    fn bound(&self, game: &KServer, terms: Terms) -> Option<f64> {
        let plain = super::order_of_use::paging_ratio(game)?;
        let size = terms.lookahead.map_or(0, |lookahead| lookahead.size);
        match terms.lookahead.map(|lookahead| lookahead.kind) {
            _ if size == 0 => Some(plain),
            _ if size + 2 > game.k() => None,
            Some(LookaheadKind::Strong) => Some((game.k() - size) as f64),
            _ => Some(game.k() as f64),
        }
    }

    fn memory(&self, _: &KServer, _: &Servers) -> Memory {
        self.0.memory()
    }
}
