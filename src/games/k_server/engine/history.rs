//! The assignment's rows and columns, with the potentials that prove it optimal.

use std::hash::Hash;

use foldhash::HashMap;

use super::Space;
use super::table::Table;

/// A row or a column. Number i is both for a request. Below k, the column is a starting server
/// and the row is a place where some server ends. With a `past`, each of its holes adds one more
/// starting column, and a row that takes a column away.
pub(super) type Index = u32;
pub(super) const NONE: Index = Index::MAX;

/// Lengths are millionths shifted up by this many bits, which leaves the low ones to break ties.
pub(super) const TIE_BITS: u32 = 24;

#[derive(Clone)]
pub(super) struct Entry<P> {
    pub point: P,
    /// The column's potential. Every row holds a column of least price plus distance.
    pub price: i128,
    /// The row that holds this column.
    pub holder: Index,
    /// The column that this row holds, and how far away it is.
    pub held: Index,
    pub link: i64,
    /// The next request at this point: the last row that has this column as a candidate.
    pub next: Index,
    /// Neighbours in the list of columns with no `next`. They freeze when the column leaves it.
    older: Index,
    newer: Index,
}

#[derive(Clone)]
pub(super) struct History<P> {
    pub entries: Vec<Entry<P>>,
    pub k: Index,
    /// The first request.
    pub first: Index,
    /// What the requests before this history cost, by the starting columns that they leave bare.
    pub past: Option<Table<P>>,
    /// Where the first k rows stand. Without it they take any column for nothing.
    pub ends: Option<Vec<P>>,
    latest: HashMap<P, Index>,
}

#[inline]
pub(super) fn length<S: Space>(space: &S, from: S::Point, to: S::Point) -> i128 {
    i128::from(space.millionths(from, to)) << TIE_BITS
}

impl<P> std::ops::Index<Index> for History<P> {
    type Output = Entry<P>;

    #[inline]
    fn index(&self, at: Index) -> &Entry<P> {
        &self.entries[at as usize]
    }
}

impl<P> std::ops::IndexMut<Index> for History<P> {
    #[inline]
    fn index_mut(&mut self, at: Index) -> &mut Entry<P> {
        &mut self.entries[at as usize]
    }
}

impl<P: Copy + Eq + Hash> History<P> {
    pub(super) fn new(starts: &[P], anchored: bool) -> Self {
        let (k, ends) = (starts.len() as Index, anchored.then(|| starts.to_vec()));
        let mut history =
            Self { entries: Vec::new(), k, first: k, past: None, ends, latest: HashMap::default() };
        for (at, &point) in (0..).zip(starts) {
            history.append(point);
            history.latest.insert(point, at);
        }
        history
    }

    #[inline]
    pub(super) fn len(&self) -> Index {
        self.entries.len() as Index
    }

    /// Adds a request whose row holds its own column, for the caller to put right.
    pub(super) fn push(&mut self, point: P) {
        let at = self.append(point);
        let Some(previous) = self.latest.insert(point, at) else { return };
        self[previous].next = at;
        let Entry { older, newer, .. } = self[previous];
        self[newer].older = older;
        if older != NONE {
            self[older].newer = newer;
        }
    }

    fn append(&mut self, point: P) -> Index {
        let at = self.len();
        let older = at.wrapping_sub(1);
        if let Some(last) = self.entries.last_mut() {
            last.newer = at;
        }
        self.entries.push(Entry {
            point,
            price: 0,
            holder: at,
            held: at,
            link: 0,
            next: NONE,
            older,
            newer: NONE,
        });
        at
    }

    /// Where a row stands, if anywhere.
    #[inline]
    pub(super) fn place(&self, row: Index) -> Option<P> {
        if row >= self.first { Some(self[row].point) } else { self.ends.as_ref()?.get(row as usize).copied() }
    }

    /// Where the servers end.
    pub(super) fn end_points(&self) -> Vec<P> {
        (0..self.k).map(|end| self.place(end).unwrap_or(self[self[end].held].point)).collect()
    }

    /// The row's potential: the price of its column plus the distance to it.
    #[inline]
    pub(super) fn outlay(&self, row: Index) -> i128 {
        self[self[row].held].price + (i128::from(self[row].link) << TIE_BITS)
    }

    pub(super) fn assign(&mut self, space: &impl Space<Point = P>, row: Index, column: Index) {
        self[row].link = self.place(row).map_or(0, |place| space.millionths(self[column].point, place));
        self[row].held = column;
        self[column].holder = row;
    }

    /// What the request of `column` itself holds, which is a candidate for that column's holder.
    ///
    /// With these edges, potentials that suit the candidates suit every pair of a row and an
    /// earlier column. That is what lets a scan stop early.
    #[inline]
    pub(super) fn bypass(&self, column: Index) -> Option<Index> {
        (column >= self.first).then(|| self[column].held)
    }

    /// The latest column at each point before `row`, newest first, from `before` - 1 down.
    #[inline]
    pub(super) fn candidates(&self, row: Index, before: Index) -> impl Iterator<Item = Index> {
        let now = row < self.k || row == self.len();
        let time = if now { NONE } else { row };
        let mut column = before.min(time).min(self.len()).wrapping_sub(1);
        std::iter::from_fn(move || {
            while column != NONE && self[column].next < time {
                column = self[column].older;
            }
            let found = (column != NONE).then_some(column)?;
            column = if now { self[found].older } else { found.wrapping_sub(1) };
            Some(found)
        })
    }
}
