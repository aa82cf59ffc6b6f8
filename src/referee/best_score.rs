//! The best score that a challenge allows.

use serde_json::Value;

use super::{Referee, Seed, Spec};
use crate::games::kinds::{self, Visitor};
use crate::games::{Cost, Game, Invalid, Limits, ModelKind};
pub(crate) use crate::solver::best_score::BestScore;
use crate::solver::{self, Instance, MAX_STATES, Meter, Usage};

const MAX_BYTES: u64 = 256 << 20;

/// The most of online / max(offline, `min_offline`) over all sequences of at most the spec's `steps`.
///
/// `None` unless the game is finite, the algorithm is deterministic and the adversary sends plain
/// requests; also if it takes more than `max_work` operations, of about a nanosecond each, or 256 MiB.
pub(crate) fn best_score(spec: &Spec, min_offline: Cost, max_work: u64) -> Option<BestScore> {
    best_continuation(spec, min_offline, &[], max_work)
}

/// Like [`best_score`], over the sequences that begin with the requests `played`. `None` if those are illegal.
pub(crate) fn best_continuation(
    spec: &Spec,
    min_offline: Cost,
    played: &[Value],
    max_work: u64,
) -> Option<BestScore> {
    struct Search<'a>(&'a Spec, Cost, &'a [Value], u64);
    impl Visitor for Search<'_> {
        type Output = Option<BestScore>;
        fn visit<G: Game>(self) -> Result<Self::Output, Invalid> {
            let Self(spec, min_offline, played, max_work) = self;
            let referee = Referee::<G>::new(spec, &Seed::from_integer(0), &Limits::default())?;
            let (game, terms): (&G, _) = (&referee.game, referee.facts.terms);
            solver::method(terms, referee.facts.randomized)?;
            let Some(steps) = spec.steps.filter(|_| spec.model != ModelKind::AdaptiveOnline) else {
                return Ok(None);
            };
            let instance = Instance::of(game)?;
            let (algorithm, _) = solver::built_in(&instance, game, terms, &spec.json()["algorithm"])?;
            let meter = &mut Meter::new(MAX_STATES, |Usage { work, bytes, .. }| {
                let within = work <= max_work && bytes <= MAX_BYTES;
                within.then_some(()).ok_or_else(|| Invalid::limit("the challenge is too large to solve"))
            });
            solver::best_score::best_score(&instance, &*algorithm, played, steps, min_offline, meter)
                .map(Some)
        }
    }
    kinds::dispatch(&spec.kind, Search(spec, min_offline, played, max_work)).ok().flatten()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::referee::Match;

    fn spec(game: Value, algorithm: &str, steps: u64) -> Spec {
        Spec::from_json(&json!({"game": game, "algorithm": algorithm, "steps": steps})).unwrap()
    }

    /// The online and offline cost, unless the sequence is illegal.
    fn play(spec: &Spec, requests: &[Value]) -> Option<(Cost, Cost)> {
        let mut game = Match::new(spec, &Seed::from_integer(0), &Limits::default()).unwrap();
        game.submit(requests).ok().map(|_| (game.online(), game.offline()))
    }

    /// Adds the costs of every legal sequence that continues `requests`.
    fn every_sequence(spec: &Spec, choices: u64, requests: &mut Vec<Value>, costs: &mut Vec<(Cost, Cost)>) {
        let Some(played) = play(spec, requests) else { return };
        costs.push(played);
        for request in (0..choices).filter(|_| Some(requests.len() as u64) < spec.steps).collect::<Vec<_>>() {
            requests.push(request.into());
            every_sequence(spec, choices, requests, costs);
            requests.pop();
        }
    }

    #[test]
    fn the_best_score_is_that_of_the_best_of_all_sequences() {
        let line = json!({"kind": "points", "norm": "l1", "points": [[0], [1], [3.5]]});
        let path = json!([[0, 1], [1, 2], [2, 3]]);
        for (spec, choices) in [
            (spec(json!({"kind": "ski_rental", "buy_cost": 4}), "break_even", 9), 2),
            (spec(json!({"kind": "ski_rental", "buy_cost": 1_000_000_000}), "break_even", 9), 2),
            (spec(json!({"kind": "paging", "k": 2, "pages": 3}), "fifo", 7), 3),
            (spec(json!({"kind": "paging", "k": 2, "offline_k": 1, "pages": 3}), "lru", 5), 3),
            (spec(json!({"kind": "paging", "k": 2, "pages": 4, "access_graph": path}), "fwf", 7), 4),
            (spec(json!({"kind": "k_server", "metric": line, "servers": [0, 2]}), "greedy", 6), 3),
            (spec(json!({"kind": "k_server", "metric": line, "servers": [1, 2]}), "work_function", 6), 3),
            (
                spec(
                    json!({"kind": "weighted_k_server", "metric": line, "servers": [0, 1], "weights": [1, 2]}),
                    "work_function",
                    5,
                ),
                3,
            ),
            (spec(json!({"kind": "traversal", "metric": line}), "cyclic", 5), 3),
        ] {
            let mut costs = Vec::new();
            every_sequence(&spec, choices, &mut Vec::new(), &mut costs);
            for floor in ["0.000001", "1", "2.5", "4", "6", "50"].map(|floor| floor.parse::<Cost>().unwrap())
            {
                let scores = costs.iter().filter_map(|&(online, offline)| online.ratio(offline.max(floor)));
                let best = best_score(&spec, floor, u64::MAX).unwrap();
                assert_eq!(
                    best.online.ratio(best.denominator),
                    scores.reduce(f64::max),
                    "{spec:?} at {floor}"
                );
                let (online, offline) = play(&spec, &best.requests).unwrap();
                assert_eq!((online, offline.max(floor)), (best.online, best.denominator));
            }
        }
    }

    #[test]
    fn the_best_continuation_is_the_best_of_all_that_begin_so() {
        let spec = spec(json!({"kind": "paging", "k": 2, "pages": 3}), "fifo", 7);
        let floor = Cost::units(3).unwrap();
        for played in [&[0, 0, 0][..], &[2, 1, 0, 0], &[0, 1, 2, 1, 0, 0, 2]] {
            let (mut played, mut costs) = (Vec::from_iter(played.iter().map(|page| json!(page))), Vec::new());
            every_sequence(&spec, 3, &mut played, &mut costs);
            let scores = costs.iter().filter_map(|&(online, offline)| online.ratio(offline.max(floor)));
            let best = best_continuation(&spec, floor, &played, u64::MAX).unwrap();
            assert_eq!(best.online.ratio(best.denominator), scores.reduce(f64::max));
            let (online, offline) = play(&spec, &[played, best.requests].concat()).unwrap();
            assert_eq!((online, offline.max(floor)), (best.online, best.denominator));
        }
        for illegal in [vec![json!(3)], vec![json!(0); 8]] {
            assert!(best_continuation(&spec, floor, &illegal, u64::MAX).is_none());
        }
    }

    #[test]
    fn a_long_challenge_is_solved_if_the_work_is_allowed() {
        // Going round the four pages, the optimum pays 3 to fill its cache and then 1 in 3 requests.
        let spec = spec(json!({"kind": "paging", "k": 3, "pages": 4}), "lru", 1000);
        let best = best_score(&spec, Cost::units(100).unwrap(), 1_000_000_000).unwrap();
        assert_eq!((best.online.to_f64(), best.denominator.to_f64()), (999.0, 335.0));
        assert!(best_score(&spec, Cost::ONE, 1_000_000).is_none());
    }

    #[test]
    fn what_cannot_be_solved_has_no_best_score() {
        let small = json!({"kind": "paging", "k": 2, "pages": 3});
        for written in [
            json!({"game": {"kind": "paging", "k": 2}, "algorithm": "lru", "steps": 5}),
            json!({"game": small, "algorithm": "lru"}),
            json!({"game": small, "algorithm": "random", "steps": 5}),
            json!({"game": small, "algorithm": "remote", "steps": 5}),
            json!({"game": small, "algorithm": "lru", "steps": 5, "model": "adaptive_online"}),
            json!({"game": small, "algorithm": "lru", "steps": 5, "model": {"kind": "diffuse", "epsilon": 0.5}}),
            json!({"game": small, "algorithm": "lru", "steps": 5, "lookahead": {"kind": "weak", "size": 1}}),
        ] {
            assert!(
                best_score(&Spec::from_json(&written).unwrap(), Cost::ONE, u64::MAX).is_none(),
                "{written}"
            );
        }
    }
}
