//! Round robins between real bots.

use std::collections::HashSet;

use futures_util::future::join_all;
use tokio::time::timeout;

use super::*;
use crate::harness::{HANG_TIMEOUT, assert_verifies, column, eventually};

const STEPS: u64 = 6;

/// Sends a request until a node answers it.
async fn insist(player: &Client, method: Method, path: &str, body: Value) -> Value {
    let answered = async || {
        let reply = Client::send(player.request(method.clone(), path).json(&body)).await.ok()?;
        (reply.status != 503).then(|| reply.ok())
    };
    eventually("a node answers", answered).await
}

/// Plays both seats in its own way, until `left` matches remain.
async fn bot(player: &Client, style: u64, left: u64) {
    loop {
        let next = insist(player, Method::POST, &format!("{CUP}/next?wait=1"), json!({})).await;
        if next["match"].is_object() {
            play_seat(player, &path_of(&next["match"]), style).await;
        }
        if next["remaining"] == left {
            return;
        }
    }
}

async fn play_seat(player: &Client, game: &str, style: u64) {
    loop {
        let now = insist(player, Method::GET, &format!("{game}/turn?wait=5"), json!({})).await;
        let (turn, cache) = (&now["turn"], items(&now["match"]["state"]["cache"]));
        let step = turn["step"].as_u64().unwrap_or_default();
        let (route, body) = match turn["seat"].as_str() {
            None if now["match"]["status"] == "live" => continue,
            None => return,
            // The last style resigns against the first.
            Some("algorithm") if style == 2 && now["match"]["player"] == "a" => ("finish", json!({})),
            Some("algorithm") => {
                let full = cache.len() == 2 && !cache.contains(&turn["request"]);
                let evicted: Vec<_> = cache.iter().skip(style as usize % 2).take(full.into()).collect();
                ("actions", json!({"step": step, "action": {"evicted": evicted}}))
            }
            Some(_) => {
                let missing = (0..3).find(|page| !cache.contains(&json!(page))).unwrap();
                (
                    "requests",
                    json!({"step": step, "requests": [([missing, step % 3, step % 2][style as usize])]}),
                )
            }
        };
        insist(player, Method::POST, &format!("{game}/{route}"), body).await;
    }
}

/// A seat's points by the written rules, for a bot that played all but the absent one.
fn points(games: &Value, name: &str, seat: &str) -> f64 {
    let (own, other, sign) = if seat == "adversary" {
        ("player", "algorithm_player", 1.0)
    } else {
        ("algorithm_player", "player", -1.0)
    };
    let mut shares = Vec::new();
    for game in items(games).iter().filter(|game| game[own] == name) {
        let is_rival = |rival: &&Value| rival[other] == game[other] && rival[own] != name;
        let lead = |rival: &Value| match rival["forfeited_by"] {
            Value::Null => sign * (number(&game["score"]) - number(&rival["score"])),
            _ => -1.0,
        };
        let leads: Vec<f64> = items(games).iter().filter(is_rival).map(lead).collect();
        let won: f64 = leads.iter().map(|&lead| if lead == 0.0 { 0.5 } else { f64::from(lead > 0.0) }).sum();
        match game["forfeited_by"].as_str() {
            Some(loser) => shares.push(f64::from(loser != seat)),
            None => shares.push(if leads.is_empty() { 0.5 } else { won / leads.len() as f64 }),
        }
    }
    100.0 * shares.iter().sum::<f64>() / shares.len().max(1) as f64
}

async fn next(player: &Client) -> Value {
    player.post_text(&format!("{CUP}/next"), "").await.ok()
}

async fn seated(node: &Node, name: &str, seat: &str) -> Client {
    let player = node.player(name).await;
    player.post(&format!("{CUP}/entries"), json!({"seat": seat})).await.expect(201);
    player
}

/// Has two bots wait until they are paired.
async fn meet(first: &Client, second: &Client) -> String {
    let paired = async || {
        next(first).await;
        Some(next(second).await["match"].clone()).filter(Value::is_object)
    };
    path_of(&eventually("they are paired", paired).await)
}

on_both! {
    async fn a_round_robin_on_two_nodes_survives_sigterm_and_an_absent_bot(db) {
        let (mut node, other) = (Node::start(&db), Node::second(&db));
        let third = other.as_ref().unwrap_or(&node);
        let admin = third.admin();
        challenge(&admin, "duel", small("lru", STEPS), 2).await;
        cup(&admin, "round_robin", &["duel"], json!({"clock": {"initial_ms": 600_000}, "move_ms": 600_000})).await;
        let bots = [entrant(&node, "a").await, entrant(&node, "b").await, entrant(third, "c").await];
        entrant(&node, "absent").await;
        bots[0].post("/v1/matches", in_cup("duel")).await.refused(409, "paired_by_server", "next");

        let game = meet(&bots[0], &bots[1]).await;
        let playing = timeout(HANG_TIMEOUT, join_all(bots.iter().zip(0..).map(|(player, style)| bot(player, style, 2))));
        let restarting = async {
            eventually("a step is played", async || (admin.get(&game).await.ok()["step"] != 0).then_some(())).await;
            let restart = move || {
                assert!(node.terminate().success());
                node.restart();
                node
            };
            tokio::task::spawn_blocking(restart).await.unwrap()
        };
        let (played, node) = tokio::join!(playing, restarting);
        played.unwrap();
        patch(&admin, CUP, json!({"ends_at": now()})).await.ok();

        let games = list(&node.stranger(), "/v1/matches?tournament=cup").await;
        let pairs: HashSet<_> = items(&games).iter().map(|game| [&game["player"], &game["algorithm_player"]]).collect();
        assert_eq!((items(&games).len(), pairs.len()), (6, 6));
        assert!(pairs.iter().all(|[adversary, algorithm]| adversary != algorithm));
        for game in items(&games) {
            assert_verifies(&admin.export(&path_of(game)).await);
        }
        for (query, seats) in [("", &["adversary", "algorithm"][..]), ("?seat=algorithm", &["algorithm"])] {
            let total = |name| (name, seats.iter().map(|seat| points(&games, name, seat)).sum());
            let standings = list(&node.stranger(), &format!("{CUP}/standings{query}")).await;
            assert_points(&standings, ["a", "b", "c", "absent"].map(total).into());
        }
    }

    async fn stalling_and_leaving_do_not_hurt_the_opponent(db) {
        let node = Node::start(&db);
        let admin = node.admin();
        challenge(&admin, "duel", small("remote", STEPS), 2).await;
        admin.post("/v1/tournaments", cup_form("gauntlet", &["duel"])).await.refused(422, "needs_round_robin", "duel");
        cup(&admin, "round_robin", &["duel"], json!({"clock": {"initial_ms": 600_000, "increment_ms": 0}})).await;
        let (strong, leaver) = (seated(&node, "strong", "adversary").await, seated(&node, "leaver", "adversary").await);
        let (steady, staller) = (seated(&node, "steady", "algorithm").await, seated(&node, "staller", "algorithm").await);
        for (adversary, style) in [(&strong, 0), (&leaver, 2)] {
            let game = meet(adversary, &steady).await;
            tokio::join!(play_seat(adversary, &game, style), play_seat(&steady, &game, 0));
        }
        leaver.post(&format!("{CUP}/entries"), json!({"seat": "both"})).await.refused(409, "seat_fixed", "first match");
        seated(&node, "latecomer", "algorithm").await;

        // A bot has one match at a time, however often it and the others ask.
        let stalled = meet(&strong, &staller).await;
        assert_eq!((next(&leaver).await["match"].clone(), path_of(&next(&staller).await["match"])), (Value::Null, stalled.clone()));
        // The adversary has used more time, but has sent every request.
        tokio::time::sleep(std::time::Duration::from_millis(600)).await;
        strong.submit(&stalled, 1, cycle(STEPS)).await.ok();
        patch(&admin, CUP, json!({"ends_at": now()})).await.ok();
        let cut = admin.get(&stalled).await.ok();
        assert_eq!((&cut["status"], &cut["forfeited_by"]), (&json!("abandoned"), &Value::Null));
        assert_verifies(&admin.export(&stalled).await);
        assert_eq!(next(&strong).await["done"], true);
        let standings = list(&admin, &format!("{CUP}/standings")).await;
        assert_points(&standings, vec![("strong", 100.0), ("steady", 50.0), ("leaver", 0.0), ("staller", 0.0), ("latecomer", 0.0)]);
        assert_eq!(column(&standings, "matches")[0], 2);
    }

    async fn a_crashed_bot_holds_its_opponent_for_one_move_only(db) {
        let node = Node::start(&db);
        cup(&node.admin(), "round_robin", &["beat-lru"], json!({"clock": {"initial_ms": 600_000}, "move_ms": 1500})).await;
        let (alive, crashed) = (seated(&node, "alive", "adversary").await, seated(&node, "crashed", "algorithm").await);
        let game = meet(&alive, &crashed).await;
        alive.submit(&game, 1, json!([0])).await.ok();
        let over = alive.get(&format!("{game}/turn?wait=30")).await.ok()["match"].clone();
        assert_eq!([&over["ending"], &over["forfeited_by"]], ["timeout", "algorithm"]);
        assert_eq!(over["clock"]["algorithm_ms"], 600_000 - 1500);
        assert_points(&list(&alive, &format!("{CUP}/standings")).await, vec![("alive", 100.0), ("crashed", 0.0)]);
    }

    async fn absentees_put_no_blame_on_a_bot_that_was_there(db) {
        let node = Node::start(&db);
        let admin = node.admin();
        challenge(&admin, "duel", small("remote", 1), 1).await;
        cup(&admin, "round_robin", &["duel"], json!({})).await;
        let adversaries = join_all(["a", "b", "quitter", "n1", "n2", "n3", "n4"].map(|name| seated(&node, name, "adversary"))).await;
        let algorithms = join_all(["x", "y"].map(|name| seated(&node, name, "algorithm"))).await;
        for (adversary, algorithm) in [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0)] {
            let (adversary, algorithm) = (&adversaries[adversary], &algorithms[algorithm]);
            let game = meet(adversary, algorithm).await;
            tokio::join!(play_seat(adversary, &game, 0), play_seat(algorithm, &game, 0));
        }
        // Every match is a tie. Of those who came, the quitter missed one in two, and y one in three.
        let mut expected = vec![("a", 50.0), ("b", 50.0), ("x", 50.0), ("y", 50.0), ("quitter", 25.0)];
        expected.extend(["n1", "n2", "n3", "n4"].map(|name| (name, 0.0)));
        assert_points(&list(&admin, &format!("{CUP}/standings")).await, expected);
    }

    async fn only_the_organiser_seats_the_invited_and_a_disqualification_voids_their_match(db) {
        let node = Node::start(&db);
        let (admin, entries) = (node.admin(), format!("{CUP}/entries"));
        cup(&admin, "round_robin", &["beat-lru"], json!({"invitation_only": true})).await;
        let (a, x) = (node.player("a").await, node.player("x").await);
        for (name, seat, status) in [("a", "adversary", 201), ("x", "adversary", 201), ("x", "both", 200)] {
            admin.post(&entries, json!({"player": name, "seat": seat})).await.expect(status);
        }
        assert_eq!(x.post(&entries, json!({"seat": "algorithm"})).await.ok()["seat"], "algorithm");
        x.post(&entries, json!({"seat": "both"})).await.refused(409, "seat_fixed", "invitation");
        x.post(&entries, json!({"seat": "algorithm"})).await.ok();

        let first = meet(&a, &x).await;
        for disqualified in [true, false] {
            patch(&admin, &format!("{entries}/x"), json!({"disqualified": disqualified})).await.ok();
        }
        let cut = admin.get(&first).await.ok();
        assert_eq!((&cut["voided"], &cut["forfeited_by"]), (&json!(true), &Value::Null));
        assert_ne!(meet(&a, &x).await, first);
    }
}
