//! The models in which the server draws the requests.

use serde_json::{Value, json};

use super::{assert_illegal, open, paging, submit};
use crate::common::{play, refusal, start};

fn diffuse(epsilon: f64) -> Value {
    json!({"kind": "diffuse", "epsilon": epsilon})
}

fn three_pages() -> Value {
    json!({"distribution": [[0, 0.25], [1, 0.25], [2, 0.25], [3, 0], [0, 0.25]]})
}

fn requests(spec: &Value, moves: &[Value]) -> Vec<Value> {
    play(spec, 3, moves).into_iter().map(|step| step.request).collect()
}

#[test]
fn draws_follow_the_distribution_with_repeats_summed() {
    let drawn = requests(&paging(json!({"model": diffuse(0.5)})), &vec![three_pages(); 2000]);
    let count = |page: u64| drawn.iter().filter(|&request| request == page).count();
    assert!(count(0).abs_diff(1000) < 90 && count(1).abs_diff(500) < 78 && count(3) == 0);
}

#[test]
fn a_bad_distribution_names_its_cause_and_uses_no_draw() {
    let spec = paging(json!({"model": diffuse(0.5), "pages": 4}));
    let mut game = start(&spec, 3).unwrap();
    for (distribution, cause) in [
        (json!([[0, 0.5], [1, 0.4]]), "sum to 1"),
        (json!([]), "sum to 1"),
        (json!([[0, 0.6], [1, 0.4]]), "above epsilon"),
        (json!([[0, 0.3], [1, 0.4], [0.0, 0.3]]), "request 0 probability 0.6"),
        (json!([[0, 0.5], [1, 0.5], [2, 0.5], [3, -0.5]]), "from 0 to 1"),
        (json!([[0, 0.5], [4, 0.5]]), "item 1 is illegal"),
        (json!([0, 1]), "[request, probability]"),
    ] {
        let batch = json!([three_pages(), {"distribution": distribution}]);
        assert_illegal(&mut game, batch, "invalid_distribution", cause);
    }
    assert_illegal(&mut game, json!([0]), "invalid_distribution", "must be an object");
    let moves = vec![three_pages(); 30];
    assert_eq!(game.submit(&moves).unwrap(), play(&spec, 3, &moves));
}

#[test]
fn the_draws_and_the_coins_are_separate_streams() {
    let moves = vec![three_pages(); 100];
    let against = |algorithm: &str| paging(json!({"model": diffuse(0.5), "algorithm": algorithm}));
    let drawn = requests(&against("lru"), &moves);
    assert_eq!(requests(&against("random"), &moves), drawn);
    let actions = |spec, moves| play(&spec, 3, moves).into_iter().map(|step| step.action).collect::<Vec<_>>();
    assert_eq!(actions(against("random"), &moves), actions(paging(json!({"algorithm": "random"})), &drawn));
}

#[test]
fn a_distribution_keeps_to_the_access_graph() {
    let mut game = open(json!({"model": diffuse(1.0), "access_graph": [[0, 1], [1, 2]]}));
    submit(&mut game, json!([{"distribution": [[0, 1]]}])).unwrap();
    assert_illegal(
        &mut game,
        json!([{"distribution": [[1, 0.5], [2, 0.5]]}]),
        "illegal_request",
        "access graph",
    );
    let stay = json!({"distribution": [[0, 1], [2, 0]]});
    assert_illegal(&mut game, json!([stay, stay]), "illegal_request", "one distribution at a time");
    assert_eq!(submit(&mut game, json!([stay])).unwrap()[0].request, 0);
}

#[test]
fn the_markov_chain_makes_the_requests() {
    let cycle = json!([[0, 1, 0], [0, 0, 1], [1, 0, 0]]);
    let spec =
        paging(json!({"model": {"kind": "markov", "transitions": cycle, "start": 1, "requests": [7, 8, 9]}}));
    assert_eq!(requests(&spec, &vec![Value::Null; 4]), [9, 7, 8, 9]);
    assert_illegal(&mut start(&spec, 0).unwrap(), json!([null, 7]), "illegal_request", "send null");
}

#[test]
fn a_model_that_cannot_be_played_is_refused() {
    let markov = |rows: Value| json!({"kind": "markov", "transitions": rows});
    let swap = json!([[0, 1], [1, 0]]);
    for (changes, cause) in [
        (json!({"model": "diffuse"}), "epsilon is missing"),
        (json!({"model": diffuse(0.0)}), "above 0"),
        (json!({"model": diffuse(0.2), "pages": 4}), "at least 1/4"),
        (json!({"model": markov(json!([[0.5, 0.4], [1, 0]]))}), "sum to 1"),
        (json!({"model": markov(json!([[1, 0]]))}), "must list 1 probabilities"),
        (json!({"model": markov(swap.clone()), "pages": 1}), "item 1 is illegal"),
        (json!({"model": markov(swap), "access_graph": [[0, 2], [2, 1]]}), "from 0 to 1 is illegal"),
    ] {
        let why = refusal(&paging(changes));
        assert!(why.code() == "invalid_spec" && why.to_string().contains(cause), "{why}");
    }
}
