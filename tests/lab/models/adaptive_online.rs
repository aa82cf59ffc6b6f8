use serde_json::{Value, json};

use super::{assert_illegal, open, submit};

fn served(page: u64, evicted: &[u64]) -> Value {
    json!({"request": page, "serve": {"evicted": evicted}})
}

#[test]
fn the_ratio_is_against_the_adversarys_own_cost() {
    let mut game = open(json!({"model": "adaptive_online"}));
    let moves = json!([served(0, &[]), served(1, &[]), served(2, &[1]), served(1, &[2])]);
    let last = submit(&mut game, moves).unwrap().pop().unwrap();
    let costs = [last.online, last.offline, last.adversary.unwrap()].map(|cost| cost.to_f64());
    assert_eq!((costs, last.ratio), ([3.0, 3.0, 4.0], Some(0.75)));
    assert_eq!(last.serve, Some(json!({"miss": true, "evicted": [2]})));
}

#[test]
fn an_illegal_serve_leaves_the_adversary_where_it_was() {
    let mut game = open(json!({"model": "adaptive_online"}));
    submit(&mut game, json!([served(0, &[]), served(1, &[])])).unwrap();
    assert_illegal(&mut game, json!([2]), "illegal_request", "must be an object");
    assert_illegal(&mut game, json!([{"request": 2}]), "illegal_request", "`serve`");
    assert_illegal(&mut game, json!([served(2, &[])]), "illegal_action", "step 3: serve");
    assert_illegal(&mut game, json!([served(2, &[0]), served(3, &[0])]), "illegal_action", "step 4: serve");
    let step = &submit(&mut game, json!([served(3, &[0])])).unwrap()[0];
    assert_eq!((step.step, step.adversary.unwrap().to_f64()), (3, 3.0));
}

#[test]
fn the_adversary_has_the_optimums_smaller_cache() {
    let mut game = open(json!({"model": "adaptive_online", "offline_k": 1}));
    assert_illegal(&mut game, json!([served(0, &[]), served(1, &[])]), "illegal_action", "step 2");
    assert_eq!(submit(&mut game, json!([served(0, &[]), served(1, &[0])])).unwrap().len(), 2);
}
