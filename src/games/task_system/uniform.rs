//! The uniform adversary: the dearest task, at one random node. On a uniform metric with tasks that
//! cost at least a move, it forces a ratio of H_n even on randomized algorithms (Borodin, Linial and Saks).

use super::TaskSystem;
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Coins, Invalid, ModelKind, Play, Sight, Stream,
};

pub(super) const ENTRY: AdversaryEntry<TaskSystem> = AdversaryEntry {
    info: AdversaryInfo {
        name: "uniform",
        summary: "Sends tasks that cost max_task_cost at one uniformly random node and nothing elsewhere.",
        source: "Borodin, Linial and Saks (1987)",
        adaptive: false,
        parameters: &[],
        example: super::gambler::ENTRY.info.example,
    },
    build: |setup| Ok(Box::new(Uniform { diffuse: setup.terms.model == ModelKind::Diffuse })),
};

#[derive(Clone)]
struct Uniform {
    diffuse: bool,
}

impl Adversary<TaskSystem> for Uniform {
    fn next(
        &mut self,
        sight: Sight<'_, TaskSystem>,
        coins: &mut Stream,
    ) -> Result<Option<Play<TaskSystem>>, Invalid> {
        let size = sight.game.nodes.size;
        let task = |node| sight.game.spike(node, sight.game.max_task_cost);
        Ok(Some(if self.diffuse {
            Play::Distribution((0..size).map(|node| (task(node), 1.0 / size as f64)).collect())
        } else {
            Play::Request(task(coins.below(size)))
        }))
    }
}
