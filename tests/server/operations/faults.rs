//! After any fault, no answered step is lost, none is doubled, and the export verifies.

use serde_json::{Value, json};

use super::relay::{Fault, Relay};
use super::{assert_whole, await_ready, metric};
use crate::harness::{Cluster, Database, Node, column, eventually, items, paging, with};

/// Marks the step whose commit is to go unanswered.
const MARKED_PAGE: u64 = 987_654_321;

#[tokio::test]
async fn play_goes_on_after_postgres_crashes() {
    let Some((cluster, db)) = Cluster::start().await else { return };
    let node = Node::start(&db);
    let bot = node.player("bot").await;
    let game = bot.create(paging(2, "marking")).await;
    let (mut socket, _) = bot.play(&game).await;
    let (mut spectator, _) = node.stranger().watch(&game).await;
    let mut answered = items(&socket.submit(1, json!([1, 2, 3, 1, 2])).await).to_vec();
    spectator.gather(5).await;

    cluster.control("stop", &["immediate"]);
    node.stranger().get("/healthz").await.ok();
    node.stranger().get("/readyz").await.refused(503, "database_unavailable", "database");
    socket.send_requests(6, json!([4])).await;
    let error = socket.expect("error").await;
    assert_eq!((&error["code"], &error["retry_after"]), (&json!("database_unavailable"), &json!(1)));

    cluster.control("start", &[]);
    await_ready(&node, true).await;
    // Another request than the refused one: the match has gone back to what is stored.
    let resumed = eventually("a step is stored", async || {
        socket.send_requests(6, json!([5, 1])).await;
        socket.next().await.unwrap().get("steps").cloned()
    });
    answered.extend_from_slice(items(&resumed.await));
    assert_eq!(column(&spectator.gather(2).await, "request"), json!([5, 1]));
    assert_whole(&bot, &game, &answered).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_commit_whose_outcome_is_unknown_is_neither_lost_nor_doubled() {
    let Some(db) = Database::postgres().await else { return };
    let relay = Relay::before(&db).await;
    let node = Node::start(&relay.db);
    let bot = node.player("bot").await;
    let game = bot.create(with(paging(2, "marking"), json!({"steps": 6}))).await;
    let (mut spectator, _) = node.stranger().watch(&game).await;
    let mut answered = Vec::new();
    // The first goes through the group commit, and the second, which ends the match, through its own.
    for step in [1, 4] {
        let requests = json!([1, MARKED_PAGE, step + 1]);
        relay.arm(MARKED_PAGE, Fault::LoseAnswer);
        let reply = bot.submit(&game, step, requests.clone()).await;
        reply.refused(503, "database_unavailable", "again");
        assert_eq!(reply.headers["retry-after"], "1");
        assert_eq!(bot.get(&game).await.ok()["step"], step + 2, "the commit itself went through");
        answered.extend_from_slice(items(&bot.submit(&game, step, requests).await.ok()["steps"]));
    }
    assert_eq!(items(&spectator.gather(6).await), answered);
    assert_whole(&bot, &game, &answered).await;
}

on_both! {
    async fn a_half_open_socket_is_dropped_and_blocks_nothing(db) {
        let node = Node::with_flags(&db, &["--ping-interval", "1"]);
        let bot = node.player("bot").await;
        let game = bot.create(paging(2, "random")).await;
        // A socket that is not polled answers no ping, like one whose peer has vanished.
        let (mut vanished, _) = bot.play(&game).await;
        let mut answered = items(&vanished.submit(1, json!([1, 2, 3])).await).to_vec();
        let (mut socket, _) = bot.play(&game).await;
        answered.extend_from_slice(items(&socket.submit(4, json!([1])).await));

        let dropped = eventually("one socket is left", async || (metric(&node, "nemesis_open_sockets").await == 1.0).then_some(()));
        tokio::select! {
            () = dropped => {}
            message = socket.next() => panic!("the socket that answers pings got {message:?}"),
        }
        answered.extend_from_slice(items(&socket.submit(5, json!([2])).await));
        assert_whole(&bot, &game, &answered).await;
    }

    async fn clients_that_never_read_are_dropped_and_slow_nobody(db) {
        let node = Node::with_flags(&db, &["--ping-interval", "1"]);
        let bot = node.player("bot").await;
        let game = bot.create(paging(2, "random")).await;
        let (_deaf_spectator, _) = node.stranger().watch(&game).await;
        let batch: Value = (0..5000).map(|page| page % 3).collect();
        let mut answered = items(&bot.submit(&game, 1, batch.clone()).await.ok()["steps"]).to_vec();
        // Together the answers are far more than the kernel's buffers hold.
        let (mut deaf_player, _) = bot.play(&game).await;
        for _ in 0..40 {
            deaf_player.send_requests(1, batch.clone()).await;
        }
        answered.extend_from_slice(items(&bot.submit(&game, 5001, batch).await.ok()["steps"]));
        eventually("both are dropped", async || (metric(&node, "nemesis_open_sockets").await == 0.0).then_some(())).await;
        assert_whole(&bot, &game, &answered).await;
    }
}
