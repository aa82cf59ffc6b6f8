//! The database goes back. Memory is never trusted over it.

use serde_json::{Value, json};

use super::{assert_whole, at, await_ready, metric};
use crate::harness::{Cluster, Database, Node, column, items, paging, with};

#[tokio::test]
async fn after_a_failover_a_node_tells_only_what_the_replica_has() {
    let Some((cluster, db)) = Cluster::start().await else { return };
    let mut node = Node::start(&db);
    let bot = node.player("bot").await;
    let game = bot.create(paging(2, "lru")).await;
    let mut answered = items(&bot.submit(&game, 1, json!([1, 2, 3])).await.ok()["steps"]).to_vec();
    cluster.fork_replica();
    await_ready(&node, true).await;
    let (mut spectator, _) = node.stranger().watch(&game).await;
    bot.submit(&game, 4, json!([4])).await.ok();
    let lost = bot.submit(&game, 5, json!([5])).await.ok();
    spectator.gather(2).await;

    cluster.fail_over();
    await_ready(&node, true).await;
    assert_eq!(
        bot.submit(&game, 6, json!([6])).await.refused(409, "step_conflict", "gap")["expected_step"],
        4
    );
    bot.submit(&game, 5, json!([5])).await.refused(409, "step_conflict", "gap");
    let shown = bot.get(&game).await.ok();
    assert_eq!((&shown["step"], &shown["state"]["cache"]), (&json!(3), &json!([3, 2])));
    assert_eq!(spectator.expect("error").await["code"], "match_rewound");
    assert_eq!(spectator.next().await, Err(1013));

    answered.extend_from_slice(items(&bot.submit(&game, 4, json!([4, 5])).await.ok()["steps"]));
    assert_eq!(answered[4], lost["steps"][0]);
    assert_whole(&bot, &game, &answered).await;
    assert!(node.terminate().success());
}

#[tokio::test]
async fn other_steps_under_the_same_revision_are_not_built_on() {
    let Some(db) = Database::postgres().await else { return };
    let nodes = [Node::start(&db), Node::start(&db)];
    let here = nodes[0].player("bot").await;
    let game = here.create(paging(2, "lru")).await;
    let mut answered = items(&here.submit(&game, 1, json!([1, 2])).await.ok()["steps"]).to_vec();
    here.submit(&game, 3, json!([3])).await.ok();
    db.execute("DELETE FROM changes WHERE served = 2").await;

    let there = at(&nodes[1], &here);
    answered.extend_from_slice(items(&there.submit(&game, 3, json!([1])).await.ok()["steps"]));
    // A hit in the history that was lost, and a miss in the one that is stored.
    answered.extend_from_slice(items(&here.submit(&game, 4, json!([3])).await.ok()["steps"]));
    assert_eq!(column(&answered.clone().into(), "cost"), json!([1, 1, 0, 1]));
    assert_whole(&here, &game, &answered).await;
}

#[tokio::test]
async fn a_lost_race_replays_only_from_a_snapshot() {
    let Some(db) = Database::postgres().await else { return };
    let node = Node::start(&db);
    let bot = node.player("bot").await;
    // With a house too, since its state has to go back as well.
    let house = json!({"spec": with(paging(1, "remote"), json!({"lookahead": {"kind": "weak", "size": 60_000}})), "adversary": "uniform"});
    let (plain, housed) = (bot.create(paging(3, "marking")).await, bot.create_from(house).await);
    for batch in 0..6 {
        bot.submit(&plain, 1 + 10_000 * batch, (0..10_000).map(|n| n * n % 7).collect()).await.ok();
    }
    let act = async |step: u64| {
        let turn = bot.get(&format!("{housed}/turn")).await.ok();
        let cache = items(&turn["match"]["state"]["cache"]).iter();
        let evicted: Value = cache.filter(|&page| *page != turn["turn"]["request"]).cloned().collect();
        bot.post(&format!("{housed}/actions"), json!({"step": step, "action": {"evicted": evicted}}))
            .await
            .ok()
    };
    let rebuilds = metric(&node, "nemesis_match_rebuilds_total").await;
    bot.submit(&plain, 60_001, json!([1])).await.ok();
    act(1).await;
    let answers = (bot.submit(&plain, 60_002, json!([2])).await.ok(), act(2).await["steps"].clone());
    db.execute("DELETE FROM changes c WHERE revision = (SELECT MAX(revision) FROM changes WHERE match_id = c.match_id)").await;

    bot.submit(&plain, 60_003, json!([3])).await.refused(409, "step_conflict", "gap");
    assert_eq!((bot.submit(&plain, 60_002, json!([2])).await.ok(), act(2).await["steps"].clone()), answers);
    assert_eq!(metric(&node, "nemesis_lost_races_total").await, 1.0);
    assert_eq!(metric(&node, "nemesis_match_rebuilds_total").await, rebuilds);
}
