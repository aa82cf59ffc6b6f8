//! Greedy: do each task in the cheapest way. Small tasks never move it, so the ratio is unbounded.

use super::TaskSystem;
use crate::games::greedy::Greedy;
use crate::games::{AlgorithmEntry, AlgorithmInfo};

pub(super) const ENTRY: AlgorithmEntry<TaskSystem> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "greedy",
        summary: "Goes to the node that minimises the distance plus this task's cost.",
        randomized: false,
        bound: "unbounded",
        source: "folklore",
        parameters: &[],
        memory_bits: Some("0"),
        random_bits: None,
        example: r#"{"game": {"kind": "task_system", "metric": {"kind": "graph", "edges": [[0, 1, 1], [1, 2, 3], [2, 3, 2]]}, "start": 0, "max_task_cost": 4}, "algorithm": "greedy", "steps": 100}"#,
    },
    build: |_| Ok(Box::new(Greedy)),
};
