//! A work function whose support lies within a few sites, as one number for each set of holes.
//!
//! It serves requests at those sites by itself. When another point appears, it becomes the past
//! of a new assignment.

use std::sync::Arc;

use super::hole_sets::{HoleSets, Set};
use super::space::{Index, NONE, Space};

#[derive(Clone)]
pub(super) struct HoleTable<P> {
    /// They may coincide.
    pub sites: Vec<P>,
    pub holes: Arc<HoleSets>,
    /// For each set, the least cost of the past that leaves just those sites bare.
    work: Vec<i128>,
    /// The holes of the work function algorithm, or else of an optimal schedule.
    pub bare: Set,
    /// The server on each site, or `NONE`.
    pub servers: Vec<Index>,
}

impl<P: Copy + Eq> HoleTable<P> {
    /// The servers stand on the first `k` sites.
    pub(super) fn new(k: Index, sites: Vec<P>, holes: HoleSets, work: Vec<i128>) -> Self {
        let servers = (0..sites.len() as Index).map(|site| if site < k { site } else { NONE }).collect();
        Self { sites, bare: holes.count() - 1, holes: Arc::new(holes), work, servers }
    }

    pub(super) fn total(&self) -> i128 {
        self.work[self.bare]
    }

    /// The server that goes to `request`, or `None` if that is no site.
    pub(super) fn push(
        &mut self,
        space: &impl Space<Point = P>,
        request: P,
        anchored: bool,
    ) -> Option<usize> {
        let site = self.site(request)?;
        let trips: Vec<i128> = self.sites.iter().map(|&to| space.millionths(request, to).into()).collect();
        for (set, swaps) in self.holes.having(site) {
            let others = swaps.iter().filter(|&&(other, _)| other != site);
            self.work[set] = others.map(|&(other, from)| self.work[from] + trips[other as usize]).min()?;
        }
        let there = self.sites.iter().zip(&self.servers).filter(|&(&point, _)| point == request);
        if let Some(server) = there.map(|(_, &server)| server).min().filter(|&server| server != NONE) {
            return Some(server as usize);
        }
        let rank = |&&(other, set): &&(Index, Set)| {
            (self.work[set] + if anchored { trips[other as usize] } else { 0 }, self.servers[other as usize])
        };
        let swaps = self.holes.swaps(self.bare, site).iter();
        let &(other, set) = swaps.filter(|&&(other, _)| other != site).min_by_key(rank)?;
        self.bare = set;
        self.servers.swap(site as usize, other as usize);
        Some(self.servers[site as usize] as usize)
    }

    /// In the best way to serve `request` next and then leave `set` bare: where its server goes on
    /// to, and what is bare until then. `None` if it stays.
    pub(super) fn detour(&self, space: &impl Space<Point = P>, request: P, set: Set) -> Option<(P, Set)> {
        let site = self.site(request)?;
        let others = self.holes.swaps(set, site).iter().filter(|&&(other, _)| other != site);
        others
            .map(|&(other, from)| (self.sites[other as usize], from))
            .min_by_key(|&(to, from)| self.work[from] + i128::from(space.millionths(request, to)))
    }

    /// What it costs to leave each covered site bare in place of `hole`.
    pub(super) fn exchanges(&self, hole: Index) -> impl Iterator<Item = (Index, i128)> {
        self.holes.swaps(self.bare, hole).iter().map(|&(site, set)| (site, self.work[set] - self.total()))
    }

    pub(super) fn exchange(&self, hole: Index, site: Index) -> Option<i128> {
        self.holes.swap(self.bare, hole, site).map(|set| self.work[set] - self.total())
    }

    fn site(&self, point: P) -> Option<Index> {
        self.sites.iter().position(|&site| site == point).map(|site| site as Index)
    }
}
