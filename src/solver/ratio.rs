//! The competitive ratio of a deterministic algorithm, with its proof.

use serde_json::Value;

use super::certificate::Certificate;
use super::cycle::{Steepest, steepest};
use super::graph::{Edge, Graph, exchanged};
use super::instance::Instance;
use super::meter::Meter;
use super::player::Player;
use super::positions::{self, Positions};
use super::rows::Rows;
use crate::games::Invalid;

pub(crate) fn solve(
    instance: &Instance,
    player: &dyn Player<'_>,
    meter: &mut Meter<'_>,
) -> Result<Certificate, Invalid> {
    let Positions { graph, pairs, tables } = positions::explore(instance, player, u64::MAX, meter)?;
    meter.stage("finding the worst cycle");
    let mut worst = steepest(&graph.edges, &graph.prices, meter)?;
    if worst.cycle.is_none() {
        // The algorithm stops paying. If the optimum does not, that cycle shows a ratio of 0.
        worst.cycle = steepest(&graph.edges, &exchanged(&graph.prices), meter)?.cycle;
    }
    let strict = worst.cycle.is_none();
    let (prefix, cycle) = match worst.cycle.take() {
        Some(cycle) => (graph.path_to(cycle.start), cycle.edges),
        None => {
            worst = steepest_from_the_start(&graph, meter)?;
            let lap = worst.cycle.map_or(Vec::new(), |cycle| cycle.edges);
            (up_to_the_last_cost(&graph, lap), Vec::new())
        }
    };
    Ok(Certificate {
        spec: Value::Null,
        ratio: (worst.ratio.numerator as i64, worst.ratio.denominator as i64),
        strict,
        prefix: instance.wire(&prefix),
        cycle: instance.wire(&cycle),
        tables,
        positions: pairs,
        potential: worst.potential,
    })
}

/// Where both sides stop paying, as in ski rental, an additive constant would hide everything.
/// The worst whole sequence counts instead: the worst cycle, once any position may start afresh.
fn steepest_from_the_start(graph: &Graph, meter: &mut Meter<'_>) -> Result<Steepest, Invalid> {
    meter.keep(size_of::<Edge>() * (graph.edges.items().len() + 2 * graph.edges.len()))?;
    let mut edges = Rows::default();
    for row in graph.edges.iter() {
        edges.push(row.iter().copied().chain([Edge { to: 0, price: Graph::FREE }]));
    }
    steepest(&edges, &graph.prices, meter)
}

/// Cuts a lap from the start short of its fresh start, and of any free requests before that.
fn up_to_the_last_cost(graph: &Graph, mut lap: Vec<usize>) -> Vec<usize> {
    let (mut node, mut length) = (0, 0);
    for (index, &request) in lap.iter().enumerate() {
        let Some(edge) = graph.edges[node].get(request) else { break };
        node = edge.to as usize;
        if edge.price != Graph::FREE {
            length = index + 1;
        }
    }
    lap.truncate(length);
    lap
}
