use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{assert_refused, on_a_line, ratio_against, seeded, values};
use crate::common::{play, start};

fn spec(metric: Value, algorithm: Value) -> Value {
    json!({"game": {"kind": "traversal", "metric": metric, "start": 0}, "algorithm": algorithm})
}

/// The nodes that an algorithm passes, from node 0, on its way to `targets`.
fn trail(spec: &Value, targets: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let paths = play(spec, 5, &values(targets)).into_iter().map(|step| step.action["path"].clone());
    let nodes = paths.flat_map(|path| serde_json::from_value::<Vec<usize>>(path).unwrap());
    [0].into_iter().chain(nodes).collect()
}

fn hop_counts(trail: &[usize]) -> BTreeMap<(usize, usize), u64> {
    let mut counts = BTreeMap::new();
    trail.windows(2).for_each(|hop| *counts.entry((hop[0], hop[1])).or_default() += 1);
    counts
}

#[test]
fn the_cyclic_tour_rounds_edges_up_and_repeats_the_light_side() {
    // The edges 1, 3 and 1.5 count as 1, 4 and 2.
    let trail = trail(&spec(on_a_line(&[0.0, 1.0, 4.0, 5.5]), json!("cyclic")), [3, 0]);
    assert_eq!(trail, [0, 1, 0, 1, 0, 1, 0, 1, 2, 3, 2, 3, 2, 1, 0]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_round_of_the_tour_spends_equally_on_every_rounded_edge(
        tree in prop::collection::vec((0..60usize, 1..20u64), 1..7),
    ) {
        let edges: Vec<_> = tree.iter().enumerate().map(|(i, &(to, length))| (i + 1, to % (i + 1), length)).collect();
        let heaviest = edges.iter().map(|edge| edge.2.next_power_of_two()).max().unwrap();
        let crossings = |&(a, b, length): &(usize, usize, u64)| {
            [(a, b), (b, a)].map(|hop| (hop, heaviest / length.next_power_of_two()))
        };
        let expected: BTreeMap<_, _> = edges.iter().flat_map(crossings).collect();
        let period = expected.values().sum::<u64>() as usize;
        let spec = spec(json!({"kind": "graph", "edges": edges}), json!("cyclic"));
        let trail = trail(&spec, (0..=edges.len()).cycle().take(2 * period + 1));
        prop_assert_eq!(hop_counts(&trail[..=period]), expected);
        prop_assert_eq!(&trail[..period], &trail[period..2 * period]);
    }
}

#[test]
fn the_target_only_says_where_to_stop() {
    for algorithm in ["cyclic", "harmonic", "spanner"] {
        let spec = spec(on_a_line(&[0.0, 1.0, 4.0, 6.0]), json!(algorithm));
        let (one, other) = (trail(&spec, [3, 0].repeat(40)), trail(&spec, [1, 1, 2, 3].repeat(40)));
        assert_eq!(one[..80], other[..80], "{algorithm}");
    }
}

#[test]
fn harmonic_hops_in_inverse_proportion_to_distance() {
    let counts =
        hop_counts(&trail(&spec(on_a_line(&[0.0, 1.0, 3.0]), json!("harmonic")), [2, 0].repeat(2000)));
    let share = counts[&(0, 1)] as f64 / (counts[&(0, 1)] + counts[&(0, 2)]) as f64;
    assert!((share - 0.75).abs() < 0.025, "{share}");
}

#[test]
fn the_spanner_keeps_only_the_edges_that_its_stretch_needs() {
    let square = json!({"kind": "points", "norm": "l2", "points": [[0, 0], [1, 0], [1, 1], [0, 1]]});
    for (stretch, edges) in [(1.4, 6), (1.5, 4), (3.0, 3)] {
        let spec = spec(square.clone(), json!({"name": "spanner", "stretch": stretch}));
        assert_eq!(hop_counts(&trail(&spec, [2, 0].repeat(200))).len(), 2 * edges, "{stretch}");
    }
}

#[test]
fn cruel_stays_within_the_proven_ratios() {
    for metric in [json!({"kind": "circle", "points": 5}), on_a_line(&[0.0, 1.1, 3.2, 7.3, 24.0])] {
        // The spanner has at most five edges here, and stretch 2.
        for (algorithm, bound) in [("cyclic", 16.0), ("harmonic", 20.0), ("spanner", 20.0)] {
            let ratio = ratio_against("cruel", spec(metric.clone(), json!(algorithm)), 5000);
            assert!((3.9..=bound).contains(&ratio), "{algorithm} on {metric}: {ratio}");
        }
    }
}

#[test]
fn cruel_finds_the_long_way_round() {
    let one_way = json!({"name": "random_walk", "transitions": [[0, 1, 0], [0, 0, 1], [1, 0, 0]]});
    assert_eq!(ratio_against("cruel", spec(json!({"kind": "circle", "points": 3}), one_way), 30), 2.0);
}

#[test]
fn a_walk_that_could_take_too_long_is_refused() {
    for algorithm in ["cyclic", "harmonic", "spanner"] {
        for gap in [0.00001, 0.000001] {
            assert_refused(
                &spec(on_a_line(&[0.0, gap, 1e9]), json!(algorithm)),
                "limit_exceeded",
                "game.metric",
            );
        }
    }
    let walk =
        |rows: Value| spec(on_a_line(&[0.0, 1.0]), json!({"name": "random_walk", "transitions": rows}));
    assert_refused(&walk(json!([[1, 0], [1, 0]])), "invalid_spec", "never gets from node 0 to node 1");
    assert_refused(&walk(json!([[0, 1], [0, 1]])), "invalid_spec", "never gets from node 1 to node 0");
    assert_refused(&walk(json!([[1]])), "invalid_spec", "must have 2 rows");
    for p in [1.0 / 4001.0, 1e-9, 1e-17, 1e-300] {
        assert_refused(&walk(json!([[1.0 - p, p], [1, 0]])), "limit_exceeded", "4000 hops");
        assert_refused(&walk(json!([[1.0 - p, p], [p, 1.0 - p]])), "limit_exceeded", "4000 hops");
    }
    let p = 1.0 / 3999.0;
    assert_eq!(trail(&walk(json!([[1.0 - p, p], [1, 0]])), [1]).pop(), Some(1));
}

#[test]
fn a_remote_path_is_judged_whatever_the_target_and_cut_at_it() {
    let spec = spec(on_a_line(&[0.0, 1.0, 3.0, 1e9]), json!("remote"));
    let too_dear = [&[1, 2][..], &[3, 0].repeat(5000)].concat();
    for (target, path, cost) in [(0, json!([]), 0.0), (1, json!([2, 1]), 5.0), (2, json!([2]), 3.0)] {
        let mut game = start(&spec, 0).unwrap();
        game.submit(&[json!(target)]).unwrap();
        let why = game.act(&json!({"path": [1, 2]})).unwrap_err();
        assert!(why.code() == "illegal_action" && why.to_string().ends_with("leaves out 3"), "{why}");
        assert_eq!(game.act(&json!({"path": too_dear})).unwrap_err().code(), "cost_overflow");
        let step = game.act(&json!({"path": [2, 1, 3]})).unwrap();
        assert_eq!((&step.action["path"], step.cost.to_f64()), (&path, cost));
        assert_eq!(game.state(), json!({"node": target}));
    }
}
