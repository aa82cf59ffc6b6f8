//! Metrical task systems: see a task's cost at every node, move, then pay where you stand
//! (Borodin, Linial and Saks).

mod cruel;
mod gambler;
mod greedy;
mod noise;
mod optimum;
mod rover;
mod traversal;
mod uniform;
mod work_function;

use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

use super::traversal::{Nodes, Position};
use super::{
    AdversaryEntry, AlgorithmEntry, Budget, Cost, Fault, Fields, Game, GameInfo, Invalid, Parameter,
    Resources, SAMPLE_SIZE, Shape, Side, parse,
};
use optimum::WorkFunction;

pub(crate) struct TaskSystem {
    pub nodes: Nodes,
    pub max_task_cost: Cost,
}

/// What a task costs at each node.
pub(crate) type Task = Arc<[Cost]>;

/// The node at which a task is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Go {
    pub to: usize,
}

impl TaskSystem {
    /// The task that costs `cost` at `node` and nothing elsewhere.
    fn spike(&self, node: usize, cost: Cost) -> Task {
        (0..self.nodes.size).map(|at| if at == node { cost } else { Cost::ZERO }).collect()
    }

    /// Reads the cost of a task at one node.
    fn parse_cost(&self, value: &Value) -> Result<Cost, String> {
        match parse::cost(value)? {
            cost if cost <= self.max_task_cost => Ok(cost),
            cost => Err(format!("must be at most max_task_cost, {}, not {cost}", self.max_task_cost)),
        }
    }
}

impl Game for TaskSystem {
    type Request = Task;
    type Action = Go;
    type State = Position;
    type Optimum = WorkFunction;

    const INFO: GameInfo = GameInfo {
        kind: "task_system",
        title: "Metrical task system",
        summary: "Each task has a cost at every node. The algorithm may move, paying the distance, \
                  and then pays the task's cost where it stands.",
        parameters: &[
            Nodes::METRIC,
            Nodes::START,
            Parameter::required("max_task_cost", Shape::Number, "The most that a task may cost at a node."),
        ],
        request: "a list of costs, one for each node",
        action: r#"{"to": the node at which the task is done}"#,
        example: work_function::ENTRY.info.example,
    };
    const ALGORITHMS: &'static [AlgorithmEntry<Self>] =
        &[work_function::ENTRY, traversal::ENTRY, gambler::ENTRY, greedy::ENTRY];
    const ADVERSARIES: &'static [AdversaryEntry<Self>] = &[cruel::ENTRY, uniform::ENTRY, noise::ENTRY];

    fn from_spec(fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let max_task_cost = fields.required("max_task_cost", parse::cost)?;
        if max_task_cost == Cost::ZERO {
            return Err(fields.invalid("max_task_cost", "must be at least 0.000001"));
        }
        Ok(Self { nodes: Nodes::from_spec(fields, budget)?, max_task_cost })
    }

    fn start(&self, _: Side) -> Position {
        Position { node: self.nodes.start }
    }

    fn parse_request(&self, value: &Value) -> Result<Task, Invalid> {
        let size = self.nodes.size;
        let costs = match value.as_array().map(Vec::len) {
            Some(given) if given != size => Err(format!("must list {size} costs, one a node, not {given}")),
            _ => parse::list(value, |cost| self.parse_cost(cost)),
        };
        costs.map(Task::from).map_err(|why| Invalid::request(format!("the task {why}")))
    }

    fn request_count(&self) -> Option<u64> {
        None
    }

    fn legal_actions(&self, _: &Position, _: &Task) -> Option<Vec<Go>> {
        Some((0..self.nodes.size).map(|to| Go { to }).collect())
    }

    fn parse_action(&self, _: &Position, _: &Task, value: &Value) -> Result<Go, Invalid> {
        Fields::object("action", value, &["to"])
            .and_then(|fields| fields.required("to", |v| parse::index(v, self.nodes.size)))
            .map(|to| Go { to })
            .map_err(|invalid| invalid.recoded(Fault::IllegalAction))
    }

    fn apply(&self, state: &mut Position, task: &Task, &Go { to }: &Go) -> Result<Cost, Invalid> {
        let there = task.get(to).ok_or_else(|| Invalid::action(format!("there is no node {to}")))?;
        let cost = self.nodes.distance(state.node, to).plus(*there)?;
        state.node = to;
        Ok(cost)
    }

    /// The cheapest way to do this one task.
    fn simple_action(&self, state: &Position, task: &Task) -> Go {
        let total = |&to: &usize| self.nodes.distance(state.node, to).millionths() + task[to].millionths();
        Go { to: (0..self.nodes.size).min_by_key(total).unwrap_or(state.node) }
    }

    /// Costs at a single node, small ones first. Any task is much like a run of such.
    fn sample_requests(&self) -> Vec<Task> {
        let shortest = self.nodes.shortest.millionths();
        let parts = [16, 32, 8, 4, 2, 1].map(|part| Cost::from_millionths((shortest / part).max(1)));
        let costs = parts.into_iter().chain([self.max_task_cost]).map(|cost| cost.min(self.max_task_cost));
        // A task lists every node, so on a large metric only the first nodes get one.
        let nodes = self.nodes.size.min(SAMPLE_SIZE / 10);
        costs.flat_map(|cost| (0..nodes).map(move |node| self.spike(node, cost))).collect()
    }

    fn optimum(&self, budget: &mut Budget<'_>) -> Result<WorkFunction, Invalid> {
        WorkFunction::new(&self.nodes, budget)
    }

    fn schedule(&self, tasks: &[Task], budget: &mut Budget<'_>) -> Result<Vec<Go>, Invalid> {
        optimum::plan(&self.nodes, tasks, budget)
    }

    fn resources(&self, _: Side) -> Result<Resources<'_>, &'static str> {
        Err("a request of task_system is a list of costs, so there are endlessly many")
    }
}
