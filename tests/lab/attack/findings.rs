//! What the search finds, and what it claims of that.

use serde_json::{Value, json};

use super::{attack, number, paging, replayed_attack, run};
use crate::common::{json_output, nemesis, play};

#[test]
fn clock_reaches_its_exact_ratio_with_a_cycle_that_spells_the_sequence() {
    let (report, requests) = replayed_attack(&paging(8, "clock", 6000), "--work 600000 --target 14.3");
    assert_eq!(number(&report["lap"]["online"]) / number(&report["lap"]["offline"]), 15.0);
    assert_eq!(report["unbounded"], false);
    let [prefix, cycle] = ["prefix", "cycle"].map(|part| report[part].as_array().unwrap());
    assert!(prefix.len() + cycle.len() < 400, "{report}");
    assert!(requests.iter().eq(prefix.iter().chain(cycle.iter().cycle()).take(requests.len())));
}

#[test]
fn sieve_is_unbounded_on_a_short_cycle_that_only_it_pays_for() {
    let (report, _) = replayed_attack(&paging(8, "sieve", 2000), "--work 2000000");
    assert_eq!(report["unbounded"], true);
    let [prefix, cycle] = ["prefix", "cycle"].map(|part| report[part].as_array().unwrap());
    assert!(prefix.len() <= 16 && cycle.len() <= 8, "{report}");

    let lap = cycle.len() * report["recurs_after"].as_u64().unwrap() as usize;
    let requests = Vec::from_iter(prefix.iter().chain(cycle.iter().cycle()).take(20_000).cloned());
    let steps = play(&paging(8, "sieve", 20_000), 0, &requests);
    let (early, last) = (&steps[100], &steps[19_999]);
    assert_eq!(early.offline, last.offline);
    assert!(last.online > steps[19_999 - lap].online);
}

#[test]
fn a_state_that_never_recurs_gives_only_a_lower_bound() {
    let (report, _) = replayed_attack(&paging(8, "lfu", 2000), "--work 500000 --target 140");
    assert!(number(&report["ratio"]) > 200.0, "{report}");
    assert_eq!(report["unbounded"], false);
}

#[test]
fn every_game_comes_near_its_known_ratio() {
    let circle = json!({"kind": "circle", "points": 6});
    let uniform = json!({"kind": "uniform", "points": 3});
    for (game, algorithm, ratio) in [
        (json!({"kind": "ski_rental", "buy_cost": 5}), "break_even", 1.8),
        (json!({"kind": "paging", "k": 4, "offline_k": 2}), "fifo", 4.0 / 3.0),
        (json!({"kind": "weighted_paging", "k": 2, "weights": [1, 2, 4]}), "lru", 11.0 / 3.0),
        (json!({"kind": "k_server", "metric": circle, "servers": [0, 3]}), "work_function", 2.0),
        (json!({"kind": "k_server", "metric": {"kind": "line"}, "servers": [0, 9]}), "double_coverage", 2.0),
        (json!({"kind": "task_system", "metric": uniform, "max_task_cost": 1}), "work_function", 4.7),
        (json!({"kind": "traversal", "metric": circle}), "cyclic", 5.0),
    ] {
        let spec = json!({"game": game, "algorithm": algorithm, "steps": 1000});
        let (report, _) = replayed_attack(&spec, &format!("--work 100000 --target {}", 0.95 * ratio));
        assert!(number(&report["ratio"]) >= 0.95 * ratio, "{spec}: {report}");
    }
}

#[test]
fn it_keeps_to_access_graphs_lookahead_and_the_model() {
    let path = json!({"kind": "paging", "k": 3, "access_graph": [[10, 11], [11, 12], [12, 13], [13, 14]]});
    let small = json!({"kind": "paging", "k": 4, "pages": 6});
    for spec in [
        json!({"game": path, "algorithm": "fifo", "steps": 200}),
        json!({"game": small, "algorithm": "lru_lookahead", "lookahead": {"kind": "strong", "size": 2}, "steps": 200}),
        json!({"game": small, "algorithm": "lru_lookahead", "lookahead": {"kind": "weak", "size": 2}, "steps": 200}),
        json!({"game": small, "algorithm": "fifo", "model": "adaptive_online", "steps": 200}),
    ] {
        let (report, _) = replayed_attack(&spec, "--work 30000");
        assert!(number(&report["ratio"]) > 1.7, "{spec}: {report}");
    }
}

#[test]
fn a_randomized_algorithm_is_measured_on_coins_that_the_search_never_saw() {
    let (report, requests) = replayed_attack(&paging(3, "marking", 60), "--work 600000");
    let exact = nemesis(&["simulate", "--json", "--exact"], &paging(3, "marking", 60), &requests);
    let gap = (number(&report["online"]) - number(&exact["online"])).abs();
    assert!(gap < 4.0 * number(&report["online_stderr"]), "{report} {exact}");
    assert!(number(&exact["ratio"]) > 1.6, "{exact}");
    assert_eq!(report["unbounded"], false);
}

#[test]
fn known_coins_are_no_defence() {
    let mut spec = paging(4, "marking", 400);
    spec["model"] = "fully_adaptive".into();
    let (report, _) = replayed_attack(&spec, "--work 20000");
    assert!(number(&report["ratio"]) > 3.8 && report["runs"].is_null(), "{report}");
}

#[test]
fn against_a_rival_offline_is_what_the_rival_pays() {
    let (report, requests) = attack(&paging(3, "fifo", 1000), "--against lru --work 200000");
    let online = |algorithm| {
        nemesis(&["simulate", "--json"], &paging(3, algorithm, 1000), &requests)["online"].clone()
    };
    assert_eq!([&report["online"], &report["offline"]], [&online("fifo"), &online("lru")]);
    // Reineke and Grund (2008) give k for this pair.
    assert!((2.85..=3.0).contains(&number(&report["ratio"])), "{report}");
}

#[test]
fn a_challenge_gets_the_best_score_that_the_solver_finds() {
    let report = json_output(run("attack --challenge heavy-server --threads 1 --work 300000 --json"));
    let perfect =
        r#"simulate --challenge heavy-server --json --adversary {"name":"perfect","min_offline":10}"#;
    let score = |report: &Value| number(&report["online"]) / number(&report["offline"]).max(10.0);
    assert_eq!(number(&report["score"]), score(&report));
    assert_eq!(score(&report), score(&json_output(run(perfect))));
}

#[test]
fn a_seed_and_a_budget_of_work_fix_the_result() {
    let once = || attack(&paging(5, "clock", 500), "--work 30000");
    assert_eq!(once(), once());
}
