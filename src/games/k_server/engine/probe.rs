//! Reads a table off an assignment, when few of the points in its history still matter.
//!
//! The *support* of a work function is the configurations whose cost is not just that of another plus
//! the way from there. A table over the points of the support holds the whole function.
//!
//! To find those points, take each point p that was seen, compute the cheapest way to end with every
//! server on p, and note where those servers last served. That finds them all because work functions
//! are quasiconvex (the Quasiconvexity Lemma of Koutsoupias and Papadimitriou), which is to say valuated
//! matroids (Dress and Wenzel). In those, making other points dearer never makes a point less wanted. So
//! if any future needs a server left on p, then so does the one that favours p most: all servers go to p.

use super::assignment::Assignment;
use super::hole_sets::{HoleSets, Set};
use super::hole_table::HoleTable;
use super::space::{Index, NONE, Space};

/// The largest table, in sets times holes: a probe makes about that many searches.
pub(super) const MOST_SIZE: usize = 1 << 15;

/// Reads the work function off copies of an assignment.
pub(super) struct Probe<'a, S: Space> {
    space: &'a S,
    assignment: &'a Assignment<S::Point>,
    /// How many more edges it may look at and columns it may copy.
    pub allowance: u64,
}

impl<'a, S: Space> Probe<'a, S> {
    pub(super) fn new(space: &'a S, assignment: &'a Assignment<S::Point>, allowance: u64) -> Self {
        Self { space, assignment, allowance }
    }

    pub(super) fn table(&mut self) -> Option<HoleTable<S::Point>> {
        let (k, sites) = (self.assignment.history.k, self.support()?);
        let holes = HoleSets::new(k as usize, sites.len());
        let value = |set| {
            // Server s ends on site s, so the servers on holes go to the later sites that are covered.
            let covered = (k..sites.len() as Index).filter(|&site| holes.of(set).all(|hole| hole != site));
            Some(self.sending(holes.of(set).zip(covered.map(|site| sites[site as usize])))?.total)
        };
        let work: Vec<i128> = (0..holes.count()).map(value).collect::<Option<_>>()?;
        Some(HoleTable::new(sites, (0..k).collect(), holes, &work))
    }

    /// The best assignment that ends on the sites of `table` outside `set`.
    pub(super) fn leaving_bare(
        &mut self,
        table: &HoleTable<S::Point>,
        set: Set,
    ) -> Option<Assignment<S::Point>> {
        let covered =
            (0..).zip(&table.sites).filter(|&(site, _)| table.holes.of(set).all(|hole| hole != site));
        let mut wanted: Vec<S::Point> = covered.map(|(_, &point)| point).collect();
        let ends = (0..).zip(self.assignment.history.end_points());
        let moving: Vec<Index> =
            ends.filter(|&(_, end)| !take(&mut wanted, end)).map(|(server, _)| server).collect();
        self.sending(moving.into_iter().zip(wanted))
    }

    /// The sites of the table: where the servers end, and then the other points of the support. There is
    /// at least one of those, so that there is a hole. `None` if they are too many.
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
            HoleSets::size(history.k as usize, sites.len(), MOST_SIZE)?;
        }
        sites.resize(sites.len().max(history.k as usize + 1), sites[0]);
        Some(sites)
    }

    /// A copy in which each of `moves` sends a server to end on a point, by way of one more request there.
    /// A request on a point where a server ends anyway costs nothing, so the total is the work function.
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

/// `points` less `known`, counting repeats.
fn beyond<P: Copy + Eq>(points: impl Iterator<Item = P>, known: &[P]) -> Vec<P> {
    let mut known = known.to_vec();
    points.filter(|&point| !take(&mut known, point)).collect()
}

/// Removes one `point` from `points`, and tells whether there was one.
fn take<P: Eq>(points: &mut Vec<P>, point: P) -> bool {
    points.iter().position(|other| *other == point).map(|at| points.swap_remove(at)).is_some()
}
