use nemesis_arena::Seed;
use serde_json::json;

use super::{assert_illegal, open, paging, submit};
use crate::common::{play, refusal, start};

#[test]
fn a_refused_batch_uses_no_step_and_no_coin() {
    let spec = paging(json!({"algorithm": "random", "pages": 5}));
    let requests: Vec<_> = (0..60).map(|step| json!(step % 5)).collect();
    let mut game = start(&spec, 0).unwrap();
    assert_illegal(&mut game, json!([0, 1, 2, 3, 5]), "illegal_request", "step 5");
    assert_eq!(game.submit(&requests).unwrap(), play(&spec, 0, &requests));
}

#[test]
fn a_match_ends_by_itself_at_its_steps() {
    let mut game = open(json!({"steps": 3}));
    submit(&mut game, json!([0, 1])).unwrap();
    assert_illegal(&mut game, json!([2, 3]), "too_many_steps", "room for 1");
    assert!(!game.is_over());
    submit(&mut game, json!([2])).unwrap();
    assert!(game.is_over());
    assert_illegal(&mut game, json!([2]), "too_many_steps", "room for 0");
}

#[test]
fn requests_keep_to_the_access_graph_within_and_between_batches() {
    let mut game = open(json!({"access_graph": [[0, 1], [1, 2]]}));
    assert_illegal(&mut game, json!([0, 1, 2, 0]), "illegal_request", "step 4");
    submit(&mut game, json!([2, 2, 1, 0])).unwrap();
    assert_illegal(&mut game, json!([2]), "illegal_request", "access graph");
    assert_illegal(&mut game, json!([7]), "illegal_request", "access graph");
}

#[test]
fn the_plain_models_differ_only_in_what_is_shown() {
    let requests: Vec<_> = (0..60).map(|step| json!(step % 3)).collect();
    let steps =
        |model: &str, seed| play(&paging(json!({"algorithm": "marking", "model": model})), seed, &requests);
    assert_eq!(steps("oblivious", 1), steps("adaptive_offline", 1));
    assert_eq!(steps("oblivious", 1), steps("fully_adaptive", 1));
    assert_ne!(steps("oblivious", 1), steps("oblivious", 2));
    assert_eq!(refusal(&paging(json!({"model": "psychic"}))).code(), "unknown_name");
}

#[test]
fn the_commitment_is_the_sha256_of_the_seeds_bytes() {
    let of_32_zeros = "66687aadf862bd776c8fc18b8e9f8e20089714856ee233b3902a591d0d5f2925";
    assert_eq!(Seed::from_integer(0).commitment(), of_32_zeros);
    let seed = Seed::random();
    assert_eq!(seed.to_string().parse(), Ok(seed));
}

#[test]
fn a_total_too_large_to_count_is_an_error_that_ends_play() {
    let metric = json!({"kind": "matrix", "distances": [[0, 1e9], [1e9, 0]]});
    let game = json!({"kind": "weighted_k_server", "metric": metric, "servers": [0], "weights": [100]});
    let mut game = start(&json!({"game": game, "algorithm": "greedy"}), 0).unwrap();
    submit(&mut game, json!([1, 0].repeat(46))).unwrap();
    assert_eq!(game.online().to_string(), "9200000000000");
    for request in [1, 0] {
        assert_eq!(submit(&mut game, json!([request])).unwrap_err().code(), "cost_overflow");
    }
}
