//! An assignment that starts from a table.
//!
//! Every site is a starting column, and one more row for each hole takes a column away. What such
//! a row pays to change columns is what that exchange adds to the table's work function. As that is
//! a valuated matroid, exchanges one at a time prove optimality, like any other edges.

use std::hash::Hash;
use std::ops::Range;

use super::history::{History, Index, NONE, TIE_BITS};
use super::table::Table;

impl<P: Copy + Eq + Hash> History<P> {
    pub(super) fn after(table: Table<P>, anchored: bool) -> Self {
        let holes: Vec<Index> = table.holes.of(table.bare).collect();
        let mut history = Self::new(&table.sites, false);
        history.k -= holes.len() as Index;
        let mut surplus = history.k..;
        for (column, &server) in (0..).zip(&table.servers) {
            let row = if server == NONE { surplus.next().unwrap_or(NONE) } else { server };
            (history[row].held, history[column].holder) = (column, row);
        }
        history.past = Some(table);
        if anchored {
            history.ends = Some(history.end_points());
            // One hole prices the servers' columns, and each other hole is as dear as they allow.
            let prices: Vec<_> = history.surplus(history.k).collect();
            prices.into_iter().for_each(|(column, cost)| history[column].price = -cost);
            for (row, &hole) in (history.k..).zip(&holes) {
                let others = history.surplus(row).filter(|&(column, _)| column != hole);
                history[hole].price = others.map(|(_, cost)| cost).min().unwrap_or(0);
            }
        }
        history
    }

    fn hole_rows(&self) -> Range<Index> {
        self.k..self.first
    }

    /// The columns open to `row` if it holds a hole, each with its price plus cost.
    pub(super) fn surplus(&self, row: Index) -> impl Iterator<Item = (Index, i128)> {
        let past = self.past.iter().filter(move |_| self.hole_rows().contains(&row));
        past.flat_map(move |table| table.exchanges(self[row].held))
            .map(|(column, cost)| (column, self[column].price + (cost << TIE_BITS)))
    }

    /// The holes whose rows can take `column`, each with the reduced cost of that.
    pub(super) fn takers(&self, column: Index) -> impl Iterator<Item = (Index, i128)> {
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
