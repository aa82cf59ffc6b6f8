//! Naming an algorithm in a spec. What all of them must do is tested in `src/referee/suite`.

use serde_json::{Value, json};

use crate::common::{play, refusal};

fn spec(algorithm: Value) -> Value {
    let game = json!({"kind": "task_system", "metric": {"kind": "uniform", "points": 2}, "max_task_cost": 1});
    json!({"game": game, "algorithm": algorithm})
}

#[test]
fn a_name_stands_for_the_object_with_its_defaults() {
    let tasks = vec![json!([0.5, 0.75]); 20];
    let written_out = json!({"name": "gambler", "walk": "cyclic"});
    assert_eq!(play(&spec(json!("gambler")), 4, &tasks), play(&spec(written_out), 4, &tasks));
}

#[test]
fn an_unknown_name_or_parameter_lists_the_valid_ones() {
    for (algorithm, code, valid) in [
        (json!("lru"), "unknown_name", "work_function, traversal, gambler, greedy, remote"),
        (json!({"name": "gambler", "stake": 1}), "unknown_field", "name, walk"),
    ] {
        let why = refusal(&spec(algorithm));
        assert!(why.code() == code && why.to_string().ends_with(valid), "{why}");
    }
}
