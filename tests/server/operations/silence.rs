//! Connections to the database that neither answer nor close.

use futures_util::future::join_all;
use serde_json::json;

use super::relay::{Fault, Relay};
use super::{at, await_ready, gauntlet};
use crate::harness::{Cluster, Database, Node, eventually, paging};

#[tokio::test(flavor = "multi_thread")]
async fn a_node_that_goes_silent_in_a_transaction_holds_nobody_up_for_long() {
    let Some(db) = Database::postgres().await else { return };
    let relay = Relay::before(&db).await;
    let (silent, healthy) = (Node::start(&relay.db), Node::with_flags(&db, &["--database-connections", "3"]));
    let (attempt, entrants) = gauntlet(&healthy, 9).await;
    let bystander = healthy.player("bystander").await;

    relay.arm("COMMIT", Fault::GoSilent);
    let doomed = at(&silent, &entrants[0]);
    let doomed = async {
        doomed.post("/v1/matches", attempt.clone()).await.refused(503, "database_unavailable", "again")
    };
    let others = async {
        eventually("the tournament is locked", async || relay.has_fired().then_some(())).await;
        let starts = entrants[1..].iter().map(|entrant| {
            eventually("an entrant starts", async || {
                let status = entrant.post("/v1/matches", attempt.clone()).await.status;
                assert!(status == 201 || status == 503, "{status}");
                (status == 201).then_some(())
            })
        });
        let unrelated = async {
            for _ in 0..5 {
                let game = bystander.create(paging(2, "lru")).await;
                bystander.submit(&game, 1, json!([1, 2, 3])).await.ok();
                bystander.finish(&game).await;
            }
        };
        tokio::join!(join_all(starts), unrelated);
    };
    tokio::join!(doomed, others);
    await_ready(&silent, true).await;
    at(&silent, &entrants[0]).create_from(attempt).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn clocks_and_notices_go_on_after_every_connection_has_gone_silent() {
    let Some(db) = Database::postgres().await else { return };
    let relay = Relay::before(&db).await;
    let node = Node::with_flags(&relay.db, &["--database-connections", "3"]);
    let bot = node.player("bot").await;
    let timed = json!({"spec": paging(1, "remote"), "adversary": "cruel", "clock": {"initial_ms": 4000}});
    let game = bot.create_from(timed).await;
    eventually("the node listens", async || (relay.count("LISTEN \"") == 1).then_some(())).await;

    relay.silence_open_connections();
    await_ready(&node, false).await;
    await_ready(&node, true).await;
    // The silence lasted longer than the clock, and was charged to nobody.
    assert_eq!(bot.get(&game).await.ok()["status"], "live");
    eventually("the node listens again", async || (relay.count("LISTEN \"") > 1).then_some(())).await;
    eventually("the clock runs out", async || {
        (bot.get(&game).await.ok()["ending"] == "timeout").then_some(())
    })
    .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_bot_is_not_timed_out_by_one_node_while_its_own_is_cut_off() {
    let Some(db) = Database::postgres().await else { return };
    let relay = Relay::before(&db).await;
    let (_other, own) = (Node::start(&db), Node::start(&relay.db));
    let bot = own.player("bot").await;
    let timed = json!({"spec": paging(1, "remote"), "adversary": "cruel", "clock": {"initial_ms": 4000}});
    let game = bot.create_from(timed).await;
    relay.silence_open_connections();
    await_ready(&own, false).await;
    await_ready(&own, true).await;
    bot.post(&format!("{game}/actions"), json!({"step": 1, "action": {}})).await.ok();
}

#[tokio::test(flavor = "multi_thread")]
async fn a_bot_is_not_charged_while_its_read_waits_on_a_silent_connection() {
    let Some(db) = Database::postgres().await else { return };
    let relay = Relay::before(&db).await;
    let node = Node::start(&relay.db);
    let bot = node.player("bot").await;
    let timed = json!({"spec": paging(1, "remote"), "adversary": "cruel", "clock": {"initial_ms": 4000}});
    let game = bot.create_from(timed).await;
    // Only this read meets the silence; the heartbeat's connection goes on.
    relay.arm("FROM matches m JOIN progress p ON p.match_id = m.id LEFT JOIN", Fault::GoSilent);
    bot.get(&game).await.refused(503, "database_unavailable", "again");
    bot.post(&format!("{game}/actions"), json!({"step": 1, "action": {}})).await.ok();
}

#[tokio::test]
async fn a_node_is_not_ready_while_commits_wait_for_an_absent_standby() {
    let Some((_cluster, db)) = Cluster::start().await else { return };
    let node = Node::start(&db);
    let bot = node.player("bot").await;
    let game = bot.create(paging(2, "lru")).await;
    let set_standby = async |name: &str| {
        db.execute(&format!("ALTER SYSTEM SET synchronous_standby_names = '{name}'")).await;
        db.execute("SELECT pg_reload_conf()").await;
    };
    set_standby("absent").await;
    await_ready(&node, false).await;
    bot.submit(&game, 1, json!([1])).await.refused(503, "database_unavailable", "again");
    assert_eq!(bot.get(&game).await.ok()["step"], 0);
    set_standby("").await;
    await_ready(&node, true).await;
    bot.submit(&game, 1, json!([1])).await.ok();
}
