//! Raises the prices of recent columns most of the way that the assignment allows.
//!
//! An edge's reduced cost is its *slack*, and a search stops early where edges have much of it. When
//! requests fall in clusters of very different sizes, the backward side of a search stays in the smallest
//! and changes no prices. The forward side alone then uses up the slack of the edges into the past, and
//! has to go further back each time. This pass restores that slack. The assignment stays as it is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frontier::FAR;
use super::history::History;
use super::space::{Index, NONE, Space, TIE_BITS, length};

/// How many rows a column looks at before it may put the rest off. Putting off costs a turn in the heap.
const STRIDE: Index = 8;

/// Dijkstra's search for how far each price from column `from` on can rise.
struct Rises {
    from: Index,
    rises: Vec<i128>,
    /// A column to settle, with `NONE`, or one that goes on scanning from a row.
    queue: BinaryHeap<(Reverse<i128>, Index, Index)>,
}

impl Rises {
    fn get(&self, column: Index) -> i128 {
        column.checked_sub(self.from).map_or(0, |at| self.rises[at as usize])
    }

    fn cap(&mut self, column: Index, rise: i128) {
        if column >= self.from && rise < self.get(column) {
            self.rises[(column - self.from) as usize] = rise;
            self.queue.push((Reverse(rise), column, NONE));
        }
    }
}

/// Leaves alone the columns before `from`. Returns how many edges it looked at.
pub(super) fn raise_prices<S: Space>(space: &S, history: &mut History<S::Point>, from: Index) -> u64 {
    let mut search =
        Rises { from, rises: vec![FAR; (history.len() - from) as usize], queue: BinaryHeap::new() };
    let reduced = |row: Index, column: Index| {
        history[column].price + length(space, history[column].point, history[row].point) - history.outlay(row)
    };
    let mut edges = 0;
    for column in from..history.len() {
        let row = history[column].holder;
        if row < history.first {
            search.cap(column, 0);
            continue;
        }
        let mut rise =
            history.bypass(column).filter(|&held| held < from).map_or(FAR, |held| reduced(row, held));
        for other in history.candidates(row, from) {
            edges += 1;
            rise = rise.min(reduced(row, other));
            let gap = || {
                history.outlay(other)
                    - history.outlay(row)
                    - length(space, history[row].point, history[other].point)
            };
            if other >= history.first && gap() >= rise {
                break;
            }
        }
        search.cap(column, rise);
    }
    while let Some((Reverse(level), column, resume)) = search.queue.pop() {
        let (entry, rise) = (&history[column], search.get(column));
        if resume == NONE && level != rise {
            continue;
        }
        if entry.holder >= history.first && history[entry.holder].holder >= history.first {
            search.cap(entry.holder, rise + reduced(history[entry.holder].holder, column));
        }
        let first = if resume == NONE { history.first.max(column + 1) } else { resume };
        for row in first..=entry.next.min(history.len() - 1) {
            edges += 1;
            search.cap(history[row].held, rise + reduced(row, column));
            // As in a search, later rows could all take this request's column instead.
            let bound =
                rise + entry.price - history[row].price - length(space, history[row].point, entry.point);
            if search.get(row) <= bound {
                break;
            }
            if bound > level && row - first >= STRIDE {
                search.queue.push((Reverse(bound), column, row + 1));
                break;
            }
        }
    }
    // Going only seven eighths of the way leaves the backward side some slack too.
    let highest = search.rises.iter().copied().filter(|&rise| rise < FAR).max().unwrap_or(0);
    for (column, rise) in (from..).zip(search.rises) {
        history[column].price += (rise.min(highest) * 7 / 8) >> TIE_BITS << TIE_BITS;
    }
    edges
}
