//! One shortest augmenting path, found from both ends.
//!
//! A node is a column together with the row that holds it. An edge lets that row take another
//! column, and its length is the reduced cost: price plus distance, less the row's outlay.

use super::Space;
use super::frontier::{FAR, Frontier};
use super::history::{History, Index, NONE, TIE_BITS, length};

/// A scan of more rows than this is worth remembering.
const LONG_SCAN: Index = 64;

/// Spares an idle server's column a scan of all its rows at every step.
#[derive(Clone, Copy)]
struct Watch {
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
    watches: Vec<Option<Watch>>,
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
            watches: vec![None; k],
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
        self.seed(space, history, request, forced);
        self.scan_columns(space, history, history.len(), request, 0, NONE);
        self.origin = self.forward.radius();
        let mut behind = 0;
        while self.forward.radius() + self.backward.radius() < self.best {
            if self.edges >= self.allowance {
                return;
            }
            // In a small cluster, a backward node can scan every later row and gain nothing.
            let before = self.edges;
            if self.forward.settled <= self.backward.settled || behind > 500 + 2 * (before - behind) {
                self.advance(space, history);
            } else {
                self.retreat(space, history);
                behind += self.edges - before;
            }
        }
        path.extend(self.forward.trail(self.meeting));
        path.reverse();
        path.extend(self.backward.trail(self.meeting).skip(1));
        self.shift(space, history);
    }

    /// Whether the latest search settled far more nodes than random requests need.
    pub(super) fn was_long(&self) -> bool {
        self.forward.settled + self.backward.settled > 32 + 8 * self.watches.len() as u64
    }

    /// To be called when outlays have risen.
    pub(super) fn forget_watches(&mut self) {
        self.watches.fill(None);
    }

    /// Labels the k columns that a path can end with, from both sides.
    fn seed<S: Space>(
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
    fn advance<S: Space>(&mut self, space: &S, history: &History<S::Point>) {
        let Some((distance, column)) = self.forward.settle() else { return };
        let row = history[column].holder;
        let base = distance - history.outlay(row);
        for (other, cost) in history.surplus(row) {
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
    fn retreat<S: Space>(&mut self, space: &S, history: &History<S::Point>) {
        let Some((distance, column)) = self.backward.settle() else { return };
        let entry = &history[column];
        let base = distance + entry.price;
        for (hole, cost) in history.takers(column) {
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
        let known = self.watches.get(entry.holder as usize).copied().flatten();
        let clear =
            known.filter(|watch| watch.column == column && base + watch.least >= self.best - self.origin);
        let watch =
            self.scan_rows(space, history, clear.unwrap_or(Watch { column, until: first, least: FAR }), base);
        if let Some(slot) = self.watches.get_mut(entry.holder as usize) {
            *slot = (watch.until - first > LONG_SCAN).then_some(watch);
        }
    }

    /// Offers a column to its rows from `watch.until` on.
    fn scan_rows<S: Space>(
        &mut self,
        space: &S,
        history: &History<S::Point>,
        mut watch: Watch,
        base: i128,
    ) -> Watch {
        let (point, last) = (history[watch.column].point, history[watch.column].next.min(history.len() - 1));
        while watch.until <= last {
            self.edges += 1;
            let row = &history[watch.until];
            let gap = length(space, point, row.point) - history.outlay(watch.until);
            self.reach_backward(row.held, base + gap, watch.column);
            watch.least = watch.least.min(gap);
            watch.until += 1;
            // Later rows could all take this request's column, so a much dearer one is no use to them.
            let spare = base - row.price - (self.best - self.origin);
            if spare >= 0 && spare >= length(space, row.point, point) {
                break;
            }
        }
        watch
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
        for watch in self.watches.iter_mut().flatten() {
            let watched = history.first.max(watch.column + 1)..watch.until;
            for row in raised().map(|label| history[label.column].holder).filter(|row| watched.contains(row))
            {
                let gap =
                    length(space, history[watch.column].point, history[row].point) - history.outlay(row);
                watch.least = watch.least.min(gap);
            }
        }
    }
}
