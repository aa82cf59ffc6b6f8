//! Gauntlets, from the first entry to the revealed seed.

use futures_util::future::join_all;
use sha2::{Digest, Sha256};

use super::*;
use crate::harness::{assert_verifies, column, eventually};

/// Plays up to `most` of the matches that the server hands out, with `length` requests each.
async fn bot(player: &Client, length: u64, most: usize) {
    for _ in 0..most {
        let next = player.post_text(&format!("{CUP}/next"), "").await.ok();
        if next["done"] == true {
            return;
        }
        let game = path_of(&next["match"]);
        player.submit(&game, 1, cycle(length + next["match"]["attempt"].as_u64().unwrap())).await.ok();
        player.finish(&game).await;
    }
}

/// A player's score on a challenge, by the written rules, with two attempts and a floor of 4.
fn score(games: &Value, player: &str, challenge: &str) -> f64 {
    let own = items(games).iter().filter(|game| game["player"] == player && game["challenge"] == challenge);
    let costs: Vec<_> =
        own.map(|game| (number(&game["online"]), number(&game["offline"]).max(4.0))).collect();
    if challenge == "plain" || costs.is_empty() {
        return costs.iter().map(|(online, below)| online / below).fold(0.0, f64::max);
    }
    let longest = costs.iter().map(|cost| cost.1).fold(0.0, f64::max);
    let (count, below) = (costs.len() as f64, costs.iter().map(|cost| cost.1).sum::<f64>());
    costs.iter().map(|cost| cost.0).sum::<f64>() / below.max(count * longest / 2.0) * count / 2.0
}

on_both! {
    async fn a_gauntlet_survives_sigterm_and_an_absent_bot(db) {
        let mut node = Node::start(&db);
        let admin = node.admin();
        challenge(&admin, "plain", small("lru", 30), 4).await;
        challenge(&admin, "coins", small("random", 30), 4).await;
        let created = cup(&admin, "gauntlet", &["plain", "coins"], json!({"attempts": 2})).await;
        assert_eq!((&created["status"], created.get("seed")), (&json!("running"), None));
        let names = ["absent", "long", "short", "quitter"];
        let [_, long, short, quitter] = &join_all(names.map(|name| entrant(&node, name))).await[..] else { panic!() };

        tokio::join!(bot(long, 20, 2), bot(short, 3, 1), bot(quitter, 10, 2));
        let interrupted = short.post_text(&format!("{CUP}/next"), "").await.ok();
        short.submit(&path_of(&interrupted["match"]), 1, cycle(2)).await.ok();
        assert!(node.terminate().success());
        node.restart();
        assert_eq!(short.post_text(&format!("{CUP}/next"), "").await.ok()["match"]["id"], interrupted["match"]["id"]);
        tokio::join!(bot(long, 20, 9), bot(short, 3, 9));

        // This one is still live at the end, and counts as it stands.
        let last = quitter.create_from(in_cup("plain")).await;
        quitter.submit(&last, 1, cycle(28)).await.ok();
        let ended = patch(&admin, CUP, json!({"ends_at": now()})).await.ok();
        quitter.submit(&last, 29, json!([1])).await.refused(409, "match_over", "abandoned");
        quitter.post("/v1/matches", in_cup("coins")).await.refused(409, "tournament_over", "ended");
        assert_verifies(&node.stranger().export(&last).await);

        let games = list(&node.stranger(), "/v1/matches?tournament=cup").await;
        assert_eq!(items(&games).len(), 11);
        let top = |challenge| names.map(|name| score(&games, name, challenge)).into_iter().fold(0.0, f64::max);
        let points = |name| ["plain", "coins"].map(|on| 100.0 * score(&games, name, on) / top(on)).iter().sum();
        assert_points(&list(long, &format!("{CUP}/standings")).await, names.map(|name| (name, points(name))).into());

        let secret = hex::decode(ended["seed"].as_str().unwrap()).unwrap();
        assert_eq!(created["seed_commitment"], hex::encode(Sha256::digest(&secret)));
        for game in items(&games) {
            let id = async |kind: &str, field: &str| admin.get(&format!("/v1/{kind}/{}", game[field].as_str().unwrap())).await.ok()["id"].clone();
            let path = [id("challenges", "challenge").await, id("players", "player").await, json!(0), game["attempt"].clone()];
            let link = |seed: Vec<u8>, n: &Value| Sha256::digest([&seed[..], &n.as_u64().unwrap().to_be_bytes()].concat()).to_vec();
            assert_eq!(game["seed"], hex::encode(path.iter().fold(secret.clone(), link)));
        }
    }

    async fn a_tournament_that_had_ended_keeps_the_old_scoring(db) {
        let node = Node::start(&db);
        challenge(&node.admin(), "coins", small("random", 30), 0).await;
        cup(&node.admin(), "gauntlet", &["coins"], json!({"attempts": 2})).await;
        let player = entrant(&node, "player").await;
        let games = [play(&player, in_cup("coins"), cycle(30)).await, play(&player, in_cup("coins"), cycle(20)).await];
        let score = async || list(&player, &format!("{CUP}/standings")).await[0]["parts"][0]["score"].clone();
        let [online, offline] = ["online", "offline"].map(|field| games.each_ref().map(|game| number(&game[field])));
        assert_near(&score().await, (online[0] + online[1]) / (offline[0] + offline[1]));
        db.execute("UPDATE tournaments SET old_scoring = TRUE, revision = revision + 1").await;
        assert_near(&score().await, (online[0] + online[1]) / (2.0 * offline[0]));
    }

    async fn nothing_moves_frozen_standings(db) {
        let node = Node::start(&db);
        let (admin, standings) = (node.admin(), format!("{CUP}/standings"));
        cup(&admin, "gauntlet", &["beat-lru"], json!({})).await;
        let (cheat, honest) = (entrant(&node, "cheat").await, entrant(&node, "honest").await);
        play(&cheat, in_cup("beat-lru"), cycle(9)).await;
        let game = play(&honest, in_cup("beat-lru"), cycle(2)).await;
        let before = list(&honest, &standings).await;
        tokio::time::sleep(std::time::Duration::from_millis(5)).await;
        patch(&admin, CUP, json!({"freeze_at": now()})).await.ok();
        patch(&admin, &format!("{CUP}/entries/cheat"), json!({"disqualified": true})).await.ok();
        admin.post_text(&format!("{}/void", path_of(&game)), "").await.ok();
        entrant(&node, "late").await;
        assert_eq!(list(&honest, &standings).await, before);
        patch(&admin, CUP, json!({"ends_at": now()})).await.ok();
        assert_points(&list(&honest, &standings).await, vec![("honest", 0.0), ("late", 0.0)]);
    }

    async fn two_nodes_keep_one_cap_and_close_a_tournament_once(db) {
        let (first, second) = (Node::start(&db), Node::second(&db));
        let nodes = [&first, second.as_ref().unwrap_or(&first)];
        let admin = nodes[0].admin();
        cup(&admin, "gauntlet", &["beat-lru"], json!({"attempts": 3})).await;
        let token = entrant(nodes[0], "eager").await.token;
        let clients = nodes.map(|node| Client::new(&node.url, token.as_deref()));
        let replies = join_all((0..12).map(|at| clients[at % 2].post("/v1/matches", in_cup("beat-lru")))).await;
        let (made, refused): (Vec<_>, Vec<_>) = replies.iter().partition(|reply| reply.status == 201);
        refused.iter().for_each(|reply| drop(reply.refused(409, "no_attempts_left", "all 3")));
        assert_eq!(column(&list(&admin, "/v1/matches?tournament=cup").await, "attempt"), json!([3, 2, 1]));

        // Both nodes read the standings, so that each has a copy that could go stale.
        let standings = async || join_all(clients.iter().map(|client| list(client, "/v1/tournaments/cup/standings"))).await;
        standings().await.iter().for_each(|rows| assert_eq!(rows[0]["matches"], 0));
        clients[1].submit(&path_of(&made[0].expect(201)), 1, cycle(5)).await.ok();
        let soon = jiff::Timestamp::now() + jiff::SignedDuration::from_millis(300);
        patch(&admin, CUP, json!({"ends_at": soon.to_string()})).await.ok();
        let live = async || items(&list(&admin, "/v1/matches?status=live").await).is_empty().then_some(());
        eventually("the clock ends it", live).await;
        standings().await.iter().for_each(|rows| assert_eq!([&rows[0]["matches"], &rows[0]["points"]], [3.0, 100.0]));
        let log = column(&list(&admin, "/v1/audit?tournament=cup").await, "action");
        assert_eq!(log, json!(["close_tournament", "edit_tournament", "create_tournament"]));
    }

    async fn equal_points_go_to_whoever_reached_them_first(db) {
        let node = Node::start(&db);
        cup(&node.admin(), "gauntlet", &["beat-lru", "ski-rental"], json!({})).await;
        let mut players = Vec::new();
        for name in ["idle", "second", "first", "away"] {
            players.push(entrant(&node, name).await);
        }
        // Repeating a record does not make it later.
        for at in [2, 1, 2] {
            play(&players[at], in_cup("beat-lru"), cycle(9)).await;
        }
        // Nor does a match that earns nothing.
        players[2].finish(&players[2].create_from(in_cup("ski-rental")).await).await;
        let standings = list(&players[0], &format!("{CUP}/standings")).await;
        assert_eq!(column(&standings, "player"), json!(["first", "second", "idle", "away"]));
        assert_eq!(column(&standings, "rank"), json!([1, 2, 3, 3]));
        assert_eq!(list(&players[0], &format!("{CUP}/standings?around=second&limit=1")).await, json!([standings[1]]));
    }
}
