//! How long a random walk takes to get from one node to another, from its fundamental matrix
//! (Kemeny and Snell).

use super::Chain;
use crate::games::traversal::Nodes;
use crate::games::{Budget, Invalid};

pub(crate) struct Hitting {
    /// G, the inverse of I - P with 1 added to each entry of column 0. Row 0 is the stationary distribution.
    fundamental: Vec<Vec<f64>>,
    /// The long-run mean length of a hop, and how far a start at each node runs ahead of it.
    mean: f64,
    leads: Vec<f64>,
}

impl Hitting {
    /// Charges what [`Hitting::of`] needs.
    pub(crate) fn charge(nodes: &Nodes, budget: &mut Budget<'_>) -> Result<(), Invalid> {
        let what = format!("the hitting times of {} nodes", nodes.size);
        budget.memory(&what, 16.0 * nodes.square())?;
        budget.setup(&what, nodes.square() * 2.0 * nodes.size as f64)
    }

    pub(crate) fn of(chain: &Chain) -> Self {
        let size = chain.size();
        let one_if = |condition: bool| f64::from(u8::from(condition));
        let row = |a: usize| (0..size).map(|b| one_if(a == b) - chain.row(a)[b] + one_if(b == 0)).collect();
        let fundamental = inverse((0..size).map(row).collect());
        let lead = |row: &Vec<f64>| row.iter().enumerate().map(|(node, g)| g * chain.mean_hop(node)).sum();
        let leads: Vec<f64> = fundamental.iter().map(lead).collect();
        Self { fundamental, mean: leads[0], leads }
    }

    /// The expected number of hops. It is infinite where that is too large to compute.
    pub(crate) fn hops(&self, from: usize, to: usize) -> f64 {
        let (g, share) = (&self.fundamental, self.fundamental[0][to]);
        let hops = (g[to][to] - g[from][to]) / share;
        // Any hitting time is at least 1; less, or a share near 0, is rounding noise.
        if share > 1e-12 && hops > 0.5 { hops } else { f64::INFINITY }
    }

    /// The expected length of the walk over the distance between its ends.
    pub(crate) fn expansion(&self, nodes: &Nodes, from: usize, to: usize) -> f64 {
        let length = self.mean * self.hops(from, to) + self.leads[from] - self.leads[to];
        length / nodes.distance(from, to).millionths() as f64
    }
}

/// Gauss-Jordan elimination with partial pivoting. A singular matrix gives entries that are not finite.
fn inverse(mut rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let size = rows.len();
    for (at, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|column| f64::from(u8::from(column == at))));
    }
    for column in 0..size {
        let largest = (column..size).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let pivot: Vec<f64> =
            rows[column][column..].iter().map(|entry| entry / rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column];
            row[column..].iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        rows[column][column..].copy_from_slice(&pivot);
    }
    rows.into_iter().map(|row| row[size..].to_vec()).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::games::{Fields, Limits, Stream};

    #[test]
    fn expected_walks_match_iterating_their_equations() {
        let limits = Limits::default();
        let budget = &mut Budget::new(&limits, None);
        let game =
            json!({"metric": {"kind": "points", "norm": "l2", "points": [[0, 0], [1, 0], [5, 2], [2, 9]]}});
        let nodes = Nodes::from_spec(Fields::object("game", &game, &["metric"]).unwrap(), budget).unwrap();
        let mut coins = Stream::new([3; 32], 0);
        for _ in 0..10 {
            let weights = [(); 16].map(|()| 0.1 + coins.unit());
            let chain = Chain::new(&nodes, budget, |a, b| weights[4 * a + b]).unwrap();
            let hitting = Hitting::of(&chain);
            for (from, to) in [(0, 1), (1, 0), (3, 2), (1, 3)] {
                let expected = |cost: &dyn Fn(usize, usize) -> f64| {
                    let mut rest = [0.0; 4];
                    for a in (0..4).cycle().take(2000).filter(|&a| a != to) {
                        rest[a] = (0..4).map(|b| chain.row(a)[b] * (cost(a, b) + rest[b])).sum();
                    }
                    rest[from]
                };
                let distance = |a, b| nodes.distance(a, b).to_f64();
                assert!((hitting.hops(from, to) - expected(&|_, _| 1.0)).abs() < 1e-6);
                assert!(
                    (hitting.expansion(&nodes, from, to) - expected(&distance) / distance(from, to)).abs()
                        < 1e-6
                );
            }
        }
    }
}
