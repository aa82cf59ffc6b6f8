//! An algorithm of any finite game, with requests as numbers, so that the searches need no game type.

use super::algorithm_state::append;
use super::instance::Last;
use super::tables::Price;
use crate::games::{Coins, Invalid, Memory, Pattern, Stream};
use crate::solver::method::unsolvable;

pub(crate) type BoxedAlgorithm<'g> = Box<dyn AnyAlgorithm<'g> + 'g>;

pub(crate) trait AnyAlgorithm<'g> {
    /// A copy in the same state.
    fn fork(&self) -> BoxedAlgorithm<'g>;

    /// Serves a request and returns the cost, in millionths.
    fn serve(&mut self, request: usize, coins: &mut dyn Coins) -> Result<i64, Invalid>;

    /// See [`state_name`](super::algorithm_state::state_name).
    fn name(&self, name: &mut Vec<u8>) -> Memory;

    /// See [`Algorithm::pattern`](crate::games::Algorithm::pattern).
    fn pattern(&self) -> Option<Pattern>;

    /// The two costs whose ratio is sought, from what `serve` returned and how much the optimum grew.
    fn price(&self, paid: i64, growth: i64) -> Price {
        Price { online: paid, offline: growth }
    }

    /// An estimate of the size of a copy.
    fn bytes(&self) -> usize;

    /// An estimate of the work of making a copy and running it for one step.
    fn work(&self) -> usize;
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
