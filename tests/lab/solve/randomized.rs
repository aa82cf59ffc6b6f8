//! Randomized algorithms: the adaptive online ratio, and exact expected costs.

use super::*;
use crate::common::{nemesis, vectors};

#[test]
fn harmonic_on_the_triangle_has_ratio_twenty_sevenths() {
    let unnamed = spec(servers(triangle(), &[0, 1]), "harmonic");
    for spec in [with(unnamed.clone(), "model", "adaptive_online"), unnamed] {
        let found = solve(&spec);
        assert_eq!((&found["exact"], &found["model"]), (&json!("20/7"), &json!("adaptive_online")));
        assert_eq!((found["ratio"].as_f64(), found["precision"].as_f64()), (Some(20.0 / 7.0), Some(1e-9)));
    }
}

#[test]
fn other_memoryless_algorithms_have_their_proven_ratios() {
    for (game, algorithm, exact) in [
        (paging(3, 4), "random", "3"),
        (with(paging(3, 5), "offline_k", 2), "random", "3/2"),
        (json!({"kind": "weighted_paging", "k": 2, "weights": [1, 2, 4]}), "harmonic", "2"),
        (servers(triangle(), &[0, 1]), "random_slack", "2"),
    ] {
        assert_eq!(solve(&spec(game, algorithm))["exact"], exact, "{algorithm}");
    }
}

#[test]
fn a_slot_that_is_never_emptied_makes_the_ratio_unbounded() {
    let found =
        solve(&json!({"game": paging(2, 3), "algorithm": {"name": "memoryless", "probabilities": [1, 0]}}));
    assert_eq!((&found["ratio"], &found["exact"]), (&Value::Null, &json!("unbounded")));
}

#[test]
fn a_ratio_with_no_simple_fraction_is_given_to_a_precision() {
    let (a, b) = (1.234_567, 9.876_541);
    let metric = json!({"kind": "matrix", "distances": [[0, a, b], [a, 0, b], [b, b, 0]]});
    let found = solve(&spec(servers(metric, &[0, 1]), "harmonic"));
    assert_eq!(found["exact"], Value::Null);
    // The expansion of the short side: its commute time over its length there and back.
    let expansion = 6.0 * b / (a + 2.0 * b);
    assert!((found["ratio"].as_f64().unwrap() - expansion).abs() <= found["precision"].as_f64().unwrap());
}

fn assert_ratio(spec: &Value, ratio: f64) {
    let found = solve(spec);
    let precision = found["precision"].as_f64().unwrap();
    assert!((found["ratio"].as_f64().unwrap() - ratio).abs() <= precision, "{ratio}: {found}");
    assert!(precision < 1e-6 * ratio, "{found}");
}

#[test]
fn rare_moves_do_not_stall_a_small_process() {
    for far in [1e2, 1e3, 1e4, 1e6] {
        let metric = json!({"kind": "matrix", "distances": [[0, 1, far], [1, 0, far], [far, far, 0]]});
        assert_ratio(&spec(servers(metric, &[0, 1]), "harmonic"), 6.0 * far / (1.0 + 2.0 * far));
    }
    // The page that the adversary has dropped stays until its slot is drawn.
    for (rare, usual) in [(0.25, 0.75), (1e-3, 0.999), (1e-5, 0.99999)] {
        let algorithm = json!({"name": "memoryless", "probabilities": [rare, usual]});
        assert_ratio(&json!({"game": paging(2, 3), "algorithm": algorithm}), 1.0 / rare);
    }
}

#[test]
fn hybrid_with_a_full_counter_is_deterministic() {
    let hybrid = |bits| json!({"game": paging(4, 5), "algorithm": {"name": "hybrid", "memory_bits": bits}});
    for spec in [hybrid(2), with(hybrid(2), "model", "oblivious")] {
        assert_eq!(solve(&spec)["exact"], "4");
    }
    assert!(complaint(run(&["solve"], &hybrid(1))).contains("both coins and memory"));
}

#[test]
fn exact_costs_match_the_known_answers_to_nine_digits() {
    let cases = vectors("randomized_paging");
    assert!(!cases.is_empty());
    for case in cases {
        let found =
            nemesis(&["simulate", "--exact", "--json"], &case["spec"], case["requests"].as_array().unwrap());
        let gap = found["online"].as_f64().unwrap() - case["expected_online"].as_f64().unwrap();
        assert!(gap.abs() < 1e-9, "{}: {found}", case["spec"]);
    }
}
