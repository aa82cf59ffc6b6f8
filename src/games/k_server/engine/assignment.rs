//! An assignment, kept optimal request by request.
//!
//! Each request is a row that holds a column, its predecessor: a starting server or an earlier
//! request. k more rows hold the columns where the servers end. They pay nothing in the optimum;
//! in the work function they stand on the algorithm's servers and pay their distance. A new
//! request is one augmenting path from its row to one of those k, which then takes its column.

use std::hash::Hash;

use super::Space;
use super::history::{History, Index, NONE};
use super::lift::lift;
use super::rebalance::rebalance;
use super::search::Search;
use crate::games::Invalid;

/// The most requests, also in a trace of unknown length: about 5 GB of history.
const MAX_REQUESTS: Index = 50_000_000;

#[derive(Clone)]
pub(super) struct Assignment<P> {
    pub history: History<P>,
    pub search: Search,
    /// The cost, in millionths.
    pub total: i128,
    path: Vec<Index>,
    /// Edges looked at since the last rebalancing, beyond what steps usually take.
    excess: u64,
    /// What rebalancing is expected to take for each column, in edges.
    rebalancing: u64,
    /// Edges that long searches have looked at since the last lift.
    wasted: u64,
    /// What a lift is expected to take for each column, in edges.
    lifting: u64,
}

impl<P: Copy + Eq + Hash> Assignment<P> {
    pub(super) fn new(history: History<P>, total: i128) -> Self {
        let search = Search::new(history.k as usize);
        Self { history, search, total, path: Vec::new(), excess: 0, rebalancing: 32, wasted: 0, lifting: 16 }
    }

    /// Takes a request. In the work function, returns the server that goes to it.
    pub(super) fn push(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        if self.history.len() - self.history.first >= MAX_REQUESTS {
            return Err(Invalid::limit(format!(
                "the optimum of this game keeps at most {MAX_REQUESTS} requests"
            )));
        }
        let server = self.augment(space, request, None);
        self.restore_slack(space);
        self.keep_searches_short(space);
        Ok(server as usize)
    }

    /// Returns the row, one of the first k, that takes the request's column: `forced`, or else the best.
    /// It is `NONE`, and nothing changes, if the search gives up.
    pub(super) fn augment(
        &mut self,
        space: &impl Space<Point = P>,
        request: P,
        forced: Option<Index>,
    ) -> Index {
        let Self { history, search, path, total, .. } = self;
        let new = history.len();
        search.run(space, history, request, forced, path);
        if path.is_empty() {
            return NONE;
        }
        *total += history.exchange_along(path);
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
        // A forced row may value the column less than another does, so it gets the highest price.
        history[new].price =
            if forced.is_some() { history.outlay(new) } else { outlay - history.outlay(row) };
        if let Some(ends) = &mut history.ends {
            ends[row as usize] = request;
            history[row].link = 0;
        }
        row
    }

    /// Lifts well past the depth of a long search, once such searches have wasted a quarter of its cost.
    fn restore_slack(&mut self, space: &impl Space<Point = P>) {
        let Self { history, search, .. } = self;
        if !search.was_long() {
            // Rare long searches are no sign of trouble.
            self.wasted = self.wasted.saturating_sub(10 * u64::from(history.k));
            return;
        }
        self.wasted += search.edges;
        let reach = search.forward.radius();
        let settled = search.forward.labels.iter().filter(|label| label.distance < reach);
        let rows = settled.map(|label| history[label.column].holder).filter(|&row| row >= history.first);
        let depth = history.len() - rows.min().unwrap_or(history.len() - 1);
        let columns = (16 * depth).min(history.len());
        if 4 * self.wasted > self.lifting * u64::from(columns) {
            self.lifting = lift(space, history, history.len() - columns) / u64::from(columns) + 16;
            (self.wasted, self.excess) = (0, 0);
            search.forget_watches();
        }
    }

    /// Rebalances once long searches have wasted as much as that costs.
    fn keep_searches_short(&mut self, space: &impl Space<Point = P>) {
        let (k, columns) = (u64::from(self.history.k), u64::from(self.history.len()));
        self.excess = (self.excess + self.search.edges).saturating_sub(2_000 + 100 * k * k);
        if self.excess > 4 * self.rebalancing * columns {
            self.rebalancing = rebalance(space, &mut self.history) / columns + 16;
            self.excess = 0;
        }
    }
}
