//! The adversary `perfect`.

use super::*;

fn simulate(spec: Value, adversary: &str, steps: u64) -> Value {
    let spec = with(with(spec, "steps", steps), "seed", 1);
    json_output(run(&["simulate", "--json", "--adversary", adversary], &spec))
}

fn nears(found: &Value, ratio: f64) {
    assert!((found["ratio"].as_f64().unwrap() / ratio - 1.0).abs() < 0.03, "{found} should near {ratio}");
}

#[test]
fn it_nears_the_ratio_of_a_deterministic_algorithm() {
    nears(&simulate(spec(paging(3, 5), "fifo"), "perfect", 2000), 3.0);
    let circle = spec(servers(circle(5), &[0, 1]), "work_function");
    nears(&simulate(circle.clone(), "perfect", 1000), 2.0);
    nears(&simulate(with(circle, "model", "adaptive_online"), "perfect", 1000), 2.0);
}

#[test]
fn it_ends_the_season_at_the_purchase() {
    let found = simulate(spec(skis(5), "break_even"), "perfect", 100);
    assert_eq!((&found["steps"], &found["ratio"]), (&json!(5), &json!(1.8)));
}

#[test]
fn it_follows_the_decision_process_against_coins() {
    let ring = with(paging(2, 3), "access_graph", json!([[0, 1], [1, 2], [2, 0]]));
    for (game, algorithm, ratio) in
        [(servers(triangle(), &[0, 1]), "harmonic", 20.0 / 7.0), (ring, "random", 2.0)]
    {
        nears(&simulate(with(spec(game, algorithm), "model", "adaptive_online"), "perfect", 40_000), ratio);
    }
}

#[test]
fn given_a_floor_it_plays_for_the_best_score() {
    // The optimum pays 3 to fill its cache, and then 1 for every 3 of LRU's.
    let found = simulate(spec(paging(3, 4), "lru"), r#"{"name": "perfect", "min_offline": 10}"#, 100);
    assert_eq!((&found["online"], &found["offline"]), (&json!(99), &json!(35)));
}

#[test]
fn it_says_why_it_cannot_play() {
    let endless = with(spec(json!({"kind": "paging", "k": 2}), "lru"), "steps", 10);
    assert!(complaint(run(&["simulate", "--adversary", "perfect"], &endless)).contains("game.pages"));
}
