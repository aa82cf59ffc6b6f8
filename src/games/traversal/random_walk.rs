//! Any random walk. Its ratio is its expansion: the largest, over two nodes, of the expected length
//! of the walk between them over their distance (Raghavan and Snir, Lemma 11).

use super::searcher::Searcher;
use super::walk::Chain;
use super::{Nodes, Traversal};
use crate::games::{AlgorithmEntry, AlgorithmInfo, Budget, Fields, Invalid, Parameter, Shape, parse};

pub(super) const ENTRY: AlgorithmEntry<Traversal> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "random_walk",
        summary: "Hops by the given transition probabilities.",
        randomized: true,
        bound: "the walk's expansion, also against adaptive adversaries",
        source: "Raghavan and Snir (1989)",
        parameters: &[Parameter::required(
            "transitions",
            Shape::Json,
            "An n by n matrix; row i gives the probabilities of the node after node i.",
        )],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "traversal", "metric": {"kind": "circle", "points": 4}, "start": 0}, "algorithm": {"name": "random_walk", "transitions": [[0, 0.75, 0, 0.25], [0.25, 0, 0.75, 0], [0, 0.25, 0, 0.75], [0.75, 0, 0.25, 0]]}, "steps": 50}"#,
    },
    build: |setup| Searcher::build(plan, setup),
};

pub(super) fn plan(nodes: &Nodes, fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Searcher, Invalid> {
    let rows = fields.required("transitions", parse::transitions)?;
    if rows.len() != nodes.size {
        let why = format!("must have {} rows, one a node, not {}", nodes.size, rows.len());
        return Err(fields.invalid("transitions", why));
    }
    Searcher::wandering(nodes, "algorithm.transitions", budget, |budget| {
        Chain::new(nodes, budget, |a, b| rows[a][b])
    })
}
