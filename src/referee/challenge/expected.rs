//! The expected cost of a randomized algorithm on an oblivious adversary's sequence.
//!
//! Such an adversary could have written its requests down beforehand, so the coins of one match
//! add only luck. Scoring the expected cost takes that out.

use serde_json::Value;

use crate::games::kinds::{self, Visitor};
use crate::games::{Ahead, Algorithm, Cost, Game, Invalid, Limits, ModelKind, Side, Stream, Turn};
use crate::referee::{Facts, Referee, Seed, Spec};
use crate::solver;

/// The cost is exact if the algorithm is never in one of more states than this.
const MAX_STATES: usize = 128;
/// Otherwise it is a mean over runs with about so many steps in all. Its relative error depends
/// on that total rather than on the length of a run, and is about 0.1% for `marking`.
const SAMPLED_STEPS: usize = 500_000;
const RUNS: std::ops::RangeInclusive<usize> = 8..=20_000;
/// Within these, the runs take a few seconds at most.
const MAX_STEPS: u64 = 100_000;
const MAX_STEP_WORK: u64 = 10_000;

pub(super) fn suits(facts: &Facts) -> bool {
    let terms = facts.terms;
    let affordable =
        terms.steps.is_some_and(|steps| steps <= MAX_STEPS) && facts.demand.step_work <= MAX_STEP_WORK;
    terms.model == ModelKind::Oblivious && facts.randomized && terms.lookahead.is_none() && affordable
}

/// Any coins come from the match's `seed`, so the adversary cannot fit its sequence to them.
pub(crate) fn expected_cost(spec: &Spec, seed: &Seed, requests: &[Value]) -> Result<Cost, Invalid> {
    struct Expect<'a>(&'a Spec, &'a Seed, &'a [Value]);
    impl Visitor for Expect<'_> {
        type Output = f64;
        fn visit<G: Game>(self) -> Result<f64, Invalid> {
            let Self(spec, seed, requests) = self;
            let referee = Referee::<G>::new(spec, seed, &Limits::local())?;
            let game: &G = &referee.game;
            let algorithm = referee.algorithm().ok_or_else(|| Invalid::spec("the algorithm is remote"))?;
            let requests: Vec<_> =
                requests.iter().map(|request| game.parse_request(request)).collect::<Result<_, _>>()?;
            solver::expected_cost(game, algorithm, &requests, MAX_STATES)
                .or_else(|_| mean_cost(game, algorithm, &requests, &mut seed.child(2).algorithm_coins()))
        }
    }
    let cost = kinds::dispatch(&spec.kind, Expect(spec, seed, requests))?;
    Cost::from_wide((cost * 1e6).round() as i128)
}

fn mean_cost<G: Game>(
    game: &G,
    algorithm: &dyn Algorithm<G>,
    requests: &[G::Request],
    coins: &mut Stream,
) -> Result<f64, Invalid> {
    let runs = (SAMPLED_STEPS / requests.len().max(1)).clamp(*RUNS.start(), *RUNS.end());
    let (ahead, mut total) = (&Ahead::default(), 0.0);
    for _ in 0..runs {
        let (mut algorithm, mut state) = (algorithm.duplicate(), game.start(Side::Online));
        for request in requests {
            let action = algorithm.serve(Turn { game, state: &state, request, ahead }, coins)?;
            total += game.apply(&mut state, request, &action)?.to_f64();
        }
    }
    Ok(total / runs as f64)
}
