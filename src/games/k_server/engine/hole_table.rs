//! A work function on a few sites, as one number for each set of holes.
//!
//! It serves requests at those sites by itself. When another point appears, it becomes the past
//! of a new assignment.

use std::sync::{Arc, OnceLock};

use super::hole_sets::{HoleSets, Set, Swap};
use super::neighbours::{self, Neighbours};
use super::space::{Index, NONE, Space};

/// When the values reach this, the offset takes them over. Two values differ by at most the longest
/// distance for each hole, which still fits 64 bits for the most holes that a table can have.
const MOST_WORK: i64 = 1 << 60;

#[derive(Clone)]
pub(super) struct HoleTable<P> {
    /// They may coincide.
    pub sites: Vec<P>,
    pub holes: Arc<HoleSets>,
    /// For each site, found at its first request.
    neighbours: Arc<[OnceLock<Option<Neighbours>>]>,
    /// For each set, the least cost of the past that leaves just those sites bare, less `offset`.
    /// Copies share it until one of them takes a request.
    work: Arc<[i64]>,
    offset: i128,
    /// The holes of the work function algorithm, or else of an optimal schedule.
    pub bare: Set,
    /// The server on each site, or `NONE`.
    pub servers: Vec<Index>,
}

impl<P: Copy + Eq> HoleTable<P> {
    /// `work` has a value for each set. The sites past the end of `servers` are bare.
    pub(super) fn new(sites: Vec<P>, mut servers: Vec<Index>, holes: HoleSets, work: &[i128]) -> Self {
        servers.resize(sites.len(), NONE);
        let is_bare = |&set: &Set| holes.of(set).all(|hole| servers[hole as usize] == NONE);
        let bare = (0..holes.count()).rfind(is_bare).unwrap_or(0);
        Self {
            neighbours: sites.iter().map(|_| OnceLock::new()).collect(),
            holes: Arc::new(holes),
            work: work.iter().map(|value| (value - work[bare]) as i64).collect(),
            offset: work[bare],
            sites,
            bare,
            servers,
        }
    }

    pub(super) fn work(&self, set: Set) -> i128 {
        self.offset + i128::from(self.work[set])
    }

    pub(super) fn total(&self) -> i128 {
        self.work(self.bare)
    }

    /// Takes a request and returns the server that goes to it, or `None` if that is no site.
    pub(super) fn push(
        &mut self,
        space: &impl Space<Point = P>,
        request: P,
        anchored: bool,
    ) -> Option<usize> {
        let site = self.site(request)?;
        let trips: Vec<i64> = self.sites.iter().map(|&to| space.millionths(request, to)).collect();
        self.update(space, site, &trips);
        let there = self.sites.iter().zip(&self.servers).filter(|&(&point, _)| point == request);
        if let Some(server) = there.map(|(_, &server)| server).min().filter(|&server| server != NONE) {
            return Some(server as usize);
        }
        let rank = |swap: &&Swap| {
            let trip = if anchored { trips[swap.site as usize] } else { 0 };
            (self.work[swap.set()] + trip, self.servers[swap.site as usize])
        };
        let swaps = self.holes.swaps(self.bare, site).iter();
        let best = swaps.filter(|swap| swap.site != site).min_by_key(rank)?;
        self.bare = best.set();
        self.servers.swap(site as usize, best.site as usize);
        Some(self.servers[site as usize] as usize)
    }

    /// The sets that cover the requested `site` keep their values. To end in any other, a server has to
    /// serve the request and then make one of the `trips` from there.
    fn update(&mut self, space: &impl Space<Point = P>, site: Index, trips: &[i64]) {
        let work = Arc::make_mut(&mut self.work);
        let level = work[self.bare];
        if level >= MOST_WORK {
            work.iter_mut().for_each(|value| *value -= level);
            self.offset += i128::from(level);
        }
        let cost = |work: &[i64], swap: &Swap| work[swap.set()] + trips[swap.site as usize];
        let find = || neighbours::find(space, &self.sites, &self.holes, site);
        if let Some(neighbours) = self.neighbours[site as usize].get_or_init(find) {
            for (set, [one, other]) in neighbours {
                work[*set as usize] = cost(work, one).min(cost(work, other));
            }
            return;
        }
        for (set, swaps) in self.holes.having(site) {
            let others = swaps.iter().filter(|swap| swap.site != site);
            work[set] = others.fold(i64::MAX, |least, swap| least.min(cost(work, swap)));
        }
    }

    /// In the best way to serve `request` next and then leave `set` bare: where its server goes on
    /// to, and what is bare until then. `None` if it stays.
    pub(super) fn detour(&self, space: &impl Space<Point = P>, request: P, set: Set) -> Option<(P, Set)> {
        let site = self.site(request)?;
        let others = self.holes.swaps(set, site).iter().filter(|swap| swap.site != site);
        others
            .map(|swap| (self.sites[swap.site as usize], swap.set()))
            .min_by_key(|&(to, from)| self.work[from] + space.millionths(request, to))
    }

    /// What it costs to leave each covered site bare in place of `hole`.
    pub(super) fn exchanges(&self, hole: Index) -> impl Iterator<Item = (Index, i128)> {
        self.holes.swaps(self.bare, hole).iter().map(|swap| (swap.site, self.work(swap.set()) - self.total()))
    }

    pub(super) fn exchange(&self, hole: Index, site: Index) -> Option<i128> {
        self.holes.swap(self.bare, hole, site).map(|set| self.work(set) - self.total())
    }

    fn site(&self, point: P) -> Option<Index> {
        self.sites.iter().position(|&site| site == point).map(|site| site as Index)
    }
}
