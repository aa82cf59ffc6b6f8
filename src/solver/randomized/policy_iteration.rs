//! Policy iteration for a small decision process, whose time does not depend on how rare its moves are.
//!
//! The adversary may stop at any position. A strategy is valued by eliminating one position after
//! another, with no subtraction of probabilities (Grassmann, Taksar and Heyman, 1985).

use super::strategy::{Attempt, NOISE, SLACK, Solver, Strategy, closed};
use crate::games::Invalid;
use crate::solver::meter::Meter;

/// The table has an entry for each pair of positions.
pub(super) const MAX_POSITIONS: usize = 1000;
const MAX_ROUNDS: usize = 500;

/// `None` if rounding keeps the strategy from settling.
pub(super) fn attempt(
    solver: &Solver<'_>,
    ratio: f64,
    meter: &mut Meter<'_>,
) -> Result<Option<Attempt>, Invalid> {
    let choices = &solver.process.choices;
    let (mut potential, mut chosen) = (vec![0.0; choices.len()], vec![None; choices.len()]);
    // Raises the trial ratio and the least gain a little, once rounding has passed for a gain.
    let mut margin = 0.0;
    for _ in 0..MAX_ROUNDS {
        let (trial, before) = (ratio * (1.0 + margin), chosen.clone());
        for (node, here) in potential.iter().enumerate() {
            let mut best = 0.0;
            for choice in choices.span(node).filter(|&choice| before[node] != Some(choice)) {
                let (worth, size) = solver.worth(choice, trial, &potential);
                if worth - here > (SLACK * size + (NOISE + margin) * here.abs()).max(best) {
                    (best, chosen[node]) = (worth - here, Some(choice));
                }
            }
            meter.work(6 * choices[node].len())?;
        }
        if chosen == before {
            return Ok(Some(Attempt::Holds(potential)));
        }
        let chain = Chain::eliminate(solver, &chosen, meter)?;
        if chain.loops.is_empty() {
            potential = chain.potential(trial);
            continue;
        }
        let higher = chain.loops.iter().map(|&node| chain.ratio(node)).fold(ratio, f64::max);
        if higher > ratio {
            let keep = |node, _| !chain.loops.contains(&node) || chain.ratio(node) == higher;
            return Ok(closed(solver.process, &chosen, keep, meter)?.map(|by| Attempt::Beaten(higher, by)));
        }
        margin = (2.0 * margin).max(f64::EPSILON);
        if margin > 1e-10 {
            break;
        }
        potential = Chain::eliminate(solver, &before, meter)?.potential(ratio * (1.0 + margin));
        chosen = before;
    }
    Ok(None)
}

/// A strategy's steps from each position to the next that is later, stops, or is one of `loops`.
struct Chain {
    chances: Vec<Vec<f64>>,
    /// What the algorithm and the adversary expect to pay on the way.
    costs: Vec<(f64, f64)>,
    /// One position of each part that is never left. Its costs are those of a round trip.
    loops: Vec<usize>,
}

impl Chain {
    fn eliminate(solver: &Solver<'_>, strategy: &Strategy, meter: &mut Meter<'_>) -> Result<Self, Invalid> {
        let size = strategy.len();
        let bytes = size * size * size_of::<f64>();
        meter.keep(bytes)?;
        let (mut chances, mut costs) = (vec![vec![0.0; size]; size], vec![(0.0, 0.0); size]);
        let steps = || strategy.iter().enumerate().filter_map(|(node, choice)| Some((node, (*choice)?)));
        for (node, choice) in steps() {
            costs[node] = solver.costs[choice];
            for outcome in &solver.process.outcomes[choice] {
                chances[node][outcome.to as usize] += outcome.probability;
            }
        }
        let mut loops = Vec::new();
        for (node, _) in steps() {
            let (done, later) = chances.split_at_mut(node + 1);
            let row = &mut done[node];
            row[node] = 0.0;
            let leaves: f64 = row.iter().sum();
            if leaves == 0.0 {
                loops.push(node);
                continue;
            }
            row.iter_mut().for_each(|chance| *chance /= leaves);
            let (online, own) = (costs[node].0 / leaves, costs[node].1 / leaves);
            costs[node] = (online, own);
            for (other, paid) in later.iter_mut().zip(&mut costs[node + 1..]) {
                let enters = std::mem::take(&mut other[node]);
                if enters > 0.0 {
                    other.iter_mut().zip(&*row).for_each(|(chance, onward)| *chance += enters * onward);
                    *paid = (paid.0 + enters * online, paid.1 + enters * own);
                    meter.work(size)?;
                }
            }
        }
        meter.release(bytes);
        Ok(Self { chances, costs, loops })
    }

    fn ratio(&self, node: usize) -> f64 {
        self.costs[node].0 / self.costs[node].1
    }

    /// What the adversary expects to gain over `ratio` until it stops.
    fn potential(&self, ratio: f64) -> Vec<f64> {
        let mut potential = vec![0.0; self.costs.len()];
        for (node, (online, own)) in self.costs.iter().enumerate().rev() {
            let later: f64 = self.chances[node].iter().zip(&potential).map(|(chance, to)| chance * to).sum();
            potential[node] = online - ratio * own + later;
        }
        potential
    }
}
