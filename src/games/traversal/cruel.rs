//! The cruel adversary: the target that costs the algorithm most for its distance.
//!
//! A step ends on its target, so this needs no view of the algorithm: it plans the same walk.

use std::sync::Arc;

use super::searcher::{Plan, Searcher};
use super::walk::{Hitting, Walk};
use super::{Nodes, Traversal, cyclic, harmonic, random_walk, spanner};
use crate::games::metric::Point;
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Budget, Fields, Invalid, Play, Sight, Stream};

/// How many rounds of a tour it plans ahead.
const HORIZON: usize = 16;

pub(super) const ENTRY: AdversaryEntry<Traversal> = AdversaryEntry {
    info: AdversaryInfo {
        name: "cruel",
        summary: "Picks the targets that make the walk longest for their distance; \
                  against a remote algorithm, the nearest node.",
        source: "Raghavan and Snir (1989)",
        adaptive: false,
        parameters: &[],
        example: cyclic::ENTRY.info.example,
    },
    build: |setup| {
        let plans: [(_, Plan); 4] = [
            (cyclic::ENTRY.info, cyclic::plan),
            (harmonic::ENTRY.info, harmonic::plan),
            (random_walk::ENTRY.info, random_walk::plan),
            (spanner::ENTRY.info, spanner::plan),
        ];
        let name = Fields::name_of("algorithm", setup.algorithm, "name")?;
        let Some((info, plan)) = plans.into_iter().find(|(info, _)| info.name == name) else {
            return Ok(Box::new(Cruel::Blind));
        };
        let fields = Fields::named("algorithm", setup.algorithm, "name", info.parameters)?;
        let Searcher { walk, hitting, .. } = plan(&setup.game.nodes, fields, setup.budget)?;
        Ok(Box::new(match walk {
            Walk::Cyclic(tour, _) => Cruel::against_tour(&setup.game.nodes, tour.round(), setup.budget)?,
            Walk::Random(_) => hitting.map_or(Cruel::Blind, Cruel::Random),
        }))
    },
};

/// What it knows of the algorithm.
#[derive(Clone)]
enum Cruel {
    Blind,
    Random(Arc<Hitting>),
    /// The node and the best target at each place of the tour, and the algorithm's place.
    Cyclic {
        round: Vec<usize>,
        targets: Vec<usize>,
        place: usize,
    },
}

impl Cruel {
    /// A round costs the algorithm the same whatever the targets, so the best are those that
    /// drive it round at the least cost to the optimum. They are found backwards from the horizon.
    fn against_tour(nodes: &Nodes, round: Vec<usize>, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let choices = (HORIZON * round.len()) as f64 * nodes.size as f64;
        budget.setup("the adversary's plan", choices * (2.0 + nodes.metric.distance_work()))?;
        // The optimum's least cost from each node's next visit to the horizon.
        let mut onward = vec![0i128; nodes.size];
        let mut targets = vec![0; round.len()];
        for (place, &from) in round.iter().enumerate().rev().cycle().take(HORIZON * round.len()) {
            let cost = |to: usize| (onward[to] + i128::from(nodes.distance(from, to).millionths()), to);
            let best = (0..nodes.size).filter(|&to| to != from).map(cost).min();
            (onward[from], targets[place]) = best.unwrap_or((0, from));
        }
        Ok(Self::Cyclic { round, targets, place: 0 })
    }
}

impl Adversary<Traversal> for Cruel {
    fn next(
        &mut self,
        sight: Sight<'_, Traversal>,
        _: &mut Stream,
    ) -> Result<Option<Play<Traversal>>, Invalid> {
        let nodes = &sight.game.nodes;
        let from = sight.last.map_or(nodes.start, |last| last.index());
        let target = match self {
            Self::Blind => worst(nodes, from, |to| 1.0 / nodes.distance(from, to).to_f64()),
            Self::Random(hitting) => worst(nodes, from, |to| hitting.expansion(nodes, from, to)),
            Self::Cyclic { round, targets, place } => {
                let target = targets[*place];
                while round[*place] != target {
                    *place = (*place + 1) % round.len();
                }
                target
            }
        };
        Ok(Some(Play::Request(Point::at(target))))
    }
}

/// The node other than `from` with the highest `ratio`; the lowest of equals.
fn worst(nodes: &Nodes, from: usize, ratio: impl Fn(usize) -> f64) -> usize {
    let others = (0..nodes.size).rev().filter(|&to| to != from);
    others.max_by(|&a, &b| ratio(a).total_cmp(&ratio(b))).unwrap_or(from)
}
