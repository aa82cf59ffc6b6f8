//! Greedy: make the cheapest move. A light server can be kept running between two points for ever
//! while a heavy one stands idle, so the ratio is unbounded.

use super::WeightedKServer;
use crate::games::greedy::Greedy;
use crate::games::{AlgorithmEntry, AlgorithmInfo};

pub(super) const ENTRY: AlgorithmEntry<WeightedKServer> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "greedy",
        summary: "Moves the server whose weight times distance is least.",
        randomized: false,
        bound: "unbounded",
        source: "folklore",
        parameters: &[],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "weighted_k_server", "metric": {"kind": "circle", "points": 8}, "servers": [0, 4], "weights": [1, 2.5]}, "algorithm": "greedy", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Greedy)),
};
