//! Graphs whose edges cost both sides something.

use crate::games::Invalid;
use crate::solver::model::tables::Price;
use crate::solver::rows::Rows;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub to: u32,
    /// An index into the graph's few distinct prices.
    pub price: u32,
}

/// Node 0 is the start, and every node can be reached from it.
pub(crate) struct Graph {
    pub edges: Rows<Edge>,
    pub prices: Vec<Price>,
}

impl Graph {
    /// The index of the price that is zero for both sides.
    pub(crate) const FREE: u32 = 0;

    /// The edges of a shortest path from the start, where nodes are numbered breadth first.
    pub(crate) fn path_to(&self, target: u32) -> Vec<usize> {
        let mut origins = vec![(0, 0)];
        for node in 0..target as usize {
            for (index, edge) in self.edges[node].iter().enumerate() {
                if edge.to as usize == origins.len() {
                    origins.push((node as u32, index as u32));
                }
            }
        }
        let (mut path, mut node) = (Vec::new(), target);
        while node != 0 {
            path.push(origins[node as usize].1 as usize);
            node = origins[node as usize].0;
        }
        path.reverse();
        path
    }
}

/// Refuses prices of which `count` might not add up exactly.
pub(crate) fn check_sums(prices: &[Price], count: u64) -> Result<(), Invalid> {
    let dearest = prices.iter().map(|price| price.online.max(price.offline)).max().unwrap_or(0);
    if i128::from(dearest) * i128::from(count) >= 1 << 61 {
        return Err(Invalid::limit(format!(
            "the costs are too large to add up {count} of them; scale them down"
        )));
    }
    Ok(())
}

/// The same prices with the sides exchanged.
pub(crate) fn exchanged(prices: &[Price]) -> Vec<Price> {
    prices.iter().map(|price| Price { online: price.offline, offline: price.online }).collect()
}
