//! Any number of nodes on one Postgres act as one server.

use serde_json::json;

use super::{at, metric};
use crate::harness::{Database, Node, assert_verifies, column, items, paging, with};

#[tokio::test]
async fn nodes_that_start_together_migrate_safely() {
    let Some(db) = Database::postgres().await else { return };
    let nodes: Vec<Node> = std::thread::scope(|scope| {
        let starts: Vec<_> = (0..4).map(|_| scope.spawn(|| Node::start(&db))).collect();
        starts.into_iter().map(|start| start.join().unwrap()).collect()
    });
    for node in &nodes {
        node.stranger().get("/readyz").await.ok();
        assert!(!node.log().to_lowercase().contains("error"), "{}", node.log());
    }
}

#[tokio::test]
async fn a_bot_moves_between_nodes_and_spectators_on_each_see_every_step() {
    let Some(db) = Database::postgres().await else { return };
    let nodes = [Node::start(&db), Node::start(&db)];
    let bot = nodes[0].player("bot").await;
    let game = bot.create(with(paging(3, "marking"), json!({"steps": 40}))).await;
    let (mut sockets, mut spectators) = (Vec::new(), Vec::new());
    for node in &nodes {
        sockets.push(at(node, &bot).play(&game).await.0);
        spectators.push(node.stranger().watch(&game).await.0);
    }
    let mut answered = Vec::new();
    for step in 1..=40 {
        let socket = &mut sockets[(step / 3 % 2) as usize];
        answered.extend_from_slice(items(&socket.submit(step, json!([step * step % 7])).await));
    }
    for spectator in &mut spectators {
        assert_eq!(items(&spectator.gather(40).await), answered);
        spectator.expect("finished").await;
    }
    // The socket that did not send the last step is told what it missed, and that the match is over.
    assert_eq!(column(&sockets[0].gather(2).await, "step"), json!([39, 40]));
    sockets[0].expect("finished").await;
    assert_verifies(&bot.export(&game).await);
}

#[tokio::test]
async fn of_two_nodes_racing_for_a_step_one_wins() {
    let Some(db) = Database::postgres().await else { return };
    let nodes = [Node::start(&db), Node::start(&db)];
    let here = nodes[0].player("bot").await;
    let there = at(&nodes[1], &here);
    let game = here.create(paging(3, "random")).await;
    let mut answered = Vec::new();
    for step in 1..=60 {
        // Every other race is between two copies of one request, which both must succeed.
        let (mine, theirs) = (step % 5, step % 5 + step % 2);
        let replies =
            tokio::join!(here.submit(&game, step, json!([mine])), there.submit(&game, step, json!([theirs])));
        let (won, lost) = if replies.0.status == 200 { replies } else { (replies.1, replies.0) };
        if mine == theirs {
            assert_eq!(lost.ok(), won.ok());
        } else {
            assert_eq!(lost.refused(409, "step_conflict", "another request")["expected_step"], step + 1);
        }
        answered.push(won.ok()["steps"][0].clone());
    }
    let lost = async |node| metric(node, "nemesis_lost_races_total").await;
    assert!(lost(&nodes[0]).await + lost(&nodes[1]).await > 0.0, "no race reached the database");
    there.finish(&game).await;
    let export = here.export(&game).await;
    assert_eq!(items(&export["steps"]), answered);
    assert_verifies(&export);
}

#[tokio::test]
async fn the_two_seats_can_sit_at_different_nodes() {
    let Some(db) = Database::postgres().await else { return };
    let nodes = [Node::start(&db), Node::start(&db)];
    let (adversary, algorithm) = (nodes[0].player("adversary").await, nodes[1].player("algorithm").await);
    let game = adversary.create(with(paging(1, "remote"), json!({"steps": 10}))).await;
    algorithm.post_text(&format!("{game}/join"), "").await.ok();
    for step in 1..=10 {
        assert_eq!(adversary.get(&format!("{game}/turn?wait=30")).await.ok()["turn"]["step"], step);
        let path = format!("{game}/turn?wait=30");
        let (turn, _) = tokio::join!(algorithm.get(&path), adversary.submit(&game, step, json!([step])));
        assert_eq!(turn.ok()["turn"]["request"], step);
        let action = json!({"step": step, "action": {"evicted": turn.ok()["match"]["state"]["cache"]}});
        algorithm.post(&format!("{game}/actions"), action).await.ok();
    }
    assert_verifies(&adversary.export(&game).await);
}
