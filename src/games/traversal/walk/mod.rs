//! Endless walks through all nodes. A traversal follows one until it meets the target, and a task
//! system's algorithm follows one as its costs mount.

mod chain;
mod hitting;
mod tour;

use std::sync::Arc;

pub(crate) use chain::Chain;
pub(crate) use hitting::Hitting;
pub(crate) use tour::Tour;

use super::Nodes;
use crate::games::{Coins, Cost};

/// A walk under way. Copies share their tables.
#[derive(Clone)]
pub(crate) enum Walk {
    /// A cyclic tour, and the place reached in it.
    Cyclic(Arc<Tour>, u128),
    Random(Arc<Chain>),
}

impl Walk {
    pub(crate) fn cyclic(tour: Tour) -> Self {
        let place = tour.start();
        Self::Cyclic(Arc::new(tour), place)
    }

    /// Takes one hop from `node`, where the walk stands, and returns the node it reaches.
    pub(crate) fn hop(&mut self, node: usize, coins: &mut dyn Coins) -> usize {
        match self {
            Self::Cyclic(tour, place) => {
                *place = tour.after(*place);
                tour.node_at(*place)
            }
            Self::Random(chain) => coins.weighted(chain.row(node)),
        }
    }

    /// The expected length of the next hop from `node`, to the nearest millionth.
    pub(crate) fn mean_hop(&self, nodes: &Nodes, node: usize) -> Cost {
        match self {
            Self::Cyclic(tour, place) => nodes.distance(node, tour.node_at(tour.after(*place))),
            Self::Random(chain) => Cost::from_millionths(chain.mean_hop(node).round() as i64),
        }
    }

    /// The work of one hop.
    pub(crate) fn hop_work(&self) -> f64 {
        match self {
            Self::Cyclic(tour, _) => 10.0 * tour.depth() as f64,
            Self::Random(chain) => 20.0 + 3.0 * chain.size() as f64,
        }
    }

    /// What decides its future beside the node it stands on.
    pub(crate) fn memory(&self) -> Vec<u64> {
        match self {
            Self::Cyclic(_, place) => vec![(place >> 64) as u64, *place as u64],
            Self::Random(_) => Vec::new(),
        }
    }
}
