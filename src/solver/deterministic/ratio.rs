//! The competitive ratio of a deterministic algorithm, with its proof.

use serde_json::Value;

use super::cycle::{Steepest, steepest};
use super::graph::{Edge, Graph, exchanged};
use super::positions::{self, Positions};
use super::witness::to_real_requests;
use crate::games::Invalid;
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::AnyAlgorithm;
use crate::solver::model::instance::Instance;
use crate::solver::model::symmetry::Symmetry;
use crate::solver::model::work_function::WorkFunctions;
use crate::solver::proof::certificate::{Certificate, Tables};
use crate::solver::rows::Rows;

/// The certificate comes unchecked, and without its spec.
///
/// With `use_symmetry`, renamings of a position count as one wherever that is sound.
pub(crate) fn solve(
    instance: &Instance,
    algorithm: &dyn AnyAlgorithm<'_>,
    use_symmetry: bool,
    meter: &mut Meter<'_>,
) -> Result<Certificate, Invalid> {
    let symmetry = use_symmetry.then(|| Symmetry::of_algorithm(instance, algorithm)).flatten();
    let mut positions = positions::explore(instance, algorithm, symmetry.as_ref(), u64::MAX, meter)?;
    let graph = &positions.graph;
    meter.stage("finding the worst cycle");
    let mut worst = steepest(&graph.edges, &graph.prices, meter)?;
    if worst.cycle.is_none() {
        // The algorithm stops paying. If the optimum does not, that cycle shows a ratio of 0.
        worst.cycle = steepest(&graph.edges, &exchanged(&graph.prices), meter)?.cycle;
    }
    let strict = worst.cycle.is_none();
    let (mut prefix, mut cycle) = match worst.cycle.take() {
        Some(cycle) => (graph.path_to(cycle.start), cycle.edges),
        None => {
            worst = steepest_from_the_start(graph, meter)?;
            let lap = worst.cycle.map_or(Vec::new(), |cycle| cycle.edges);
            (up_to_the_last_cost(graph, lap), Vec::new())
        }
    };
    if let Some(symmetry) = &symmetry {
        to_real_requests(symmetry, &mut positions, algorithm, [&mut prefix, &mut cycle], meter)?;
    }
    let Positions { pairs, automaton, functions, own_functions, .. } = positions;
    let own_work_functions = own_functions.map(WorkFunctions::into_table);
    Ok(Certificate {
        spec: Value::Null,
        ratio: (worst.ratio.numerator as i64, worst.ratio.denominator as i64),
        strict,
        prefix: instance.wire(&prefix),
        cycle: instance.wire(&cycle),
        symmetric: symmetry.is_some(),
        tables: Tables { algorithm: automaton, work_functions: functions.into_table(), own_work_functions },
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
