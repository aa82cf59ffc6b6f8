//! The same k + 1 points, round and round.

use super::{Pool, Sites};
use crate::games::{Adversary, AdversaryEntry, AdversaryInfo, Invalid, Play, Setup, Sight, Stream};

pub(crate) const fn entry<G: Sites>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "cyclic",
            summary: "Goes round k + 1 points or pages in order.",
            source: "Sleator and Tarjan (1985)",
            adaptive: false,
            parameters: const { &[G::POOL] },
            example: G::INFO.example,
        },
        build,
    }
}

fn build<G: Sites>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    Ok(Box::new(Cyclic(Pool::tight(setup)?)))
}

#[derive(Clone)]
pub(super) struct Cyclic<R>(pub Pool<R>);

impl<G: Sites> Adversary<G> for Cyclic<G::Request> {
    fn next(&mut self, sight: Sight<'_, G>, _: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        Ok(Some(Play::Request(self.0.get((sight.taken % self.0.len() as u64) as usize))))
    }
}
