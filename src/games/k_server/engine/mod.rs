//! The k-server optimum as an assignment, kept optimal request by request.
//!
//! Each request is a row that holds a column, its predecessor: a starting server or an earlier
//! request. k more rows hold the columns where the servers end. They pay nothing in the optimum;
//! in the work function they stand on the algorithm's servers and pay their distance. A new
//! request is one augmenting path from its row to one of those k, which then takes its column.

mod frontier;
mod history;
mod rebalance;
mod search;
#[cfg(test)]
mod tests;

use std::hash::Hash;

use self::history::{History, Index};
use self::search::Search;
use crate::games::{Budget, Cost, Invalid};

/// Distances that keep the triangle inequality. They need not be symmetric.
pub(crate) trait Space {
    type Point: Copy + Eq + Hash;

    fn millionths(&self, from: Self::Point, to: Self::Point) -> i64;
}

/// The most servers. Their numbers fit in the bits that break ties.
pub(crate) const MAX_SERVERS: usize = 100_000;
/// The most requests, also in a trace of unknown length: about 5 GB of history.
const MAX_REQUESTS: Index = 50_000_000;

#[derive(Clone)]
pub(crate) struct Engine<P> {
    history: History<P>,
    search: Search,
    path: Vec<Index>,
    /// The assignment's cost, in millionths.
    total: i128,
    /// Edges looked at since the last rebalancing, beyond what steps usually take.
    excess: u64,
    /// What rebalancing is expected to take for each column, in edges.
    rebalancing: u64,
}

impl<P: Copy + Eq + Hash> Engine<P> {
    /// The optimum from `starts`, wherever it ends.
    pub(crate) fn optimum(starts: &[P]) -> Self {
        Self::new(History::new(starts, None))
    }

    /// The work function at the servers of the work function algorithm.
    pub(crate) fn work_function(starts: &[P]) -> Self {
        Self::new(History::new(starts, Some(starts.to_vec())))
    }

    fn new(history: History<P>) -> Self {
        let search = Search::new(history.entries.len());
        Self { history, search, path: Vec::new(), total: 0, excess: 0, rebalancing: 32 }
    }

    /// Takes a request. In the work function, returns the server that goes to it.
    pub(crate) fn push(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        let Self { history, search, path, total, .. } = self;
        let new = history.len();
        if new - history.k >= MAX_REQUESTS {
            return Err(Invalid::limit(format!(
                "the optimum of this game keeps at most {MAX_REQUESTS} requests"
            )));
        }
        search.run(space, history, request, path);
        history.push(request);

        let mut row = new;
        let mut outlay = 0;
        for &column in path.iter() {
            let displaced = history[column].holder;
            outlay = history.outlay(displaced);
            *total -= i128::from(history[displaced].link);
            history.assign(space, row, column);
            *total += i128::from(history[row].link);
            row = displaced;
        }
        history.assign(space, row, new);
        history[new].price = outlay - history.outlay(row);
        if let Some(ends) = &mut history.ends {
            ends[row as usize] = request;
            history[row].link = 0;
        }
        self.keep_searches_short(space);
        Ok(row as usize)
    }

    /// Rebalances once long searches have wasted as much as that costs.
    fn keep_searches_short(&mut self, space: &impl Space<Point = P>) {
        let (k, columns) = (u64::from(self.history.k), u64::from(self.history.len()));
        self.excess = (self.excess + self.search.edges).saturating_sub(2_000 + 100 * k * k);
        if self.excess > 4 * self.rebalancing * columns {
            self.rebalancing = rebalance::rebalance(space, &mut self.history) / columns + 16;
            self.excess = 0;
        }
    }

    pub(crate) fn cost(&self) -> Result<Cost, Invalid> {
        Cost::from_wide(self.total)
    }

    /// The server that takes each of `requests` in an optimal schedule.
    pub(crate) fn plan(
        space: &impl Space<Point = P>,
        starts: &[P],
        requests: impl IntoIterator<Item = P>,
    ) -> Result<Vec<usize>, Invalid> {
        let mut engine = Self::optimum(starts);
        for request in requests {
            engine.push(space, request)?;
        }
        let mut servers: Vec<usize> = (0..starts.len()).collect();
        for entry in &engine.history.entries[starts.len()..] {
            servers.push(servers[entry.held as usize]);
        }
        Ok(servers.split_off(starts.len()))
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
    // Measured on random requests: the nodes settled and the edges scanned from each both grow
    // with k. On endlessly many points, scans also lengthen with the match.
    let nodes = 10.0 + 3.0 * k;
    let edges = seen.min(20.0 * k + 100.0 + seen.sqrt());
    budget.per_step(what, nodes * edges * (4.0 + distance_work))
}
