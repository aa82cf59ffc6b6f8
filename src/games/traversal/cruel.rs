//! The cruel adversary: the target that costs the algorithm most for its distance.
//!
//! A step ends on its target, so this needs no view of the algorithm. It plans the same walk,
//! and follows a tour or takes a random walk's expected lengths.

use super::searcher::{Plan, Searcher};
use super::{Nodes, Traversal, cyclic, harmonic, random_walk, spanner};
use crate::games::metric::Point;
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Fields, Invalid, Play, Sight, Stream};

pub(super) const ENTRY: AdversaryEntry<Traversal> = AdversaryEntry {
    info: AdversaryInfo {
        name: "cruel",
        summary: "Picks the target with the longest expected walk for its distance; \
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
            return Ok(Box::new(Cruel(None)));
        };
        let fields = Fields::named("algorithm", setup.algorithm, "name", info.parameters)?;
        Ok(Box::new(Cruel(Some(plan(&setup.game.nodes, fields, setup.budget)?))))
    },
};

/// Its own copy of the algorithm, if that is built in.
struct Cruel(Option<Searcher>);

impl Adversary<Traversal> for Cruel {
    fn next(
        &mut self,
        sight: Sight<'_, Traversal>,
        coins: &mut Stream,
    ) -> Result<Option<Play<Traversal>>, Invalid> {
        let nodes = &sight.game.nodes;
        let from = sight.last.map_or(nodes.start, |last| last.index());
        let target = match &mut self.0 {
            None => worst(nodes, from, |to| 1.0 / nodes.distance(from, to).to_f64()),
            Some(Searcher { hitting: Some(hitting), .. }) => {
                worst(nodes, from, |to| hitting.expansion(nodes, from, to))
            }
            Some(Searcher { walk, .. }) => {
                // For each node, the length walked on first meeting it, and the walk at that moment.
                let mut arrivals = vec![None; nodes.size];
                arrivals[from] = Some((0.0, walk.clone()));
                let (mut node, mut length, mut unmet) = (from, 0.0, nodes.size - 1);
                while unmet > 0 {
                    let next = walk.hop(node, coins);
                    length += nodes.distance(node, next).to_f64();
                    node = next;
                    if arrivals[node].is_none() {
                        arrivals[node] = Some((length, walk.clone()));
                        unmet -= 1;
                    }
                }
                let walked = |to: usize| arrivals[to].as_ref().map_or(0.0, |(length, _)| *length);
                let target = worst(nodes, from, |to| walked(to) / nodes.distance(from, to).to_f64());
                if let Some((_, there)) = arrivals.swap_remove(target) {
                    *walk = there;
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
