//! Lowers every price as far as the assignment allows, in one pass over the history.
//!
//! The backward side of each search lowers the prices of recent columns. Old columns so come to look
//! dear, and an idle server looks more useful than it is. Once it looks useful enough, every search goes
//! through its whole past. Lowering the old prices too ends that. The assignment stays as it is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frontier::FAR;
use super::history::History;
use super::space::{Index, NONE, Space, length};

/// How many columns a row looks at before it may put the rest off. Putting off costs a turn in the heap.
const STRIDE: usize = 8;

/// Dijkstra's search for how far each price can fall.
struct Falls {
    falls: Vec<i128>,
    /// A column to settle, with `NONE`, or one whose row goes on scanning below another.
    queue: BinaryHeap<(Reverse<i128>, Index, Index)>,
}

impl Falls {
    fn cap(&mut self, column: Index, fall: i128) {
        if fall < self.falls[column as usize] {
            self.falls[column as usize] = fall;
            self.queue.push((Reverse(fall), column, NONE));
        }
    }
}

/// Returns how many edges it looked at.
pub(super) fn lower_prices<S: Space>(space: &S, history: &mut History<S::Point>) -> u64 {
    let mut search = Falls { falls: vec![FAR; history.entries.len()], queue: BinaryHeap::new() };
    let newest = history.len() - 1;
    search.cap(newest, 0);
    if history.ends.is_none() {
        // No column may become cheaper than the free ones.
        (0..newest).for_each(|column| search.cap(column, history[column].price - history[newest].price));
    }
    let mut edges = 0;
    while let Some((Reverse(level), column, before)) = search.queue.pop() {
        let (row, fall) = (history[column].holder, search.falls[column as usize]);
        if before == NONE && level != fall {
            continue;
        }
        let base = fall - history.outlay(row);
        history.exchanges_from(row).for_each(|(other, cost)| search.cap(other, base + cost));
        let Some(place) = history.place(row) else { continue };
        let through = |other: Index| base + history[other].price + length(space, history[other].point, place);
        if let Some(earlier) = history.bypass(column) {
            search.cap(earlier, through(earlier));
        }
        for (seen, other) in history.candidates(row, before).enumerate() {
            edges += 1;
            search.cap(other, through(other));
            let Some(held) = history.bypass(other) else { continue };
            // As in a search, the request `other` bounds what this row can do for earlier columns.
            let bound = base + history.outlay(other) - length(space, place, history[other].point);
            if search.falls[held as usize] <= bound {
                break;
            }
            if bound > level && seen >= STRIDE {
                search.queue.push((Reverse(bound), column, other + 1));
                break;
            }
        }
    }
    for (entry, fall) in history.entries.iter_mut().zip(search.falls) {
        entry.price -= fall;
    }
    edges
}
