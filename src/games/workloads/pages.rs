//! What the workloads need of a game with a cache.

use crate::games::paging::{Page, Paging};
use crate::games::weighted_paging::WeightedPaging;
use crate::games::{Coins, Game, Invalid, Setup, Stream};

/// A game whose requests are pages.
pub(crate) trait Cached: Game<Request = Page> {
    fn cache_size(&self) -> usize;
}

impl Cached for Paging {
    fn cache_size(&self) -> usize {
        self.k
    }
}

impl Cached for WeightedPaging {
    fn cache_size(&self) -> usize {
        self.k
    }
}

/// How many pages the workload `name` may use: the game's, or else `usual`.
pub(super) fn page_count<G: Cached>(
    setup: &Setup<'_, '_, G>,
    name: &str,
    usual: usize,
) -> Result<usize, Invalid> {
    if setup.game.is_ordered() {
        return Err(Invalid::spec(format!("the adversary {name} cannot keep to game.access_graph")));
    }
    Ok(setup.game.request_count().map_or(usual, |count| count as usize))
}

/// `length` independent choices among `count` pages.
pub(super) fn random_pages(length: usize, count: usize, coins: &mut Stream) -> Vec<usize> {
    (0..length).map(|_| coins.below(count)).collect()
}
