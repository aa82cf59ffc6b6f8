//! Two nodes and 200 bots, with kill -9 at random. `NEMESIS_SOAK_KILLS` makes it longer.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::at;
use crate::harness::{Client, Database, Node, assert_verifies, eventually, items, paging};

const BOTS: u64 = 200;

#[derive(Default)]
struct Tally {
    answered: AtomicUsize,
    reconnections: AtomicUsize,
    stop: AtomicBool,
}

/// Plays one request at a time, turning to the other node after any failure. Returns every answer.
async fn play(clients: [Client; 2], game: String, salt: u64, tally: Arc<Tally>) -> Vec<Value> {
    let mut answered = Vec::new();
    for client in clients.iter().cycle().skip(salt as usize % 2) {
        let Ok(mut socket) = client.connect(&format!("{game}/play"), &[]).await else {
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let Ok(first) = socket.next().await else { continue };
        let stored = first["match"]["step"].as_u64();
        assert!(stored.is_none_or(|stored| stored >= answered.len() as u64), "{game} lost a step: {first}");
        loop {
            let step = answered.len() as u64 + 1;
            socket.send_requests(step, json!([(step * step + salt) % 11])).await;
            let Ok(reply) = socket.next().await else { break };
            if reply["type"] != "steps" {
                assert!(reply.get("retry_after").is_some(), "{game}: {reply}");
                break;
            }
            answered.extend_from_slice(items(&reply["steps"]));
            tally.answered.fetch_add(1, SeqCst);
            if tally.stop.load(SeqCst) {
                return answered;
            }
        }
        tally.reconnections.fetch_add(1, SeqCst);
    }
    answered
}

#[tokio::test(flavor = "multi_thread")]
async fn random_kills_under_load_lose_no_step() {
    let Some(db) = Database::postgres().await else { return };
    let kills = std::env::var("NEMESIS_SOAK_KILLS").map_or(6, |kills| kills.parse().unwrap());
    let mut nodes = [Node::start(&db), Node::start(&db)];
    let (tally, mut bots) = (Arc::new(Tally::default()), Vec::new());
    for number in 0..BOTS {
        let bot = nodes[0].player(&format!("bot {number}")).await;
        bots.push((bot.create(paging(3, "marking")).await, bot));
    }
    let start = |(number, (game, bot)): (u64, &(String, Client))| {
        tokio::spawn(play([bot.clone(), at(&nodes[1], bot)], game.clone(), number, tally.clone()))
    };
    let playing: Vec<_> = (0..).zip(&bots).map(start).collect();

    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for _ in 0..kills {
        let goal = tally.answered.load(SeqCst) + random.random_range(200..3000);
        eventually("the bots play on", async || (tally.answered.load(SeqCst) >= goal).then_some(())).await;
        tokio::task::block_in_place(|| nodes[random.random_range(0..2)].restart());
    }
    tally.stop.store(true, SeqCst);

    for ((game, bot), playing) in bots.iter().zip(playing) {
        let answered = playing.await.unwrap();
        bot.finish(game).await;
        let export = bot.export(game).await;
        assert_eq!(items(&export["steps"]), answered, "{game}");
        assert_verifies(&export);
    }
    let (steps, reconnections) = (tally.answered.load(SeqCst), tally.reconnections.load(SeqCst));
    assert!(reconnections > 0);
    let report = format!("{BOTS} bots, {kills} kills, {reconnections} reconnections, {steps} steps");
    writeln!(std::io::stderr().lock(), "soak: {report}; none lost, changed or doubled").unwrap();
}
