//! The cruel adversary: the season ends on the day the skis are bought.

use super::{SkiRental, Trip};
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Invalid, Play, Sight, Stream};

pub(super) const ENTRY: AdversaryEntry<SkiRental> = AdversaryEntry {
    info: AdversaryInfo {
        name: "cruel",
        summary: "Asks for trips until the algorithm buys, then stops.",
        source: "folklore",
        adaptive: true,
        parameters: &[],
        example: r#"{"game": {"kind": "ski_rental", "buy_cost": 5}, "algorithm": "break_even", "steps": 20}"#,
    },
    build: |_| Ok(Box::new(Cruel)),
};

#[derive(Clone)]
struct Cruel;

impl Adversary<SkiRental> for Cruel {
    fn next(
        &mut self,
        sight: Sight<'_, SkiRental>,
        _: &mut Stream,
    ) -> Result<Option<Play<SkiRental>>, Invalid> {
        let bought = sight.state.is_some_and(|skier| skier.bought);
        Ok((!bought).then_some(Play::Request(Trip)))
    }
}
