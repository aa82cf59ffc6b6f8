//! Independent uniform requests.

use crate::games::paging::{Page, Paging};
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Coins, Invalid, Play, Setup, Sight, Stream};

pub(super) const ENTRY: AdversaryEntry<Paging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "uniform",
        summary: "Asks for pages uniformly at random.",
        source: "Fiat, Karp, Luby, McGeoch, Sleator and Young (1991)",
        adaptive: false,
        parameters: &[],
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Result<Box<dyn Adversary<Paging>>, Invalid> {
    Ok(Box::new(Uniform(setup.game.pages.unwrap_or(setup.game.k as u64 + 1))))
}

struct Uniform(u64);

impl Adversary<Paging> for Uniform {
    fn next(&mut self, _: Sight<'_, Paging>, coins: &mut Stream) -> Result<Option<Play<Paging>>, Invalid> {
        Ok(Some(Play::Request(Page(coins.below(self.0 as usize) as u64))))
    }
}
