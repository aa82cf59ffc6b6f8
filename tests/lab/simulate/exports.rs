//! Exports of real matches, as a server writes them.

use nemesis_arena::{Match, Seed, Step};
use serde_json::{Value, json};

use crate::common::start;

const SEED: u64 = 5;
const PAGES: [u64; 8] = [1, 2, 3, 1, 4, 2, 5, 1];

fn paging(algorithm: &str, field: &str, value: Value) -> Value {
    json!({"game": {"kind": "paging", "k": 2}, "algorithm": algorithm, field: value})
}

fn export(spec: &Value, game: &Match, status: &str, steps: &[Step], pending: &[Value]) -> Value {
    let (seed, last) = (Seed::from_integer(SEED), steps.last());
    let summary = json!({
        "id": "m", "status": status, "spec": spec, "step": steps.len() + pending.len(),
        "online": game.online(), "offline": game.offline(), "ratio": last.and_then(|step| step.ratio),
        "adversary": last.and_then(|step| step.adversary), "state": game.state(),
        "seed": seed.to_string(), "seed_commitment": seed.commitment(),
    });
    json!({"version": 1, "match": summary, "steps": steps, "pending": pending})
}

pub(super) fn finished(spec: &Value, moves: &[Value]) -> Value {
    let mut game = start(spec, SEED).unwrap();
    let mut steps = game.submit(moves).unwrap();
    steps.extend(game.finish().unwrap());
    export(spec, &game, "finished", &steps, &[])
}

pub(super) fn marking() -> Value {
    finished(&paging("marking", "seed", SEED.into()), &PAGES.map(Value::from))
}

/// It is cut off while two requests wait for their lookahead.
pub(super) fn abandoned() -> Value {
    let (spec, moves) =
        (paging("lru", "lookahead", json!({"kind": "weak", "size": 2})), PAGES.map(Value::from));
    let mut game = start(&spec, SEED).unwrap();
    let steps = game.submit(&moves).unwrap();
    export(&spec, &game, "abandoned", &steps, &moves[6..])
}

/// The second bot answers three of the requests.
fn remote() -> Value {
    let (spec, moves) =
        (paging("remote", "lookahead", json!({"kind": "weak", "size": 1})), PAGES.map(Value::from));
    let mut game = start(&spec, SEED).unwrap();
    game.submit(&moves).unwrap();
    let steps =
        [json!([]), json!([]), json!([2])].map(|evicted| game.act(&json!({"evicted": evicted})).unwrap());
    export(&spec, &game, "finished", &steps, &moves[3..])
}

/// One for each way in which a step holds its move.
pub(super) fn of_every_kind() -> Vec<Value> {
    let served = [json!({"request": 1, "serve": {}}), json!({"request": 2, "serve": {"evicted": [1]}})];
    let spread = json!({"distribution": [[1, 0.25], [2, 0.25], [3, 0.5]]});
    let chain = json!({"kind": "markov", "transitions": [[0.5, 0.5], [0.5, 0.5]]});
    let line = json!({"kind": "k_server", "metric": {"kind": "line"}, "servers": [0, 10]});
    vec![
        marking(),
        abandoned(),
        remote(),
        finished(&paging("lru", "lookahead", json!({"kind": "strong", "size": 2})), &PAGES.map(Value::from)),
        finished(&paging("random", "model", json!("adaptive_online")), &served),
        finished(&paging("random", "model", json!({"kind": "diffuse", "epsilon": 0.5})), &vec![spread; 6]),
        finished(&paging("lru", "model", chain), &[const { Value::Null }; 6]),
        finished(&json!({"game": line, "algorithm": "harmonic"}), &[json!(0.000001), json!(7.5), json!(-3)]),
    ]
}
