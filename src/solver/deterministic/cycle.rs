//! The steepest cycle: the one with the largest ratio of online to offline cost, in exact integers.
//!
//! For a trial ratio, each node's potential is raised to the most that a path from it gains over
//! that ratio. Either this settles, which proves the ratio, or the edges last chosen close a cycle
//! that beats it and gives the next trial. Following those edges after each sweep is Howard's
//! policy iteration.

use super::graph::{Edge, check_sums};
use crate::games::Invalid;
use crate::solver::fraction::Fraction;
use crate::solver::meter::Meter;
use crate::solver::model::tables::Price;
use crate::solver::rows::{NONE, Rows};

#[derive(Debug)]
pub(crate) struct Cycle {
    /// Its lowest node.
    pub start: u32,
    /// Which edge it takes out of each node.
    pub edges: Vec<usize>,
    pub price: Price,
}

pub(crate) struct Steepest {
    pub ratio: Fraction,
    /// `None` if no cycle has an online cost.
    pub cycle: Option<Cycle>,
    /// Not negative, and falls along each edge by at least its excess over the ratio, if bounded.
    pub potential: Vec<i128>,
}

pub(crate) fn steepest(
    edges: &Rows<Edge>,
    prices: &[Price],
    meter: &mut Meter<'_>,
) -> Result<Steepest, Invalid> {
    check_sums(prices, edges.len() as u64)?;
    let bytes = 25 * edges.len();
    meter.keep(bytes)?;
    let mut best = Steepest { ratio: Fraction::ZERO, cycle: None, potential: Vec::new() };
    while best.ratio != Fraction::UNBOUNDED {
        let gains = prices.iter().map(|price| best.ratio.excess(price.online, price.offline)).collect();
        let (potential, chosen) = (vec![0; edges.len()], vec![NONE; edges.len()]);
        let mut trial = Trial { edges, prices, gains, potential, chosen };
        let Some(cycle) = trial.run(meter)? else {
            best.potential = trial.potential;
            break;
        };
        best.ratio = Fraction::new(cycle.price.online, cycle.price.offline);
        best.cycle = Some(cycle);
    }
    meter.release(bytes);
    Ok(best)
}

struct Trial<'a> {
    edges: &'a Rows<Edge>,
    prices: &'a [Price],
    gains: Vec<i128>,
    potential: Vec<i128>,
    /// The edge that last raised each node.
    chosen: Vec<u32>,
}

impl Trial<'_> {
    fn run(&mut self, meter: &mut Meter<'_>) -> Result<Option<Cycle>, Invalid> {
        while self.sweep(meter)? {
            if let Some(cycle) = self.follow() {
                return Ok(Some(cycle));
            }
        }
        Ok(None)
    }

    /// Whether any node was raised.
    fn sweep(&mut self, meter: &mut Meter<'_>) -> Result<bool, Invalid> {
        let mut raised = false;
        for node in (0..self.edges.len()).rev() {
            let (edges, mut most) = (&self.edges[node], self.potential[node]);
            for (index, edge) in edges.iter().enumerate() {
                let gain = self.gains[edge.price as usize] + self.potential[edge.to as usize];
                if gain > most {
                    (most, self.chosen[node], raised) = (gain, index as u32, true);
                }
            }
            self.potential[node] = most;
            meter.work(10 + 3 * edges.len())?;
        }
        Ok(raised)
    }

    fn edge(&self, node: usize) -> Edge {
        self.edges[node][self.chosen[node] as usize]
    }

    /// The steepest cycle of chosen edges. If there is none, carries the gains all along them.
    fn follow(&mut self) -> Option<Cycle> {
        let mut seen = Vec::from_iter(self.chosen.iter().map(|&chosen| chosen == NONE));
        let (mut path, mut best) = (Vec::new(), None::<Cycle>);
        for first in 0..self.edges.len() {
            let mut node = first;
            while !std::mem::replace(&mut seen[node], true) {
                path.push(node);
                node = self.edge(node).to as usize;
            }
            if let Some(entry) = path.iter().position(|&earlier| earlier == node) {
                let cycle = self.cycle(&mut path[entry..]);
                let cross = |a: &Cycle, b: &Cycle| i128::from(a.price.online) * i128::from(b.price.offline);
                if best.as_ref().is_none_or(|best| cross(&cycle, best) > cross(best, &cycle)) {
                    best = Some(cycle);
                }
            }
            while let Some(node) = path.pop() {
                let edge = self.edge(node);
                self.potential[node] = self.gains[edge.price as usize] + self.potential[edge.to as usize];
            }
        }
        best
    }

    fn cycle(&self, nodes: &mut [usize]) -> Cycle {
        let lowest = (0..nodes.len()).min_by_key(|&at| nodes[at]).unwrap_or(0);
        nodes.rotate_left(lowest);
        let prices = || nodes.iter().map(|&node| self.prices[self.edge(node).price as usize]);
        Cycle {
            start: nodes[0] as u32,
            edges: nodes.iter().map(|&node| self.chosen[node] as usize).collect(),
            price: Price {
                online: prices().map(|p| p.online).sum(),
                offline: prices().map(|p| p.offline).sum(),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::games::{Coins, Stream};

    /// Adds the price of every simple cycle through `path[0]` that continues `path`.
    fn cycles(edges: &Rows<Edge>, prices: &[Price], path: &mut Vec<u32>, sum: Price, found: &mut Vec<Price>) {
        for edge in &edges[path[path.len() - 1] as usize] {
            let price = prices[edge.price as usize];
            let sum = sum + price;
            if edge.to == path[0] {
                found.push(sum);
            } else if !path.contains(&edge.to) {
                path.push(edge.to);
                cycles(edges, prices, path, sum, found);
                path.pop();
            }
        }
    }

    #[test]
    fn the_steepest_cycle_is_the_best_of_all_simple_ones() {
        let coins = &mut Stream::new([9; 32], 0);
        let mut kinds = [0; 3];
        for _ in 0..2000 {
            let prices = Vec::from_iter(
                (0..8).map(|_| Price { online: coins.below(9) as i64, offline: coins.below(5) as i64 }),
            );
            let (nodes, mut edges, mut found) = (1 + coins.below(7), Rows::default(), Vec::new());
            for _ in 0..nodes {
                edges.push(
                    (0..coins.below(4))
                        .map(|_| Edge { to: coins.below(nodes) as u32, price: coins.below(8) as u32 }),
                );
            }
            (0..nodes as u32)
                .for_each(|node| cycles(&edges, &prices, &mut vec![node], Price::default(), &mut found));
            let paying = found.iter().filter(|price| price.online > 0);
            let best = paying.max_by(|a, b| (a.online * b.offline).cmp(&(b.online * a.offline)));

            let Steepest { ratio, cycle, potential } =
                steepest(&edges, &prices, &mut Meter::new(9, |_| Ok(()))).unwrap();
            assert_eq!(ratio, best.map_or(Fraction::ZERO, |best| Fraction::new(best.online, best.offline)));
            kinds[usize::from(cycle.is_some()) + usize::from(ratio == Fraction::UNBOUNDED)] += 1;
            if let Some(cycle) = cycle {
                let end = cycle.edges.iter().fold(cycle.start, |node, &edge| edges[node as usize][edge].to);
                assert!(end == cycle.start && found.contains(&cycle.price));
            }
            for (node, before) in potential.iter().enumerate() {
                for edge in &edges[node] {
                    let price = prices[edge.price as usize];
                    assert!(
                        ratio.excess(price.online, price.offline) <= before - potential[edge.to as usize]
                    );
                }
            }
        }
        assert!(kinds.iter().all(|&count| count > 100), "{kinds:?}");
    }
}
