//! Independent uniform requests.

use super::{Pool, Sites};
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Coins, Invalid, Play, Setup, Sight, Stream};

pub(crate) const fn entry<G: Sites>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "uniform",
            summary: "Asks for points or pages uniformly at random.",
            source: "folklore",
            adaptive: false,
            parameters: const { &[G::POOL] },
            example: G::INFO.example,
        },
        build,
    }
}

fn build<G: Sites>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    Ok(Box::new(Uniform(Pool::wide(setup)?)))
}

struct Uniform<G: Sites>(Pool<G>);

impl<G: Sites> Adversary<G> for Uniform<G> {
    fn next(&mut self, _: Sight<'_, G>, coins: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        Ok(Some(Play::Request(self.0.get(coins.below(self.0.len())))))
    }
}
