//! A shortcut for a table's step on a line or a circle.
//!
//! To leave the request r bare, its server goes on to one of the k covered sites. A site s need not be
//! tried if another covered site m lies on the way: stopping at m, and letting m's server go to s, costs
//! no more. On a line or a circle that leaves two of the k, the request's neighbours on either side.

use super::hole_sets::{HoleSets, Swap};
use super::space::{Index, Space};

/// For each set that has the request as a hole, that set and the swaps to its two neighbours.
pub(super) type Neighbours = Vec<(u32, [Swap; 2])>;

/// For each site, the other sites that lie on a shortest way to it from `request`.
fn on_the_way<S: Space>(space: &S, sites: &[S::Point], request: usize) -> Vec<Vec<usize>> {
    let trips: Vec<i64> = sites.iter().map(|&to| space.millionths(sites[request], to)).collect();
    // Of two sites at one point, only the first is on the way to the other.
    let is_before = |via: usize, to: usize| {
        (trips[via], via) < (trips[to], to)
            && trips[via] + space.millionths(sites[via], sites[to]) <= trips[to]
    };
    let others = |to| (0..sites.len()).filter(|&via| via != request && is_before(via, to)).collect();
    (0..sites.len()).map(others).collect()
}

/// Whether `request` has at most two neighbours while every other site is covered.
pub(super) fn has_two<S: Space>(space: &S, sites: &[S::Point], request: usize) -> bool {
    let ways = on_the_way(space, sites, request);
    (0..sites.len()).filter(|&site| site != request && ways[site].is_empty()).count() <= 2
}

/// `None` if some set leaves `request` more than two neighbours, or the table is too small to gain.
pub(super) fn find<S: Space>(
    space: &S,
    sites: &[S::Point],
    holes: &HoleSets,
    request: Index,
) -> Option<Neighbours> {
    let sets = holes.having(request);
    if sets.len() < sites.len() {
        return None;
    }
    let (ways, mut neighbours) = (on_the_way(space, sites, request as usize), Vec::with_capacity(sets.len()));
    // The latest set in which each site was covered.
    let mut covered_in = vec![usize::MAX; sites.len()];
    for (set, swaps) in sets {
        swaps.iter().for_each(|swap| covered_in[swap.site as usize] = set);
        let is_open = |site: Index| ways[site as usize].iter().all(|&via| covered_in[via] != set);
        let mut open = swaps.iter().filter(|swap| swap.site != request && is_open(swap.site));
        let first = open.next()?;
        neighbours.push((set as u32, [*first, *open.next().unwrap_or(first)]));
        if open.next().is_some() {
            return None;
        }
    }
    Some(neighbours)
}
