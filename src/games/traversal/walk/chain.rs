//! The transition probabilities of a random walk.

use crate::games::traversal::Nodes;
use crate::games::{Budget, Invalid};

pub(crate) struct Chain {
    rows: Vec<Vec<f64>>,
    /// The expected length of a hop from each node, in millionths.
    means: Vec<f64>,
}

impl Chain {
    /// The walk that hops from a to b in proportion to `weight(a, b)`.
    pub(crate) fn new(
        nodes: &Nodes,
        budget: &mut Budget<'_>,
        weight: impl Fn(usize, usize) -> f64,
    ) -> Result<Self, Invalid> {
        budget.memory("the random walk", 8.0 * nodes.square())?;
        budget.setup("the random walk", nodes.square() * (10.0 + 2.0 * nodes.metric.distance_work()))?;
        let row = |from: usize| -> Vec<f64> {
            let weights: Vec<f64> = (0..nodes.size).map(|to| weight(from, to)).collect();
            let total: f64 = weights.iter().sum();
            weights.into_iter().map(|weight| weight / total).collect()
        };
        let rows: Vec<_> = (0..nodes.size).map(row).collect();
        let mean = |(from, row): (usize, &Vec<f64>)| -> f64 {
            row.iter().enumerate().map(|(to, p)| p * nodes.distance(from, to).millionths() as f64).sum()
        };
        Ok(Self { means: rows.iter().enumerate().map(mean).collect(), rows })
    }

    /// The harmonic walk: it takes an edge that is `open` in inverse proportion to its length.
    pub(crate) fn harmonic(
        nodes: &Nodes,
        budget: &mut Budget<'_>,
        open: impl Fn(usize, usize) -> bool,
    ) -> Result<Self, Invalid> {
        Self::new(
            nodes,
            budget,
            |a, b| if a != b && open(a, b) { 1.0 / nodes.distance(a, b).to_f64() } else { 0.0 },
        )
    }

    pub(super) fn size(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn row(&self, from: usize) -> &[f64] {
        &self.rows[from]
    }

    pub(super) fn mean_hop(&self, from: usize) -> f64 {
        self.means[from]
    }

    /// Two nodes such that the walk never gets from the first to the second, if there are any.
    pub(crate) fn dead_end(&self) -> Option<(usize, usize)> {
        let unreached = |linked: &dyn Fn(usize, usize) -> bool| {
            let mut reached = vec![false; self.size()];
            reached[0] = true;
            let mut frontier = vec![0];
            while let Some(node) = frontier.pop() {
                for (other, reached) in reached.iter_mut().enumerate() {
                    if !*reached && linked(node, other) {
                        *reached = true;
                        frontier.push(other);
                    }
                }
            }
            reached.iter().position(|reached| !reached)
        };
        let onward = unreached(&|a, b| self.rows[a][b] > 0.0).map(|to| (0, to));
        onward.or_else(|| unreached(&|a, b| self.rows[b][a] > 0.0).map(|from| (from, 0)))
    }
}
