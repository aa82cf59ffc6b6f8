//! The best ratio of any deterministic algorithm.

use super::*;

fn best(game: Value) -> Value {
    json_output(run(&["solve", "--best", "--json"], &json!({"game": game})))["exact"].take()
}

#[test]
fn on_k_plus_one_points_it_is_k() {
    for k in 1..=4 {
        assert_eq!(best(paging(k, k + 1)), k.to_string());
    }
    assert_eq!(best(servers(triangle(), &[0, 1])), "2");
    assert_eq!(best(servers(line(&[0.0, 1.0, 2.5, 4.0]), &[0, 1, 2])), "3");
    assert_eq!(best(json!({"kind": "weighted_paging", "k": 2, "weights": [1, 2, 4]})), "2");
}

#[test]
fn it_matches_other_known_values() {
    assert_eq!(best(with(paging(4, 6), "offline_k", 2)), "4/3");
    assert_eq!(best(with(paging(3, 3), "offline_k", 2)), "0");
    assert_eq!(best(servers(circle(6), &[0, 3])), "2");
    assert_eq!(best(weighted_servers([1, 1])), "2");
    assert_eq!(best(skis(7)), "13/7");
    // On k + 1 pages in a ring, the best algorithm pays log2(k + 1) a phase, rounded up, where LRU pays k.
    let ring = Value::from_iter((0..5).map(|page| json!([page, (page + 1) % 5])));
    assert_eq!(best(with(paging(4, 5), "access_graph", ring)), "3");
}

#[test]
fn the_specs_algorithm_is_ignored() {
    let found = json_output(run(&["solve", "--best", "--json"], &spec(paging(2, 3), "lifo")));
    assert_eq!(found["ratio"], 2);
}
