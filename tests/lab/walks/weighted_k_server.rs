use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{assert_refused, distances, on_a_line, ratio_against, seeded, values};
use crate::common::{check_vectors, play, start};

fn spec(metric: Value, servers: &[usize], weights: Value, algorithm: &str) -> Value {
    let game = json!({"kind": "weighted_k_server", "metric": metric, "servers": servers, "weights": weights});
    json!({"game": game, "algorithm": algorithm})
}

fn uniform(points: u64) -> Value {
    json!({"kind": "uniform", "points": points})
}

fn moved(configuration: &[usize], server: usize, to: usize) -> Vec<usize> {
    (0..configuration.len()).map(|other| if other == server { to } else { configuration[other] }).collect()
}

#[test]
fn known_answers() {
    check_vectors("weighted_k_server");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_optimum_and_the_work_function_match_a_search_of_all_lazy_schedules(
        d in distances(0),
        servers in prop::collection::vec((0..60usize, 1..4i64), 1..=3),
        requests in prop::collection::vec(0..60usize, 1..16),
    ) {
        let (mut at, weights): (Vec<_>, Vec<_>) = servers.iter().map(|&(at, w)| (at % d.len(), w)).unzip();
        let requests: Vec<usize> = requests.iter().map(|request| request % d.len()).collect();
        let spec = spec(json!({"kind": "matrix", "distances": d}), &at, json!(weights), "work_function");
        let k = at.len();
        let mut reached = BTreeMap::from([(at.clone(), 0)]);
        for (step, &request) in play(&spec, 0, &values(&requests)).iter().zip(&requests) {
            for (from, cost) in std::mem::take(&mut reached) {
                for server in 0..k {
                    let best = reached.entry(moved(&from, server, request)).or_insert(i64::MAX);
                    *best = (cost + weights[server] * d[from[server]][request]).min(*best);
                }
            }
            prop_assert_eq!(step.offline.to_f64(), *reached.values().min().unwrap() as f64);

            let apart = |a: &[usize], b: &[usize]| (0..k).map(|s| weights[s] * d[a[s]][b[s]]).sum::<i64>();
            let work = |end: &[usize]| reached.iter().map(|(via, cost)| cost + apart(via, end)).min().unwrap();
            let score = |&s: &usize| work(&moved(&at, s, request)) + weights[s] * d[at[s]][request];
            let mover = (0..k).min_by_key(score).filter(|_| !at.contains(&request));
            let moves = values(mover.map(|server| json!({"server": server, "to": request})));
            prop_assert_eq!(&step.action, &json!({"moves": moves}));
            at = moved(&at, mover.unwrap_or(k), request);
        }
    }
}

#[test]
fn a_price_rounds_up_to_a_millionth() {
    let spec = spec(on_a_line(&[0.0, 0.000003]), &[0], json!([0.4]), "greedy");
    assert_eq!(play(&spec, 0, &[json!(1)])[0].cost.millionths(), 2);
}

#[test]
fn harmonic_prefers_the_cheap_move_in_proportion() {
    // The moves cost 1 x 2 and 6 x 1.
    let spec = spec(on_a_line(&[0.0, 3.0, 2.0]), &[0, 1], json!([1, 6]), "harmonic");
    let light = (0..2000).filter(|&seed| play(&spec, seed, &[json!(2)])[0].cost.to_f64() == 2.0).count();
    assert!(light.abs_diff(1500) < 78, "{light}");
}

#[test]
fn sample_sends_the_heavy_server_to_the_most_missed_points_in_turn() {
    // The heavy weight rounds up to two phases of 164 misses. Repeats are hits, which do not count.
    let spec = spec(uniform(5), &[0, 0], json!([200, 1]), "sample");
    let requests = values([3, 1, 1, 1, 3, 2].into_iter().cycle().take(492));
    let more = values([1, 2].into_iter().cycle().take(328));
    let heavy: Vec<_> = play(&spec, 0, &[requests, more].concat())
        .into_iter()
        .filter_map(|step| step.action["moves"].get(1).map(|heavy| (step.step, heavy.clone())))
        .collect();
    assert_eq!(heavy, [(492, json!({"server": 0, "to": 3})), (820, json!({"server": 0, "to": 1}))]);
}

#[test]
fn cruel_ruins_greedy_but_not_the_work_function() {
    let ratio =
        |algorithm| ratio_against("cruel", spec(uniform(3), &[0, 1], json!([1, 10]), algorithm), 3000);
    assert!(ratio("greedy") > 250.0);
    assert!((2.0..=5.0).contains(&ratio("work_function")));
}

#[test]
fn bad_specs_name_their_cause() {
    for (spec, code, cause) in [
        (spec(json!("line"), &[0], json!([1]), "greedy"), "invalid_spec", "must be finite"),
        (spec(uniform(3), &[], json!([]), "greedy"), "invalid_spec", "at least one"),
        (spec(uniform(3), &[0, 3], json!([1, 1]), "greedy"), "invalid_spec", "servers item 1"),
        (spec(uniform(3), &[0, 1], json!([1]), "greedy"), "invalid_spec", "must list 2 weights"),
        (spec(uniform(3), &[0, 1], json!([1, 0]), "greedy"), "invalid_spec", "weights item 1"),
        (spec(on_a_line(&[0.0, 1e9]), &[0], json!([1e9]), "greedy"), "invalid_spec", "to reach point 1"),
        (spec(on_a_line(&[0.0, 1.0, 2.0]), &[0], json!([1]), "sample"), "invalid_spec", "uniform metric"),
        (spec(uniform(100), &[0; 5], json!([1, 1, 1, 1, 1]), "greedy"), "limit_exceeded", "100^5"),
        (spec(uniform(999), &[0; 999], json!(vec![1; 999]), "greedy"), "limit_exceeded", "999^999"),
    ] {
        assert_refused(&spec, code, cause);
    }
}

#[test]
fn an_illegal_action_moves_no_server() {
    let mut game = start(&spec(uniform(4), &[0, 1], json!([1, 5]), "remote"), 0).unwrap();
    game.submit(&[json!(2)]).unwrap();
    for (moves, cause) in [
        (json!([]), "no server ends on the request"),
        (json!([{"server": 0, "to": 2}, {"server": 0, "to": 3}]), "no server ends on the request"),
        (json!([{"server": 2, "to": 2}]), "moves[0].server"),
        (json!([{"server": 0, "to": 2}, {"server": 1, "to": 4}]), "moves[1].to"),
        (json!(vec![json!({"server": 0}); 3]), "at most 2 moves"),
    ] {
        let why = game.act(&json!({"moves": moves})).unwrap_err();
        assert!(why.code() == "illegal_action" && why.to_string().contains(cause), "{why}");
        assert_eq!(game.state(), json!({"servers": [0, 1]}));
    }
    let step = game.act(&json!({"moves": [{"server": 1}, {"server": 0, "to": 3}]})).unwrap();
    assert_eq!((step.cost.to_f64(), game.state()), (6.0, json!({"servers": [3, 2]})));
}
