//! The work function algorithm: from s, go to the x that minimises w'(x) + d(s, x), among the nodes
//! where the optimum would do the task itself, w'(x) = w(x) + task(x). Its ratio, 2n - 1, is the
//! best without coins (Borodin, Linial and Saks).

use super::{Go, Position, TaskSystem, WorkFunction};
use crate::games::{Algorithm, AlgorithmEntry, AlgorithmInfo, Coins, Invalid, Memory, Terms, Turn};

pub(super) const ENTRY: AlgorithmEntry<TaskSystem> = AlgorithmEntry {
    info: AlgorithmInfo {
        name: "work_function",
        summary: "Goes to the node that minimises the work function plus the distance there.",
        randomized: false,
        bound: "2n - 1",
        source: "Borodin, Linial and Saks (1987)",
        parameters: &[],
        memory_bits: None,
        random_bits: None,
        example: r#"{"game": {"kind": "task_system", "metric": {"kind": "graph", "edges": [[0, 1, 1], [1, 2, 3], [2, 3, 2]]}, "start": 0, "max_task_cost": 4}, "algorithm": "work_function", "steps": 100}"#,
    },
    build: |setup| Ok(Box::new(WorkFunctionAlgorithm(WorkFunction::new(&setup.game.nodes, setup.budget)?))),
};

#[derive(Clone)]
struct WorkFunctionAlgorithm(WorkFunction);

impl Algorithm<TaskSystem> for WorkFunctionAlgorithm {
    fn serve(&mut self, turn: Turn<'_, TaskSystem>, _: &mut dyn Coins) -> Result<Go, Invalid> {
        let (Self(function), nodes, here) = (self, &turn.game.nodes, turn.state.node);
        function.update(nodes, turn.request)?;
        let best = (0..nodes.size)
            .filter(|&node| function.values[node] == function.staying[node])
            .min_by_key(|&node| function.values[node] + nodes.distance(here, node).millionths());
        Ok(Go { to: best.unwrap_or(here) })
    }

    fn bound(&self, game: &TaskSystem, _: Terms) -> Option<f64> {
        Some((2 * game.nodes.size - 1) as f64)
    }

    fn memory(&self, _: &TaskSystem, _: &Position) -> Memory {
        Memory::WorkFunction
    }
}
