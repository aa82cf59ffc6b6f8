//! An assignment, kept optimal request by request.
//!
//! Each request is a row that holds a column, its predecessor: a starting server or an earlier
//! request. k more rows hold the columns where the servers end. They pay nothing in the optimum;
//! in the work function they stand on the algorithm's servers and pay their distance. A new
//! request is one augmenting path from its row to one of those k, which then takes its column.

use std::hash::Hash;

use super::history::History;
use super::lower_prices::lower_prices;
use super::raise_prices::raise_prices;
use super::search::Search;
use super::space::{Index, NONE, Space};
use crate::games::Invalid;

/// The most requests, also in a trace of unknown length: about 5 GB of history.
const MAX_REQUESTS: Index = 50_000_000;

// The numbers below decide only when prices are repaired, so they change the speed and never an answer.

/// The least that a repair is taken to cost for each column, in edges: it goes through a heap, too.
const REPAIR_A_COLUMN: u64 = 16;
/// Prices are raised this many times as far back as the long search went, so that one raise lasts.
const RAISE_DEPTH: Index = 16;
/// Raising touches only recent columns, so it is worth doing at a fraction of its cost in waste.
const RAISE_AT_FRACTION: u64 = 4;
/// Lowering goes through the whole history, so it waits for a multiple of its cost in waste.
const LOWER_AT_MULTIPLE: u64 = 4;

/// More edges than a search on random requests looks at. It settles some multiple of k nodes and scans
/// some multiple of k edges from each; the constant is for small k.
fn usual_edges(k: u64) -> u64 {
    2_000 + 100 * k * k
}

#[derive(Clone)]
pub(super) struct Assignment<P> {
    pub history: History<P>,
    pub search: Search,
    /// The cost, in millionths.
    pub total: i128,
    path: Vec<Index>,
    /// Edges looked at since prices were last lowered, beyond what steps usually take.
    excess: u64,
    /// What lowering them is expected to take for each column, in edges.
    lowering: u64,
    /// Edges that long searches have looked at since prices were last raised.
    wasted: u64,
    /// What raising them is expected to take for each column, in edges.
    raising: u64,
}

impl<P: Copy + Eq + Hash> Assignment<P> {
    pub(super) fn new(history: History<P>, total: i128) -> Self {
        let search = Search::new(history.k as usize);
        let (lowering, raising) = (2 * REPAIR_A_COLUMN, REPAIR_A_COLUMN);
        Self { history, search, total, path: Vec::new(), excess: 0, lowering, wasted: 0, raising }
    }

    /// Takes a request. In the work function, returns the server that goes to it.
    pub(super) fn push(&mut self, space: &impl Space<Point = P>, request: P) -> Result<usize, Invalid> {
        if self.history.len() - self.history.first >= MAX_REQUESTS {
            return Err(Invalid::limit(format!(
                "the optimum of this game keeps at most {MAX_REQUESTS} requests"
            )));
        }
        let server = self.augment(space, request, None);
        self.raise_if_due(space);
        self.lower_if_due(space);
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
        // The new column is priced so that `row` pays what it did before. A forced row need not be
        // the one that values it most, so the price is then the highest possible, which tempts no other.
        history[new].price =
            if forced.is_some() { history.outlay(new) } else { outlay - history.outlay(row) };
        if let Some(ends) = &mut history.ends {
            ends[row as usize] = request;
            history[row].link = 0;
        }
        row
    }

    /// Raises the recent prices once long searches have wasted enough.
    fn raise_if_due(&mut self, space: &impl Space<Point = P>) {
        let Self { history, search, .. } = self;
        if !search.was_long() {
            // Rare long searches are no sign of trouble, so each short one forgives about one scan.
            self.wasted = self.wasted.saturating_sub(10 * u64::from(history.k));
            return;
        }
        self.wasted += search.edges;
        let reach = search.forward.radius();
        let settled = search.forward.labels.iter().filter(|label| label.distance < reach);
        let rows = settled.map(|label| history[label.column].holder).filter(|&row| row >= history.first);
        let depth = history.len() - rows.min().unwrap_or(history.len() - 1);
        let columns = (RAISE_DEPTH * depth).min(history.len());
        if RAISE_AT_FRACTION * self.wasted > self.raising * u64::from(columns) {
            self.raising =
                raise_prices(space, history, history.len() - columns) / u64::from(columns) + REPAIR_A_COLUMN;
            (self.wasted, self.excess) = (0, 0);
            search.forget_scans();
        }
    }

    /// Lowers all prices once searches have wasted enough.
    fn lower_if_due(&mut self, space: &impl Space<Point = P>) {
        let (k, columns) = (u64::from(self.history.k), u64::from(self.history.len()));
        self.excess = (self.excess + self.search.edges).saturating_sub(usual_edges(k));
        if self.excess > LOWER_AT_MULTIPLE * self.lowering * columns {
            self.lowering = lower_prices(space, &mut self.history) / columns + REPAIR_A_COLUMN;
            self.excess = 0;
        }
    }
}
