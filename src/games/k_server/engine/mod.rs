//! The k-server optimum and the work function, exact and kept up to date request by request.

mod assignment;
mod frontier;
mod history;
mod holes;
mod lift;
mod past;
mod plan;
mod rebalance;
mod search;
mod summary;
mod table;
#[cfg(test)]
mod tests;

use std::hash::Hash;

use self::assignment::Assignment;
use self::history::History;
pub(crate) use self::plan::plan;
use self::summary::Attempts;
use self::table::Table;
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
    attempts: Attempts,
}

#[derive(Clone)]
enum Stage<P> {
    Table(Table<P>),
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
        let assignment = Assignment::new(History::new(starts, anchored), 0);
        Self { anchored, stage: Stage::Assignment(Box::new(assignment)), attempts: Attempts::default() }
    }

    /// Takes a request. In the work function, returns the server that goes to it: the lowest one
    /// that stands there, or else the lowest of the best.
    pub(crate) fn push(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        let server = self.serve(space, request)?;
        self.shed(space);
        Ok(server)
    }

    fn serve(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        loop {
            match &mut self.stage {
                Stage::Assignment(assignment) => return assignment.push(space, request),
                Stage::Table(table) => match table.push(space, request, self.anchored) {
                    Some(server) => return Ok(server),
                    None => {
                        let history = History::after(table.clone(), self.anchored);
                        self.stage = Stage::Assignment(Box::new(Assignment::new(history, table.total())));
                    }
                },
            }
        }
    }

    /// After a request, replaces a slow assignment by its summary if it can, and returns what it replaced.
    fn shed(&mut self, space: &impl Space<Point = P>) -> Option<Box<Assignment<P>>> {
        let Stage::Assignment(assignment) = &self.stage else { return None };
        let table = self.attempts.after_step(space, assignment)?;
        match std::mem::replace(&mut self.stage, Stage::Table(table)) {
            Stage::Assignment(assignment) => Some(assignment),
            Stage::Table(_) => None,
        }
    }

    /// The optimum so far.
    pub(crate) fn cost(&self) -> Result<Cost, Invalid> {
        Cost::from_wide(match &self.stage {
            Stage::Table(table) => table.total(),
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
