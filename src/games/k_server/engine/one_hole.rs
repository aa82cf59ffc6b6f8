//! The opening of a match, for as long as it touches at most k + 1 points.
//!
//! A cruel sequence on k + 1 points keeps k schedules optimal in turn that differ all the way back
//! to the start, so its augmenting paths are as long as the match. But the work function there is
//! just one number for each point that can be left bare, and it enters the assignment as one row.

use std::hash::Hash;

use super::Space;
use super::assignment::Assignment;
use super::history::History;

#[derive(Clone)]
pub(super) struct OneHole<P> {
    k: usize,
    /// Each point, with the least cost of the past that leaves it bare. First come the work
    /// function algorithm's servers, and then its hole, once there has been a miss.
    sites: Vec<(P, i128)>,
    /// Where the hole was during the latest request, in the best way to leave that point bare.
    pub detour: Option<P>,
}

impl<P: Copy + Eq + Hash> OneHole<P> {
    /// The starting points all differ.
    pub(super) fn new(starts: &[P]) -> Self {
        Self { k: starts.len(), sites: starts.iter().map(|&point| (point, 0)).collect(), detour: None }
    }

    /// The server that the work function algorithm uses, or `None` if the request is a point too many.
    pub(super) fn push(&mut self, space: &impl Space<Point = P>, request: P) -> Option<usize> {
        let known = self.sites.iter().position(|&(point, _)| point == request);
        match (known, self.sites.len() > self.k) {
            (Some(server), false) => return Some(server),
            (None, true) => return None,
            (Some(_), true) => {}
            (None, false) => {
                self.sites
                    .iter_mut()
                    .for_each(|(point, work)| *work = space.millionths(*point, request).into());
                self.sites.push((request, 0));
            }
        }
        let site = known.unwrap_or(self.k);
        let others = self.sites.iter().zip(0..).filter(|&(_, other)| other != site);
        let (work, other) = others
            .map(|(&(point, work), other)| (work + i128::from(space.millionths(request, point)), other))
            .min()?;
        self.sites[site].1 = work;
        self.detour = Some(self.sites[other].0);
        if site < self.k {
            return Some(site);
        }
        self.sites.swap(other, site);
        Some(other)
    }

    /// The optimum, and the rank of a point that it leaves bare.
    pub(super) fn cheapest(&self) -> (i128, usize) {
        self.sites.iter().map(|&(_, work)| work).zip(0..).min().unwrap_or((0, 0))
    }

    pub(super) fn best_hole(&self) -> P {
        self.sites[self.cheapest().1].0
    }

    /// An assignment with a server on every point, and a row that takes one away at its cost.
    pub(super) fn hand_over(&mut self, anchored: bool) -> Assignment<P> {
        let (least, best) = self.cheapest();
        if !anchored {
            self.sites.swap(best, self.k);
        }
        // Two values of a work function differ by at most one distance here.
        let (starts, past): (Vec<P>, _) =
            self.sites.iter().map(|&(point, work)| (point, (work - least) as i64)).unzip();
        Assignment::new(History::new(&starts, past, anchored), self.sites[self.k].1)
    }
}
