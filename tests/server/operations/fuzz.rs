//! Seeded mutations of valid specs and messages never make the server fail.
//!
//! `NEMESIS_FUZZ_ROUNDS` makes the run longer. A debug build also catches arithmetic overflow.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::harness::{Database, Node, items};

fn odd_value(random: &mut ChaCha8Rng) -> Value {
    let odd = json!([0, 0, 1, 1, 2, 3, 7, -1, 0.5, 1e-7, 0.000001, 1e9, -1e9, 1e300, 4_294_967_296u64, u64::MAX, 65_536,
        null, true, "", "remote", "line", "é\u{0}", [], {}, [[]], [0, 0], [[0, 0, 0]], [1e9, 1e9], {"kind": "line"},
        {"kind": "uniform", "points": 1}, {"kind": "plane", "norm": "l2"}]);
    items(&odd).choose(random).unwrap().clone()
}

/// Changes one place in `value`.
fn mutate(value: &mut Value, random: &mut ChaCha8Rng) {
    let descend = random.random_ratio(9, 10);
    match value {
        Value::Object(fields) if descend && !fields.is_empty() => {
            let at = random.random_range(0..fields.len());
            mutate(fields.values_mut().nth(at).unwrap(), random);
        }
        Value::Array(list) if descend && !list.is_empty() => {
            let at = random.random_range(0..list.len());
            match random.random_range(0..6) {
                0 => drop(list.remove(at)),
                1 => list.push(list[at].clone()),
                _ => mutate(&mut list[at], random),
            }
        }
        _ => *value = odd_value(random),
    }
}

fn variant(example: &Value, random: &mut ChaCha8Rng) -> Value {
    let mut spec = example.clone();
    let extras = json!({"model": ["adaptive_online", {"kind": "diffuse", "epsilon": 1}, {"kind": "markov", "transitions": [[1]]}],
        "lookahead": [{"kind": "weak", "size": 2}, {"kind": "strong", "size": 1}]});
    for field in ["model", "lookahead"] {
        if random.random_ratio(1, 6) {
            spec[field] = items(&extras[field]).choose(random).unwrap().clone();
        }
    }
    if random.random_ratio(1, 8) {
        spec["game"]["offline_k"] = odd_value(random);
    }
    let part = *["game", "game", "game", "algorithm", "model", "lookahead", "steps"].choose(random).unwrap();
    if spec.get(part).is_some() {
        mutate(&mut spec[part], random);
    }
    spec
}

#[tokio::test]
async fn mutated_specs_and_messages_get_answers_not_failures() {
    let rounds = std::env::var("NEMESIS_FUZZ_ROUNDS").map_or(12, |rounds| rounds.parse().unwrap());
    let db = Database::sqlite();
    // Low limits, so that whatever is accepted is quick in a debug build.
    let node =
        Node::with_flags(&db, &["--rate-limit=off", "--max-setup-work=20000000", "--max-step-work=2000000"]);
    let bot = node.player("fuzzer").await;
    let catalog = bot.get("/v1/catalog").await.ok();
    let algorithms: Vec<&Value> =
        items(&catalog["games"]).iter().flat_map(|game| items(&game["algorithms"])).collect();
    let random = &mut ChaCha8Rng::seed_from_u64(rounds as u64);
    let (mut started, mut served) = (0, 0);
    for algorithm in algorithms.iter().cycle().take(rounds * algorithms.len()) {
        let spec = variant(&algorithm["example"], random);
        let created = bot.post("/v1/matches", json!({"spec": spec})).await;
        assert!(matches!(created.status, 201 | 422), "{spec}: {}", created.text);
        if created.status != 201 {
            continue;
        }
        started += 1;
        let game = format!("/v1/matches/{}", created.expect(201)["id"]);
        let (mut socket, mut step) = (bot.play(&game).await.0, 1);
        for _ in 0..if created.text.contains("waiting") { 0 } else { 12 } {
            let n = random.random_range(0..6);
            let forms = json!([n, n, n, [n, 1.5], [n, 0, 1, 2], [0, n, 1], null, {"distribution": [[n, 1]]},
                {"request": n, "serve": {"evicted": [], "miss": true}}, {"request": n, "serve": {"moves": [{"server": 0, "to": n}]}},
                {"request": n, "serve": {"path": [1, n]}}, {"request": [n, 0, 1, 2], "serve": {"to": n}}]);
            let mut message =
                json!({"type": "requests", "step": step, "requests": [items(&forms).choose(random)]});
            if random.random_ratio(1, 3) {
                mutate(&mut message, random);
            }
            let mut text = message.to_string();
            if random.random_ratio(1, 10) {
                text.remove(text.floor_char_boundary(random.random_range(0..text.len())));
            }
            socket.send_text(text.clone()).await;
            let reply =
                socket.next().await.unwrap_or_else(|code| panic!("{spec}, {text}: closed with {code}"));
            assert!(reply["status"].as_u64().is_none_or(|status| status < 500), "{spec}, {text}: {reply}");
            match reply["type"].as_str() {
                Some("steps") => (step, served) = (step + 1, served + 1),
                Some("finished") => break,
                _ => {}
            }
        }
        for reply in
            [bot.post_text(&format!("{game}/finish"), "").await, bot.get(&format!("{game}/schedule")).await]
        {
            assert!(reply.status < 500, "{spec}: {}", reply.text);
        }
    }
    assert!(
        started > rounds && served > started,
        "too little got past the parsers: {started} matches, {served} steps"
    );
    assert!(!node.log().contains("panicked"), "{}", node.log());
}
