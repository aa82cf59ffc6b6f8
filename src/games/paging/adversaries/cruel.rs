//! The cruel adversary: among k + 1 pages, ask for one that the algorithm lacks.

use crate::games::paging::Paging;
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Invalid, Play, Setup, Sight, Stream};

pub(super) const ENTRY: AdversaryEntry<Paging> = AdversaryEntry {
    info: AdversaryInfo {
        name: "cruel",
        summary: "Among k + 1 pages, asks for one that the algorithm lacks.",
        source: "Sleator and Tarjan (1985)",
        adaptive: true,
        parameters: &[],
        example: r#"{"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}"#,
    },
    build,
};

fn build(setup: &mut Setup<'_, '_, Paging>) -> Result<Box<dyn Adversary<Paging>>, Invalid> {
    Ok(Box::new(Cruel(setup.game.pages.unwrap_or(u64::MAX).min(setup.game.k as u64 + 1))))
}

struct Cruel(u64);

impl Adversary<Paging> for Cruel {
    fn next(&mut self, sight: Sight<'_, Paging>, _: &mut Stream) -> Result<Option<Play<Paging>>, Invalid> {
        let from = sight.last.map_or(0, |page| page.0 + 1);
        Ok(sight.state.and_then(|cache| cache.lacking(self.0, from)).map(Play::Request))
    }
}
