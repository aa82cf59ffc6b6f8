//! Builds a table by playing a history again, on all of its points.
//!
//! A probe pays a copy and a search for each set of holes, which is too dear for a large table. A replay
//! pays one step of the table for each request.

use std::hash::Hash;

use foldhash::HashSet;

use super::history::History;
use super::hole_sets::HoleSets;
use super::hole_table::HoleTable;
use super::neighbours;
use super::space::{Index, NONE, Space};

/// The largest table, in sets times holes. It takes up to 48 bytes for each, or about 14 MB.
const MOST_SIZE: usize = 300_000;

/// How many values a table's step looks at in the time that a search takes for one edge.
const VALUES_AN_EDGE: u64 = 8;
/// What setting a table up takes for each set and hole, in edges.
const EDGES_TO_SET_UP: u64 = 16;

pub(super) struct Replay<'a, P> {
    history: &'a History<P>,
    /// The starting columns, then the other points of the requests.
    sites: Vec<P>,
    size: usize,
}

impl<'a, P: Copy + Eq + Hash> Replay<'a, P> {
    /// `None` if the points are too many for a table, or no more than the starting ones.
    pub(super) fn of(history: &'a History<P>) -> Option<Self> {
        let k = history.k as usize;
        let mut sites: Vec<P> = (0..history.first).map(|column| history[column].point).collect();
        let (starts, mut size) = (HashSet::from_iter(sites.iter().copied()), None);
        for column in history.candidates(history.len(), NONE) {
            if !starts.contains(&history[column].point) {
                sites.push(history[column].point);
                size = Some(HoleSets::size(k, sites.len(), MOST_SIZE)?);
            }
        }
        Some(Self { history, sites, size: size? })
    }

    /// The table's sets times holes.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// About how many edges a search would look at in the time that [`Replay::table`] takes.
    pub(super) fn cost(&self, space: &impl Space<Point = P>) -> u64 {
        let History { k, first, .. } = *self.history;
        let is_linear = self.sites.len() > k as usize + 1
            && neighbours::has_two(space, &self.sites, self.sites.len() - 1);
        let step = (self.size / self.sites.len()) as u64 * u64::from(if is_linear { k.min(2) } else { k });
        EDGES_TO_SET_UP * self.size as u64 + step * u64::from(self.history.len() - first) / VALUES_AN_EDGE
    }

    pub(super) fn table(self, space: &impl Space<Point = P>) -> Option<HoleTable<P>> {
        let history = self.history;
        let holes = HoleSets::new(history.k as usize, self.sites.len());
        let work = self.starting_work(space, &holes)?;
        let servers =
            history.past.as_ref().map_or_else(|| (0..history.k).collect(), |past| past.servers.clone());
        let mut table = HoleTable::new(self.sites, servers, holes, &work);
        for row in history.first..history.len() {
            table.push(space, history[row].point, history.ends.is_some())?;
        }
        Some(table)
    }

    /// The work function before the history's first request.
    fn starting_work(&self, space: &impl Space<Point = P>, holes: &HoleSets) -> Option<Vec<i128>> {
        let History { first, past, .. } = self.history;
        // The sets that leave every new site bare are those of the past, in the same order. Without a
        // past there is just one: the start, which costs nothing.
        let mut known = past.iter().flat_map(|past| (0..past.holes.count()).rev().map(|set| past.work(set)));
        let mut work = vec![0; holes.count()];
        for set in (0..holes.count()).rev() {
            let covered =
                (*first..self.sites.len() as Index).find(|&site| holes.of(set).all(|hole| hole != site));
            let Some(new) = covered else {
                work[set] = known.next().unwrap_or(0);
                continue;
            };
            // The server on a new site came from an old one, which is now bare. The set from before that
            // move has a higher hole in place of a lower, so its value is already known.
            let from = |old: Index| {
                let trip = space.millionths(self.sites[old as usize], self.sites[new as usize]);
                Some(work[holes.swap(set, old, new)?] + i128::from(trip))
            };
            work[set] = holes.of(set).take_while(|hole| hole < first).filter_map(from).min()?;
        }
        Some(work)
    }
}
