//! The cyclic tour of Borodin, Linial and Saks.
//!
//! Round the edges of a minimum spanning tree up to powers of two and split it at the heaviest,
//! 2^M. The tour goes round one side 2^(M - m) times, where 2^m is that side's heaviest edge, then
//! crosses, does the same there, and crosses back. It can be astronomically long, so it is never
//! written out: the node at a place is found by descending through the splits.

use std::cmp::Reverse;

use crate::games::metric::Edge;
use crate::games::traversal::Nodes;
use crate::games::{Budget, Cost, Invalid};

pub(crate) struct Tour {
    /// From the lightest edge to the heaviest, whose tour is the whole one.
    splits: Vec<Split>,
    /// A place where the tour is at the starting node.
    start: u128,
}

/// The tour of a subtree.
struct Split {
    exponent: u32,
    sides: [Side; 2],
    period: u128,
    depth: usize,
}

/// The part of a tour on one side of the heaviest edge.
struct Side {
    /// The edge's end on this side.
    gate: usize,
    /// The side's own tour, unless it is only the gate, and the gate's place in that.
    inner: Option<(usize, u128)>,
    /// The hops made between arriving and leaving.
    hops: u128,
}

impl Tour {
    pub(crate) fn new(nodes: &Nodes, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        budget.memory("the cyclic tour", 300.0 * nodes.size as f64)?;
        budget.setup("the cyclic tour", nodes.square() * (10.0 + nodes.metric.distance_work()))?;
        let mut edges = spanning_tree(nodes);
        edges.sort_by_key(|edge| (exponent(edge.length), Reverse((edge.a, edge.b))));

        let mut splits: Vec<Split> = Vec::with_capacity(edges.len());
        // For each node, the largest tour so far that holds it, and its place there.
        let mut homes: Vec<Option<(usize, u128)>> = vec![None; nodes.size];
        for edge in edges {
            let exponent = exponent(edge.length);
            let sides = [edge.a, edge.b].map(|gate| {
                let rounds = |inner: &Split| inner.period << (exponent - inner.exponent);
                Side {
                    gate,
                    inner: homes[gate],
                    hops: homes[gate].map_or(0, |(inner, _)| rounds(&splits[inner])),
                }
            });
            let (mut period, mut depth) = (0, 1);
            for side in &sides {
                if let Some((inner, entry)) = side.inner {
                    let round = splits[inner].period;
                    for (tour, place) in homes.iter_mut().flatten().filter(|(tour, _)| *tour == inner) {
                        (*tour, *place) = (splits.len(), period + wrap(*place + round - entry, round));
                    }
                    depth = depth.max(splits[inner].depth + 1);
                }
                homes[side.gate] = Some((splits.len(), period));
                period += side.hops + 1;
            }
            splits.push(Split { exponent, sides, period, depth });
        }
        Ok(Self { splits, start: homes[nodes.start].map_or(0, |(_, place)| place) })
    }

    /// The number of hops after which the tour repeats.
    pub(crate) fn period(&self) -> u128 {
        self.whole().period
    }

    /// One round from the starting node, written out. Check the period first.
    pub(crate) fn round(&self) -> Vec<usize> {
        (0..self.period()).map(|hops| self.node_at(wrap(self.start + hops, self.period()))).collect()
    }

    pub(super) fn start(&self) -> u128 {
        self.start
    }

    pub(super) fn depth(&self) -> usize {
        self.whole().depth
    }

    pub(super) fn after(&self, place: u128) -> u128 {
        wrap(place + 1, self.period())
    }

    pub(super) fn node_at(&self, mut place: u128) -> usize {
        let mut split = self.whole();
        loop {
            let [first, second] = &split.sides;
            let side = if place <= first.hops { first } else { second };
            if place > first.hops {
                place -= first.hops + 1;
            }
            let Some((inner, entry)) = side.inner else { return side.gate };
            split = &self.splits[inner];
            place = wrap(entry + place, split.period);
        }
    }

    fn whole(&self) -> &Split {
        &self.splits[self.splits.len() - 1]
    }
}

/// `place` modulo `period`, mostly without a 128-bit division.
fn wrap(place: u128, period: u128) -> u128 {
    match place.checked_sub(period) {
        None => place,
        Some(rest) if rest < period => rest,
        Some(rest) => rest % period,
    }
}

/// The least m with `length` <= 2^(m - 20). The shift makes it positive even for one millionth.
fn exponent(length: Cost) -> u32 {
    let scaled = u128::from(length.millionths().unsigned_abs()) << 20;
    scaled.div_ceil(Cost::ONE.millionths() as u128).next_power_of_two().ilog2()
}

/// Prim's minimum spanning tree, grown from node 0.
fn spanning_tree(nodes: &Nodes) -> Vec<Edge> {
    // For each node outside the tree: its distance to the tree, itself, and the nearest node inside.
    let mut outside: Vec<_> = (1..nodes.size).map(|node| (nodes.distance(0, node), node, 0)).collect();
    let mut edges = Vec::with_capacity(outside.len());
    while let Some(nearest) = (0..outside.len()).min_by_key(|&at| outside[at]) {
        let (length, joined, parent) = outside.swap_remove(nearest);
        edges.push(Edge { a: joined.min(parent), b: joined.max(parent), length });
        for link in &mut outside {
            *link = (nodes.distance(joined, link.1), link.1, joined).min(*link);
        }
    }
    edges
}
