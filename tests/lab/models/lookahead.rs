use serde_json::json;

use super::{open, paging, submit};
use crate::common::{play, refusal};

/// How many steps are served as each request arrives, and then at the finish.
fn pace(kind: &str, size: u64, requests: &[u64]) -> Vec<usize> {
    let mut game = open(json!({"lookahead": {"kind": kind, "size": size}}));
    let mut pace: Vec<_> =
        requests.iter().map(|page| submit(&mut game, json!([page])).unwrap().len()).collect();
    pace.push(game.finish().unwrap().len());
    assert!(game.is_over());
    pace
}

#[test]
fn weak_lookahead_waits_for_so_many_requests() {
    assert_eq!(pace("weak", 2, &[0, 0, 0, 1]), [0, 0, 1, 1, 2]);
    assert_eq!(pace("weak", 0, &[0, 1]), [1, 1, 0]);
}

#[test]
fn strong_lookahead_waits_for_so_many_other_pages() {
    assert_eq!(pace("strong", 2, &[0, 0, 1, 1, 0, 2, 3]), [0, 0, 0, 0, 0, 4, 1, 2]);
}

#[test]
fn the_last_request_releases_those_that_wait_and_the_optimum_does_not_run_ahead() {
    let requests = json!([0, 1, 2, 0, 1]);
    let mut game = open(json!({"lookahead": {"kind": "weak", "size": 3}, "steps": 5}));
    let plain = play(&paging(json!({})), 0, requests.as_array().unwrap());
    assert_eq!(submit(&mut game, requests).unwrap(), plain);
    assert!(game.is_over());
}

#[test]
fn hidden_requests_allow_no_lookahead() {
    let game = json!({"kind": "traversal", "metric": {"kind": "uniform", "points": 3}});
    let spec = json!({"game": game, "algorithm": "cyclic", "lookahead": {"kind": "weak", "size": 1}});
    assert!(refusal(&spec).to_string().contains("hidden"));
}
