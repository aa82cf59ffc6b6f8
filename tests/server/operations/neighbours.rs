//! One player neither slows nor charges another, and the server's own time is nobody's.

use std::time::Instant;

use futures_util::future::{join_all, select_all};
use serde_json::{Value, json};

use super::relay::Relay;
use crate::harness::{Database, Node, items, paging, with};

/// Each step takes about a tenth of a second without optimisation.
fn heavy(algorithm: &str) -> Value {
    let game = json!({"kind": "weighted_k_server", "metric": {"kind": "circle", "points": 18}, "servers": [0, 1, 2, 3], "weights": [1, 2, 3, 4]});
    json!({"game": game, "algorithm": algorithm, "steps": 5000})
}

#[tokio::test]
async fn a_light_match_is_played_while_heavy_batches_are_all_still_at_work() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let mut games = Vec::new();
    for number in 0..4 {
        let player = node.player(&format!("heavy {number}")).await;
        for _ in 0..2 {
            games.push((player.create(heavy("work_function")).await, player.clone()));
        }
    }
    let batch: Value = (0..5000).map(|step| step * 7 % 18).collect();
    let batches =
        select_all(games.iter().map(|(game, player)| Box::pin(player.submit(game, 1, batch.clone()))));
    let light = async {
        let player = node.player("light").await;
        for _ in 0..5 {
            let game = player.create(paging(3, "lru")).await;
            player.submit(&game, 1, (0..2000).map(|step| step % 4).collect()).await.ok();
            player.finish(&game).await;
        }
    };
    tokio::select! {
        biased;
        (reply, ..) = batches => panic!("a heavy batch came first: {}", reply.status),
        () = light => {}
    }
}

#[tokio::test]
async fn a_rebuild_is_not_charged_to_the_seat_whose_clock_runs() {
    let db = Database::sqlite();
    let mut node = Node::start(&db);
    let bot = node.player("bot").await;
    let clock = json!({"initial_ms": 600_000, "increment_ms": 0});
    let game =
        bot.create_from(json!({"spec": heavy("remote"), "adversary": "uniform", "clock": clock})).await;
    let (mut socket, _) = bot.play(&game).await;
    // Enough steps for the rebuild to take seconds, however fast the machine is.
    let started = Instant::now();
    let before = loop {
        let turn = socket.expect("turn").await;
        if started.elapsed().as_secs() >= 4 {
            break turn["clock"]["algorithm_ms"].as_i64().unwrap();
        }
        let action = json!({"moves": [{"server": 0, "to": turn["request"]}]});
        socket.send(json!({"type": "action", "step": turn["step"], "action": action})).await;
        socket.expect("accepted").await;
        socket.expect("steps").await;
    };
    node.restart();
    let started = Instant::now();
    let (_, greeting) = bot.play(&game).await;
    let (rebuild, charged) =
        (started.elapsed().as_millis() as i64, before - greeting["clock"]["algorithm_ms"].as_i64().unwrap());
    assert!(charged < rebuild / 2 + 300, "charged {charged} ms for a rebuild of {rebuild} ms");
}

#[tokio::test]
async fn a_heavy_batch_is_not_charged_to_a_clock_that_runs_on() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let challenge =
        json!({"slug": "own", "name": "Own", "spec": with(heavy("greedy"), json!({"steps": 41}))});
    node.admin().post("/v1/challenges", challenge).await.expect(201);
    let bot = node.player("bot").await;
    let clock = json!({"initial_ms": 600_000, "increment_ms": 0});
    let game = bot.create_from(json!({"challenge": "own", "practice": true, "clock": clock})).await;
    let left = async || bot.get(&game).await.ok()["clock"]["adversary_ms"].as_i64().unwrap();
    let (before, started) = (left().await, Instant::now());
    bot.submit(&game, 1, (0..40).map(|step| step * 7 % 18).collect()).await.ok();
    let (took, charged) = (started.elapsed().as_millis() as i64, before - left().await);
    assert!(charged < took / 2 + 300, "charged {charged} ms for a batch of {took} ms");
}

#[tokio::test(flavor = "multi_thread")]
async fn spectators_of_a_ranked_match_share_their_queries() {
    let Some(db) = Database::postgres().await else { return };
    let relay = Relay::before(&db).await;
    let node = Node::start(&relay.db);
    let bot = node.player("bot").await;
    let game = bot.create_from(json!({"challenge": "beat-lru"})).await;
    let mut spectators = Vec::new();
    for _ in 0..40 {
        spectators.push(node.stranger().watch(&game).await.0);
    }
    let (mut socket, _) = bot.play(&game).await;
    // The query for a player's tournaments has the list of their ids as a value.
    let queries = || relay.count("[2]");
    let before = queries();
    for step in 1..=10 {
        let answer = socket.submit(step, json!([step % 4])).await;
        for spectator in &mut spectators {
            assert_eq!(spectator.gather(1).await, answer);
        }
    }
    assert!((10..100).contains(&(queries() - before)), "{} queries for 400 pushes", queries() - before);
}

on_both! {
    async fn parallel_creations_keep_to_the_limit_on_live_matches(db) {
        let node = Node::with_flags(&db, &["--max-live-matches", "5"]);
        let bot = node.player("bot").await;
        let bodies = [json!({"spec": paging(2, "lru")}), json!({"challenge": "beat-lru"})];
        let replies = join_all((0..20).map(|n| bot.post("/v1/matches", bodies[n % 2].clone()))).await;
        let count = |status| replies.iter().filter(|reply| reply.status == status).count();
        assert_eq!((count(201), count(429)), (5, 15));
        assert_eq!(items(&bot.get("/v1/matches").await.ok()["items"]).len(), 5);
    }
}
