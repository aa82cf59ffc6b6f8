use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::*;
use crate::referee::shipped;

fn rules(spec: Value, draw: Value) -> Rules {
    let draw = serde_json::from_value(draw).unwrap();
    Rules { spec: Spec::from_json(&spec).unwrap(), min_offline: Cost::ONE, house: None, draw }
}

fn pages(requests: impl IntoIterator<Item = u64>) -> Vec<Value> {
    requests.into_iter().map(Value::from).collect()
}

#[test]
fn an_oblivious_sequence_scores_its_expected_cost() {
    let blind = |k: u64| {
        let game = json!({"kind": "paging", "k": k});
        rules(json!({"game": game, "algorithm": "random", "model": "oblivious", "steps": 400}), json!([]))
    };
    let seed = Seed::from_integer(1);
    // Page 2 evicts page 0 half the time.
    let score = blind(2).score(&seed, &pages([0, 1, 2, 0]), Cost::ZERO, Cost::units(3).unwrap()).unwrap();
    assert_eq!(score, 3.5 / 3.0);
    // Too many states to list. Each of the 200 new pages spares page 0 with probability 29/30.
    let requests = pages((0..30).chain((100..300).flat_map(|new| [new, 0])).take(400));
    let exact = 30.0 + 185.0 + 185.0 / 30.0;
    let cost = expected_cost(&blind(30).spec, &seed, &requests).unwrap().to_f64();
    assert!((cost - exact).abs() < 0.25, "{cost} for {exact}");
}

#[test]
fn each_seed_draws_a_legal_instance_of_its_own() {
    let metric = json!({"kind": "points", "norm": "l1", "points": [[0], [1], [2]]});
    let spec = json!({"game": {"kind": "traversal", "metric": metric}, "algorithm": "cyclic", "steps": 5});
    // Half of these draws put two points in one place, which the game refuses.
    let drawn = rules(spec.clone(), json!([{"field": "game.metric.points", "min": 10, "max": 14}]));
    let points = |seed| {
        drawn.instance(&Seed::from_integer(seed), &Limits::default()).unwrap().json()["game"]["metric"]["points"].clone()
    };
    let all: Vec<Value> = (0..40).map(points).collect();
    assert_eq!(all[0], points(0));
    assert!(all.iter().filter(|&points| *points == all[0]).count() < 5);
    let numbers = all.iter().flat_map(|points| (0..3).map(|at| points[at][0].as_i64().unwrap()));
    assert_eq!((numbers.clone().min(), numbers.max()), (Some(10), Some(14)));

    for (field, max, why) in
        [("steps", 9, "names no field"), ("game.kind", 9, "neither"), ("game.metric.points", 1, "below")]
    {
        let wrong = rules(spec.clone(), json!([{"field": field, "min": 1, "max": max}]));
        let error = wrong.instance(&Seed::from_integer(0), &Limits::default()).unwrap_err().to_string();
        assert!(error.contains(why), "{error}");
    }
}

#[test]
fn baselines_are_the_built_ins_that_suit_best_first() {
    let deadline = Instant::now() + Duration::from_secs(600);
    let measure = |rules: &Rules| rules.baselines(&Limits::default(), deadline).unwrap();
    let found = measure(&shipped::find("ski-rental").unwrap());
    assert_eq!(found[0].score, 1.9);

    let mut looping = shipped::find("beat-lru").unwrap();
    let mut written = looping.spec.json().clone();
    written["algorithm"] = "remote".into();
    (looping.spec, looping.house) = (Spec::from_json(&written).unwrap(), Some(json!("cyclic")));
    let found = measure(&looping);
    let score =
        |name: &str| found.iter().find(|baseline| baseline.name == name).map(|baseline| baseline.score);
    assert_eq!((score("mru"), score("lru"), score("far")), (Some(1.0), Some(60.0 / 22.0), None));
    assert!(found.is_sorted_by(|a, b| a.score <= b.score));
}
