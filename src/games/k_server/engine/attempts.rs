//! Decides when to replace an assignment by a table.
//!
//! The work of long searches counts as wasted. A table is tried only once the waste has paid for it, so
//! trying never slows a match by more than a constant factor. Small tables come from a probe, and large
//! ones from a replay; each way keeps its own count.

use std::hash::Hash;

use super::assignment::Assignment;
use super::hole_table::HoleTable;
use super::probe::{self, Probe};
use super::replay::Replay;
use super::space::Space;

/// A probe waits until this many times its expected work is wasted, since it may fail.
const WASTE_A_PROBE: u64 = 4;

#[derive(Clone, Default)]
pub(super) struct Attempts {
    /// Edges that long searches have looked at since the last probe.
    since_probe: u64,
    /// What that probe took, if it failed.
    spent: u64,
    /// Edges that long searches have looked at in this assignment.
    wasted: u64,
    /// The waste at which a replay is next considered.
    replay_due: u64,
    /// Each replay doubles the waste that the next waits for. An optimal schedule holds on to every
    /// table of its match, so large ones must be few.
    replays: u32,
}

impl Attempts {
    pub(super) fn after_step<P: Copy + Eq + Hash>(
        &mut self,
        space: &impl Space<Point = P>,
        assignment: &Assignment<P>,
    ) -> Option<HoleTable<P>> {
        if !assignment.search.was_long() {
            return None;
        }
        self.since_probe += assignment.search.edges;
        self.wasted += assignment.search.edges;
        let table = self.probe(space, assignment).or_else(|| self.replay(space, assignment))?;
        *self = Self { replays: self.replays, ..Self::default() };
        Some(table)
    }

    fn probe<P: Copy + Eq + Hash>(
        &mut self,
        space: &impl Space<Point = P>,
        assignment: &Assignment<P>,
    ) -> Option<HoleTable<P>> {
        // The smallest table has k + 1 sets, and each takes a copy of the history.
        let least = u64::from(assignment.history.k) * u64::from(assignment.history.len());
        if self.since_probe < WASTE_A_PROBE * self.spent.max(least) {
            return None;
        }
        let allowance = std::mem::take(&mut self.since_probe);
        let mut probe = Probe::new(space, assignment, allowance);
        let table = probe.table();
        self.spent = allowance - probe.allowance;
        table
    }

    /// Waste that pays for a replay also shows that the table's steps are the cheaper ones.
    fn replay<P: Copy + Eq + Hash>(
        &mut self,
        space: &impl Space<Point = P>,
        assignment: &Assignment<P>,
    ) -> Option<HoleTable<P>> {
        if self.wasted < self.replay_due {
            return None;
        }
        // Working out the cost takes a while too, so it waits for the waste to grow by an eighth.
        self.replay_due = self.wasted + self.wasted / 8;
        let replay = Replay::of(&assignment.history).filter(|replay| replay.size() > probe::MOST_SIZE)?;
        if self.wasted >> self.replays < replay.cost(space) {
            return None;
        }
        self.replays += 1;
        replay.table(space)
    }
}
