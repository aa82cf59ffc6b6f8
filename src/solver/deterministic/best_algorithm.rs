//! The best ratio of any deterministic algorithm, by solving the game for both sides.
//!
//! A position is the algorithm's configuration and a work function; the adversary picks a request
//! and the algorithm a lazy answer. For a trial ratio, each position's potential is raised to the
//! most that the adversary can gain over it. If that settles, answering to keep the potential low
//! achieves the ratio. Otherwise the requests last chosen come to trap the algorithm among cycles
//! that all beat it, and the least ratio among those is a lower bound and the next trial.

use super::cycle::steepest;
use super::graph::{Edge, Graph, check_sums, exchanged};
use crate::games::Invalid;
use crate::solver::fraction::Fraction;
use crate::solver::meter::Meter;
use crate::solver::model::instance::{Instance, Last};
use crate::solver::model::space::{Config, Space};
use crate::solver::model::symmetry::{Renamed, Symmetry};
use crate::solver::model::tables::Price;
use crate::solver::model::work_function::WorkFunctions;
use crate::solver::numbering::Numbering;
use crate::solver::rows::Rows;
use crate::solver::trap::shrink_to_trap;

pub(crate) struct Best {
    pub ratio: Fraction,
    /// Whether the optimum stops paying, so that the ratio allows no additive constant.
    pub strict: bool,
    pub positions: usize,
}

pub(crate) fn solve(instance: &Instance, use_symmetry: bool, meter: &mut Meter<'_>) -> Result<Best, Invalid> {
    let symmetry = use_symmetry.then(|| Symmetry::of_game(instance)).flatten();
    let (game, strict) = GameGraph::explore(instance, symmetry.as_ref(), meter)?;
    meter.stage("solving the game");
    let mut ratio = Fraction::ZERO;
    while ratio != Fraction::UNBOUNDED
        && let Some(higher) = game.beat(ratio, strict, meter)?
    {
        ratio = higher;
    }
    Ok(Best { ratio, strict, positions: game.requests.len() })
}

struct GameGraph {
    /// For each position, a row of `answers` for each legal request.
    requests: Rows<()>,
    answers: Rows<Edge>,
    prices: Vec<Price>,
}

impl GameGraph {
    /// Also tells whether the optimum stops paying on every sequence.
    fn explore(
        instance: &Instance,
        symmetry: Option<&Symmetry<'_>>,
        meter: &mut Meter<'_>,
    ) -> Result<(Self, bool), Invalid> {
        type Position = (Config, u32, Last);
        meter.stage("listing positions");
        let mut functions = WorkFunctions::new(&instance.offline, instance.requests.len());
        let mut positions = Numbering::<Position>::starting_with((instance.online.start(), 0, None));
        let mut prices = Numbering::starting_with(Price::default());
        let (mut requests, mut answers, mut moves) = (Rows::default(), Rows::default(), Vec::new());
        while let Some(&(config, function, last)) = positions.keys.get(requests.len()) {
            let (known, edges) = (positions.keys.len(), answers.items().len());
            for request in instance.allowed(last) {
                let offline = functions.step(function, request, meter)?;
                moves.clear();
                instance.online.moves(config, request, |answer| moves.push(answer));
                for answer in &moves {
                    let mut after = (answer.to, offline.to, instance.after(request));
                    if let Some(symmetry) = symmetry {
                        let ordered = matches!(instance.online, Space::Weighted { .. });
                        let labels = instance.online.labels(answer.to);
                        let Renamed { numbers, support } =
                            symmetry.rename(&labels, ordered, functions.support(offline.to));
                        after = (
                            instance.online.renamed(answer.to, &numbers),
                            functions.number(&support, meter)?,
                            None,
                        );
                        meter.work(200 + 30 * support.len())?;
                    }
                    let price = prices.number(Price { online: answer.cost, offline: offline.cost });
                    answers.add(Edge { to: positions.number(after), price });
                }
                answers.end_row();
                requests.add(());
            }
            requests.end_row();
            let (found, edges) = (positions.keys.len() - known, answers.items().len() - edges);
            meter.states(positions.keys.len(), "positions")?;
            meter
                .keep(found * (Numbering::<Position>::BYTES + 48) + 8 * (edges + instance.requests.len()))?;
            meter.work(25 * edges)?;
        }
        check_sums(&prices.keys, requests.len() as u64)?;
        let game = Self { requests, answers, prices: prices.keys };
        let bounded = game.bounds_the_optimum(meter)?;
        Ok((game, bounded))
    }

    fn bounds_the_optimum(&self, meter: &mut Meter<'_>) -> Result<bool, Invalid> {
        let bytes = 8 * (self.answers.len() + self.requests.len());
        meter.keep(bytes)?;
        // The optimum does not depend on the answers, so any will do; but each request needs one.
        let mut edges = Rows::default();
        for node in 0..self.requests.len() {
            edges.push(self.requests.span(node).map(|request| self.answers[request][0]));
        }
        let grows = |price: &Price| Price { online: price.offline, offline: 0 };
        let growth = steepest(&edges, &Vec::from_iter(self.prices.iter().map(grows)), meter)?;
        meter.release(bytes);
        Ok(growth.cycle.is_none())
    }

    /// A higher ratio that the adversary can force, or `None` if an algorithm achieves `trial`.
    ///
    /// For a `strict` ratio, the adversary may also start afresh at any time.
    fn beat(
        &self,
        trial: Fraction,
        strict: bool,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Fraction>, Invalid> {
        let nodes = self.requests.len();
        let gains = Vec::from_iter(self.prices.iter().map(|price| trial.excess(price.online, price.offline)));
        let restart = [Edge { to: 0, price: Graph::FREE }];
        let answers =
            |request: usize| if request < self.answers.len() { &self.answers[request] } else { &restart };
        let (mut potential, mut chosen) = (vec![0i128; nodes], vec![usize::MAX; nodes]);
        let mut sweeps = 0u64;
        loop {
            let mut raised = false;
            for node in (0..nodes).rev() {
                for request in self.requests.span(node).chain(strict.then_some(self.answers.len())) {
                    let gain =
                        |edge: &Edge| gains[edge.price as usize].saturating_add(potential[edge.to as usize]);
                    let least = answers(request).iter().map(gain).min().unwrap_or(0);
                    if least > potential[node] {
                        (potential[node], chosen[node], raised) = (least, request, true);
                    }
                }
                meter.work(10 * self.requests[node].len())?;
            }
            sweeps += 1;
            if !raised {
                return Ok(None);
            }
            let mut trap = Vec::from_iter(potential.iter().map(|&potential| potential > 0));
            let successors = |node: usize| answers(chosen[node]).iter().map(|edge| edge.to);
            if sweeps.is_power_of_two() && shrink_to_trap(&mut trap, successors, meter)? {
                let mut edges = Rows::default();
                for node in 0..nodes {
                    edges.push(answers(chosen[node]).iter().copied().filter(|_| trap[node]));
                }
                return Ok(Some(steepest(&edges, &exchanged(&self.prices), meter)?.ratio.inverse()));
            }
        }
    }
}
