//! The k-server optimum and the work function, exact and kept up to date request by request.

mod assignment;
mod frontier;
mod history;
mod one_hole;
mod plan;
mod rebalance;
mod search;
#[cfg(test)]
mod tests;

use std::hash::Hash;

use foldhash::HashSet;

use self::assignment::Assignment;
use self::history::History;
use self::one_hole::OneHole;
pub(crate) use self::plan::plan;
use crate::games::{Budget, Cost, Invalid};

/// Distances that keep the triangle inequality. They need not be symmetric.
pub(crate) trait Space {
    type Point: Copy + Eq + Hash;

    fn millionths(&self, from: Self::Point, to: Self::Point) -> i64;
}

/// The most servers. Their numbers fit in the bits that break ties.
pub(crate) const MAX_SERVERS: usize = 100_000;

#[derive(Clone)]
pub(crate) struct Engine<P> {
    /// Whether schedules must end where the work function algorithm stands.
    anchored: bool,
    stage: Stage<P>,
}

#[derive(Clone)]
enum Stage<P> {
    OneHole(OneHole<P>),
    Assignment(Box<Assignment<P>>),
}

impl<P: Copy + Eq + Hash> Engine<P> {
    /// The optimum from `starts`, wherever it ends.
    pub(crate) fn optimum(starts: &[P]) -> Self {
        Self::new(starts, false)
    }

    /// The work function at the servers of the work function algorithm.
    pub(crate) fn work_function(starts: &[P]) -> Self {
        Self::new(starts, true)
    }

    fn new(starts: &[P], anchored: bool) -> Self {
        let stage = if starts.iter().collect::<HashSet<_>>().len() == starts.len() {
            Stage::OneHole(OneHole::new(starts))
        } else {
            Stage::Assignment(Box::new(Assignment::new(History::new(starts, Vec::new(), anchored), 0)))
        };
        Self { anchored, stage }
    }

    /// Takes a request. In the work function, returns the server that goes to it: the lowest one
    /// that stands there, or else the lowest of the best.
    pub(crate) fn push(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        loop {
            match &mut self.stage {
                Stage::Assignment(assignment) => return assignment.push(space, request),
                Stage::OneHole(table) => match table.push(space, request) {
                    Some(server) => return Ok(server),
                    None => self.stage = Stage::Assignment(Box::new(table.hand_over(self.anchored))),
                },
            }
        }
    }

    /// The optimum so far.
    pub(crate) fn cost(&self) -> Result<Cost, Invalid> {
        Cost::from_wide(match &self.stage {
            Stage::OneHole(table) => table.cheapest().0,
            Stage::Assignment(assignment) => assignment.total,
        })
    }
}

/// Charges one engine with `k` servers on `points` points, which may be infinitely many.
pub(crate) fn charge(
    budget: &mut Budget<'_>,
    what: &str,
    k: usize,
    points: f64,
    distance_work: f64,
) -> Result<(), Invalid> {
    let (k, steps) = (k as f64, budget.steps());
    let seen = points.min(steps) + k;
    budget.memory(what, 120.0 * (steps + k) + 64.0 * seen)?;
    // A few times what random requests take: the nodes settled and the edges scanned from each
    // both grow with k. The root allows for long scans where any request can be a new point.
    let nodes = 4.0 + k;
    let edges = seen.min(10.0 * k + 50.0 + seen.sqrt());
    budget.per_step(what, nodes * edges * (4.0 + distance_work))
}
