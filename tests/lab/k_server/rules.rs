//! What each algorithm does, move by move.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::{k_server, line, uniform, values, weighted_paging, with};
use crate::common::{play, start};

/// The first server that each step moves, or null.
fn movers(spec: &Value, requests: impl IntoIterator<Item = usize>) -> Value {
    play(spec, 0, &values(requests)).iter().map(|step| step.action["moves"][0]["server"].clone()).collect()
}

fn position(spec: &Value, requests: Value) -> Value {
    let mut game = start(spec, 0).unwrap();
    game.submit(requests.as_array().unwrap()).unwrap();
    game.state()["servers"].clone()
}

#[test]
fn greedy_and_balance_break_ties_to_the_lowest_server() {
    assert_eq!(movers(&k_server(line(), json!([10, 0]), "greedy"), [5, 6, 0, 1]), json!([0, 0, null, 1]));
    // Server 0 goes back and forth until it has run as far as server 1 would have to.
    let spec = k_server(line(), json!([0, 5]), "balance");
    assert_eq!(movers(&spec, [1, 0, 1, 0, 1, 0]), json!([0, 0, 0, 0, 1, null]));
}

#[test]
fn lru_counts_a_hit_as_a_use_and_lookahead_spares_what_is_coming() {
    let spec = |algorithm| k_server(uniform(6), json!([0, 1, 2]), algorithm);
    assert_eq!(movers(&spec("lru"), [0, 3, 1, 2]), json!([null, 1, 2, 0]));
    let spec = with(spec("lru_lookahead"), &["lookahead"], json!({"kind": "strong", "size": 1}));
    assert_eq!(movers(&spec, [0, 3, 1, 2]), json!([null, 2, null, 0]));
}

#[test]
fn random_walk_follows_the_row_of_the_request() {
    let walk = json!({"name": "random_walk", "transitions": [[0, 0, 1, 0], [0, 0, 0, 1], [0, 1, 0, 0], [0, 1, 0, 0]]});
    let spec = k_server(json!({"kind": "circle", "points": 4}), json!([0, 1]), walk);
    // The last request's row leads to no server, so the nearest goes.
    assert_eq!(movers(&spec, [2, 1]), json!([1, 0]));
    assert_eq!(movers(&spec, [3, 2]), json!([1, 1]));
}

#[test]
fn harmonic_moves_a_server_at_distance_zero() {
    let metric = json!({"kind": "points", "norm": "l1", "points": [[0], [5], [5]]});
    assert_eq!(movers(&k_server(metric, json!([0, 1]), "harmonic"), [2, 1, 2]), json!([1, 1, 1]));
}

#[test]
fn uniform_two_moves_the_other_server_by_its_multiples() {
    let spec = |outside: f64, inside: f64| {
        k_server(line(), json!([0, 10]), json!({"name": "uniform_two", "outside": outside, "inside": inside}))
    };
    assert_eq!(position(&spec(0.25, -0.5), json!([2])), json!([2, 9]));
    assert_eq!(position(&spec(0.25, -0.5), json!([14])), json!([1, 14]));
    assert_eq!(position(&spec(1e9, 0.0), json!([-1e9])), json!([-1_000_000_000, -1_000_000_000]));
}

#[test]
fn two_is_double_coverage() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let requests = values((0..300).map(|_| rng.random_range(-6..6)));
    let costs = |algorithm| {
        let steps = play(&k_server(line(), json!([0, 0]), algorithm), 0, &requests);
        steps.iter().map(|step| step.cost).collect::<Vec<_>>()
    };
    assert_eq!(costs("uniform_two"), costs("double_coverage"));
}

/// The nodes after `from` on the way to `to`, in a tree whose nodes come after their parents.
fn path(parents: &[usize], mut from: usize, mut to: usize) -> Vec<usize> {
    let (mut up, mut down) = (Vec::new(), Vec::new());
    while from != to {
        if from > to {
            from = parents[from];
            up.push(from);
        } else {
            down.push(to);
            to = parents[to];
        }
    }
    up.into_iter().chain(down.into_iter().rev()).collect()
}

#[test]
fn double_coverage_on_a_tree_matches_a_walk_in_unit_steps() {
    for seed in 0..100 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        // Each point is a node of a finer tree with edges of length 1.
        let (mut parents, mut nodes, mut edges) = (vec![0], vec![0], Vec::new());
        for point in 1..9 {
            let (parent, length) = (rng.random_range(0..point), rng.random_range(0..6));
            let mut node = nodes[parent];
            for _ in 0..length {
                parents.push(std::mem::replace(&mut node, parents.len()));
            }
            nodes.push(node);
            edges.push([parent, point, length]);
        }
        let mut real: Vec<usize> = (0..rng.random_range(1..5)).map(|_| rng.random_range(0..9)).collect();
        let spec = k_server(json!({"kind": "graph", "edges": edges}), json!(real), "double_coverage");
        let mut game = start(&spec, 0).unwrap();
        let mut imagined: Vec<usize> = real.iter().map(|&point| nodes[point]).collect();
        for _ in 0..40 {
            let request = rng.random_range(0..9);
            while !imagined.contains(&nodes[request]) {
                let step = |(server, &at): (usize, &usize)| {
                    let way = path(&parents, at, nodes[request]);
                    let blocked =
                        imagined[..server].contains(&at) || way.iter().any(|node| imagined.contains(node));
                    if blocked { at } else { way[0] }
                };
                imagined = imagined.iter().enumerate().map(step).collect();
            }
            real[imagined.iter().position(|&at| at == nodes[request]).unwrap()] = request;
            game.submit(&[request.into()]).unwrap();
            assert_eq!(game.state()["servers"], json!(real), "{spec}");
        }
    }
}

#[test]
fn greedy_dual_keeps_a_heavy_page_until_its_credit_is_spent() {
    let evictions = |algorithm, requests: &[usize]| -> Value {
        let steps = play(&weighted_paging(2, json!([3, 1, 1]), algorithm), 0, &values(requests.to_vec()));
        steps[2..].iter().map(|step| step.action["evicted"][0].clone()).collect()
    };
    assert_eq!(evictions("greedy_dual", &[0, 1, 2, 1, 2]), json!([1, 2, 0]));
    assert_eq!(evictions("greedy_dual", &[0, 1, 2, 1, 0, 2]), json!([1, 2, null, 1]));
    assert_eq!(evictions("lru", &[0, 1, 2, 1, 0]), json!([0, null, 2]));
}

#[test]
fn costs_are_exact_up_to_the_largest_and_then_an_error() {
    let corners = [json!([1e9, 1e9]), json!([-1e9, -1e9]), json!([1e9, -1e9])];
    let spec = k_server(json!({"kind": "plane", "norm": "l1"}), json!([[-1e9, 1e9]]), "work_function");
    let mut game = start(&spec, 0).unwrap();
    let error =
        corners.iter().cycle().find_map(|corner| game.submit(std::slice::from_ref(corner)).err()).unwrap();
    assert_eq!(error.code(), "cost_overflow");
    assert_eq!(game.online(), game.offline());
    assert!(game.offline().to_f64() > 9.2e12);
}

#[test]
fn a_server_at_the_same_place_covers_a_request() {
    let metric = json!({"kind": "points", "norm": "l1", "points": [[0], [0], [5]]});
    for algorithm in
        ["lru", "lru_lookahead", "greedy", "balance", "work_function", "harmonic", "random_slack"]
    {
        let spec = json!({"game": {"kind": "k_server", "metric": metric, "servers": [2, 0]}, "algorithm": algorithm});
        assert_eq!(crate::common::play(&spec, 0, &[json!(1)])[0].cost.millionths(), 0, "{algorithm}");
    }
}
