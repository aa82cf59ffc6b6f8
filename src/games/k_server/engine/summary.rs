//! Replaces a whole history by a table, when few of its points still matter.
//!
//! The work function is a valuated matroid, and so has gross substitutes: if any future needs a
//! server left on p, then so does the future that favours p the most, which gathers every server
//! on p. So the points that those gatherings start from hold the whole support.

use super::Space;
use super::assignment::Assignment;
use super::history::{Index, NONE};
use super::holes::{Holes, Set};
use super::table::Table;

/// How many times an attempt's work long searches waste before the next one.
const PATIENCE: u64 = 4;

/// Pays for attempts at a summary out of the work that long searches waste.
#[derive(Clone, Default)]
pub(super) struct Attempts {
    /// Edges that long searches have looked at since the last attempt.
    wasted: u64,
    /// What that attempt took, if it failed.
    spent: u64,
}

impl Attempts {
    pub(super) fn after_step<S: Space>(
        &mut self,
        space: &S,
        assignment: &Assignment<S::Point>,
    ) -> Option<Table<S::Point>> {
        let (search, k) = (&assignment.search, u64::from(assignment.history.k));
        if !search.was_long() {
            return None;
        }
        self.wasted += search.edges;
        if self.wasted < PATIENCE * self.spent.max(k * u64::from(assignment.history.len())) {
            return None;
        }
        let allowance = std::mem::take(&mut self.wasted);
        let mut probe = Probe::new(space, assignment, allowance);
        let table = probe.summarise();
        self.spent = if table.is_some() { 0 } else { allowance - probe.allowance };
        table
    }
}

/// Reads the work function off copies of an assignment.
pub(super) struct Probe<'a, S: Space> {
    space: &'a S,
    assignment: &'a Assignment<S::Point>,
    /// How many more edges it may look at and columns it may copy.
    allowance: u64,
}

impl<'a, S: Space> Probe<'a, S> {
    pub(super) fn new(space: &'a S, assignment: &'a Assignment<S::Point>, allowance: u64) -> Self {
        Self { space, assignment, allowance }
    }

    pub(super) fn summarise(&mut self) -> Option<Table<S::Point>> {
        let (k, sites) = (self.assignment.history.k, self.support()?);
        let holes = Holes::new(k, sites.len() as Index);
        let work = (0..holes.count()).map(|set| Some(self.leaving_bare(&sites, &holes, set)?.total));
        let work = work.collect::<Option<_>>()?;
        Some(Table::new(k, sites, holes, work))
    }

    /// The best assignment that ends on all the `sites` outside `set`.
    pub(super) fn leaving_bare(
        &mut self,
        sites: &[S::Point],
        holes: &Holes,
        set: Set,
    ) -> Option<Assignment<S::Point>> {
        let k = self.assignment.history.k;
        let covered = (k..sites.len() as Index).filter(|&site| holes.of(set).all(|hole| hole != site));
        self.sending(holes.of(set).zip(covered.map(|site| sites[site as usize])))
    }

    /// The servers' ends, and then at least one more site: all that the support needs, if they fit.
    fn support(&mut self) -> Option<Vec<S::Point>> {
        let history = &self.assignment.history;
        let mut sites = history.end_points();
        let points = history.candidates(history.len(), NONE).map(|column| history[column].point);
        let mut others = beyond(points, &sites);
        others.dedup();
        for point in others {
            let gathered = self.sending((0..history.k).map(|server| (server, point)))?.history;
            let origin = |end| {
                let mut column = gathered[end].held;
                while column >= history.len() {
                    column = gathered[column].held;
                }
                history[column].point
            };
            sites.extend(beyond((0..history.k).map(origin), &sites));
            if !Holes::fit(history.k as usize, sites.len()) {
                return None;
            }
        }
        sites.resize(sites.len().max(history.k as usize + 1), sites[0]);
        Some(sites)
    }

    /// A copy in which some servers end elsewhere. Its total is the work function there, which
    /// requests on the servers' ends do not change.
    fn sending(&mut self, moves: impl Iterator<Item = (Index, S::Point)>) -> Option<Assignment<S::Point>> {
        self.spend(self.assignment.history.len().into())?;
        let mut copy = self.assignment.clone();
        copy.history.ends = Some(copy.history.end_points());
        for (server, point) in moves {
            copy.search.allowance = self.allowance;
            copy.augment(self.space, point, Some(server));
            self.spend(copy.search.edges)?;
        }
        Some(copy)
    }

    fn spend(&mut self, work: u64) -> Option<()> {
        self.allowance = self.allowance.saturating_sub(work);
        (self.allowance > 0).then_some(())
    }
}

/// What is left of `points` when each of `known` takes one away.
fn beyond<P: Copy + Eq>(points: impl Iterator<Item = P>, known: &[P]) -> Vec<P> {
    let mut known = known.to_vec();
    points
        .filter(|point| {
            known.iter().position(|other| other == point).map(|at| known.swap_remove(at)).is_none()
        })
        .collect()
}
