//! The harmonic walk: hop to another node with probability inversely proportional to its distance.
//! On m edges its expansion is at most 2m, here n(n - 1) (Raghavan and Snir, Theorem 12).

use super::searcher::Searcher;
use super::walk::Chain;
use super::{Nodes, Traversal};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Budget, Fields, Invalid};

pub(super) const ENTRY: AlgorithmEntry<Traversal> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "harmonic",
        summary: "Hops to another node with probability proportional to 1/distance.",
        randomized: true,
        bound: "n(n - 1), also against adaptive adversaries",
        source: "Raghavan and Snir (1989)",
        parameters: &[],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "traversal", "metric": {"kind": "graph", "edges": [[0, 1, 1], [1, 2, 3], [2, 3, 1], [3, 4, 2], [4, 0, 6]]}, "start": 0}, "algorithm": "harmonic", "steps": 50}"#,
    },
    build: |setup| Searcher::build(plan, setup),
};

pub(super) fn plan(nodes: &Nodes, _: Fields<'_>, budget: &mut Budget<'_>) -> Result<Searcher, Invalid> {
    let cause = "the spread of distances in game.metric";
    let searcher =
        Searcher::wandering(nodes, cause, budget, |budget| Chain::harmonic(nodes, budget, |_, _| true))?;
    Ok(Searcher { ratio: (nodes.size * (nodes.size - 1)) as f64, ..searcher })
}
