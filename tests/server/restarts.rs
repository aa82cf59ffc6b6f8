//! No answered step is ever lost.

use serde_json::{Value, json};

use crate::harness::{Node, assert_verifies, eventually, items, paging, with};

fn page(step: u64) -> u64 {
    step * step % 7
}

on_both! {
    async fn kill_9_in_the_middle_of_a_marking_match(db) {
        let mut node = Node::start(&db);
        let bot = node.player("bot").await;
        let game = bot.create(paging(3, "marking")).await;
        let mut answered: Vec<Value> = Vec::new();
        for _ in 0..3 {
            let (mut socket, first) = bot.play(&game).await;
            assert!(first["step"].as_u64().unwrap() >= answered.len() as u64);
            // The kill comes while pipelined requests are still being committed.
            let next = answered.len() as u64 + 1;
            for step in next..next + 500 {
                socket.send_requests(step, json!([page(step)])).await;
            }
            answered.extend_from_slice(items(&socket.gather(60).await));
            node.kill();
            while let Ok(message) = socket.next().await {
                answered.extend_from_slice(items(&message["steps"]));
            }
            node.restart();
        }
        bot.finish(&game).await;
        let export = bot.export(&game).await;
        assert_eq!(items(&export["steps"])[..answered.len()], answered);
        assert_verifies(&export);
    }

    async fn an_idle_match_leaves_memory_and_is_rebuilt(db) {
        let node = Node::with_flags(&db, &["--unload-after", "0"]);
        let bot = node.player("bot").await;
        let spec = with(paging(3, "random"), json!({"seed": 5}));
        let (interrupted, straight) = (bot.create(spec.clone()).await, bot.create(spec).await);
        let expected = bot.submit(&straight, 1, (1..=60).map(page).collect()).await.ok()["steps"].clone();
        bot.submit(&interrupted, 1, (1..=30).map(page).collect()).await.ok();
        let metric = async |line: &str| bot.get("/metrics").await.text.contains(line).then_some(());
        eventually("no match is in memory", async || metric("nemesis_resident_matches 0").await).await;
        tokio::time::sleep(std::time::Duration::from_secs(1)).await;

        let resumed = bot.submit(&interrupted, 31, (31..=60).map(page).collect()).await.ok()["steps"].clone();
        assert_eq!(items(&resumed), &items(&expected)[30..]);
        eventually("the match was rebuilt", async || metric("nemesis_match_rebuilds_total").await).await;
    }

    async fn sigterm_closes_sockets_and_exits_cleanly(db) {
        let mut node = Node::start(&db);
        let bot = node.player("bot").await;
        let game = bot.create(paging(2, "lru")).await;
        let (mut socket, _) = bot.play(&game).await;
        socket.submit(1, json!([1, 2, 3])).await;
        assert!(node.terminate().success());
        assert_eq!(socket.next().await, Err(1012));
        node.restart();
        assert_eq!(bot.get(&game).await.ok()["state"], json!({"cache": [3, 2]}));
    }

    async fn a_match_that_nobody_plays_is_abandoned(db) {
        let node = Node::with_flags(&db, &["--abandon-after", "2"]);
        let bot = node.player("bot").await;
        let game = bot.create(with(paging(2, "lru"), json!({"lookahead": {"kind": "weak", "size": 1}}))).await;
        bot.submit(&game, 1, json!([1, 2, 3])).await.ok();
        let over = async || Some(bot.get(&game).await.ok()).filter(|shown| shown["status"] != "live");
        let last = eventually("the match ends", over).await;
        assert_eq!((&last["status"], &last["ending"], &last["online"]), (&json!("abandoned"), &json!("expired"), &json!(3)));
        assert_verifies(&bot.export(&game).await);
    }
}
