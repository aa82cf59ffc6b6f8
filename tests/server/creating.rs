//! Creating a match: repeating the request, large seeds, and a proxy's credentials.

use futures_util::future::join_all;
use reqwest::Method;
use serde_json::{Value, json};

use crate::harness::{Client, Database, Node, Reply, assert_verifies, items, paging, with};

async fn create(player: &Client, key: &str, body: &Value) -> Reply {
    Client::send(player.request(Method::POST, "/v1/matches").header("idempotency-key", key).json(body))
        .await
        .unwrap()
}

on_both! {
    async fn one_idempotency_key_makes_one_match(db) {
        let mut node = Node::with_flags(&db, &["--max-live-matches", "2"]);
        let (bot, other) = (node.player("bot").await, node.player("other").await);
        let (own, ranked) = (json!({"spec": paging(2, "lru")}), json!({"challenge": "beat-lru"}));
        for (id, key, body) in [(1, "a", &own), (2, "b", &ranked)] {
            for reply in join_all((0..8).map(|_| create(&bot, key, body))).await {
                assert_eq!(reply.expect(201)["id"], id);
            }
        }
        node.restart();
        assert_eq!(create(&bot, "a", &own).await.expect(201)["id"], 1);
        create(&bot, "a", &ranked).await.refused(422, "idempotency_key_reused", "match 1");
        create(&bot, "c", &own).await.refused(429, "too_many_matches", "2");
        create(&bot, "two words", &own).await.refused(422, "invalid_idempotency_key", "visible");
        assert_eq!(create(&other, "a", &own).await.expect(201)["id"], 3);
        assert_eq!(items(&bot.get("/v1/matches").await.ok()["items"]).len(), 3);
    }
}

#[tokio::test]
async fn a_seed_may_be_text_so_that_javascript_keeps_its_digits() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let bot = node.player("bot").await;
    let mut seeds = Vec::new();
    for seed in [json!(u64::MAX), json!(u64::MAX.to_string())] {
        let game = bot.create(with(paging(2, "random"), json!({"seed": seed}))).await;
        bot.submit(&game, 1, json!([1, 2, 3, 4])).await.ok();
        let finished = bot.finish(&game).await;
        assert_eq!(finished["spec"]["seed"], seed);
        assert_verifies(&bot.export(&game).await);
        seeds.push(finished["seed"].clone());
    }
    assert_eq!(seeds[0], seeds[1]);
    for wrong in ["18446744073709551616", "+1", "", "0x10"] {
        let body = json!({"spec": with(paging(2, "random"), json!({"seed": wrong}))});
        bot.post("/v1/matches", body).await.refused(422, "invalid_spec", "seed");
    }
}

#[tokio::test]
async fn a_proxys_basic_credentials_are_not_taken_for_a_token() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let (stranger, bot) = (node.stranger(), node.player("bot").await);
    let get = async |path: &str| {
        Client::send(stranger.request(Method::GET, path).basic_auth("class", Some("secret"))).await.unwrap()
    };
    get("/v1/matches").await.ok();
    get("/v1/me").await.refused(401, "missing_token", "Bearer");
    // A browser behind such a proxy offers its token as a subprotocol.
    let (game, offer) =
        (bot.create(paging(2, "lru")).await, format!("nemesis, bearer.{}", bot.token.as_ref().unwrap()));
    let headers = [("authorization", "Basic Y2xhc3M6c2VjcmV0"), ("sec-websocket-protocol", &offer)];
    stranger.connect(&format!("{game}/play"), &headers).await.unwrap().expect("match").await;
}
