//! The assignment's rows and columns, with the potentials that prove it optimal.
//!
//! A request is both a row, which needs a server, and a column, which offers that server to later rows;
//! the two have one number. Below k, column i is where server i starts, and row i takes a column where
//! some server ends. With a `past`, each of its holes adds one more starting column, and a row that
//! takes a column away.

use std::hash::Hash;

use foldhash::HashMap;

use super::hole_table::HoleTable;
use super::space::{Index, NONE, Space, TIE_BITS};

/// Row i and column i together.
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
    /// Neighbours in the list of columns with no `next`. A column that leaves the list keeps its last ones.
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
    pub past: Option<HoleTable<P>>,
    /// Where the first k rows stand. Without it they take any column for nothing.
    pub ends: Option<Vec<P>>,
    latest: HashMap<P, Index>,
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

    /// The column before `column` on its server's route. The row that holds `column` could take that one
    /// instead, so searches offer it too.
    ///
    /// With these edges, potentials that hold for the [`History::candidates`] hold for every pair of a
    /// row and an earlier column. That is what lets a scan stop early.
    #[inline]
    pub(super) fn bypass(&self, column: Index) -> Option<Index> {
        (column >= self.first).then(|| self[column].held)
    }

    /// The columns that `row` need consider: the latest one at each point before it, since an older one
    /// there is no nearer. They come newest first, from `before` - 1 down.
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
