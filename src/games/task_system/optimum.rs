//! The work function: for each node, the least cost of doing the tasks so far and ending there.

use super::{Go, Nodes, Task, TaskSystem};
use crate::games::{Budget, Cost, Invalid, Optimum};

#[derive(Clone)]
pub(crate) struct WorkFunction {
    /// The optimum, which is the least value.
    least: Cost,
    /// The values less `least`, in millionths.
    pub values: Vec<i64>,
    /// For each node, the previous value plus the latest task's cost there, also less `least`.
    pub staying: Vec<i64>,
}

impl WorkFunction {
    pub(super) fn new(nodes: &Nodes, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let what = format!("the work function of {} nodes", nodes.size);
        budget.memory(&what, 16.0 * nodes.size as f64)?;
        budget.per_step(
            &what,
            nodes.square() * (2.0 + nodes.metric.distance_work()) + 200.0 * nodes.size as f64,
        )?;
        let values: Vec<i64> =
            (0..nodes.size).map(|node| nodes.distance(nodes.start, node).millionths()).collect();
        Ok(Self { least: Cost::ZERO, staying: values.clone(), values })
    }

    /// w'(x) is the least, over y, of w(y) + task(y) + d(y, x).
    pub(super) fn update(&mut self, nodes: &Nodes, task: &Task) -> Result<(), Invalid> {
        for ((staying, value), cost) in self.staying.iter_mut().zip(&self.values).zip(task.iter()) {
            *staying = value + cost.millionths();
        }
        let rise = self.staying.iter().copied().min().unwrap_or(0);
        self.least = self.least.plus(Cost::from_millionths(rise))?;
        self.staying.iter_mut().for_each(|staying| *staying -= rise);
        for (node, value) in self.values.iter_mut().enumerate() {
            // No value exceeds another by more than their distance, so a node that is free keeps its own.
            *value = if task[node] == Cost::ZERO {
                self.staying[node]
            } else {
                best_way(nodes, &self.staying, node).0
            };
        }
        Ok(())
    }
}

/// The least cost of ending at `end`, and the node at which that does the latest task.
fn best_way(nodes: &Nodes, staying: &[i64], end: usize) -> (i64, usize) {
    let ways =
        staying.iter().enumerate().map(|(via, cost)| (cost + nodes.distance(via, end).millionths(), via));
    ways.min().unwrap_or((0, end))
}

impl Optimum<TaskSystem> for WorkFunction {
    fn push(&mut self, game: &TaskSystem, task: &Task) -> Result<Cost, Invalid> {
        self.update(&game.nodes, task)?;
        Ok(self.least)
    }
}

/// An optimal schedule, read backwards from the work function.
pub(super) fn plan(nodes: &Nodes, tasks: &[Task], budget: &mut Budget<'_>) -> Result<Vec<Go>, Invalid> {
    let mut function = WorkFunction::new(nodes, budget)?;
    budget.memory("the optimal schedule", budget.steps() * (16.0 * nodes.size as f64 + 32.0))?;
    let mut history = Vec::with_capacity(tasks.len() * nodes.size);
    for task in tasks {
        function.update(nodes, task)?;
        history.extend_from_slice(&function.staying);
    }
    let mut to = function.values.iter().position(|&value| value == 0).unwrap_or(nodes.start);
    let step_back = |staying: &[i64]| {
        to = best_way(nodes, staying, to).1;
        Go { to }
    };
    let mut schedule: Vec<Go> = history.chunks(nodes.size).rev().map(step_back).collect();
    schedule.reverse();
    Ok(schedule)
}
