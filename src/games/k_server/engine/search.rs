//! One shortest augmenting path, found from both ends.
//!
//! A node is a column together with the row that holds it. An edge lets that row take another
//! column, and its length is the reduced cost: price plus distance, less the row's outlay.

use super::frontier::{FAR, Frontier};
use super::history::History;
use super::space::{Index, NONE, Space, TIE_BITS, length};

/// A scan of more rows than this is remembered. Shorter ones cost less to repeat than to keep up to date.
const LONG_SCAN: Index = 64;

/// The backward side may look at twice the edges of the forward side, and at this many in any case, which
/// leaves short searches alone.
const BACKWARD_START: u64 = 500;

/// What is remembered of a scan of a column's rows. An idle server's column has every request since as a
/// row, and would otherwise be scanned whole at every step.
#[derive(Clone, Copy)]
struct Scan {
    column: Index,
    /// No row before `until` has a distance less outlay below `least`.
    until: Index,
    least: i128,
}

#[derive(Clone)]
pub(super) struct Search {
    /// From the new row.
    pub forward: Frontier,
    /// From the columns where servers end.
    pub backward: Frontier,
    /// How many edges the latest search looked at.
    pub edges: u64,
    /// A search gives up, with no path, once it has looked at this many.
    pub allowance: u64,
    /// The shortest whole path yet, and a column on it that both sides have reached.
    best: i128,
    meeting: Index,
    /// The least forward distance. The new row has no potential yet, so they do not start at zero.
    origin: i128,
    /// One for each of the first k rows.
    scans: Vec<Option<Scan>>,
}

/// A length without its tie-breaking bits.
fn whole(length: i128) -> i128 {
    length >> TIE_BITS << TIE_BITS
}

impl Search {
    pub(super) fn new(k: usize) -> Self {
        let (forward, backward) = Default::default();
        Self {
            forward,
            backward,
            edges: 0,
            allowance: u64::MAX,
            best: FAR,
            meeting: NONE,
            origin: 0,
            scans: vec![None; k],
        }
    }

    /// Fills `path` with the columns that change hands, and makes its edges tight. The path ends
    /// at the row `forced`, if there is one.
    pub(super) fn run<S: Space>(
        &mut self,
        space: &S,
        history: &mut History<S::Point>,
        request: S::Point,
        forced: Option<Index>,
        path: &mut Vec<Index>,
    ) {
        path.clear();
        self.label_ends(space, history, request, forced);
        self.scan_columns(space, history, history.len(), request, 0, NONE);
        self.origin = self.forward.radius();
        let mut behind = 0;
        while self.forward.radius() + self.backward.radius() < self.best {
            if self.edges >= self.allowance {
                return;
            }
            // The side that has settled fewer nodes goes on. But in a small cluster of points a backward
            // node can scan every later row and gain nothing, so that side's edges are limited too.
            let before = self.edges;
            if self.forward.settled <= self.backward.settled
                || behind > BACKWARD_START + 2 * (before - behind)
            {
                self.settle_forward(space, history);
            } else {
                self.settle_backward(space, history);
                behind += self.edges - before;
            }
        }
        path.extend(self.forward.trail(self.meeting));
        path.reverse();
        path.extend(self.backward.trail(self.meeting).skip(1));
        self.shift(space, history);
    }

    /// Whether the latest search settled far more nodes than random requests need, which is a few for
    /// each server.
    pub(super) fn was_long(&self) -> bool {
        self.forward.settled + self.backward.settled > 32 + 8 * self.scans.len() as u64
    }

    /// To be called when outlays have risen.
    pub(super) fn forget_scans(&mut self) {
        self.scans.fill(None);
    }

    /// Labels the k columns that a path can end with, from both sides.
    fn label_ends<S: Space>(
        &mut self,
        space: &S,
        history: &History<S::Point>,
        request: S::Point,
        forced: Option<Index>,
    ) {
        self.forward.reset(history.len());
        self.backward.reset(history.len());
        (self.best, self.edges) = (FAR, 0);
        let standing = (0..history.k).find(|&end| history.place(end) == Some(request));
        let exit = |end: Index| match history.place(end) {
            None => 0,
            _ if Some(end) == standing => -history.outlay(end),
            // A server on the request wins a tie; otherwise the lowest one does.
            Some(place) => length(space, request, place) - history.outlay(end) + i128::from(end + 1),
        };
        let nearest = whole((0..history.k).map(exit).min().unwrap_or(0));
        for end in 0..history.k {
            let column = history[end].held;
            if forced.is_none_or(|forced| forced == end) {
                self.backward.reach(column, forced.map_or(exit(end) - nearest, |_| 0), NONE);
            }
            self.reach_forward(
                column,
                history[column].price + length(space, history[column].point, request),
                NONE,
            );
        }
    }

    #[inline]
    fn reach_forward(&mut self, column: Index, distance: i128, via: Index) {
        if distance < self.best && self.forward.reach(column, distance, via) {
            self.meet(column, distance + self.backward.distance(column));
        }
    }

    #[inline]
    fn reach_backward(&mut self, column: Index, distance: i128, via: Index) {
        if distance < self.best - self.origin && self.backward.reach(column, distance, via) {
            self.meet(column, distance + self.forward.distance(column));
        }
    }

    /// Only a strictly shorter path counts, which keeps the two halves from crossing.
    #[inline]
    fn meet(&mut self, column: Index, total: i128) {
        if total < self.best {
            (self.best, self.meeting) = (total, column);
        }
    }

    /// Settles a node on the forward side: its row looks for another column.
    fn settle_forward<S: Space>(&mut self, space: &S, history: &History<S::Point>) {
        let Some((distance, column)) = self.forward.settle() else { return };
        let row = history[column].holder;
        let base = distance - history.outlay(row);
        for (other, cost) in history.exchanges_from(row) {
            self.reach_forward(other, base + cost, column);
        }
        let Some(place) = history.place(row) else { return };
        if let Some(earlier) = history.bypass(column) {
            let entry = &history[earlier];
            self.reach_forward(earlier, base + entry.price + length(space, entry.point, place), column);
        }
        self.scan_columns(space, history, row, place, base, column);
    }

    fn scan_columns<S: Space>(
        &mut self,
        space: &S,
        history: &History<S::Point>,
        row: Index,
        place: S::Point,
        base: i128,
        via: Index,
    ) {
        for column in history.candidates(row, NONE) {
            self.edges += 1;
            let entry = &history[column];
            if base + entry.price < self.best {
                self.reach_forward(column, base + entry.price + length(space, entry.point, place), via);
            } else if column >= history.first {
                // This request found no earlier column cheaper than its outlay, so by the
                // triangle inequality neither can a row that stands near enough to it.
                if base + history.outlay(column) - length(space, place, entry.point) >= self.best {
                    return;
                }
            }
        }
    }

    /// Settles a node on the backward side: its column looks for another row.
    fn settle_backward<S: Space>(&mut self, space: &S, history: &History<S::Point>) {
        let Some((distance, column)) = self.backward.settle() else { return };
        let entry = &history[column];
        let base = distance + entry.price;
        for (hole, cost) in history.exchanges_to(column) {
            self.reach_backward(hole, distance + cost, column);
        }
        let bypassing = (entry.holder >= history.first).then(|| history[entry.holder].holder);
        let ends = if entry.next == NONE && history.ends.is_some() { 0..history.k } else { 0..0 };
        for row in ends.chain(bypassing) {
            self.edges += 1;
            if let Some(place) = history.place(row) {
                let distance = base + length(space, entry.point, place) - history.outlay(row);
                self.reach_backward(history[row].held, distance, column);
            }
        }

        let first = history.first.max(column + 1);
        let known = self.scans.get(entry.holder as usize).copied().flatten();
        let clear =
            known.filter(|scan| scan.column == column && base + scan.least >= self.best - self.origin);
        let scan =
            self.scan_rows(space, history, clear.unwrap_or(Scan { column, until: first, least: FAR }), base);
        if let Some(slot) = self.scans.get_mut(entry.holder as usize) {
            *slot = (scan.until - first > LONG_SCAN).then_some(scan);
        }
    }

    /// Offers a column to its rows from `scan.until` on.
    fn scan_rows<S: Space>(
        &mut self,
        space: &S,
        history: &History<S::Point>,
        mut scan: Scan,
        base: i128,
    ) -> Scan {
        let (point, last) = (history[scan.column].point, history[scan.column].next.min(history.len() - 1));
        while scan.until <= last {
            self.edges += 1;
            let row = &history[scan.until];
            let gap = length(space, point, row.point) - history.outlay(scan.until);
            self.reach_backward(row.held, base + gap, scan.column);
            scan.least = scan.least.min(gap);
            scan.until += 1;
            // Later rows could all take this request's column, so a much dearer one is no use to them.
            let spare = base - row.price - (self.best - self.origin);
            if spare >= 0 && spare >= length(space, row.point, point) {
                break;
            }
        }
        scan
    }

    /// Shifts each side's potentials by its own radius. The two radii add up to the path.
    fn shift<S: Space>(&mut self, space: &S, history: &mut History<S::Point>) {
        let behind = whole(self.backward.radius().min(self.best - self.origin));
        let ahead = whole(self.best) - behind;
        for label in self.backward.labels.iter().filter(|label| label.distance < behind) {
            history[label.column].price -= behind - whole(label.distance);
        }
        let raised = || self.forward.labels.iter().filter(|label| label.distance < ahead);
        for label in raised() {
            history[label.column].price += ahead - label.distance;
        }
        for scan in self.scans.iter_mut().flatten() {
            let scanned = history.first.max(scan.column + 1)..scan.until;
            for row in raised().map(|label| history[label.column].holder).filter(|row| scanned.contains(row))
            {
                let gap = length(space, history[scan.column].point, history[row].point) - history.outlay(row);
                scan.least = scan.least.min(gap);
            }
        }
    }
}
