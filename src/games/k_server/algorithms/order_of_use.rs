//! The servers in the order in which they last served, for the two LRU algorithms.

use crate::games::k_server::KServer;
use crate::games::metric::{Moves, Point, Servers};
use crate::games::{Cost, Memory};

/// Least recent first. At the start, that is by index.
#[derive(Clone)]
pub(super) struct OrderOfUse(Vec<usize>);

impl OrderOfUse {
    pub(super) fn new(game: &KServer) -> Self {
        Self((0..game.k()).collect())
    }

    /// Uses the lowest server on `request`, or else the least recent whose point is not `spared`.
    pub(super) fn serve(
        &mut self,
        game: &KServer,
        state: &Servers,
        request: Point,
        spared: impl Fn(Point) -> bool,
    ) -> Moves {
        // Of servers that coincide, the lowest stands for the point and the others are spare.
        let keeper = |point| state.servers.iter().position(|&server| server == point);
        let free = |server: usize| {
            let point = state.servers[server];
            !spared(point) || keeper(point) != Some(server)
        };
        // Two listed points can be the same place.
        let covering =
            || state.servers.iter().position(|&server| game.metric.distance(server, request) == Cost::ZERO);
        let rank = match keeper(request).or_else(covering) {
            Some(standing) => self.0.iter().position(|&server| server == standing),
            None => self.0.iter().position(|&server| free(server)),
        };
        let server = self.0.remove(rank.unwrap_or(0));
        self.0.push(server);
        state.send(server, request)
    }

    pub(super) fn memory(&self) -> Memory {
        Memory::Finite(self.0.iter().map(|&server| server as u64).collect())
    }
}

/// k/(k - h + 1), if the game is paging in disguise.
pub(super) fn paging_ratio(game: &KServer) -> Option<f64> {
    game.metric.is_uniform().then(|| game.k() as f64 / (game.k() - game.offline_k + 1) as f64)
}
