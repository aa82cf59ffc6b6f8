//! Decides when to replace an assignment by a table.
//!
//! The work of long searches counts as wasted. A table is tried only once the waste has paid for it, so
//! trying never slows a match by more than a constant factor.

use super::assignment::Assignment;
use super::hole_table::HoleTable;
use super::probe::Probe;
use super::space::Space;

/// A probe waits until this many times its expected work is wasted, since it may fail.
const WASTE_A_PROBE: u64 = 4;

/// Pays for attempts at a table out of the work that long searches waste.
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
    ) -> Option<HoleTable<S::Point>> {
        let (search, k) = (&assignment.search, u64::from(assignment.history.k));
        if !search.was_long() {
            return None;
        }
        self.wasted += search.edges;
        if self.wasted < WASTE_A_PROBE * self.spent.max(k * u64::from(assignment.history.len())) {
            return None;
        }
        let allowance = std::mem::take(&mut self.wasted);
        let mut probe = Probe::new(space, assignment, allowance);
        let table = probe.table();
        self.spent = if table.is_some() { 0 } else { allowance - probe.allowance };
        table
    }
}
