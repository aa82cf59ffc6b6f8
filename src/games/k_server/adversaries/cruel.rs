//! The cruel adversary: among k + 1 points, ask for one that the algorithm lacks. It holds every
//! deterministic algorithm to a ratio of at least k (Manasse, McGeoch and Sleator).

use super::{Pool, Sites};
use crate::games::{
    Adversary, AdversaryEntry, AdversaryInfo, Cost, Invalid, LookaheadKind, Play, Setup, Sight, Stream,
};

pub(crate) const fn entry<G: Sites>() -> AdversaryEntry<G> {
    AdversaryEntry {
        info: AdversaryInfo {
            name: "cruel",
            summary: "Among k + 1 points or pages, asks for one that the algorithm lacks.",
            source: "Manasse, McGeoch and Sleator (1990)",
            adaptive: true,
            parameters: const { &[G::POOL] },
            example: G::INFO.example,
        },
        build,
    }
}

fn build<G: Sites>(setup: &mut Setup<'_, '_, G>) -> Result<Box<dyn Adversary<G>>, Invalid> {
    let requests = Pool::listed(setup)?;
    let strong = setup.terms.lookahead.filter(|lookahead| lookahead.kind == LookaheadKind::Strong);
    Ok(Box::new(Cruel { requests, waiting: strong.map_or(0, |lookahead| lookahead.size) }))
}

#[derive(Clone)]
struct Cruel<R> {
    /// Least recently asked first.
    requests: Vec<R>,
    /// How many of the latest are still unserved. Under strong lookahead, repeating one stalls the match.
    waiting: usize,
}

impl<G: Sites> Adversary<G> for Cruel<G::Request> {
    fn next(&mut self, sight: Sight<'_, G>, _: &mut Stream) -> Result<Option<Play<G>>, Invalid> {
        let Some(state) = sight.state else { return Ok(None) };
        let mut askable = self.requests.iter().rev().skip(self.waiting).rev();
        let lacking = askable.position(|request| sight.game.least_cost(state, request) > Cost::ZERO);
        let Some(rank) = lacking.or((self.waiting > 0).then_some(0)) else { return Ok(None) };
        self.requests[rank..].rotate_left(1);
        Ok(self.requests.last().cloned().map(Play::Request))
    }
}
