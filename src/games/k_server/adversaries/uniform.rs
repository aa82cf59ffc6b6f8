//! Independent uniform requests. Under the diffuse model it sends the distribution itself.

use super::{Pool, Sites};
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Coins, Invalid, Play, Setup, Sight, Stream, parse,
};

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
    let pool = Pool::wide(setup)?;
    let Some(epsilon) = setup.terms.epsilon else { return Ok(Box::new(Uniform(pool))) };
    let needed = ((1.0 - parse::TOLERANCE) / epsilon).ceil() as usize;
    if pool.len() < needed {
        let why = format!("must name at least {needed} to stay within epsilon, not {}", pool.len());
        return Err(setup.fields.invalid(G::POOL.name, why));
    }
    let count = pool.len().min(needed.max(LISTED));
    setup.budget.per_step("the adversary", 60.0 * count as f64)?;
    Ok(Box::new(Spread(pool.iter().take(count).map(|request| (request, 1.0 / count as f64)).collect())))
}

/// A distribution lists no more requests than this, unless epsilon needs more.
const LISTED: usize = 1_000;

#[derive(Clone)]
struct Spread<R>(Vec<(R, f64)>);

impl<G: Sites> Adversary<G> for Spread<G::Request> {
    fn next(&mut self, _: Sight<'_, G>, _: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        Ok(Some(Play::Distribution(self.0.clone())))
    }
}

#[derive(Clone)]
struct Uniform<R>(Pool<R>);

impl<G: Sites> Adversary<G> for Uniform<G::Request> {
    fn next(&mut self, _: Sight<'_, G>, coins: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        Ok(Some(Play::Request(self.0.get(coins.below(self.0.len())))))
    }
}
