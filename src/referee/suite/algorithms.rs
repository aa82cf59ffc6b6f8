//! What holds for every algorithm.

use serde_json::{Value, json};

use super::judge::Judge;
use super::{entrants, play, read, requests, start, with_remote};
use crate::games::{Cost, Limits};
use crate::referee::catalog::Catalog;
use crate::referee::{Step, schedule};

/// Runs `check` on two random matches of every algorithm, with their spec, seed, requests and steps.
fn each_match(check: impl Fn(&Value, u64, &[Value], &[Step])) {
    for entrant in entrants(200) {
        for seed in [11, 12] {
            let requests = requests(&entrant.spec, seed);
            check(&entrant.spec, seed, &requests, &play(&entrant.spec, seed, &requests, usize::MAX));
        }
    }
}

/// Irrational distances round up by less than a millionth each.
fn assert_priced(cost: Cost, plain: f64, spec: &Value) {
    assert!((cost.to_f64() - plain).abs() <= 1e-5 * plain, "{spec}: {cost} should be {plain}");
}

#[test]
fn every_example_starts_the_game_and_algorithm_it_stands_for() {
    for game in Catalog::new().games {
        let own = game.algorithms.iter().map(|algorithm| (algorithm.example, Some(algorithm.name)));
        for (example, name) in own.chain([(game.info.example, None)]) {
            let example: Value = serde_json::from_str(example).unwrap();
            start(&example, 0);
            let spec = read(&example);
            assert_eq!(spec.kind, game.info.kind);
            assert!(name.is_none_or(|name| name == spec.algorithm), "{example} is not for {name:?}");
        }
    }
}

#[test]
fn actions_are_legal_and_cost_what_is_reported() {
    each_match(|spec, _, requests, steps| {
        let mut judge = Judge::new(&spec["game"], false);
        let mut remote = start(&with_remote(spec), 0);
        remote.submit(requests).unwrap();
        let mut total = Cost::ZERO;
        for step in steps {
            assert_priced(step.cost, judge.price(&step.request, &step.action), spec);
            total = total.plus(step.cost).unwrap();
            assert_eq!(step.online, total, "{spec}");
            assert_eq!(remote.act_as_recorded(&step.action).as_ref(), Ok(step), "{spec}");
        }
        assert!(total > Cost::ZERO, "the requests never trouble {spec}");
    });
}

#[test]
fn no_algorithm_beats_an_optimum_of_equal_resources() {
    for mut entrant in entrants(200) {
        entrant.spec["game"].as_object_mut().unwrap().remove("offline_k");
        for step in play(&entrant.spec, 13, &requests(&entrant.spec, 13), usize::MAX) {
            assert!(step.online >= step.offline, "{}: {step:?}", entrant.spec);
        }
    }
}

#[test]
fn a_replay_from_the_seed_is_identical_in_any_batches() {
    each_match(|spec, seed, requests, steps| {
        for batch in [1, 7] {
            assert_eq!(play(spec, seed, requests, batch), steps, "{spec}");
        }
    });
}

#[test]
fn only_randomized_algorithms_depend_on_the_seed() {
    each_match(|spec, seed, requests, steps| {
        if !start(spec, seed).facts().randomized {
            assert_eq!(play(spec, seed + 100, requests, usize::MAX), steps, "{spec}");
        }
    });
}

#[test]
fn the_schedule_costs_exactly_the_optimum() {
    each_match(|spec, _, requests, steps| {
        for length in [0, 1, requests.len()] {
            let plan = schedule(&read(spec), &texts(&requests[..length]), &Limits::default()).unwrap();
            assert_eq!(plan.moves.len(), length, "{spec}");
            let mut judge = Judge::new(&spec["game"], true);
            let mut total = Cost::ZERO;
            for (request, (action, cost)) in requests.iter().zip(plan.moves) {
                assert_priced(cost, judge.price(request, &serde_json::from_str(action.get()).unwrap()), spec);
                total = total.plus(cost).unwrap();
            }
            assert_eq!(total, steps[..length].last().map_or(Cost::ZERO, |step| step.offline), "{spec}");
        }
    });
}

#[test]
fn an_adversary_that_serves_by_the_schedule_pays_the_optimum() {
    each_match(|spec, seed, requests, steps| {
        let plan = schedule(&read(spec), &texts(requests), &Limits::default()).unwrap();
        let served = |(request, (serve, _)): (&Value, &(_, _))| json!({"request": request, "serve": serve});
        let moves: Vec<Value> = requests.iter().zip(&plan.moves).map(served).collect();
        let mut spec = spec.clone();
        spec["model"] = "adaptive_online".into();
        let (last, plain) = (play(&spec, seed, &moves, 7).pop().unwrap(), &steps[steps.len() - 1]);
        assert_eq!((last.online, last.adversary), (plain.online, Some(plain.offline)), "{spec}");
    });
}

fn texts(requests: &[serde_json::Value]) -> Vec<String> {
    requests.iter().map(ToString::to_string).collect()
}
