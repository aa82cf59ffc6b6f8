use proptest::prelude::*;
use serde_json::{Value, json};

use super::{assert_refused, distances, on_a_line, ratio_against, seeded, values};
use crate::common::{check_vectors, play, start};

fn spec(metric: Value, most: f64, algorithm: Value) -> Value {
    let game = json!({"kind": "task_system", "metric": metric, "start": 0, "max_task_cost": most});
    json!({"game": game, "algorithm": algorithm})
}

fn nodes(spec: &Value, seed: u64, tasks: Value) -> Vec<u64> {
    play(spec, seed, tasks.as_array().unwrap())
        .iter()
        .map(|step| step.action["to"].as_u64().unwrap())
        .collect()
}

#[test]
fn known_answers() {
    check_vectors("task_system");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_optimum_and_the_work_function_match_a_plain_table(
        d in distances(1),
        tasks in prop::collection::vec([0..4i64, 0..4, 0..4, 0..4, 0..4], 1..25),
    ) {
        let n = d.len();
        let spec = spec(json!({"kind": "matrix", "distances": d}), 3.0, json!("work_function"));
        let steps = play(&spec, 0, &values(tasks.iter().map(|task| &task[..n])));
        // The least cost of doing the latest task at each node.
        let (mut done, mut here) = (d[0].clone(), 0);
        for (step, task) in steps.iter().zip(&tasks) {
            let work = |done: &[i64], x: usize| (0..n).map(|y| done[y] + d[y][x]).min().unwrap();
            done = (0..n).map(|x| work(&done, x) + task[x]).collect();
            prop_assert_eq!(step.offline.to_f64(), *done.iter().min().unwrap() as f64);
            here = (0..n).filter(|&x| work(&done, x) == done[x]).min_by_key(|&x| done[x] + d[here][x]).unwrap();
            prop_assert_eq!(&step.action, &json!({"to": here}));
        }
    }
}

#[test]
fn traversal_leaves_on_having_paid_its_next_hop() {
    let spec = spec(on_a_line(&[0.0, 3.0]), 9.0, json!("traversal"));
    assert_eq!(nodes(&spec, 0, json!([[1, 0], [1, 0], [0, 9], [1, 0], [0, 2], [0, 1]])), [0, 0, 0, 1, 1, 0]);
    // A third of the first task is done at 0, and the rest costs 2 at 1, so 1 more is due there.
    assert_eq!(nodes(&spec, 0, json!([[9, 3], [0, 0.999999], [0, 0.000001]])), [1, 1, 0]);
    // Three thirds end exactly with the task, which leaves the rover at 1 with all 3 due.
    assert_eq!(nodes(&spec, 0, json!([[9, 9], [0, 2.999999], [0, 0.000001]])), [0, 1, 0]);
}

#[test]
fn gambler_leaves_with_the_cost_over_the_hop() {
    let spec = spec(on_a_line(&[0.0, 4.0]), 8.0, json!("gambler"));
    let count =
        |tasks: Value| (0..2000).filter(|&seed| nodes(&spec, seed, tasks.clone()).pop() == Some(1)).count();
    assert!(count(json!([[1, 0]])).abs_diff(500) < 78);
    // Half of the task takes it to 1 for certain; the other half costs 1 there, a quarter of the way back.
    assert!(count(json!([[8, 2], [0, 0]])).abs_diff(1500) < 78);
}

#[test]
fn cruel_stays_within_the_proven_ratios() {
    let walking = |name, walk| json!({"name": name, "walk": walk});
    for metric in [json!({"kind": "uniform", "points": 4}), on_a_line(&[0.0, 1.0, 4.0, 13.0])] {
        for (algorithm, bound) in [
            (json!("work_function"), 7.0),
            (walking("traversal", "cyclic"), 24.0),
            (walking("traversal", "harmonic"), 24.0),
            (walking("gambler", "cyclic"), 24.0),
            (walking("gambler", "harmonic"), 24.0),
        ] {
            let ratio = ratio_against("cruel", spec(metric.clone(), 1.0, algorithm.clone()), 10_000);
            assert!((3.0..=bound).contains(&ratio), "{algorithm} on {metric}: {ratio}");
        }
        assert!(ratio_against("cruel", spec(metric, 1.0, json!("greedy")), 1000) > 200.0);
    }
}

#[test]
fn gamblers_ratio_needs_an_adversary_that_serves_online() {
    let gambler = json!({"name": "gambler", "walk": "harmonic"});
    let mut spec = spec(json!({"kind": "uniform", "points": 2}), 1.0, gambler);
    assert!(ratio_against("cruel", spec.clone(), 10_000) > 4.0);
    spec["model"] = "adaptive_online".into();
    assert!(ratio_against("cruel", spec, 10_000) <= 4.0);
}

#[test]
fn the_tour_is_followed_however_long_it_is() {
    // A round has about 10^15 hops.
    let spec = spec(on_a_line(&[0.0, 0.000001, 1e9]), 0.000001, json!("traversal"));
    assert_eq!(nodes(&spec, 0, json!([[0.000001, 0, 0], [0, 0.000001, 0]])), [1, 0]);
}

#[test]
fn bad_specs_name_their_cause() {
    let greedy = |points: &[f64], most| spec(on_a_line(points), most, json!("greedy"));
    assert_refused(&greedy(&[0.0, 1.0, 0.0], 1.0), "invalid_spec", "points 0 and 2 at distance 0");
    assert_refused(&greedy(&[0.0], 1.0), "invalid_spec", "at least two points");
    assert_refused(&greedy(&[0.0, 1.0], 0.0), "invalid_spec", "max_task_cost");
    let vast = spec(json!({"kind": "uniform", "points": 1e9}), 1.0, json!("greedy"));
    assert_refused(&vast, "limit_exceeded", "1000000000 nodes");
    for name in ["traversal", "gambler"] {
        assert_refused(&spec(on_a_line(&[0.0, 0.001]), 1e6, json!(name)), "limit_exceeded", "max_task_cost");
        let lost = json!({"name": name, "walk": "drunk"});
        assert_refused(&spec(on_a_line(&[0.0, 1.0]), 1.0, lost), "invalid_spec", "cyclic, harmonic");
    }
}

#[test]
fn bad_tasks_name_their_cause() {
    let mut game = start(&spec(on_a_line(&[0.0, 1.0]), 5.0, json!("greedy")), 0).unwrap();
    for (task, cause) in [
        (json!([1]), "must list 2 costs"),
        (json!([1, 5.5]), "item 1 must be at most max_task_cost"),
        (json!([-1, 0]), "item 0 must not be negative"),
        (json!(3), "must be a list"),
    ] {
        let why = game.submit(&[task]).unwrap_err();
        assert!(why.code() == "illegal_request" && why.to_string().contains(cause), "{why}");
    }
}
