//! The harmonic walk on a sparse subgraph. If its m edges stretch no distance more than t times, the
//! ratio is at most 2mt, which is O(n) for points in a fixed dimension (Raghavan and Snir, section 4.1).
//!
//! The subgraph is the greedy spanner of Althöfer, Das, Dobkin, Joseph and Soares: from the shortest
//! pair on, add an edge whenever those so far stretch that pair too much.

use super::nodes::pairs;
use super::searcher::Searcher;
use super::walk::Chain;
use super::{Nodes, Traversal};
use crate::games::metric::shortest_paths;
use crate::games::{AlgorithmEntry, AlgorithmInfo, Budget, Cost, Fields, Invalid, Parameter, Shape, parse};

const DEFAULT_STRETCH: Cost = Cost::from_millionths(2_000_000);
const MAX_STRETCH: Cost = Cost::from_millionths(1_000_000_000);

pub(super) const ENTRY: AlgorithmEntry<Traversal> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "spanner",
        summary: "The harmonic walk on the edges of a greedy spanner.",
        randomized: true,
        bound: "2mt for a spanner of m edges and stretch t, also against adaptive adversaries",
        source: "Raghavan and Snir (1989)",
        parameters: &[Parameter::optional(
            "stretch",
            Shape::Number,
            "How many times longer than a distance the spanner's path may be, 1 to 1000; 2 if left out.",
        )],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "traversal", "metric": {"kind": "points", "norm": "l2", "points": [[0, 0], [4, 0], [4, 3], [0, 3], [2, 1], [7, 1]]}, "start": 0}, "algorithm": "spanner", "steps": 50}"#,
    },
    build: |setup| Searcher::build(plan, setup),
};

pub(super) fn plan(nodes: &Nodes, fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Searcher, Invalid> {
    let stretch = fields.optional("stretch", parse::cost)?.unwrap_or(DEFAULT_STRETCH);
    if !(Cost::ONE..=MAX_STRETCH).contains(&stretch) {
        return Err(fields.invalid("stretch", format!("must be from 1 to {MAX_STRETCH}, not {stretch}")));
    }
    let mut edges = 0;
    let searcher = Searcher::wandering(nodes, "the spanner of game.metric", budget, |budget| {
        let linked = greedy_spanner(nodes, stretch, budget)?;
        edges = pairs(nodes.size).filter(|&(a, b)| linked[a][b]).count();
        Chain::harmonic(nodes, budget, |a, b| linked[a][b])
    })?;
    Ok(Searcher { ratio: 2.0 * edges as f64 * stretch.to_f64(), ..searcher })
}

/// Which nodes the spanner links.
fn greedy_spanner(nodes: &Nodes, stretch: Cost, budget: &mut Budget<'_>) -> Result<Vec<Vec<bool>>, Invalid> {
    budget.memory("the spanner", 40.0 * nodes.square())?;
    budget.setup("the spanner", 60.0 * nodes.square())?;
    let mut candidates: Vec<_> = pairs(nodes.size).map(|(a, b)| (nodes.distance(a, b), a, b)).collect();
    candidates.sort_unstable();
    let mut linked = vec![vec![false; nodes.size]; nodes.size];
    let mut neighbours = vec![Vec::new(); nodes.size];
    // Paths only get shorter, so an old search that found a short enough one saves a new search.
    let mut searched: Vec<Vec<Cost>> = vec![Vec::new(); nodes.size];
    let mut edges = 0.0;
    let wide = |cost: Cost| i128::from(cost.millionths());
    for (length, a, b) in candidates {
        let short = |path: &Cost| wide(*path) * wide(Cost::ONE) <= wide(length) * wide(stretch);
        if searched[a].get(b).is_some_and(short) || searched[b].get(a).is_some_and(short) {
            continue;
        }
        budget.setup("the spanner", 60.0 * nodes.size as f64 + 6.0 * edges)?;
        searched[a] = shortest_paths(&neighbours, a);
        if !short(&searched[a][b]) {
            edges += 1.0;
            for (from, to) in [(a, b), (b, a)] {
                neighbours[from].push((to, length));
                linked[from][to] = true;
            }
        }
    }
    Ok(linked)
}
