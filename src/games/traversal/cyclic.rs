//! The cyclic traversal: follow a fixed tour of a minimum spanning tree that spends about as much
//! on each edge. Its ratio is 4(n - 1) (Borodin, Linial and Saks).

use super::searcher::Searcher;
use super::walk::Tour;
use super::{Nodes, Traversal};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Budget, Fields, Invalid};

pub(super) const ENTRY: AlgorithmEntry<Traversal> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "cyclic",
        summary: "Follows a fixed tour of a minimum spanning tree that takes short edges more often.",
        randomized: false,
        bound: "4(n - 1)",
        source: "Borodin, Linial and Saks (1987)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "traversal", "metric": {"kind": "graph", "edges": [[0, 1, 1], [1, 2, 3], [2, 3, 1], [3, 4, 2], [4, 0, 6]]}, "start": 0}, "algorithm": "cyclic", "steps": 50}"#,
    },
    build: |setup| Searcher::build(plan, setup),
};

pub(super) fn plan(nodes: &Nodes, _: Fields<'_>, budget: &mut Budget<'_>) -> Result<Searcher, Invalid> {
    Searcher::touring(Tour::new(nodes, budget)?, 4.0 * (nodes.size - 1) as f64, budget)
}
