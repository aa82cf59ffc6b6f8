//! The lazy adversary, which serves its own requests: while it holds a point that the algorithm
//! lacks, it asks for that; otherwise it makes its cheapest move to such a point (Raghavan and
//! Snir, Conjecture 17).

use super::{Pool, Sites};
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Cost, Invalid, Play, Setup, Side, Sight, Stream,
};

pub(crate) const fn entry<G: Sites>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "lazy",
            summary: "Asks for what it holds and the algorithm lacks, and moves only when there is no such \
                      thing.",
            source: "Raghavan and Snir (1989)",
            adaptive: true,
            parameters: const { &[G::POOL] },
            example: G::INFO.example,
        },
        build,
    }
}

fn build<G: Sites>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    Ok(Box::new(Lazy { requests: Pool::listed(setup)?, imagined: setup.game.start(Side::Offline) }))
}

#[derive(Clone)]
struct Lazy<R, S> {
    requests: Vec<R>,
    /// Its own position, under the models that keep none for it.
    imagined: S,
}

impl<G: Sites> Adversary<G> for Lazy<G::Request, G::State> {
    fn next(&mut self, sight: Sight<'_, G>, _: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        let (game, own) = (sight.game, sight.own.unwrap_or(&self.imagined));
        let Some(state) = sight.state else { return Ok(None) };
        let lacking = self.requests.iter().filter(|request| game.least_cost(state, request) > Cost::ZERO);
        let Some(request) = lacking.min_by_key(|request| game.least_cost(own, request)) else {
            return Ok(None);
        };
        let action = game.simple_action(own, request);
        if sight.own.is_none() {
            game.apply(&mut self.imagined, request, &action)?;
        }
        Ok(Some(Play::Served(request.clone(), action)))
    }
}
