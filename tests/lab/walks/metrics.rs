use serde_json::{Value, json};

use super::{assert_refused, on_a_line, values};
use crate::common::{play, start};

fn one_server(metric: &Value, at: &Value) -> Value {
    json!({"game": {"kind": "k_server", "metric": metric, "servers": [at]}, "algorithm": "greedy"})
}

fn distance(metric: &Value, from: Value, to: Value) -> String {
    play(&one_server(metric, &from), 0, &[to])[0].cost.to_string()
}

#[test]
fn each_kind_measures_as_described() {
    let cloud = |norm| json!({"kind": "points", "norm": norm, "points": [[0, 0, 0], [1, -2, 2], [0, 0, 0]]});
    let graph = json!({"kind": "graph", "edges": [[0, 1, 9], [1, 0, 2], [1, 2, 0.5], [2, 2, 1], [0, 2, 7]]});
    for (metric, from, to, expected) in [
        (json!({"kind": "uniform", "points": 1_000_000_000}), json!(0), json!(999_999_999), "1"),
        (json!({"kind": "circle", "points": 7}), json!(1), json!(6), "2"),
        (json!({"kind": "circle", "points": 7}), json!(1), json!(4.0), "3"),
        (json!({"kind": "matrix", "distances": [[0, 2.5], [2.5, 0]]}), json!(1), json!(0), "2.5"),
        (graph, json!(2), json!(0), "2.5"),
        (cloud("l1"), json!(0), json!(1), "5"),
        (cloud("l2"), json!(0), json!(1), "3"),
        (cloud("linf"), json!(0), json!(1), "2"),
        (cloud("l2"), json!(0), json!(2), "0"),
        (json!({"kind": "line"}), json!(-0.1), json!(0.2000004), "0.3"),
        (json!({"kind": "plane", "norm": "l1"}), json!([-1e9, -1e9]), json!([1e9, 1e9]), "4000000000"),
        (json!({"kind": "plane", "norm": "l2"}), json!([-1e9, -1e9]), json!([1e9, 1e9]), "2828427124.746191"),
        // The root of 8 is 2.8284271..., which rounds up.
        (json!({"kind": "plane", "norm": "l2"}), json!([0, 0]), json!([2, 2]), "2.828428"),
    ] {
        assert_eq!(distance(&metric, from, to), expected, "{metric}");
    }
}

#[test]
fn points_come_back_in_their_wire_form() {
    let spec = one_server(&json!({"kind": "plane", "norm": "linf"}), &json!([0, 0]));
    let step = &play(&spec, 0, &[json!([-1.5, 2.0])])[0];
    assert_eq!(step.action, json!({"moves": [{"server": 0, "to": [-1.5, 2]}]}));
}

#[test]
fn thousands_of_listed_points_need_no_table() {
    let points: Vec<f64> = (0..20_000).map(f64::from).collect();
    assert_eq!(distance(&on_a_line(&points), json!(3), json!(19_999)), "19996");
}

#[test]
fn a_triangle_that_only_rounding_breaks_is_mended() {
    let (third, two_thirds) = (1.0 / 3.0, 2.0 / 3.0);
    let rows = [[0.0, third, two_thirds], [third, 0.0, third], [two_thirds, third, 0.0]];
    assert_eq!(distance(&json!({"kind": "matrix", "distances": rows}), json!(0), json!(2)), "0.666666");
}

#[test]
fn a_bad_metric_is_refused_with_its_points() {
    let matrix = |rows: Value| json!({"kind": "matrix", "distances": rows});
    let graph = |edges: Value| json!({"kind": "graph", "edges": edges});
    let cloud = |points: Value| json!({"kind": "points", "norm": "l1", "points": points});
    for (metric, cause) in [
        (matrix(json!([])), "at least one row"),
        (matrix(json!([[0, 1], [1]])), "1 numbers in row 1"),
        (matrix(json!([[0, 1], [1, 3]])), "point 1 at 0 from itself"),
        (matrix(json!([[0, 1], [2, 0]])), "d(0, 1) is 1, but d(1, 0) is 2"),
        (matrix(json!([[0, -1], [-1, 0]])), "must not be negative"),
        (matrix(json!([[0, 1, 2.000001], [1, 0, 1], [2.000001, 1, 0]])), "d(0, 1) + d(1, 2) is 1 + 1"),
        (graph(json!([])), "at least one edge"),
        (graph(json!([[0, 1]])), "[a, b, length]"),
        (graph(json!([[0, 1, 1], [2, 3, 1]])), "no path joins points 0 and 2"),
        (graph(json!([[0, 4_000_000_000u64, 1]])), "no edge touches point 1"),
        (graph(values((0..5).map(|a| [a, a + 1, 1_000_000_000])).into()), "points 0 and 5 more than"),
        (cloud(json!([[0, 0], [1]])), "but point 1 1"),
        (cloud(json!([[]])), "coordinates"),
        (cloud(json!([[1e9, 1e9, 1e9], [-1e9, -1e9, -1e9]])), "across"),
        (json!({"kind": "uniform", "points": 0}), "game.metric.points"),
        (json!({"kind": "plane", "norm": "l3"}), "l1, l2, linf"),
    ] {
        assert_refused(&one_server(&metric, &json!(0)), "invalid_spec", cause);
    }
    assert_refused(&one_server(&json!("torus"), &json!(0)), "unknown_name", "circle");
    assert_refused(&one_server(&json!({"kind": "line", "points": 3}), &json!(0)), "unknown_field", "points");
    let long = graph(values((0..10_000).map(|a| [a, a + 1, 1])).into());
    assert_refused(&one_server(&long, &json!(0)), "limit_exceeded", "the graph's distances");
}

#[test]
fn a_request_off_the_metric_is_illegal() {
    for (metric, at, request) in [
        (json!({"kind": "circle", "points": 3}), json!(0), json!(3)),
        (json!({"kind": "circle", "points": 3}), json!(0), json!(0.5)),
        (json!({"kind": "line"}), json!(0), json!(2e9)),
        (json!({"kind": "plane", "norm": "l1"}), json!([0, 0]), json!([1, 2, 3])),
    ] {
        let mut game = start(&one_server(&metric, &at), 0).unwrap();
        assert_eq!(game.submit(&[request]).unwrap_err().code(), "illegal_request");
    }
}
