use serde_json::json;

use super::{open, submit};

#[test]
fn a_remote_algorithm_answers_each_request_in_turn() {
    let mut game = open(json!({"algorithm": "remote", "steps": 3}));
    let keep = json!({"evicted": []});
    assert_eq!(game.act(&keep).unwrap_err().code(), "not_your_turn");
    assert_eq!(submit(&mut game, json!([0, 1, 2])).unwrap(), []);
    assert_eq!([(); 2].map(|()| game.act(&keep).unwrap().request), [0, 1]);
    let before = game.state();
    for illegal in [keep, json!({"evicted": [5]}), json!({"evicted": [0, 0]}), json!({"evict": 0}), json!(0)]
    {
        assert_eq!(game.act(&illegal).unwrap_err().code(), "illegal_action", "{illegal}");
        assert_eq!((game.state(), game.is_over()), (before.clone(), false));
    }
    let step = game.act(&json!({"evicted": [1]})).unwrap();
    assert_eq!((step.step, step.online.to_f64(), game.is_over()), (3, 3.0, true));
}

#[test]
fn a_remote_algorithm_waits_for_its_lookahead() {
    let mut game = open(json!({"algorithm": "remote", "lookahead": {"kind": "weak", "size": 1}}));
    let keep = json!({"evicted": []});
    submit(&mut game, json!([0, 1])).unwrap();
    game.act(&keep).unwrap();
    assert_eq!(game.act(&keep).unwrap_err().code(), "not_your_turn");
    game.finish().unwrap();
    assert_eq!(game.act(&keep).unwrap().step, 2);
}

#[test]
fn nobody_acts_for_a_built_in_algorithm() {
    let mut game = open(json!({"lookahead": {"kind": "weak", "size": 1}}));
    submit(&mut game, json!([0, 1])).unwrap();
    assert_eq!(game.act(&json!({"evicted": []})).unwrap_err().code(), "not_your_turn");
}
