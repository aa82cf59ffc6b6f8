//! The cruel taskmaster: a cost only where the algorithm stands. As that cost shrinks, it forces a
//! ratio of 2n - 1 on any deterministic algorithm (Borodin, Linial and Saks).

use super::TaskSystem;
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Cost, Invalid, Parameter, Play, Shape, Sight, Stream,
};

pub(super) const ENTRY: AdversaryEntry<TaskSystem> = AdversaryEntry {
    info: AdversaryInfo {
        name: "cruel",
        summary: "Sends tasks that cost something only at the algorithm's node.",
        source: "Borodin, Linial and Saks (1987)",
        adaptive: true,
        parameters: &[Parameter::optional(
            "cost",
            Shape::Number,
            "The cost at that node; if left out, a quarter of the shortest distance, or max_task_cost if less.",
        )],
        example: super::work_function::ENTRY.info.example,
    },
    build: |setup| {
        let game = setup.game;
        let small =
            Cost::from_millionths((game.nodes.shortest.millionths() / 4).max(1)).min(game.max_task_cost);
        Ok(Box::new(Cruel(setup.fields.optional("cost", |v| game.parse_cost(v))?.unwrap_or(small))))
    },
};

#[derive(Clone)]
struct Cruel(Cost);

impl Adversary<TaskSystem> for Cruel {
    fn next(
        &mut self,
        sight: Sight<'_, TaskSystem>,
        _: &mut Stream,
    ) -> Result<Option<Play<TaskSystem>>, Invalid> {
        Ok(sight.state.map(|state| Play::Request(sight.game.spike(state.node, self.0))))
    }
}
