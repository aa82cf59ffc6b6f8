//! The stretches of a short sequence that might be repeated into a long one.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

use super::cycle::Cycle;
use super::effort::Meter;
use super::goal::Totals;
use super::history::History;
use super::instance::Instance;
use super::node::Node;
use super::recency::to_requests;
use crate::games::Invalid;

/// How many earlier phases that ended alike are paired with each phase.
const PAIRS: usize = 24;
/// Only so many of the last phases are looked at.
const MAX_PHASES: usize = 1000;
const MAX_CYCLES: usize = 64;

/// Cycles that might score above `least`, the most promising first. A lap runs between two phases
/// that end in like positions.
///
/// A short lap can owe its ratio to the phases before it, so `doubt` times the optimum's cost in an
/// average phase is added to each lap's.
pub(super) fn cycles(
    history: &History,
    least: f64,
    doubt: f64,
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<Vec<Cycle>, Invalid> {
    let (mut node, mut name, entries) = (Node::start(instance), Vec::new(), history.entries());
    let mut ends = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        node.play_all(&entry.ranks, meter)?;
        if index + MAX_PHASES >= entries.len() && node.position.totals().steps > 0 {
            let order = node.recency.order();
            node.position.name(&mut name);
            let prices = Vec::from_iter(order.iter().map(|&request| node.position.price(request)));
            let hasher = FixedState::default();
            ends.push((
                node.position.totals(),
                [hasher.hash_one((&name, order[0])), hasher.hash_one(prices)],
            ));
        }
    }
    let (Some((first, _)), Some((last, _))) = (ends.first(), ends.last()) else { return Ok(Vec::new()) };
    let added = doubt * (last.offline - first.offline) / ends.len() as f64;

    let ranks = history.ranks();
    let mut found = Vec::new();
    for (in_ranks, items) in [(false, to_requests(&ranks, instance.choices)), (true, ranks)] {
        let mut alike = HashMap::<u64, Vec<Totals>>::default();
        let mut laps = Vec::new();
        for &(end, likeness) in &ends {
            let earlier = alike.entry(likeness[usize::from(in_ranks)]).or_default();
            for &start in earlier.iter().rev().take(PAIRS) {
                let is_free = end.offline == start.offline;
                if is_free || instance.goal.score(end.projected(start, instance.max_steps())) > least {
                    let doubted = Totals { offline: start.offline - added, ..start };
                    laps.push((
                        instance.goal.score(end.projected(doubted, instance.max_steps())),
                        start.steps..end.steps,
                    ));
                }
            }
            earlier.push(end);
        }
        laps.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut seen = HashSet::default();
        let distinct = laps.into_iter().map(|(_, lap)| lap).filter(|lap| seen.insert(&items[lap.clone()]));
        let cycles = distinct.map(|lap| Cycle {
            in_ranks,
            prefix: items[..lap.start].to_vec(),
            lap: items[lap].to_vec(),
        });
        found.extend(Cycle::of(&items, in_ranks).into_iter().chain(cycles).take(MAX_CYCLES).enumerate());
    }
    // The two kinds take turns.
    found.sort_by_key(|&(place, _)| place);
    Ok(found.into_iter().map(|(_, cycle)| cycle).collect())
}
