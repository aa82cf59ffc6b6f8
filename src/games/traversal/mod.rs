//! Graph traversal: walk until you meet a target that you are not told (Raghavan and Snir).

mod cruel;
mod cyclic;
mod harmonic;
mod nodes;
mod random_walk;
mod searcher;
mod spanner;
mod uniform;
pub(crate) mod walk;

use serde::Serialize;
use serde_json::Value;

use super::metric::Point;
use super::{
    AdversaryEntry, AlgorithmEntry, Budget, Cost, Fault, Fields, Game, GameInfo, Invalid, Items, Optimum,
    Resources, Side, parse,
};
pub(crate) use nodes::{Nodes, Position};

/// The most nodes in one step's path, which a server has to store and send.
const MAX_PATH: usize = 100_000;

pub(crate) struct Traversal {
    pub nodes: Nodes,
}

/// The nodes visited in one step, up to the target. It is empty if the step starts there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Path {
    pub path: Vec<usize>,
}

impl Traversal {
    fn read_path(&self, value: &Value) -> Result<Vec<usize>, Invalid> {
        let nodes = |value: &Value| match value.as_array().map(Vec::len) {
            Some(given) if given > MAX_PATH => {
                Err(format!("must list at most {MAX_PATH} nodes, not {given}"))
            }
            _ => parse::list(value, |node| parse::index(node, self.nodes.size)),
        };
        Fields::object("action", value, &["path"])
            .and_then(|fields| fields.required("path", nodes))
            .map_err(|invalid| invalid.recoded(Fault::IllegalAction))
    }

    fn length(&self, from: usize, path: &[usize]) -> Result<Cost, Invalid> {
        let hops = std::iter::once(&from).chain(path).zip(path);
        Cost::from_wide(hops.map(|(&a, &b)| i128::from(self.nodes.distance(a, b).millionths())).sum())
    }
}

/// How many nodes of `path` a walk from `from` visits until it meets `target`.
fn arrival(from: usize, path: &[usize], target: Point) -> Result<usize, Invalid> {
    let target = target.index();
    let found = std::iter::once(&from).chain(path).position(|&node| node == target);
    found.ok_or_else(|| Invalid::action(format!("action.path never reaches the target, node {target}")))
}

/// `path`, up to its first meeting with `target`.
fn cut(from: usize, mut path: Vec<usize>, target: Point) -> Result<Path, Invalid> {
    path.truncate(arrival(from, &path, target)?);
    Ok(Path { path })
}

impl Game for Traversal {
    type Request = Point;
    type Action = Path;
    type State = Position;
    type Optimum = Straight;

    const INFO: GameInfo = GameInfo {
        kind: "traversal",
        title: "Graph traversal",
        summary: "The adversary picks a target in secret, and the algorithm walks until it gets there. \
                  The optimum goes straight.",
        parameters: &[Nodes::METRIC, Nodes::START],
        request: "the index of the target node",
        action: r#"{"path": [the nodes visited]}; a remote algorithm lists every other node, and the path is cut at the target"#,
        example: cyclic::ENTRY.info.example,
    };
    const ALGORITHMS: &'static [AlgorithmEntry<Self>] =
        &[cyclic::ENTRY, harmonic::ENTRY, random_walk::ENTRY, spanner::ENTRY];
    const ADVERSARIES: &'static [AdversaryEntry<Self>] = &[cruel::ENTRY, uniform::ENTRY];
    const HIDES_REQUESTS: bool = true;
    const SOLVABLE_EXAMPLE: Option<&'static str> = Some(
        r#"{"game": {"kind": "traversal", "metric": {"kind": "circle", "points": 4}, "start": 0}, "algorithm": "cyclic", "steps": 100}"#,
    );

    fn from_spec(fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        Ok(Self { nodes: Nodes::from_spec(fields, budget)? })
    }

    fn start(&self, _: Side) -> Position {
        Position { node: self.nodes.start }
    }

    fn parse_request(&self, value: &Value) -> Result<Point, Invalid> {
        self.nodes.metric.parse_request(value)
    }

    fn request_count(&self) -> Option<u64> {
        Some(self.nodes.size as u64)
    }

    fn parse_action(&self, state: &Position, target: &Point, value: &Value) -> Result<Path, Invalid> {
        cut(state.node, self.read_path(value)?, *target)
    }

    fn parse_blind_action(&self, state: &Position, target: &Point, value: &Value) -> Result<Path, Invalid> {
        let path = self.read_path(value)?;
        let mut visited = vec![false; self.nodes.size];
        path.iter().chain([&state.node]).for_each(|&node| visited[node] = true);
        if let Some(missed) = visited.iter().position(|visited| !visited) {
            return Err(Invalid::action(format!(
                "the target is hidden, so action.path must visit every other node, but it leaves out {missed}"
            )));
        }
        // The whole path is priced, since an overflow on a part of it would give the target away.
        self.length(state.node, &path)?;
        cut(state.node, path, *target)
    }

    fn apply(&self, state: &mut Position, target: &Point, action: &Path) -> Result<Cost, Invalid> {
        if arrival(state.node, &action.path, *target)? < action.path.len() {
            return Err(Invalid::action("action.path goes on past the target"));
        }
        let cost = self.length(state.node, &action.path)?;
        state.node = target.index();
        Ok(cost)
    }

    fn simple_action(&self, state: &Position, target: &Point) -> Path {
        Path { path: Some(target.index()).filter(|&node| node != state.node).into_iter().collect() }
    }

    fn optimum(&self, _: &mut Budget<'_>) -> Result<Straight, Invalid> {
        Ok(Straight { node: self.nodes.start, total: Cost::ZERO })
    }

    fn schedule(&self, targets: &[Point], _: &mut Budget<'_>) -> Result<Vec<Path>, Invalid> {
        let origins = std::iter::once(self.nodes.start).chain(targets.iter().map(|target| target.index()));
        Ok(origins
            .zip(targets)
            .map(|(node, target)| self.simple_action(&Position { node }, target))
            .collect())
    }

    /// A walker is one server.
    fn resources(&self, _: Side) -> Result<Resources<'_>, &'static str> {
        self.nodes.metric.resources(&[Point::at(self.nodes.start)])
    }

    fn held(state: &Position) -> Items {
        Items::from_slice(&[state.node as u64])
    }
}

/// The optimum goes straight from target to target.
#[derive(Clone)]
pub(crate) struct Straight {
    node: usize,
    total: Cost,
}

impl Optimum<Traversal> for Straight {
    fn push(&mut self, game: &Traversal, target: &Point) -> Result<Cost, Invalid> {
        self.total = self.total.plus(game.nodes.distance(self.node, target.index()))?;
        self.node = target.index();
        Ok(self.total)
    }
}
