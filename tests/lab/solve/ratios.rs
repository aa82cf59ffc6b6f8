//! Known ratios of deterministic algorithms, and their worst sequences in play.

use super::*;
use crate::common::play;

/// Solves the spec, and plays the worst sequence for long enough to come within 3% of the ratio.
fn has_ratio(game: Value, algorithm: &str, exact: &str) {
    let spec = spec(game, algorithm);
    let found = solve(&spec);
    assert_eq!(found["exact"], exact, "{spec}");
    let list = |field: &str| found[field].as_array().unwrap().iter().cloned();
    let requests =
        Vec::from_iter(list("prefix").chain(list("cycle").cycle().take(200 * list("cycle").len())));
    let steps = play(&spec, 0, &requests);
    let last = steps.last().unwrap();
    let Some(ratio) = found["ratio"].as_f64() else {
        let halfway = &steps[steps.len() / 2];
        assert!(last.offline == halfway.offline && last.online > halfway.online, "{spec}: {last:?}");
        return;
    };
    let (numerator, denominator) = exact.split_once('/').unwrap_or((exact, "1"));
    assert_eq!(ratio, numerator.parse::<f64>().unwrap() / denominator.parse::<f64>().unwrap());
    assert!((last.ratio.unwrap() - ratio).abs() <= 0.03 * ratio.max(1.0), "{spec}: {last:?}");
    let constant = found["additive_constant"].as_f64().unwrap();
    assert!(steps.iter().all(|step| step.online.to_f64() <= ratio * step.offline.to_f64() + constant + 1e-6));
}

#[test]
fn paging_algorithms_have_ratio_k() {
    has_ratio(paging(4, 5), "lru", "4");
    has_ratio(paging(3, 5), "fifo", "3");
    has_ratio(paging(3, 4), "fwf", "3");
}

#[test]
fn deployed_policies_are_worse_than_lru() {
    has_ratio(paging(2, 5), "arc", "3");
    has_ratio(paging(3, 7), "arc", "4");
    has_ratio(paging(4, 6), "clock", "7");
    has_ratio(paging(4, 6), "plru", "unbounded");
    has_ratio(paging(3, 5), "sieve", "unbounded");
}

#[test]
fn a_smaller_optimum_lowers_the_ratio() {
    has_ratio(with(paging(4, 7), "offline_k", 2), "lru", "4/3");
    has_ratio(with(paging(3, 3), "offline_k", 2), "lru", "0");
    has_ratio(
        with(servers(json!({"kind": "uniform", "points": 4}), &[0, 1, 2]), "offline_k", 2),
        "lru",
        "3/2",
    );
}

#[test]
fn some_ratios_are_unbounded() {
    has_ratio(paging(2, 3), "lifo", "unbounded");
    has_ratio(servers(line(&[0.0, 1.0, 5.0]), &[0, 2]), "greedy", "unbounded");
}

#[test]
fn the_work_function_algorithm_is_optimal_on_small_metrics() {
    has_ratio(servers(line(&[0.0, 1.0, 2.0, 3.0]), &[0, 3]), "work_function", "2");
    has_ratio(servers(line(&[0.0, 0.5, 3.0, 7.0]), &[0, 0]), "work_function", "2");
    has_ratio(servers(circle(5), &[0, 1, 2]), "work_function", "3");
}

#[test]
fn lru_is_optimal_on_a_path_and_fifo_is_not() {
    // Borodin, Irani, Raghavan and Schieber (1995): FIFO is at least (k + 1)/2 on any access graph.
    let game = with(paging(3, 4), "access_graph", json!([[0, 1], [1, 2], [2, 3]]));
    has_ratio(game.clone(), "lru", "1");
    has_ratio(game, "fifo", "2");
}

#[test]
fn weights_are_priced() {
    has_ratio(json!({"kind": "weighted_paging", "k": 2, "weights": [1, 2, 4]}), "greedy_dual", "2");
    has_ratio(weighted_servers([1, 3]), "greedy", "unbounded");
}

#[test]
fn where_both_sides_stop_paying_the_whole_sequence_counts() {
    has_ratio(skis(5), "break_even", "9/5");
    has_ratio(skis(1000), "break_even", "1999/1000");
    has_ratio(paging(3, 2), "lru", "1");
}

#[test]
fn the_answer_reads_well() {
    let text = String::from_utf8(run(&["solve"], &spec(skis(3), "break_even")).stdout).unwrap();
    let expected = "ratio      5/3 = 1.666667, with no additive constant\n\
                    sequence   1 1 1\n\
                    costs      online 5, offline 3\n\
                    proved     online <= 5/3 * offline + 0, on every sequence\n\
                    positions  5\n";
    assert_eq!(text, expected);
    let json = String::from_utf8(run(&["solve", "--json"], &spec(paging(2, 3), "lru")).stdout).unwrap();
    assert!(json.starts_with(r#"{"ratio":2,"exact":"2","#), "{json}");
}
