//! The cruel adversary: always the lowest point without a server, so one of the first k + 1.

use super::WeightedKServer;
use crate::games::metric::Point;
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Invalid, Play, Sight, Stream};

pub(super) const ENTRY: AdversaryEntry<WeightedKServer> = AdversaryEntry {
    info: AdversaryInfo {
        name: "cruel",
        summary: "Asks for the lowest point without a server, and stops if there is none.",
        source: "Manasse, McGeoch and Sleator (1988)",
        adaptive: true,
        parameters: &[],
        example: super::work_function::ENTRY.info.example,
    },
    build: |_| Ok(Box::new(Cruel)),
};

#[derive(Clone)]
struct Cruel;

impl Adversary<WeightedKServer> for Cruel {
    fn next(
        &mut self,
        sight: Sight<'_, WeightedKServer>,
        _: &mut Stream,
    ) -> Result<Option<Play<WeightedKServer>>, Invalid> {
        let bare = |&point: &Point| sight.state.is_some_and(|state| !state.covers(point));
        Ok((0..sight.game.size).map(Point::at).find(bare).map(Play::Request))
    }
}
