//! Messages that wait on one socket share a commit, and each gets the answer that it would get alone.

use futures_util::SinkExt;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::Message;

use crate::harness::{Node, Socket, assert_verifies, column, items, metric, paging, with};

async fn send_at_once(socket: &mut Socket, messages: &[Value]) {
    for message in messages {
        socket.0.feed(Message::text(message.to_string())).await.unwrap();
    }
    socket.0.flush().await.unwrap();
}

fn requests(step: u64, requests: Value) -> Value {
    json!({"type": "requests", "step": step, "requests": requests})
}

/// Mostly moves, with resent, illegal, malformed and overlong ones among them.
fn script(seed: u64) -> Vec<Value> {
    let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let (mut sent, mut messages): (Vec<u64>, _) = (Vec::new(), Vec::new());
    for index in 0..300 {
        let next = sent.len() as u64 + 1;
        let fresh: Vec<u64> = (0..rng.random_range(1..4)).map(|_| rng.random_range(0..5)).collect();
        messages.push(match index % 47 {
            0 => requests(next, json!([1, -1])),
            9 => requests(next + 1, json!([1])),
            17 => json!({"type": "requests", "step": next}),
            25 => requests(next, json!([])),
            // Its answers pass the limit only once it is half played.
            33 => requests(next, (0..200).map(|page| page % 5).collect()),
            41 => {
                sent.extend(fresh);
                requests(next - 2, json!(sent[next as usize - 3..]))
            }
            _ => {
                sent.extend(&fresh);
                requests(next, json!(fresh))
            }
        });
    }
    messages
}

on_both! {
    async fn pipelined_messages_get_the_answers_that_they_get_one_at_a_time(db) {
        let node = Node::with_flags(&db, &["--max-answer-bytes", "2000"]);
        let bot = node.player("bot").await;
        for (seed, more) in [(1, json!({})), (2, json!({"lookahead": {"kind": "strong", "size": 2}}))] {
            let (spec, messages) = (with(with(paging(3, "marking"), json!({"seed": 5})), more), script(seed));
            let games = [bot.create(spec.clone()).await, bot.create(spec).await];
            let (mut slow, mut fast) = (bot.play(&games[0]).await.0, bot.play(&games[1]).await.0);
            let mut answers = Vec::new();
            for message in &messages {
                slow.send(message.clone()).await;
                answers.push(slow.next().await.unwrap());
            }
            let commits = metric(&node, "nemesis_committed_changes_total").await;
            send_at_once(&mut fast, &messages).await;
            for (message, answer) in messages.iter().zip(&answers) {
                assert_eq!(&fast.next().await.unwrap(), answer, "{message}");
            }
            assert!(metric(&node, "nemesis_committed_changes_total").await - commits < 100.0);
            assert!(answers.iter().any(|answer| answer["code"] == "limit_exceeded"));
            // What was answered is stored.
            for game in &games {
                bot.finish(game).await;
            }
            let export = bot.export(&games[1]).await;
            assert_eq!(export["steps"], bot.export(&games[0]).await["steps"]);
            assert_verifies(&export);
        }
    }

    async fn both_seats_of_a_remote_match_can_pipeline(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let game = bot.create(with(paging(1, "remote"), json!({"steps": 20}))).await;
        bot.post_text(&format!("{game}/join"), "").await.ok();
        let asks: Vec<_> = (1..=20).map(|step| requests(step, json!([step]))).collect();
        let evicted = |step: u64| if step == 1 { json!([]) } else { json!([step - 1]) };
        let acts: Vec<_> = (1..=20).map(|step| json!({"type": "action", "step": step, "action": {"evicted": evicted(step)}})).collect();
        for (seat, messages) in [("adversary", asks), ("algorithm", acts)] {
            let (mut socket, _) = bot.greeted(&format!("{game}/play?seat={seat}")).await;
            send_at_once(&mut socket, &messages).await;
            let mut accepted = 0;
            while accepted < 20 {
                let message = socket.next().await.unwrap();
                assert_ne!(message["type"], "error", "{message}");
                accepted += i32::from(message["type"] == "accepted");
            }
        }
        let export = bot.export(&game).await;
        assert_eq!(export["match"]["online"], 20);
        assert_verifies(&export);

        let (mut late, _) = bot.greeted(&format!("{game}/play?seat=algorithm")).await;
        late.send(json!({"type": "action", "step": 20, "action": {"evicted": [19]}})).await;
        late.expect("accepted").await;
        assert_eq!(late.gather(1).await[0], export["steps"][19]);
        late.expect("finished").await;
    }

    async fn the_socket_of_a_finished_match_answers_resent_last_steps(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let game = bot.create(with(paging(2, "lru"), json!({"steps": 3}))).await;
        let answered = bot.submit(&game, 1, json!([1, 2, 3])).await.ok()["steps"].clone();
        let (mut socket, greeting) = bot.play(&game).await;
        assert_eq!(greeting["status"], "finished");
        assert_eq!(socket.submit(2, json!([2])).await[0], answered[1]);
        assert_eq!(socket.submit(3, json!([3])).await[0], answered[2]);
        socket.expect("finished").await;
        assert_eq!(socket.next().await, Err(1000));
        bot.play(&game).await.0.expect("finished").await;
    }

    async fn any_page_and_any_resent_batch_can_be_read_across_rows(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let game = bot.create(with(paging(3, "lru"), json!({"lookahead": {"kind": "weak", "size": 1500}}))).await;
        let batches: Vec<(u64, Value)> = [(1, 1000), (1001, 1), (1002, 3000), (4002, 2), (4004, 2000)]
            .map(|(first, count)| (first, (first..first + count).map(|n| n * n % 11).collect())).into();
        let mut answers = Vec::new();
        for (first, batch) in &batches {
            answers.push(bot.submit(&game, *first, batch.clone()).await.ok());
        }
        bot.finish(&game).await;
        for ((first, batch), answer) in batches.iter().zip(&answers) {
            assert_eq!(&bot.submit(&game, *first, batch.clone()).await.ok(), answer);
        }
        let all = bot.export(&game).await["steps"].clone();
        assert_eq!(column(&all, "step"), (1..=6003).collect::<Value>());
        for after in (0..6003).step_by(397) {
            let page = bot.get(&format!("{game}/steps?cursor={after}&limit=900")).await.ok();
            assert_eq!(items(&page["items"]), &items(&all)[after..(after + 900).min(6003)]);
        }
    }
}
