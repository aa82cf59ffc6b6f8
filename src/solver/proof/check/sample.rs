//! A test of the one thing that a proof takes on trust: that states with one name act alike.
//!
//! The search and the checker run each state as it was first reached. Long random sequences reach
//! the states in other ways too.

use super::verdict::link;
use crate::games::{Coins, Invalid, Stream};
use crate::solver::meter::Meter;
use crate::solver::method::unsolvable;
use crate::solver::model::any_algorithm::AnyAlgorithm;
use crate::solver::model::instance::Instance;
use crate::solver::model::probe::Trial;
use crate::solver::proof::certificate::Certificate;

const SEQUENCES: usize = 50;
const LENGTH: usize = 200;

/// The algorithm pays what the certificate says on random sequences. It must not use symmetry.
pub(crate) fn check_sample(
    certificate: &Certificate,
    instance: &Instance,
    algorithm: &dyn AnyAlgorithm<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Invalid> {
    meter.stage("checking the states");
    let coins = &mut Stream::new([2; 32], 0);
    for _ in 0..SEQUENCES {
        let (mut trial, mut state) = (Trial::new(instance, algorithm, 0), 0);
        for _ in 0..LENGTH {
            let (request, cost) = trial.serve(coins.below(instance.requests.len()), meter)?;
            let listed = link(&certificate.tables.algorithm.next, state, request)?;
            if cost != { listed.cost } {
                return Err(trial.locate(unsolvable(
                    "the algorithm acted differently in two states that look the same, so its key() leaves \
                     out something that it uses, or it has hidden randomness",
                )));
            }
            state = listed.to;
        }
    }
    Ok(())
}
