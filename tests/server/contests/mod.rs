//! Challenges, leaderboards, tournaments and accounts.

mod accounts;
mod admin;
mod challenges;
mod classes;
mod gauntlet;
mod housekeeping;
mod leaderboards;
mod organising;
mod rosters;
mod round_robin;
mod secrets;
mod tracks;
mod training;

use reqwest::Method;
use serde_json::{Value, json};

use crate::harness::{Client, Node, Reply, items, with};

const PAST: &str = "2020-01-01T00:00:00Z";
const FUTURE: &str = "2999-01-01T00:00:00Z";
const CUP: &str = "/v1/tournaments/cup";

fn now() -> String {
    jiff::Timestamp::now().to_string()
}

/// Two slots and three pages.
fn small(algorithm: &str, steps: u64) -> Value {
    json!({"game": {"kind": "paging", "k": 2, "pages": 3}, "algorithm": algorithm, "steps": steps})
}

/// The first `count` requests of going round three pages.
fn cycle(count: u64) -> Value {
    (0..count).map(|step| step % 3).collect()
}

async fn challenge(by: &Client, slug: &str, spec: Value, min_offline: u64) {
    challenge_with(by, slug, spec, json!({"min_offline": min_offline})).await;
}

async fn challenge_with(by: &Client, slug: &str, spec: Value, more: Value) -> Value {
    by.post("/v1/challenges", with(json!({"slug": slug, "name": slug, "spec": spec}), more)).await.expect(201)
}

fn cup_form(format: &str, challenges: &[&str]) -> Value {
    json!({"slug": "cup", "name": "Cup", "format": format, "challenges": challenges, "starts_at": PAST, "ends_at": FUTURE})
}

/// Creates the running tournament at [`CUP`].
async fn cup(by: &Client, format: &str, challenges: &[&str], more: Value) -> Value {
    by.post("/v1/tournaments", with(cup_form(format, challenges), more)).await.expect(201)
}

/// Registers a player, who joins the cup.
async fn entrant(node: &Node, name: &str) -> Client {
    let player = node.player(name).await;
    player.post_text(&format!("{CUP}/entries"), "").await.expect(201);
    player
}

async fn organiser(node: &Node, name: &str) -> Client {
    let player = node.player(name).await;
    patch(&node.admin(), &format!("/v1/players/{name}"), json!({"role": "organiser"})).await.ok();
    player
}

fn in_cup(challenge: &str) -> Value {
    json!({"tournament": "cup", "challenge": challenge})
}

async fn patch(client: &Client, path: &str, body: Value) -> Reply {
    Client::send(client.request(Method::PATCH, path).json(&body)).await.unwrap()
}

async fn delete(client: &Client, path: &str) -> Reply {
    Client::send(client.request(Method::DELETE, path)).await.unwrap()
}

/// Creates a match, sends the requests and finishes it.
async fn play(player: &Client, body: Value, requests: Value) -> Value {
    let game = player.create_from(body).await;
    player.submit(&game, 1, requests).await.ok();
    player.finish(&game).await
}

fn path_of(game: &Value) -> String {
    format!("/v1/matches/{}", game["id"])
}

async fn list(client: &Client, path: &str) -> Value {
    client.get(path).await.ok()["items"].clone()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!((number(value) - expected).abs() < 1e-5, "{value} should be {expected}");
}

/// Fails unless the standings have just these players and points, best first.
#[track_caller]
fn assert_points(standings: &Value, mut expected: Vec<(&str, f64)>) {
    expected.sort_by(|a, b| b.1.total_cmp(&a.1));
    assert_eq!(items(standings).len(), expected.len(), "{standings}");
    for (row, (_, points)) in items(standings).iter().zip(&expected) {
        let own = expected.iter().find(|(name, _)| row["player"] == *name).unwrap().1;
        let near = |to: f64| (number(&row["points"]) - to).abs() < 1e-5;
        assert!(near(*points) && near(own), "{standings} should be {expected:?}");
    }
}
