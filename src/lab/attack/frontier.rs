//! The trials that wait for a place in the beam, grouped by how far they have come.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::history::History;
use super::node::Node;
use super::program::Program;
use super::recency::Rank;

/// A position in the beam.
pub(super) struct Kept {
    pub node: Node,
    pub history: History,
}

/// A phase that was played from `parent`. Few are kept, so its position is not stored.
pub(super) struct Trial {
    pub value: f64,
    pub parent: Rc<Kept>,
    pub ranks: Vec<Rank>,
    pub program: Program,
}

#[derive(Default)]
pub(super) struct Frontier {
    groups: BTreeMap<usize, Group>,
}

#[derive(Default)]
struct Group {
    trials: Vec<Trial>,
    /// The value to beat, once trials have been dropped.
    least: Option<f64>,
}

impl Frontier {
    pub(super) fn wants(&self, group: usize, value: f64) -> bool {
        self.groups.get(&group).and_then(|group| group.least).is_none_or(|least| value > least)
    }

    /// Adds `trial` to a group of which only the best `enough` matter.
    pub(super) fn add(&mut self, group: usize, trial: Trial, enough: usize) {
        let Group { trials, least } = self.groups.entry(group).or_default();
        trials.push(trial);
        if trials.len() >= 2 * enough {
            sort(trials);
            trials.truncate(enough);
            *least = trials.last().map(|trial| trial.value);
        }
    }

    /// The group that is furthest behind, with its best trial first.
    pub(super) fn pop(&mut self) -> Option<(usize, Vec<Trial>)> {
        let (group, Group { mut trials, .. }) = self.groups.pop_first()?;
        sort(&mut trials);
        Some((group, trials))
    }
}

fn sort(trials: &mut [Trial]) {
    trials.sort_by(|a, b| b.value.total_cmp(&a.value));
}
