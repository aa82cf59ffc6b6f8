//! An ordinary workload: independent random costs at all nodes.

use super::TaskSystem;
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Coins, Cost, Invalid, Play, Sight, Stream};

const LEVELS: i64 = 100;

pub(super) const ENTRY: AdversaryEntry<TaskSystem> = AdversaryEntry {
    info: AdversaryInfo {
        name: "noise",
        summary: "Draws each node's cost uniformly from 0 to max_task_cost, in hundredths of that.",
        source: "folklore",
        adaptive: false,
        parameters: &[],
        example: super::traversal::ENTRY.info.example,
    },
    build: |_| Ok(Box::new(Noise)),
};

#[derive(Clone)]
struct Noise;

impl Adversary<TaskSystem> for Noise {
    fn next(
        &mut self,
        sight: Sight<'_, TaskSystem>,
        coins: &mut Stream,
    ) -> Result<Option<Play<TaskSystem>>, Invalid> {
        let most = sight.game.max_task_cost.millionths();
        let cost = |_| Cost::from_millionths(most * coins.below(LEVELS as usize + 1) as i64 / LEVELS);
        Ok(Some(Play::Request((0..sight.game.nodes.size).map(cost).collect())))
    }
}
