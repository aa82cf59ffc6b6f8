//! Exact analysis of small instances. It needs only the rules, so the referee can seat its adversary.

mod automaton;
pub(crate) mod best;
mod certificate;
mod certify;
mod check;
mod copies;
mod cycle;
pub(crate) mod decision;
mod direct;
pub(crate) mod exact;
mod fraction;
mod graph;
pub(crate) mod horizon;
mod instance;
mod lift;
mod meter;
mod outcomes;
mod perfect;
mod player;
mod policy;
mod positions;
mod process;
pub(crate) mod ratio;
mod rows;
mod runner;
mod space;
mod symmetry;
mod work_function;

pub(crate) use certificate::Certificate;
pub(crate) use check::check;
pub(crate) use fraction::Fraction;
pub(crate) use instance::{Instance, unsolvable};
pub(crate) use meter::{MAX_STATES, Meter, Usage};
pub(crate) use perfect::perfect;
pub(crate) use player::{Player, player};

use crate::games::{Invalid, ModelKind, Terms};

/// How an algorithm's ratio is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    WorstCycle,
    DecisionProcess,
}

/// Refuses terms that no method covers, saying why.
pub(crate) fn method(terms: Terms, randomized: bool) -> Result<Method, Invalid> {
    if terms.lookahead.is_some_and(|lookahead| lookahead.size > 0) {
        return Err(unsolvable("with lookahead, an answer depends on requests that are yet to be served"));
    }
    match (terms.model, randomized) {
        (ModelKind::Diffuse | ModelKind::Markov, _) => {
            Err(unsolvable("under the diffuse and markov models, the adversary does not choose the requests"))
        }
        (_, false) => Ok(Method::WorstCycle),
        (ModelKind::AdaptiveOnline, true) => Ok(Method::DecisionProcess),
        (_, true) => Err(unsolvable(
            "the algorithm is randomized, which needs it to be memoryless and the model to be adaptive_online; \
             `simulate --exact` gives its expected cost on a sequence",
        )),
    }
}
