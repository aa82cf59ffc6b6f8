//! Short trial runs of a user's algorithm, for two faults on which a search would fail late and
//! obscurely, or never end.

use foldhash::HashSet;

use super::any_algorithm::{AnyAlgorithm, BoxedAlgorithm, full_name};
use super::instance::{Instance, Last};
use crate::games::{Coins, Invalid, Stream};
use crate::solver::meter::Meter;
use crate::solver::method::unsolvable;

/// The length of the sequence that two copies have to serve alike.
const COMPARED_REQUESTS: usize = 500;
/// A repeated round of requests has to bring a state back within this many requests or rounds,
/// whichever is more.
const REPEATED_REQUESTS: usize = 2_000;
const REPEATED_ROUNDS: usize = 200;

/// Refuses an algorithm that is random, or whose state keeps growing.
pub(crate) fn probe(
    instance: &Instance,
    start: &dyn AnyAlgorithm<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    meter.stage("trying the algorithm");
    let (count, coins) = (instance.requests.len(), &mut Stream::new([1; 32], 0));
    let mut random = |length: usize| Vec::from_iter((0..length).map(|_| coins.below(count)));
    repeats_itself(instance, start, &random(COMPARED_REQUESTS), meter)?;
    // Only hits, mostly misses, and a mix.
    for round in [vec![0; count], Vec::from_iter(0..count), random(4 * count), random(4 * count)] {
        comes_back(instance, start, &round, meter)?;
    }
    Ok(())
}

fn repeats_itself(
    instance: &Instance,
    start: &dyn AnyAlgorithm<'_>,
    requests: &[usize],
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    let (mut one, mut other) = (Trial::new(instance, start, 0), Trial::new(instance, start, 1));
    for &request in requests {
        if one.serve(request, meter)? != other.serve(request, meter)? || one.name()? != other.name()? {
            return Err(one.locate(unsolvable(
                "two copies of the algorithm served the same requests and ended in different states, \
                 so it has hidden randomness or keeps state outside itself",
            )));
        }
    }
    Ok(())
}

fn comes_back(
    instance: &Instance,
    start: &dyn AnyAlgorithm<'_>,
    round: &[usize],
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    let (mut trial, mut seen) = (Trial::new(instance, start, 0), HashSet::default());
    let rounds = REPEATED_ROUNDS.max(REPEATED_REQUESTS / round.len());
    for _ in 0..rounds {
        if !seen.insert(trial.name()?) {
            return Ok(());
        }
        round.iter().try_for_each(|&request| trial.serve(request, meter).map(drop))?;
    }
    Err(unsolvable(format!(
        "the algorithm's state is unbounded: it keeps growing, and never repeated in {rounds} rounds of the same requests. \
         Leave clocks, counters and histories out of it, or give a key() that keeps only what decides \
         the future, such as an order in place of times"
    )))
}

/// A copy of the algorithm, and the requests that it has served.
pub(crate) struct Trial<'a, 'g> {
    instance: &'a Instance,
    algorithm: BoxedAlgorithm<'g>,
    coins: Stream,
    served: Vec<usize>,
}

impl<'a, 'g> Trial<'a, 'g> {
    /// Trials with different `number`s get different coins.
    pub(crate) fn new(instance: &'a Instance, start: &dyn AnyAlgorithm<'g>, number: u64) -> Self {
        Self { instance, algorithm: start.fork(), coins: Stream::new([0; 32], number), served: Vec::new() }
    }

    /// Serves `wanted`, or another request if that is illegal. Returns the request and its cost.
    pub(crate) fn serve(&mut self, wanted: usize, meter: &mut Meter<'_>) -> Result<(usize, i64), Invalid> {
        meter.work(self.algorithm.work())?;
        let request = self.instance.nearest_allowed(self.last(), wanted);
        self.served.push(request);
        let cost = self.algorithm.serve(request, &mut self.coins).map_err(|invalid| self.locate(invalid))?;
        Ok((request, cost))
    }

    /// Says that its requests led to a fault.
    pub(crate) fn locate(&self, invalid: Invalid) -> Invalid {
        self.instance.locate(invalid, &self.served)
    }

    fn last(&self) -> Last {
        self.served.last().and_then(|&request| self.instance.after(request))
    }

    fn name(&self) -> Result<Vec<u8>, Invalid> {
        let mut name = Vec::new();
        full_name(&*self.algorithm, self.last(), None, &mut name).map(|()| name)
    }
}
