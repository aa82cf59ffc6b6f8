//! The server enforces what each adversary may know and do.

use serde_json::{Value, json};

use crate::harness::{Client, Database, Node, assert_verifies, items, paging, with};

const REQUESTS: [u64; 24] = [0, 1, 2, 3, 0, 4, 1, 2, 3, 0, 1, 4, 2, 0, 3, 1, 4, 2, 0, 1, 3, 4, 0, 2];

/// Blanks what rightly differs between two matches: times, the commitment, and how far the solver has got.
fn scrub(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|name, _| {
                !name.ends_with("_at")
                    && !["seed_commitment", "solving", "best_score"].contains(&name.as_str())
            });
            fields.values_mut().for_each(scrub);
        }
        Value::Array(list) => list.iter_mut().for_each(scrub),
        _ => {}
    }
}

/// Everything that the adversary and a stranger can learn of a live oblivious match with these
/// coins, through every route in the API's description, and then the match's true steps.
async fn everything_seen(db: &Database, seed: u64) -> (Value, Value) {
    let node = Node::start(db);
    let (bot, rival) = (node.player("bot").await, node.player("rival").await);
    let spec = with(paging(3, "marking"), json!({"model": "oblivious", "seed": seed}));
    let mut seen = vec![bot.post("/v1/matches", json!({"spec": spec})).await.expect(201)];
    let game = "/v1/matches/1";
    let (mut socket, first) = bot.play(game).await;
    let (mut spectator, _) = node.stranger().watch(game).await;
    seen.extend([first, socket.submit(1, json!(REQUESTS[..12])).await]);
    for (step, requests) in
        [(13, json!(REQUESTS[12..])), (1, json!(REQUESTS)), (2, json!([9])), (25, json!(["x"]))]
    {
        seen.push(json!(bot.submit(game, step, requests.clone()).await.text));
        socket.send_requests(step, requests).await;
        seen.push(socket.next().await.unwrap());
    }
    seen.extend([spectator.gather(24).await, bot.play(game).await.1]);

    let api = bot.get("/openapi.json").await.ok();
    let routes = api["paths"]
        .as_object()
        .unwrap()
        .iter()
        .filter(|(path, item)| path.starts_with("/v1") && item.get("get").is_some());
    let paths =
        routes.map(|(path, _)| path.replace("{id}", "1").replace("{name}", "bot").replace("{slug}", "none"));
    let paths: Vec<String> =
        paths.chain([format!("{game}/export?format=csv"), "/v1/matches?player=bot".into()]).collect();
    for viewer in [&bot, &rival, &node.stranger(), &node.admin()] {
        for path in &paths {
            let reply = viewer.get(path).await;
            seen.push(json!([
                path,
                reply.status,
                serde_json::from_str(&reply.text).unwrap_or(json!(reply.text))
            ]));
        }
        let (mut replay, first) = viewer.greeted(&format!("{game}/watch?after=0")).await;
        seen.extend([first, replay.gather(24).await]);
    }
    bot.finish(game).await;
    let mut seen = Value::from(seen);
    scrub(&mut seen);
    (seen, bot.export(game).await["steps"].clone())
}

async fn refuses(bot: &Client, spec: Value, requests: Value, code: &str, cause: &str) {
    let game = bot.create(spec).await;
    bot.submit(&game, 1, requests).await.refused(422, code, cause);
    assert_eq!(bot.get(&game).await.ok()["step"], 0);
}

on_both! {
    async fn nothing_in_a_live_oblivious_match_depends_on_the_coins(db) {
        let (seen, steps) = everything_seen(&db, 1).await;
        let (seen_with_other_coins, other_steps) = everything_seen(&Database::sqlite(), 2).await;
        assert_ne!(steps[23]["online"], other_steps[23]["online"]);
        assert!(items(&seen).len() > 50);
        for (one, other) in items(&seen).iter().zip(items(&seen_with_other_coins)) {
            assert_eq!(one, other);
        }
    }

    async fn only_a_fully_adaptive_adversary_is_told_the_seed(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let told = bot.create(with(paging(2, "random"), json!({"model": "fully_adaptive"}))).await;
        assert_eq!(bot.get(&told).await.ok()["seed"].as_str().unwrap().len(), 64);
        assert_eq!(node.stranger().get(&told).await.ok().get("seed"), None);
        assert_eq!(bot.get(&bot.create(paging(2, "random")).await).await.ok().get("seed"), None);
    }

    async fn moves_against_the_model_are_refused(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let under = |model| with(paging(2, "lru"), json!({"model": model}));
        let diffuse = under(json!({"kind": "diffuse", "epsilon": 0.5}));
        for (distribution, cause) in [
            (json!([[1, 0.5], [2, 0.4]]), "sum to 1"),
            (json!([[1, 0.6], [2, 0.4]]), "above epsilon"),
            (json!([[1, 0.3], [2, 0.4], [1, 0.3]]), "above epsilon"),
        ] {
            refuses(&bot, diffuse.clone(), json!([{"distribution": distribution}]), "invalid_distribution", cause).await;
        }
        let cheat = json!([{"request": 1, "serve": {"evicted": [7]}}]);
        refuses(&bot, under(json!("adaptive_online")), cheat, "illegal_action", "7").await;
        let graph = json!({"game": {"kind": "paging", "k": 2, "access_graph": [[0, 1], [1, 2]]}, "algorithm": "lru"});
        refuses(&bot, graph, json!([0, 2]), "illegal_request", "step 2").await;
    }

    async fn matches_of_every_model_resume_and_verify(db) {
        let mut node = Node::start(&db);
        let bot = node.player("bot").await;
        let plain = |step: u64| json!(step * step % 5);
        let serving = |step: u64| json!({"request": step, "serve": {"evicted": if step > 2 { vec![step - 2] } else { vec![] }}});
        let spread = |_| json!({"distribution": [[0, 0.25], [1, 0.25], [2, 0.5]]});
        let chain = json!({"kind": "markov", "transitions": [[0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]]});
        let models: [(Value, &dyn Fn(u64) -> Value); 6] = [
            (json!("oblivious"), &plain),
            (json!("adaptive_offline"), &plain),
            (json!("fully_adaptive"), &plain),
            (json!("adaptive_online"), &serving),
            (json!({"kind": "diffuse", "epsilon": 0.5}), &spread),
            (chain, &|_| json!(null)),
        ];
        let mut games = Vec::new();
        for (model, input) in &models {
            let game = bot.create(with(paging(2, "marking"), json!({"model": model, "steps": 40}))).await;
            let steps = bot.submit(&game, 1, (1..=20).map(input).collect()).await.ok();
            games.push((game, steps));
        }
        node.restart();
        for ((game, steps), (_, input)) in games.iter().zip(&models) {
            assert_eq!(&bot.submit(game, 1, (1..=20).map(input).collect()).await.ok(), steps);
            bot.submit(game, 21, (21..=40).map(input).collect()).await.ok();
            assert_verifies(&bot.export(game).await);
        }
    }
}
