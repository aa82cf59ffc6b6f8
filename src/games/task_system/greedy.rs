//! Greedy: do each task in the cheapest way. Small tasks never move it, so the ratio is unbounded.

use super::{Go, Position, TaskSystem};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Game, Invalid, Memory, Terms, Turn};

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

#[derive(Clone)]
struct Greedy;

impl Algorithm<TaskSystem> for Greedy {
    fn serve(&mut self, turn: Turn<'_, TaskSystem>, _: &mut dyn Coins) -> Result<Go, Invalid> {
        Ok(turn.game.simple_action(turn.state, turn.request))
    }

    fn bound(&self, _: &TaskSystem, _: Terms) -> Option<f64> {
        None
    }

    fn memory(&self, _: &TaskSystem, _: &Position) -> Memory {
        Memory::Finite(Vec::new())
    }
}
