//! An assignment that starts from a table.
//!
//! Every site is a starting column, and one more row for each hole takes a column away. What such
//! a row pays to change columns is what that exchange adds to the table's work function. A work function
//! is a valuated matroid, in which a set that no single exchange improves is the best of all. So these
//! exchanges can be edges like any other.

use std::hash::Hash;
use std::ops::Range;

use super::history::History;
use super::hole_table::HoleTable;
use super::space::{Index, NONE, TIE_BITS};

impl<P: Copy + Eq + Hash> History<P> {
    pub(super) fn after(table: HoleTable<P>, anchored: bool) -> Self {
        let holes: Vec<Index> = table.holes.of(table.bare).collect();
        let mut history = Self::new(&table.sites, false);
        history.k -= holes.len() as Index;
        let mut hole_rows = history.k..;
        for (column, &server) in (0..).zip(&table.servers) {
            let row = if server == NONE { hole_rows.next().unwrap_or(NONE) } else { server };
            (history[row].held, history[column].holder) = (column, row);
        }
        history.past = Some(table);
        if anchored {
            history.ends = Some(history.end_points());
            // Prices must leave no hole's row wanting another column. The first hole's exchanges set the
            // prices of the servers' columns, and each hole then gets the highest price that keeps its row.
            let prices: Vec<_> = history.exchanges_from(history.k).collect();
            prices.into_iter().for_each(|(column, cost)| history[column].price = -cost);
            for (row, &hole) in (history.k..).zip(&holes) {
                let others = history.exchanges_from(row).filter(|&(column, _)| column != hole);
                history[hole].price = others.map(|(_, cost)| cost).min().unwrap_or(0);
            }
        }
        history
    }

    fn hole_rows(&self) -> Range<Index> {
        self.k..self.first
    }

    /// The columns open to `row` if it holds a hole, each with its price plus cost.
    pub(super) fn exchanges_from(&self, row: Index) -> impl Iterator<Item = (Index, i128)> {
        let past = self.past.iter().filter(move |_| self.hole_rows().contains(&row));
        past.flat_map(move |table| table.exchanges(self[row].held))
            .map(|(column, cost)| (column, self[column].price + (cost << TIE_BITS)))
    }

    /// The holes whose rows can take `column`, each with the reduced cost of that.
    pub(super) fn exchanges_to(&self, column: Index) -> impl Iterator<Item = (Index, i128)> {
        let rows = if column < self.first { self.hole_rows() } else { 0..0 };
        rows.filter_map(move |row| Some((self[row].held, self.reduced(self[row].held, column)?)))
    }

    fn reduced(&self, hole: Index, column: Index) -> Option<i128> {
        let cost = self.past.as_ref()?.exchange(hole, column)?;
        Some(self[column].price + (cost << TIE_BITS) - self[hole].price)
    }

    /// Makes the exchanges on a tight `path` in the table, and returns what they cost together.
    ///
    /// That is the sum of their costs only if no tight exchange skips part of the path, so any
    /// such shortcut is taken first.
    pub(super) fn exchange_along(&mut self, path: &mut Vec<Index>) -> i128 {
        let (mut at, mut swaps) = (0, Vec::new());
        while let Some(&hole) = path.get(at) {
            at += 1;
            if self.hole_rows().contains(&self[hole].holder) {
                let furthest = (at..path.len()).rfind(|&to| self.reduced(hole, path[to]) == Some(0));
                path.drain(at..furthest.unwrap_or(at));
                swaps.push((hole, path[at]));
            }
        }
        let Some(table) = &mut self.past else { return 0 };
        let before = table.total();
        for (hole, column) in swaps {
            table.bare = table.holes.swap(table.bare, hole, column).unwrap_or(table.bare);
        }
        table.total() - before
    }
}
