//! An algorithm of any finite game, with requests as numbers, so that the searches need no game type.

use std::rc::Rc;

use serde_json::Value;

use super::algorithm_state::{AlgorithmState, append};
use super::instance::{Instance, Last};
use super::space::Labels;
use crate::games::{Budget, Coins, Demand, Fields, Game, Invalid, Limits, Memory, Setup, Stream, Terms};
use crate::solver::method::unsolvable;

/// Paging algorithms that treat all pages and all slots alike, and remember only an order of the
/// cached pages.
const BLIND_PAGING: [&str; 3] = ["lru", "fifo", "fwf"];

pub(crate) type BoxedAlgorithm<'g> = Box<dyn AnyAlgorithm<'g> + 'g>;

pub(crate) trait AnyAlgorithm<'g> {
    fn fork(&self) -> BoxedAlgorithm<'g>;

    /// Serves a request and returns the cost, in millionths.
    fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid>;

    /// See [`AlgorithmState::name`].
    fn name(&self, name: &mut Vec<u8>) -> Memory;

    /// For an algorithm that is blind to the names of pages or points, those that it holds. Their
    /// order and the work function decide its future.
    fn labels(&self) -> Option<Labels>;

    /// An estimate of the size of a copy.
    fn bytes(&self) -> usize;

    /// An estimate of the work of making a copy and running it for one step.
    fn work(&self) -> usize;
}

/// A fresh copy of the algorithm that a spec names as `written`, and whether it tosses coins.
pub(crate) fn build_algorithm<'g, G: Game>(
    instance: &Instance,
    game: &'g G,
    terms: Terms,
    written: &Value,
) -> Result<(BoxedAlgorithm<'g>, bool), Invalid> {
    let name = Fields::name_of("algorithm", written, "name")?;
    let entry = G::ALGORITHMS.iter().find(|entry| entry.info.name == name);
    let entry = entry.ok_or_else(|| unsolvable(format!("the rule of the algorithm {name} is unknown")))?;
    let fields = Fields::named("algorithm", written, "name", entry.info.parameters)?;
    // The match's own limits have admitted the algorithm already. This budget only measures it.
    let limits = Limits::local();
    let budget = &mut Budget::new(&limits, None);
    let algorithm = (entry.build)(&mut Setup { game, terms, fields, algorithm: written, budget })?;
    let state = AlgorithmState::new(game, &*algorithm).ignoring_slots(BLIND_PAGING.contains(&name));
    let remembers = state.name(&mut Vec::new()) == Memory::WorkFunction;
    let fixed = Fixed { requests: instance.typed_requests(game)?, demand: budget.demand(), remembers };
    let randomized = entry.tosses_coins(&*algorithm);
    Ok((Box::new(Typed { state, fixed: Rc::new(fixed), served: 0 }), randomized))
}

/// Coins for an algorithm that tosses none.
pub(crate) fn no_coins() -> Stream {
    Stream::new([0; 32], 0)
}

/// Replaces `name` with all that decides the future of a deterministic algorithm.
///
/// `own` numbers the work function of its own resources, if it remembers that.
pub(crate) fn full_name(
    algorithm: &dyn AnyAlgorithm<'_>,
    last: Last,
    own: Option<u32>,
    name: &mut Vec<u8>,
) -> Result<(), Invalid> {
    if let Memory::Unbounded(what) = algorithm.name(name) {
        return Err(unsolvable(format!("the algorithm's memory is unbounded, since it keeps {what}")));
    }
    if let Some(last) = last {
        append(name, " after ", last.into());
    }
    if let Some(own) = own {
        append(name, " work function ", own.into());
    }
    Ok(())
}

pub(crate) fn remembers_work_function(algorithm: &dyn AnyAlgorithm<'_>) -> bool {
    algorithm.name(&mut Vec::new()) == Memory::WorkFunction
}

struct Typed<'g, G: Game> {
    state: AlgorithmState<'g, G>,
    fixed: Rc<Fixed<G>>,
    served: usize,
}

struct Fixed<G: Game> {
    requests: Vec<G::Request>,
    demand: Demand,
    /// Whether it computes a work function, for which it may keep every request.
    remembers: bool,
}

impl<'g, G: Game> AnyAlgorithm<'g> for Typed<'g, G> {
    fn fork(&self) -> BoxedAlgorithm<'g> {
        Box::new(Self { state: self.state.clone(), fixed: Rc::clone(&self.fixed), served: self.served })
    }

    fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid> {
        self.served += 1;
        Ok(self.state.serve(&self.fixed.requests[request], coins)?.millionths())
    }

    fn name(&self, name: &mut Vec<u8>) -> Memory {
        self.state.name(name)
    }

    fn labels(&self) -> Option<Labels> {
        // A work function algorithm knows points by their distances, and breaks ties by server.
        if self.fixed.remembers { self.state.points() } else { self.state.pages_in_order() }
    }

    fn bytes(&self) -> usize {
        500 + self.fixed.demand.bytes as usize + if self.fixed.remembers { 150 * self.served } else { 0 }
    }

    fn work(&self) -> usize {
        150 + self.fixed.demand.step_work as usize + self.bytes() / 8
    }
}
