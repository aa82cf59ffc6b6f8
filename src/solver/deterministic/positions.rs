//! The graph of a deterministic algorithm: a position is its state together with a work function.

use super::automaton::{self, Tracking};
use super::graph::{Edge, Graph};
use crate::games::Invalid;
use crate::solver::meter::Meter;
use crate::solver::model::any_algorithm::{AnyAlgorithm, remembers_work_function};
use crate::solver::model::instance::Instance;
use crate::solver::model::symmetry::Symmetry;
use crate::solver::model::tables::{Automaton, Price};
use crate::solver::model::work_function::WorkFunctions;
use crate::solver::numbering::Numbering;
use crate::solver::rows::{NONE, Rows};

pub(crate) struct Positions<'i> {
    /// Edge i of a position is request i. A request that cannot come is a free loop.
    pub graph: Graph,
    /// For each position, the algorithm's state and the work function, by number.
    pub pairs: Vec<(u32, u32)>,
    pub automaton: Automaton,
    pub functions: WorkFunctions<'i>,
    /// Those of the algorithm's resources, if it remembers them and has more than the optimum.
    pub own_functions: Option<WorkFunctions<'i>>,
}

/// Lists the positions within `horizon` requests of the start. The farthest get no edges.
///
/// Under a `symmetry`, the first position found stands for all its renamings.
pub(crate) fn explore<'i>(
    instance: &'i Instance,
    algorithm: &dyn AnyAlgorithm<'_>,
    symmetry: Option<&Symmetry<'_>>,
    horizon: u64,
    meter: &mut Meter<'_>,
) -> Result<Positions<'i>, Invalid> {
    let requests = instance.requests.len();
    let mut functions = WorkFunctions::new(&instance.offline, requests);
    let remembers = remembers_work_function(algorithm);
    let apart = remembers && instance.online != instance.offline;
    let mut own_functions = apart.then(|| WorkFunctions::new(&instance.online, requests));
    let tracked = (remembers || symmetry.is_some()).then(|| own_functions.as_mut().unwrap_or(&mut functions));
    let tracking = Tracking { functions: tracked, symmetry };
    let (automaton, owns) = automaton::explore(instance, algorithm, tracking, horizon, meter)?;

    meter.stage("listing positions");
    let mut pairs = Numbering::starting_with((0, 0));
    let mut prices = Numbering::starting_with(Price::default());
    let mut edges = Rows::default();
    let (mut depth, mut level_end) = (0, 1);
    while let Some(&(state, function)) = pairs.keys.get(edges.len()) {
        let (node, known) = (edges.len(), pairs.keys.len());
        if node == level_end {
            (depth, level_end) = (depth + 1, known);
        }
        let links = if depth < horizon { &automaton.next[state as usize] } else { &[] };
        for (request, &online) in links.iter().enumerate() {
            edges.add(if online.to == NONE {
                Edge { to: node as u32, price: Graph::FREE }
            } else {
                let offline = functions.step(function, request, meter)?;
                let price = prices.number(algorithm.price(online.cost, offline.cost));
                let function = if symmetry.is_some() { owns[online.to as usize] } else { offline.to };
                Edge { to: pairs.number((online.to, function)), price }
            });
        }
        edges.end_row();
        meter.states(pairs.keys.len(), "positions")?;
        let found = (pairs.keys.len() - known) * Numbering::<(u32, u32)>::BYTES;
        meter.keep(found + (links.len() + 1) * size_of::<Edge>())?;
        meter.work(25 * links.len())?;
    }
    let graph = Graph { edges, prices: prices.keys };
    Ok(Positions { graph, pairs: pairs.keys, automaton, functions, own_functions })
}
