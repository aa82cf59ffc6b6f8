//! The exact expected cost of a randomized algorithm on a fixed sequence, by carrying the
//! distribution over its states: the distributional model of Bein, Larmore and Reischuk.

use foldhash::HashMap;

use super::outcomes::each_outcome;
use crate::games::{Algorithm, Coins, Game, Invalid, Memory};
use crate::solver::model::algorithm_state::AlgorithmState;

/// The expected total cost of `algorithm`, which has served nothing yet and gets no lookahead.
///
/// Refuses once the distribution is spread over more than `max_states` states.
pub(crate) fn expected_cost<G: Game>(
    game: &G,
    algorithm: &dyn Algorithm<G>,
    requests: &[G::Request],
    max_states: usize,
) -> Result<f64, Invalid> {
    let mut distribution = vec![(AlgorithmState::new(game, algorithm), 1.0)];
    let mut total = 0.0;
    for (index, request) in requests.iter().enumerate() {
        let in_order = requests[..index].last().map_or(Ok(()), |last| game.check_order(last, request));
        total += in_order
            .and_then(|()| advance(&mut distribution, request, max_states))
            .map_err(|invalid| invalid.at(format_args!("step {}", index + 1)))?;
    }
    Ok(total)
}

/// Serves `request` from every state, and returns the expected cost of that step.
fn advance<G: Game>(
    distribution: &mut Vec<(AlgorithmState<'_, G>, f64)>,
    request: &G::Request,
    max_states: usize,
) -> Result<f64, Invalid> {
    let mut places = HashMap::<Vec<u8>, usize>::default();
    let mut name = Vec::new();
    let mut expected = 0.0;
    for (before, mass) in std::mem::take(distribution) {
        let step = |coins: &mut dyn Coins| {
            let mut after = before.clone();
            after.serve(request, coins).map(|cost| (after, cost))
        };
        each_outcome(step, |(after, cost), probability| {
            let mass = mass * probability;
            expected += mass * cost.to_f64();
            // A work function follows from the requests, so it is the same in every state.
            if !matches!(after.name(&mut name), Memory::Unbounded(_)) {
                if let Some(&place) = places.get(&name) {
                    distribution[place].1 += mass;
                    return Ok(());
                }
                places.insert(name.clone(), distribution.len());
            }
            if distribution.len() >= max_states {
                return Err(Invalid::limit(format!(
                    "the algorithm can be in more than {max_states} states, the limit for an exact cost"
                )));
            }
            distribution.push((after, mass));
            Ok(())
        })?;
    }
    Ok(expected)
}
