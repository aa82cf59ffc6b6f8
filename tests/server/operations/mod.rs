//! Several nodes, faults, limits and running the server.

mod commands;
mod failover;
mod faults;
mod fuzz;
mod limits;
mod neighbours;
mod nodes;
mod refusals;
mod relay;
mod silence;
mod soak;

use serde_json::{Value, json};

use crate::harness::{Client, Node, assert_verifies, eventually, items, metric, paging, with};

/// The same player, at another node.
fn at(node: &Node, client: &Client) -> Client {
    Client::new(&node.url, client.token.as_deref())
}

async fn await_ready(node: &Node, ready: bool) {
    let is_ready = async || node.stranger().get("/readyz").await.status == 200;
    eventually(&format!("/readyz says {ready}"), async || (is_ready().await == ready).then_some(())).await;
}

/// Finishes the match. It must have just the steps that were answered, and verify.
async fn assert_whole(bot: &Client, game: &str, answered: &[Value]) {
    bot.finish(game).await;
    let export = bot.export(game).await;
    assert_eq!(items(&export["steps"]), answered);
    assert_verifies(&export);
}

/// Creates the running gauntlet `cup`. Returns the body that starts an attempt, and the entrants.
async fn gauntlet(node: &Node, entrants: usize) -> (Value, Vec<Client>) {
    let spec = with(paging(2, "lru"), json!({"steps": 20}));
    node.admin()
        .post("/v1/challenges", json!({"slug": "own", "name": "Own", "spec": spec}))
        .await
        .expect(201);
    let cup = json!({"slug": "cup", "name": "Cup", "format": "gauntlet", "challenges": ["own"],
        "starts_at": "2020-01-01T00:00:00Z", "ends_at": "2999-01-01T00:00:00Z"});
    node.admin().post("/v1/tournaments", cup).await.expect(201);
    let mut players = Vec::new();
    for number in 0..entrants {
        players.push(node.player(&format!("entrant {number}")).await);
        players[number].post_text("/v1/tournaments/cup/entries", "").await.expect(201);
    }
    (json!({"tournament": "cup", "challenge": "own"}), players)
}
